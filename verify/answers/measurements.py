"""Answers from the simulator."""

from __future__ import annotations

import statistics
from collections import Counter
from typing import TYPE_CHECKING

from model.amounts import roughly
from model.growth.analysis import analyse
from proofs.verdict import counted
from verify.answers import advice
from verify.answers.statements import Answer, Statement, listed
from verify.tones import Tone

if TYPE_CHECKING:
    from model.tiles.system import TileSystem
    from sim.sweeps.estimate import Estimate
    from verify.answers.curves import Curve
    from verify.answers.rates import Rate
    from verify.findings import Findings

_BRISK_GAP = 0.5
_ENDINGS = {
    "filled": "grew to its full size",
    "complete": "completed its shape",
    "reached-edge": "reached the end of its canvas",
    "out-of-time": "ran out of time",
    "out-of-events": "ran out of events",
}


def of_runs(result: Findings) -> Answer:
    """How the runs ended, and how many errors they made."""
    if not (runs := result.runs):
        return Answer(())
    first, outcomes = runs[0], Counter(run.outcome for run in runs)
    endings = [
        _ENDINGS.get(outcome, outcome) + (f" in {count:,} of {len(runs):,} runs" if len(runs) > 1 else "")
        for outcome, count in outcomes.most_common()
    ]
    grew = set(outcomes) <= {"filled", "complete", "reached-edge", "out-of-time"}
    ended = f"At Gse {first.gse:g}, {first.name} ({first.scheme}) {listed(endings)}."
    tiles, mismatches = sum(run.tiles for run in runs), sum(run.mismatches for run in runs)
    made = f"It made {counted(mismatches, 'mismatch', 'mismatches')} in {counted(tiles, 'tile')}"
    if (unseen := sum(run.first_errors for run in runs if not run.mismatches)) and result.settings.get("sheet", True):
        made += f", but {counted(unseen, 'wrong label')} began beside an empty site with no mismatch to show for it"
    if result.settings.get("sheet", True):
        clean = counted(round(statistics.median(run.clean_rectangle for run in runs)), "tile")
        made += f", and the {'median ' if len(runs) > 1 else ''}largest clean rectangle at the seed has {clean}"
    tone = Tone.GOOD if grew and not (mismatches or unseen) else Tone.NEUTRAL
    lead: tuple[Statement, ...] = (Statement(ended, tone if grew else Tone.CAUTION), Statement(f"{made}.", tone))
    lead = lead[: 1 + (tiles > len(runs))]  # a bare seed has no errors to count
    limit = result.assemblies[0][1].system.temperature * first.gse if result.assemblies else None
    if not grew and limit and first.gmc >= limit:
        return Answer(lead, (Statement(f"Tiles fall off faster than they attach. Give a --gmc below {limit:g}."),))
    if (
        "stalled" in outcomes
        and limit
        and limit - first.gmc < _BRISK_GAP / 2
        and _is_a_large_shape(result.assemblies[0][1].system)
    ):
        text = f"So near to melting, a large shape is hardly ever whole. Try --gmc {limit - _BRISK_GAP:.4g}."
        return Answer(lead, (Statement(text),))
    if "out-of-events" in outcomes:
        return Answer(lead, (Statement("A larger --max-events lets a run go on."),))
    if outcomes.keys() & {"complete", "reached-edge"}:
        return Answer(lead, (Statement("Errors could make it grow further: --max-time lets a run go on."),))
    return Answer(lead, advice.protection(result) if mismatches and first.scheme in ("plain", "minimal") else ())


def _is_a_large_shape(system: TileSystem) -> bool:
    from sim.runs.goal import may_hover

    analysis = analyse(system)
    return analysis.extent is not None and may_hover(analysis.growth(analysis.extent))


def of_sweep(result: Findings) -> Answer:
    """Which set of each pattern did best, and whether its exponent is the proven one."""
    from verify.answers.curves import agreement  # it loads scipy, which other answers need not

    families: dict[str, list[Curve]] = {}
    for curve in result.curves:
        families.setdefault(curve.name, []).append(curve)
    lead = [_mismatches(curves) for curves in families.values()]
    if len(families) != 1:
        return Answer(tuple(lead), remarks=tuple(Statement(curve.verdict) for curve in result.curves))
    chief = max(result.curves, key=lambda curve: curve.proven_order or 0)
    shortfall = chief.shortfall
    lead.append(Statement(agreement(chief), Tone.CAUTION if shortfall else Tone.NEUTRAL))
    others = tuple(Statement(curve.verdict) for curve in result.curves if curve is not chief)
    return Answer(tuple(lead), (Statement(shortfall),) if shortfall else (), others)


