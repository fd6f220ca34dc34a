"""A result in words and tables, for the terminal and the report alike. All of it is plain text."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import compress
from typing import TYPE_CHECKING

from model.amounts import spelt
from model.patterns.rules import Rule
from proofs.theorems.titles import BY_COQ, MAIN_THEOREM, title_of
from proofs.verdict import Check, Status, counted
from verify.answers.resistance import by_interior, has_no_defect
from verify.answers.theorems import by_title, provers
from verify.results import Result, TileSetAudit
from verify.tones import Tone, Toned, tone_of, weakest_status, worst

if TYPE_CHECKING:
    from proofs.slips.budget import Exchange
    from verify.nucleation import Nucleation

_MOST_DEFECTS = 4
_WIDTH = 80
_FORCED = (
    "forced: further mismatches that the first one forces in a full patch. "
    "distance: fewest mismatches that corrupt a label, among interior tiles."
)
_FACET = "facet: missing bonds that start a row on each of the two straight edges."


@dataclass(frozen=True)
class Table:
    """A cell may be `Toned`. Each table that is not a `detail` fits 80 columns."""

    title: str
    columns: tuple[str, ...]
    rows: Sequence[tuple[str, ...]]
    caption: str = ""
    detail: bool = False  # left out of the terminal unless details are asked for

    def without(self, *columns: str) -> Table:
        """Less these columns."""
        kept = [column not in columns for column in self.columns]
        rows = [tuple(compress(row, kept)) for row in self.rows]
        return replace(self, columns=tuple(compress(self.columns, kept)), rows=rows)

    def fitted(self, *spare: str) -> Table:
        """Less the first of these columns, as many as it takes to fit."""
        widths = [max(map(len, cells)) + 2 for cells in zip(self.columns, *self.rows, strict=True)]
        return self.without(spare[0]).fitted(*spare[1:]) if spare and sum(widths) - 2 > _WIDTH else self


def tally(checks: Sequence[Check]) -> str:
    """How many checks have each status.

    >>> tally([Check("a", Status.PROVED, ""), Check("b", Status.UNKNOWN, "")])
    '1 proved, 1 undecided'
    """
    counts = Counter(check.status for check in checks)
    words = {
        Status.CHECKED: "checked up to a bound",
        Status.UNKNOWN: "undecided",
        Status.NOT_APPLICABLE: "not applicable",
    }
    return ", ".join(f"{counts[status]} {words.get(status, status)}" for status in Status if counts[status])


def understood(result: Result) -> dict[str, str]:
    """The rule as it was understood, and the axes in use; nothing for a tile set."""
    if not isinstance(rule := result.source, Rule):
        return {}
    numbered = rule.symbols == tuple(map(str, range(len(rule.symbols))))
    alphabet = counted(len(rule.symbols), "symbol") if numbered or len(rule.symbols) > 8 else ", ".join(rule.symbols)
    return {"Rule": f"{rule.normal_form}, on {alphabet}", "Axes": str(rule.axes)}


def theorems(result: Result) -> Iterator[Table]:
    """One row for each result of the paper, however many checks it takes."""
    groups, rows = by_title(result.theorems), []
    with_coq = any(check.name.endswith(BY_COQ) for check in result.theorems)
    for name, checks in groups.items():
        title, status = title_of(checks[0].name), weakest_status(checks) or Status.NOT_APPLICABLE
        by, claim = ", ".join(provers(checks)) or "-", title.statement if title else checks[0].detail
        rows.append((name, Toned(status, worst(map(tone_of, checks))), by, claim))
    if rows and result.command != "certify":  # whose answer says it all
        caption, columns = MAIN_THEOREM if "Theorem 1" in groups else "", ("result", "status", "checked by", "claim")
        table = Table(f"Theorems, for {result.theorems[0].scope}", columns, rows, caption)
        yield table if with_coq else table.without("checked by")


def shows_forcing(result: Result) -> bool:
    """Whether the paper's proof of the forcing theorem is here and holds, so that its patch may be drawn."""
    checks = by_title(result.theorems).get("Theorem 4", [])
    return weakest_status(checks) == Status.PROVED and any("case" in check.name for check in checks)


def findings(audit: TileSetAudit) -> list[str]:
    """What is worth knowing about a tile set beside its verdicts, a sentence each."""
    cost = [f"It takes {audit.tile_types} tile types in place of {audit.source_types}."] if audit.source_types else []
    return cost + (audit.inventory.sentences() if audit.inventory else [])


def overview(result: Result) -> Iterator[Table]:
    """The tables on rules, tile sets and searches."""
    if result.rules:
        columns = ("rule", "symbols", "window", "smallest window", "depends on", "polynomial")
        yield Table("Rules", columns, [facts.row() for facts in result.rules], detail=True)
    for audit in result.tilesets:
        if audit.budget and audit.budget.defects and result.command == "audit":
            yield _defects(
                audit, audit.budget.defects, detail=isinstance(result.source, Rule) or bool(result.tilesets[1:])
            )
    if any(audit.checks for audit in result.tilesets):
        yield _tile_sets(result.tilesets, facets=result.command == "schemes")
    if result.arrays:
        yield _arrays(result)
    yield from (_nucleation(found) for found in result.nucleation if found.points)
    if result.search:
        if rows := [choice.row() for choice in result.search.choices]:
            caption = f"rate: faults per cell, or defects in a ribbon or shape. {_FACET}"
            yield Table(
                "Sets that no other beats", ("scheme", "types", "glues", "scale", "rate", "facet"), rows, caption
            )
        rows = [candidate.row() for candidate in result.search.candidates]
        yield Table("Candidates, cheapest first", ("scheme", "types", "interior", "outcome"), rows)


