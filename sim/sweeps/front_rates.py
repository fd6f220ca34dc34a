"""From stretches of steady front to rates with their intervals, beside the counted rates."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import asdict, dataclass
from typing import Any

from model.power_law import PowerLaw
from sim.runs.stretches import Stretch
from sim.sweeps.estimate import Estimate, Tally, exponent, rate

KINDS = ("mismatches", "faults")
_CLEAN = 0.9
_DEAD = 0.01  # a pattern in which fewer cells differ from a neighbour has died out
_MUCH = 0.5
_NEAR = 15  # cells to the south-west of a fault, in which another makes it part of the same defect
_MERGED = 0.15  # errors per cell or site, from which one can no longer be told from the next


@dataclass(frozen=True)
class Measured(Estimate):
    """A measured rate beside the counted one, which uses none of its data.

    >>> Measured(3e-4, 2e-4, 4e-4, predicted=1.5e-4).ratio
    2.0
    """

    predicted: float | None = None
    unseen: float = 0.0  # what splitting cannot see, which is in `high` but not in `value`

    @property
    def partial(self) -> bool:
        """Whether so much is unseen that the value is only a lower bound."""
        return self.unseen > _MUCH * (self.value or math.inf)

    @property
    def ratio(self) -> float | None:
        """Measured over predicted."""
        return self.value / self.predicted if self.value and self.predicted else None


_NOTHING = Measured(None)


@dataclass(frozen=True)
class Blame:
    """The share of the defects that began with the `wrong` type in place of the `right` one, or beside the assembly."""

    right: str | None
    wrong: str
    share: Measured

    def __str__(self) -> str:
        return f"{self.wrong} " + ("beside the assembly" if self.right is None else f"in place of {self.right}")


@dataclass(frozen=True)
class RatePoint:
    """Growth at one Gse. Only a steady front has `mismatches` and `faults`, and only other growth has `exchanges`.

    >>> import verify
    >>> point = verify.rate("triangle", scheme="plain", gse=5).rates[0].points[0]
    >>> point.method, point.faults.low < point.faults.value < point.mismatches.value
    ('direct', True)
    """

    gse: float
    gmc: float
    method: str  # "direct" or "split"
    sites: int  # cells of the pattern that were counted, not including those of the copies in splitting
    speed: float  # diagonals of cells a second on a steady front, and otherwise tiles
    wall_seconds: float
    clean_side: int | None  # of the largest square that has no fault nine times in ten
    mismatches: Measured
    faults: Measured
    repeats: int = 0  # the independent stretches behind the intervals
    engine: str = "fast"
    holes: float = 0.0  # sites per cell that were empty when the front had passed
    died_out: bool = False  # whether the pattern became a constant
    defects: Measured = _NOTHING  # corrupting ones, per site or per assembly
    yield_: Measured | None = None  # of a finite shape: the share of its assemblies that have none
    exchanges: tuple[Blame, ...] = ()
    stalled: int = 0  # stretches of a steady front that came to a halt, and were replaced

    @property
    def merged(self) -> bool:
        """Whether errors are so common that they run into each other, and no longer follow a law."""
        return self.yield_ is None and max(self.faults.value or 0, self.defects.value or 0) > _MERGED

    @property
    def grows_with_age(self) -> bool:
        """Whether most defects for each site begin beside the assembly, where they can come at any later time too."""
        shares = (
            (kind.right, kind.share.value if self.defects.value else kind.share.predicted) for kind in self.exchanges
        )
        return self.yield_ is None and sum(share or 0 for right, share in shares if right is None) > _MUCH

    @property
    def clean_seconds(self) -> float | None:
        """How long such a square takes to grow."""
        return None if self.clean_side is None else 2 * self.clean_side / self.speed

    def to_dict(self) -> dict[str, Any]:
        """Plain data, as in `--json`."""
        data: dict[str, Any] = asdict(self) | {"clean_seconds": self.clean_seconds, "merged": self.merged}
        right, kinds = data.pop("yield_"), [kind | kind.pop("share") for kind in data.pop("exchanges")]
        return data | ({"yield": right} if right else {}) | ({"exchanges": kinds} if kinds else {})


@dataclass(frozen=True)
class Law:
    """How one rate falls with ε = e^(-Gse): the counted order and constant, and the exponent that was measured.

    >>> import verify
    >>> law = verify.rate("triangle", scheme="plain", gse=5).rates[0].faults
    >>> law.order, law.constant, law.exponent
    (1, 3, None)
    """

    order: float | None
    constant: float | None
    exponent: Estimate | None  # None with one Gse
    reason: str = ""  # why there is no order
    unit: float = 1.0  # the strength of an ordinary bond, by which Gse is multiplied in ε

    @property
    def count(self) -> PowerLaw:
        """The counted rate, which prints as in 12ε^2."""
        return PowerLaw(self.order, self.constant, self.reason, self.unit)


def tally(stretches: Sequence[Stretch], kind: str, factors: Sequence[int]) -> Tally:
    """Errors and cells, both in units of the least weight, so that one error counts at least 1."""
    copies = math.prod(factors)
    return Tally.of([getattr(s, kind) * copies for s in stretches], [s.cells * copies for s in stretches])


def estimate(stretches: Sequence[Stretch], kind: str, factors: Sequence[int], burst: float = 1.0) -> Estimate:
    """Errors per cell. With none seen, only the cells of the runs themselves give a bound, and not their copies."""
    counts = tally(stretches, kind, factors)
    return rate(counts if counts.errors.any() else tally(stretches, kind, ()), burst)


def interval_share(stretches: Sequence[Stretch], factors: Sequence[int], unseen: tuple[float, float]) -> float:
    """The half-width of the wider interval, over its rate. A rate that is only a lower bound is not waited for."""
    found = zip((estimate(stretches, kind, factors) for kind in KINDS), unseen, strict=True)
    shares = [half_width(e) for e, more in found if not Measured(e.value, unseen=more).partial]
    return max(shares, default=math.inf)


def half_width(found: Estimate, unseen: float = 0.0) -> float:
    """Of the part of an interval that comes from sampling, as a share of the value."""
    return (found.high - unseen - found.low) / 2 / found.value if found.value and found.high and found.low else math.inf


def rate_point(
    stretches: Sequence[Stretch],
    factors: Sequence[int],
    energies: tuple[float, float],
    counts: tuple[PowerLaw, PowerLaw],
    unseen: tuple[float, float],
    budget: PowerLaw,
    scale: int,
    cells_round: int,
    wall_seconds: float,
) -> RatePoint:
    """What the stretches at one Gse and Gmc come to."""
    cells, gse = sum(s.cells for s in stretches), energies[0]
    burst = max(3, *(math.ceil(count.order or 0) for count in counts))  # errors of one defect, for a bound
    found = (estimate(stretches, kind, factors, burst) for kind in KINDS)
    mismatches, faults = (
        Measured(e.value, e.low, e.high and e.high + more, count.at(gse), more)
        for e, count, more in zip(found, counts, unseen, strict=True)
    )
    defects = estimate(stretches, "defects", factors)
    spoiling = None if (faults.value or 0) > _MERGED else defects.value or defects.high
    if spoiling and faults.value:  # a defect that begins just after another was taken for a part of it
        spoiling = min(faults.value, spoiling / (1 - faults.value) ** _NEAR)
    value, low, high = (each and each / scale**2 for each in (defects.value, defects.low, defects.high))
    return RatePoint(
        *energies, "split" if factors else "direct", cells, cells / cells_round / sum(s.time for s in stretches),
        wall_seconds, int(math.sqrt(-math.log(_CLEAN) / spoiling)) if spoiling else None, mismatches, faults,
        repeats=len(stretches),
        engine="+".join(sorted({s.engine for s in stretches})),
        holes=sum(s.holes for s in stretches) / cells,
        stalled=sum(s.stalled for s in stretches),
        died_out=sum(s.changes for s in stretches) < _DEAD * cells,
        defects=Measured(value, low, high, budget.at(gse)),
    )  # fmt: skip


def law(count: PowerLaw, tallies: Sequence[Tally], points: Sequence[RatePoint], kind: str) -> Law:
    """The count, with the exponent that these tallies give against ε. A point that is a lower bound is left out.

    So is one at which errors merge.
    """
    epsilons = [0 if p.merged or getattr(p, kind).partial else count.epsilon(p.gse) for p in points]
    fit = exponent(tallies, epsilons) if len(points) > 1 else None
    return Law(count.order, count.constant, fit, count.reason, count.unit)
