"""Growth that is measured against the error-free assembly: along a ribbon or a tube, or from the seed many times."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from model.errors import UnsuitableError
from model.growth.analysis import analyse
from model.growth.reference import Arrival
from model.growth.repeats import Repeat
from model.tiles.assembly import EMPTY
from model.tiles.canvases import Canvas
from model.tiles.matching import matching_of
from model.tiles.system import STEPS, Site, TileSystem
from sim.kernel.measuring.front import ASSEMBLIES, RIBBON
from sim.kernel.measuring.splitting import STRIDE
from sim.kernel.steps import events
from sim.runs.board import Board
from sim.runs.chemistry import Chemistry
from sim.runs.conditions import Conditions, patience
from sim.runs.site_order import Fold, SiteOrder, in_order, one_period
from sim.runs.stretches import DIRECT_SITES, RETREAT, InitialState, StretchRun, level_strength

_MARGIN = 2  # in cells: the room beside the assembly, for the defects that widen it
_SPIKE = 4  # further sites of that room. Tiles that reach its far side are a spike
_MOST_RETREAT = 4096
_PARTNERS = 0.75  # of an ordinary bond; no wrong pair is so strong
_ROW = 16  # sites of a ribbon, as the unit of a stretch's length


def retreat(gap: float) -> int:
    """How many tiles a front hardly ever gives back, since each costs the gap."""
    return min(math.ceil(RETREAT / gap), _MOST_RETREAT)


@dataclass(frozen=True, eq=False)
class Course:
    """What a set grows without errors. A stretch takes one of the `orders`: its fronts, or the draws of its input.

    Without `periods`, it is grown from the seed. Defects count up to the first of `turns`, once the second is filled.
    """

    system: TileSystem
    orders: tuple[SiteOrder, ...]
    periods: tuple[int, ...] = ()  # in rounds, of each front
    turns: tuple[int, int] | None = None  # None for a finite shape, all of which counts
    slip_cost: float = 1  # in ordinary bonds
    lids: bool = (
        False  # whether to look out for wrong tiles that hold up growth, even before they have done so for long
    )
    row: int = 0  # if the seed is a straight edge: so many tiles on it are a row, and rows are what is counted

    @classmethod
    def repeating(
        cls, system: TileSystem, repeat: Repeat, slip_cost: float = 1, sticky: bool = False, lids: bool = False
    ) -> Course:
        """With `sticky` sides there is more room beside it, in which to tell a spike from a fringe."""
        margin = _MARGIN * system.scale + _SPIKE * sticky
        orders = (one_period(arm, repeat.steady, _fold(system), margin) for arm in repeat.arms)
        return cls(system, tuple(orders), tuple(arm.period for arm in repeat.arms), None, slip_cost, lids)

    @classmethod
    def on_an_edge(cls, system: TileSystem, ahead: Site, row: int) -> Course:
        """The seed is a straight edge, with room only on the side that lies `ahead`."""
        edge, depth = {(x, y): Arrival(tile, 0, 0) for x, y, tile in system.seed}, _MARGIN * system.scale + 1
        room = {(x + k * ahead[0], y + k * ahead[1]) for x, y in edge for k in range(depth + 1)}
        walls = frozenset((x + dx, y + dy) for x, y in room for dx, dy in STEPS) - room
        return cls(system, (in_order(edge, _fold(system), depth, walls),), row=row)

    @classmethod
    def from_seed(
        cls,
        system: TileSystem,
        draws: list[Mapping[Site, Arrival]],
        turns: tuple[int, int, int] | None = None,
        slip_cost: float = 1,
    ) -> Course:
        """The tiles of round 0 are fixed. A wall takes the place of those after the last of the `turns`."""
        last, orders = turns[2] if turns else math.inf, []
        for tiles in draws:
            kept = {site: each for site, each in tiles.items() if each.round <= last}
            orders.append(in_order(kept, _fold(system), _MARGIN * system.scale + 1, frozenset(tiles.keys() - kept)))
        return cls(system, tuple(orders), (), turns and turns[:2], slip_cost)

    @property
    def per(self) -> str:
        return "site" if self.periods or self.turns or self.row else "assembly"

    @property
    def tiles(self) -> int:
        """Of one assembly or one period."""
        return int(np.count_nonzero(self.orders[0].wanted != EMPTY))


def _fold(system: TileSystem) -> Fold:
    analysis = analyse(system)
    return (analysis.tube or Canvas(analysis.seed)).fold


class SeededGrowth:
    """The geometry of a course. A row is a few sites of a ribbon, or else a whole assembly."""

    most_factor = 32  # some defects skip a level, and with more copies those would be too seldom seen
    effort = 0.2  # a stretch has no start to leave out, so it can be short
    pause = 2**15  # its copies can be slow to make

    def __init__(self, course: Course) -> None:
        self.course, system = course, course.system
        self.chemistry = chemistry = Chemistry(system)
        self.round, size = (_ROW, _ROW) if course.periods else (1, course.tiles)
        self.least_rows, self._direct_rows = -(-DIRECT_SITES // (4 * size)), -(-DIRECT_SITES // size)
        labels = np.unique([tile.label for tile in system.tiles], return_inverse=True)[1]
        self.tables = {
            "values": np.append(labels, -1).astype(np.int32),
            "classes": np.append(matching_of(system).classes, [0] * 4).astype(np.int32),
        }
        self.values = {
            "threshold": min(chemistry.threshold, -(-system.strengths.threshold // chemistry.quantum)),
            "least_bond": math.ceil(_PARTNERS * system.strengths.unit / chemistry.quantum),
            "unit": level_strength(system, chemistry, course.slip_cost),
            "lids": course.lids,
        }

    def direct_rows(self, conditions: Conditions) -> int:
        """Few where errors are common, since a ribbon grows its whole front again after each."""
        if self.course.row:
            return 1
        energy = min(conditions.gse * self.course.system.strengths.ordinary, 20)
        return min(self._direct_rows, math.ceil(math.exp(energy) / 2))

    def lay(self, conditions: Conditions, rows: int, seed: int, engine: str) -> InitialState:
        which = seed % len(self.course.orders)
        order = self.course.orders[which]
        if self.course.periods:
            values, awaited, laid = self._ring(which, conditions, rows)
        else:
            values, awaited, laid = self._from_seed(order, rows)
        periods = len(awaited) // len(order)
        board = Board(self.chemistry, order.table(periods), conditions, seed, engine == "fast", reused=True)
        sites = board.sites[:-1]
        sites["wanted"], sites["inputs"] = np.tile(order.wanted, periods), np.tile(order.inputs, periods)
        board.sites["wanted"][-1], sites["fixed"][laid] = EMPTY, True
        tiles = sites["wanted"][laid].astype(np.int64)
        tiles[(tiles == EMPTY) | (laid < values.get("width", 0))] = board.state["model"]["wall"]
        board.state["watch"]["inputs"] = True
        events.lay(board.state, laid, tiles)
        tables = self.tables | {"awaited": awaited.astype(np.int32)}
        return InitialState(board, self.values | values, tables)

    def _ring(self, which: int, conditions: Conditions, rows: int) -> tuple[dict[str, Any], Any, Any]:
        """Fronts get sites in proportion to their speed, as in the budget."""
        course, order = self.course, self.course.orders[which]
        width, gap = max(order.reach, _ROW), conditions.gap(course.system)
        spread = len(order) / np.count_nonzero(order.wanted != EMPTY)  # sites for each tile
        depth = math.ceil(spread * retreat(gap)) + 8 * width
        periods = -(-(depth + math.ceil(spread * STRIDE) + 6 * width) // len(order))
        paces = [len(each) / period for each, period in zip(course.orders, course.periods, strict=True)]
        values = {
            "geometry": RIBBON, "ring": periods * len(order), "width": width, "behind": 2 * width, "depth": depth,
            "followed": 4 * width, "frozen": 2 * width, "patience": patience(course.system),
            "last": 2 * width + math.ceil(rows * _ROW * paces[which] / max(paces)),
        }  # fmt: skip
        wanted, table, joints = np.tile(order.wanted, periods), order.table(periods), course.system.joints
        halves = (table[site, joints[wanted[site]][0]] for site in range(width, 2 * width) if wanted[site] in joints)
        laid = np.union1d(np.arange(2 * width), np.fromiter(halves, np.int64))  # no double tile is cut in two
        return values, np.tile(order.built_on, periods), laid

    def _from_seed(self, order: SiteOrder, rows: int) -> tuple[dict[str, Any], Any, Any]:
        counted, followed = np.searchsorted(order.turns, self.course.turns or (math.inf,) * 2, side="right")
        awaited = (order.wanted != EMPTY) & (np.arange(len(order)) < followed)
        values = {
            "geometry": ASSEMBLIES, "counted": counted, "followed": followed, "per_site": self.course.per == "site",
            "awaited_tiles": np.count_nonzero(awaited), "last": rows, "patience": patience(self.course.system) / 4,
        }  # fmt: skip
        if self.course.row:
            values |= {"awaited_tiles": values["awaited_tiles"] + self.course.row, "counted": 0, "per_site": False}
            values["patience"] = math.inf
        return values, awaited, np.flatnonzero(order.turns == 0)

    def counts(self, run: StretchRun) -> dict[str, Any]:
        """The tiles ahead of the frozen edge took their time too. Each assembly on a straight edge is an error."""
        sites, edge = run.board.sites, len(self.course.system.seed)
        counts = {"grown": int(run.front["grown"] + np.count_nonzero((sites["tile"] != EMPTY) & ~sites["fixed"]))}
        # What is at risk there is each site of the edge, for each mean wait for a tile.
        rows = {"defects": float(run.front["at_risk"]), "cells": math.ceil(edge * run.state["now"])}
        return counts | (rows if self.course.row else {})

    def attend(self, why: int, front: Any, initial: InitialState, conditions: Conditions) -> None:
        system = self.course.system
        cause = f"{system.name} ({system.scheme}) stalls at Gse {conditions.gse:g}, Gmc {conditions.gmc:g}"
        raise UnsuitableError(f"{cause}, with no defect to blame", "give a larger --gap, at which it grows faster")
