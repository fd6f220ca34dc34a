"""HTML for the page and for notebooks. Text is escaped unless it is known to be markup."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TypeAlias

from model.tiles.assembly import Assembly
from proofs.verdict import Check, Example, Status
from verify.draw import raster
from verify.draw.text import escaped
from verify.tables import Table

_VOID = {"img", "input", "meta", "link", "br"}
# White reads on each of these, whatever lies behind the badge.
_STATUS_COLOURS = {
    Status.PROVED: "#17753a",
    Status.CHECKED: "#0b6799",
    Status.REFUTED: "#c21525",
    Status.UNKNOWN: "#946000",
    Status.NOT_APPLICABLE: "#666e7a",
}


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


def badge(status: Status) -> Markup:
    """A status as a word on its colour."""
    shape = "color:#fff;border-radius:4px;padding:1px 7px;font-size:85%;font-weight:600;white-space:nowrap"
    return tag("span", status.replace("-", " "), style=f"background:{_STATUS_COLOURS[status]};{shape}")


def table(source: Table, cell_style: str | bool = False) -> Markup:
    """A table under its title. One too wide for its place scrolls by itself."""

    def row(kind: str, cells: Iterable[str]) -> Markup:
        return tag("tr", (tag(kind, badge(c) if isinstance(c, Status) else c, style=cell_style) for c in cells))

    grid = tag("table", tag("thead", row("th", source.columns)), tag("tbody", (row("td", r) for r in source.rows)))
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
    crisp = ";image-rendering:pixelated" * (shown >= 2 * box.width)
    return tag("img", src=address, alt=description, width=shown, style=f"max-width:100%{crisp}")


def examples_of(check: Check) -> dict[str, Example]:
    """What a check has to show, by the name of its kind."""
    kinds = {"counterexample": check.counterexample, "witness": check.witness}
    return {kind: example for kind, example in kinds.items() if example}
