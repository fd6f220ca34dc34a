"""A result in the terminal: the answer, then as much of the rest as was asked for."""

from __future__ import annotations

import shutil
import sys
import textwrap
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from rich.text import Text

from model.tiles.assembly import Assembly
from model.tiles.system import TileSystem
from proofs.verdict import Check, Example, Status
from verify import measurement_tables, tables
from verify.answers.audits import excused
from verify.answers.theorems import by_title
from verify.cli.layout import Layout, Lines, joined
from verify.draw import forcing_patch, terminal
from verify.draw.cropping import cropped, trimmed
from verify.draw.text import plain_text
from verify.draw.thumbnails import thumbnail
from verify.results import Result

_SCREEN = 40  # the lines of a default audit
_PICTURE, _LEAST_PICTURE = 12, 4  # lines
_MOST_FILES = 4


def warn(warnings: Iterable[str]) -> None:
    """Warnings go to standard error, so that they are seen beside `--json` too. In a log each is one line."""
    for warning in warnings:
        line = f"verify: warning: {plain_text(warning)}"
        if sys.stderr is not None and sys.stderr.isatty():
            line = textwrap.fill(
                line, shutil.get_terminal_size().columns, subsequent_indent="  ", break_on_hyphens=False
            )
        print(line, file=sys.stderr)


def rendered(result: Result, brief: bool = False, details: bool = False) -> str:
    """The text to print. `details` adds every check and witness; with `brief`, only counterexamples are drawn."""
    return joined(_Printout(result, brief, details).blocks())


