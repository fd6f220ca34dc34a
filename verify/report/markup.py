"""HTML for the page and for notebooks. Text is escaped unless it is known to be markup."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TypeAlias

from model.tiles.assembly import Assembly
from proofs.verdict import Check, Example
from verify.answers.statements import Statement
from verify.draw import raster
from verify.draw.text import escaped
from verify.tables import Table
from verify.tones import Tone, Toned

_VOID = {"img", "input", "meta", "link", "br"}
# White reads on each of these, whatever lies behind the badge.
_TONE_COLOURS = {Tone.GOOD: "#17753a", Tone.CAUTION: "#946000", Tone.BAD: "#c21525", Tone.NEUTRAL: "#666e7a"}
_MOST_ABREAST = 4  # a table of more columns is stacked on a narrow screen


class Markup(str):
    """Text that is HTML already."""

    __slots__ = ()


Content: TypeAlias = "str | Iterable[Content] | None"


def tag(element: str, /, *content: Content, **attributes: object) -> Markup:
    """An element. `class_` gives `class` and `aria_label` gives `aria-label`; False leaves an attribute out.

    >>> tag("p", "<script>", class_="a", hidden=True, title=False)
    '<p class="a" hidden>&lt;script&gt;</p>'
    """
    written = "".join(
        " " + name.rstrip("_").replace("_", "-") + ("" if value is True else f'="{escaped(value)}"')
        for name, value in attributes.items()
        if value is not False
    )
    return Markup(f"<{element}{written}>" + ("" if element in _VOID else f"{joined(content)}</{element}>"))


def joined(content: Content) -> Markup:
    """Pieces, nested to any depth, as one."""
    if isinstance(content, Markup):
        return content
    return Markup(escaped(content) if isinstance(content, str) else "".join(map(joined, content or ())))


def badge(cell: Toned) -> Markup:
    """A word or a number on the colour of its tone."""
    shape = "color:#fff;border-radius:4px;padding:1px 7px;font-size:85%;font-weight:600;white-space:nowrap"
    return tag("span", cell.replace("not-", "not "), style=f"background:{_TONE_COLOURS[cell.tone]};{shape}")


def statements(parts: Iterable[Statement]) -> Content:
    """A paragraph for each, with a bar in the colour of its tone, and any command under it."""
    return [
        [
            tag("p", part.opening, style=_bar(part.tone)),
            part.command and tag("pre", tag("code", part.command), style="white-space:pre-wrap"),
        ]
        for part in parts
    ]


def _bar(tone: Tone) -> str | bool:
    return tone != Tone.NEUTRAL and f"border-left:5px solid {_TONE_COLOURS[tone]};padding-left:0.6em"


def table(source: Table, cell_style: str | bool = False) -> Markup:
    """A table under its title. Each cell knows its column, so that the page can stack a wide table."""

    def cell(column: str, text: str) -> Markup:
        toned = isinstance(text, Toned) and text.tone != Tone.NEUTRAL and badge(text)
        return tag("td", toned or text, style=cell_style, data_column=not cell_style and column)

    head = tag("tr", (tag("th", column, style=cell_style) for column in source.columns))
    rows = (tag("tr", map(cell, source.columns, row)) for row in source.rows)
    grid = tag("table", tag("thead", head), tag("tbody", rows), class_=len(source.columns) > _MOST_ABREAST and "wide")
    return tag(
        "div",
        source.title and tag("p", tag("strong", source.title)),
        tag("div", grid, style="overflow-x:auto"),
        source.caption and tag("p", tag("small", source.caption)),
    )


def assembly_image(assembly: Assembly, description: str, width: int, errors: bool = False) -> Markup:
    """An assembly as a picture of at most `width` pixels each way."""
    address = raster.data_address(raster.png(assembly, errors=errors, side=2 * width))
    box = assembly.box
    shown = max(1, min(32 * box.width, width * box.width // max(box.width, box.height)))
    crisp = ";image-rendering:pixelated" if shown >= 2 * box.width else ""
    return tag("img", src=address, alt=description, width=shown, style=f"max-width:100%{crisp}")


def examples_of(check: Check) -> dict[str, Example]:
    """What a check has to show, by the name of its kind."""
    kinds = {"counterexample": check.counterexample, "witness": check.witness}
    return {kind: example for kind, example in kinds.items() if example}
