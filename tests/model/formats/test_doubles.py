import json
from dataclasses import replace

import pytest

from model.errors import InputError
from model.formats import losses, read_tiles, write_tiles
from model.tiles.system import Double

FOUR = (
    "num tile types=4\nnum binding types=3\ntile edges={\n{0 1 2 0}\n{0 0 0 1}\n{2 0 0 1}\n{0 0 0 3}\n}\n"
    "binding strengths={1 1 1}\n"
)
HALVES = "tiles:\n- {name: a, edges: [0, j, v, 0]}\n- {name: b, edges: [v, 0, 0, j]}\n"


@pytest.mark.parametrize(
    ("text", "suffix", "double"),
    [
        (FOUR + "doubletile=1,2", ".tiles", Double(0, 1)),
        (FOUR + "DoubleTile = 1, 2\ndoubletile=1,2", ".tiles", Double(0, 1)),
        (FOUR + "vdoubletile=1,3", ".tiles", Double(0, 2, True)),
        (HALVES + "xgrowargs: {doubletiles: [[a, b]]}", ".yaml", Double(0, 1)),
        (HALVES + "hdoubletiles: [[1, 2]]", ".yaml", Double(0, 1)),
        (HALVES + "options: {vdoubletiles: [[a, 2]]}", ".yaml", Double(0, 1, True)),
    ],
)
def test_each_spelling_gives_the_pair_and_completes_the_seed(read, text, suffix, double):
    system = read(text, suffix)
    assert system.doubles == (double,)
    assert system.seed == ((0, 0, 0), (0, -1, double.second) if double.vertical else (1, 0, double.second))


@pytest.mark.parametrize(
    ("shape", "name", "first", "second"),
    [
        ("H", "d_right", "a d_db e f", "b c d d_db"),
        ("horizontal", "d_right", "a d_db e f", "b c d d_db"),
        ("V", "d_bottom", "a b d_db f", "d_db c d e"),
    ],
)
def test_six_edges_run_clockwise_and_the_second_half_is_numbered_last(read, shape, name, first, second):
    text = f"tiles:\n- {{name: d, edges: [a, b, c, d, e, f], shape: {shape}, stoic: 0.5}}\n- {{edges: [a, a, a, a]}}"
    system = read(text + "\nseed: [5, 5, 3]", ".yaml")
    one, _, other = system.tiles
    assert [" ".join(glue.colour for glue in half.glues) for half in (one, other)] == [first, second]
    assert (other.name, other.concentration, system.doubles) == (name, 0.5, (Double(0, 2, shape == "V"),))
    assert system.seed == ((0, 0, 2), (0, 1, 0) if shape == "V" else (-1, 0, 0))


@pytest.mark.parametrize(
    ("text", "suffix", "cause", "line"),
    [
        (FOUR + "doubletile=1", ".tiles", "not two halves", 10),
        (FOUR + "doubletile=1,5", ".tiles", "a half of the double tile is '5'", 10),
        (FOUR + "doubletile=1,1", ".tiles", "both halves", 10),
        (FOUR + "doubletile=1,2\nvdoubletile=1,3", ".tiles", "'1' is in two double tiles", 11),
        (FOUR + "doubletile=1,4", ".tiles", "east bond of tile '1' is not the west bond of '4'", 10),
        (HALVES + "doubletiles:\n- [a]", ".yaml", "not two halves", 5),
        (HALVES + "doubletiles:\n- [a, c]", ".yaml", "'c' is not defined", 5),
        (HALVES + "doubletiles: [[a, b]]\nvdoubletiles: [[a, b]]", ".yaml", "in two double tiles", 5),
        (HALVES + "doubletiles: [[a, b]]\nseed: [[4, 4, a], [4, 5, a]]", ".yaml", "without its partner 'b'", 5),
        (HALVES + "doubletile: [[a, b]]", ".yaml", "not expected", 4),
        (HALVES + "- {edges: [a, a, a, a], shape: H}", ".yaml", "six edges", 4),
        (HALVES + "- {edges: [a, a, a, a, a, a]}", ".yaml", "four edges", 4),
    ],
    ids=lambda value: str(value)[-20:],
)
def test_a_bad_pair_names_its_fault_and_its_line(refusal, text, suffix, cause, line):
    error = refusal(text, suffix)
    assert cause in error.cause
    assert error.line == line


@pytest.mark.parametrize("suffix", [".tiles", ".yaml", ".json"])
@pytest.mark.parametrize("options", ["doubletile=1,2", "vdoubletile=1,3\nseed=9,9,3", "doubletile=1,3\nseed=9,9,4"])
def test_double_tiles_survive_an_export(read, tmp_path, options, suffix):
    system = read(FOUR + options, ".tiles")
    (path,) = write_tiles(system, tmp_path / f"copy{suffix}")
    assert (read_tiles(path).doubles, read_tiles(path).seed) == (system.doubles, system.seed)


def test_tas_refuses_double_tiles_with_the_reason(data):
    with pytest.raises(InputError, match="TAS has no double tiles"):
        losses(read_tiles(data / "domino.tiles"), "out.tdp")


def test_json_is_version_1_unless_it_needs_more(data, tmp_path):
    domino = read_tiles(data / "domino.tiles")
    new, old = (
        json.loads(write_tiles(system, tmp_path / "set.json")[0].read_text())
        for system in (domino, replace(domino, doubles=()))
    )
    released = json.loads((data / "version1.json").read_text())
    assert (new["version"], new["doubles"], old["version"]) == (2, [[3, 4, False]], 1)
    assert (old.keys(), old["options"].keys()) == (released.keys(), released["options"].keys())


def test_json_checks_its_pairs_too(refusal, data, tmp_path):
    text = write_tiles(read_tiles(data / "domino.tiles"), tmp_path / "a.json")[0].read_text()
    error = refusal(text.replace("[[3, 4, false]]", "[[3, 4, false], [4, 5, true]]"), ".json")
    assert "in two double tiles" in error.cause
    assert '"doubles"' in text.split("\n")[error.line - 1]
