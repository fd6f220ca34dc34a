"""The budget and the barrier by their definitions, searched naively. It imports nothing of tileproof.

Every assembly is grown again from the seed, and every type is tried at every site.
"""

from collections import deque
from fractions import Fraction
from itertools import count

from tests.hunt.brute_force import Board, in_solution, strongest


class Clash(Exception):
    """Two rivals can take a site, so there is no one way for growth to go on."""


class World(Board):
    """The whole plane or tube."""

    def __init__(self, system):
        super().__init__(system, (), system.options.tube_rows)

    def strength(self, placed, move):
        return sum(each[4] for each in self.bonds(placed, move).values())

    def free_moves(self, placed, sites):
        moves = {move for site in sites for move in self.moves(site)}
        return [move for move in moves if not any(at in placed for at, _ in move)]

    def rounds(self, placed, allowed=lambda move: True, fresh=None):
        """Each round's tiles in turn, which are added to `placed`."""
        fresh = placed if fresh is None else fresh
        while True:
            sites = {near for site in fresh for near in self.beside(site) if near not in placed}
            moves = [m for m in self.free_moves(placed, sites) if self.can(placed, m) and allowed(m)]
            fresh = {site: tile for move in moves for site, tile in move}
            if len(fresh) < sum(map(len, moves)):
                raise Clash
            if not fresh:
                return
            placed.update(fresh)
            yield fresh

    def is_stalled(self, placed, site):
        glues = [
            self.system.outer_glues[placed[near]][side ^ 2]
            for side, near in enumerate(self.beside(site))
            if near in placed
        ]
        offered = sum(Fraction(strongest(self.system, glue)).limit_denominator(1000) for glue in glues)
        return offered >= self.temperature and not any(self.can(placed, m) for m in self.moves(site))


def budget(system, most, period=None, length=None):
    """The least cost up to `most` and the weight of those defects, or None.

    For endless growth, `period` is the range of rounds to count, and growth is followed for `length` rounds.
    """
    world = World(system)
    right, turn = dict(world.seed), dict.fromkeys(world.seed, 0)
    for number, fresh in zip(range(1, 2 * length) if length else count(1), world.rounds(right), strict=False):
        turn |= dict.fromkeys(fresh, number)
    last = length or max(turn.values())
    beside = {
        site: 1 + min(turn[near] for near in world.beside(site) if near in turn) for site in world.frontier(right)
    }
    ends = {}

    def follow(placed, before, slips, cost):
        """From an assembly that has just had a slip."""
        through = []

        def in_reach(move):
            through.extend(at for at, _ in move if turn.get(at, 0) > last)
            return all(turn.get(at, 0) <= last for at, _ in move)

        for _ in world.rounds(placed, in_reach, placed.keys() - before.keys()):
            if len(placed) > len(right) + 150:
                through.append(None)
                break
        new = placed.keys() - before.keys()
        empty = {near for at in new for near in world.beside(at) if near not in placed and turn.get(near, 0) <= last}
        stuck = [
            at for at in empty if world.is_stalled(placed, at) and (at in right or not world.is_stalled(right, at))
        ]
        later = {at: tile for at, tile in right.items() if turn[at] > last} | placed
        through += [at for at in empty - right.keys() if any(world.can(later, move) for move in world.moves(at))]
        missing = [site for site in right if site not in before and turn[site] <= last]
        latest = max((turn[site] for site in missing), default=None)
        held = not length and all(is_held(placed, move) for move in slips)
        far = through or (missing and (held or any(turn[at] == latest and at in placed for at in missing)))
        if far and not stuck:
            slipped = {at for move in slips for at, _ in move}
            changed = any(at not in right or label(placed[at]) != label(right[at]) for at in new - slipped)
            if changed or any(at not in placed and (not length or turn[at] < last * 2 // 3) for at in missing):
                key = frozenset((at, placed[at]) for at in new if placed[at] != right.get(at))
                ends[key] = min(ends.get(key, (most + 1,)), (cost, weight(slips)))
            return
        due = [at for at in missing if at not in placed and is_due(placed, at)]
        for move in world.free_moves(placed, stuck or due):
            lack = world.temperature - world.strength(placed, move)
            if 0 < lack < world.temperature and cost + lack <= most and all(turn.get(at, 0) <= last for at, _ in move):
                follow(placed | dict(move), before, [*slips, move], cost + lack)

    def is_held(placed, move):
        return world.strength({at: t for at, t in placed.items() if at not in dict(move)}, move) >= world.temperature

    def label(tile):
        return system.tiles[tile].label

    def is_due(placed, site):
        earlier = {at: tile for at, tile in right.items() if turn[at] < turn[site]}
        bonds = world.bonds(earlier, world.move(site, right[site]))
        return all(world.beside(at)[side] in placed for at in bonds for side in range(4) if bonds[at][side])

    def weight(slips):
        total = 1
        for move in slips:
            site = min(dict(move), key=lambda at: turn.get(at) or beside.get(at, 10**9))
            total *= system.concentrations[dict(move)[site]] / (
                system.concentrations[right[site]] if site in right else 1
            )
        return total

    sites = [site for site, number in (turn | beside).items() if number and (not period or number in period)]
    by_sites = {}
    for move in world.free_moves(world.seed, sites):
        first = min((turn | beside).get(at, 10**9) for at, _ in move) if period else None
        if (not period or first in period) and any(right.get(at) != tile for at, tile in move):
            by_sites.setdefault(frozenset(dict(move)), []).append(move)
    for taken, moves in by_sites.items():
        if not any(world.strength({at: t for at, t in right.items() if at not in taken}, move) for move in moves):
            continue
        before = dict(world.seed)
        deque(
            world.rounds(before, lambda m, t=taken: all(at not in t and turn.get(at, last + 1) <= last for at, _ in m)),
            0,
        )
        for move in moves:
            lack = world.temperature - world.strength(before, move)
            if 0 < lack < world.temperature and lack <= most:
                follow(before | dict(move), before, [move], lack)
    if not ends:
        return None
    least = min(cost for cost, _ in ends.values())
    per = sum(site in right for site in sites) if period else 1
    return least, sum(weight for cost, weight in ends.values() if cost == least) / per


def barrier(system, most, states=20_000, passes=60):
    """The least cost up to `most` after which some order of growth `passes` so many tiles; None if there is none.

    It raises Clash if there are too many assemblies to visit.
    """
    world, costs = World(system), {}

    def goes_on(placed):
        placed, pending = dict(placed), list(world.frontier(placed))
        for site in pending:
            moves = [] if site in placed else [move for move in world.moves(site) if world.can(placed, move)]
            placed |= dict(moves[0]) if moves else {}
            pending += [near for move in moves[:1] for at, _ in move for near in world.beside(at)]
            if len(placed) > passes:
                return True
        return False

    pending = [(0, world.move((0, 0), tile)) for tile in range(len(system.tiles)) if in_solution(system, tile)]
    while pending:
        pending.sort(key=lambda each: -each[0])
        cost, state = pending.pop()
        x0, y0 = (0, 0) if world.rows else min(dict(state))
        if (key := frozenset(((x - x0, y - y0), tile) for (x, y), tile in state)) in costs:
            continue
        costs[key], placed = cost, dict(state)
        if len(costs) > states:
            raise Clash
        if goes_on(placed):
            return cost
        for move in world.free_moves(placed, world.frontier(placed)):
            strength = world.strength(placed, move)
            if strength and (more := cost + max(0, world.temperature - strength)) <= most:
                pending.append((more, state | move))
    return None
