"""How often an assembly starts with no seed, by forward flux sampling.

Two tiles meet and make a dimer, at a rate that is known. From each size of a rising series, trials find the chance of
growing to the next before melting to one tile. The rate of nucleation is that of dimers times all these chances.
"""

from __future__ import annotations

import math
import threading
import time
from concurrent.futures import CancelledError
from dataclasses import replace
from itertools import product
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from model.errors import TooLargeError
from model.tiles.analysis import analyse
from model.tiles.system import EAST, NORTH, STEPS, TileSystem, opposite
from sim.kernel.measuring.forward_flux import GROWN, STUCK, TRIALS, try_to_grow
from sim.kernel.steps import events
from sim.runs.board import Board
from sim.runs.chemistry import Chemistry
from sim.runs.conditions import Conditions

LEAST_SIZE, MOST_SIZE = 50, 1_200  # of an assembly that counts as started
_SURE = 0.97  # the chance with which it must have grown by its last third
_MOST_DIMERS = 1_000_000
_CALL_STEPS, _TRIAL_STEPS = 2**20, 2**25
_PILOT_GROWN, _PILOT_TRIALS = 100, 2_000_000
_VARIANCE = 0.07  # of one repeat over the square of its mean, if the trials were independent
_LEAST_GROWN, _MOST_KEPT = 8, 4_000

Rows = NDArray[np.int64]


class Stage(NamedTuple):
    """The size to grow to, and how many trials a repeat spends on that."""

    size: int
    trials: int


class Plan(NamedTuple):
    """The stages. If no size was found from which growth is sure, there are none, and `bound` is above the chance."""

    stages: tuple[Stage, ...]
    bound: float = 1.0
    reached: int = 0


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
        self, solution: Solution, conditions: Conditions, size: int, seed: int, stop: threading.Event | None
    ) -> None:
        self.solution, self.stop, self.neighbours = solution, stop, solution.neighbours(size)
        self.board = Board(
            solution.chemistry, self.neighbours, replace(conditions, fission="keep-largest"), seed, False
        )
        self.state, self.stuck = self.board.state, 0
        self.state["floor"] = 2 if solution.system.doubles else 1
        events.lay(self.state, np.zeros(0, np.int64), np.zeros(0, np.int64))
        self.random = np.random.default_rng([seed, 1])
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

    def advance(self, size: int, trials: int, grown: int, until: float = math.inf) -> tuple[int, int]:
        """Make up to so many trials, until so many have grown, and go on from those. Give both numbers."""
        ends = np.full((min(trials, grown, _MOST_KEPT), max(size + 2, self.starts.shape[1])), -1, np.int64)
        counts, limits = np.zeros(3, np.int64), np.array([trials, grown, _CALL_STEPS, _TRIAL_STEPS])
        shift = self.random.random()
        while counts[TRIALS] < trials and counts[GROWN] < grown and (not counts[TRIALS] or time.monotonic() < until):
            if self.stop is not None and self.stop.is_set():
                raise CancelledError
            try_to_grow(self.state, self.starts, ends, counts, size, limits, shift)
        self.starts, self.stuck = ends[: counts[GROWN]], self.stuck + int(counts[STUCK])
        return int(counts[TRIALS]), int(counts[GROWN])

    def chance(self, stages: tuple[Stage, ...]) -> float:
        """An unbiased estimate of the chance that a dimer grows through all the stages."""
        found = 1.0
        for size, trials in stages:
            found *= self.advance(size, trials, trials)[1] / trials
            if not found:
                break
        return found

    def plan(self, most: int, seconds: float) -> Plan:
        """A pilot run chooses the sizes, and gives most trials to the stages that are unlikely and cheap."""
        until, size, step, chance = time.monotonic() + seconds, 2, 1, 1.0
        seen: list[tuple[int, float, float]] = []  # each size, the chance of reaching it, and the steps of a trial
        while size < most and not _is_sure(seen):
            before, target = int(self.state["steps"]), min(size + step, most)
            trials, grown = self.advance(target, _PILOT_TRIALS, _PILOT_GROWN, until)
            if grown < _PILOT_GROWN:
                return Plan((), chance * min(1.0, (2 * grown + 4) / trials), size)
            seen.append((target, share := grown / trials, (int(self.state["steps"]) - before) / trials + 2 * target))
            size, chance = target, chance * share
            step = min(2 * step, 1 + size // 5) if share > 0.6 else max(1, step // 2) if share < 0.2 else step
            if chance < 1e-100:
                break
        if not (_is_sure(seen) or size >= most < MOST_SIZE):
            return Plan((), chance, size)
        # An unlikely stage also decides which few kinds of assembly go on, and so weighs more than its odds.
        odds = [max(1 / share - 1, 1 / _PILOT_GROWN) / share for _, share, _ in seen]
        total = sum(math.sqrt(odd * cost) for odd, (_, _, cost) in zip(odds, seen, strict=True)) / _VARIANCE
        return Plan(
            tuple(
                Stage(size, math.ceil(max(total * math.sqrt(odd / cost), _LEAST_GROWN / share)))
                for odd, (size, share, cost) in zip(odds, seen, strict=True)
            )
        )


def _is_sure(seen: list[tuple[int, float, float]]) -> bool:
    size = seen[-1][0] if seen else 0
    return size >= LEAST_SIZE and math.prod(share for at, share, _ in seen if 3 * at > 2 * size) >= _SURE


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
