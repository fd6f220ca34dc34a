"""A result in words and tables, for the terminal and the report alike. All of it is plain text."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from model.amounts import spelt
from model.patterns.rules import Rule
from proofs.theorems.titles import BY_COQ, MAIN_THEOREM, title_of
from proofs.verdict import Check, Status, counted
from verify.answers.resistance import by_interior
from verify.answers.theorems import by_title, provers
from verify.results import Result, TileSetAudit
from verify.tones import Tone, Toned, tone_of, weakest_status, worst

if TYPE_CHECKING:
    from proofs.slips.budget import Exchange
    from sim.sweeps.front_rates import Measured, Rate
    from sim.sweeps.summary import Curve
    from verify.nucleation import Nucleation

_MOST_RUNS, _MOST_DEFECTS = 20, 4
_FACET = "facet: missing bonds that start a row on each of the two straight edges."


@dataclass(frozen=True)
class Table:
    """A cell may be `Toned`. Each table that is not a `detail` fits 80 columns."""

    title: str
    columns: tuple[str, ...]
    rows: Sequence[tuple[str, ...]]
    caption: str = ""
    detail: bool = False  # left out of the terminal unless details are asked for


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
        by, claim = [", ".join(provers(checks)) or "-"] * with_coq, title.statement if title else checks[0].detail
        rows.append((name, Toned(status, worst(map(tone_of, checks))), *by, claim))
    if rows and result.command != "certify":  # whose answer says it all
        caption = MAIN_THEOREM * ("Theorem 1" in groups)
        columns = ("result", "status", *["checked by"] * with_coq, "claim")
        yield Table(f"Theorems, for {result.theorems[0].scope}", columns, rows, caption)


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


def measurements(result: Result) -> Iterator[Table]:
    """The tables on simulated runs."""
    if result.command == "simulate":
        yield _runs(result)
    elif result.command == "rate":
        for rate in result.rates:
            yield _front(rate)
            yield from _exchanges(rate)
        yield from [_laws(result.rates)] * (len(result.rates[0].points) > 1)
    elif result.command in ("all-tilesets", "schemes") and result.curves:
        yield _brief_rates(result)
        yield from [_fronts(result.rates) if result.command == "all-tilesets" else _at_one_speed(result.rates)] * bool(
            result.rates
        )
    elif result.curves:
        yield from map(_curve, result.curves)
        yield _exponents(result.curves)
        yield from _first_errors(result.curves)


def _number(value: float | None) -> str:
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
    columns: tuple[str, ...] = ("right tile", "wrong tile", "glues", "share", "effect")
    if audit.budget and audit.budget.vouched:
        return Table(title, columns, rows, detail=detail)
    return Table(title, columns[:3] + columns[4:], [row[:3] + row[4:] for row in rows], detail=detail)


def _tile_sets(audits: Sequence[TileSetAudit], facets: bool) -> Table:
    rows = [_tileset_row(audit) for audit in audits]
    needless = {"pattern": len({audit.name for audit in audits}) == 1, "scale": all(a.scale == 1 for a in audits)}
    needless["defects"] = all(by_interior(audit) or not audit.budget for audit in audits)
    needless["faults"] = not needless["defects"] and all(row["faults"] == "-" for row in rows)
    needless["forced"] = needless["distance"] = needless["faults"]
    needless["facet"] = not facets or not any(audit.facet for audit in audits)
    needless["interior"] = not needless["facet"]  # 80 columns do not hold both
    columns = tuple(column for column in rows[0] if not needless.get(column))
    caption = (
        "forced: further mismatches that the first one forces in a full patch. "
        "distance: fewest mismatches that corrupt a label, among interior tiles."
        if not needless["forced"]
        else ""
    )
    caption = caption if needless["facet"] else f"{caption} {_FACET}".strip()
    title = "Tile sets" + (f" of {audits[0].name}" if needless["pattern"] else "")
    return Table(title, columns, [tuple(row[column] for column in columns) for row in rows], caption)


def _tileset_row(audit: TileSetAudit) -> dict[str, str]:
    tones, status = {check.name: tone_of(check) for check in audit.checks}, weakest_status(audit.checks)
    sizes = {"scale": audit.scale, "types": audit.tile_types, "interior": audit.interior_types, "glues": audit.glues}
    faults = audit.counted.faults.leading.replace("about ", "~") if audit.counted else ""
    trouble = {Status.REFUTED: Tone.BAD, Status.UNKNOWN: Tone.CAUTION}
    return {
        "pattern": audit.name,
        "scheme": audit.scheme,
        **{name: _number(size) for name, size in sizes.items()},
        "forced": Toned(_number(audit.forced_mismatches), tones.get("forced-mismatches", Tone.NEUTRAL)),
        "distance": Toned(_number(audit.error_distance), tones.get("error-distance", Tone.NEUTRAL)),
        "faults": Toned(faults or "-", tones.get("counted-faults", Tone.NEUTRAL)),
        "defects": Toned((audit.budget and audit.budget.law) or "-", tones.get("budget", Tone.NEUTRAL)),
        "facet": _facet(audit),
        "checks": Toned(status, trouble[status]) if status in trouble else str(status or "-"),
    }


def _facet(audit: TileSetAudit) -> str:
    if not audit.facet or audit.facet.status == Status.UNKNOWN:
        return "-"
    return ", ".join(f"{barrier:g}" for barrier in audit.facet.barriers.values())


def _nucleation(found: Nucleation) -> Table:
    rows = [(f"{p.gse:g}", f"{p.gmc:.4g}", spelt(p.concentration), str(p.rate), _number(p.size)) for p in found.points]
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


def _runs(result: Result) -> Table:
    first = result.runs[0]
    columns = ("run", "outcome", "tiles", "time (s)", "events", "mismatches", "clean rectangle")
    rows = [
        (str(r.index), r.outcome, *map(_number, (r.tiles, r.time, r.events, r.mismatches, r.clean_rectangle)))
        for r in result.runs[:_MOST_RUNS]
    ]
    shown = len(columns) - (not result.settings.get("sheet", True))
    title = f"{first.name} ({first.scheme}) at Gse {first.gse:g}, Gmc {first.gmc:g}, {result.settings['canvas']}"
    caption = (
        f"The first {_MOST_RUNS} of {len(result.runs)} runs; --json has all." if len(result.runs) > _MOST_RUNS else ""
    )
    return Table(title, columns[:shown], [row[:shown] for row in rows], caption)


def _order(curve: Curve) -> str:
    return "-" if curve.proven_order is None else f"ε^{curve.proven_order}"


def _brief_rates(result: Result) -> Table:
    columns = ("pattern", "scheme", "order", "mismatches per cell", "cells/s")
    points = [(curve, curve.points[0]) for curve in result.curves]
    rows = [(c.name, c.scheme, _order(c), str(p.mismatch_rate), _number(p.speed.value)) for c, p in points]
    point, size = points[0][1], result.settings["size"]
    caption = (
        f"Gse {point.gse:g}, {point.runs} runs each on a canvas of {size}, with 95% intervals. "
        "The order is a theorem of the independent error model, not of the kTAM."
    )
    return Table("From a seed", columns, rows, caption)


def _curve(curve: Curve) -> Table:
    columns = ("Gse", "runs", "mismatches per cell", "counted", "clean area", "cells/s")
    rows = [
        (
            f"{p.gse:g}",
            str(p.runs) + ("*" if p.unfinished else ""),
            str(p.mismatch_rate),
            _number(p.counted_rate),
            f"{p.clean_rectangle.value:,.0f}" if curve.sheet else "-",
            _number(p.speed.value),
        )
        for p in curve.points
    ]
    unfilled = ", ".join(f"{p.unfinished} at Gse {p.gse:g}" for p in curve.points if p.unfinished)
    return Table(
        f"{curve.name} ({curve.scheme})", columns, rows, unfilled and f"* Runs that did not finish: {unfilled}."
    )


def _exponents(curves: Sequence[Curve]) -> Table:
    rows = [(c.name, c.scheme, _number(c.proven_order), str(c.exponent), f"{c.against} ε") for c in curves]
    caption = "Intervals are 95%. The measured ε is the same rate in the unprotected set."
    return Table("Exponents of mismatches", ("pattern", "scheme", "proven", "fitted", "against"), rows, caption)


def _first_errors(curves: Sequence[Curve]) -> Iterator[Table]:
    rates = [(c.name, c.scheme, f"{p.gse:g}", str(p.first_error_rate)) for c in curves for p in c.points]
    yield Table("First errors", ("pattern", "scheme", "Gse", "per cell"), rates, detail=True)
    rows = []
    for c in curves:
        total = sum(c.causes.values())
        shares = " / ".join(f"{n / total:.0%}" for n in c.causes.values()) + f" of {total}" if total else "-"
        rows.append((c.name, c.scheme, str(c.first_error_exponent), shares))
    columns = ("pattern", "scheme", "exponent", "growth / facet / boundary")
    yield Table("The exponents and causes of first errors", columns, rows, detail=True)


def _beside(measured: Measured) -> tuple[str, str, str]:
    return str(measured), _number(measured.predicted), "-" if measured.ratio is None else f"{measured.ratio:.2f}"


def _errors(rate: Rate) -> dict[str, str]:
    """The heading of each kind that was measured, with the defects last."""
    kinds = sorted(rate.units, key="defects".__eq__)
    return {kind: f"{kind}/{rate.units[kind]}" for kind in kinds}


def _front(rate: Rate) -> Table:
    rows = [
        (f"{point.gse:g}", heading, *_beside(getattr(point, kind)), point.method)
        for kind, heading in _errors(rate).items()
        for point in rate.points
    ]
    rows += [(f"{p.gse:g}", "yield", *_beside(p.yield_)[:2], "-", p.method) for p in rate.points if p.yield_]
    title = f"{rate.name} ({rate.scheme}), {rate.grown}"
    return Table(title, ("Gse", "of", "measured (95% interval)", "counted", "ratio", "method"), rows)


def _exchanges(rate: Rate) -> Iterator[Table]:
    point = rate.points[-1]
    kinds = sorted(point.exchanges, key=lambda kind: -max(kind.share.value or 0, kind.share.predicted or 0))
    rows = [(kind.right or "-", kind.wrong, *_beside(kind.share)[:2]) for kind in kinds[: 2 * _MOST_DEFECTS]]
    title = f"How defects began at Gse {point.gse:g}"
    if len(kinds) > len(rows):
        title += f": the first {len(rows)} of {len(kinds):,} kinds"
    if any(kind.share.value for kind in kinds):
        yield Table(title, ("right tile", "wrong tile", "share (95% interval)", "counted"), rows)


def _laws(rates: Sequence[Rate]) -> Table:
    laws = [(rate.scheme, kind, getattr(rate, kind)) for rate in rates for kind in _errors(rate)]
    rows = [(scheme, kind, str(law.count), _number(law.order), str(law.exponent)) for scheme, kind, law in laws]
    unit = max(law.unit for _, _, law in laws)
    caption = "ε is e^(-Gse)." if unit == 1 else f"ε is e^(-{unit:.3g}·Gse)."
    return Table("Exponents", ("scheme", "of", "counted", "order", "fitted (95% interval)"), rows, caption)


def _fronts(rates: Sequence[Rate]) -> Table:
    rows = [(r.name, r.scheme, str(r.faults.count), *_beside(r.points[0].faults)) for r in rates]
    title = f"Faults per cell on a steady front at Gse {rates[0].points[0].gse:g}"
    return Table(title, ("pattern", "scheme", "law", "measured (95% interval)", "counted", "ratio"), rows)


def _at_one_speed(rates: Sequence[Rate]) -> Table:
    ranked = sorted(rates, key=lambda rate: rate.points[0].faults.value or 0)
    rows = [
        (r.scheme, str(r.scale), _number(r.tile_types), f"{p.gse:g}", _number(p.speed), str(p.faults))
        for r in ranked
        for p in r.points
    ]
    columns = ("scheme", "scale", "types", "Gse", "speed", "faults per cell")
    return Table("Steady fronts at one speed, the best first", columns, rows, "Speed is in diagonals a second.")
