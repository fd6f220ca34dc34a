import json

import numpy as np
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


ROD = "tiles: [{name: a, edges: [0, x, 0, x], stoic: 0.5}]\n"


def test_the_older_suffix_is_read(read):
    assert read(ROD, ".STXG") == read(ROD, ".yaml")


@pytest.mark.parametrize(
    ("comment", "encoding"),
    [
        ("タイルの説明、表。", "cp932"),
        ("説明、", "cp932"),
        ("タイル", "iso2022_jp"),
        ("說明亐", "gbk"),
        ("très bête", "mac_roman"),
        ("НПРЭ", "cp866"),
        ("a\x81b\x85c\u2028d\x0c", "utf-8"),
    ],
)
def test_a_comment_in_any_encoding_changes_nothing(read, comment, encoding):
    assert read(f"# {comment}\n{ROD.strip()}  # {comment}\n", ".yaml", encoding) == read(ROD, ".yaml")


def test_names_in_shift_jis_are_read_though_their_bytes_hold_brackets(read):
    assert read(ROD.replace("name: a", "name: ボーゼ"), ".yaml", "cp932").tiles[0].name == "ボーゼ"


@pytest.mark.parametrize("core", ["core", "_core"])
@pytest.mark.parametrize("real", [np.float64, np.float32, np.float16])
def test_numpy_scalars_are_read_as_their_values(read, real, core):
    def document(real, whole, text, flag):
        tiles = [{"name": text("é"), "edges": [whole(0), whole(1), 0, text("x")], "stoic": real(0.25)}]
        options = {"Gse": real(8.5), "size": whole(40), "periodic": flag(True), "seed": [whole(-3), 5, whole(1)]}
        return yaml.dump({"bonds": [{"name": "x", "strength": real(2)}], "tiles": tiles, "xgrowargs": options})

    written = document(real, np.int64, np.str_, np.bool_).replace("numpy._core", f"numpy.{core}")
    assert f"numpy.{core}.multiarray.scalar" in written
    assert read(written, ".yaml") == read(document(float, int, str, bool), ".yaml")


def test_a_numpy_scalar_that_is_no_real_number_is_refused_at_its_line(refusal):
    error = refusal(ROD + yaml.dump({"Gse": np.complex128(1j)}), ".yaml")
    assert (error.line, "numpy value" in error.cause) == (2, True)


def test_no_other_python_tag_is_called(refusal, tmp_path):
    refusal(ROD + f"Gse: !!python/object/apply:os.mkdir ['{tmp_path / 'made'}']", ".yaml")
    assert not (tmp_path / "made").exists()
