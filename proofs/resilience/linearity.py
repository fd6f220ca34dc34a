"""Whether a sheet has the same defects on every background.

It does if its blocks can be added and subtracted like vectors, in a way that keeps matches and faults. Then
adding the difference of two backgrounds turns each defect of the one into a defect of the other.
"""

from __future__ import annotations

from itertools import product

import numpy as np

from model.schemes.cells import Numbers, numbered
from model.schemes.computed_rule import known_values
from model.schemes.sheet import Sheet
from model.tiles.system import EAST, NORTH, SOUTH, WEST

_TABLE_KEYS = 60_000


def is_linear(sheet: Sheet) -> bool:
    """True only if every condition was checked in full, on the tile table."""
    blocks, glues, k = sheet.blocks, sheet.glues, sheet.scale
    if blocks.size != len(glues) or not _is_uniform(sheet) or not _completes(sheet.sides):
        return False
    values = sheet.values[blocks[:, -1, -1]]
    modulus = int(values.max()) + 1
    group = _Coset.of(list(known_values(sheet.sides, values).values()), modulus)
    if group is None:
        return False
    for j, i in np.ndindex(k, k):
        for side, after in ((EAST, blocks[:, j, (i + 1) % k]), (NORTH, blocks[:, (j + 1) % k, i])):
            if not group.keeps_matches(glues[blocks[:, j, i], side], glues[after, side ^ 2]):
                return False
    return _is_affine(sheet, modulus)


def _is_uniform(sheet: Sheet) -> bool:
    """All blocks have the same concentrations and strengths."""
    bonds = sheet.whole.strengths.in_bonds
    numbers = np.array([[tile.concentration, *map(bonds, tile.glues)] for tile in sheet.system.tiles])
    return bool((numbers[sheet.blocks] == numbers[sheet.blocks[0]]).all())


def _completes(sides: Numbers) -> bool:
    """Some block fits north-east of the first one, whatever matches it. By linearity, growth then never stalls."""
    norths = np.unique(sides[sides[:, WEST] == sides[0, EAST], NORTH])
    easts = np.unique(sides[sides[:, SOUTH] == sides[0, NORTH], EAST])
    fitting = np.isin(sides[:, SOUTH], norths) & np.isin(sides[:, WEST], easts)
    return int(fitting.sum()) == len(norths) * len(easts)


def _is_affine(sheet: Sheet, modulus: int) -> bool:
    arity = len(sheet.offsets)
    if modulus**arity > _TABLE_KEYS:
        return False
    keys = list(product(range(modulus), repeat=arity))
    found = np.array([-1 if value is None else value for value in map(sheet.right_value, keys)])
    slopes = [found[modulus**power % len(keys)] - found[0] for power in reversed(range(arity))]
    return bool(((np.array(keys) @ slopes + found[0]) % modulus == found).all())


class _Coset:
    """Blocks as vectors of the values that they know, which form a coset of a subgroup."""

    def __init__(self, vectors: Numbers, modulus: int) -> None:
        self.vectors, self.modulus = vectors.astype(np.int64), modulus
        self.radix = modulus ** np.arange(vectors.shape[1], dtype=np.int64)
        self.order = np.argsort(self.vectors @ self.radix)
        self.codes = (self.vectors @ self.radix)[self.order]
        self.generators: list[Numbers] = []

    @classmethod
    def of(cls, columns: list[Numbers], modulus: int) -> _Coset | None:
        """The first column is each block's own value."""
        kept, classes = columns[:1], numbered(columns[0][:, None])
        for column in columns[1:]:
            if (finer := numbered(np.column_stack([classes, column]))).max() > classes.max():
                kept, classes = [*kept, column], finer
        vectors = np.column_stack(kept)
        if vectors.min() < 0 or classes.max() + 1 < len(classes) or modulus ** len(kept) >= 2**62:
            return None
        group, reached = cls(vectors, modulus), np.arange(len(classes)) == 0
        while not reached.all():
            if (step := group.shift(0, int(reached.argmin()))) is None:
                return None
            group.generators.append(step)
            while not reached[step[reached]].all():
                reached[step[reached]] = True
        return group

    def shift(self, start: int, end: int) -> Numbers | None:
        """Where each block goes when `end - start` is added, or None if some sum is no block."""
        codes = (self.vectors + self.vectors[end] - self.vectors[start]) % self.modulus @ self.radix
        found = np.searchsorted(self.codes, codes) % len(codes)
        return self.order[found].astype(np.int32) if (self.codes[found] == codes).all() else None

    def keeps_matches(self, shown: Numbers, wanted: Numbers) -> bool:
        """Whether the pairs of blocks that match across an edge form a coset."""
        if not np.array_equal(np.unique(shown), np.unique(wanted)):
            return False
        for step in self.generators:
            start, end = (int((wanted == shown[block]).argmax()) for block in (0, step[0]))
            partner = self.shift(start, end)
            if partner is None or not _is_function(wanted, wanted[step]):
                return False
            if not _is_function(np.concatenate([shown, wanted]), np.concatenate([shown[step], wanted[partner]])):
                return False
        return True


def _is_function(arguments: Numbers, results: Numbers) -> bool:
    table = np.zeros(int(arguments.max()) + 1, dtype=np.int32)
    table[arguments] = results
    return bool((table[arguments] == results).all())
