"""Between the bench's concentrations and the model's Gmc, by rgrow's conversion: c = e^(α - Gmc) mol per litre."""

from __future__ import annotations

import math
import re

from model.errors import InputError, excerpt
from model.tiles.system import TileSystem

_UNITS = {"M": 1.0, "mM": 1e-3, "µM": 1e-6, "nM": 1e-9, "pM": 1e-12, "fM": 1e-15}
_SPELT = {unit.casefold(): size for unit, size in _UNITS.items()} | {"um": 1e-6}


def molar(text: str, what: str = "the concentration") -> float:
    """In mol per litre.

    >>> molar("100nM"), molar("0.5 uM")
    (1e-07, 5e-07)
    """
    found = re.fullmatch(r"\s*(\d+\.?\d*|\.\d+)(e[-+]?\d{1,2})?\s*(\w*)\s*", str(text), re.IGNORECASE)
    if found and not found[3]:
        raise InputError(
            f"{what} {excerpt(str(text))} has no unit", f"write {found[0].strip()}nM, or use pM, uM, mM or M"
        )
    if not found or (unit := _SPELT.get(found[3].casefold())) is None:
        raise InputError(f"{what} is {excerpt(text)}", "give a number with its unit, as in 100nM or 0.5uM")
    value = float(f"{float(found[1] + (found[2] or '')) * unit:.12g}")
    if not 1e-24 <= value <= 100:
        raise InputError(f"{what} is {excerpt(text)}", "give more than 0 and at most 100M")
    return value


def spelt(concentration: float) -> str:
    """With a unit that suits it.

    >>> spelt(1.234e-7), spelt(7.5e-5)
    ('123 nM', '75 µM')
    """
    unit = next((unit for unit, size in _UNITS.items() if concentration >= 0.9995 * size), "fM")
    return f"{float(f'{concentration / _UNITS[unit]:.3g}'):g} {unit}"


def concentration_at(system: TileSystem, gmc: float) -> float:
    """That of a type whose relative concentration is 1."""
    return math.exp((system.options.alpha or 0) - gmc)


def gmc_for(system: TileSystem, concentration: str | None, gmc: float | None) -> float | None:
    """The Gmc that was asked for, in either way."""
    if concentration is None:
        return gmc
    if gmc is not None:
        raise InputError("--concentration and --gmc say the same thing", "give one of them")
    return round((system.options.alpha or 0) - math.log(molar(concentration)), 9)


def conversion(system: TileSystem, gmc: float) -> str:
    """Both in a sentence."""
    rule = f"rgrow's conversion, e^(α-Gmc) mol/l with α={system.options.alpha or 0:g}"
    return f"Gmc {gmc:.4g} is {spelt(concentration_at(system, gmc))} of each type, by {rule}."
