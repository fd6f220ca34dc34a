"""From the runs of one tile set to its rates at each Gse, and its exponent."""

import math
from collections.abc import Sequence

from model.power_law import PowerLaw
from sim.runs.conditions import FINISHED
from sim.runs.experiment import Run
from sim.sweeps.estimate import Tally, exponent, mean, median, rate
from verify.answers.curves import CAUSES, Curve, Point


def summarise(
    runs: Sequence[Run],
    scale: int,
    order: int | None,
    predicted: Sequence[float | None],
    baseline: Sequence[Run] = (),
    counts: Sequence[PowerLaw] = (),
    boundary: float | None = None,
    proven: bool = True,
) -> Curve:
    """The curve of one set. `baseline` holds the runs of the unprotected set, which may be the same.

    So many mismatches as the `order` come together in a full patch. It is `proven` if that covers the set.
    """
    proven_order = order if proven else None
    groups = [[run for run in runs if run.gse == gse] for gse in sorted({run.gse for run in runs})]
    bases = [[run for run in baseline if run.gse == group[0].gse] for group in groups] if baseline else []
    mismatches, firsts = _tallies(groups, scale)
    base_mismatches, base_firsts = _tallies(bases, 1)
    points, burst = [], 1.0
    for i, group in enumerate(groups):
        # Mismatches come in bursts. Where none was seen, the last point that had some says how large.
        burst = mismatches[i].dispersion if mismatches[i].errors.any() else max(burst, order or 1)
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
