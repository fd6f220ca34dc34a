"""What `verify list` shows: the catalogue and the schemes."""

from typing import Any

import verify
from model.patterns import catalogue
from model.patterns.rule_files import read_rule
from verify.answers.statements import Statement
from verify.results import SCHEMA
from verify.tables import Table

SCHEMES = {
    "plain": "The paper's Construction 1. It has no protection, so one mismatch can corrupt the pattern.",
    "compact": "The paper's Construction 2. It has as many tile types, and each mismatch forces another.",
    "plain:WxH": "The plain set on a window of W by H cells.",
    "compact:WxH": "The compact set on a window of W by H cells. A wider window can protect more.",
    "minimal": "Each glue is one symbol. It suits a rule that reads only the cells to the west and south.",
    "proofread:K": "Each tile becomes a block of K by K tiles. It suits ribbons, tubes and shapes too.",
    "snake:K": "Blocks of K by K tiles that resist errors on a flat edge. K is even.",
    "overlay:AxB": "Each tile carries a patch of A by B tiles, and neighbours must agree where they overlap.",
    "as-is": "The tiles of a file, unchanged.",
}


def listing() -> dict[str, Any]:
    """The object that `--json` prints."""
    return {
        "schema": SCHEMA,
        "ok": True,
        "command": "list",
        "catalogue": [_entry(name) for name in verify.catalogue()],
        "tile_sets": [{"name": name, "about": _about(name)} for name in catalogue.tile_sets()],
        "schemes": [{"name": name, "about": about} for name, about in SCHEMES.items()],
    }


def shown(data: dict[str, Any]) -> tuple[Statement, list[Table]]:
    """The same as an opening and three tables."""
    rules, schemes = data["catalogue"], data["schemes"]
    text = f"There are {len(rules)} built-in rules, and {len(schemes)} schemes that make tiles of a rule. Try."
    rows = [(r["name"], str(len(r["symbols"])), "{}x{}".format(*r["window"]), r["about"]) for r in rules]
    others = "A SOURCE may also be rule0 to rule255, an expression, a .toml rule or a tile file."
    return Statement(text, command="verify audit triangle --scheme compact"), [
        Table("The catalogue", ("SOURCE", "symbols", "window", "pattern"), rows, others),
        Table("Tile sets", ("SOURCE", "what it grows"), [(each["name"], each["about"]) for each in data["tile_sets"]]),
        Table("The schemes", ("--scheme", "tile set"), [(each["name"], each["about"]) for each in schemes]),
    ]


def _entry(name: str) -> dict[str, Any]:
    rule = read_rule(catalogue.path(name))
    facts = {"rule": rule.normal_form, "symbols": list(rule.symbols), "window": [rule.width, rule.height]}
    return {"name": name, "about": _about(name)} | facts


def _about(name: str) -> str:
    """Each file of the catalogue opens with a comment that says what it is."""
    return catalogue.path(name).read_text("utf-8").splitlines()[0].removeprefix("# ")
