"""The tables of docs/benchmarks.md, which the benchmarks write themselves."""

import re
from pathlib import Path

PAGE = Path(__file__).parents[1] / "docs" / "benchmarks.md"


class Table:
    """It is printed row by row. The page's table is the one that has the same heading."""

    def __init__(self, *columns: str) -> None:
        self.lines: list[str] = []
        self.add(*columns)
        self._show("|---" * len(columns) + "|")

    def add(self, *cells: object) -> None:
        self._show("| " + " | ".join(map(str, cells)) + " |")

    def _show(self, line: str) -> None:
        self.lines.append(line)
        print(line, flush=True)

    def record(self, page: Path = PAGE) -> None:
        """Put it in place of the page's."""
        old = re.compile(rf"^{re.escape(self.lines[0])}\n(?:\|.*\n)*", re.MULTILINE)
        text, count = old.subn(lambda _: "\n".join(self.lines) + "\n", page.read_text("utf-8"))
        if count != 1:
            raise SystemExit(f"{page} has {count} tables with the heading {self.lines[0]}")
        page.write_text(text, "utf-8")
