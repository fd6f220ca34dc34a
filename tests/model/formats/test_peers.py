"""A file means here what it means to Xgrow, rgrow and TAS. Tests that run a peer are skipped without it."""

import math
import sys
from dataclasses import replace

import numpy as np
import pytest
import yaml

import verify
from model.formats import read_tiles, write_tiles
from model.formats.dialects import our_energies
from model.formats.exports import placed_seed
from model.tiles.system import NULL, Glue, RunOptions, Tile, TileSystem
from sim.runs.conditions import conditions_for
from tests.model.formats.test_exports import AWKWARD

TILES = "num tile types=1\nnum binding types=1\ntile edges={{1 1 1 1}}\nbinding strengths={1}\n"
YAML = "tiles: [{name: t, edges: [a, a, a, a]}]\n"


@pytest.fixture
def rgrow_of():
    rgrow = pytest.importorskip("rgrow.rgrow")
    return lambda path: rgrow.TileSet.from_file(str(path)).create_system_and_state()


@pytest.mark.parametrize(
    ("text", "suffix", "energies"),
    [
        (TILES + "Gmc=16", ".tiles", (8.6, 16)),
        (TILES + "Gse=9", ".tiles", (9, 17)),
        (YAML + "gmc: 15", ".yaml", (8.1, 15)),
        (YAML + "xgrowargs: {Gse: 9}", ".yaml", (9, 16)),
        (YAML + "xgrowargs: {Gse: 9, k: 1e6}", ".yaml", (9, 17)),
        (TILES, ".tiles", (None, None)),
    ],
)
def test_a_missing_energy_takes_the_default_of_the_files_program(read, text, suffix, energies):
    options = read(text, suffix).options
    assert (options.gse, options.gmc) == energies


@pytest.mark.parametrize("options", [RunOptions(), RunOptions(gse=7), RunOptions(gmc=11)])
def test_an_export_gives_both_energies_as_a_run_here_has_them(tmp_path, options):
    system = replace(verify.tileset("triangle"), options=options)
    run = conditions_for(system, 16)
    assert our_energies(2, options.gse, options.gmc) == (run.gse, run.gmc)
    assert f"Gse={run.gse}\nGmc={run.gmc}\n" in write_tiles(system, tmp_path / "a.tiles")[0].read_text()
    written = yaml.safe_load(write_tiles(system, tmp_path / "a.yaml")[0].read_text())["xgrowargs"]
    assert (written["Gse"], written["Gmc"]) == (run.gse, run.gmc)


def test_alpha_scales_the_rates_as_in_rgrow(read, rgrow_of, tmp_path):
    options = read(YAML + "alpha: -2\ngmc: 15\nseed: [9, 9, t]", ".yaml").options
    assert rgrow_of(tmp_path / "set.yaml")[1].total_rate == pytest.approx(4 * options.rate_constant * math.exp(-15))


@pytest.mark.parametrize(
    ("bonds", "east", "west", "binds"),
    [
        ("[]", "a", "1", True),
        ("[]", "a", "'1'", False),
        ("[{name: b, strength: 1}]", "a", "2", True),
        ("[{name: b, strength: 1}]", "a", "1", False),
        ("[{name: 1, strength: 0}]", "a", "a", False),
        ("[]", "'null'", "'null'", True),
        ("[]", "'0'", "'0'", False),
    ],
)
def test_bonds_are_numbered_as_in_rgrow(read, request, tmp_path, bonds, east, west, binds):
    text = f"bonds: {bonds}\ntiles: [{{edges: [0, {east}, 0, 0], stoic: 0}}, {{edges: [0, 0, 0, {west}]}}]\n"
    first, second = read(text + "seed: [9, 9, 1]", ".yaml").tiles
    assert (first.east == second.west and first.east.strength > 0) == binds
    assert (request.getfixturevalue("rgrow_of")(tmp_path / "set.yaml")[1].total_rate > 1e-9) == binds


def test_a_quoted_null_is_the_null_bond_only_in_a_file_for_xgrow(read):
    assert read("tiles: [{edges: ['null', a, a, a]}]\nxgrowargs: {T: 2}", ".yaml").tiles[0].north == NULL


def test_the_threshold_is_not_tau(read, request, tmp_path):
    system = read(YAML + "model: aTAM\ntau: 1\nseed: [9, 9, t]", ".yaml")
    assert system.temperature == 2
    assert "write threshold" in system.warnings[0]
    assert request.getfixturevalue("rgrow_of")(tmp_path / "set.yaml")[1].total_rate == 0


