"""Values as static HTML for Jupyter. Styles are all inline, and text takes the colour of the theme."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from typing import Any

from model.patterns.rules import Rule
from model.tiles.assembly import Assembly
from model.tiles.system import TileSystem
from proofs.verdict import Check, Example, counted
from verify import measurement_tables, tables
from verify.draw import raster, svg
from verify.draw.cropping import trimmed
from verify.draw.text import clipped
from verify.draw.thumbnails import pattern_of
from verify.report.markup import Content, Markup, assembly_image, badge, examples_of, statements, table, tag
from verify.report.opening import forcing_figure
from verify.report.verdicts import groups
from verify.results import Result, TileSetAudit
from verify.tones import status_cell

_MOST_TILES = 24
_LARGEST_PATCH = 7
_CELL = "text-align:left;vertical-align:top;padding:2px 8px"
_FLOW = "display:flex;flex-wrap:wrap;align-items:flex-start;gap:4px;overflow-x:auto"


def to_html(value: object) -> str:
    """A rule, tile system, assembly, check, example, audit, curve, rate or result as a fragment with no script."""
    kinds: dict[type, Callable[[Any], Content]] = {Rule: _rule, TileSystem: _system, Assembly: _assembly}
    kinds |= {Check: _check, Example: _example, TileSetAudit: _audit, Result: _result}
    content = next((show for kind, show in kinds.items() if isinstance(value, kind)), _measured)(value)
    # The classes are MathJax's own: without them a notebook takes a name with two $ for a formula.
    return str(tag("div", content, class_="tex2jax_ignore mathjax_ignore", style="overflow-wrap:break-word"))


def _heading(name: str, facts: str) -> Markup:
    return tag("p", tag("strong", name), f": {facts}")


def _rule(rule: Rule) -> Iterator[Content]:
    yield _heading(rule.name, f"{rule.width}x{rule.height} window, {counted(len(rule.symbols), 'symbol')}")
    yield rule.text and tag("p", tag("code", clipped(rule.normal_form, 400)))
    yield tag("p", tag("small", clipped(str(rule.axes), 400)))
    yield assembly_image(pattern_of(rule), f"The pattern of {rule.name}", 256)


def _system_heading(system: TileSystem) -> Markup:
    sizes = f"{counted(len(system.tiles), 'tile type')}, {counted(system.glue_count, 'glue')}"
    return _heading(f"{system.name} ({system.scheme})", f"{sizes}, temperature {system.temperature:g}")


def _system(system: TileSystem) -> Iterator[Content]:
    yield _system_heading(system)
    yield tag("div", map(Markup, svg.type_svgs(system, _MOST_TILES)), style=_FLOW)
    if len(system.tiles) > _MOST_TILES:
        yield tag("p", tag("small", f"The first {_MOST_TILES} are drawn."))


def _assembly(assembly: Assembly) -> Iterator[Content]:
    box, system = assembly.box, assembly.system
    mismatches = sum(int(mask.sum()) for mask in assembly.mismatch_masks())
    counts = f"{counted(assembly.tile_count, 'tile')} on {box.width}x{box.height}"
    yield _heading(f"{system.name} ({system.scheme})", f"{counts}, {counted(mismatches, 'mismatch', 'mismatches')}")
    if max(box.width, box.height) <= _LARGEST_PATCH:
        yield tag("div", Markup(svg.patch_svg(assembly)), style="overflow-x:auto")
    else:
        yield assembly_image(assembly, f"An assembly of {system.name}", 512, errors=bool(mismatches))


def _check(check: Check) -> Iterator[Content]:
    yield tag("p", badge(status_cell(check)), " ", tag("strong", check.name), check.detail and f": {check.detail}")
    yield check.scope and tag("p", tag("small", f"Scope: {check.scope}"))
    yield map(_example, examples_of(check).values())


def _example(example: Example) -> Iterator[Content]:
    yield tag("div", Markup(svg.example_svg(example)), style="overflow-x:auto")


def _checks(title: str, checks: Sequence[Check]) -> Content:
    rows = [(status_cell(check), check.name, check.detail, check.scope) for check in checks]
    return table(tables.Table(title, ("status", "check", "finding", "scope"), rows), _CELL) if rows else None


def _audit(audit: TileSetAudit) -> Iterator[Content]:
    yield _system_heading(audit.system)
    yield _checks("", audit.checks)
    yield (tag("p", sentence) for sentence in tables.findings(audit))
    if audit.pattern:
        yield assembly_image(trimmed(audit.pattern), f"The pattern of {audit.name}", 256)


def _measured(value: object) -> Iterator[Content]:
    """A rate or a curve: its verdict, its plot and its table."""
    from verify.answers.curves import Curve
    from verify.answers.rates import Rate  # these load the simulator, which nothing else here needs

    if isinstance(value, Rate):
        result, words = Result("rate", rates=(value,)), f"{value.verdict} {value.in_practice}"
    elif isinstance(value, Curve):
        result, words = Result("compare", curves=(value,)), value.verdict
    else:
        raise TypeError(f"cannot draw a {type(value).__name__}")
    yield [tag("p", words), _plot(result), table(next(measurement_tables.measurements(result)), _CELL)]


def _plot(result: Result) -> Markup:
    from verify.draw.charts import chart

    content = chart(result, "rates" if result.rates else "error-rates", ".png")
    return tag("img", src=raster.data_address(content), alt="Error rates", width=680, style="max-width:100%")


def _result(result: Result) -> Iterator[Content]:
    answer = result.answer
    yield statements((*answer.lead, *answer.advice))
    yield (tag("p", f"Warning: {warning}") for warning in result.warnings)
    yield (tag("p", f"{label}: ", tag("code", clipped(text, 400))) for label, text in tables.understood(result).items())
    if result.command == "simulate" and result.assemblies:
        yield _assembly(result.assemblies[0][1])
    elif result.command in ("compare", "rate") and (result.curves or result.rates):
        yield _plot(result)
    elif result.command == "audit" and result.tilesets and (grown := result.tilesets[0].pattern):
        yield assembly_image(trimmed(grown), "Growth without errors", 192)
    parts = (*tables.theorems(result), *tables.overview(result), *measurement_tables.measurements(result))
    yield (table(part, _CELL) for part in parts if not part.detail)
    yield forcing_figure(result)
    yield statements(answer.remarks)
    if result.checks:
        checks = (_checks(group.title, group.checks) for group in groups(result) if not group.routine)
        yield tag("details", tag("summary", f"Checks: {tables.tally(result.checks)}"), checks, open=not result.ok)
