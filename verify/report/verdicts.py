"""The sections in words: every check with its scope, and the tables."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from proofs.verdict import Check, exit_status
from verify import measurement_tables, tables
from verify.answers.theorems import by_title
from verify.report.markup import Content, Markup, badge, examples_of, table, tag
from verify.results import Result
from verify.tones import status_cell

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
    found += [Group(title, checks) for title, checks in by_title(result.theorems).items()]
    found += [Group(f"{each.name} ({each.scheme})", [each.barrier.check()]) for each in result.nucleation]
    for audit in result.tilesets:
        routine = len(result.tilesets) > FEW and not exit_status(audit.checks)
        found.append(Group(f"{audit.name} ({audit.scheme})", audit.checks, tables.findings(audit), routine))
    return found


def anchor(group: int, check: int, kind: str) -> str:
    """The id of a drawn counterexample or witness."""
    return f"{kind}-{group}-{check}"


def summaries(result: Result) -> Content:
    """The tables that the command prints."""
    parts = (*tables.theorems(result), *tables.overview(result), *measurement_tables.measurements(result))
    return map(table, sorted(parts, key=lambda part: part.detail))


def verdicts(result: Result) -> Iterator[Content]:
    """Every check with its scope, and the findings."""
    for number, group in enumerate(groups(result)):
        if group.checks or group.findings:
            checks = tag("ul", (_check(c, number, n) for n, c in enumerate(group.checks)), class_="checks")
            findings = (tag("p", sentence) for sentence in group.findings)
            tally = tag("small", tables.tally(group.checks))
            yield tag("details", tag("summary", group.title, " ", tally), checks, findings, open=not group.routine)


def _check(check: Check, group: int, number: int) -> Markup:
    links = (
        [" · ", tag("a", f"see the {kind}", href=f"#{anchor(group, number, kind)}")] for kind in examples_of(check)
    )
    scope = check.scope and tag("small", f"Scope: {check.scope}")
    return tag(
        "li",
        tag("div", badge(status_cell(check))),
        tag("strong", check.name),
        tag("div", tag("div", check.detail, links), scope),
    )
