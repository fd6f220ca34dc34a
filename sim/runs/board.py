"""The memory of one run: its sites, the kernel's lists and caches, and the record that points to them all."""

import math
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from model.tiles.system import FISSIONS
from sim.kernel.lattice import state as layout
from sim.kernel.lattice.attachable import NEGLECTED
from sim.kernel.lattice.groups import NO_GAP
from sim.kernel.lattice.state import fill
from sim.kernel.machine.compiled import link_on_two_cores, provide
from sim.kernel.machine.memory import zeros
from sim.kernel.measuring import solution
from sim.kernel.steps import events
from sim.kernel.steps.picks import AHEAD
from sim.kernel.weak import hidden_tiles
from sim.runs.chemistry import Chemistry
from sim.runs.conditions import Conditions

_LEAST_FALL = 20  # weak tiles go undrawn only if they fall this many times as fast as the most plentiful type attaches
_LARGE = 50_000  # sites, from which huge pages are worth clearing
_STRIP = 16  # the width, in sites, of the strips in which a canvas is kept
_MOST_BITS = 16  # of the number of slots in the cache of attachable types
_MANY_BITS = 15  # from which that outgrows the cache of the processor


class Board:
    """An empty canvas. `neighbours` has -1 at a wall, and the last of `sites` stands for every wall.

    The cache of attachable types grows with the sites, unless those are `reused`, as on a steady front. `places`
    says where in `sites` each site of the canvas is kept, by default in their order.
    """

    def __init__(
        self,
        chemistry: Chemistry,
        neighbours: NDArray[np.int32],
        conditions: Conditions,
        seed: int,
        hiding: bool,
        reused: bool = False,
        places: NDArray[np.int32] | None = None,
    ) -> None:
        count, wall = len(neighbours) + 1, len(chemistry.kinds) - 1
        keys = 256 * wall if reused else min(256 * wall, count)
        large, bits = count > _LARGE, min(max(keys.bit_length(), 9), _MOST_BITS)
        many_keys = bits >= _MANY_BITS and (large or not reused)
        self.places = np.arange(count - 1, dtype=np.int32) if places is None else places
        self.chemistry, self.sites = chemistry, _empty_sites(chemistry, neighbours, self.places, large)
        self.tables = {
            "sites": self.sites,
            "attachables": zeros(2**bits, layout.ATTACHABLE, large or many_keys),
            "details": zeros(2**bits, layout.DETAIL, large or many_keys),
            "picks": zeros(AHEAD, layout.PICK),
            "shortlist": zeros(wall + 1, np.int32),
            "members": zeros(layout.GROUPS * count, np.int32),
            "agenda": zeros(count + 2, layout.BOOKING),
            "shown_sites": zeros(count + 1, np.int32),
            "queue": zeros(count + 8, np.int32),
            "suspects": zeros(2 * count + 64, np.int32),
        }
        self.state = np.zeros(1, dtype=layout.STATE)[0]
        sizes = {"extra_slots": len(chemistry.extras), "attachable_shift": 65 - bits, "many_keys": many_keys}
        random = np.random.SeedSequence(seed).generate_state(1, np.uint64)[0]
        fill(self.state, site_count=count, random=random, tables=sizes, model=_model(chemistry, conditions))
        self.state["unplaced"]["due"] = math.inf
        self._hiding, self._gmc = hiding, conditions.gmc
        self._enter_rates(conditions)
        link_on_two_cores(events.evolve)
        if self.state["model"]["doubles"]:
            provide("doubles")
        if conditions.fission != "off":
            provide("fission")
        if conditions.fission == "chunk":
            provide("chunks")
        self._stock, self._stock_taken = np.zeros(0, np.int64), (-1, 0.0)

    def take_stock(self) -> NDArray[np.int64]:
        """Place the weak tiles that are there now, so that `sites` has every tile, and count the others by type."""
        if self._stock_taken != (moment := (int(self.state["steps"]), float(self.state["now"]))):
            self._stock, self._stock_taken = np.zeros(len(self.chemistry.kinds) - 1, np.int64), moment
            solution.take_stock(self.state, self._stock)
        return self._stock

    def set_rates(self, conditions: Conditions, concentrations: NDArray[np.float64] | None = None) -> None:
        """Go on from this moment at another Gse and Gmc, with other concentrations of the types in solution.

        All waits are memoryless, so this is exact. The unit of time stays that of the first Gmc.
        """
        self.take_stock()
        if concentrations is not None or conditions.gmc != self._gmc:
            now = self.chemistry.kinds["concentration"][:-1] if concentrations is None else concentrations
            before = self._gmc if concentrations is None else self.state["model"]["gmc"]
            self.chemistry = self.chemistry.supplied(now * math.exp(before - conditions.gmc))
        self._gmc = conditions.gmc
        self.tables["attachables"].view(np.uint8).fill(0)
        self._enter_rates(replace(conditions, gmc=float(self.state["model"]["gmc"])))
        solution.relist_all(self.state)

    def _enter_rates(self, conditions: Conditions) -> None:
        """Give the state the chemistry's tables and the rates of these conditions, with no site listed."""
        chemistry, tables = self.chemistry, self.tables
        tables |= {name: getattr(chemistry, name) for name in ("faces", "kinds", "offers", "facing", "extras")}
        tables["falls"] = _falls(chemistry, conditions)
        fill(self.state["tables"], **tables, fall_count=len(tables["falls"]))
        fill(self.state["model"], gse=conditions.gse * chemistry.unit)
        ends = len(self.sites) * np.maximum(np.arange(layout.GROUPS), 1)  # every site is in the first list
        fill(self.state, groups=0, lists={"ends": ends, "tops": ends, "gaps": NO_GAP})
        fill(self.state["groups"], count=1, order=np.arange(layout.GROUPS))
        hides = self._hiding and can_hide(chemistry, conditions)
        fill(self.state, weak=_weak_tiles(chemistry, conditions) if hides else {"strength": -1, "slight": 0})

    def stop_hiding(self) -> None:
        """Count the weak tiles that are there now, and all that come."""
        self._hiding = False
        if self.state["weak"]["strength"] >= 0:
            hidden_tiles.solidify_all(self.state)
            self.tables["attachables"].view(np.uint8).fill(0)
            events.stop_hiding(self.state)


