"""What a protocol gives, and what to change if that is little."""

from __future__ import annotations

from typing import TYPE_CHECKING

from model.amounts import duration, roughly, spelt
from verify.answers.statements import Answer, Statement
from verify.nucleation import CLEAN, SPURIOUS
from verify.tones import Tone

if TYPE_CHECKING:
    from collections.abc import Iterator, Sequence

    from model.protocols import Step, Thermodynamics
    from sim.sweeps.estimate import Estimate
    from sim.sweeps.protocol_search import Found
    from verify.findings import Findings
    from verify.plans import Plan

_POOR = 0.5
_LEFT_OUT = "The model leaves out the joining of assemblies, and the tiles that spurious ones take."


def of_protocol(result: Findings) -> Answer:
    """The steps and the yield, and for a search how sure and how forgiving they are."""
    plan = result.protocol
    assert plan
    bench, share, search = plan.bench, plan.yield_.value or 0, plan.search
    name = plan.name if plan.scheme == "as-is" else f"{plan.name} ({plan.scheme})"
    seeds = f" and {spelt(bench.seeds)} of seeds" if bench.seeds else " and no seed" if bench.wanted.unseeded else ""
    subject = f"{name}, at {spelt(bench.concentration)} of each type{seeds}"
    steps = f"{subject}: {in_words(plan.steps)}."
    whole = f"whole, right assemblies of {bench.wanted.size:,} tiles"
    made = f"of the tiles are in {whole}" if bench.wanted.unseeded else f"of the seeds bear {whole}"
    gives = f"After {duration(3600 * plan.protocol.hours)}, {percent(plan.yield_, made)}."
    tone = (
        Tone.CAUTION
        if share < _POOR or plan.tiles_run_out
        else Tone.GOOD
        if share >= CLEAN and not _is_spoilt(plan)
        else Tone.NEUTRAL
    )
    lead, remarks = [Statement(steps), Statement(gives, tone)], [Statement(chemistry_in_words(bench.chemistry))]
    if not bench.wanted.finite:
        remarks.append(Statement("Growth is followed only a little beyond the wanted size, to the end of a canvas."))
    if not search:
        unused = [] if bench.seeds or bench.wanted.unseeded else [Statement("Without --seeds, no tile is used up.")]
        return Answer(tuple(lead), remarks=(*remarks, *unused))
    remarks.append(Statement(_LEFT_OUT))
    if share >= _POOR and not plan.tiles_run_out:
        lead += [*_spurious(plan), *_thermostat(search), *_against_a_hold(search)]
        return Answer(tuple(lead), tuple(_too_many_starts(plan)), tuple(remarks))
    failed = Statement(f"No protocol that was tried works for {subject}.", Tone.CAUTION)
    nearest = Statement(f"The nearest is to {in_words(plan.steps)}.")
    if share < _POOR:
        return Answer((failed, *_obstacle(plan, search), nearest, lead[1]), remarks=(*_spurious(plan), *remarks))
    further = (*_spurious(plan), *_thermostat(search), *_against_a_hold(search))
    return Answer((failed, *_too_many_starts(plan), nearest, lead[1], *further), remarks=tuple(remarks))


def in_words(steps: Sequence[Step]) -> str:
    """Each hold and ramp."""
    return ", then ".join(
        f"hold {first:g} °C for {hours:g} h"
        if first == last
        else f"{'cool' if last < first else 'warm'} from {first:g} to {last:g} °C in {hours:g} h"
        for hours, first, last in steps
    )


def percent(share: Estimate, of: str = "") -> str:
    """With its interval. Nothing short of all or none is rounded to that."""
    low, value, high = (_percent(each or 0) for each in (share.low, share.value, share.high))
    return " ".join(filter(None, (f"{value}%", of, f"({low} to {high}%)")))


def _percent(share: float) -> str:
    return f"{100 * share:.0f}" if 0.01 <= share <= 0.98 or share in (0, 1) else f"{min(100 * share, 99.9):.1f}"


def chemistry_in_words(chemistry: Thermodynamics) -> str:
    """Which record turned the bench's units into energies."""
    ends = f"a sticky end has {chemistry.enthalpy:.3g} kcal/mol and {chemistry.entropy:.3g} cal/mol/K"
    return f"The chemistry is {chemistry.name}: α={chemistry.alpha:.3g}, k={chemistry.k:.3g} a second, and {ends}."