@pytest.mark.parametrize("suffix", [".tiles", ".yaml"])
@pytest.mark.parametrize(("options", "model"), [("T=2\nGse=9", "ATAM"), ("Gse=9", "KTAM")])
def test_an_export_keeps_the_model(read, rgrow_of, tmp_path, suffix, options, model):
    through_json = read_tiles(write_tiles(read(TILES + options, ".tiles"), tmp_path / "a.json")[0])
    (path,) = write_tiles(through_json, tmp_path / f"copy{suffix}")
    assert type(rgrow_of(path)[0]).__name__ == model


@pytest.mark.parametrize(("name", "tiles"), [("domino.tiles", 6), ("ring.yaml", 114)])
def test_rgrow_grows_our_export_of_double_tiles_and_of_a_tube(rgrow_of, data, tmp_path, name, tiles):
    system = read_tiles(data / name)
    system = replace(system, options=replace(system.options, gse=None, gmc=None, size=32))
    model, state = rgrow_of(write_tiles(system, tmp_path / "copy.yaml")[0])
    assert all(state.canvas_view[row, column] == tile for row, column, tile in placed_seed(system))
    model.evolve(state, for_events=1000)
    assert np.count_nonzero(state.canvas_view) >= tiles


def test_our_yaml_has_only_what_xgrows_launcher_takes(tmp_path):
    text = write_tiles(replace(AWKWARD, options=RunOptions(rate_constant=5)), tmp_path / "a.yaml")[0].read_text()
    document = yaml.safe_load(text)
    assert not text.startswith(("tile", "num"))
    assert {key for tile in document["tiles"] for key in tile} == {"name", "edges", "stoic", "color"}
    assert all(bond.keys() == {"name", "strength"} and bond["name"][0].isalpha() for bond in document["bonds"])
    assert (document["xgrowargs"]["T"], document["xgrowargs"]["k"], document["xgrowargs"]["seed"][2]) == (2, 5, 2)


@pytest.mark.parametrize("name", ["awkward", "domino.tiles", "ladder.tiles"])
def test_xgrows_launcher_turns_our_yaml_into_the_same_system(read, data, tmp_path, monkeypatch, name):
    launcher = pytest.importorskip("xgrow._script_xgrow")
    system, texts = AWKWARD if name == "awkward" else read_tiles(data / name), []
    monkeypatch.setattr(sys.modules["xgrow.tileset"], "run_old", lambda text, **_: texts.append(text))
    monkeypatch.setattr(sys, "argv", ["xgrow", str(write_tiles(system, tmp_path / "a.yaml")[0])])
    launcher.main()
    back = read(texts[0], ".tiles")
    glues = {
        (a, b) for s, t in zip(system.tiles, back.tiles, strict=True) for a, b in zip(s.glues, t.glues, strict=True)
    }
    assert len(glues) == len(dict(glues)) == len({b for _, b in glues})
    assert all(a.strength == b.strength for a, b in glues)
    assert (back.seed, back.doubles, back.temperature) == (system.seed, system.doubles, system.temperature)


def test_tas_gets_glues_of_one_word_and_no_seed_that_looks_like_an_option(tmp_path):
    tiles = (Tile("Model 1", "a", east=Glue("bit 0", 2)), Tile("temperature", "b", west=Glue("bit 1", 2)))
    tdp, tds = write_tiles(TileSystem("set", tiles, ((0, 0, 0), (1, 0, 1))), tmp_path / "a.tdp")
    assert max(len(line.split()) for line in tds.read_text().splitlines()) == 2
    assert not any(line.lower().startswith(("mode", "temp")) for line in tdp.read_text().splitlines()[2:])
    assert [(tile.name, tile.glues) for tile in read_tiles(tdp).tiles] == [(tile.name, tile.glues) for tile in tiles]


@pytest.mark.parametrize(("mode", "tiles"), [("", 2), ("Mode=aTAM", 2), ("Mode=kTAM", 1)])
def test_tass_atam_attaches_a_tile_of_concentration_0(read, tmp_path, mode, tiles):
    text = "TILENAME a\nEASTBIND 2\nCREATE\nTILENAME b\nWESTBIND 2\nCONCENTRATION 0\nCREATE\n"
    (tmp_path / "set.tds").write_text(text)
    system = read(f"set.tds\n{mode}\na 0 0", ".tdp")
    assert (verify.grow(system, 8).tile_count, len(system.warnings)) == (tiles, tiles - 1)


def test_a_rival_of_concentration_0_is_no_trace_since_tas_would_attach_it(read, tmp_path):
    rivals = "TILENAME b\nWESTBIND 2\nCREATE\nTILENAME c\nWESTBIND 2\nNORTHBIND 1\nCONCENTRATION 0\nCREATE\n"
    (tmp_path / "set.tds").write_text("TILENAME a\nEASTBIND 2\nCREATE\n" + rivals)
    assert verify.audit(read("set.tds\na 0 0", ".tdp")).tilesets[0].check("unique-result").status == "refuted"
