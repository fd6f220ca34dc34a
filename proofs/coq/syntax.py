"""Numbers, lists and modules as Coq text."""

from collections.abc import Iterable
from typing import Any

HEADING = "(* A certificate written by tileproof. README.md says how to read it. *)\n"
_CHUNK = 200  # items in one list; Coq's stack does not hold a very long one


def module(imports: str, *lines: str) -> str:
    return "\n".join([HEADING, f"From Tileproof Require Import {imports}.", "Open Scope N_scope.\n", *lines, ""])


def listing(name: str, kind: str, items: Iterable[str]) -> str:
    """The definition of a list."""
    rows = [f"\n  {item}" for item in items]
    chunks = ["[" + ";".join(rows[start : start + _CHUNK]) + "]" for start in range(0, len(rows) or 1, _CHUNK)]
    parts = {f"{name}_{number}": chunk for number, chunk in enumerate(chunks)}
    bodies = parts | {name: " ++ ".join(parts)} if chunks[1:] else {name: chunks[0]}
    return "".join(f"Definition {part} : list ({kind}) := {body}.\n" for part, body in bodies.items())


def nested(items: Any) -> str:
    """Lists of numbers, to any depth."""
    return f"[{'; '.join(map(nested, items))}]" if isinstance(items, list) else str(items)


def cell(value: int | None) -> str:
    return "None" if value is None else f"Some {value}"


def _cells(items: Any) -> str:
    return f"[{'; '.join(map(_cells, items))}]" if isinstance(items, tuple) else cell(items)


def window_of(window: Any) -> str:
    return f"({_cells(window.below)}, {_cells(window.row)})"