class _Printout:
    def __init__(self, result: Result, brief: bool, details: bool) -> None:
        self.result, self.brief, self.details, self.layout = result, brief, details, Layout()

    def blocks(self) -> list[Lines]:
        result, layout, answer = self.result, self.layout, self.result.answer
        opening = [layout.statements((*answer.lead, *answer.advice)), layout.labelled(tables.understood(result))]
        overview = self.tables(tables.overview(result))
        of_a_file = result.command == "audit" and isinstance(result.source, TileSystem)
        findings = self.findings() if of_a_file and not self.details else []
        remarks, written = layout.statements(answer.remarks), self.written()
        if result.command == "audit" and not (self.details or self.brief):
            return self.one_screen(opening, [remarks, *overview, findings], [*self.tally(), *written])
        blocks = [*opening, self.picture(_PICTURE), *self.theorems(), *self.checks(), *overview, findings]
        measured = self.tables(measurement_tables.measurements(result))
        if result.command == "all-tilesets":  # it ends with the counted against the measured rates
            return [*blocks, remarks, [*self.tally(), *written], *measured]
        return [*blocks, *measured, remarks, [*self.tally(), *written]]

    def one_screen(self, opening: list[Lines], further: list[Lines], closing: Lines) -> list[Lines]:
        """Each block in turn is kept if there is room for it, and the picture takes what is left.

        The first of `further` is the closing remarks, which stand last.
        """

        def height(blocks: Iterable[Lines]) -> int:
            return sum(len(block) + 1 for block in blocks if block)

        room, kept = _SCREEN - height(opening) - len(closing), list[Lines]()
        least = height([self.picture(_LEAST_PICTURE)])
        grave = [c for audit in self.result.tilesets for c in audit.checks if c.name not in excused(audit)]
        examples = self.examples(reversed(grave), small=True)
        for block in (next((each for each in examples if height([each]) + least <= room), []), *further):
            if height([*kept, block]) + least <= room:
                kept.append(block)
        kept.sort(key=lambda block: block is further[0])
        return [*opening, self.picture(max(_LEAST_PICTURE, min(_PICTURE, room - height(kept) - 2))), *kept, closing]

    def tables(self, parts: Iterable[tables.Table]) -> list[Lines]:
        return [self.layout.table(table) for table in parts if self.details or not table.detail]

    def picture(self, lines: int) -> Lines:
        result = self.result
        grown = [audit.pattern for audit in sorted(result.tilesets, key=lambda audit: audit.scale) if audit.pattern]
        if result.command == "grow" and not result.files:
            return [line for assembly in grown for line in self.labels(assembly)]
        if result.command != "audit" or self.brief or not grown:
            return []
        rows, key = thumbnail(grown[0], lines, self.layout.width - 2, self.layout.ascii_only)
        return [*(f"  {row}".rstrip() for row in rows), *self.layout.prose(f"Without errors: {key}.", "dim")]

    def labels(self, assembly: Assembly) -> Lines:
        """They are data, so a row stays on one line however wide it is."""
        rows = [[plain_text(label or "") for label in row] for row in reversed(trimmed(assembly).labels())]
        width = max(len(label) for row in rows for label in row)
        lines = ((" " if width > 1 else "").join(label.rjust(width) for label in row) for row in rows)
        return self.layout.lines(Text("\n".join(lines)), whole=True)

    def theorems(self) -> Iterator[Lines]:
        result = self.result
        yield from self.tables(tables.theorems(result))
        if tables.shows_forcing(result) and (self.details or result.command == "prove"):
            yield [*forcing_patch.text_lines(), *self.layout.prose(forcing_patch.CAPTION, "dim")]
        for title, checks in by_title(result.theorems).items():
            yield from self.group(title, checks, shared_scope=result.theorems[0].scope)

    def checks(self) -> Iterator[Lines]:
        for audit in self.result.tilesets:
            title = f"{audit.name} ({audit.scheme}), {audit.tile_types:,} tile types"
            yield from self.group(title, audit.checks, tables.findings(audit) if self.details else ())
        for found in self.result.nucleation:
            yield self.layout.checks(f"{found.name} ({found.scheme})", [found.barrier.check()]) if self.details else []
            if found.barrier.witness:
                title = "A cheapest nucleus" if found.barrier.cost == found.barrier.at_most else "A nucleus"
                yield self.drawn(title, found.barrier.witness)
        if search := self.result.search:
            yield self.layout.checks("The search", [search.verdict]) if self.details else []
            for candidate in search.candidates if self.details and not self.brief else ():
                if candidate.example:
                    yield self.drawn(f"{candidate.scheme} is ruled out", _last_patch(candidate.example))

    def group(
        self, title: str, checks: Sequence[Check], findings: Sequence[str] = (), shared_scope: str = ""
    ) -> Iterator[Lines]:
        """Without details, only the claims that do not hold."""
        shown = [c for c in checks if self.details or (c.claim and c.status in (Status.REFUTED, Status.UNKNOWN))]
        if shown:
            yield self.layout.checks(title, shown, shared_scope)
            yield [line for finding in findings for line in self.layout.prose(finding)]
            yield from self.examples(shown)

    def findings(self) -> Lines:
        found = dict.fromkeys(finding for audit in self.result.tilesets for finding in tables.findings(audit))
        return self.layout.prose(" ".join(found)) if found else []

    def examples(self, checks: Iterable[Check], small: bool = False) -> Iterator[Lines]:
        for check in checks:
            if example := check.counterexample:
                if small:
                    patches = tuple(cropped(patch, example.site, 1)[0] for patch in example.patches)
                    example = replace(example, patches=patches, captions=example.captions if patches[1:] else ("",))
                yield self.drawn(f"Counterexample to {check.name}", example)
            elif check.witness and self.details and not self.brief:
                paired = check.name == "error-distance"
                yield self.drawn(f"Witness to {check.name}", _last_patch(check.witness) if paired else check.witness)

    def drawn(self, title: str, example: Example) -> Lines:
        return self.layout.lines(terminal.example(replace(example, summary=f"{title}: {example.summary}")))

    def tally(self) -> Lines:
        if not (checks := self.result.checks):
            return []
        more = " See --details." if not self.details else ""
        return self.layout.prose(f"Checks: {tables.tally(checks)}.{more}")

    def written(self) -> Lines:
        """A path is never broken, so that it can be copied."""
        lines = []
        for folder in dict.fromkeys(file.parent for file in self.result.files):
            files = [file for file in self.result.files if file.parent == folder]
            lines += (
                [f"Wrote {file}" for file in files]
                if len(files) <= _MOST_FILES
                else [f"Wrote {len(files)} files in {folder}"]
            )
        return list(map(plain_text, lines))


def _last_patch(example: Example) -> Example:
    """Of a patch and its corruption, only the one that holds the mismatches is worth the room."""
    return replace(example, patches=example.patches[-1:], captions=example.captions[-1:])
