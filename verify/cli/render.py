"""A result in the terminal."""

from __future__ import annotations

import sys
from collections.abc import Iterable, Iterator
from dataclasses import replace

from rich import box
from rich.console import Console, RenderableType
from rich.table import Table as RichTable
from rich.text import Text

from proofs.verdict import Check, Example, Status
from verify import tables
from verify.draw import terminal
from verify.draw.terminal import plain_text
from verify.results import Result, TileSetAudit

_STYLES = {
    Status.PROVED: "green",
    Status.CHECKED: "cyan",
    Status.REFUTED: "bold red",
    Status.UNKNOWN: "bold yellow",
    Status.NOT_APPLICABLE: "dim",
}
_PIPED_WIDTH = 120
_MOST_FILES = 4


def warn(warnings: Iterable[str]) -> None:
    """Warnings go to standard error, so that they are seen beside `--json` too."""
    for warning in warnings:
        print(f"verify: warning: {plain_text(warning)}", file=sys.stderr)


def rendered(result: Result, brief: bool) -> str:
    """The text to print. With `brief`, witnesses are not drawn; counterexamples always are."""
    console = Console(highlight=False)
    if not console.is_terminal:
        console.width = max(console.width, _PIPED_WIDTH)
    with console.capture() as capture:
        for number, part in enumerate(_parts(result, brief)):
            console.line(min(number, 1))
            console.print(part, soft_wrap=isinstance(part, Text) and (part.no_wrap or not console.is_terminal))
    return "".join(line.rstrip() + "\n" for line in capture.get().splitlines())


def _parts(result: Result, brief: bool) -> Iterator[RenderableType]:
    if result.theorems:
        yield _theorems(result.theorems)
        yield from _examples(result.theorems, witnesses=False)
    for audit in result.tilesets:
        if not audit.checks:
            yield from _unchecked(audit, labels=not result.files)
        detailed = result.command in ("audit", "strengthen")
        checks = [c for c in audit.checks if detailed or c.status in (Status.REFUTED, Status.UNKNOWN)]
        if checks:
            yield _checks(f"{audit.name} ({audit.scheme}), {audit.tile_types:,} tile types", checks)
            yield from _lines(tables.findings(audit) if detailed else [])
            yield from _examples(checks, witnesses=result.command == "audit" and not brief)
    for candidate in result.search.candidates if result.search and not brief else ():
        if candidate.example:
            yield _drawn(f"{candidate.scheme} is ruled out", candidate.example, witness=True)
    yield from map(_table, tables.overview(result))
    if result.search:
        yield _checks("The search", [result.search.verdict])
    yield from _lines(result.notes)
    if headline := tables.headline(result):
        yield Text(headline, style="bold")
    yield from map(_table, tables.measurements(result))
    yield from _lines(tables.conclusions(result))
    yield from _lines(_written(result))


def _unchecked(audit: TileSetAudit, labels: bool) -> Iterator[Text]:
    """A set that was only exported or grown. Its labels are shown north up."""
    grown = audit.pattern
    if grown and labels:
        rows = [[plain_text(label or "") for label in row] for row in reversed(grown.labels())]
        width = max(len(label) for row in rows for label in row)
        lines = ((" " * (width > 1)).join(label.rjust(width) for label in row) for row in rows)
        yield Text("\n".join(lines), no_wrap=True)
    size = f", {grown.tile_count:,} tiles on a canvas of {grown.box.width}" if grown else ""
    yield from _lines([f"{audit.name} ({audit.scheme}): {audit.tile_types:,} tile types{size}"])


def _lines(lines: Iterable[str]) -> Iterator[Text]:
    if text := "\n".join(map(plain_text, lines)):
        yield Text(text)


def _written(result: Result) -> list[str]:
    folders = {file.parent: [f for f in result.files if f.parent == file.parent] for file in result.files}
    return [
        f"Wrote {', '.join(map(str, files))}" if len(files) <= _MOST_FILES else f"Wrote {len(files)} files in {folder}"
        for folder, files in folders.items()
    ]


def _cell(text: str) -> Text:
    return Text(plain_text(text), style=_STYLES[text] if isinstance(text, Status) else "")


def _frame(title: str, columns: Iterable[str], caption: str = "") -> RichTable:
    table = RichTable(
        title=Text(plain_text(title), style="bold"),
        caption=Text(plain_text(caption), style="dim") if caption else None,
        title_justify="left", caption_justify="left", box=box.SIMPLE_HEAD, pad_edge=False, show_edge=False,
        padding=(0, 1, 0, 0),
    )  # fmt: skip
    for column in columns:
        table.add_column(Text(column), overflow="fold")
    return table


def _table(table: tables.Table) -> RichTable:
    shown = _frame(table.title, table.columns, table.caption)
    for row in table.rows:
        shown.add_row(*map(_cell, row))
    return shown


def _checks(title: str, checks: Iterable[Check], shared_scope: str = "") -> RichTable:
    table = _frame(title, ("check", "status", "finding"))
    table.columns[0].no_wrap = table.columns[1].no_wrap = True
    for check in checks:
        finding = _cell(check.detail)
        if check.scope != shared_scope:
            finding.append("\n" + plain_text(f"scope: {check.scope}"), style="dim")
        table.add_row(_cell(check.name), _cell(check.status), finding)
    return table


def _theorems(theorems: tuple[Check, ...]) -> RichTable:
    return _checks(f"Theorems, for {theorems[0].scope}", theorems, theorems[0].scope)


def _examples(checks: Iterable[Check], witnesses: bool) -> Iterator[RenderableType]:
    for check in checks:
        if check.counterexample:
            yield _drawn(f"Counterexample to {check.name}", check.counterexample, witness=False)
        elif witnesses and check.witness and check.name != "forced-mismatches-interior":
            yield _drawn(f"Witness to {check.name}", check.witness, witness=True)


def _drawn(title: str, example: Example, witness: bool) -> RenderableType:
    """Of a witness only the last patch, which holds the mismatches, is worth the room."""
    if witness:
        example = replace(example, patches=example.patches[-1:], captions=example.captions[-1:])
    return terminal.example(replace(example, summary=f"{title}: {example.summary}"))
