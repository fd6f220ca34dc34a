"""Whether a set starts by itself, how often, and what to do at the bench."""

from __future__ import annotations

from typing import TYPE_CHECKING

from model.amounts import duration, roughly, spelt
from model.patterns.rules import Rule
from model.tiles.temperature import doubt
from proofs.slips.barrier import counted_bonds
from proofs.verdict import HOLDS, Status
from verify.answers import advice
from verify.answers.readings import taken
from verify.answers.statements import Answer, Statement
from verify.nucleation import CLEAN, SPURIOUS
from verify.tones import Tone

if TYPE_CHECKING:
    from verify.findings import Findings
    from verify.nucleation import BenchWindow, Nucleation

_LEFT_OUT = "The rate leaves out the depletion of tiles and the joining of assemblies. `verify protocol` works in °C."


def of_nucleation(result: Findings) -> Answer:
    """The barrier, the rate at the last Gse, and the window if one was asked for."""
    if not result.nucleation:
        return Answer(())
    found = result.nucleation[0]
    window = (_window(found.window),) if found.window else ()
    lead = (*window, _barrier(found, isinstance(result.source, Rule)), taken(found.system), _rate(found))
    remarks = [_slope(found), found.window and Statement(found.window.basis), found.points and Statement(_LEFT_OUT)]
    mend = advice.temperature(result, "nucleate") if doubt(found.system) else ()
    return Answer(tuple(filter(None, lead)), mend, tuple(each for each in remarks if isinstance(each, Statement)))


def _barrier(found: Nucleation, of_a_rule: bool) -> Statement:
    barrier, name = found.barrier, found.name + (f" ({found.scheme})" if found.scheme != "as-is" else "")
    if barrier.status not in HOLDS:
        return Statement(f"The barrier of {name} is undecided: {barrier.detail}.", Tone.CAUTION)
    if barrier.sheet:
        text = (
            f"{name} has no fixed barrier, since each new row needs a slip. It forms all the same, from a critical size"
        )
        if not (point := next((each for each in reversed(found.points) if each.critical_tiles), None)):
            return Statement(f"{text}.")
        where = f"at Gse {point.gse:g} and a gap of {found.gap(point):.3g}"
        size = f"an assembly of about {roughly(point.critical_tiles or 0)} tiles"
        return Statement(f"{text}: {where}, {size} is as likely to grow as to melt.")
    proved = "proved, leaving out wrong pairs" if found.system.strengths.wrong_pairs else "proved"
    if barrier.status == Status.CHECKED:
        proved = f"checked: {barrier.scope}"
    if barrier.cost is None:
        return Statement(f"{name} cannot grow on by itself: {barrier.detail} ({proved}).")
    if not barrier.cost:
        why = "its boundary tiles form chains on their own" if of_a_rule else "one tile in solution is enough"
        text = f"{name} needs no seed to start: {why}, with no missing bond ({proved})."
        sheets = " In a test tube such chains will use up tiles and start sheets of their own." if of_a_rule else ""
        return Statement(text + sheets, Tone.CAUTION)
    if barrier.detail.startswith("the shape is whole"):
        return Statement(f"{name} can form with no seed, but that takes {counted_bonds(barrier.cost)} ({proved}).")
    return Statement(f"{name} can start without its seed, but that takes {counted_bonds(barrier.cost)} ({proved}).")


def _rate(found: Nucleation) -> Statement | None:
    if not found.points:
        return None
    point = found.points[-1]
    where = f"At Gse {point.gse:g} and {spelt(point.concentration)} of each type"
    if point.rate.value and point.rate.high and point.rate.high > 10 * point.rate.value:
        span = f"between {point.rate.low:.2g} and {point.rate.high:.2g} mol per litre"
        return Statement(f"{where}, {span} of unseeded assemblies start each second.", Tone.CAUTION)
    if point.rate.value:
        return Statement(f"{where}, {point.rate.value:.2g} mol per litre of unseeded assemblies start each second.")
    if point.rate.high:
        bound = f"fewer than {point.rate.high:.2g} mol per litre pass {point.size} tiles each second"
        return Statement(f"{where}, none was seen to grow on for sure, and {bound}.")
    return Statement(f"{where}, no rate was found in the time given.", Tone.CAUTION)


def _slope(found: Nucleation) -> Statement | None:
    if found.slope is None or found.measured_slope is None:
        return None
    least = "at least " if found.barrier.status == Status.UNKNOWN else ""
    text = f"The rate falls as e^(-{found.measured_slope:.2g} Gse), where the barrier gives {least}{found.slope:.3g}."
    return Statement(text)


def _window(window: BenchWindow) -> Statement:
    amount = spelt(window.forecasts[0].concentration)
    wanted = f"For {window.size:,} tiles on {spelt(window.seeds)} of seeds, at {amount} of each type"
    good = f"{CLEAN:.0%} clean assemblies and under 1 spurious one in {1 / SPURIOUS:g}"
    if window.open:
        ends = (window.open[0], window.open[-1])
        span = " to ".join(dict.fromkeys(f"{each.gse:.3g}" for each in ends))
        hours = " to ".join(dict.fromkeys(duration(3600 * each.hours) for each in ends))
        return Statement(f"{wanted}, Gse {span} gives {good}, within {hours}.", Tone.GOOD)
    best = max(window.forecasts, key=lambda each: each.clean)
    if (quickest := min(each.hours for each in window.forecasts)) > window.hours:
        why = f"growth takes about {duration(3600 * quickest)}, not the {duration(3600 * window.hours)} of --hours"
    elif best.clean >= CLEAN:
        why = "where the assemblies are clean, too many spurious ones start"
    else:
        why = f"the best hold, at Gse {best.gse:.3g}, gives {best.clean:.0%} clean assemblies"
    return Statement(f"{wanted}, there is no window: {why}. Try another --concentration.", Tone.CAUTION)
