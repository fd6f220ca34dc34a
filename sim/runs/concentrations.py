"""Between the bench's concentrations and the model's Gmc, by rgrow's conversion: c = e^(α - Gmc) mol per litre."""

from __future__ import annotations

import math
from dataclasses import replace

from model.amounts import molar, spelt
from model.errors import InputError
from model.protocols import Thermodynamics
from model.tiles.system import TileSystem
from sim.runs.conditions import require_number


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


def with_alpha(system: TileSystem, alpha: float | None) -> TileSystem:
    """The system with another conversion. Its rates at a given Gmc stay as they are."""
    if alpha is None:
        return system
    require_number("alpha", alpha, -50, 50)
    return replace(system, options=replace(system.options, alpha=alpha))


def xgrow_shows(path: object, alpha: float | None) -> tuple[str, ...]:
    """A note for a file that Xgrow reads, if it would take a Gmc for another concentration than we do."""
    times = math.exp(Thermodynamics().alpha - (alpha or 0))
    if not str(path).lower().endswith(".tiles") or math.isclose(times, 1, rel_tol=0.01):
        return ()
    return (f"Xgrow would show {times:.3g} times the concentration for this Gmc. With --alpha 3 the two agree.",)
