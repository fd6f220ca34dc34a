"""A rate C·ε^m. The counted rates, the budget, the facet barriers and the fitted laws all come down to this value."""

from __future__ import annotations

import math
from typing import NamedTuple


class PowerLaw(NamedTuple):
    """A rate of `constant` times ε to the `order`; or the reason why there is none.

    >>> law = PowerLaw(2, 6)
    >>> str(law), round(law.at(4.9), 6)
    ('6ε^2', 0.000333)
    >>> str(PowerLaw(1, 4612))
    '4610ε'
    """

    order: float | None
    constant: float | None
    reason: str = ""
    unit: float = 1.0  # the strength of an ordinary bond, of which ε is e^(-Gse·unit)
    terms: tuple[tuple[float, float], ...] = ()  # each power of ε and its weight, if the leading one is not all

    def epsilon(self, gse: float) -> float:
        """The value of ε at this Gse."""
        return math.exp(-gse * self.unit)

    def at(self, gse: float) -> float | None:
        """The value of the rate, if it has a constant."""
        if self.constant is None:
            return None
        terms = self.terms or [(self.order or 0, self.constant)]
        return math.fsum(weight * math.exp(-gse * self.unit * power) for power, weight in terms)

    @property
    def power(self) -> str:
        """ε to the order, as text."""
        return "ε" if self.order == 1 else f"ε^{self.order:.3g}"

    def __str__(self) -> str:
        if self.order is None:
            return "-"
        return self.power if self.constant is None else f"{float(f'{self.constant:.3g}'):g}{self.power}"
