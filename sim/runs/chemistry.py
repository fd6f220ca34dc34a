"""A tile system as the tables that the kernel reads."""

from __future__ import annotations

import copy
import math
from collections import Counter
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from model.growth.analysis import analyse
from model.tiles.binding import UNITS
from model.tiles.system import EAST, NORTH, SIDES, SOUTH, WEST, TileSystem, opposite
from sim.kernel.lattice.state import EXTRA, FACE, FACING, KIND, OFFER, SPREAD
from sim.kernel.machine.memory import zeros

_INERT = 1  # the code of a side that binds nothing, and of the wall
_NO_CODE = 0xFFFF  # of a glue that does not bind itself, or that no side offers


class Chemistry:
    """The tables that do not depend on Gse and Gmc. Strengths are whole multiples of `quantum`."""

    def __init__(self, system: TileSystem) -> None:
        binding, count = analyse(system).kinetic_binding, len(system.tiles)
        pairs = [(a, b, units) for a, partners in enumerate(binding.partners) for b, units in partners.items()]
        self.quantum = math.gcd(*(units for _, _, units in pairs)) or UNITS
        self.unit = self.quantum / UNITS
        self.threshold = -(-binding.threshold // self.quantum)
        extras = {a << 32 | b: units // self.quantum for a, b, units in pairs if a != b}
        self.extras = _hash_table(extras)
        self.strongest = max((units for _, _, units in pairs), default=UNITS) // self.quantum

        self.kinds = zeros(count + 1, KIND)
        self.kinds["concentration"][:-1] = [tile.concentration for tile in system.tiles]
        self.kinds["joint"] = -1
        numbers = np.array([*binding.glues, (0, 0, 0, 0)])
        own = np.array([partners.get(glue, 0) // self.quantum for glue, partners in enumerate(binding.partners)])
        for first, second, vertical in system.doubles:
            joint, halves = SOUTH if vertical else EAST, [first, second]
            self.kinds["concentration"][second] = self.kinds["concentration"][first]
            self.kinds["joint"][halves], self.kinds["mate"][halves] = (joint, opposite(joint)), (second, first)
            numbers[first, joint] = numbers[second, opposite(joint)] = 0
        self.faces = np.zeros((count + 1, 4), dtype=FACE)
        self.faces["number"], self.faces["strength"] = numbers, own[numbers]
        self.faces["glue"] = np.where(own[numbers] > 0, numbers, -1 - np.arange(4))
        for number, (first, second, _) in enumerate(system.doubles):
            joint = self.kinds["joint"][first]
            self.faces["glue"][first, joint] = self.faces["glue"][second, opposite(joint)] = len(own) + number

        self._enter_offers(numbers, binding.partners)
        for field in ("strength", "supply", "first", "count"):
            self.kinds[field] = self.faces[field]
        self.weak = self._weak_bond()
        self.least_partners = _least_partners(system, pairs) // self.quantum
        self.along, self.across = self._kinship(numbers, bool(extras))
        # What a hanging tile is offered on its three other sides together.
        self.typical_supply = 0.75 * float(np.median(self.faces["supply"][:-1].sum(axis=1)))
        if not extras:
            self._note_uniform_faces()
        for field in ("first", "count", "uniform"):
            self.facing[field] = self.faces[field].ravel()[self.facing["face"]]

    def supplied(self, concentrations: NDArray[np.float64]) -> Chemistry:
        """The tables at other concentrations, which must be above 0 for just the same types."""
        new, before = copy.copy(self), self.kinds["concentration"][:-1]
        new.kinds, new.faces, new.offers = map(_copied, (self.kinds, self.faces, self.offers))
        new.kinds["concentration"][:-1] = concentrations
        if not len(self.offers):
            return new
        offered, types = self.faces["count"] > 0, self.offers["tile"]
        firsts, lists = np.unique(self.faces["first"][offered], return_inverse=True)
        new.faces["supply"][offered] = np.add.reduceat(concentrations[types], firsts)[lists]
        new.kinds["supply"] = new.faces["supply"]
        listed, weights, table = types.tolist(), concentrations[types].tolist(), list[tuple[int, int, int]]()
        for first, end in pairwise([*firsts.tolist(), len(types)]):
            table += _alias_table(listed[first:end], weights[first:end])
        new.offers = _as_offers(table)
        most = float((concentrations[before > 0] / before[before > 0]).max())  # the rest are only bounds
        new.along, new.across = most * self.along, [most * each for each in self.across]
        new.typical_supply = 0.75 * float(np.sort(new.faces["supply"][:-1].sum(axis=1))[len(before) // 2])
        onward = np.maximum.reduceat(new.faces["supply"][types], firsts)[lists]
        new.faces["onward"][offered] = onward * self.faces["uniform"][offered][:, None]
        return new

    def _enter_offers(self, numbers: Any, partners: list[dict[int, int]]) -> None:
        """For each glue on each side: its code, and the types that bond with it."""
        concentrations, offers = self.kinds["concentration"].tolist(), list[tuple[int, int, int]]()
        self.facing = np.zeros((len(numbers) + 2, 4), FACING)
        self.facing["face"] = [self.faces.size - 4 + opposite(side) for side in SIDES]  # the wall's
        for side in SIDES:
            met, holders = opposite(side), dict[int, list[int]]()
            for tile, glue in enumerate(numbers[:, met].tolist()):
                if concentrations[tile]:
                    holders.setdefault(glue, []).append(tile)
            glues, examples, ranks = np.unique(numbers[:, side], return_index=True, return_inverse=True)
            rows = []
            for glue in glues.tolist():
                types = [tile for partner in partners[glue] for tile in holders.get(partner, ())]
                weights = [concentrations[tile] for tile in types]
                rows.append((math.fsum(weights), len(offers), len(types)))
                offers += _alias_table(types, weights)
            for field, column in zip(("supply", "first", "count"), zip(*rows, strict=True), strict=True):
                self.faces[field][:, side] = np.array(column)[ranks]
            self.kinds["codes"] |= (ranks + _INERT).astype(np.uint64) << np.uint64(16 * met)
            own = np.minimum(np.searchsorted(glues, numbers[:, met]), len(glues) - 1)
            binds = (glues[own] == numbers[:, met]) & (self.faces["strength"][:, met] > 0)
            codes = np.where(binds, own + _INERT, _NO_CODE)
            self.kinds["key"] |= codes.astype(np.uint64) << np.uint64(16 * met)
            self.facing["face"][_INERT + 1 : _INERT + len(glues), met] = 4 * examples[1:] + side
        self.alias_slots, self.offers = offers, _as_offers(offers)

    def _weak_bond(self) -> int:
        """The strength below the temperature by which most tiles can hang, or -1."""
        strengths, supplies = self.faces["strength"], self.faces["supply"]
        weak = [s for s in np.unique(strengths).tolist() if 0 < s < self.threshold]
        return max(weak, key=lambda strength: supplies[strengths == strength].sum(), default=-1)

    def _note_uniform_faces(self) -> None:
        """Find the faces that hold all their types alike, so that the kernel can count those without reading them."""
        faces = self.faces.ravel()
        weak = np.flatnonzero((faces["strength"] == self.weak) & (faces["count"] > 0))
        _, examples, ranks = np.unique(faces["first"][weak], return_index=True, return_inverse=True)
        lists = [self.offers["tile"][face["first"] : face["first"] + face["count"]] for face in faces[weak[examples]]]
        if lists:
            faces["uniform"][weak] = np.array([(self.kinds["joint"][types] < 0).all() for types in lists])[ranks]
            faces["onward"][weak] = np.array([self.faces["supply"][types].max(axis=0) for types in lists])[ranks]
            self.kinds["uniform"] = self.faces["uniform"] @ (1 << np.arange(4))

    def _kinship(self, numbers: Any, extras: bool) -> tuple[float, list[float]]:
        """Bounds on the supply of types that bond with a weak tile, and hang by a weak bond of their own.

        The first is for those beside it on a facet, on either hand. The others are for those that face it across a
        gap from north to south, and from east to west.
        """
        weak = self.faces["strength"] == self.weak

        def most(a: int, b: int) -> float:
            if extras:
                return float(self.faces["supply"].max())
            supplies = Counter[tuple[int, int]]()
            hanging = (weak[:, a] & (numbers[:, b] != 0)) | (weak[:, b] & (numbers[:, a] != 0))
            for (one, other), kind in zip(numbers[hanging][:, [a, b]].tolist(), self.kinds[hanging], strict=True):
                supplies[one, other] += kind["concentration"]
            return float(max(supplies.values(), default=0))

        corners = [most(side, (side + 1) % 4) for side in SIDES]
        return max(corners[side - 1] + corners[side] for side in SIDES), [most(NORTH, SOUTH), most(EAST, WEST)]


def _copied(table: NDArray[Any]) -> NDArray[Any]:
    """Byte by byte, which is far quicker than field by field."""
    return table.view(np.uint8).copy().view(table.dtype)


def _as_offers(table: list[tuple[int, int, int]]) -> NDArray[Any]:
    return np.array([(min(keep, 2**32 - 1), tile, other) for keep, tile, other in table], dtype=OFFER)


def _hash_table(strengths: dict[int, int]) -> Any:
    """Each key is in the first free slot from its own. A free slot has the strength of no bond, and most are free."""
    slots = [(0, -1)] * (4 << len(strengths).bit_length() if strengths else 0)
    for key, strength in strengths.items():
        slot = key * int(SPREAD) >> 32
        while slots[slot % len(slots)][0]:
            slot += 1
        slots[slot % len(slots)] = key, strength
    return np.array(slots, dtype=EXTRA)


def _least_partners(system: TileSystem, pairs: list[tuple[int, int, int]]) -> int:
    """The weakest bond between partners, in a set that has wrong pairs and no bond that holds a tile alone; or 0."""
    read = system.strengths
    if not read.wrong_pairs or max((units for _, _, units in pairs), default=0) >= round(system.temperature * UNITS):
        return 0
    return min((read.real[a][b] for a, partners in read.meant.items() for b in partners), default=0)


def _alias_table(types: list[int], weights: list[float]) -> list[tuple[int, int, int]]:
    """Walker's table, which draws a type in proportion to its weight in constant time."""
    total = math.fsum(weights)
    shares = [weight * len(weights) / total for weight in weights]
    table = [(2**32, tile, tile) for tile in types]
    short = [i for i, share in enumerate(shares) if share < 1]
    long = [i for i, share in enumerate(shares) if share >= 1]
    while short and long:
        i, donor = short.pop(), long[-1]
        table[i] = (round(shares[i] * 2**32), types[i], types[donor])
        shares[donor] -= 1 - shares[i]
        if shares[donor] < 1:
            short.append(long.pop())
    return table
