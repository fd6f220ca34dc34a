"""The first screen: the answer, the rule, a picture and the chief plot."""

from __future__ import annotations

from collections.abc import Iterator

from model.patterns import catalogue
from verify import tables
from verify.draw import forcing_patch
from verify.draw.cropping import trimmed
from verify.draw.text import clipped
from verify.draw.thumbnails import pattern_of
from verify.report.figures import plot_figures, plot_names
from verify.report.markup import Content, Markup, assembly_image, statements, tag
from verify.results import Result

_LONGEST_RULE = 300


def opening(result: Result) -> Iterator[Content]:
    """In this order a phone's first screen holds all four; a wide screen sets them side by side."""
    answer = result.answer
    rule = [
        tag("p", tag("small", f"{label}: "), tag("code", clipped(text, _LONGEST_RULE)))
        for label, text in tables.understood(result).items()
    ]
    yield tag("div", statements(answer.lead), class_="lead")
    yield tag("div", _picture(result), tag("div", rule) if rule else None, class_="subject")
    yield plot_figures(result, plot_names(result)[:1])
    warnings = (tag("p", tag("strong", "Warning: "), warning, class_="warning") for warning in result.warnings)
    forcing = forcing_figure(result) if result.tilesets else None  # with no pattern, it is the picture
    yield tag("div", statements(answer.advice), warnings, statements(answer.remarks), forcing, class_="advice")


def forcing_figure(result: Result) -> Content:
    """The patch of the forcing theorem, where that is proved."""
    if not tables.shows_forcing(result):
        return None
    return tag("figure", Markup(forcing_patch.patch_svg()), tag("figcaption", forcing_patch.CAPTION), class_="forcing")


def _picture(result: Result) -> Content:
    if result.command == "simulate" and result.assemblies:
        pictures = [("Mismatches are red", result.assemblies[0][1])]
    else:
        largest_first = sorted(result.tilesets, key=lambda audit: -audit.scale)
        grown = {audit.name: audit.pattern for audit in largest_first if audit.pattern}
        if not grown and result.source:
            grown = {result.source.name: pattern_of(result.source)}
        grown = grown or {run.name: pattern_of(assembly.system) for run, assembly in result.assemblies}
        pictures = [(clipped(name, 40), assembly) for name, assembly in grown.items()][: len(catalogue.PAPER)]
    return [
        tag(
            "figure",
            assembly_image(trimmed(assembly), caption, 256, errors=result.command == "simulate"),
            tag("figcaption", caption),
            class_="picture",
        )
        for caption, assembly in pictures
    ] or forcing_figure(result)
