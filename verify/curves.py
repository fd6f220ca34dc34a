"""From the runs of one tile set to its rates at each Gse, and its exponent."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import asdict, dataclass
from typing import Any

from model.display import Drawable
from model.power_law import PowerLaw
from sim.runs.conditions import FINISHED
from sim.runs.experiment import Run
from sim.sweeps.estimate import Estimate, Tally, exponent, mean, median, rate
from verify.answers import agreement

CAUSES = ("growth", "facet", "boundary")


@dataclass(frozen=True)
class Point:
    """One tile set at one Gse. Rates, areas and speeds are in cells of the pattern, whatever the scale.

    >>> import verify
    >>> point = verify.compare("triangle", gse=[5.2], size=24, runs=4).curves[0].points[0]
    >>> point.mismatch_rate.low < point.mismatch_rate.value < point.mismatch_rate.high
    True
    """

    gse: float
    gmc: float
    runs: int
    unfinished: int  # runs that neither filled nor came to the end of their growth
    mismatch_rate: Estimate
    first_error_rate: Estimate
    clean_rectangle: Estimate  # the median
    speed: Estimate  # the side of a square of the grown area, over the time; per second
    epsilon: float | None  # mismatches per tile of the unprotected set, if that was run and had any
    predicted_epsilon: float | None  # by kinetic trapping
    proven_rate: float | None  # epsilon, or else its prediction, to the proven order
    counted_rate: float | None = None  # of mismatches, as counted from the interior types
    counted_fault_rate: float | None = None  # the same of faults, to set beside the first errors


@dataclass(frozen=True)
class Curve(Drawable):
    """One tile set over a sweep.

    >>> import verify
    >>> [c.proven_order for c in verify.compare("triangle", gse=[5.2], size=16, runs=2).curves]
    [1, 2]
    """

    name: str
    scheme: str
    scale: int
    points: tuple[Point, ...]
    proven_order: int | None  # the forced count plus one
    against: str  # "measured" or "predicted": the epsilon that the exponents are fitted to
    exponent: Estimate  # of mismatches
    first_error_exponent: Estimate
    causes: dict[str, int]  # first errors by cause, over all runs
    boundary: float | None = None  # the concentration of the boundary types over that of the others
    sheet: bool = True  # whether it grows one pattern over the canvas; if not, its clean rectangles mean nothing

    @property
    def verdict(self) -> str:
        """One sentence on whether measurement and proof agree."""
        return f"{agreement.of_curve(self)} {self.shortfall}".strip()

    @property
    def shortfall(self) -> str:
        """The cause and the mend, if the verdict is that the exponent is too low; otherwise empty."""
        return agreement.shortfall(self)

    def to_dict(self) -> dict[str, Any]:
        """Plain data, as in `--json`."""
        return asdict(self) | {"points": list(map(asdict, self.points)), "verdict": self.verdict}


def summarise(
    runs: Sequence[Run],
    scale: int,
    proven_order: int | None,
    predicted: Sequence[float | None],
    baseline: Sequence[Run] = (),
    counts: Sequence[PowerLaw] = (),
    boundary: float | None = None,
) -> Curve:
    """The curve of one set. `baseline` holds the runs of the unprotected set, which may be the same."""
    groups = [[run for run in runs if run.gse == gse] for gse in sorted({run.gse for run in runs})]
    bases = [[run for run in baseline if run.gse == group[0].gse] for group in groups] if baseline else []
    mismatches, firsts = _tallies(groups, scale)
    base_mismatches, base_firsts = _tallies(bases, 1)
    points, burst = [], 1.0
    for i, group in enumerate(groups):
        # Mismatches come in bursts. Where none was seen, the last point that had some says how large.
        burst = mismatches[i].dispersion if mismatches[i].errors.any() else max(burst, proven_order or 1)
        epsilon = rate(base_mismatches[i]).value if bases else None
        known = epsilon or predicted[i]
        points.append(
            Point(
                group[0].gse,
                group[0].gmc,
                len(group),
                sum(run.outcome not in FINISHED for run in group),
                rate(mismatches[i], burst),
                rate(firsts[i]),
                median([run.clean_rectangle / scale**2 for run in group]),
                mean([math.sqrt(run.tiles) / scale / run.time for run in group if run.time]),
                epsilon,
                predicted[i],
                known**proven_order if known and proven_order else None,
                *(count.at(group[0].gse) for count in counts),
            )
        )
    measured = bool(bases) and baseline[0].scheme != runs[0].scheme
    given = [epsilon or 0.0 for epsilon in predicted]
    return Curve(
        runs[0].name,
        runs[0].scheme,
        scale,
        tuple(points),
        proven_order,
        "measured" if measured else "predicted",
        exponent(mismatches, base_mismatches if measured else given),
        exponent(firsts, base_firsts if measured else given),
        {cause: sum(getattr(run, f"{cause}_errors") for run in runs) for cause in CAUSES},
        boundary,
    )


def _tallies(groups: list[list[Run]], scale: int) -> tuple[list[Tally], list[Tally]]:
    area = scale**2
    return (
        [Tally.of([r.settled_mismatches for r in g], [r.settled_tiles / area for r in g]) for g in groups],
        [Tally.of([r.first_errors for r in g], [r.at_risk / area for r in g]) for g in groups],
    )
