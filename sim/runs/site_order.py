"""The sites of error-free growth, with a margin of empty ones, numbered in the order of their turns."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from model.growth.reference import Arrival
from model.growth.repeats import Arm
from model.tiles.assembly import EMPTY
from model.tiles.system import SIDES, STEPS, Site

Fold = Callable[[int, int], Site]
Ints = NDArray[np.int32]


@dataclass(frozen=True, eq=False)
class SiteOrder:
    """If the sites repeat, these are one period, and a neighbour in another has a number outside their range."""

    wanted: Ints
    inputs: Ints
    turns: Ints
    neighbours: Ints  # [site, side]
    walls: NDArray[np.bool_]  # the same: where there is none

    def __len__(self) -> int:
        return len(self.wanted)

    @cached_property
    def reach(self) -> int:
        """The most by which the numbers of two neighbours differ."""
        return int(np.abs(self.neighbours - np.arange(len(self))[:, None])[~self.walls].max(initial=1))

    @cached_property
    def built_on(self) -> NDArray[np.bool_]:
        """Of sites that repeat: those on whose tiles endless growth rests."""
        users, sides = np.nonzero(self.inputs[:, None] >> np.arange(4) & 1)
        used, found = self.neighbours[users, sides] % len(self), self.wanted != EMPTY
        while True:
            fewer = np.isin(np.arange(len(self)), used[found[users]])
            if (fewer == found).all():
                return found
            found = fewer

    def fills_by(self, turn: int) -> bool:
        """Whether a tile comes by this turn, other than those that are laid."""
        return bool(((self.wanted != EMPTY) & (self.turns > 0) & (self.turns <= turn)).any())

    def table(self, periods: int = 1) -> Ints:
        """The neighbours round a ring of so many periods, with -1 at a wall."""
        table = (self.neighbours + len(self) * np.arange(periods)[:, None, None]) % (periods * len(self))
        return np.where(self.walls, -1, table).reshape(-1, 4).astype(np.int32)


def in_order(tiles: Mapping[Site, Arrival], fold: Fold, margin: int, avoid: frozenset[Site] = frozenset()) -> SiteOrder:
    """These tiles, and the sites within `margin` steps of them but for those to `avoid`.

    If none is to be avoided, growth has ended, and the empty sites come last: a defect may grow round to any of them.
    """
    return _ordered(tiles, lambda site: [(0, site)], fold, margin, 0, avoid)


def one_period(arm: Arm, steady: int, fold: Fold, margin: int) -> SiteOrder:
    """The same for a front that repeats after the round `steady`."""
    tiles = {site: each for site, each in arm.tiles.items() if steady < each.round <= steady + arm.period}
    (dx, dy), most = arm.step, (margin + 2) * (arm.lag // arm.period + 2)

    def copies(site: Site) -> list[tuple[int, Site]]:
        return [(later, fold(site[0] + later * dx, site[1] + later * dy)) for later in range(-most, most + 1)]

    return _ordered(tiles, copies, fold, margin, arm.period, frozenset())


def _ordered(
    tiles: Mapping[Site, Arrival],
    copies: Callable[[Site], list[tuple[int, Site]]],
    fold: Fold,
    margin: int,
    period: int,
    avoid: frozenset[Site],
) -> SiteOrder:
    """An empty site has the turn after its first neighbour's."""
    own, first = dict[Site, Arrival](), min(each.round for each in tiles.values())
    known: dict[Site, tuple[Site, int]] = {}  # for each copy of a site: that site, and how many periods later it is

    def beside(site: Site) -> list[Site]:
        return [fold(site[0] + dx, site[1] + dy) for dx, dy in STEPS]

    def add(site: Site, arrival: Arrival) -> None:
        late = (arrival.round - first) // period if period else 0
        own[site] = arrival._replace(round=arrival.round - late * period)
        known.update((copy, (site, later + late)) for later, copy in copies(site))

    def turn(site: Site) -> int:
        return own[known[site][0]].round + period * known[site][1]

    layer = dict(tiles)
    for _ in range(margin + 1):
        for site, arrival in layer.items():
            if site not in known:
                add(site, arrival)
        empty = [near for site in layer for near in beside(site) if near not in known and near not in avoid]
        layer = {s: Arrival(EMPTY, 0, 1 + min(turn(near) for near in beside(s) if near in known)) for s in empty}
    if not (period or avoid):
        last = max(each.round for each in own.values())
        own = {site: each._replace(round=last + 1) if each.tile == EMPTY else each for site, each in own.items()}
    sites = sorted(own, key=lambda site: (own[site].round, own[site].tile == EMPTY, site))
    numbers = {site: number for number, site in enumerate(sites)}
    neighbours, walls = np.zeros((len(sites), 4), np.int32), np.ones((len(sites), 4), np.bool_)
    for site, number in numbers.items():
        for side, near in zip(SIDES, beside(site), strict=True):
            if near in known:
                neighbours[number, side] = numbers[known[near][0]] + len(sites) * (known[near][1] - known[site][1])
                walls[number, side] = False
    wanted, inputs, turns = np.array([own[site] for site in sites], dtype=np.int32).T
    return SiteOrder(wanted, inputs, turns, neighbours, walls)
