"""From the defects that a search found to their kinds: what each weighs, what it does, and a witness to it."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import chain, islice

from model.growth.lattice import Cell, Move, Tiles, after
from model.growth.reference import Reference, patch_of
from model.tiles.matching import matching_of
from model.tiles.system import SIDES, opposite
from model.tiles.temperature import typical_supply
from proofs.effort import Effort
from proofs.slips.budget import Exchange, plain
from proofs.slips.defects import Defect
from proofs.slips.paths import never_ends, replayed, sites_near, step_by_step
from proofs.verdict import Example, counted

_FOLLOWED = 6  # defects of which one must be shown to go on for ever
_IN_FULL = 8  # kinds, the heaviest
_RIM = 1  # sites round the slips in a witness
_MOST_SPREAD = 4  # later slips that lie further from the first are not drawn


class ReplayError(Exception):
    """A defect was not what the search took it for."""


def distinct(defects: Iterable[Defect]) -> list[Defect]:
    """Of defects that end in the same assembly, as far as both were followed, the cheapest."""
    kept: dict[tuple[Reference, Cell, int], list[tuple[Defect, Tiles]]] = defaultdict(list)
    for defect in sorted(defects, key=lambda defect: defect.cost):
        placed, first = defect.placed, defect.first[0]
        earlier = (theirs for entry in placed.items() for _, theirs in kept.get((defect.reference, *entry), ()))
        if not any(first[0] in theirs and _agree(placed, theirs) for theirs in earlier):
            kept[defect.reference, *first].append((defect, placed))
    return [defect for those in kept.values() for defect, _ in those]


def _agree(one: Tiles, other: Tiles) -> bool:
    return all(other.get(cell, tile) == tile for cell, tile in one.items())


def weight(defect: Defect) -> float:
    """The concentrations of its slipped types over those of the right ones, or over a typical one where none is."""
    reference, system, total = defect.reference, defect.reference.lattice.system, defect.chance
    for piece in defect.slips:
        cell = min(dict(piece), key=reference.turn)
        right = system.supply[reference.tiles[cell]] if cell in reference.tiles else typical_supply(system)
        total *= system.supply[piece[0][1]] / right
    return total


def exchanges(defects: Sequence[Defect], gse: float) -> tuple[Exchange, ...]:
    """The kinds of these defects, the heaviest first at this energy of an ordinary bond."""
    if not defects:
        return ()
    lattice, least = defects[0].reference.lattice, min(defect.cost for defect in defects)
    kinds: dict[tuple[str | None, str, tuple[str, str], str], dict[Defect, float]] = defaultdict(dict)
    for defect in defects:
        rate = weight(defect) * math.exp(-gse * (defect.cost - least) / lattice.unit)
        kinds[*_names(defect), defect.effect][defect] = rate
    rates = {kind: math.fsum(those.values()) for kind, those in kinds.items()}
    total, listed = math.fsum(rates.values()), list[Exchange]()
    for kind in sorted(kinds, key=lambda kind: (-plain(rates[kind]), str(kind))):
        (right, wrong, glues, effect), those = kind, kinds[kind]
        heaviest = max(those, key=those.__getitem__)
        sites = tuple(dict.fromkeys(lattice.site(defect.first_cell) for defect in those))
        cost, share = plain(heaviest.cost / lattice.unit), plain(rates[kind] / total)
        in_turn = all(defect.in_turn and defect.chance == 1 for defect in those)
        shown = _witness(heaviest, in_full=len(listed) < _IN_FULL)
        listed.append(Exchange(right, wrong, glues, cost, len(heaviest.slips), share, effect, sites, *shown, in_turn))
    return tuple(listed)


def is_lasting(defects: Sequence[Defect], effort: Effort) -> bool:
    """Whether one of these defects needs no horizon: growth has ended or is blocked, or something repeats for ever."""
    return any(defect.settled for defect in defects) or any(_repeats(each, effort) for each in defects[:_FOLLOWED])


def _repeats(defect: Defect, effort: Effort) -> bool:
    lattice, (start, right) = defect.reference.lattice, _lead_in(defect)
    moves = [*right, *defect.moves]
    wrong = max(n for n, (piece, _) in enumerate(moves, 1) if piece not in defect.reference.held_by)
    # Wrong tiles that still come near the horizon must do so for ever. Earlier ones need only be buried.
    last = wrong if 2 * (len(moves) - wrong) < len(defect.moves) else len(moves)
    lead = max((n for n, move in enumerate(moves, 1) if not move.attaches), default=0)
    room = defect.cost - [0, *(replayed(lattice, start, moves[:lead]) or ())][-1]
    pieces = [piece for piece, _ in moves[lead:last]]
    return bool(pieces) and never_ends(lattice, after(start, moves[:lead]), pieces, room, effort=effort)


def _lead_in(defect: Defect) -> tuple[Tiles, list[Move]]:
    """The error-free tiles up to the round before a defect, and the attachments from there to its opening."""
    reference, opening = defect.reference, defect.opening
    start = min(opening.first, reference.last + 1)
    gone = opening.removed.keys() | {cell for piece in opening.kept for cell, _ in piece}
    pieces = [piece for piece in chain(*reference.fronts[start : opening.last + 1]) if piece[0][0] not in gone]
    return dict(islice(reference.tiles.items(), reference.sizes[start - 1])), list(map(Move, pieces + opening.kept))


def _names(defect: Defect) -> tuple[str | None, str, tuple[str, str]]:
    """The right type, the wrong one, and the glues of its worst side: one that mismatches, or else one that binds."""
    lattice, reference, before = defect.reference.lattice, defect.reference, defect.opening.tiles
    system, cell, piece = lattice.system, defect.first_cell, dict(defect.first)
    sides = [(False, -1.0, ("", ""))]
    for at, tile in piece.items():
        for side, other in zip(SIDES, lattice.near[at], strict=True):
            if other in before:
                glues = (system.outer_glues[before[other]][opposite(side)], system.outer_glues[tile][side])
                mismatch = bool(matching_of(system).mismatch(tile, side, before[other]))
                sides.append((mismatch, system.strengths.of(glues[0]), (glues[0].colour, glues[1].colour)))
    right = system.tiles[reference.tiles[cell]].name if cell in reference.tiles else None
    return right, system.tiles[piece[cell]].name, max(sides)[2]


def _witness(defect: Defect, in_full: bool) -> tuple[Example, Example | None]:
    """The defect's surroundings with and without it, once its path is replayed.

    `in_full`, that begins at the round before it, and is also given step by step.
    """
    reference, opening, lattice = defect.reference, defect.opening, defect.reference.lattice
    start, right = _lead_in(defect) if in_full else (opening.tiles, [])
    if (played := replayed(lattice, start, [*right, *defect.moves])) is None:
        raise ReplayError
    levels = [level - [0, *played][len(right)] for level in played[len(right) :]]
    if max(played[: len(right)], default=0) > 0 or max(levels) > defect.cost:
        raise ReplayError
    near = sites_near(lattice, defect.first_cell, (defect.first, *defect.slips), _MOST_SPREAD)
    patches = tuple(patch_of(lattice, tiles, near, _RIM) for tiles in (reference.tiles, opening.tiles | defect.placed))
    names = ", ".join(lattice.system.tiles[piece[0][1]].name for piece in defect.slips)
    summary = f"{counted(len(defect.slips), 'slip')}, of {names}, which {defect.effect}"
    shown = Example(summary, patches, ("error-free growth", "with the defect"), lattice.site(defect.first_cell))
    return shown, step_by_step(lattice, opening.tiles, defect.moves, levels) if in_full else None
