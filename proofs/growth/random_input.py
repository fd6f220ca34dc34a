"""Sets that draw an input at random along their boundary, and compute on it."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

from model.growth.lattice import Lattice
from model.growth.reference import Reference, assembly_of
from model.growth.sequence import grow
from model.tiles.system import TileSystem, with_only
from proofs.growth.determinism import local_determinism
from proofs.growth.uniqueness import unique_result
from proofs.smt.solver import Deadline
from proofs.verdict import HOLDS, Check, Status

NAME = "random-input"
_DRAWS, _TILES = 8, 600


class RandomInput(NamedTuple):
    """The types that choose, and whether all else follows from their choices."""

    choosers: frozenset[int]
    check: Check


def random_input(system: TileSystem, deadline: Deadline) -> RandomInput | None:
    """For a set with several results: None unless boundary types choose, each by one bond, for weaker ones to read."""
    lattice = Lattice(system)
    references = [Reference(lattice, draw) for draw in range(_DRAWS)]
    for reference in references:
        reference.reach(size=len(system.seed) + _TILES)
    choices = [choice for reference in references for choice in reference.choices]
    groups = ({tile for piece in rivals for _, tile in piece} for rivals, by_one_bond in choices if by_one_bond)
    choosers = frozenset().union(*(group for group in groups if all(system.roles[t] == "boundary" for t in group)))
    strongest = (max(map(lattice.binding.strength, glues)) for glues in lattice.binding.glues)
    computing = (0 < most < lattice.threshold and amount for most, amount in zip(strongest, system.supply, strict=True))
    if not choosers or not any(computing):
        return None
    names = [system.tiles[tile].name for tile in sorted(choosers)]
    scope = f"{_DRAWS} random draws, each of about {_TILES} tiles"
    others = with_only(system, set(range(len(system.tiles))) - choosers)
    for reference in references:
        # With the choices made and their types out of solution, the rest must have one result.
        pieces = (reference.piece(cell) for cell, tile in reference.tiles.items() if tile in choosers)
        drawn = [(*lattice.site(cell), tile) for piece in pieces for cell, tile in piece]
        rest = replace(others, seed=tuple(dict.fromkeys([*system.seed, *drawn])))
        growth = grow(rest, assembly_of(lattice, reference.tiles).surface)
        verdict = unique_result(growth, local_determinism(growth), None, deadline)
        if verdict.status not in HOLDS:
            detail = f"beside the choice between {', '.join(names)}, {verdict.detail}"
            check = Check(NAME, verdict.status, scope, detail, counterexample=verdict.counterexample, claim=False)
            return RandomInput(choosers, check)
    detail = f"the boundary types {', '.join(names)} choose at random, and all else follows from their choices"
    return RandomInput(choosers, Check(NAME, Status.CHECKED, scope, detail, claim=False))
