"""How often an assembly starts with no seed, by forward flux sampling.

Two tiles meet and make a dimer, at a rate that is known. From each size of a rising series, trials find the chance of
growing to the next before melting to one tile. The rate of nucleation is that of dimers times all these chances.

The first sizes count a double tile once, since each arrival there is a rare event. The later ones leave out weak
tiles, which bring an assembly no nearer to growing on, and so the fast engine need not draw them.
"""

from __future__ import annotations

import math
import threading
from concurrent.futures import CancelledError
from dataclasses import replace
from itertools import product
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from model.errors import TooLargeError
from model.growth.analysis import analyse
from model.tiles.system import EAST, NORTH, STEPS, TileSystem, opposite
from sim.kernel.lattice.state import KEEP_LARGEST
from sim.kernel.machine.clock import clock
from sim.kernel.measuring.forward_flux import FIRM, GROWN, LATEST, PIECES, SITES, SPENT, STUCK, TRIALS, try_to_grow
from sim.kernel.steps import events
from sim.runs.board import Board, can_hide
from sim.runs.chemistry import Chemistry
from sim.runs.conditions import Conditions

LEAST_SIZE, MOST_SIZE = 50, 1_200  # of an assembly that counts as started
_SURE = 0.97  # the chance with which it must have grown by its last third
_MOST_DIMERS = 1_000_000
_CALL_STEPS, _TRIAL_STEPS = 2**19, 2**25
_PILOT_GROWN, _PILOT_TRIALS = 100, 50_000_000
_DIRECT_GROWN, _DIRECT_TRIALS = 100, 2_000_000
_FIRST_FIRM = 5  # four tiles are the fewest that hold one another by weak bonds
_EASY, _HARD = 0.8, 0.5  # the chances of two stages that are better taken as one
_FIRM_SHARE = 0.8  # of a whole shape; its last tiles may all be weak ones
_VARIANCE, _MOST_WEIGHT = 0.2, 20  # the first is that of one repeat over the square of its mean, with the weights
_LEAST_GROWN, _MOST_KEPT = 8, 4_000

Rows = NDArray[np.int64]


class Stage(NamedTuple):
    """The size to grow to, how many trials a repeat spends on that, and how the size is counted."""

    size: int
    trials: int
    measure: int = SITES


class _Tried(NamedTuple):
    """A stage of the pilot run: its chance, and the steps of one trial."""

    size: int
    measure: int
    share: float
    cost: float


class Trials(NamedTuple):
    """How many were made, how many grew, and how many neither grew nor melted."""

    made: int
    grown: int
    undecided: int


class Solution:
    """The tiles of a set with no seed, ready for any number of repeats from any number of threads."""

    def __init__(self, system: TileSystem) -> None:
        self.system, self.chemistry, self.rows = system, Chemistry(system), system.options.tube_rows
        dimers = _dimers(system)
        self.dimers, weights = list(dimers), np.array(list(dimers.values()))
        self.dimer_rate = float(weights.sum())  # in units of k times the square of the concentration
        self.shares = weights / (self.dimer_rate or 1)

    def neighbours(self, size: int) -> NDArray[np.int32]:
        """A lattice with no edge that has room for so many tiles. It is twisted, so that no chain closes on itself."""
        side = 32 + 2 * math.isqrt(size)
        if self.rows:
            half, length = self.rows // 2, max(side, 8 * size // self.rows)
            along, x = divmod(np.arange(half * length), half)  # x - y along the tube, and x round it
            steps = [(along + dx - dy) % length * half + (x + dx) % half for dx, dy in STEPS]
            return np.stack(steps, axis=1).astype(np.int32)
        sites = np.arange(side * side + 1)
        return np.stack([(sites + dx + dy * side) % len(sites) for dx, dy in STEPS], axis=1).astype(np.int32)


