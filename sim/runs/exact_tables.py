"""A tile system under given conditions, as the tables that the exact kernel reads.

Time is counted in units of 1 / (k exp(-Gmc)), so a type attaches at a rate equal to its concentration.
"""

import math
from typing import Any, NamedTuple

import numpy as np

from model.tiles.binding import UNITS
from sim.runs.chemistry import Chemistry

ATTACH_CLASSES = 6
_DETACH_CLASSES = 32

# One slot of an alias table: `tile` with probability `keep` / 2^32, otherwise `other`.
OFFER = np.dtype([("keep", np.int64), ("tile", np.int32), ("other", np.int32)])
# One side of one tile type.
FACE = np.dtype(
    [
        ("glue", np.int32),  # negative where it binds no equal glue, and then equal to none opposite
        ("number", np.int32),  # the glue's number in Binding
        ("strength", np.float64),
        ("supply", np.float64),  # the total concentration of the types that bond with this side
        ("accept", np.float64),  # supply over the rate of its class
        ("group", np.int32),  # its attachment class; -1 without supply
        ("first", np.int32),  # where those types start in `offers`
        ("count", np.int32),
        ("life", np.float64),  # for a tile held by this side alone: the mean time until anything happens to it,
        ("loud", np.float64),  # and the chance that this is an offer from a neighbour and not its fall
    ],
    align=True,
)


class Rates(NamedTuple):
    faces: Any  # FACE, at 4 * type + side; the last type is the wall round the canvas
    offers: Any
    attach_rates: Any  # an upper bound on the supply in each class
    detach_rates: Any  # the rate at total strength class * width
    attach_waits: Any  # the reciprocals, since a division is slow
    detach_waits: Any
    width: float
    gse: float
    extra_keys: Any  # sorted pairs of glue numbers, a << 32 | b, that differ and bond
    extra_strengths: Any


class ExactChemistry:
    """The part of the tables that does not depend on Gse and Gmc."""

    def __init__(self, chemistry: Chemistry) -> None:
        self.faces = faces = np.zeros(chemistry.faces.size, dtype=FACE)
        for field in ("glue", "number", "strength", "supply", "first", "count"):
            faces[field] = chemistry.faces[field].ravel()
        self.quantum, self.offers = chemistry.quantum, np.array(chemistry.alias_slots, dtype=OFFER)
        faces["strength"] *= self.quantum

        self.attach_rates = _class_bounds(faces["supply"])
        group = np.searchsorted(-self.attach_rates, -faces["supply"], side="right") - 1
        faces["group"] = np.where(faces["supply"] > 0, group, -1)
        faces["accept"] = faces["supply"] / self.attach_rates[group]

        extras = np.sort(chemistry.extras[chemistry.extras["key"] != 0], order="key")
        self.extra_keys, self.extra_strengths = extras["key"].copy(), extras["strength"] * float(self.quantum)
        self.strongest = chemistry.strongest * self.quantum

    def rates(self, gse: float, gmc: float) -> Rates:
        """The tables for one pair of free energies."""
        gse /= UNITS
        span = (max(gmc, 0) + 16) / gse  # a tile held more strongly than this all but never falls
        width = float(max(self.quantum, math.ceil(span / (_DETACH_CLASSES - 1))))
        count = min(int(4 * self.strongest / width), math.ceil(span / width)) + 1
        detach_rates = np.exp(np.maximum(gmc - gse * width * np.arange(count), -600))

        faces = self.faces.copy()
        supply = faces["supply"].reshape(-1, 4)
        others = sum(np.roll(supply, shift, axis=1) for shift in (1, 2, 3))
        offered, fall = np.ravel(others), np.exp(gmc - gse * faces["strength"])
        weak = (faces["strength"] > 0) & (fall > offered)
        faces["life"][weak] = 1 / (fall + offered)[weak]
        faces["loud"] = offered * faces["life"]
        classes = (self.attach_rates, detach_rates, 1 / self.attach_rates, 1 / detach_rates)
        return Rates(faces, self.offers, *classes, width, gse, self.extra_keys, self.extra_strengths)


def _class_bounds(supplies: Any) -> Any:
    """A few rates, the largest first, such that each supply has one a little above it or equal."""
    values = np.unique(supplies[supplies > 0])[::-1].tolist() or [1.0]
    ratio = max(1.1, (values[0] / values[-1]) ** (1 / ATTACH_CLASSES))
    bounds = values[:1]
    for value in values:
        if value * ratio < bounds[-1] and len(bounds) < ATTACH_CLASSES:
            bounds.append(value)
    return np.array(bounds)
