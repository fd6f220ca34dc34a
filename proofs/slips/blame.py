"""From the defects that a search found to their kinds: what each weighs, what it does, and a witness to it."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import islice
from typing import NamedTuple

from model.tiles.matching import matching_of
from model.tiles.system import SIDES, opposite
from model.tiles.temperature import typical_supply
from proofs.slips.budget import Exchange, plain
from proofs.slips.defects import Defect, Search
from proofs.slips.lattice import Cell
from proofs.slips.reference import patch_of
from proofs.slips.replay import replayed_cost
from proofs.verdict import Example, counted

_FURTHER = 4  # times the horizon, to which one defect of each kind is followed to see whether growth ends
_FOLLOWED_KINDS = 24
_RIM = 1  # sites round the slips in a witness
_MOST_SPREAD = 4  # later slips that lie further from the first are not drawn


class Found(NamedTuple):
    """A defect, and the search that found it."""

    search: Search
    defect: Defect


class ReplayError(Exception):
    """A defect was not what the search took it for."""


def distinct(found: Iterable[Found]) -> list[Found]:
    """Of defects that end in the same assembly, as far as both were followed, the cheapest."""
    kept: dict[tuple[Search, Cell, int], list[tuple[Found, dict[Cell, int]]]] = defaultdict(list)
    for each in sorted(found, key=lambda each: each.defect.cost):
        placed, first = each.defect.placed, each.defect.slips[0].piece[0]
        earlier = (theirs for entry in placed.items() for _, theirs in kept.get((each.search, *entry), ()))
        if not any(first[0] in theirs and _agree(placed, theirs) for theirs in earlier):
            kept[each.search, *first].append((each, placed))
    return [each for those in kept.values() for each, _ in those]


def _agree(one: dict[Cell, int], other: dict[Cell, int]) -> bool:
    return all(other.get(cell, tile) == tile for cell, tile in one.items())


def weight(each: Found) -> float:
    """The concentrations of its slipped types over those of the right ones, or over a typical one where none is."""
    reference, system, total = each.search.reference, each.search.lattice.system, each.defect.chance
    for slip in each.defect.slips:
        cell = min(dict(slip.piece), key=reference.turn)
        right = system.supply[reference.tiles[cell]] if cell in reference.tiles else typical_supply(system)
        total *= system.supply[slip.piece[0][1]] / right
    return total


def exchanges(found: Sequence[Found], gse: float) -> tuple[Exchange, ...]:
    """The kinds of these defects, the heaviest first at this energy of an ordinary bond."""
    if not found:
        return ()
    unit, least = found[0].search.lattice.unit, min(each.defect.cost for each in found)
    kinds: dict[tuple[str | None, str, tuple[str, str], str], list[tuple[float, Found]]] = defaultdict(list)
    for each in found:
        rate = weight(each) * math.exp(-gse * (each.defect.cost - least) / unit)
        kinds[*_names(each), _effect(each)].append((rate, each))
    rates = {kind: math.fsum(rate for rate, _ in those) for kind, those in kinds.items()}
    total, listed = math.fsum(rates.values()), list[Exchange]()
    for kind in sorted(kinds, key=lambda kind: (-plain(rates[kind]), str(kind))):
        right, wrong, glues, effect = kind
        search, defect = max(kinds[kind], key=lambda pair: pair[0])[1]
        if len(listed) < _FOLLOWED_KINDS and _may_end(search) and search.ends(defect, _FURTHER * search.horizon):
            effect = "ends it"
        sites = tuple(dict.fromkeys(search.lattice.site(_first_cell(each)) for _, each in kinds[kind]))
        cost, share = plain(defect.cost / unit), plain(rates[kind] / total)
        witness = _witness(Found(search, defect), effect)
        listed.append(Exchange(right, wrong, glues, cost, len(defect.slips), share, effect, sites, witness))
    return tuple(listed)


def _may_end(search: Search) -> bool:
    return search.narrow and not search.reference.ended


def _first_cell(each: Found) -> Cell:
    return min(dict(each.defect.slips[0].piece), key=each.search.reference.turn)


def _names(each: Found) -> tuple[str | None, str, tuple[str, str]]:
    """The right type, the wrong one, and the glues of its worst side: one that mismatches, or else one that binds."""
    lattice, reference, before = each.search.lattice, each.search.reference, each.defect.window.tiles
    system, cell, piece = lattice.system, _first_cell(each), dict(each.defect.slips[0].piece)
    sides = []
    for at, tile in piece.items():
        for side, other in zip(SIDES, lattice.near[at], strict=True):
            if other in before:
                glues = (system.outer_glues[before[other]][opposite(side)], system.outer_glues[tile][side])
                mismatch = bool(matching_of(system).mismatch(tile, side, before[other]))
                sides.append((mismatch, system.strengths.of(glues[0]), (glues[0].colour, glues[1].colour)))
    right = system.tiles[reference.tiles[cell]].name if cell in reference.tiles else None
    return right, system.tiles[piece[cell]].name, max(sides)[2]


def _effect(each: Found) -> str:
    defect = each.defect
    if not (defect.gained or defect.lost):
        return "changes the pattern"
    if defect.gained and defect.lost:
        return "changes the shape"
    if defect.window.whole:
        return "grows past the shape" if defect.gained else "ends it early"
    return f"{'widens' if defect.gained else 'narrows'} the {'ribbon' if each.search.narrow else 'assembly'}"


def _witness(each: Found, effect: str) -> Example:
    """The defect's surroundings with and without it, once it has been replayed from the round before it."""
    (search, defect), window = each, each.defect.window
    lattice, reference, system = search.lattice, search.reference, search.lattice.system
    start = min(window.first, reference.last + 1)
    placed = {lattice.site(c): tile for c, tile in islice(reference.tiles.items(), reference.sizes[start - 1])}
    gone = window.removed.keys() | {cell for piece in window.kept for cell, _ in piece}
    others = (
        piece for front in reference.fronts[start : window.last + 1] for piece in front if piece[0][0] not in gone
    )
    steps = ([(lattice.site(c), tile) for c, tile in piece] for piece in (*others, *window.kept, *defect.steps))
    lacks = replayed_cost(system, placed, steps, lattice.fold)
    if lacks != [slip.cost for slip in defect.slips]:
        raise ReplayError
    site = x, y = lattice.site(_first_cell(each))
    slipped = {cell for slip in defect.slips for cell, _ in slip.piece}
    span = range(-_MOST_SPREAD, _MOST_SPREAD + 1)
    near = [(x + dx, y + dy) for dx in span for dy in span if lattice.cell(x + dx, y + dy) in slipped]
    right, wrong = (patch_of(lattice, tiles, near, _RIM) for tiles in (reference.tiles, window.tiles | defect.placed))
    names = ", ".join(system.tiles[slip.piece[0][1]].name for slip in defect.slips)
    summary = f"{counted(len(defect.slips), 'slip')}, of {names}, which {effect}"
    return Example(summary, (right, wrong), ("error-free growth", "with the defect"), site)