class Sampler:
    """One repeat in progress. Of the pieces that a tile's leaving cuts apart, the largest stays."""

    def __init__(
        self, solution: Solution, conditions: Conditions, most: int, seed: int, stop: threading.Event | None
    ) -> None:
        self.solution, self.stop, self.most, self.neighbours = solution, stop, most, solution.neighbours(most)
        self.conditions = replace(conditions, fission="keep-seeded")  # under which weak tiles may be hidden
        self.random, self.steps, self.stuck = np.random.default_rng([seed, 1]), 0, 0
        self._boards: dict[bool, Board] = {}
        spread = (np.arange(_MOST_KEPT) + self.random.random()) / _MOST_KEPT
        drawn = np.searchsorted(np.cumsum(solution.shares)[:-1], spread, side="right")
        kinds, places = np.unique(drawn, return_inverse=True)
        self.starts: Rows = np.array([self._row(solution.dimers[kind]) for kind in kinds])[places]

    def _row(self, dimer: Dimer) -> list[int]:
        row = []
        for (x, y), tile in dimer:
            site = 0
            for side in [EAST] * x + [NORTH] * y:
                site = int(self.neighbours[site, side])
            row.append(site << 16 | tile)
        return row + [-1] * (5 - len(row))

    def _state(self, hiding: bool) -> Any:
        """An empty board, or the one with the trial that is under way."""
        old = self._boards[hiding].state if hiding in self._boards else None
        if old is None or (not old["tiles"] and old["now"] * old["weak"]["fall"] > LATEST):
            seed = int(self.random.integers(2**63))
            board = Board(self.solution.chemistry, self.neighbours, self.conditions, seed, hiding)
            board.state["model"]["fission"] = KEEP_LARGEST  # which places the pieces' weak tiles before comparing them
            self._boards[hiding] = board
            events.lay(board.state, np.zeros(0, np.int64), np.zeros(0, np.int64))
        return self._boards[hiding].state

    def advance(self, size: int, trials: int, grown: int, measure: int = SITES, until: float = math.inf) -> Trials:
        """Make up to so many trials, until so many have grown, and go on from those. After `until` it cannot go on."""
        ends = np.full((min(trials, grown, _MOST_KEPT), 2 * size + 32), -1, np.int64)
        counts, limits = np.zeros(4, np.int64), np.array([trials, grown, _CALL_STEPS, _TRIAL_STEPS])
        goal, shift = np.array([size, measure, self.most]), self.random.random()
        while counts[TRIALS] < trials and counts[GROWN] < grown:
            if self.stop is not None and self.stop.is_set():
                raise CancelledError
            state = self._state(measure == FIRM)
            before = int(state["steps"])
            try_to_grow(state, self.starts, ends, counts, goal, limits, shift)
            self.steps += int(state["steps"]) - before
            if clock() > until:
                break
        self.starts, self.stuck = ends[: counts[GROWN]], self.stuck + int(counts[STUCK])
        under_way = bool(counts[SPENT])
        return Trials(int(counts[TRIALS]) + under_way, int(counts[GROWN]), int(counts[STUCK]) + under_way)

    def grown(self, stages: tuple[Stage, ...]) -> list[int]:
        """How many trials grew at each stage, up to one at which none did. Their shares multiply without bias."""
        counts = []
        for size, trials, measure in stages:
            counts.append(self.advance(size, trials, trials, measure).grown)
            if not counts[-1]:
                break
        return counts

    def directly(self, seconds: float) -> Trials:
        """Independent trials all the way from a dimer. They alone give a bound that is sure."""
        return self.advance(self.most, _DIRECT_TRIALS, _DIRECT_GROWN, until=clock() + seconds)

    def _measure(self, size: int) -> int:
        if self.most < LEAST_SIZE or size > _FIRM_SHARE * self.most:
            return SITES
        if size < _FIRST_FIRM:
            return PIECES
        return FIRM if can_hide(self.solution.chemistry, self.conditions) else SITES

    def plan(self, seconds: float) -> tuple[Stage, ...]:
        """A pilot run chooses the sizes. There are none if it finds no size from which growth is sure."""
        until, size, step, chance, seen = clock() + seconds, 2, 1, 1.0, list[_Tried]()
        while size < self.most and not _is_sure(seen):
            before, size = self.steps, min(size + step, self.most)
            made, grown, _ = self.advance(size, _PILOT_TRIALS, _PILOT_GROWN, self._measure(size), until)
            if grown < _PILOT_GROWN or clock() > until or (chance := chance * grown / made) < 1e-100:
                return ()
            seen.append(_Tried(size, self._measure(size), share := grown / made, (self.steps - before) / made + size))
            step = min(2 * step, 1 + size // 5) if share > 0.6 else max(1, step // 2) if share < 0.2 else step
        return _allotted(_merged(seen)) if _is_sure(seen) or self.most < MOST_SIZE else ()


def _is_sure(seen: list[_Tried]) -> bool:
    size = seen[-1].size if seen else 0
    return size >= LEAST_SIZE and math.prod(each.share for each in seen if 3 * each.size > 2 * size) >= _SURE


def _merged(seen: list[_Tried]) -> list[_Tried]:
    """An easy stage would get few trials, and so leave few kinds of assembly for a hard one after it."""
    merged: list[_Tried] = []
    for each in seen:
        if merged and merged[-1].share > _EASY and each.share < _HARD:
            easy = merged.pop()
            each = each._replace(share=easy.share * each.share, cost=easy.cost + easy.share * each.cost)
        merged.append(each)
    return merged


def _allotted(seen: list[_Tried]) -> tuple[Stage, ...]:
    """Most trials go to the stages that are unlikely and cheap."""
    # An unlikely stage also decides which few kinds of assembly go on, and so weighs more than its odds.
    odds = [max(1 / each.share - 1, 1 / _PILOT_GROWN) * min(1 / each.share, _MOST_WEIGHT) for each in seen]
    total = sum(math.sqrt(odd * each.cost) for odd, each in zip(odds, seen, strict=True)) / _VARIANCE
    return tuple(
        Stage(size, math.ceil(max(total * math.sqrt(odd / cost), _LEAST_GROWN / share)), measure)
        for odd, (size, measure, share, cost) in zip(odds, seen, strict=True)
    )


Dimer = tuple[tuple[tuple[int, int], int], ...]  # its sites and their types, with its corner at the origin


def _dimers(system: TileSystem) -> dict[Dimer, float]:
    """Each way for two single or double tiles to bond, and the product of their concentrations."""
    binding, amounts, found = analyse(system).kinetic_binding, system.concentrations, dict[Dimer, float]()

    def piece(site: tuple[int, int], tile: int) -> dict[tuple[int, int], int]:
        side, partner = system.joints.get(tile, (None, tile))
        return {site: tile} | ({} if side is None else {(site[0] + STEPS[side][0], site[1] + STEPS[side][1]): partner})

    for side in (NORTH, EAST):
        for glue, firsts in binding.holders[side].items():
            seconds = [tile for met in binding.partners[glue] for tile in binding.holders[opposite(side)].get(met, ())]
            if len(found) + len(firsts) * len(seconds) > _MOST_DIMERS:
                raise TooLargeError(f"the tiles make more than {_MOST_DIMERS:,} kinds of dimer", "use a smaller set")
            for first, second in product(firsts, seconds):
                tiles = piece((0, 0), first) | piece(STEPS[side], second)
                x0, y0 = map(min, zip(*tiles, strict=True))
                found[tuple(sorted(((x - x0, y - y0), t) for (x, y), t in tiles.items()))] = (
                    amounts[first] * amounts[second]
                )
    return found
