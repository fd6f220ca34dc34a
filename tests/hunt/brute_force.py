"""The definitions behind an audit, searched naively. It imports nothing of tileproof, and only reads a system."""

from fractions import Fraction
from functools import cache
from itertools import product

import numpy as np

STEPS = ((0, 1), (1, 0), (0, -1), (-1, 0))


def beside(site):
    return [(site[0] + dx, site[1] + dy) for dx, dy in STEPS]


class Board:
    """Growth within some sites. An assembly is a dictionary from site to type."""

    def __init__(self, system, sites):
        self.system, self.sites = system, sites
        self.seed = {(x, y): tile for x, y, tile in system.seed}
        self.temperature = Fraction(system.temperature)
        self._fitting = cache(self._fitting)

    def fitting(self, placed, site, without=()):
        """For each type that can attach at a site, the strength on each side."""
        return self._fitting(tuple(None if near in without else placed.get(near) for near in beside(site)))

    def _fitting(self, neighbours):
        tiles, found = self.system.tiles, {}
        for index, tile in enumerate(tiles):
            met = [None if near is None else tiles[near].glues[(side + 2) % 4] for side, near in enumerate(neighbours)]
            bonds = [self._bond(own, other) for own, other in zip(tile.glues, met, strict=True)]
            if tile.concentration and sum(bonds) >= self.temperature:
                found[index] = bonds
        return found

    def _bond(self, own, other):
        extra = [strength for a, b, strength in self.system.bonds if {a, b} == {own, other}]
        return Fraction(own.strength if own == other else sum(extra)).limit_denominator(1000)

    def sequence(self, chance, within=None, avoid=None):
        """A terminal assembly in a random order, and each tile's bonds. It keeps to the tiles of `within`, if given."""
        placed, bonds = dict(self.seed), {}
        pending = [near for site in placed for near in beside(site)]
        while pending:
            at = chance.randrange(len(pending))
            pending[at], pending[-1] = pending[-1], pending[at]
            site = pending.pop()
            if site in placed or site not in self.sites or site == avoid:
                continue
            fits = self.fitting(placed, site)
            if choices := [tile for tile in fits if within is None or within.get(site) == tile]:
                placed[site] = chance.choice(choices)
                bonds[site] = fits[placed[site]]
                pending += beside(site)
        return placed, bonds

    def ends(self, placed):
        """Whether nothing can attach, on the board or off it."""
        return not any(self.fitting(placed, near) for site in placed for near in beside(site) if near not in placed)

    def locally_deterministic(self, placed, bonds):
        for site, own in bonds.items():
            users = [near for side, near in enumerate(beside(site)) if near in bonds and bonds[near][(side + 2) % 4]]
            if sum(own) != self.temperature or list(self.fitting(placed, site, users)) != [placed[site]]:
                return False
        return True

    def unique_in_every_order(self, most):
        """By visiting every assembly that can be produced; None if there are more than `most`."""
        pending, seen, types = [frozenset(self.seed.items())], set(), {}
        while pending and len(seen) <= most:
            state = pending.pop()
            placed = dict(state)
            for site in {near for at in placed for near in beside(at) if near in self.sites} - set(placed):
                for tile in self.fitting(placed, site):
                    if types.setdefault(site, tile) != tile:
                        return False
                    if (after := state | {(site, tile)}) not in seen:
                        seen.add(after)
                        pending.append(after)
        return None if pending else True

    def unique_site_by_site(self, placed, chance, most):
        """By growing all that does not need a site, for each in turn; None if that takes more than `most` tiles."""
        for site in sorted(set(placed) - set(self.seed), key=lambda site: abs(site[0]) + abs(site[1])):
            if len(self.fitting(placed, site)) > 1:
                rest, _ = self.sequence(chance, within=placed, avoid=site)
                if set(self.fitting(rest, site)) - {placed[site]}:
                    return False
                if (most := most - len(rest)) < 0:
                    return None
        return True


def _mismatches(system, types, side):
    """Whether a type, by row, mismatches another on this side of it."""
    pairs = [[(system.tiles[a].glues[side], system.tiles[b].glues[(side + 2) % 4]) for b in types] for a in types]
    return np.array([[g != h and g.strength + h.strength > 0 for g, h in row] for row in pairs], dtype=np.int8)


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
    return min((int(wrong[b][right[a] == 0].min()) for a, b in pairs if (right[a] == 0).any()), default=None)