def of_rates(result: Findings) -> Answer:
    """The best set's errors at the highest Gse, and what they mean for an experiment."""
    if not (rates := result.rates):
        return Answer(())
    if rates[0].edge:
        unit = "A rate is for each site of the edge, and for each mean wait for a tile of one type."
        return Answer(tuple(Statement(rate.verdict) for rate in rates), remarks=(Statement(unit),))
    kind, per = rates[0].chief, rates[0].units[rates[0].chief]
    alike = [rate for rate in rates if rate.chief == kind]
    best = min(alike, key=lambda rate: ceiling(getattr(rate.points[-1], kind)))
    point, errors = best.points[-1], f"{'corrupting defects' if kind == 'defects' else kind} per {per}"
    text = f"At Gse {point.gse:g}, {best.name} ({best.scheme}) makes {_amount(getattr(point, kind))} {errors}"
    usual = next((getattr(each, kind) for each in rates[0].points if each.gse == point.gse), None)
    lead = [_against(text, getattr(point, kind), usual, rates[0].scheme)]
    if point.died_out:
        lead.append(Statement("But its pattern dies out to a constant on a steady front.", Tone.CAUTION))
    lead.append(Statement(best.in_practice))
    if point.yield_:
        text = "That counts defects, however long an assembly takes. --celsius gives the share that is whole in time."
        lead.append(Statement(text))
    remarks = (Statement(rate.verdict + (f" {rate.in_practice}" if rate is not best else "")) for rate in rates)
    return Answer(tuple(lead), remarks=(*remarks, *_blame(best)))


def fewest_at_one_speed(rates: tuple[Rate, ...]) -> str:
    """Which of these steady fronts makes the fewest faults."""
    first, best = rates[0], min(rates, key=lambda rate: ceiling(rate.points[0].faults))
    faults = best.points[0].faults
    found = f"At {first.points[0].speed:.2g} diagonals a second, {best.scheme} makes the fewest faults"
    found += f": {faults} per cell, with {best.tile_types:,} tile types at scale {best.scale}."
    if best is not first and _gives_a_ratio(faults) and (usual := first.points[0].faults.value):
        times = roughly(usual / (faults.value or usual))
        found += f" That is about {times} times fewer than {first.scheme}, which has {first.tile_types:,}."
    close = [r.scheme for r in rates if r is not best and (r.points[0].faults.low or 0) <= (faults.high or 0)]
    return found + (f" The intervals do not tell it from {listed(close)}." if close else "")


def _blame(rate: Rate) -> tuple[Statement, ...]:
    """Whether the defects that were seen are the ones that the budget names."""
    point = rate.points[-1]
    shares = [kind.share for kind in point.exchanges if kind.share.value and kind.share.predicted is not None]
    if not shares:
        return ()
    named = sum(share.value or 0 for share in shares if share.predicted)
    return (
        Statement(f"At Gse {point.gse:g}, {named:.0%} of its defects began with an exchange that the audit names."),
    )


def _mismatches(curves: list[Curve]) -> Statement:
    """At the highest Gse at which every set made some, since only there is a ratio known."""
    columns = list(zip(*(curve.points for curve in curves), strict=True))
    points = next((c for c in reversed(columns) if all(point.mismatch_rate.value for point in c)), columns[-1])
    best, point = min(zip(curves, points, strict=True), key=lambda pair: ceiling(pair[1].mismatch_rate))
    rate = point.mismatch_rate
    if rate.value is None and rate.high is None:
        return Statement(f"At Gse {point.gse:g}, too little of {best.name} grew to give a rate.", Tone.CAUTION)
    text = f"At Gse {point.gse:g}, {best.name} ({best.scheme}) makes {_amount(rate)} mismatches per cell"
    return _against(text, rate, points[0].mismatch_rate, curves[0].scheme)


def _against(text: str, rate: Estimate, usual: Estimate | None, name: str) -> Statement:
    if usual is rate or not (usual and usual.value):
        return Statement(f"{text}.")
    if ceiling(rate) >= (usual.low or 0):
        return Statement(f"{text}, against {usual.value:.2g} for {name}; the 95% intervals overlap.")
    if rate.value and _gives_a_ratio(rate):
        return Statement(f"{text}, about {roughly(usual.value / rate.value)} times fewer than {name}.", Tone.GOOD)
    return Statement(f"{text}, against {usual.value:.2g} for {name}; too few were seen to give a ratio.", Tone.GOOD)


def _gives_a_ratio(rate: Estimate) -> bool:
    return ceiling(rate) < 2 * (rate.value or 0)


def ceiling(rate: Estimate) -> float:
    """Sets are ranked by this, so that one that was hardly measured does not win."""
    return rate.high or float("inf")


def _amount(rate: Estimate) -> str:
    if rate.value is None and rate.high is None and rate.low:
        return f"more than {rate.low:.2g}"
    return f"{rate.value:.2g}" if rate.value else f"fewer than {ceiling(rate):.2g}"
