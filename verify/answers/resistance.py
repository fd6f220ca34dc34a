"""How hard a tile set is to corrupt, in one number, and whom to blame when it happens."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple

from model.amounts import roughly
from model.tiles.strengths import UNITS
from proofs.verdict import Status, counted
from verify.answers.statements import Statement, listed
from verify.tones import Tone

if TYPE_CHECKING:
    from proofs.slips.budget import Budget, Exchange
    from verify.findings import TileSetAudit

_EXAMPLE_GSE = 6.4  # of an ordinary bond
_MOST_BLAMED = 3
_FACETS = " Tiles that stick to a straight edge out of turn were not counted, and can make far more errors."


class Resistance(NamedTuple):
    """The `fewest` errors that corrupt a set, told as `errors`. That is known of `every_type`, or of its interior."""

    fewest: int
    errors: str
    rate: str = ""
    every_type: bool = True

    def __str__(self) -> str:
        return self.errors + f" ({self.rate})" * bool(self.rate)


def by_interior(audit: TileSetAudit) -> bool:
    """Whether the distance and the counted rate tell its story, as for a sheet. Otherwise the budget does."""
    return bool(audit.error_distance and ((audit.counted and audit.counted.faults.leading) or not audit.budget))


def resistance(audit: TileSetAudit) -> Resistance | None:
    """The least that is known to corrupt it."""
    budget, distance = audit.budget, audit.error_distance
    if distance and by_interior(audit):
        if cheaper := _cheaper_than(distance, budget):
            return Resistance(cheaper.slips, counted(cheaper.slips, "slip"))
        rate = audit.counted and audit.counted.faults.leading
        floors = (budget.order, budget.start_cleared) if budget else (0,)
        cleared = distance == 1 or all(floor is None or floor >= distance for floor in floors)
        return Resistance(
            distance, counted(distance, "mismatch", "mismatches"), (rate and f"{rate} faults per cell") or "", cleared
        )
    if budget and budget.slips:
        return Resistance(budget.slips, counted(budget.slips, "slip"), f"{budget.leading} defects per {budget.per}")
    return None


def _cheaper_than(distance: int, budget: Budget | None) -> Exchange | None:
    """A defect with fewer slips than the interior alone would need."""
    found = [each for each in (budget.weaker, *budget.defects) if each] if budget else []
    return min((each for each in found if each.slips < distance), key=lambda each: each.slips, default=None)


def told(audit: TileSetAudit, subject: str, sound: bool) -> Statement | None:
    """What it takes to corrupt the set, and the rate that follows."""
    budget, found = audit.budget, resistance(audit)
    if audit.error_distance and by_interior(audit):
        return _of_a_sheet(audit, subject, sound)
    if budget and budget.status == Status.UNKNOWN:
        text = f"{subject} has errors of order at least {budget.order:.3g}, but {budget.reason}."
        return Statement(text, Tone.CAUTION)
    if not budget:
        return None
    where = "" if budget.status == Status.PROVED else ", as far as it was searched"
    weak = budget.weaker and f" At its start, {_slip(budget.weaker)}."
    if not found:
        doubts = (weak or "") + _FACETS * budget.facets
        return Statement(f"{subject} has no defect that lasts{where}.{doubts}", Tone.CAUTION if doubts else Tone.GOOD)
    if found.fewest == 1:
        rarely = (budget.order or 0) > 1
        verdict = (
            "partly protected: 1 slip can corrupt it, but rarely" if rarely else "unprotected: 1 slip can corrupt it"
        )
        return Statement(f"{subject} is {verdict} ({found.rate}).", Tone.CAUTION)
    if weak or (budget.order or 0) <= 1:
        return Statement(f"{subject} is partly protected: corrupting it takes {found}.{weak or ''}", Tone.CAUTION)
    where += ", though its start was not searched in full" * (budget.start_cleared is not None)
    if budget.facets:
        text = f"{subject} is protected where tiles come in turn{where}: corrupting it there takes {found}."
        return Statement(text + _FACETS, Tone.CAUTION)
    return Statement(f"{subject} is protected{where}: corrupting it takes {found}.", Tone.GOOD)


def _of_a_sheet(audit: TileSetAudit, subject: str, sound: bool) -> Statement:
    distance, faults = audit.error_distance or 0, audit.counted and audit.counted.faults
    rate = f" ({faults.leading} faults per cell)" if faults and faults.leading else ""
    if distance == 1:
        rarely = faults and (faults.order or 0) > 1  # as where only a strong bond can mismatch alone
        verdict = "partly protected: 1 mismatch can corrupt it, but rarely" if rarely else ""
        return Statement(f"{subject} is {verdict or 'unprotected: 1 mismatch can corrupt it'}{rate}.", Tone.CAUTION)
    takes = f"takes {distance} mismatches{rate}"
    if cheaper := _cheaper_than(distance, audit.budget):
        where = "near its boundary" if audit.budget and cheaper is audit.budget.weaker else "with all its types"
        text = f"{subject} is partly protected: among its interior types corrupting it {takes}"
        return Statement(f"{text}, but {where} {_slip(cheaper)}.", Tone.CAUTION)
    if (found := resistance(audit)) and not found.every_type:
        return Statement(
            f"{subject} {takes} to corrupt among its interior types; the others were not searched in full."
        )
    return Statement(f"{subject} is protected: corrupting it {takes}.", Tone.GOOD if sound else Tone.NEUTRAL)


def _slip(exchange: Exchange) -> str:
    return f"{counted(exchange.slips, 'slip')} will do, beginning with {exchange}"


def blame(audit: TileSetAudit) -> Statement | None:
    """The exchanges that carry most of the rate."""
    if not (audit.budget and (kinds := audit.budget.defects)):
        return None
    if kinds[1:] and kinds[-1].share > 0.9 * kinds[0].share:
        return Statement(f"{len(kinds):,} exchanges share the blame equally, such as {kinds[0]}.")
    pairs = Counter[str]()  # kinds that differ only in their glues or their effect would read alike
    for each in kinds:
        pairs[str(each)] += each.share  # type: ignore[assignment]
    shares = [f"{pair} ({share:.0%})" for pair, share in pairs.most_common(_MOST_BLAMED)]
    return Statement(f"Most to blame: {listed(shares)}.")


def terms(audits: Sequence[TileSetAudit]) -> tuple[Statement, ...]:
    """What the rates are, with an example in numbers."""
    sheets = [audit for audit in audits if by_interior(audit) or not audit.budget]
    rated = [(a, rate, "cell") for a in sheets if a.counted and (rate := a.counted.faults.at(_example_gse(a)))]
    text = "A fault is a label that breaks the rule. Its rate"
    if not rated:
        budgets = [(a, a.budget) for a in audits if a.budget]
        rated = [(a, rate, budget.per) for a, budget in budgets if (rate := budget.at(_example_gse(a)))]
        text = "A slip is a tile that attaches with too few bonds, and a defect is what lasts of it. The rate"
    if not rated:
        return ()
    audit, rate, per = min(rated, key=lambda each: each[1])
    unit = audit.system.strengths.unit / UNITS
    text += f" is predicted for slow growth, with ε = e^(-{f'{unit:.3g} ' * (abs(unit - 1) > 0.05)}Gse)"
    where = f"{'assemblies' if per == 'assembly' else per + 's'}" + f" of the {audit.scheme} set" * (len(audits) > 1)
    return (
        Statement(text + f": at Gse {_example_gse(audit):.3g}, 1 in {roughly(1 / rate)} {where}" * (rate < 0.5) + "."),
    )


def _example_gse(audit: TileSetAudit) -> float:
    unit = audit.system.strengths.unit / UNITS
    return _EXAMPLE_GSE / unit if abs(unit - 1) > 0.05 else _EXAMPLE_GSE
