"""The sections that are pictures: patterns, tile sets, examples, assemblies and plots."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from importlib import resources

import numpy as np

from model.tiles.assembly import EMPTY, Assembly
from model.tiles.system import TileSystem
from proofs.verdict import Example, counted
from verify.draw import raster, svg
from verify.draw.colours import fills
from verify.draw.cropping import trimmed
from verify.draw.defect_map import defect_map
from verify.draw.text import clipped
from verify.report.markup import Content, Markup, assembly_image, examples_of, tag
from verify.report.packing import systems_of
from verify.report.verdicts import FEW, anchor, groups
from verify.results import Result

_MOST_DRAWN = 36
_MOST_KEYED = 12
_MOST_DEFECTS = 8
_CAPTIONS = {
    "rates": "Measured errors with 95% intervals, on the lines that were counted from the tiles.",
    "error-rates": "Errors in growth from a seed with 95% intervals. The counted rate is that of the interior.",
    "nucleation": "Assemblies that start with no seed, with 95% intervals.",
    "protocol": "The temperature, the mean size, and the share that is whole and right with its 95% interval.",
    "exponent": "Mismatches against ε. Both lines are laid through the points, so compare only slopes.",
    "clean-rectangle": "The median area of the largest rectangle at the origin with no wrong label.",
    "speed": "Accuracy against speed: lower and further right is better.",
    "causes": "What caused the first errors, over all runs.",
}


def patterns(result: Result) -> Content:
    """Error-free growth. Schemes that grow the same picture share it."""
    pictures: dict[tuple[str, Markup, Markup], list[str]] = {}
    for audit in result.tilesets:
        if grown := audit.pattern:
            image = assembly_image(trimmed(grown), f"The pattern of {audit.name}", 256)
            pictures.setdefault((audit.name, image, _key(grown)), []).append(audit.scheme)
    figures = [
        tag("figure", image, tag("figcaption", tag("strong", name), f" ({', '.join(schemes)})", key))
        for (name, image, key), schemes in pictures.items()
    ]
    return figures and [
        tag("p", "Growth without errors, north up."),
        tag("div", figures, class_="flow patterns"),
    ]


def _key(assembly: Assembly) -> Markup:
    colours, tiles = fills(assembly.system), assembly.system.tiles
    used = sorted({(tiles[i].label, colours[i]) for i in np.unique(assembly.grid).tolist() if i != EMPTY})
    entries = (tag("span", tag("i", class_="swatch", style=f"background:{c}"), clipped(label, 16)) for label, c in used)
    return tag("div", entries if len(used) <= _MOST_KEYED else None, class_="key")


def tile_sets(result: Result) -> Iterator[Content]:
    """The first types of each set drawn, and a list of all that the script fills."""
    systems = systems_of(result)
    if systems:
        yield tag("p", f"{svg.KEY} In a generated glue, _ stands for ⊥.")
    for number, system in enumerate(systems):
        count = len(system.tiles)
        search = tag(
            "input",
            type="search",
            placeholder="Name, label, glue or role",
            aria_label="Search the tile types",
        )
        paging = (tag("button", word, name=word.lower()) for word in ("Previous", "Next"))
        listing = tag(
            "details",
            tag("summary", f"Search and list all {count:,}"),
            tag("div", search, paging, tag("output"), class_="controls"),
            tag("div", tag("table", class_="wide types"), class_="scroll"),
            data_system=number,
        )
        size = tag("small", f"{counted(count, 'tile type')}, {counted(system.glue_count, 'glue')}")
        yield tag(
            "details",
            tag("summary", f"{system.name} ({system.scheme}) ", size),
            tag("div", map(Markup, svg.type_svgs(system, _MOST_DRAWN)), class_="flow tiles"),
            tag("p", tag("small", f"The first {_MOST_DRAWN} of {count:,} are drawn.")) if count > _MOST_DRAWN else None,
            listing,
            open=len(systems) <= FEW,
        )


def defects(result: Result) -> Iterator[Content]:
    """For each set with a budget: where its heaviest kinds of defect strike, and each beside the right tiles."""
    budgets = [(audit, audit.budget) for audit in result.tilesets if audit.budget and audit.budget.defects]
    if budgets:
        yield tag("p", "A red dot marks where a defect begins. Red rings mark mismatches, and a blue frame the slip.")
    for audit, budget in budgets:
        kinds = budget.defects[: _MOST_DEFECTS if len(budgets) == 1 and isinstance(result.source, TileSystem) else 2]
        strikes = Markup(defect_map(budget.assembly, [kind.sites for kind in kinds])) if budget.assembly else None
        shown: list[Content] = []
        for number, kind in enumerate(kinds, 1):
            share = f": {kind.share:.0%} of the rate" if budget.vouched else ""
            shown.append(_example(f"{number}. {kind}{share}", kind.witness))
            if kind.path and number == 1:
                shown.append(_example("Step by step", kind.path))
        count = tag("small", f"{len(kinds)} of {counted(len(budget.defects), 'kind')}")
        title = tag("summary", f"{audit.name} ({audit.scheme}) ", count)
        yield tag("details", title, tag("div", strikes, class_="scroll"), shown, open=len(budgets) <= FEW)


def paths(result: Result) -> Iterator[Content]:
    """The lowest paths to a row on each edge of a sheet, and to a nucleus."""
    for audit in result.tilesets:
        title = f"{audit.name} ({audit.scheme})"
        if audit.facet and audit.facet.paths:
            rows = [_example(f"A row on the {edge} edge", path) for edge, path in audit.facet.paths.items()]
            yield tag("details", tag("summary", title), rows)
        if audit.start and audit.start.path:
            yield tag("details", tag("summary", title), _example("A start from the seed", audit.start.path))
    for found in result.nucleation:
        if found.barrier.path:
            yield _example("A nucleus", found.barrier.path)


def examples(result: Result) -> Content:
    """Each counterexample and witness, then what ruled out each candidate of a search."""
    blocks = []
    for number, group in enumerate(groups(result)):
        drawn = [
            _example(f"{check.name}: {kind}", example, anchor(number, n, kind))
            for n, check in enumerate(group.checks)
            for kind, example in examples_of(check).items()
        ]
        if drawn:
            blocks.append(tag("details", tag("summary", group.title), drawn, open=not group.routine))
    for candidate in result.search.candidates if result.search else ():
        if candidate.example:
            blocks.append(
                tag(
                    "details",
                    tag("summary", f"Candidate {candidate.scheme}"),
                    _example("", candidate.example),
                )
            )
    return blocks and [
        tag("p", "Red rings mark mismatched edges, and a blue frame the site in question."),
        blocks,
    ]


def _example(title: str, example: Example, identifier: str | bool = False) -> Markup:
    patches = [
        tag(
            "figure",
            tag("div", Markup(svg.patch_svg(patch, example.site)), class_="scroll"),
            tag("figcaption", caption),
        )
        for patch, caption in zip(example.patches, example.captions, strict=True)
    ]
    values = (
        tag("div", tag("small", clipped(f"{key}: {value}", 600)))
        for key, value in example.values.items()
        if key != "steps"
    )
    figures = tag("div", patches, class_="flow patches")
    return tag("article", title and tag("h3", title), tag("p", example.summary), figures, values, id=identifier)


def assemblies(result: Result) -> Iterator[Content]:
    """The viewer, with a choice of runs, and a still picture for a reader whose scripts are off."""
    if not result.assemblies:
        return
    names = [
        f"{r.name} ({r.scheme}), Gse {r.gse:g}, Gmc {r.gmc:g}, run {r.index}, seed {r.seed}: {r.outcome}"
        for r, _ in result.assemblies
    ]
    choice = tag("select", (tag("option", name) for name in names), aria_label="Run")
    controls = Markup(resources.files(__package__).joinpath("viewer.html").read_text("utf-8"))
    yield tag("div", choice, controls, id="viewer", hidden=True)
    still = assembly_image(result.assemblies[0][1], names[0], 512, errors=True)
    yield tag("noscript", tag("figure", still, tag("figcaption", f"{names[0]}. Allow scripts to explore it.")))


def plot_names(result: Result) -> list[str]:
    """The plots that the runs can fill, the chief one first. Those against Gse or ε need a sweep."""
    measured = {"rates": result.rates, "nucleation": any(each.points for each in result.nucleation)}
    names = [name for name, has in (measured | {"protocol": result.protocol}).items() if has]
    if result.curves:
        from verify.draw.plots import is_sweep, plots_of  # matplotlib is slow to import

        needless = () if is_sweep(result.curves) else ("exponent", "clean-rectangle")
        names += [name for name in plots_of(result.curves) if name not in needless]
    return names


def further_plots(result: Result) -> Content:
    """All but the one on the first screen."""
    return plot_figures(result, plot_names(result)[1:])


def plot_figures(result: Result, names: Iterable[str]) -> Iterator[Content]:
    """Each with its caption."""
    for name in names:
        from verify.draw.charts import chart

        image = tag("img", src=raster.data_address(chart(result, name, ".svg"), "image/svg+xml"), alt=f"Plot: {name}")
        yield tag("figure", image, tag("figcaption", _CAPTIONS[name]), class_="plot")
