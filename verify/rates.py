"""What `rate` finds for one tile set."""

from dataclasses import asdict, dataclass
from typing import Any

from model.display import Drawable
from sim.sweeps.front_rates import KINDS, Law, RatePoint
from verify.answers import agreement

_NO_LAW = Law(None, None, None)


@dataclass(frozen=True)
class Rate(Drawable):
    """One tile set's errors over some values of Gse.

    >>> import verify
    >>> [(rate.scheme, str(rate.faults.count)) for rate in verify.rate("triangle", gse=4.9, precision=0.3).rates]
    [('plain', '3ε'), ('compact', '6ε^2')]
    """

    name: str
    scheme: str
    width: int | None  # of the helix, if it grew as a steady front
    mismatches: Law
    faults: Law
    points: tuple[RatePoint, ...]
    scale: int = 1
    tile_types: int = 0
    defects: Law = _NO_LAW
    per: str = "site"  # or "assembly", for the defects
    grown: str = ""  # in words, such as "an endless ribbon"
    edge: str = ""  # the way that a straight edge faces, if its `defects` are the rows that start on one

    @property
    def units(self) -> dict[str, str]:
        """What was measured, and what each is per. The last is the chief one."""
        if self.edge:
            return {"defects": "site and arrival"}
        return {"defects": self.per} if self.width is None else dict.fromkeys(KINDS, "cell")

    @property
    def chief(self) -> str:
        """The errors that the answer speaks of: "faults" on a steady front, and otherwise "defects"."""
        return list(self.units)[-1]

    @property
    def proven_order(self) -> float | None:
        """The order of the chief errors."""
        law: Law = getattr(self, self.chief)
        return law.order

    @property
    def verdict(self) -> str:
        """One sentence on whether measurement and count agree."""
        return agreement.of_rate(self)

    @property
    def in_practice(self) -> str:
        """What the highest Gse means for an experiment."""
        return agreement.in_practice(self)

    def to_dict(self) -> dict[str, Any]:
        """Plain data, as in `--json`."""
        return asdict(self) | {"points": [point.to_dict() for point in self.points], "verdict": self.verdict}
