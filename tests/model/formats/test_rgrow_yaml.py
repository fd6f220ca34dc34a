import json

import pytest
import yaml

from model.formats import read_tiles, yaml_tree
from model.tiles.system import NULL, Glue

ONE = "tiles:\n  - {name: t, edges: [a, b, 0, 0]}\n"
BOMB = "a0: &a0 [x, x]\n" + "".join(f"a{n + 1}: &a{n + 1} [*a{n}, *a{n}]\n" for n in range(60))


@pytest.mark.parametrize("loader", [yaml_tree._LOADER, yaml.SafeLoader])
def test_yaml_gives_the_same_system_as_the_tiles_format(data, monkeypatch, loader):
    monkeypatch.setattr(yaml_tree, "_LOADER", loader)
    assert read_tiles(data / "ladder.yaml") == read_tiles(data / "ladder.tiles")


def test_rgrows_json_reads_like_its_yaml(read, data):
    text = json.dumps(yaml.safe_load((data / "ladder.yaml").read_text()))
    assert read(text, ".json").tiles == read_tiles(data / "ladder.yaml").tiles


def test_names_are_never_taken_for_booleans_or_numbers(read):
    (tile,) = read("Tiles: [{Name: 010, EDGES: [no, off, 1e3, ~]}]", ".yml").tiles
    assert (tile.name, tile.glues) == ("010", (Glue("no", 1), Glue("off", 1), Glue("1e3", 1), NULL))


def test_a_bare_number_is_the_listed_bond_at_that_place(read):
    (tile,) = read("bonds: [{name: a, strength: 2}]\ntiles: [{edges: [1, '1', 7, 0]}]", ".yaml").tiles
    assert tile.glues == (Glue("a", 2), Glue("1", 1), Glue("7", 1), NULL)


def test_anchors_and_merges_work(read):
    first, second = read("tiles:\n- &t {name: a, edges: [x, x, x, x]}\n- {<<: *t, name: b}", ".yaml").tiles
    assert (second.name, second.glues) == ("b", first.glues)


def test_rows_run_south_and_the_first_seed_tile_is_the_origin(read):
    assert read(ONE + "seed: [[5, 5, t], [6, 7, 1]]", ".yaml").seed == ((0, 0, 0), (2, -1, 0))


def test_repeated_names_are_made_unique(read):
    system = read(ONE + "  - {name: t, edges: [0, 0, a, b]}", ".yaml")
    assert [tile.name for tile in system.tiles] == ["t", "t~2"]
    assert "two tiles are named" in system.warnings[0]


def test_what_is_not_used_is_named(read):
    system = read(ONE.replace("name: t", "color: plaid, stoich: 0") + "author: me\nchunk_size: dimer", ".yaml")
    assert system.not_audited == ("the unknown key 'stoich' of a tile",)
    assert system.not_simulated == (*system.not_audited, "rgrow's dimers that move as one (chunk_size)")
    for word in ("plaid", "stoich", "author", "chunk_size"):
        assert any(word in warning for warning in system.warnings)


@pytest.mark.parametrize(
    ("text", "cause", "line"),
    [
        (ONE + "  - {ends: [a, b/, c, d], type: tile_daoe_5up}", "Alhambra", 3),
        (ONE + "  - {edges: [a, b, c, d], type: TileDaoe3up}", "Alhambra", 3),
        (ONE + "  - {edges: [a, a]}", "four edges", 3),
        (ONE + "  - {edges: [a, a, a, [a]]}", "an edge is a list", 3),
        (ONE + "  - {edges: [a, a, a, a], stoic: .nan}", "concentration", 3),
        (ONE + "bonds: [{name: a, strength: 1}, {name: a, strength: 2}]", "two strengths", 3),
        (ONE + "bond: [{name: a, strength: 2}]", "not expected", 3),
        (ONE + "model: SDC1D", "SDC1D", 3),
        (ONE + "seed: [1, 1, u]", "'u' is not defined", 3),
        (ONE + "size: " + "9" * 10_000, "canvas size", 3),
        (ONE + "tiles: []", "given twice", 3),
        (ONE + "a: &a [*a]", "alias", 3),
        (ONE + "a: b: c", "not valid YAML", 3),
        (ONE + "a: \x1b", "control character", 3),
        (ONE + "a: " + "[" * 30 + "]" * 30, "nested deeper", 3),
        (ONE + "a: " + "[" * 1_000_000, "nest", 3),
        (ONE + "---\n" + ONE, "several YAML documents", None),
        (ONE + "a: [" + "[1, 1]," * 1_000_000, "more than any tile set", None),
        (BOMB, "aliases", 20),
        ("tiles:\n" + "- {edges: [a, a, a, a]}\n" * 50_001, "too many tile types", None),
        ("just words", "not a tile set", None),
    ],
    ids=lambda value: str(value)[-16:],
)
def test_a_bad_file_names_its_fault_and_its_line(refusal, text, cause, line):
    error = refusal(text, ".yaml")
    assert cause in error.cause
    assert error.line == line
