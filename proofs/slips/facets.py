"""The facet barriers of a sheet: the least height to a row that runs along a straight edge.

The lower bound is that of the folded interior types, so it holds whatever the pattern on the edge. The path that the
flood finds there is then taken with the pattern's own tiles, on a real edge.
"""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from typing import Any

from model.growth.analysis import analyse
from model.growth.lattice import Cell, Lattice, Move, Tiles
from model.tiles.system import SIDE_NAMES, TileSystem
from proofs.effort import Effort
from proofs.slips.assemblies import Assemblies, Lowest
from proofs.slips.budget import plain
from proofs.slips.flood import State
from proofs.slips.folding import folded
from proofs.slips.limits import Limits
from proofs.slips.paths import never_ends, replayed, step_by_step
from proofs.smt.solver import Deadline
from proofs.verdict import Example, Status

_STEPS = 400_000
_MOST_PERIOD = 8  # tiles, after which the kinds of the folded set come again along an edge
_MARGIN = 6  # cells beside the axes, in which a sheet may have other types


@dataclass(frozen=True)
class Facet:
    """The barrier of each of a sheet's two edges, which is named by the way that it faces. The others are None.

    If the status is `unknown`, a barrier is only the least that it can be.

    >>> import verify
    >>> verify.audit("triangle", scheme="snake:2").tilesets[0].facet.barriers
    {'north': 2, 'east': 1}
    """

    status: Status
    scope: str
    north: float | None = None
    east: float | None = None
    south: float | None = None
    west: float | None = None
    paths: dict[str, Example] = field(default_factory=dict, repr=False, compare=False)  # step by step

    @property
    def barriers(self) -> dict[str, float]:
        """Those of its two edges, in ordinary bonds."""
        return {edge: barrier for edge in SIDE_NAMES if (barrier := getattr(self, edge)) is not None}

    def to_dict(self) -> dict[str, Any]:
        """Plain data, as in `--json`."""
        return {**self.barriers, "status": self.status.value, "scope": self.scope}


@dataclass(frozen=True)
class Edge:
    """A straight edge in a sheet. `row[i]` is the site of the i-th tile along it, and `ahead` the step away from it."""

    name: str
    row: list[tuple[int, int]]
    ahead: tuple[int, int]
    period: int  # tiles along one block
    pattern: dict[tuple[int, int], int]  # the error-free tiles of the edge, and of the blocks before it


def _folded_interior(system: TileSystem) -> tuple[TileSystem, dict[int, int]] | None:
    """It lives as long as the system."""
    if "_folded_interior" not in (kept := vars(system)):
        kept["_folded_interior"] = folded(Lattice(system, wrong_pairs=False), system.interior)
    return kept["_folded_interior"]


def edges(system: TileSystem, length: int = 0) -> list[Edge]:
    """The two edges of a sheet along whole blocks, at least so long; none if it is no sheet."""
    analysis = analyse(system)
    heading = not (system.seed[1:] or analysis.tube or analysis.extent) and system.interior and analysis.heading
    if not (heading and (fold := _folded_interior(system))):
        return []
    (x0, y0, _), (dy, dx) = system.seed[0], (1 if side < 2 else -1 for side in heading)
    for period in range(system.scale, max(system.scale, _MOST_PERIOD) + 1, system.scale):
        first = period * -(-_MARGIN * system.scale // period)
        last = first + max(length, 9 * period + 6)
        grown = analysis.sample(max(64, last + 2 * period)).assembly
        found, along = [], range(first, last)
        for side, turned in zip(heading, (False, True), strict=True):
            steps = ([(j, i) if turned else (i, j) for i in along] for j in range(first - 1, first + 3 * period))
            sites = [[(x0 + dx * i, y0 + dy * j) for i, j in row] for row in steps]
            pattern = {site: grown.index_at(*site) for row in sites for site in row}
            kinds = [[fold[1].get(pattern[site]) for site in row] for row in sites]
            whole = all(None not in row and row[period:] == row[:-period] for row in kinds)
            if whole and kinds[period:] == kinds[:-period]:
                ahead = (dx, 0) if turned else (0, dy)
                found.append(Edge(SIDE_NAMES[side], sites[0], ahead, period, pattern))
        if len(found) == 2:
            return found
    return []


def facet_barriers(system: TileSystem, deadline: Deadline | None = None, steps: int = _STEPS) -> Facet | None:
    """None if the set is no sheet."""
    if system.not_audited or not (both := edges(system)):
        return None
    real, limits, barriers, paths = Lattice(system, wrong_pairs=False), Limits(), {}, {}
    made, kind = _folded_interior(system) or (system, {})
    lattice = Lattice(made)
    for edge in both:
        pattern = {real.cell(*site): tile for site, tile in edge.pattern.items()}
        bottom = [real.cell(*site) for site in edge.row]
        fixed = {cell: kind[pattern[cell]] for cell in bottom}
        height, goal, reason = _along(lattice, edge, fixed, deadline or Deadline(), steps)
        barriers[edge.name], limits.stopped = plain(height / real.unit), limits.stopped or reason
        moves = goal.path() if goal else []
        own = [Move(((cell, pattern.get(cell, -1)),), attaches) for ((cell, _), *_), attaches in moves]
        start = {cell: pattern[cell] for cell in bottom}
        same = all(kind.get(mine[0][1]) == its[0][1] for (mine, _), (its, _) in zip(own, moves, strict=True))
        if moves and same and (levels := replayed(real, start, own)) and max(levels) == height:
            paths[edge.name] = step_by_step(real, start, own, levels)
        else:
            limits.stopped = limits.stopped or "no row of its own tiles was found to run at that height"
    where = "of the interior types, on a straight edge along whole blocks, which itself stays whole"
    scope = limits.scope(where) + (f"; these are lower bounds, since {limits.stopped}" if limits.stopped else "")
    return replace(Facet(limits.status, scope, paths=paths), **barriers)  # type: ignore[arg-type]


def _along(lattice: Lattice, edge: Edge, fixed: Tiles, deadline: Deadline, steps: int) -> Lowest:
    """The height below which no run of tiles covers two blocks, and a path at that height to a row that never ends."""
    run, (dx, dy) = 2 * edge.period + 1, edge.ahead
    rows = [[lattice.cell(x + j * dx, y + j * dy) for x, y in edge.row] for j in range(1, 3 * edge.period + 1)]
    # A first run of that length forms from two shorter ones, so it lies within this stretch or a copy of it.
    stretch: set[Cell] = {cell for row in rows for cell in row[1 : 2 * run + edge.period + 1]}

    def covers_a_run(state: State) -> bool:
        return state.size >= run and "x" * run in "".join("x" if cell in state.tiles else " " for cell in rows[0])

    cleared, goal, reason = Assemblies(lattice, fixed, Effort(deadline, steps), stretch).lowest(covers_a_run)
    if not goal:
        return Lowest(cleared, reason=reason)
    whole_edge = Assemblies(lattice, fixed, Effort(Deadline(), _STEPS), {cell for row in rows for cell in row})
    moves = (goal := whole_edge.grown(goal, _STEPS)).path()
    last = max(n for n, (piece, _) in enumerate(moves, 1) if piece[0][0] in rows[0][: -2 * edge.period])
    pieces = [piece for piece, _ in moves[:last]]
    runs = all(move.attaches for move in moves) and never_ends(lattice, fixed, pieces, cleared, edge=True)
    return Lowest(cleared, goal if runs else None)