def number(value: float | None) -> str:
    return "-" if value is None else f"{value:,}" if isinstance(value, int) else f"{value:.3g}"


def _defects(audit: TileSetAudit, kinds: Sequence[Exchange], detail: bool) -> Table:
    rows = [
        (
            each.right or "-",
            each.wrong,
            " meets ".join(glue or "nothing" for glue in each.glues),
            f"{each.share:.0%}",
            each.effect,
        )
        for each in kinds[:_MOST_DEFECTS]
    ]
    title = "How defects begin" + (f" in {audit.scheme}" if detail else "")
    if len(kinds) > len(rows):
        title += f": the first {len(rows)} of {len(kinds):,} kinds"
    table = Table(title, ("right tile", "wrong tile", "glues", "share", "effect"), rows, detail=detail)
    return table if audit.budget and audit.budget.vouched else table.without("share")


def _tile_sets(audits: Sequence[TileSetAudit], facets: bool) -> Table:
    rows = [_tileset_row(audit) for audit in audits]
    needless = {"pattern": len({audit.name for audit in audits}) == 1, "scale": all(a.scale == 1 for a in audits)}
    needless["defects"] = all(by_interior(audit) or not audit.budget for audit in audits)
    needless["faults"] = not needless["defects"] and all(row["faults"] == "-" for row in rows)
    needless["forced"] = needless["distance"] = needless["faults"]
    needless["facet"] = not facets or not any(audit.facet for audit in audits)
    needless["interior"] = not needless["facet"]  # 80 columns do not hold both
    caption = " ".join(text for column, text in (("forced", _FORCED), ("facet", _FACET)) if not needless[column])
    title = "Tile sets" + (f" of {audits[0].name}" if needless["pattern"] else "")
    table = Table(title, tuple(rows[0]), [tuple(row.values()) for row in rows], caption)
    return table.without(*filter(needless.get, needless)).fitted("interior", "glues")


def _tileset_row(audit: TileSetAudit) -> dict[str, str]:
    tones, status = {check.name: tone_of(check) for check in audit.checks}, weakest_status(audit.checks)
    sizes = {"scale": audit.scale, "types": audit.tile_types, "interior": audit.interior_types, "glues": audit.glues}
    faults = audit.counted.faults.leading.replace("about ", "~") if audit.counted else ""
    defects = "none" if has_no_defect(audit) else audit.budget and audit.budget.law
    trouble = {Status.REFUTED: Tone.BAD, Status.UNKNOWN: Tone.CAUTION}
    return {
        "pattern": audit.name,
        "scheme": audit.scheme,
        **{name: number(size) for name, size in sizes.items()},
        "forced": Toned(number(audit.forced_mismatches), tones.get("forced-mismatches", Tone.NEUTRAL)),
        "distance": Toned(number(audit.error_distance), tones.get("error-distance", Tone.NEUTRAL)),
        "faults": Toned(faults or "-", tones.get("counted-faults", Tone.NEUTRAL)),
        "defects": Toned(defects or "-", tones.get("budget", Tone.NEUTRAL)),
        "facet": _facet(audit),
        "checks": Toned(status, trouble[status]) if status in trouble else str(status or "-"),
    }


def _facet(audit: TileSetAudit) -> str:
    if not audit.facet or audit.facet.status == Status.UNKNOWN:
        return "-"
    return ", ".join(f"{barrier:g}" for barrier in audit.facet.barriers.values())


def _nucleation(found: Nucleation) -> Table:
    rows = [(f"{p.gse:g}", f"{p.gmc:.4g}", spelt(p.concentration), str(p.rate), number(p.size)) for p in found.points]
    columns = ("Gse", "Gmc", "each type", "mol/l/s (95% interval)", "grown to")
    return Table(f"Unseeded assemblies of {found.name} ({found.scheme})", columns, rows)


def _arrays(result: Result) -> Table:
    groups: dict[tuple[int, str], list[str]] = {}
    for array in result.arrays:
        key = (array["distance_3_interior_types"] or 10**9, array["distance_3"])
        groups.setdefault(key, []).append(f"{array['op1']}-{array['op2']}")
    rows = [
        (scheme, "-" if types == 10**9 else str(types), str(len(names)), " ".join(names))
        for (types, scheme), names in sorted(groups.items())
    ]
    columns = ("cheapest overlay", "interior types", "arrays", "op1-op2")
    caption = "An operator's number is its truth table: bit 2V + H is its value, so 6 is xor and 8 is and."
    return Table("Boolean arrays at distance 3 (radius 2)", columns, rows, caption)
