"""Partners, energies and traces: what a file's numbers are taken to mean."""

from dataclasses import replace

import numpy as np
import pytest
import yaml

import verify
from model.growth.analysis import analyse
from model.tiles.temperature import doubt
from verify import Assembly, Glue, Tile, TileSystem


def xor(folder, weak, strong, glues=(), stoic=1, **options):
    """The XOR sheet, with these strengths for its two weak glues and its strong one."""
    rows = [
        "corner B B 0 0",
        "row q B 0 B",
        "column B q B 0",
        "t00 p p p p",
        "t01 q q p q",
        "t10 q q q p",
        "t11 p p q q",
    ]
    tiles = [{"name": name, "edges": [(e != "0" and e) or 0 for e in edges]} for name, *edges in map(str.split, rows)]
    bonds = [{"name": name, "strength": s} for name, s in zip("pqB", (*weak, strong), strict=True)]
    document = {"bonds": bonds, "glues": list(glues), "tiles": [tile | {"stoic": stoic} for tile in tiles]}
    (path := folder / "xor.yaml").write_text(yaml.safe_dump(document | {"options": options}))
    return verify.load(path)


@pytest.mark.parametrize(
    ("weak", "strong", "options", "temperature"),
    [
        ((8, 8), 16, {"Gse": 1, "Gmc": 15.8}, 16),
        ((8, 8), 16, {"Gse": 1, "Gmc": 9}, 16),
        ((8, 8), 16, {"Gse": 1, "Gmc": 7}, 8),
        ((8, 8), 16, {"Gse": 1, "Gmc": 17, "stoic": 5}, 16),
        ((8, 8), 16, {"Gse": 1, "Gmc": 15.8, "threshold": 12}, 12),
        ((2, 2), 4, {"Gse": 4, "Gmc": 15.8}, 4),
        ((0.5, 0.5), 1, {"Gse": 16, "Gmc": 15.8}, 1),
        ((0.98, 0.99), 2.03, {"Gse": 7, "Gmc": 13.6}, 1.96),
        ((0.98, 1.03), 1.95, {}, 1.95),
        ((1, 1), 2, {"Gse": 5, "Gmc": 12}, 2),
        ((1, 1), 2, {"Gse": 5, "Gmc": 4}, 2),
    ],
)
def test_the_temperature_follows_from_the_strengths_and_the_energies(tmp_path, weak, strong, options, temperature):
    system = xor(tmp_path, weak, strong, **options)
    assert (system.temperature, doubt(system)) == (temperature, "")


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({}, "gives no Gmc and Gse"),
        ({"Gse": 9.4, "Gmc": 19}, "half of one holds"),
        ({"Gse": 3.6, "Gmc": 19, "glues": [["p", "q", 5.5]]}, "even a wrong pair holds"),
    ],
)
def test_energies_that_leave_the_temperature_unclear_get_no_verdict_but_a_mend(tmp_path, options, cause):
    assert cause in doubt(xor(tmp_path, (8.1, 8.3), 16.5, **options))
    result = verify.audit(tmp_path / "xor.yaml")
    assert result.exit_status == 3 and {check.status for check in result.checks} == {"unknown"}
    assert result.answer.advice[0].command.endswith("xor.yaml --temperature 16.2")
    settled = verify.audit(tmp_path / "xor.yaml", temperature=16.2)
    assert settled.ok and settled.tilesets[0].counted.faults.order == 1


def test_strengths_are_rounded_only_where_that_changes_no_attachment(tmp_path):
    system = xor(tmp_path, (0.98, 1.02), 2)
    assert verify.grow(system, 6).tile_count == 36 and system.strengths.rounded
    stated = verify.load(system, temperature=2)
    assert verify.grow(stated, 6).tile_count < 36 and not stated.strengths.rounded


def test_a_temperature_is_refused_for_a_rule_and_must_be_a_positive_number():
    for source, temperature, cause in (("triangle", 2, "goes with a tile file"), ("ribbon", -1, "positive number")):
        with pytest.raises(verify.InputError, match=cause):
            verify.audit(source, temperature=temperature)


def test_an_export_keeps_a_temperature_that_was_worked_out(tmp_path):
    system = xor(tmp_path, (8, 8), 16, Gse=1, Gmc=15.8)
    for name in ("out.tiles", "out.yaml", "out.json"):
        assert not verify.export(system, tmp_path / name).warnings
        assert verify.load(tmp_path / name).temperature == 16


def pair(east, west, bonds):
    glue = {name: Glue(name, 0) for name in ("a", "a*", "b", "b*", "c", "inert")}
    tiles = (Tile("left", "", glue["b"], glue[east], glue["b*"]), Tile("right", "", glue["a"], west=glue[west]))
    system = TileSystem("pair", tiles, bonds=tuple((glue[a], glue[b], strength) for a, b, strength in bonds))
    return Assembly(system, np.array([[0, 1]], dtype=np.int32))


@pytest.mark.parametrize(
    ("east", "west", "mismatch"),
    [
        ("a", "a*", False),
        ("a*", "a", False),
        ("a", "a", True),
        ("a", "b*", True),  # a wrong pair that binds a little
        ("a", "inert", True),
        ("inert", "inert", False),
        ("c", "a*", False),  # a second partner
        ("c", "b*", False),
        ("b", "a*", True),
    ],
)
def test_glues_mismatch_unless_they_are_partners_or_have_none(east, west, mismatch):
    bonds = [("a", "a*", 1), ("b", "b*", 1), ("a", "b*", 0.3), ("c", "a*", 1), ("c", "b*", 1)]
    assert bool(pair(east, west, bonds).mismatches()) == mismatch


def test_a_glue_does_not_bind_itself_for_having_a_complement():
    a, star = Glue("a", 0), Glue("a*", 0)
    tiles = (Tile("seed", "", east=a), Tile("same", "", west=a), Tile("partner", "", west=star))
    system = TileSystem("ends", tiles, bonds=((a, star, 2),))
    assert verify.grow(system, 4).tile_at(1, 0).name == "partner"
    assert verify.audit(system).tilesets[0].inventory.never_placed == ("same",)


def test_the_simulator_keeps_the_wrong_pairs_and_the_traces_that_verdicts_leave_out(tmp_path):
    system = xor(tmp_path, (1, 1), 2, glues=[["p", "q", 0.2]])
    system = replace(system, tiles=(*system.tiles, replace(system.tiles[3], name="trace", concentration=1e-6)))
    for binding, bonds, traces in ((analyse(system).binding, 3, 0), (analyse(system).kinetic_binding, 5, 1)):
        assert sum(map(len, binding.partners)) == bonds
        assert sum(types.count(7) for types in binding.holders[0].values()) == traces