def in_strips(mask: NDArray[np.bool_]) -> NDArray[np.int32]:
    """A place in memory for each site of a canvas. In narrow strips, a site and its neighbours mostly share a page."""
    places, first = np.empty(mask.shape, np.int32), 0
    for column in range(0, mask.shape[1], _STRIP):
        strip = np.s_[:, column : column + _STRIP]
        count = int(np.count_nonzero(mask[strip]))
        places[strip][mask[strip]], first = np.arange(first, first + count), first + count
    return places[mask]


def _empty_sites(
    chemistry: Chemistry, neighbours: NDArray[np.int32], places: NDArray[np.int32], large: bool
) -> NDArray[Any]:
    count, wall = len(neighbours) + 1, len(chemistry.kinds) - 1
    sites = zeros(count, layout.SITE, large)
    sites["near"][-1] = count - 1
    sites["tile"], sites["slot"] = layout.EMPTY, np.arange(count, dtype=np.int32)
    sites["tile"][-1], sites["fixed"][-1] = wall, True
    for side in range(4):
        sites["near"][places, side] = np.append(places, np.int32(count - 1))[neighbours[:, side]]
        walled = places[neighbours[:, side] < 0]
        sites["key"][walled] |= chemistry.kinds["codes"][wall] & np.uint64(0xFFFF << 16 * side)
    return sites


def _falls(chemistry: Chemistry, conditions: Conditions) -> NDArray[Any]:
    falls = np.zeros(min(8 * chemistry.strongest + 1, 4096), layout.FALL)
    falls["rate"] = np.exp(conditions.gmc - conditions.gse * chemistry.unit * np.arange(len(falls)))
    return falls


def _model(chemistry: Chemistry, conditions: Conditions) -> dict[str, Any]:
    fission, doubles = FISSIONS.index(conditions.fission), (chemistry.kinds["joint"] >= 0).any()
    return {
        "gmc": conditions.gmc, "threshold": chemistry.threshold, "wall": len(chemistry.kinds) - 1,
        "fission": fission, "doubles": doubles, "compounds": doubles or fission == layout.CHUNK,
        "intricate": doubles or len(chemistry.extras) > 0,
    }  # fmt: skip


def _weak_tiles(chemistry: Chemistry, conditions: Conditions) -> dict[str, Any]:
    fall, second_bond = weak_fall(chemistry, conditions), math.exp(-conditions.gse * chemistry.unit * chemistry.weak)
    slight = chemistry.least_partners + math.log(NEGLECTED) / (conditions.gse * chemistry.unit)
    return {
        "slight": max(0, min(math.floor(slight), chemistry.weak - 1)),
        "strength": chemistry.weak, "fall": fall, "life": 1 / fall,
        "tear": fall * second_bond * (conditions.fission != "off"),
        "along": chemistry.along, "across": chemistry.across,
    }  # fmt: skip


def weak_fall(chemistry: Chemistry, conditions: Conditions) -> float:
    """The rate at which a tile on one weak bond falls off."""
    return math.exp(conditions.gmc - conditions.gse * chemistry.unit * chemistry.weak)


def can_hide(chemistry: Chemistry, conditions: Conditions) -> bool:
    """Whether weak tiles are brief enough to go undrawn. Chunks and the sizes of pieces depend on them all."""
    fall = weak_fall(chemistry, conditions)
    brief = max(_LEAST_FALL * chemistry.kinds["concentration"].max(), chemistry.typical_supply) <= fall < 1e100
    return bool(chemistry.weak > 0 and brief and conditions.fission in ("off", "keep-seeded"))
