"""Which sides mismatch: those that are not partners in the binding table, unless neither has a partner at all."""

from __future__ import annotations

from itertools import count
from typing import Any

import numpy as np
from numpy.typing import NDArray

from model.tiles.binding import binding_of
from model.tiles.system import EAST, NORTH, TileSystem, opposite


def matching_of(system: TileSystem) -> Matching:
    """The system's one table of mismatches. It lives as long as the system."""
    kept = vars(system)
    return kept.get("_matching") or kept.setdefault("_matching", Matching(system))


class Matching:
    """`classes[type, side]` is 0 for a side with no partner. The joint of a double tile matches only its other half.

    If `by_class`, two sides mismatch just when their classes differ. That fails only where two glues share one
    partner but not another, and then a class is no more than one glue.
    """

    def __init__(self, system: TileSystem) -> None:
        binding = binding_of(system)
        self.classes = np.array(binding.glues, dtype=np.int32)
        partners = [set(each) for each in binding.partners]
        partners[0].add(0)
        for double in system.doubles:
            self.classes[double.first, double.side] = self.classes[double.second, opposite(double.side)] = len(partners)
            partners.append({len(partners)})
        self.by_class = True
        if not binding.by_number and (merged := _merged(self.classes, partners)) is not None:
            self.classes = merged
        elif not binding.by_number:
            self.by_class, self._glues = False, len(partners)
            self._pairs = np.array([a * len(partners) + b for a, each in enumerate(partners) for b in each])

    def mismatch(self, types: Any, side: int, neighbours: Any) -> NDArray[np.bool_]:
        """Whether each type mismatches the type that lies on that side of it."""
        own, met = self.classes[types, side], self.classes[neighbours, opposite(side)]
        return own != met if self.by_class else ~np.isin(own.astype(np.int64) * self._glues + met, self._pairs)


def _merged(glues: NDArray[np.int32], partners: list[set[int]]) -> NDArray[np.int32] | None:
    """One class for all the glues that face the same partners, and for those partners; None if such groups overlap."""
    classes, numbers = np.zeros_like(glues), count(1)
    for side in (NORTH, EAST):
        shown, facing = (glues[:, each].tolist() for each in (side, opposite(side)))
        present, groups, front, back = set(facing), dict[frozenset[int], int](), {0: 0}, {0: 0}
        for glue in filter(None, dict.fromkeys(shown)):
            met = frozenset(partners[glue] & present)
            front[glue] = groups.setdefault(met, next(numbers)) if met else next(numbers)
            if any(back.setdefault(other, front[glue]) != front[glue] for other in met):
                return None
        classes[:, side] = [front[glue] for glue in shown]
        classes[:, opposite(side)] = [back.setdefault(glue, next(numbers)) for glue in facing]
    return np.unique(np.append(classes, 0), return_inverse=True)[1][:-1].reshape(glues.shape).astype(np.int32)
