"""What is done at the bench: holds and ramps in °C, and the chemistry that turns °C and mol per litre into energies."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from typing import NamedTuple

from model.errors import InputError, excerpt

GAS_CONSTANT = 1.987204e-3  # kcal per mol and kelvin
ZERO_CELSIUS = 273.15
LEAST_GSE = 0.01  # a sticky end that is melted holds no less than this
MOST_HOURS = 1e6


@dataclass(frozen=True)
class Thermodynamics:
    """A type at e^(`alpha` - Gmc) mol per litre attaches k·e^(-Gmc) times a second.

    The enthalpy and the entropy are those of one sticky end. The defaults are Xgrow's, for sticky ends of five bases.

    >>> round(Thermodynamics().gmc(100e-9), 1), round(Thermodynamics().gse(36.7), 2)
    (19.1, 9.55)
    """

    alpha: float = math.log(20)
    k: float = 1e6
    enthalpy: float = -20_000 * GAS_CONSTANT  # kcal per mol
    entropy: float = -55_000 * GAS_CONSTANT  # cal per mol and kelvin

    def gmc(self, concentration: float) -> float:
        """Of so many mol per litre."""
        return self.alpha - math.log(concentration)

    def gse(self, celsius: float) -> float:
        """Of one sticky end."""
        return max(LEAST_GSE, (self.entropy / 1000 - self.enthalpy / (celsius + ZERO_CELSIUS)) / GAS_CONSTANT)

    def celsius(self, gse: float) -> float:
        """At which one sticky end has this Gse."""
        return -self.enthalpy / (gse * GAS_CONSTANT - self.entropy / 1000) - ZERO_CELSIUS

    @property
    def name(self) -> str:
        """Whose it is."""
        return "Xgrow's" if self == Thermodynamics() else "your own"


class Step(NamedTuple):
    """The temperature goes evenly from `first` to `last` °C. In a hold they are equal."""

    hours: float
    first: float
    last: float


@dataclass(frozen=True)
class Protocol:
    """Steps, and what is in the test tube: mol per litre of each type and of the seeds, and the wanted tiles."""

    steps: tuple[Step, ...]
    concentration: float | None = None
    seeds: float | None = None
    size: int | None = None
    chemistry: Thermodynamics | None = None

    @property
    def hours(self) -> float:
        """Of all the steps."""
        return math.fsum(step.hours for step in self.steps)

    def celsius_at(self, hours: float) -> float:
        """The temperature after so long."""
        for step in self.steps:
            if hours <= step.hours:
                return step.first + (step.last - step.first) * hours / step.hours
            hours -= step.hours
        return self.steps[-1].last

    def warmer(self, degrees: float) -> Protocol:
        """As a thermostat would run it that is off by so much."""
        return replace(self, steps=tuple(Step(hours, a + degrees, b + degrees) for hours, a, b in self.steps))


def step(hours: float, first: float, last: float | None = None) -> Step:
    """A ramp, or a hold, that can be carried out."""
    return Step(require_hours(hours), require_celsius(first), require_celsius(first if last is None else last))


def require_hours(hours: float) -> float:
    """Refuse a time that does not run forwards."""
    if isinstance(hours, int | float) and hours < 0:
        raise InputError(f"the protocol runs backwards, for {hours:g} hours", "give a time above 0")
    if not isinstance(hours, int | float) or not 1e-9 <= hours <= MOST_HOURS:
        raise InputError(f"the time is {excerpt(hours)} hours", f"give more than 0 and at most {MOST_HOURS:,.0f}")
    return hours


def require_celsius(celsius: float) -> float:
    """Refuse a temperature at which water is not liquid."""
    if not isinstance(celsius, int | float) or not 0 <= celsius <= 100:
        raise InputError(f"the temperature is {excerpt(celsius)} °C", "give 0 to 100 °C")
    return celsius
