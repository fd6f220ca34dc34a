"""The definitions behind an audit, searched naively. It imports nothing of tileproof, and only reads a system."""

from fractions import Fraction
from functools import cache
from itertools import product

import numpy as np

STEPS = ((0, 1), (1, 0), (0, -1), (-1, 0))
SPLIT = 100  # more than any patch has edges


def joints(system):
    """For each half of a double tile, the side of its joint and the other half."""
    found = {}
    for first, second, vertical in system.doubles:
        found[first], found[second] = (2 if vertical else 1, second), (0 if vertical else 3, first)
    return found


def in_solution(system, tile):
    return system.tiles[next((d.first for d in system.doubles if d.second == tile), tile)].concentration > 0


def bond(system, own, other):
    """The strength between two glues. Every extra bond of the random systems is meant."""
    extra = [strength for a, b, strength in system.bonds if {a, b} == {own, other}]
    return Fraction(own.strength if own == other else sum(extra)).limit_denominator(1000)


def strongest(system, glue):
    return max([glue.strength, *(strength for a, b, strength in system.bonds if glue in (a, b))])


class Board:
    """Growth within some sites, on the plane or round a tube of `rows`. An assembly maps sites to types.

    A move is the sites and types of one single or double tile, as a frozenset of pairs.
    """

    def __init__(self, system, sites, rows=None):
        self.system, self.rows, self.joints = system, rows, joints(system)
        self.sites = set(map(self.fold, sites))
        self.seed = {self.fold((x, y)): tile for x, y, tile in system.seed}
        self.temperature = Fraction(system.temperature)
        self.solution = [tile for tile in range(len(system.tiles)) if in_solution(system, tile)]
        self._bonds, self.beside = cache(self._bonds), cache(self.beside)

    def fold(self, site):
        turns = sum(site) // self.rows if self.rows else 0
        return (site[0] - turns * self.rows // 2, site[1] - turns * self.rows // 2) if turns else site

    def beside(self, site):
        return [self.fold((site[0] + dx, site[1] + dy)) for dx, dy in STEPS]

    def move(self, site, tile):
        if tile not in self.joints:
            return frozenset([(site, tile)])
        side, other = self.joints[tile]
        return frozenset([(site, tile), (self.beside(site)[side], other)])

    def bonds(self, placed, move, without=()):
        """For each site of a move, the strength on each side."""
        return {
            site: self._bonds(tile, tuple(None if near in without else placed.get(near) for near in self.beside(site)))
            for site, tile in move
        }

    def can(self, placed, move, without=()):
        free = all(site not in placed or site in without for site, _ in move)
        return free and sum(each[4] for each in self.bonds(placed, move, without).values()) >= self.temperature

    def moves(self, site):
        return [self.move(site, tile) for tile in self.solution]

    def fitting(self, placed, site, anywhere=False):
        """The moves that cover an empty site. Unless `anywhere`, they keep to the board."""
        moves = (move for move in self.moves(site) if anywhere or all(at in self.sites for at, _ in move))
        return [move for move in moves if self.can(placed, move)]

    def _bonds(self, tile, neighbours):
        """The strength on each side, and then their sum."""
        tiles, joint = self.system.tiles, self.joints.get(tile, [None])[0]
        bonds = [
            0 if near is None or side == joint else self._bond(tiles[tile].glues[side], tiles[near].glues[side ^ 2])
            for side, near in enumerate(neighbours)
        ]
        return [*bonds, sum(bonds)]

    def _bond(self, own, other):
        return bond(self.system, own, other)

    def sequence(self, chance, within=None, avoid=()):
        """A terminal assembly in a random order, and each tile's bonds. It keeps to the tiles of `within`, if given."""
        placed, bonds = dict(self.seed), {}
        pending = [near for site in placed for near in self.beside(site)]
        while pending:
            at = chance.randrange(len(pending))
            pending[at], pending[-1] = pending[-1], pending[at]
            if (site := pending.pop()) in placed:
                continue
            choices = [
                move
                for move in self.fitting(placed, site)
                if all(at not in avoid and (within is None or within.get(at) == tile) for at, tile in move)
            ]
            if choices:
                move = chance.choice(choices)
                bonds |= self.bonds(placed, move)
                placed |= dict(move)
                pending += [near for at, _ in sorted(move) for near in self.beside(at)]
        return placed, bonds

    def frontier(self, placed):
        return {near for site in placed for near in self.beside(site) if near not in placed}

    def ends(self, placed):
        """Whether nothing can attach, on the board or off it."""
        return not any(self.fitting(placed, near, anywhere=True) for near in self.frontier(placed))

    def rivals(self, placed, site):
        """The other moves that cover a grown site, and no tile of the seed."""
        moves = (move for move in self.moves(site) if (site, placed[site]) not in move)
        return [move for move in moves if not any(at in self.seed for at, _ in move)]

    def whole(self, placed, sites):
        """The sites of the tiles that cover any of these."""
        return {at for site in sites if site in placed for at, _ in self.move(site, placed[site])}

    def locally_deterministic(self, placed, bonds):
        for site in bonds:
            if sum(bonds[at][4] for at in self.whole(placed, [site])) != self.temperature:
                return False
            for move in self.rivals(placed, site):
                gone = self.whole(placed, dict(move))
                around = (pair for at in gone for pair in enumerate(self.beside(at)))
                users = [near for side, near in around if near in bonds and bonds[near][side ^ 2]]
                if self.can(placed, move, gone | self.whole(placed, users)):
                    return False
        return True

    def unique_in_every_order(self, most):
        """By visiting every assembly that can be produced; None if there are more than `most`."""
        pending, seen, types = [frozenset(self.seed.items())], set(), {}
        while pending and len(seen) <= most:
            state = pending.pop()
            placed = dict(state)
            for move in {move for site in self.frontier(placed) for move in self.fitting(placed, site)}:
                if any(types.setdefault(site, tile) != tile for site, tile in move):
                    return False
                if (after := state | move) not in seen:
                    seen.add(after)
                    pending.append(after)
        return None if pending else True

    def unique_site_by_site(self, placed, chance, most):
        """By growing all that does not need each rival's sites; None if that takes more than `most` tiles."""
        for site in sorted(set(placed) - set(self.seed), key=lambda site: abs(site[0]) + abs(site[1])):
            for move in self.rivals(placed, site):
                if self.can(placed, move, self.whole(placed, dict(move))):
                    rest, _ = self.sequence(chance, within=placed, avoid=dict(move))
                    if self.can(rest, move):
                        return False
                    if (most := most - len(rest)) < 0:
                        return None
        return True


def _mismatches(system, types, side):
    """Whether a type, by row, mismatches another on this side of it; SPLIT if either wants its other half there."""
    halves = joints(system)

    def cost(a, b):
        if halves.get(a, [None])[0] == side or halves.get(b, [None])[0] == side ^ 2:
            return 0 if halves.get(a) == (side, b) else SPLIT
        g, h = system.tiles[a].glues[side], system.tiles[b].glues[side ^ 2]
        return not bond(system, g, h) and strongest(system, g) + strongest(system, h) > 0

    return np.array([[cost(a, b) for b in types] for a in types], dtype=np.int16)


def forced(system, types, inputs):
    """Over 3x3 patches whose centre mismatches on one of its `inputs`, the fewest mismatches less one."""
    if not types:
        return None
    cost = [_mismatches(system, types, side) for side in range(4)]
    centre, *arms = np.indices([len(types)] * 5, sparse=True)
    total, faulty = 0, False
    for side, turn in zip(range(4), (1, 2, 3, 0), strict=True):
        corner = (cost[turn][:, None] + cost[side][None, :]).min(axis=2)  # the best tile between two arms
        total = total + cost[side][centre, arms[side]] + corner[arms[side], arms[turn]]
        takes = np.array([side in inputs[tile] for tile in types])
        faulty = faulty | (takes[centre] & (cost[side][centre, arms[side]] > 0))
    faulty = faulty & (total < SPLIT)
    return int(total[faulty].min()) - 1 if faulty.any() else None


def distance(system, types, corner, own):
    """At radius 1, with the edges at `corner` fixed and only the types `own` in the patch without errors."""
    upward, along = (_mismatches(system, types, (side + 2) % 4) for side in corner)
    cell = dict(zip(product(range(3), repeat=2), np.indices([len(types)] * 9, sparse=True), strict=True))
    cost = sum(along[cell[i, j], cell[i, j + 1]] + upward[cell[j, i], cell[j + 1, i]] for i, j in cell if j < 2)
    foreign = sum(np.array([tile not in own for tile in types], dtype=np.int8)[each] for each in cell.values())
    wrong, right = (np.moveaxis(each.min(axis=(5, 7, 8)), 4, 0) for each in (cost, cost + foreign))  # by the centre
    labels = [system.tiles[tile].label for tile in types]
    pairs = [(a, b) for a, b in product(range(len(types)), repeat=2) if labels[a] != labels[b]]
    costs = (int(wrong[b][right[a] == 0].min()) for a, b in pairs if (right[a] == 0).any())
    return min((cost for cost in costs if cost < SPLIT), default=None)
