"""What `nucleate` finds for one tile set: its barrier, its rates, and the conditions that suit the bench."""

from __future__ import annotations

import math
from dataclasses import asdict, dataclass
from typing import TYPE_CHECKING, Any, NamedTuple

from model.tiles.system import TileSystem

if TYPE_CHECKING:
    from proofs.slips.barrier import Barrier
    from sim.sweeps.nucleation_rates import NucleationPoint

CLEAN, SPURIOUS = 0.9, 0.1  # a window has at least this share clean, and at most so many spurious for each seeded one


class Forecast(NamedTuple):
    """What an experiment would give at one Gse."""

    gse: float
    gmc: float
    concentration: float  # of each type, in mol per litre
    clean: float  # the share of seeded assemblies that are whole and right by then
    spurious: float  # unseeded assemblies for each seeded one
    hours: float
    used: float  # the share of the scarcest type that the seeded assemblies take

    @property
    def is_good(self) -> bool:
        """Whether it is clean enough and has few enough spurious assemblies, however long it takes."""
        return self.clean >= CLEAN and self.spurious <= SPURIOUS


@dataclass(frozen=True)
class BenchWindow:
    """Holds at one concentration, for assemblies of `size` tiles from `seeds` mol per litre within `hours`."""

    size: int
    seeds: float
    hours: float
    gap: float  # of the best
    forecasts: tuple[Forecast, ...]
    basis: str  # what was measured

    @property
    def open(self) -> tuple[Forecast, ...]:
        """Those that are good and quick enough."""
        return tuple(each for each in self.forecasts if each.is_good and each.hours <= self.hours)

    def to_dict(self) -> dict[str, Any]:
        """Plain data, as in `--json`. `first` and `last` are the ends of the window, or null if there is none."""
        ends = {"first": self.open[0]._asdict(), "last": self.open[-1]._asdict()} if self.open else {}
        forecasts = [each._asdict() for each in self.forecasts]
        return asdict(self) | {"first": None, "last": None, "forecasts": forecasts} | ends


@dataclass(frozen=True, repr=False)
class Nucleation:
    """Whether a tile set starts by itself. `barrier.cost` is the fewest missing bonds with which it can.

    >>> import verify
    >>> found = verify.nucleate("ribbon", gse=4, precision=0.5).nucleation[0]
    >>> found.barrier.cost, found.slope
    (4, 8.0)
    """

    system: TileSystem
    barrier: Barrier
    points: tuple[NucleationPoint, ...] = ()
    window: BenchWindow | None = None

    def __repr__(self) -> str:
        return f"<Nucleation of {self.name!r} ({self.scheme}): {len(self.points)} points>"

    @property
    def name(self) -> str:
        """The name of the rule or file."""
        return self.system.name

    @property
    def scheme(self) -> str:
        """The scheme that made the set, or "as-is"."""
        return self.system.scheme

    @property
    def slope(self) -> float | None:
        """At a fixed gap the rate should fall as e^(-slope·Gse): by the barrier, and by the dilution of two tiles."""
        cost = self.barrier.cost
        return None if cost is None else cost * self.barrier.unit + 2.0 * self.system.temperature

    def gap(self, point: NucleationPoint) -> float:
        """How far Gmc lies below the value at which growth stops."""
        return round(self.system.temperature * point.gse - point.gmc, 9)

    @property
    def measured_slope(self) -> float | None:
        """That between the first and the last rate that was measured, if they have one gap."""
        seen = [(point, point.rate.value) for point in self.points if point.rate.value]
        if len(seen) < 2 or abs(self.gap(seen[0][0]) - self.gap(seen[-1][0])) > 1e-6:
            return None
        return math.log(seen[0][1] / seen[-1][1]) / (seen[-1][0].gse - seen[0][0].gse)

    def to_dict(self) -> dict[str, Any]:
        """Plain data, as in `--json`."""
        points = [point.to_dict() for point in self.points]
        data = {"name": self.name, "scheme": self.scheme} | self.barrier.to_dict()
        data |= {"witness": self.barrier.witness and self.barrier.witness.to_dict(), "points": points}
        slopes = {"slope": self.slope, "measured_slope": self.measured_slope}
        return data | slopes | {"window": self.window and self.window.to_dict()}