def for_each_seed(spurious: Estimate) -> str:
    """A number of unseeded assemblies. Where it is tiny, its bound says enough."""
    if not spurious.high:
        return "0"
    if spurious.value is None or spurious.high < 1e-3:
        return f"under {max(spurious.high, 1e-6):.2g}"
    value, low, high = (roughly(each) if each >= 0.01 else f"{each:.1g}" for each in _ends(spurious))
    if spurious.low == spurious.high:
        return f"{value}, with all the tiles"
    return (
        f"{value} ({low} to {high})" if (spurious.low or 0) > spurious.value / 100 else f"about {value}, at most {high}"
    )


def _ends(estimate: Estimate) -> tuple[float, float, float]:
    return estimate.value or 0, estimate.low or 0, estimate.high or 0


def _is_spoilt(plan: Plan) -> bool:
    return bool(plan.spurious and (plan.spurious.value or plan.spurious.high or 0) > SPURIOUS)


def _spurious(plan: Plan) -> Iterator[Statement]:
    if plan.bench.wanted.system.not_audited and plan.spurious:
        yield Statement("Unseeded assemblies were not measured, for the file has what audits leave out.", Tone.CAUTION)
    elif plan.tiles_run_out:
        text = "But unseeded assemblies start so fast that they would take the tiles, and this yield leaves that out."
        yield Statement(text, Tone.CAUTION)
    elif plan.spurious:
        text = f"Unseeded assemblies for each seed: {for_each_seed(plan.spurious)}."
        yield Statement(text, Tone.CAUTION if _is_spoilt(plan) else Tone.NEUTRAL)


def _thermostat(search: Found) -> Iterator[Statement]:
    colder, warmer = search.off
    if colder and warmer:
        cold, warm = _percent(colder.share()), _percent(warmer.share())
        text = f"A thermostat that is 1 °C too cold gives {cold}%, and 1 °C too warm {warm}%."
        steep = min(colder.share(), warmer.share()) < search.best.course.share() / 2
        yield Statement(text, Tone.CAUTION if steep else Tone.NEUTRAL)


def _against_a_hold(search: Found) -> Iterator[Statement]:
    hold = next((each for each in search.kinds if each.kind == "hold"), None)
    rival = max(search.kinds, key=lambda each: each.course.share())
    if hold is search.best and (rival.course.estimate().low or 0) > (hold.course.estimate().high or 1):
        spurious = f", with {for_each_seed(rival.spurious)} unseeded for each seed" if rival.spurious.high else ""
        text = f"Another way is to {in_words(rival.steps)}, which gives {percent(rival.course.estimate())}"
        yield Statement(f"{text}{spurious}.")
    elif hold is search.best and len(search.kinds) > 1:
        yield Statement("No quench or ramp that was tried does clearly better.")
    elif hold and hold is not search.best:
        yield Statement(
            f"The best single hold, at {hold.steps[0].first:g} °C, gives {percent(hold.course.estimate())}."
        )


def _too_many_starts(plan: Plan) -> Iterator[Statement]:
    if plan.tiles_run_out or _is_spoilt(plan):
        text = "Spurious nucleation stands in the way. Give more --seeds or fewer --hours, or use a set with a higher"
        yield Statement(f"{text} barrier, which `verify nucleate` shows.")


def _obstacle(plan: Plan, search: Found) -> Iterator[Statement]:
    """The holds tell errors from slowness: a cold one that reaches the size has had time enough."""
    wanted = plan.bench.wanted
    most = max(hold.course.tiles[-1] / hold.course.assemblies for hold in search.holds)
    if search.melting < search.holds[-1].steps[0].first:
        text = "Even near freezing, tiles fall off faster than they attach."
        yield Statement(f"{text} Give a higher --concentration, or stronger sticky ends with --chemistry.")
    elif wanted.unseeded:
        text = "Warm, too few assemblies start, and cold, so many that the tiles run out before they are whole."
        yield Statement(f"{text} Give more --hours or a higher --concentration, or add --seeds.")
    elif max(hold.course.share() for hold in search.holds) >= _POOR:
        text = "Where it is cold enough for a good yield, too many spurious assemblies start."
        yield Statement(f"{text} Give more --seeds, or use a set with a higher barrier.")
    elif most < wanted.size:
        text = f"Growth is too slow: no hold got beyond {roughly(most)} of the {wanted.size:,} tiles on average."
        yield Statement(f"{text} Give more --hours, a higher --concentration, fewer --seeds or a smaller --size.")
    else:
        text = "Errors stand in the way: where it is cold enough to grow in time, the assemblies go wrong."
        yield Statement(
            f"{text} Give more --hours or a smaller --size, or protect the set, as with --scheme proofread:2."
        )
