"""Values as static HTML for Jupyter. Styles are all inline, and text takes the colour of the theme."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np

from model.patterns.rules import Rule
from model.tiles.assembly import EMPTY, Assembly
from model.tiles.system import Tile, TileSystem
from proofs.verdict import Check, counted
from verify import tables
from verify.draw import raster, svg
from verify.draw.cropping import trimmed
from verify.draw.text import clipped
from verify.report.markup import Content, Markup, assembly_image, badge, examples_of, table, tag
from verify.report.verdicts import groups, sentences
from verify.results import Result, TileSetAudit

_PATTERN_SIDE = 64
_MOST_TILES = 24
_LARGEST_PATCH = 7
_CELL = "text-align:left;vertical-align:top;padding:2px 8px"
_FLOW = "display:flex;flex-wrap:wrap;align-items:flex-start;gap:4px;overflow-x:auto"


def to_html(value: object) -> str:
    """A rule, tile system, assembly, check, audit or result as a fragment with no script."""
    match value:
        case Rule():
            content = _rule(value)
        case TileSystem():
            content = _system(value)
        case Assembly():
            content = _assembly(value)
        case Check():
            content = _check(value)
        case TileSetAudit():
            content = _audit(value)
        case Result():
            content = _result(value)
        case _:
            raise TypeError(f"cannot draw a {type(value).__name__}")
    # The classes are MathJax's own: without them a notebook takes a name with two $ for a formula.
    return str(tag("div", content, class_="tex2jax_ignore mathjax_ignore", style="overflow-wrap:break-word"))


def _heading(name: str, facts: str) -> Markup:
    return tag("p", tag("strong", name), f": {facts}")


def _rule(rule: Rule) -> Iterator[Content]:
    yield _heading(rule.name, f"{rule.width}x{rule.height} window, {counted(len(rule.symbols), 'symbol')}")
    yield rule.text and tag("p", tag("code", clipped(rule.text, 400)))
    colours = rule.colours or (None,) * len(rule.symbols)
    cells = TileSystem(rule.name, tuple(Tile(s, s, colour=c) for s, c in zip(rule.symbols, colours, strict=True)))
    grid = [[EMPTY if cell is None else cell for cell in row] for row in rule.evaluate(_PATTERN_SIDE, {})]
    yield assembly_image(Assembly(cells, np.array(grid, dtype=np.int32)), f"The pattern of {rule.name}", 256)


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
    yield tag("p", badge(check.status), " ", tag("strong", check.name), check.detail and f": {check.detail}")
    yield check.scope and tag("p", tag("small", f"Scope: {check.scope}"))
    for example in examples_of(check).values():
        drawn = Markup(svg.example_svg(example))
        yield tag("div", drawn, style="overflow-x:auto")


def _checks(title: str, checks: Sequence[Check]) -> Content:
    rows = [(check.status, check.name, check.detail, check.scope) for check in checks]
    return table(tables.Table(title, ("status", "check", "finding", "scope"), rows), _CELL) if rows else None


def _audit(audit: TileSetAudit) -> Iterator[Content]:
    yield _system_heading(audit.system)
    yield _checks("", audit.checks)
    yield (tag("p", sentence) for sentence in tables.findings(audit))
    if audit.pattern:
        yield assembly_image(trimmed(audit.pattern), f"The pattern of {audit.name}", 256)


def _result(result: Result) -> Iterator[Content]:
    yield tag("p", tag("strong", tables.headline(result) or f"Result of {result.command}"))
    yield (tag("p", sentence) for sentence in (*sentences(result), *(f"Warning: {w}" for w in result.warnings)))
    yield (_checks(group.title, group.checks) for group in groups(result) if not group.routine)
    yield (table(part, _CELL) for part in (*tables.overview(result), *tables.measurements(result)))
    if result.command == "simulate" and result.assemblies:
        yield _assembly(result.assemblies[0][1])
    elif result.command == "compare" and result.curves:
        from verify.draw.plots import plots  # matplotlib is slow to import

        (content,) = plots(result.curves, ".png", ["error-rates"]).values()
        yield tag("img", src=raster.data_address(content), alt="Error rates", width=680, style="max-width:100%")
