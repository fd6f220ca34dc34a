"""From stretches of growth with a known error-free assembly to its corrupting defects, its yield, and their kinds."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Sequence

from model.power_law import PowerLaw
from model.tiles.system import TileSystem
from sim.runs.stretches import Stretch
from sim.sweeps.estimate import Estimate, Tally, chance, rate
from sim.sweeps.front_rates import Blame, Measured, RatePoint, estimate, tally

Names = tuple[str | None, str]  # of the right type, if the site has one, and of the wrong one
Shares = Sequence[tuple[Names, float]]


def spoilt(stretches: Sequence[Stretch], factors: Sequence[int]) -> Estimate:
    """The share of the assemblies that have a corrupting defect."""
    if math.prod(factors) == 1:
        return chance(round(sum(s.defects for s in stretches)), sum(s.cells for s in stretches))
    found = estimate(stretches, "defects", factors)
    return Estimate(*(each and min(each, 1.0) for each in (found.value, found.low, found.high)))


def defects(stretches: Sequence[Stretch], factors: Sequence[int], per: str) -> Estimate:
    """Per site, or per assembly the mean of Poisson's law that gives its yield. A yield of 0 gives only `low`."""
    if per == "site":
        return estimate(stretches, "defects", factors)
    found = spoilt(stretches, factors)
    return Estimate(*(None if p is None or p >= 1 else -math.log1p(-p) for p in (found.value, found.low, found.high)))


def defect_tally(stretches: Sequence[Stretch], factors: Sequence[int], per: str) -> Tally:
    """For the fit of an exponent. It allows for the defects that an assembly has after its first."""
    counts, value = tally(stretches, "defects", factors), defects(stretches, factors, per).value
    if per == "site" or not counts.errors.any():
        return counts
    return Tally(counts.errors, counts.tiles * (counts.errors.sum() / counts.tiles.sum() / value if value else 0))


def blamed(
    stretches: Sequence[Stretch], factors: Sequence[int], system: TileSystem, counted: Shares
) -> tuple[Blame, ...]:
    """Each kind that was counted or seen, the most often seen first. A double tile goes by its first half."""
    whole = {system.tiles[double.second].name: system.tiles[double.first].name for double in system.doubles}

    def summed(shares: Shares) -> Counter[Names]:
        total = Counter[Names]()
        for (right, wrong), share in shares:
            total[right and whole.get(right, right), whole.get(wrong, wrong)] += share  # type: ignore[assignment]
        return total

    def names(right: int, wrong: int) -> Names:
        return system.tiles[right].name if right >= 0 else None, system.tiles[wrong].name

    seen = [summed([(names(*kind), weight) for kind, weight in s.by_exchange().items()]) for s in stretches]
    predicted, total, kinds = summed(counted), tally(stretches, "defects", factors), []
    worth = math.prod(factors) / total.dispersion  # of a weight of 1, in independent defects
    for kind in set(predicted).union(*seen):
        found = rate(Tally.of([each[kind] * worth for each in seen], total.errors / total.dispersion))
        share = Measured(
            found.value, found.low, found.high and min(found.high, 1), predicted[kind] if counted else None
        )
        kinds.append(Blame(*kind, share))
    return tuple(sorted(kinds, key=lambda k: (-(k.share.value or 0), -(k.share.predicted or 0), str(k))))


def defect_point(
    stretches: Sequence[Stretch],
    factors: Sequence[int],
    energies: tuple[float, float],
    count: PowerLaw,
    per: str,
    tiles: int,
    wall_seconds: float,
) -> RatePoint:
    """What the stretches at one Gse and Gmc come to. A finite assembly has so many `tiles`."""
    found, predicted = defects(stretches, factors, per), count.at(energies[0])
    sites, right = sum(s.cells for s in stretches) * (tiles if per == "assembly" else 1), None
    if per == "assembly":
        bad, expected = spoilt(stretches, factors), None if predicted is None else math.exp(-predicted)
        right = Measured(1 - (bad.value or 0), 1 - (bad.high or 1), 1 - (bad.low or 0), expected)
    return RatePoint(
        *energies, "split" if factors else "direct", sites,
        sum(s.grown for s in stretches) / sum(s.time for s in stretches), wall_seconds, None,
        Measured(None), Measured(None),
        repeats=len(stretches),
        engine="+".join(sorted({s.engine for s in stretches})),
        holes=sum(s.holes for s in stretches) / sites,
        defects=Measured(found.value, found.low, found.high, predicted),
        yield_=right,
    )  # fmt: skip
