"""The frame of the page, and the order of its sections."""

from __future__ import annotations

import base64
import hashlib
from importlib import resources

from model.tiles.system import TileSystem
from verify.draw.text import clipped
from verify.report.figures import assemblies, defects, examples, further_plots, paths, patterns, tile_sets
from verify.report.markup import Markup, joined, tag
from verify.report.opening import opening
from verify.report.packing import data_script
from verify.report.provenance import provenance
from verify.report.verdicts import summaries, verdicts
from verify.results import Result

_SECTIONS = {
    "Defects": defects,
    "Rows and nuclei": paths,
    "Tables": summaries,
    "Verdicts": verdicts,
    "Patterns": patterns,
    "Tile sets": tile_sets,
    "Counterexamples and witnesses": examples,
    "Simulated assemblies": assemblies,
    "More plots": further_plots,
    "To reproduce": provenance,
}
_SCRIPTS = ("data.js", "tiles.js", "scene.js", "viewer.js")
_MOST_NAMES = 3


def report_html(result: Result) -> str:
    """The whole page. It holds its own pictures, styles and scripts, and its policy forbids any request."""
    sections = {name: content for name, section in _SECTIONS.items() if (content := joined(section(result)))}
    unfolded = {
        "Tables": result.command in ("prove", "schemes", "protocol"),
        "Defects": isinstance(result.source, TileSystem),
        "Verdicts": not result.ok,
        "Counterexamples and witnesses": result.command == "nucleate",
        "Simulated assemblies": result.command == "simulate",
    }
    folds = (
        tag(
            "details",
            tag("summary", tag("h2", name)),
            content,
            id=name.lower().replace(" ", "-"),
            open=unfolded.get(name, False),
        )
        for name, content in sections.items()
    )
    script, title = Markup("\n".join(map(_resource, _SCRIPTS))), _title(result)
    digest = base64.b64encode(hashlib.sha256(script.encode()).digest()).decode()
    policy = f"default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'sha256-{digest}'"
    head = tag(
        "head",
        tag("meta", charset="utf-8"),
        tag("meta", http_equiv="Content-Security-Policy", content=policy),
        tag("meta", name="viewport", content="width=device-width, initial-scale=1"),
        tag("title", title),
        tag("link", rel="icon", href="data:,"),
        tag("style", _resource("page.css")),
    )
    body = tag(
        "body",
        tag("h1", title),
        tag("main", tag("section", opening(result), id="answer"), (tag("section", fold) for fold in folds)),
        data_script(result),
        tag("script", script, type="module"),
    )
    return f"<!doctype html>\n{tag('html', head, body, lang='en')}\n"


def _title(result: Result) -> str:
    names = list(
        dict.fromkeys(
            [
                *(a.name for a in result.tilesets),
                *(run.name for run in result.runs),
                *(rate.name for rate in result.rates),
                *(found.name for found in result.nucleation),
                *(plan.name for plan in [result.protocol] if plan),
            ]
        )
    )
    subject = ", ".join(clipped(name, 60) for name in names)
    return f"tileproof {result.command}" + (f": {subject}" if 0 < len(names) <= _MOST_NAMES else "")


def _resource(name: str) -> Markup:
    return Markup(resources.files(__package__).joinpath(name).read_text("utf-8"))
