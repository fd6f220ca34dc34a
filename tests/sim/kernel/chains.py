"""The kTAM on a small canvas as a Markov chain, written from its definition. It shares no code with the kernel."""

import math
from collections import Counter

import networkx as nx
import numpy as np
from scipy import sparse, stats

from model.tiles.system import STEPS

ROW, COLUMN, BLOCK = ((0, 0), (1, 0)), ((0, 0), (0, -1)), ((0, 0), (1, 0), (0, -1), (1, -1))


class Chain:
    """A state maps sites to types. With `wrap` the canvas is a torus."""

    def __init__(self, system, width, height, conditions, wrap=False):
        self.system, self.width, self.height, self.conditions, self.wrap = system, width, height, conditions, wrap
        self.sites = [(x, y) for y in range(height) for x in range(width)]
        self.shapes = {a: {(0, 0): a, (0, -1) if vertical else (1, 0): b} for a, b, vertical in system.doubles}
        self.seconds = {double.second for double in system.doubles}

    def shifted(self, site, step):
        x, y = site[0] + step[0], site[1] + step[1]
        return (x % self.width, y % self.height) if self.wrap else (x, y)

    def strength(self, tile, side, other):
        own, met = self.system.tiles[tile].glues[side], self.system.tiles[other].glues[side ^ 2]
        if own == met:
            return own.strength
        return next((s for one, two, s in self.system.bonds if {one, two} == {own, met}), 0)

    def bonds(self, piece, others):
        """Each bond between a tile of `piece` and one of `others`: its two sites and its strength."""
        near = [(site, side, self.shifted(site, step)) for site in piece for side, step in enumerate(STEPS)]
        found = [(a, b, self.strength(piece[a], side, others[b])) for a, side, b in near if b in others]
        return [bond for bond in found if bond[2]]

    def whole_tile(self, site, tile):
        return {self.shifted(site, step): half for step, half in self.shapes.get(tile, {(0, 0): tile}).items()}

    def moves(self, state):
        tiles, seeds = dict(state[0]), state[1]
        for site in self.sites:
            for index, tile in enumerate(self.system.tiles):
                piece = self.whole_tile(site, index)
                free = index not in self.seconds and all(at in self.sites and at not in tiles for at in piece)
                if free and tile.concentration and self.bonds(piece, tiles):
                    yield (
                        (frozenset((tiles | piece).items()), seeds),
                        tile.concentration * math.exp(-self.conditions.gmc),
                    )
        units = [self.whole_tile(site, tile) for site, tile in tiles.items() if tile not in self.seconds]
        pieces = {frozenset(unit) for unit in units}
        for site in tiles if self.conditions.fission == "chunk" else ():
            chunks = (frozenset(self.shifted(site, step) for step in shape) for shape in (ROW, COLUMN, BLOCK))
            pieces |= {c for c in chunks if c <= set(tiles) and all(c >= set(u) or c.isdisjoint(u) for u in units)}
        for piece in pieces:
            rest = {site: tile for site, tile in tiles.items() if site not in piece}
            if piece.isdisjoint(seeds) and rest and (kept := self.kept(rest, seeds, units)):
                total = sum(strength for _, _, strength in self.bonds({at: tiles[at] for at in piece}, rest))
                after = frozenset((at, rest[at]) for at in kept), tuple(at for at in seeds if at in kept)
                yield after, math.exp(-total * self.conditions.gse)

    def kept(self, rest, seeds, units):
        """What stays of these tiles, or None if the detachment is refused."""
        graph = nx.empty_graph(rest)
        nx.add_path(graph, seeds)
        graph.add_edges_from(bond[:2] for bond in self.bonds(rest, rest))
        graph.add_edges_from(tuple(unit) for unit in units if len(unit) == 2 and set(unit) <= set(rest))
        parts = list(nx.connected_components(graph))
        if self.conditions.fission == "off":
            return parts[0] if len(parts) == 1 else None
        if self.conditions.fission == "keep-largest":
            return max(parts, key=lambda p: (len(p), not p.isdisjoint(seeds), -min(map(self.sites.index, p))))
        return next(part for part in parts if seeds[0] in part)

    def generator(self, absorbing=math.inf):
        """The tiles of each state that can be reached, the seed first, and the matrix of rates."""
        seed = {(x, y): tile for x, y, tile in self.system.seed}
        states = [(frozenset(seed.items()), tuple(seed))]
        numbers, entries = {states[0]: 0}, []
        for i, state in enumerate(states):
            for after, rate in self.moves(state) if len(state[0]) < absorbing else ():
                if after not in numbers:
                    numbers[after] = len(states)
                    states.append(after)
                entries += [(i, numbers[after], rate), (i, i, -rate)]
        rows, columns, rates = zip(*entries, strict=True)
        return [tiles for tiles, _ in states], sparse.csr_array((rates, (rows, columns)), shape=(len(states),) * 2)


def p_value(states, probabilities, ends):
    """Of the assemblies that runs ended in, under this distribution."""
    seen = Counter(
        frozenset(((x, y), int(t)) for (y, x), t in np.ndenumerate(end.assembly.grid) if t >= 0) for end in ends
    )
    chances = Counter()
    for state, probability in zip(states, probabilities, strict=True):
        chances[state] += probability
    assert set(seen) <= set(chances)
    observed, expected = [0], [0.0]
    for state, chance in chances.most_common():  # rare states are pooled
        if expected[-1] >= 20:
            observed.append(0)
            expected.append(0.0)
        observed[-1] += seen[state]
        expected[-1] += chance * len(ends)
    observed[-2:], expected[-2:] = [sum(observed[-2:])], [sum(expected[-2:])]
    return stats.chisquare(observed, np.array(expected) * len(ends) / sum(expected)).pvalue


def within_error(samples, expected):
    return abs(np.mean(samples) - expected) < 4 * stats.sem(samples)
