"""The patch of the forcing theorem, with the tiles named as in the paper."""

from collections.abc import Iterator

from proofs.theorems.titles import FORCING_CASES, PATCH, ForcingCase
from verify.draw.colours import INK, MISMATCH, SITE
from verify.draw.svg import document

CAPTION = "Theorem 4: if the edge marked X mismatches, so does one of those marked ?."
_SIDE, _GAP, _HEAD = 54, 28, 26


def _mark(case: ForcingCase, edge: str) -> str:
    return "X" if edge == case.first else "?" if edge in case.others else ""


def text_lines() -> list[str]:
    """The two cases side by side.

    >>> print(*text_lines()[3:], sep="\\n")
      [w] ? [t] ? [q]        [w] X [t] - [q]
       ?     X     ?          ?     ?     |
      [u] ? [v] ? [p]        [u] ? [v] - [p]
    """

    def lines(case: ForcingCase) -> Iterator[str]:
        yield case.name
        for row, below in zip(PATCH, (*PATCH[1:], ""), strict=True):
            yield "".join(f"[{edge[0]}] {_mark(case, edge) or '-'} " for edge in (row[:2], row[1:])) + f"[{row[2]}]"
            if below:
                yield "   ".join(
                    f" {_mark(case, south + north) or '|'} " for south, north in zip(below, row, strict=True)
                )

    return [
        "  " + "".join(p.ljust(23) for p in parts).rstrip() for parts in zip(*map(lines, FORCING_CASES), strict=True)
    ]


def patch_svg() -> str:
    """The same as a drawing."""
    parts = []

    def text(words: str, x: float, y: float, colour: str = INK, size: int = 17) -> str:
        return f'<text x="{x:g}" y="{y + size / 3:g}" font-size="{size}" fill="{colour}">{words}</text>'

    for number, case in enumerate(FORCING_CASES):
        left = 8 + number * (3 * _SIDE + _GAP)
        centres = {
            name: (left + (column + 0.5) * _SIDE, _HEAD + (row + 0.5) * _SIDE)
            for row, names in enumerate(PATCH)
            for column, name in enumerate(names)
        }
        parts.append(text(case.name, left + 1.5 * _SIDE, _HEAD / 2, size=14))
        for name, (x, y) in centres.items():
            place = f'x="{x - _SIDE / 2:g}" y="{y - _SIDE / 2:g}" width="{_SIDE}" height="{_SIDE}"'
            parts += [f'<rect {place} fill="{"#dfe5ee" if name == "t" else "#fff"}" stroke="#888"/>', text(name, x, y)]
        for edge in (case.first, *case.others):
            x, y = (sum(pair) / 2 for pair in zip(*(centres[name] for name in edge), strict=True))
            colour = MISMATCH if edge == case.first else SITE
            parts += [
                f'<circle cx="{x:g}" cy="{y:g}" r="10" fill="{colour}"/>',
                text(_mark(case, edge), x, y, "#fff", 13),
            ]
    return document("".join(parts), 6 * _SIDE + _GAP + 16, 3 * _SIDE + _HEAD + 8, CAPTION)
