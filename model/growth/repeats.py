"""Growth that repeats for ever, as along a ribbon or a tube.

Growth goes in rounds, with no walls. Unless two rivals want one site, the rounds give a terminal assembly, since no
tile that could attach is passed over. Neither an attachment nor any check of a tile looks more than 4 steps away: call
that *sight*. After N rounds, three things are established for some earlier round n.

1. The tiles after round n fall into *arms*. In each, every round is the one p rounds before it, moved by a step v,
   with the same types and inputs. Call the endless continuation of this the *forecast*.
2. An arm climbs steadily along v, or along its tube. So there is a lag L such that two of its tiles are out of each
   other's sight if they are more than L rounds apart.
3. After some round S, at least n + L, every tile of an arm is out of sight of the tiles up to round n and of all other
   arms. A direction shows this in which the arm passes the highest of those tiles, while the other does not climb.

The repeat is accepted only if N > S + p + 2L, for the largest p and L. Suppose that growth follows the forecast up to a
round r ≥ N. A tile of round r sees only its own arm, and just what its copy of round r - p saw. So round r + 1 follows
the forecast too, and by induction all do. Every tile after round S + p + L has the surroundings of an earlier copy, and
every tile up to then has all its neighbours among the N rounds. What is checked on those holds everywhere.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from itertools import permutations

import numpy as np

from model.growth.lattice import Cell
from model.growth.reference import Arrival, Reference
from model.growth.sequence import Growth
from model.tiles.assembly import EMPTY, Assembly
from model.tiles.canvases import Canvas
from model.tiles.system import SIDES, Site

MOST_SITES, _MOST_AREA = 60_000, 4_000_000
_SIGHT = 4  # no attachment, clash or check at a tile depends on a site that is more steps away
_FIRST_LOOK = 32  # rounds; each further look is at twice as many
_COMPARISONS = 16  # for each tile of an arm, in the search for its period

Tiles = dict[Site, Arrival]
Direction = tuple[int, int]  # a site's height in a direction is the dot product of the two


def _dot(direction: Direction, site: Site) -> int:
    return direction[0] * site[0] + direction[1] * site[1]


@dataclass(frozen=True, eq=False)
class Arm:
    """Tiles that come again `period` rounds later, moved by `step`. `ahead` is a direction in which that climbs."""

    tiles: Tiles
    period: int
    step: Site
    ahead: Direction

    def _leads(self, direction: Direction) -> list[int]:
        """How far each tile is ahead of the arm's mean pace, times the period. A tile's copies have the same lead."""
        pace = _dot(direction, self.step)
        return [_dot(direction, site) * self.period - each.round * pace for site, each in self.tiles.items()]

    def _sight(self, direction: Direction) -> int:
        return _SIGHT * max(map(abs, direction))

    @property
    def lag(self) -> int:
        """Two of its tiles that are more than so many rounds apart are out of each other's sight."""
        leads = self._leads(self.ahead)
        return (max(leads) - min(leads) + self._sight(self.ahead) * self.period) // _dot(self.ahead, self.step)

    def repeats(self, rounds: Reference, cell: Cell) -> bool:
        """Whether the tile in a filled cell comes again one period later."""
        copy = rounds.lattice.moved(cell, self.step)
        return rounds.tiles.get(copy) == rounds.tiles[cell] and rounds.round[copy] == rounds.round[cell] + self.period

    def clear_of(self, sites: Iterable[Site], direction: Direction) -> int | None:
        """The round after which its tiles are all out of sight above these sites, if there is one."""
        height = max(_dot(direction, site) for site in sites) + self._sight(direction)
        short, pace = height * self.period - min(self._leads(direction)), _dot(direction, self.step)
        return short // pace if pace > 0 else 0 if pace == 0 and short < 0 else None


