"""Sentences, commands and tables as lines that fit the terminal."""

from __future__ import annotations

import shlex
from collections.abc import Iterable

from rich import box
from rich.cells import cell_len
from rich.console import Console, RenderableType
from rich.table import Table as RichTable
from rich.text import Text

from proofs.verdict import Check
from verify.answers.statements import Statement
from verify.cli.spelling import in_ascii
from verify.draw.text import plain_text
from verify.tables import Table
from verify.tones import Tone, Toned, status_cell

Lines = list[str]
_STYLES = {Tone.GOOD: "green", Tone.CAUTION: "yellow", Tone.BAD: "bold red", Tone.NEUTRAL: ""}
_WIDEST = 120


class Layout:
    """Each method gives the lines of one block. They are 80 columns wide where there is no terminal to ask."""

    def __init__(self) -> None:
        self.console = Console(highlight=False)
        self.width = self.console.width = min(self.console.width, _WIDEST)
        self.ascii_only = self.console.options.ascii_only

    def lines(self, part: RenderableType, whole: bool = False) -> Lines:
        """With `whole`, a line that is too long is left so."""
        with self.console.capture() as capture:
            self.console.print(part, soft_wrap=whole)
        return [line.rstrip() for line in capture.get().splitlines()]

    def prose(self, text: str, style: str = "") -> Lines:
        return self.lines(Text(self._spelt(text), style))

    def statements(self, statements: Iterable[Statement]) -> Lines:
        lines = []
        for statement in statements:
            lines += self.prose(statement.opening, _STYLES[statement.tone])
            for line in command_lines(statement.command, self.width):
                lines += self.lines(Text(plain_text(line), "bold"), whole=True)
        return lines

    def labelled(self, texts: dict[str, str]) -> Lines:
        grid = RichTable.grid(padding=(0, 1))
        grid.add_column(no_wrap=True)
        grid.add_column(overflow="fold")
        for label, text in texts.items():
            grid.add_row(Text(f"{label}:", "dim"), self._cell(text))
        return self.lines(grid) if texts else []

    def table(self, table: Table) -> Lines:
        shown = RichTable(box=box.SIMPLE_HEAD, pad_edge=False, show_edge=False, padding=(0, 1, 0, 0))
        for column in table.columns:
            shown.add_column(self._cell(column), overflow="fold")
        for row in table.rows:
            shown.add_row(*map(self._cell, row))
        caption = self.prose(table.caption, "dim") if table.caption else []
        return [*self.prose(table.title, "bold"), *self.lines(shown), *caption]

    def checks(self, title: str, checks: Iterable[Check], shared_scope: str = "") -> Lines:
        grid = RichTable.grid(padding=(0, 2))
        grid.add_column(no_wrap=True)
        grid.add_column(overflow="fold")
        for check in checks:
            finding = Text.assemble((self._spelt(check.name), "bold"), f": {self._spelt(check.detail)}")
            if check.scope != shared_scope:
                finding.append(f"\nscope: {self._spelt(check.scope)}", style="dim")
            grid.add_row(self._cell(status_cell(check)), finding)
        return [*self.prose(title, "bold"), *self.lines(grid)]

    def _cell(self, text: str) -> Text:
        return Text(self._spelt(text), _STYLES[text.tone] if isinstance(text, Toned) else "")

    def _spelt(self, text: str) -> str:
        return plain_text(in_ascii(text) if self.ascii_only else text)


def command_lines(command: str, width: int) -> Lines:
    r"""A command, indented, and broken only where a shell reads on. A flag stays with its value.

    >>> print(*command_lines("verify audit 'a b.toml' --scheme compact", 30), sep="\n")
      verify audit 'a b.toml' \
        --scheme compact
    """
    pieces: list[str] = []
    after_flag = False
    for word in shlex.split(command):
        if after_flag and not word.startswith("-"):
            pieces[-1] += " " + shlex.quote(word)
        else:
            pieces.append(shlex.quote(word))
        after_flag = word.startswith("-")
    lines: Lines = []
    for piece in pieces:
        if lines and cell_len(f"{lines[-1]} {piece} \\") <= width:
            lines[-1] += f" {piece}"
        else:
            lines.append(("    " if lines else "  ") + piece)
    return [f"{line} \\" for line in lines[:-1]] + lines[-1:]


def joined(blocks: Iterable[Lines]) -> str:
    """The text of the blocks that have any, with an empty line between them."""
    return "\n".join("".join(line + "\n" for line in block) for block in blocks if block)
