"""Whatever a user calls a tile, a glue, a label or a system, it stays text."""

import csv
import io
from html.parser import HTMLParser
from xml.etree import ElementTree

import numpy as np
import pytest
from rich.console import Console

from model.patterns.rules import Rule
from model.tiles.assembly import Assembly
from model.tiles.system import Glue, Tile, TileSystem
from proofs.verdict import Check, Example, Status
from verify.draw import terminal
from verify.draw.pictures import picture
from verify.notebook import to_html
from verify.report import report_html
from verify.results import Result, TileSetAudit

AS_THEY_ARE = [
    "<script>",
    "</script>",
    "<!--",
    "]]>&amp;",
    "=1+1",
    "[red]",
    "[/]",
    ":smile:",
    "$x_{",
    "a|}%s",
    "\"'><b x=",
]
SPELLED = {
    "\x1b[2J": r"\x1b[2J",
    "a\r\n\0": r"a\r\n\x00",
    "\u202e": r"\u202e",
    "\ud800": r"\ud800",
    "\uffff": r"\uffff",
}

pytestmark = pytest.mark.parametrize(("name", "shown"), [*((n, n) for n in AS_THEY_ARE), *SPELLED.items()])


def example_named(name):
    tile = Tile(name, name, east=Glue(name, 1), west=Glue(name, 2), colour=name)
    assembly = Assembly(TileSystem(name, (tile,), scheme=name), np.zeros((1, 2), dtype=np.int32))
    return Example(name, (assembly,), (name,), (0, 0), {name: name})


def values_named(name):
    example = example_named(name)
    (assembly,) = example.patches
    check = Check(name, Status.REFUTED, name, name, counterexample=example)
    audit = TileSetAudit(assembly.system, (check,), assembly)
    result = Result("audit", name, (check,), tilesets=(audit,), settings={name: name}, notes=(name,), warnings=(name,))
    return (
        Rule(name, (name,), 2, 2, lambda window: 0, (), name),
        assembly.system,
        assembly,
        check,
        audit,
        result,
    )


class Parsed(HTMLParser):
    def __init__(self, markup):
        super().__init__()
        self.shape, self.texts = [], []
        self.feed(markup.encode().decode())

    def handle_starttag(self, tag, attributes):
        self.shape.append((tag, [name for name, _ in attributes]))

    def handle_data(self, data):
        self.texts.append(data)


def test_in_the_terminal(name, shown):
    console = Console(file=io.StringIO(), width=100, color_system=None)
    console.print(terminal.example(example_named(name)))
    lines = console.file.getvalue().split("\n")
    assert lines[:2] == [shown, shown] and f"* site (0, 0): tile {shown}" in lines
    assert all(line.isprintable() for line in lines)


def test_in_svg(name, shown):
    example = example_named(name)
    for subject in (example, example.patches[0], example.patches[0].system):
        assert shown in ElementTree.fromstring(picture(subject, ".svg").encode()).itertext()


def test_in_csv(name, shown):
    rows = list(csv.reader(io.StringIO(picture(example_named(name).patches[0], ".csv"))))
    assert rows == [["'" * name.startswith("=") + shown] * 2]


def test_in_notebooks_and_the_page(name, shown):
    *pairs, results = zip(values_named(name), values_named("harmless"), strict=True)
    for render, (odd, usual) in [*((to_html, pair) for pair in (*pairs, results)), (report_html, results)]:
        parsed = Parsed(render(odd))
        assert parsed.shape == Parsed(render(usual)).shape
        assert any(shown in text for text in parsed.texts)