@dataclass(frozen=True, eq=False)
class Repeat:
    """An infinite assembly, by a finite part that has every neighbourhood of it."""

    growth: Growth  # a tile's turn is its round
    arms: tuple[Arm, ...]
    steady: int  # after this round a tile sees only its own arm, and just what its next copy sees
    settled: int  # up to this round tiles have all their neighbours in `growth`, and later ones show nothing new

    def original(self, site: Site) -> Site:
        """The first copy after round `steady` of the tile at a site; or the site itself, if its tile is earlier."""
        for arm in self.arms:
            if site in arm.tiles and (back := (arm.tiles[site].round - self.steady - 1) // arm.period) > 0:
                return self.growth.assembly.surface.fold(site[0] - back * arm.step[0], site[1] - back * arm.step[1])
        return site


def follow(rounds: Reference) -> Repeat | Canvas | None:
    """Grow until there is a repeat, or a canvas on which two rivals clash; None if growth ends or gets too large."""
    look = _FIRST_LOOK
    while rounds.going:
        last = len(rounds.tiles) > MOST_SITES
        if last or rounds.last >= look:
            if not _is_small(canvas := rounds.canvas()):
                return None
            if (repeat := _repeat(rounds, canvas)) or last:
                return repeat
            look *= 2
        rounds.advance()
    return rounds.canvas() if rounds.choices and _is_small(rounds.canvas()) else None


def _is_small(canvas: Canvas) -> bool:
    return canvas.box.width * canvas.box.height <= _MOST_AREA


def _repeat(rounds: Reference, canvas: Canvas) -> Repeat | None:
    tiles = rounds.arrivals()
    start, parts = _living_parts(rounds, tiles, rounds.last // 4)
    if not (arms := _arms(rounds, parts, start)):
        return None
    core = [site for site, each in tiles.items() if each.round <= start]
    clear = [arm.clear_of(core, arm.ahead) for arm in arms]
    clear += [_parting(arm, other, canvas.wraps) for arm, other in permutations(arms, 2)]
    if None in clear:
        return None
    lag, period = max(arm.lag for arm in arms), max(arm.period for arm in arms)
    steady = max(start + lag, *(each or 0 for each in clear))
    settled = steady + lag + period
    if settled + lag >= rounds.last:
        return None
    return Repeat(_growth(rounds, tiles, canvas), tuple(arms), steady, settled)


def _growth(rounds: Reference, tiles: Tiles, canvas: Canvas) -> Growth:
    """The rounds so far as a growth that was cut short."""
    box, (xs, ys) = canvas.box, np.array(list(tiles)).T
    shape, places = (box.height, box.width), (ys - box.y, xs - box.x)
    grid, inputs, times = np.full(shape, EMPTY, np.int32), np.zeros(shape, np.uint8), np.zeros(shape)
    grid[places], inputs[places], times[places] = np.array(list(tiles.values())).T
    assembly = Assembly(rounds.lattice.system, grid, (box.x, box.y), times, canvas if canvas.wraps else None)
    return Growth(assembly, inputs, frozenset(SIDES), cut_short=True)


def _living_parts(rounds: Reference, tiles: Tiles, start: int) -> tuple[int, list[Tiles]]:
    """A round from `start` on, and the tiles after it, in connected parts that are all still growing."""
    import networkx as nx  # every command that grows a set loads this module, and few get here

    lattice, late = rounds.lattice, {cell for cell, number in rounds.round.items() if number > start}
    graph = nx.empty_graph(late)
    graph.add_edges_from((cell, near) for cell in late for near in lattice.near[cell][:2] if near in late)
    parts = sorted(sorted(map(lattice.site, part)) for part in nx.connected_components(graph))
    ends = [max(tiles[site].round for site in part) for part in parts]
    start = max([start, *(end for end in ends if end < rounds.last)])
    living = (part for part, end in zip(parts, ends, strict=True) if end > start)
    return start, [{site: tiles[site] for site in part if tiles[site].round > start} for part in living]


def _arms(rounds: Reference, parts: list[Tiles], start: int) -> list[Arm]:
    """All the parts as arms, or none. Parts that keep pace with each other make one arm."""
    abreast: dict[tuple[Fraction, ...], list[Arm]] = defaultdict(list)
    for part in parts:
        if not (arm := _arm(rounds, part, start)):
            return []
        moves = [arm.step[0] - arm.step[1]] if rounds.lattice.tube else arm.step
        abreast[tuple(Fraction(move, arm.period) for move in moves)].append(arm)
    arms = [
        _arm(rounds, {site: each for arm in group for site, each in arm.tiles.items()}, start)
        if group[1:]
        else group[0]
        for group in abreast.values()
    ]
    return [arm for arm in arms if arm] if all(arms) else []


def _arm(rounds: Reference, tiles: Tiles, start: int) -> Arm | None:
    """These tiles as an arm with the least period, if each round of them is a copy of an earlier one."""
    last, sizes = rounds.last, Counter(each.round for each in tiles.values())
    order = sorted(tiles, key=lambda site: -tiles[site].round)
    (x, y), effort = order[0], _COMPARISONS * len(tiles)
    for earlier in order[sizes[last] :]:
        period, step = last - tiles[earlier].round, (x - earlier[0], y - earlier[1])
        if 3 * period > last - start or effort < 0:
            break
        for site in order:
            tile, inputs, number = tiles[site]
            if number <= start + period:
                # On a tube, only the distance along the axis is the same for every copy of a site.
                along = (step[0] > step[1]) - (step[0] < step[1])
                ahead = (along, -along) if rounds.lattice.tube else step
                return Arm(tiles, period, step, ahead) if any(ahead) else None
            before = tiles.get(rounds.lattice.fold(site[0] - step[0], site[1] - step[1]))
            if before != (tile, inputs, number - period) or sizes[number] != sizes[number - period]:
                break
            effort -= 1
    return None


def _parting(arm: Arm, other: Arm, on_tube: bool) -> int | None:
    """The round after which an arm is out of sight of all that another ever places, if that can be shown."""
    (dx, dy), directions = other.step, [arm.ahead]
    if not on_tube:
        directions += [(dy, -dx), (-dy, dx)]
    # The other arm never climbs in such a direction, so its highest tile has been seen.
    rounds = (arm.clear_of(other.tiles, each) for each in directions if _dot(each, other.step) <= 0)
    return min((each for each in rounds if each is not None), default=None)
