"""Whether a set starts by itself, how often, and what to do at the bench."""

from __future__ import annotations

from typing import TYPE_CHECKING

from model.amounts import duration, roughly
from model.patterns.rules import Rule
from model.tiles.temperature import doubt
from proofs.slips.barrier import counted_bonds
from proofs.verdict import Status
from sim.runs.concentrations import spelt
from verify.answers import advice
from verify.answers.readings import taken
from verify.answers.statements import Answer, Statement
from verify.nucleation import CLEAN, SPURIOUS
from verify.tones import Tone

if TYPE_CHECKING:
    from verify.findings import Findings
    from verify.nucleation import Nucleation, Window

_MOST_USED = 0.1
_LEFT_OUT = "The model leaves out the depletion of tiles, the joining of assemblies, and any change of temperature."


def of_nucleation(result: Findings) -> Answer:
    """The barrier, the rate at the last Gse, and the window if one was asked for."""
    if not result.nucleation:
        return Answer(())
    found = result.nucleation[0]
    window = (_window(found.window), _shortage(found.window)) if found.window else ()
    lead = (*window, _barrier(found, isinstance(result.source, Rule)), taken(found.system), _rate(found))
    remarks = [_slope(found), found.window and Statement(found.window.basis), found.points and Statement(_LEFT_OUT)]
    mend = advice.temperature(result, "nucleate") if doubt(found.system) else ()
    return Answer(tuple(filter(None, lead)), mend, tuple(each for each in remarks if isinstance(each, Statement)))


def _barrier(found: Nucleation, of_a_rule: bool) -> Statement:
    barrier, name = found.barrier, found.name + f" ({found.scheme})" * (found.scheme != "as-is")
    if barrier.status != Status.PROVED:
        return Statement(f"The barrier of {name} is undecided: {barrier.detail}.", Tone.CAUTION)
    if barrier.sheet:
        text = f"{name} has no fixed barrier, since each new row needs a slip. Its critical size depends on the gap"
        point = found.points[-1]
        side = barrier.critical_side(point.gse, found.gap(point)) or 0
        size = (
            f"at Gse {point.gse:g} and a gap of {found.gap(point):.3g}, a square of about {roughly(side * side)} tiles"
        )
        return Statement(f"{text}: {size} is as likely to grow as to melt.")
    proved = "proved, leaving out wrong pairs" if found.system.strengths.wrong_pairs else "proved"
    if barrier.cost is None:
        return Statement(f"{name} cannot grow on by itself: {barrier.detail} ({proved}).")
    if not barrier.cost:
        why = "its boundary tiles form chains on their own" if of_a_rule else "one tile in solution is enough"
        text = f"{name} needs no seed to start: {why}, with no missing bond (proved)."
        sheets = " In a test tube such chains will use up tiles and start sheets of their own." * of_a_rule
        return Statement(text + sheets, Tone.CAUTION)
    return Statement(f"{name} can start without its seed, but that takes {counted_bonds(barrier.cost)} ({proved}).")


def _rate(found: Nucleation) -> Statement | None:
    if not found.points:
        return None
    point = found.points[-1]
    where = f"At Gse {point.gse:g} and {spelt(point.concentration)} of each type"
    if point.rate.value:
        return Statement(f"{where}, {point.rate.value:.2g} mol per litre of unseeded assemblies start each second.")
    if point.rate.high:
        bound = f"fewer than {point.rate.high:.2g} mol per litre pass {point.size} tiles each second"
        return Statement(f"{where}, none was seen to grow on for sure, and {bound}.")
    return Statement(f"{where}, no rate was found in the time given.", Tone.CAUTION)


def _slope(found: Nucleation) -> Statement | None:
    if found.slope is None or found.measured_slope is None:
        return None
    least = "at least " * (found.barrier.status != Status.PROVED)
    text = f"The rate falls as e^(-{found.measured_slope:.2g} Gse), where the barrier gives {least}{found.slope:.3g}."
    return Statement(text)


def _window(window: Window) -> Statement:
    wanted = f"For {window.size:,} tiles on {spelt(window.seeds)} of seeds"
    good = f"{CLEAN:.0%} clean assemblies and under 1 spurious one in {1 / SPURIOUS:g}"
    if window.open:
        first, last = window.open[0], window.open[-1]
        span = f"Gse {first.gse:.3g} at {spelt(first.concentration)}"
        span += f" to Gse {last.gse:.3g} at {spelt(last.concentration)}" * (last != first)
        hours = " to ".join(dict.fromkeys(duration(3600 * each.hours) for each in (first, last)))
        return Statement(
            f"{wanted}, {span} gives {good}, in {hours}.", Tone.NEUTRAL if _shortage(window) else Tone.GOOD
        )
    text = f"{wanted} there is no window at a gap of {window.gap:.3g}"
    if not (slow := next((each for each in window.forecasts if each.is_good), None)):
        return Statement(f"{text}: no Gse up to {window.forecasts[-1].gse:.3g} gives {good}.", Tone.CAUTION)
    late = f"where growth takes {duration(3600 * slow.hours)}, not the {duration(3600 * window.hours)} of --hours"
    return Statement(f"{text}: {good} need Gse {slow.gse:.3g} at {spelt(slow.concentration)}, {late}.", Tone.CAUTION)


def _shortage(window: Window) -> Statement | None:
    """The model's tiles never run out, so a window holds only while the seeds take few of them."""
    if not window.open or (used := window.open[-1].used) <= _MOST_USED:
        return None
    needed = f"{roughly(used)} times the" if used > 1 else f"{used:.0%} of the"
    fewer = spelt(float(f"{window.seeds * _MOST_USED / used:.1g}"))
    return Statement(f"But so many seeds would need {needed} tiles in solution. Try about {fewer}.", Tone.CAUTION)
