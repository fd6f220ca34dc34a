import re

import pytest

from model import schemes
from model.growth.sequence import grow
from model.patterns import catalogue
from model.patterns.rule_files import read_rule
from model.tiles.assembly import Box
from proofs.verdict import Check, Example, Status
from verify.notebook import to_html
from verify.results import Result, TileSetAudit

RULE = read_rule(catalogue.path("w"))
SYSTEM = schemes.apply(RULE, "compact")
SMALL, LARGE = (grow(SYSTEM, Box(0, 0, side, side)).assembly for side in (3, 128))
CHECK = Check("a-claim", Status.CHECKED, "up to 9", "it holds", witness=Example("Look here.", (SMALL,), ("",)))
AUDIT = TileSetAudit(SYSTEM, (CHECK,), LARGE)
VIEWS = {
    "rule": (RULE, ["3x3 window, 2 symbols", "<img"]),
    "system": (SYSTEM, ["272 tile types", "<svg", "The first 24 are drawn."]),
    "small assembly": (SMALL, ["9 tiles on 3x3, 0 mismatches", "<svg"]),
    "large assembly": (LARGE, ["16,384 tiles", "<img"]),
    "check": (CHECK, ["checked", "it holds", "Scope: up to 9", "Look here."]),
    "audit": (AUDIT, ["w (compact)", "a-claim", "up to 9", "<img"]),
    "result": (Result("audit", tilesets=(AUDIT,)), ["Checks: 1 checked up to a bound", "up to 9", "Tile sets"]),
}


@pytest.mark.parametrize("kind", VIEWS)
def test_a_value_shows_its_facts_in_a_small_fragment_that_cannot_affect_the_notebook(kind):
    value, facts = VIEWS[kind]
    fragment = to_html(value)
    assert [fact for fact in facts if fact not in fragment] == []
    assert len(fragment) < 60_000
    assert not re.search(r'<script|<style|<link| id=|src="(?!data:)', fragment)


@pytest.mark.parametrize("kind", VIEWS)
def test_text_has_a_colour_of_its_own_only_on_a_background_of_its_own(kind):
    styles = re.findall(r'style="(.*?)"', to_html(VIEWS[kind][0]))
    assert all(("color:" in style) == ("background:" in style) for style in styles)


def test_another_value_is_refused():
    with pytest.raises(TypeError, match="cannot draw a str"):
        to_html("triangle")
