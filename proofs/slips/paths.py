"""A path as a witness: replayed, shown step by step, and continued for ever."""

from __future__ import annotations

from collections.abc import Container, Iterable, Sequence
from itertools import pairwise

from model.growth.lattice import Cell, Lattice, Move, Piece, Tiles, after
from model.growth.reference import patch_of
from model.tiles.system import Site
from proofs.effort import Effort
from proofs.slips.replay import energies
from proofs.verdict import Example

_MOST_FRAMES, _MOST_SPREAD = 12, 6
_MOST_COPIES = 400  # earlier tiles of its type that are tried as the copy of a path's last tile


def replayed(lattice: Lattice, start: Tiles, moves: Iterable[Move]) -> list[int] | None:
    """The energy after each move, if all are possible."""
    placed = {lattice.site(cell): tile for cell, tile in start.items()}
    steps = (({lattice.site(cell): tile for cell, tile in piece}, attaches) for piece, attaches in moves)
    return energies(lattice.system, placed, steps, lattice.fold, lattice.uneven)


def sites_near(lattice: Lattice, centre: Cell, pieces: Iterable[Piece], spread: int) -> list[Site]:
    """The sites of these pieces within so many steps of a cell, also across the seam of a tube."""
    (x, y), span = lattice.site(centre), range(-spread, spread + 1)
    cells = {cell for piece in pieces for cell, _ in piece}
    return [(x + dx, y + dy) for dx in span for dy in span if lattice.cell(x + dx, y + dy) in cells]


def step_by_step(lattice: Lattice, start: Tiles, moves: Sequence[Move], levels: Sequence[int]) -> Example:
    """A frame for each move that changes the energy or takes a tile away, and for those next to it."""
    changes = [n for n, (a, b) in enumerate(pairwise([0, *levels])) if a != b or not moves[n].attaches] or [0]
    beside = {n + more for n in changes for more in (0, 1, 2) if n + more < len(moves)}
    shown = sorted(beside if len(beside) <= _MOST_FRAMES else changes)[:_MOST_FRAMES]
    sites = sites_near(lattice, moves[changes[0]].piece[0][0], (moves[n].piece for n in shown), _MOST_SPREAD)
    frames = tuple(patch_of(lattice, after(start, moves[: n + 1]), sites, 1) for n in shown)
    steps = [
        {"tile": lattice.system.tiles[piece[0][1]].name, "site": list(lattice.site(piece[0][0])), "attaches": attaches}
        | {"energy": float(f"{level / lattice.unit:.6g}")}
        for (piece, attaches), level in zip(moves[: max(changes[-1], shown[-1]) + 1], levels, strict=False)
    ]
    verbs = {True: "attaches", False: "leaves"}
    captions = (f"{n + 1}. {steps[n]['tile']} {verbs[moves[n].attaches]}: energy {steps[n]['energy']:g}" for n in shown)
    summary = f"a path of height {max(0, *levels) / lattice.unit:.3g}"
    return Example(summary, frames, tuple(captions), values={"steps": steps})


def never_ends(
    lattice: Lattice,
    start: Tiles,
    pieces: Sequence[Piece],
    height: float,
    edge: bool = False,
    effort: Effort | None = None,
) -> bool:
    """Whether some of these attachments, the last among them, can be repeated for ever within a height over `start`.

    Take an earlier copy of the last piece, and the step from it to the last. The *period* is what the last piece leans
    on, however indirectly, and the copy does not. Suppose that one step on from each tile which bears the period there
    is a tile of its type in the period, or another that bears it. Then the period, moved by a step, is borne as before,
    and so on for ever. It must also lose no energy, and never run into a tile. An `edge` is a start that repeats too.
    """
    tiles, order, leans = dict(start), dict[Cell, int](), list[list[Cell]]()
    moved = lattice.moved
    for number, piece in enumerate(pieces):
        leans.append([cell for cell, _ in lattice.bonds(tiles, piece)])
        tiles.update(piece)
        order.update(dict.fromkeys(dict(piece), number))

    def needed(last: int) -> set[int]:
        found = {last}
        for number in range(last, -1, -1):
            if number in found:
                found.update(order[cell] for cell in leans[number] if cell in order)
        return found

    def runs_clear(cells: Iterable[Cell], step: Site, taken: Container[Cell]) -> bool:
        along = step[0] - step[1] if lattice.tube else max(step, key=abs)
        times = range(1, 2 + 2 * extent // abs(along)) if along else ()
        return bool(times) and not any(moved(cell, step, k) in taken for cell in cells for k in times)

    extent = max(max(axis) - min(axis) for axis in zip(*map(lattice.site, tiles), strict=True))
    whole, (end, kind) = needed(len(pieces) - 1), pieces[-1][0]
    for copy in [n for n in sorted(whole, reverse=True)[1:] if pieces[n][0][1] == kind][:_MOST_COPIES]:
        (x0, y0), (x1, y1) = lattice.site(pieces[copy][0][0]), lattice.site(end)
        step = (x1 - x0, y1 - y0)
        if any(tiles.get(moved(cell, step)) != tiles[cell] for cell in leans[copy]):
            continue
        if effort:
            effort.spend(len(pieces) // 16)
        period = whole - (lead := needed(copy))
        own = {cell: tile for number in period for cell, tile in pieces[number]}
        bearers = {cell: tiles[cell] for number in period for cell in leans[number] if cell not in own}
        known = (start if edge else {}) | bearers | own
        if any(known.get(moved(cell, step)) != tile for cell, tile in bearers.items()):
            continue
        moves = [Move(pieces[number]) for number in (*sorted(lead), *sorted(period))]
        levels = replayed(lattice, start, moves) if runs_clear(own, step, after(start, moves)) else None
        if levels and max(levels) <= height and levels[-1] <= levels[len(lead) - 1]:
            return True
    return False
