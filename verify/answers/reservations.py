"""The warnings that go with a measurement."""

import math
from collections import Counter
from collections.abc import Mapping, Sequence

from model.tiles.strengths import UNITS
from model.tiles.system import TileSystem
from model.tiles.temperature import typical_supply
from sim.runs.conditions import FINISHED, Conditions, Outcome
from sim.runs.experiment import Run
from sim.sweeps.front_rates import KINDS, RatePoint, half_width
from sim.sweeps.nucleation_rates import NucleationPoint
from verify.answers.rates import Rate
from verify.nucleation import Nucleation

ROUGH = "time ran out before the precision was reached; raise --max-seconds"
_HASTY = 1  # a gap that is larger by so much than the one asked for is worth a warning


def of_runs(system: TileSystem, runs: Sequence[Run], several_results: bool) -> list[str]:
    """What a reader of these runs must know."""
    outcomes = Counter(run.outcome for run in runs if run.outcome not in (*FINISHED, Outcome.OUT_OF_TIME))
    name = f"{system.name} ({system.scheme})"
    found = [f"{name}: {count} of {len(runs)} runs ended {outcome}" for outcome, count in outcomes.items()]
    if several_results:
        found.append(f"{name} has several error-free results, so only its mismatches are counted soundly")
    return found


def of_rates(rates: Sequence[Rate], precision: float = math.inf) -> list[str]:
    """What a reader of these rates must know."""
    found = []
    for each in rates:
        sheet = each.width is not None
        chief = [(point, getattr(point, each.chief)) for point in each.points if sheet or each.proven_order is not None]
        rough = [point for point, one in chief if half_width(one, one.unseen) > precision and (one.value or one.high)]
        troubles = {
            "the pattern dies out to a constant on the helix, so the rates are those of that constant": [
                point for point in each.points if point.died_out
            ],
            "over 5% of the sites are holes, beside which no error is counted": [
                point for point in each.points if sheet and point.holes > 0.05 * each.scale**2
            ],
            "over 5% of the sites were still empty when growth stopped; a larger --gap fills them": [
                point for point in each.points if not sheet and point.holes > 0.05
            ],
            "errors are so common that they merge, so these points are left out of the fit": [
                point for point in each.points if point.merged
            ],
            "most defects begin beside the assembly; they count only near the front, so their rate can depart from"
            " the order": [point for point in each.points if point.grows_with_age],
            "a defect halted the front in some stretches, which are left out, so the rates may be too low": [
                point for point in each.points if point.stalled
            ],
            ROUGH: rough,
            **{
                f"its {kind} are a lower bound, for splitting does not see tiles that are exchanged behind the front": [
                    point for point in each.points if getattr(point, kind).partial
                ]
                for kind in KINDS
            },
        }
        found += _by_gse(each, troubles)
    return found


def of_fast_growth(system: TileSystem, conditions: Conditions) -> list[str]:
    """The gap is that of the weakest bonds that hold, at a concentration of 1. Most tiles may have a far larger one."""
    plenty = math.log(typical_supply(system))
    beyond = (system.strengths.threshold / UNITS - system.temperature) * conditions.gse + plenty
    gap = conditions.gap(system) + beyond
    if beyond <= _HASTY:
        return []
    text = f"{system.name}, Gse {conditions.gse:g}: its usual bonds and concentrations make it grow as at a gap of"
    return [f"{text} {gap:.2g}, and the count, which is for slow growth, can be far too low"]


def of_nucleation(found: Nucleation, precision: float) -> list[str]:
    """The same for rates of nucleation."""
    points = found.points
    troubles = {
        ROUGH: [point for point in points if point.rate.value and half_width(point.rate) > 1.001 * precision],
        "no rate was found, and the bound may be far above it; a larger --max-seconds or --gap may give one": [
            point for point in points if not point.rate.value
        ],
        "some assemblies neither grew nor melted, so the rate is a lower bound": [p for p in points if p.stuck],
    }
    return _by_gse(found, troubles)


def _by_gse(subject: Rate | Nucleation, troubles: Mapping[str, Sequence[RatePoint | NucleationPoint]]) -> list[str]:
    """Each trouble that some points have."""
    where = {trouble: ", ".join(f"{point.gse:g}" for point in those) for trouble, those in troubles.items() if those}
    return [f"{subject.name} ({subject.scheme}), Gse {values}: {trouble}" for trouble, values in where.items()]
