"""Gse against time, as a staircase. Each stair has the Gse of its middle, so the error is of the second order."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

from model.errors import InputError
from model.protocols import LEAST_GSE, Step, Thermodynamics
from model.tiles.system import TileSystem

_RISE = 0.02  # the most by which the Gse of an ordinary bond changes from one stair to the next
_XGROW_ZERO = 0.15  # its anneal takes 0 °C to be 273 K


class Level(NamedTuple):
    """This Gse holds until so many seconds from the start."""

    until: float
    gse: float


def bond_unit(system: TileSystem) -> float:
    """The strength that stands for one sticky end in this set."""
    return 1.0 if system.strengths.small else system.strengths.ordinary


def of_steps(steps: Sequence[Step], chemistry: Thermodynamics, unit: float = 1) -> list[Level]:
    """Holds and ramps, for a set in which a sticky end has the strength `unit`."""
    levels, start = [], 0.0
    for hours, first, last in steps:
        count = max(1, math.ceil(abs(chemistry.gse(last) - chemistry.gse(first)) / _RISE))
        for stair in range(count):
            gse = chemistry.gse(first + (last - first) * (stair + 0.5) / count) / unit
            levels.append(Level(start + 3600 * hours * (stair + 1) / count, min(max(gse, LEAST_GSE), 100)))
        start = levels[-1].until
    return levels


def of_file(system: TileSystem, gse: float) -> list[Level]:
    """Xgrow's `linan`, which has an end, or its `anneal` towards this Gse, or else just that."""
    options = system.options
    if options.linan and options.anneal:
        raise InputError(f"{system.name} has both anneal and linan", "leave one out")
    if options.linan:
        enthalpy, entropy, first, last, seconds = options.linan
        ramp = Step((first - last) * seconds / 3600, first - _XGROW_ZERO, last - _XGROW_ZERO)
        return of_steps([ramp], Thermodynamics(enthalpy=-enthalpy, entropy=-1000 * entropy))
    levels = []
    if options.anneal:
        first, constant = options.anneal
        if first > gse:
            raise InputError(f"the anneal runs backwards, from Gse {first:g} to {gse:g}", "begin at a lower Gse")
        lacking, now = gse - first, 0.0
        while lacking * bond_unit(system) > _RISE / 20:
            fall = min(_RISE / bond_unit(system), lacking / 4)
            now += constant * math.log(lacking / (lacking - fall))
            levels.append(Level(now, max(gse - lacking + fall / 2, LEAST_GSE)))
            lacking -= fall
    return [*levels, Level(math.inf, gse)]
