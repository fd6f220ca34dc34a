"""Proofreading blocks for ribbons, tubes and shapes."""

from dataclasses import replace
from pathlib import Path

import pytest

import verify
from benchmarks.laboratory import copier
from model.tiles.system import Double
from proofs.growth.scaled_pattern import grows_the_same
from tests.hunt.systems import turned
from tests.marks import slow
from tests.strategies import tiles

CASES = Path(__file__).parents[2] / "cases"


@pytest.mark.parametrize(
    ("source", "k"), [slow(CASES / "copier_plain.yaml", 2), slow("tube", 2), (turned(copier([1]), 3), 3)]
)
def test_blocks_grow_the_same_pattern_and_take_more_slips(source, k):
    result = verify.audit(source, scheme=f"proofread:{k}", radius=1)
    audit = result.tilesets[0]
    assert result.ok and audit.check("pattern").status == "checked" and "infinite" in audit.check("unique-result").scope
    assert (audit.scale, audit.budget.order, audit.budget.status) == (k, k, "proved")


@pytest.mark.slow
def test_the_unary_square_becomes_one_of_twice_the_side(samples):
    audit = verify.audit(samples / "xgrow" / "UnarySquare.tiles", scheme="proofread:2").tilesets[0]
    assert (audit.check("pattern").status, audit.inventory.final_tiles, audit.budget.order) == ("proved", 100, 2)


def test_a_double_tile_with_an_input_on_each_half_keeps_a_double_tile():
    rows = ("seed a1 r2 - -", "next b1 - - r2", "west c2 j1 a1 -", "east - - b1 j1", "roof - - c2 -")
    audit = verify.audit(tiles(*rows, doubles=(Double(2, 3),)), scheme="proofread:2").tilesets[0]
    assert (audit.check("pattern").status, audit.inventory.final_tiles, len(audit.system.doubles)) == ("proved", 20, 1)


@pytest.mark.parametrize(
    ("system", "reason"),
    [
        (replace(tiles("a - x1 - -", "b - - - y1", "gap - y1 - x1"), seed=((0, 0, 0), (2, 0, 1))), "meet at a corner"),
        (tiles("seed - x2 - -", "one - - - x2", "other x2 - - x2"), "rival types fit a site"),
        (tiles("seed - x1 - -", "one - - - x1"), "no tile can attach"),
        (replace(tiles("seed - x3 - -", "rod a1 x3 a1 x3"), temperature=3), "any two bonds to hold"),
    ],
)
def test_where_blocks_cannot_work_the_reason_is_given(system, reason):
    with pytest.raises(verify.InputError, match=reason):
        verify.tileset(system, "proofread:2")


def test_blocks_that_grow_something_else_are_refuted():
    original = copier([1, 0])
    made = verify.tileset(original, "proofread:2")
    for name, change in (("down1=0.1.1", {"label": "1"}), ("top-east.0.0", {"concentration": 0})):
        broken = replace(made, tiles=tuple(replace(t, **change) if t.name == name else t for t in made.tiles))
        assert grows_the_same(broken, original).status == "refuted"
