"""What a set's strengths mean: its ordinary bond, which glues are partners, and which pairs only bind a little.

A file may give small whole numbers or energies on any scale, and may list a weak bond for every wrong pair.
"""

from __future__ import annotations

import statistics
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations
from typing import NamedTuple

from model.tiles.glues import Glue

UNITS = 10**9  # per unit of strength, so that 0.1 + 0.2 is exactly 0.3
SMALL = 3  # a whole strength up to this is a number of bonds, and not an energy
_ALIKE = 1.3  # strengths within this factor are one kind of bond
_MEANT = 0.75  # a bond of this share of an ordinary one joins partners,
_MEANT_IF_BEST = 0.5  # and so does one of this share that neither glue can better
_ROUNDING = 0.2  # how far a strength or the temperature may lie from a whole number of bonds, as a share of it

Edges = Sequence[Iterable[Glue]]  # the outer glues of each type
Listed = Sequence[tuple[Glue, Glue, float]]  # the bonds that a file lists
Bonds = dict[Glue, dict[Glue, int]]  # `[a][b]` is the strength with which a binds b, in UNITS, if it does


class Kind(NamedTuple):
    """Bonds of about one strength, and how many sides of the types in solution make one."""

    usual: int
    sides: int


class Strengths:
    """`real` has every bond as the file gives it, for the kTAM. `meant` has those of partners, for all verdicts.

    Where that changes no attachment, `meant` and `threshold` are `rounded` to whole multiples of `unit`.

    >>> from model.tiles.system import Glue, Tile, TileSystem
    >>> a, b = Glue("a", 7.9), Glue("b", 8.1)
    >>> read = TileSystem("", (Tile("t", "", a, b, a, b),), temperature=15.8, bonds=((a, b, 2.0),)).strengths
    >>> read.ordinary, read.threshold // read.unit, read.meant[a] == {a: read.unit}, read.wrong_pairs
    (7.9, 2, True, [2000000000])
    """

    def __init__(self, edges: Edges, supply: Iterable[float], listed: Listed, temperature: float) -> None:
        self.threshold = max(1, round(temperature * UNITS))
        self.real = _bonds(edges, listed)
        supplied = [tuple(glues) for glues, amount in zip(edges, supply, strict=True) if amount]
        self._sides = Counter(glue for glues in supplied for glue in glues if glue in self.real)
        self._best = {glue: max(bonds.values()) for glue, bonds in self.real.items()}
        self.kinds = self._kinds()
        given = set(self._in_use(self.real))
        self.unit = UNITS if UNITS in given and self._are_small(given) else _ordinary(self.kinds, self.threshold)
        meant = {a: {b: s for b, s in bonds.items() if self._is_meant(a, b)} for a, bonds in self.real.items()}
        self.meant: Bonds = {glue: bonds for glue, bonds in meant.items() if bonds}
        self._used = used = set(self._in_use(self.meant))
        self.small = self._are_small(used)  # as in a set that was written for the aTAM
        self.rounded, self.slight_bonds = False, self._unmeant()  # those far weaker than an ordinary one
        if self.small or not self._round(used):
            self._count_deciding(supplied)
        self.wrong_pairs = self._unmeant()

    @property
    def ordinary(self) -> float:
        """`unit` on the file's own scale."""
        return self.unit / UNITS

    def of(self, glue: Glue) -> float:
        """The strength with which a glue binds its best partner, as the file gives it; 0 if it has none."""
        return max((self.real[glue][partner] for partner in self.meant.get(glue, ())), default=0) / UNITS

    def in_bonds(self, glue: Glue) -> float:
        """The same as a number of ordinary bonds."""
        return max(self.meant.get(glue, {}).values(), default=0) / self.unit

    def least(self, kind: Kind) -> int:
        """The weakest bond of a kind that a type in solution can make."""
        return min((strength for strength in self._used if strength * _ALIKE >= kind.usual), default=kind.usual)

    def _in_use(self, bonds: Bonds) -> Iterator[int]:
        return (strength for glue in self._sides for strength in bonds.get(glue, {}).values())

    def _are_small(self, strengths: set[int]) -> bool:
        weakest = min((kind.usual for kind in self.kinds), default=0)
        return weakest <= SMALL * UNITS and all(strength % UNITS == 0 for strength in strengths)

    def _is_best(self, a: Glue, b: Glue) -> bool:
        return self.real[a][b] * _ALIKE >= max(self._best[a], self._best[b])

    def _is_meant(self, a: Glue, b: Glue) -> bool:
        share = self.real[a][b] / self.unit
        if share >= _MEANT or len(self.real[a]) == len(self.real[b]) == 1:
            return True
        return share >= _MEANT_IF_BEST and self.real[a][b] == self._best[a] == self._best[b]

    def _kinds(self) -> list[Kind]:
        """The weakest first. A glue that only meets others which have far better partners is of no kind."""
        sides = Counter[int]()
        for glue, count in self._sides.items():
            if any(self._is_best(glue, other) for other in self.real[glue]):
                sides[self._best[glue]] += count
        groups: list[list[int]] = []
        for strength in sorted(sides):
            if not groups or strength > _ALIKE * groups[-1][0]:
                groups.append([])
            groups[-1] += [strength] * sides[strength]
        return [Kind(statistics.median_low(group), len(group)) for group in groups]

    def _unmeant(self) -> list[int]:
        pairs = ((a, b, s) for a, bonds in self.real.items() for b, s in bonds.items() if a <= b)
        return sorted(s for a, b, s in pairs if b not in self.meant.get(a, ()))

    def _count_deciding(self, supplied: Edges) -> None:
        """A bond counts, however weak, if it can bring a tile up to the threshold where its partners fall short."""
        deciding = []
        for glues in map(list, supplied) if self.slight_bonds else ():
            best = [max(self.meant.get(glue, {}).values(), default=0) for glue in glues]
            for side, glue in enumerate(glues):
                sums = {sum(some) for n in range(4) for some in combinations(best[:side] + best[side + 1 :], n)}
                short = min(self.threshold - total for total in sums if total < self.threshold)
                deciding += [(glue, other, s) for other, s in self.real.get(glue, {}).items() if s >= short]
        for a, b, strength in deciding:
            self.meant.setdefault(a, {})[b] = self.meant.setdefault(b, {})[a] = strength

    def _round(self, used: set[int]) -> bool:
        """Count in ordinary bonds, if any `needed` of them reach the temperature and fewer never do."""
        needed = max(1, round(self.threshold / self.unit))
        each = [strength / max(1, round(strength / self.unit)) for strength in used if strength < self.threshold]
        if any(abs(one / self.unit - 1) > _ROUNDING for one in (*each, self.threshold / needed)):
            return False
        if each and not (needed - 1) * max(each) < self.threshold <= needed * min(each):
            return False

        def whole(strength: int) -> int:
            return self.unit * max(needed if strength >= self.threshold else 1, round(strength / self.unit))

        self.rounded = any(whole(strength) != strength for strength in used)
        self.meant = {a: {b: whole(s) for b, s in bonds.items()} for a, bonds in self.meant.items()}
        self.threshold = needed * self.unit
        return True


def _bonds(edges: Edges, listed: Listed) -> Bonds:
    found: Bonds = defaultdict(dict)
    glues = [*(glue for glues in edges for glue in glues), *(g for bond in listed for g in bond[:2])]
    own: Iterable[tuple[Glue, Glue, float]] = ((glue, glue, glue.strength) for glue in dict.fromkeys(glues))
    for a, b, strength in (*own, *listed):
        if units := round(strength * UNITS):
            found[a][b] = found[b][a] = units
    return dict(found)


def _ordinary(kinds: list[Kind], threshold: int) -> int:
    """The kind of which two just hold a tile, or else the busiest that holds none alone, or else the weakest."""

    def work(kind: Kind) -> int:
        return kind.usual * kind.sides

    if not kinds:
        return UNITS
    firm = [kind for kind in kinds if kind.usual >= 0.3 * max(kinds, key=work).usual]
    weak = [kind for kind in firm if kind.usual <= (1 - _ROUNDING) * threshold]
    halves = [kind for kind in weak if abs(2 * kind.usual / threshold - 1) <= _ROUNDING / 2]
    return max(halves or weak, key=work, default=firm[0]).usual
