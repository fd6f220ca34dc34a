"""A result in words and tables, for the terminal and the report alike. All of it is plain text."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from proofs.verdict import Status
from verify.results import Result, TileSetAudit

if TYPE_CHECKING:
    from sim.sweeps.front_rates import Measured, Rate
    from sim.sweeps.summary import Curve

_MOST_RUNS = 20


@dataclass(frozen=True)
class Table:
    """A cell that is a Status is shown in that status's colour."""

    title: str
    columns: tuple[str, ...]
    rows: Sequence[tuple[str, ...]]
    caption: str = ""


def headline(result: Result) -> str:
    """The overall verdict in one sentence; empty where nothing was checked."""
    counts = Counter(row["status"] for row in result.records("checks"))
    words = {Status.CHECKED: "checked up to a bound", Status.UNKNOWN: "undecided"}
    tally = ", ".join(f"{counts[s]} {words.get(s, s)}" for s in Status if counts[s] and s != Status.NOT_APPLICABLE)
    opening = {0: "Everything claimed holds", 1: "Something is refuted", 3: "Something is undecided"}
    return f"{opening[result.exit_status]}: {tally}." if tally else ""


def findings(audit: TileSetAudit) -> list[str]:
    """What is worth knowing about a tile set beside its verdicts, a sentence each."""
    cost = [f"It takes {audit.tile_types} tile types in place of {audit.source_types}."] if audit.source_types else []
    return cost + (audit.inventory.sentences() if audit.inventory else [])


def overview(result: Result) -> Iterator[Table]:
    """The tables on rules, tile sets and searches."""
    columns: tuple[str, ...]
    if result.rules:
        columns = ("rule", "symbols", "window", "smallest window", "depends on", "polynomial")
        yield Table("Rules", columns, [facts.row() for facts in result.rules])
    if any(audit.checks for audit in result.tilesets):
        columns = ("pattern", "scheme", "scale", "types", "interior", "glues", "forced", "distance", "checks")
        caption = (
            "forced: further mismatches that the first one forces in a full 3x3 patch. "
            "distance: fewest mismatches that corrupt a label."
        )
        yield Table("Tile sets", columns, [_tileset_row(audit) for audit in result.tilesets], caption)
    if result.arrays:
        yield _arrays(result)
    if result.search:
        rows = [candidate.row() for candidate in result.search.candidates]
        yield Table("Candidates, cheapest first", ("scheme", "types", "interior", "outcome"), rows)


def measurements(result: Result) -> Iterator[Table]:
    """The tables on simulated runs."""
    if result.command == "simulate":
        yield _runs(result)
    elif result.command == "rate":
        yield from map(_front, result.rates)
        yield from [_laws(result.rates)] * (len(result.rates[0].points) > 1)
    elif result.command in ("all-tilesets", "schemes") and result.curves:
        yield _brief_rates(result)
        yield from [_fronts(result.rates) if result.command == "all-tilesets" else _at_one_speed(result.rates)] * bool(
            result.rates
        )
    elif result.curves:
        yield from map(_curve, result.curves)
        yield _exponents(result.curves)


def _number(value: float | None) -> str:
    return "-" if value is None else f"{value:,}" if isinstance(value, int) else f"{value:.3g}"


def _tileset_row(audit: TileSetAudit) -> tuple[str, ...]:
    system, statuses = audit.system, {check.status for check in audit.checks}
    order = (Status.REFUTED, Status.UNKNOWN, Status.CHECKED, Status.PROVED)
    sizes = (system.scale, audit.tile_types, len(system.interior), system.glue_count)
    counts = map(_number, (*sizes, audit.forced_mismatches, audit.error_distance))
    return (audit.name, audit.scheme, *counts, next((status for status in order if status in statuses), "-"))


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
    title = f"{first.name} ({first.scheme}) at Gse {first.gse:g}, Gmc {first.gmc:g}, {result.settings['canvas']}"
    caption = f"The first {_MOST_RUNS} of {len(result.runs)} runs; --json has all." * (len(result.runs) > _MOST_RUNS)
    return Table(title, columns, rows, caption)


def _order(curve: Curve) -> str:
    return "-" if curve.proven_order is None else f"ε^{curve.proven_order}"


def _brief_rates(result: Result) -> Table:
    columns = ("pattern", "scheme", "proven order", "mismatches per cell", "speed (cells/s)")
    points = [(curve, curve.points[0]) for curve in result.curves]
    rows = [(c.name, c.scheme, _order(c), str(p.mismatch_rate), _number(p.speed.value)) for c, p in points]
    point, size = points[0][1], result.settings["size"]
    caption = (
        f"Gse {point.gse:g}, {point.runs} runs each on a canvas of {size}, with 95% intervals. "
        "The order is a theorem of the independent error model, not of the kTAM."
    )
    return Table("From a seed", columns, rows, caption)


def _curve(curve: Curve) -> Table:
    columns = ("Gse", "runs", "mismatches per cell", "first errors per cell", "clean rectangle", "speed")
    rows = [
        (
            f"{p.gse:g}",
            str(p.runs) + f" ({p.unfinished} unfilled)" * bool(p.unfinished),
            str(p.mismatch_rate),
            str(p.first_error_rate),
            f"{p.clean_rectangle.value:,.0f}",
            *map(_number, (p.speed.value, p.counted_rate)),
        )
        for p in curve.points
    ]
    return Table(f"{curve.name} ({curve.scheme})", (*columns, "counted mismatches"), rows)


def _exponents(curves: Sequence[Curve]) -> Table:
    columns = (
        "pattern",
        "scheme",
        "proven",
        "against ε",
        "mismatches",
        "first errors",
        "growth / facet / boundary",
    )
    rows = []
    for c in curves:
        total = sum(c.causes.values())
        shares = " / ".join(f"{n / total:.0%}" for n in c.causes.values()) + f" of {total}" if total else "-"
        fits = (str(c.exponent), str(c.first_error_exponent))
        rows.append((c.name, c.scheme, _number(c.proven_order), c.against, *fits, shares))
    caption = "Intervals are 95%. The measured ε is the same rate in the unprotected set."
    return Table("Exponents, and the causes of first errors", columns, rows, caption)


def _beside(measured: Measured) -> tuple[str, str, str]:
    return str(measured), _number(measured.predicted), "-" if measured.ratio is None else f"{measured.ratio:.2f}"


def _front(rate: Rate) -> Table:
    rows = [
        (f"{point.gse:g}", kind, *_beside(getattr(point, kind)), point.method)
        for kind in ("mismatches", "faults")
        for point in rate.points
    ]
    title = f"{rate.name} ({rate.scheme}), a steady front of width {rate.width}"
    return Table(title, ("Gse", "per cell", "measured (95% interval)", "counted", "ratio", "method"), rows)


def _laws(rates: Sequence[Rate]) -> Table:
    rows = [
        (rate.scheme, kind, str(law.count), _number(law.order), str(law.exponent))
        for rate in rates
        for kind, law in (("mismatches", rate.mismatches), ("faults", rate.faults))
    ]
    return Table("Exponents", ("scheme", "of", "counted", "order", "fitted (95% interval)"), rows, "ε is e^(-Gse).")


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


def conclusions(result: Result) -> list[str]:
    """What the measurements come to, and what they leave out, a sentence each."""
    judged = [curve.verdict for curve in result.curves if len(curve.points) > 1 or result.command == "compare"]
    if result.command == "rate":
        judged += [f"{rate.verdict} {rate.in_practice}" for rate in result.rates]
    return judged + [f"This run leaves out: {feature}." for feature in result.left_out]
