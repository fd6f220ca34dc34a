import pytest

from model.schemes.constructions import compact
from model.tiles.system import EAST, NORTH
from proofs.theorems.prover import prove
from proofs.theorems.statements import _match
from proofs.theorems.titles import FORCING_CASES, PATCH


def only_with(first, others):
    """The claim that the first edge matches if the others do."""

    def statement(world):
        tiles = {name: world.tile(name) for name in sorted(set(first + "".join(others)))}

        def matches(edge):
            side = EAST if any(edge in row for row in PATCH) else NORTH
            return _match(world, tiles[edge[0]], side, tiles[edge[1]])

        return list(map(matches, others)), matches(first)

    return statement


@pytest.mark.slow
@pytest.mark.parametrize("case", FORCING_CASES, ids=lambda case: case.name)
def test_the_drawn_patch_marks_enough_edges_to_hold_the_second_mismatch(case):
    assert prove("drawn", only_with(case.first, case.others), compact).status == "proved"
    assert prove("drawn", only_with(case.first, case.others[:-1]), compact).status == "refuted"
