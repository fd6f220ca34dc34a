"""The section that comes first: what was found, in words."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from proofs.verdict import Check, exit_status
from verify import tables
from verify.report.markup import Content, Markup, badge, examples_of, table, tag
from verify.results import Result

FEW = 3  # with more tile sets than this, each is folded away unless it needs attention


class Group(NamedTuple):
    """The checks on one subject."""

    title: str
    checks: Sequence[Check]
    findings: Sequence[str] = ()
    routine: bool = False  # one of many, and nothing in it is refuted or undecided


def groups(result: Result) -> list[Group]:
    """Every check of a result, under its subject."""
    found = [Group("Search", [result.search.verdict])] if result.search else []
    found += [Group("Theorems", result.theorems)] * bool(result.theorems)
    for audit in result.tilesets:
        routine = len(result.tilesets) > FEW and not exit_status(audit.checks)
        found.append(Group(f"{audit.name} ({audit.scheme})", audit.checks, tables.findings(audit), routine))
    return found


def sentences(result: Result) -> list[str]:
    """The notes, and whether measurement and proof agree where there is a sweep to judge by."""
    return list(dict.fromkeys([*result.notes, *tables.conclusions(result)]))


def anchor(group: int, check: int, kind: str) -> str:
    """The id of a drawn counterexample or witness."""
    return f"{kind}-{group}-{check}"


def verdicts(result: Result) -> Iterator[Content]:
    """The headline, the findings, every check with its scope, and the tables."""
    if headline := tables.headline(result):
        yield tag("p", headline, class_=f"headline exit-{result.exit_status}")
    yield (tag("p", sentence) for sentence in sentences(result))
    yield (tag("p", tag("strong", "Warning: "), warning, class_="warning") for warning in result.warnings)
    for number, group in enumerate(groups(result)):
        if group.checks or group.findings:
            checks = tag("ul", (_check(c, number, n) for n, c in enumerate(group.checks)), class_="checks")
            findings = (tag("p", sentence) for sentence in group.findings)
            tally = tag("small", _tally(group.checks))
            yield tag("details", tag("summary", group.title, " ", tally), checks, findings, open=not group.routine)
    yield map(table, tables.overview(result))
    if measured := [table(part) for part in tables.measurements(result)]:
        *by_curve, summary = measured  # only a sweep has several tables, and the last sums them up
        yield summary
        if by_curve:
            yield tag("details", tag("summary", "Rates at each Gse"), by_curve, open=len(by_curve) <= FEW)


def _tally(checks: Sequence[Check]) -> str:
    statuses = [check.status.replace("-", " ") for check in checks]
    return ", ".join(f"{statuses.count(status)} {status}" for status in dict.fromkeys(statuses))


def _check(check: Check, group: int, number: int) -> Markup:
    links = (
        [" · ", tag("a", f"see the {kind}", href=f"#{anchor(group, number, kind)}")] for kind in examples_of(check)
    )
    scope = check.scope and tag("small", f"Scope: {check.scope}")
    return tag(
        "li",
        tag("div", badge(check.status)),
        tag("strong", check.name),
        tag("div", tag("div", check.detail, links), scope),
    )
