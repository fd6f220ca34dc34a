"""Users' text made fit to show: visible, short enough, and never taken for markup."""

import html
import unicodedata

from rich.cells import cell_len, set_cell_size

from model.tiles.system import Glue, TileSystem


def plain_text(text: str) -> str:
    r"""The text on one line, with control, bidirectional and other unprintable characters spelled out.

    >>> print(plain_text("a\x1b[2J\nε"))
    a\x1b[2J\nε
    """
    if text.isprintable():
        return text
    return "".join(c if c.isprintable() or unicodedata.category(c) == "Zs" else spelled_out(c) for c in text)


def spelled_out(character: str) -> str:
    """A character as its Python escape."""
    return character.encode("unicode_escape").decode()


def clipped(text: str, columns: int, ellipsis: str = "…") -> str:
    """Plain text of at most so many columns.

    >>> clipped("sierpinski", 6)
    'sierp…'
    """
    text = plain_text(text)
    return text if cell_len(text) <= columns else set_cell_size(text, columns - 1) + ellipsis


def escaped(text: object) -> str:
    """Plain text for HTML or SVG, in an element or in a quoted attribute."""
    return html.escape(plain_text(str(text)))


def glue_text(glue: Glue, system: TileSystem) -> str:
    """A glue's colour, and the strength with which it binds its partner, in words."""
    strength = system.strengths.of(glue)
    return f"{glue.colour}, strength {strength:g}" if glue.colour or strength else "no glue"
