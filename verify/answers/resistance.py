"""How hard a tile set is to corrupt, in one number, and whom to blame when it happens."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, NamedTuple

from model.amounts import roughly
from proofs.slips.barrier import counted_bonds
from proofs.slips.counting import usual_gse
from proofs.verdict import HOLDS, Status, counted
from verify.answers.statements import Statement, listed
from verify.tones import Tone

if TYPE_CHECKING:
    from proofs.slips.budget import Budget, Exchange
    from verify.findings import TileSetAudit

_MOST_BLAMED = 3
_MOST_VOUCHED_ORDER = 2  # of a sheet. Beyond it, rows on short edges add several times the count
_COMMON = 0.05  # errors per site, at which they merge


class Resistance(NamedTuple):
    """The `fewest` errors that corrupt a set, told as `errors`. That is known of `every_type`, or of its interior."""

    fewest: int
    errors: str
    order: float  # in missing bonds, of which one error may have several
    rate: str = ""
    every_type: bool = True

    def __str__(self) -> str:
        return self.errors + (f" ({self.rate})" if self.rate else "")


def by_interior(audit: TileSetAudit) -> bool:
    """Whether the distance and the counted rate tell its story, as for a sheet. Otherwise the budget does."""
    return bool(audit.error_distance and ((audit.counted and audit.counted.faults.leading) or not audit.budget))


def resistance(audit: TileSetAudit) -> Resistance | None:
    """The least that is known to corrupt it."""
    budget, distance = audit.budget, audit.error_distance
    if distance and by_interior(audit):
        if cheaper := _cheaper_than(distance, budget):
            return Resistance(cheaper.slips, counted(cheaper.slips, "slip"), cheaper.cost)
        floors = (budget.order, budget.start_cleared) if budget else (0,)
        cleared = distance == 1 or all(floor is None or floor >= distance for floor in floors)
        return _of_the_interior(audit)._replace(every_type=cleared)
    if budget and _is_paid_for(budget):
        order = int(budget.order or 0)
        return Resistance(order, f"{counted_bonds(order)} at once", order, _rate_of(budget))
    if budget and budget.slips:
        return Resistance(budget.slips, counted(budget.slips, "slip"), budget.order or 0, _rate_of(budget))
    return None


def has_no_defect(audit: TileSetAudit) -> bool:
    """Whether it was searched from its start on, and nothing was found to corrupt it."""
    budget = audit.budget
    searched = budget and budget.status in HOLDS and budget.start_cleared is None
    return bool(budget and searched and budget.order is None and not budget.weaker and not resistance(audit))


def _is_paid_for(budget: Budget) -> bool:
    """Whether its lowest path has more slips than its height, since gains on the way pay for some."""
    return isinstance(budget.order, int) and (budget.slips or 0) > budget.order > 0


def _cheaper_than(distance: int, budget: Budget | None) -> Exchange | None:
    """A defect with fewer slips than the interior alone would need."""
    found = [each for each in (budget.weaker, *budget.defects) if each] if budget else []
    return min((each for each in found if each.slips < distance), key=lambda each: each.slips, default=None)


def _rate_of(budget: Budget) -> str:
    return f"{budget.leading} defects per {budget.per}" if budget.vouched else f"defects of {budget.law}"


def told(audit: TileSetAudit, subject: str, sound: bool) -> Statement | None:
    """What it takes to corrupt the set, and the rate that follows."""
    budget, found = audit.budget, resistance(audit)
    if found and audit.error_distance and by_interior(audit):
        return _of_a_sheet(audit, found, subject, sound)
    if not budget:
        return None
    if budget.status == Status.UNKNOWN:
        text = f"{subject} has errors of order at least {budget.order:.3g}, but {budget.reason}."
        return Statement(text, Tone.CAUTION)
    where = "" if budget.status == Status.PROVED else ", as far as it was searched"
    weak = f" At its start, {_slip(budget.weaker)}." if budget.weaker else ""
    if not found:
        return Statement(f"{subject} has no defect that lasts{where}.{weak}", Tone.CAUTION if weak else Tone.GOOD)
    if budget.start_cleared is not None and not weak:
        where += ", though its start was not searched in full"
    if budget.facets and not weak:
        where = f" only in very slow growth{where}"
    verdict = _verdict(subject, found, where, partly=bool(weak) or (budget.fringe and not budget.facets))
    return Statement(verdict.text + weak, Tone.CAUTION if budget.facets else verdict.tone)


def _verdict(subject: str, found: Resistance, where: str = "", partly: bool = False) -> Statement:
    """The one place that calls a set protected: it takes several errors, and the order is above 1."""
    rate = f" ({found.rate})" if found.rate else ""
    if found.fewest == 1 and found.order <= 1:
        return Statement(f"{subject} is unprotected: {found.errors} can corrupt it{rate}.", Tone.CAUTION)
    if found.fewest == 1:  # as where only a strong bond can mismatch alone
        text = f"{subject} is partly protected: {found.errors} can corrupt it, but rarely{rate}."
        return Statement(text, Tone.CAUTION)
    if partly or found.order <= 1:
        return Statement(f"{subject} is partly protected: corrupting it takes {found}.", Tone.CAUTION)
    return Statement(f"{subject} is protected{where}: corrupting it takes {found}.", Tone.GOOD)


def _of_a_sheet(audit: TileSetAudit, found: Resistance, subject: str, sound: bool) -> Statement:
    distance, inside = audit.error_distance or 0, _of_the_interior(audit)
    if cheaper := _cheaper_than(distance, audit.budget):
        where = "near its boundary" if audit.budget and cheaper is audit.budget.weaker else "with all its types"
        text = f"{subject} is partly protected: among its interior types corrupting it takes {inside}"
        return Statement(f"{text}, but {where} {_slip(cheaper)}.", Tone.CAUTION)
    if not found.every_type:
        text = f"{subject} takes {inside} to corrupt among its interior types; the others were not searched in full."
        return Statement(text)
    verdict = _verdict(subject, inside)
    return verdict if sound or verdict.tone != Tone.GOOD else verdict._replace(tone=Tone.NEUTRAL)


def _of_the_interior(audit: TileSetAudit) -> Resistance:
    distance, faults = audit.error_distance or 0, audit.counted and audit.counted.faults
    errors = counted(distance, "mismatch", "mismatches")
    if not (faults and faults.leading):
        return Resistance(distance, errors, distance)
    order, rate = float(faults.order or distance), f"{faults.leading} faults per cell"
    if order > distance:
        rate += f", since a fault that growth carries on loses {order:.3g} bonds"
    return Resistance(distance, errors, order, rate)


def cautions(audits: Sequence[TileSetAudit]) -> tuple[Statement, ...]:
    """Why simulation may depart from the order: above all, because of straight edges."""
    alike: dict[str, list[str]] = {}
    for audit in audits:
        for text in _cautions(audit):
            alike.setdefault(text, []).append(audit.scheme if audits[1:] else "this set")
    return tuple(Statement(f"In {listed(subjects)}, {text}.", Tone.CAUTION) for text, subjects in alike.items())


def _cautions(audit: TileSetAudit) -> Iterator[str]:
    found, budget = resistance(audit), audit.budget
    if budget and {each.effect for each in budget.defects} == {"ends it early"} and not budget.fringe:
        yield "a shape that ends early can melt back and finish, so in the end fewer may be wrong"
    if budget and _is_paid_for(budget) and not by_interior(audit):
        text = f"the lowest path has {budget.slips} slips, some of which surplus bonds pay for."
        yield f"{text} Shorter and higher ones can be commoner unless Gse is large"
    if not found or found.order <= 1:
        return
    if audit.facet and audit.facet.status == Status.PROVED:
        (edge, barrier), (other, its) = audit.facet.barriers.items()
        if barrier != its:
            text = f"a row takes {counted_bonds(barrier)} on a long {edge} edge and {its:g} on a long {other} one"
            yield text + (", so one edge only is guarded" if min(barrier, its) <= 1 else "")
        else:
            yield f"a row starts on a long straight edge after {counted_bonds(barrier)}, and there errors are commoner"
    elif budget and budget.facets and (stall := budget.stall):
        gap = roughly(stall.height * usual_gse(audit.system) * budget.unit / stall.tiles)
        text = f"{stall.tiles:,} tiles can run along an edge after {counted_bonds(stall.height)}."
        yield f"{text} As the gap nears {gap} they stay, and errors are far commoner than the order says"
    elif budget and budget.fringe:
        text = "rows start on glues that face outwards."
        yield f"{text} They stop again, but make errors far commoner than the order suggests"


def _slip(exchange: Exchange) -> str:
    return f"{counted(exchange.slips, 'slip')} will do, beginning with {exchange}"


def blame(audit: TileSetAudit) -> Statement | None:
    """The exchanges that carry most of the rate."""
    if not (audit.budget and (kinds := audit.budget.defects)):
        return None
    if not audit.budget.vouched:
        return Statement(f"One way begins with {kinds[0]}, and {kinds[0].effect}.")
    if kinds[1:] and kinds[-1].share > 0.9 * kinds[0].share:
        return Statement(f"{len(kinds):,} exchanges share the blame equally, such as {kinds[0]}.")
    pairs = Counter[str]()  # kinds that differ only in their glues or their effect would read alike
    for each in kinds:
        pairs[str(each)] += each.share  # type: ignore[assignment]
    shares = [f"{pair} ({share:.0%})" for pair, share in pairs.most_common(_MOST_BLAMED)]
    return Statement(f"Most to blame: {listed(shares)}.")


def terms(audits: Sequence[TileSetAudit]) -> tuple[Statement, ...]:
    """What the rates are, with an example in numbers where one can be vouched for."""
    sheets = [audit for audit in audits if by_interior(audit) or not audit.budget]
    rated = [(a, rate, "cell") for a in sheets if a.counted and (rate := a.counted.faults.at(usual_gse(a.system)))]
    text = "A fault is a label that breaks the rule. Its rate"
    if not rated:
        budgets = [(a, a.budget) for a in audits if a.budget and a.budget.defects]
        rated = [(a, rate, b.per) for a, b in budgets if b.vouched and (rate := b.at(usual_gse(a.system)))]
        text = "A slip is a tile that attaches with too few bonds, and a defect is what lasts of it."
        if budgets and not rated:
            measure = "Only `verify rate` can tell how often they come, and what is most to blame."
            return (Statement(f"{text} Defects of order m fall as e^(-m Gse) in slow growth. {measure}"),)
        text += " The rate"
    if not rated:
        return ()
    audit, rate, per = min(rated, key=lambda each: each[1])
    unit = audit.system.strengths.ordinary
    text += f" is predicted for slow growth, with ε = e^(-{f'{unit:.3g} ' if abs(unit - 1) > 0.05 else ''}Gse)"
    if figure_of(audit):
        where = f"{per}s of the {audit.scheme} set" if audits[1:] else f"{per}s"
        text += f": at Gse {usual_gse(audit.system):.3g}, 1 in {roughly(1 / rate)} {where}"
    return (Statement(f"{text}."),)


def figure_of(audit: TileSetAudit) -> float | None:
    """The rate at its usual Gse, if that is one which simulation bears out and errors are rare enough to keep apart."""
    gse, faults = usual_gse(audit.system), audit.counted and audit.counted.faults
    if faults and (by_interior(audit) or not audit.budget):
        plain = faults.order == audit.error_distance and (faults.order or 0) <= _MOST_VOUCHED_ORDER
        rate = faults.at(gse) if plain else None
    else:
        rate = audit.budget.at(gse) if audit.budget and audit.budget.vouched else None
    return rate if rate and rate < _COMMON else None
