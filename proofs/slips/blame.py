"""From the defects that a search found to their kinds: what each weighs, what it does, and a witness to it."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import chain, islice
from typing import NamedTuple

from model.growth.lattice import Cell, Move, Tiles, after
from model.growth.reference import patch_of
from model.tiles.matching import matching_of
from model.tiles.system import SIDES, opposite
from model.tiles.temperature import typical_supply
from proofs.slips.budget import Exchange, plain
from proofs.slips.defects import Defect, SlipSearch
from proofs.slips.paths import never_ends, replayed, step_by_step
from proofs.verdict import Example, counted

_FOLLOWED = 6  # defects of which one must be shown to go on for ever
_IN_FULL = 8  # kinds, the heaviest
_RIM = 1  # sites round the slips in a witness
_MOST_SPREAD = 4  # later slips that lie further from the first are not drawn


class Found(NamedTuple):
    """A defect, and the search that found it."""

    search: SlipSearch
    defect: Defect


class ReplayError(Exception):
    """A defect was not what the search took it for."""


def distinct(found: Iterable[Found]) -> list[Found]:
    """Of defects that end in the same assembly, as far as both were followed, the cheapest."""
    kept: dict[tuple[SlipSearch, Cell, int], list[tuple[Found, dict[Cell, int]]]] = defaultdict(list)
    for each in sorted(found, key=lambda each: each.defect.cost):
        placed, first = each.defect.placed, each.defect.first[0]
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
        kinds[*_names(each), each.defect.effect].append((rate, each))
    rates = {kind: math.fsum(rate for rate, _ in those) for kind, those in kinds.items()}
    total, listed = math.fsum(rates.values()), list[Exchange]()
    for kind in sorted(kinds, key=lambda kind: (-plain(rates[kind]), str(kind))):
        right, wrong, glues, effect = kind
        search, defect = max(kinds[kind], key=lambda pair: pair[0])[1]
        sites = tuple(dict.fromkeys(search.lattice.site(_first_cell(each)) for _, each in kinds[kind]))
        cost, share = plain(defect.cost / unit), plain(rates[kind] / total)
        in_turn = all(each.defect.in_turn and each.defect.chance == 1 for _, each in kinds[kind])
        shown = _witness(Found(search, defect), in_full=len(listed) < _IN_FULL)
        listed.append(Exchange(right, wrong, glues, cost, len(defect.slips), share, effect, sites, *shown, in_turn))
    return tuple(listed)


def is_lasting(found: Sequence[Found]) -> bool:
    """Whether one of these defects needs no horizon: growth has ended or is blocked, or something repeats for ever."""
    if any(each.defect.settled for each in found):
        return True
    for each in found[:_FOLLOWED]:
        lattice, right, (placed, before) = each.search.lattice, each.search.reference.held_by, _lead_in(each)
        moves, count = [*before, *each.defect.moves], len(each.defect.moves)
        wrong = [n for n, (piece, _) in enumerate(moves, 1) if piece not in right]
        # Wrong tiles that still come near the horizon must do so for ever. Earlier ones need only be buried.
        last = wrong[-1] if 2 * (len(moves) - wrong[-1]) < count else len(moves)
        lead = max((n for n, move in enumerate(moves, 1) if not move.attaches), default=0)
        room = each.defect.cost - [0, *(replayed(lattice, placed, moves[:lead]) or ())][-1]
        if lead < last and never_ends(lattice, after(placed, moves[:lead]), [p for p, _ in moves[lead:last]], room):
            return True
    return False


def _lead_in(each: Found) -> tuple[Tiles, list[Move]]:
    """The error-free tiles up to the round before a defect, and the attachments from there to its opening."""
    reference, opening = each.search.reference, each.defect.opening
    start = min(opening.first, reference.last + 1)
    gone = opening.removed.keys() | {cell for piece in opening.kept for cell, _ in piece}
    pieces = [piece for piece in chain(*reference.fronts[start : opening.last + 1]) if piece[0][0] not in gone]
    return dict(islice(reference.tiles.items(), reference.sizes[start - 1])), list(map(Move, pieces + opening.kept))


def _first_cell(each: Found) -> Cell:
    return min(dict(each.defect.first), key=each.search.reference.turn)


def _names(each: Found) -> tuple[str | None, str, tuple[str, str]]:
    """The right type, the wrong one, and the glues of its worst side: one that mismatches, or else one that binds."""
    lattice, reference, before = each.search.lattice, each.search.reference, each.defect.opening.tiles
    system, cell, piece = lattice.system, _first_cell(each), dict(each.defect.first)
    sides = [(False, -1.0, ("", ""))]
    for at, tile in piece.items():
        for side, other in zip(SIDES, lattice.near[at], strict=True):
            if other in before:
                glues = (system.outer_glues[before[other]][opposite(side)], system.outer_glues[tile][side])
                mismatch = bool(matching_of(system).mismatch(tile, side, before[other]))
                sides.append((mismatch, system.strengths.of(glues[0]), (glues[0].colour, glues[1].colour)))
    right = system.tiles[reference.tiles[cell]].name if cell in reference.tiles else None
    return right, system.tiles[piece[cell]].name, max(sides)[2]


def _witness(each: Found, in_full: bool) -> tuple[Example, Example | None]:
    """The defect's surroundings with and without it, once its path is replayed.

    `in_full`, that begins at the round before it, and is also given step by step.
    """
    (search, defect), opening = each, each.defect.opening
    lattice, reference, system = search.lattice, search.reference, search.lattice.system
    placed, right = _lead_in(each) if in_full else (opening.tiles, [])
    if (played := replayed(lattice, placed, [*right, *defect.moves])) is None:
        raise ReplayError
    levels = [level - [0, *played][len(right)] for level in played[len(right) :]]
    if max(played[: len(right)], default=0) > 0 or max(levels) > defect.cost:
        raise ReplayError
    site = x, y = lattice.site(_first_cell(each))
    slipped = {cell for piece in (defect.first, *(slip.piece for slip in defect.slips)) for cell, _ in piece}
    span = range(-_MOST_SPREAD, _MOST_SPREAD + 1)
    near = [(x + dx, y + dy) for dx in span for dy in span if lattice.cell(x + dx, y + dy) in slipped]
    patches = tuple(patch_of(lattice, tiles, near, _RIM) for tiles in (reference.tiles, opening.tiles | defect.placed))
    names = ", ".join(system.tiles[slip.piece[0][1]].name for slip in defect.slips)
    summary = f"{counted(len(defect.slips), 'slip')}, of {names}, which {defect.effect}"
    shown = Example(summary, patches, ("error-free growth", "with the defect"), site)
    return shown, step_by_step(lattice, opening.tiles, defect.moves, levels) if in_full else None
