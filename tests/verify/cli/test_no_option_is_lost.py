"""An option is used or refused, an answer is about the set that was judged, and no file is lost."""

import json
import os
import shlex
from pathlib import Path

import pytest

import verify
from model.amounts import time_in
from tests.commands import main_in, verify_in
from tests.marks import mostly_slow

CASES = Path(__file__).parents[2] / "cases"
RATE = ["rate", "triangle", "--scheme", "plain", "--precision", "1", "--out", "."]
NUCLEATE = ["nucleate", CASES / "copier_plain.yaml", "--precision", "1", "--out", "."]
COMPARE = ["compare", "triangle", "--size", "8", "--runs", "1", "--out", "."]


def printed(folder, *words):
    return json.loads(main_in(folder, *words, "--json").stdout)


@pytest.mark.parametrize(
    ("command", "said"),
    [
        ("simulate triangle --scheme plain --scheme compact", "--scheme is given twice"),
        ("rate triangle --gse 5 --gse=6", "--gse is given twice"),
        ("nucleate ribbon --hours 2h", "--hours has no effect without --seeds"),
        ("compare triangle --max-runs 5", "--max-runs has no effect without --until-errors"),
        ("simulate triangle --seed 1 --run-seed 2", "--seed has no effect with --run-seed"),
        ("grow ribbon --tiles all", "taken as it is"),
        ("rate ribbon --gse 9 --gap 1 --concentration 100nM", "are all given"),
        ("export ribbon -o a.yaml --gse 9 --gap 1 --gmc 16", "are all given"),
        ("export triangle -o a.tdp --gse 9", "holds no energies"),
        ("nucleate ribbon --concentration 1e-7", "write 100nM"),
        ("nucleate ribbon --concentration 50", "write 50nM"),
        ("nucleate ribbon --max-seconds soon", "is not a time"),
        ("simulate triangle --boundary 1e-9", "1e-06"),
    ],
)
def test_what_cannot_be_used_is_refused_with_its_mend(tmp_path, command, said):
    done = main_in(tmp_path, *command.split())
    assert (done.returncode, done.stdout, list(tmp_path.iterdir())) == (2, "", []) and said in done.stderr


@pytest.mark.parametrize(("text", "hours"), [("2h", 2), ("90 min", 1.5), ("2 days", 48), ("1E1", 10), ("1 Hour", 1)])
def test_a_time_may_have_its_unit(text, hours):
    assert time_in("h", text) == hours


def test_a_flag_takes_a_time_with_its_unit(tmp_path):
    (run,) = printed(tmp_path, "simulate", "triangle", "--gse", 9, "--max-time", "1.5 min")["runs"]
    assert run["time"] == pytest.approx(90)


def test_a_temperature_in_degrees_is_explained(tmp_path):
    found = printed(tmp_path, "audit", "ribbon", "--temperature", 25, "--size", 16)
    assert "no tile can meet the temperature 25" in found["warnings"][0] and "not degrees" in str(found["answer"])
    assert not printed(tmp_path, "grow", "ribbon", "--temperature", 3)["warnings"]


def test_a_small_shape_is_printed_without_its_empty_canvas(tmp_path):
    assert len(main_in(tmp_path, "grow", CASES / "domino.tiles", "--size", 64).stdout.splitlines()) < 8


@pytest.mark.parametrize("encoding", mostly_slow(["ascii", "cp1252"], "cp1252"))
def test_symbols_are_spelt_where_they_cannot_be_printed(tmp_path, encoding):
    words = ["simulate", "triangle", "--size", 8, "--gse", 5, "--concentration", "50uM"]
    done = verify_in(tmp_path, *words, env=os.environ | {"PYTHONIOENCODING": encoding}, encoding=encoding)
    assert "50 uM" in done.stdout and "alpha" in done.stdout and "\\" not in done.stdout


def test_dropped_wrong_pairs_are_told_in_the_answer_and_by_the_export(tmp_path):
    source = [CASES / "copier_uneven.yaml", "--scheme", "proofread:2"]
    assert "wrong pairs are dropped in proofread:2" in str(printed(tmp_path, "grow", *source)["answer"])
    assert "drops the wrong pairs" in main_in(tmp_path, "export", *source, "-o", "a.json").stderr
    assert "drops the wrong pairs" in verify.load(tmp_path / "a.json").warnings[0]
    assert "drop" not in str(printed(tmp_path, "grow", source[0])["answer"])


@pytest.mark.slow
def test_a_start_reaches_the_scheme_the_advice_and_the_measurements(tmp_path):
    source = CASES / "copier_plain.yaml"
    verify.write_picture(start := verify.grow(source, "6x8"), tmp_path / "a.seed")
    started = [source, "--start", "a.seed"]
    (step,) = printed(tmp_path, "audit", *started)["advice"]
    assert "--start a.seed" in step["command"] and main_in(tmp_path, *shlex.split(step["command"])[1:]).returncode == 0
    main_in(tmp_path, "export", *started, "--scheme", "proofread:2", "-o", "a.json").check_returncode()
    assert len(verify.load(tmp_path / "a.json").seed) == 4 * start.tile_count > 4 * len(start.system.seed)
    assert printed(tmp_path, "rate", *started, "--gse", 5, "--precision", 1)["rates"][0]["points"][0]["defects"][
        "value"
    ]
    found = verify.nucleate(source, start=tmp_path / "a.seed", gse=4, precision=1).nucleation[0]
    assert len(found.system.seed) == start.tile_count


def test_a_start_that_a_scheme_grew_is_still_that_schemes(tmp_path):
    source = CASES / "copier_plain.yaml"
    verify.write_picture(start := verify.grow(source, 14, scheme="proofread:2"), tmp_path / "a.seed")
    assert len(verify.grow(source, 32, scheme="proofread:2", start=tmp_path / "a.seed").system.seed) == start.tile_count


@pytest.mark.parametrize(
    ("given", "energies"),
    [
        ({"gse": 7, "gap": 0.8}, (7, 13.2)),
        ({"gse": 7, "gmc": 13}, (7, 13)),
        ({"concentration": "100nM", "gap": 0.5}, (8.309, 16.118)),
    ],
)
@pytest.mark.parametrize("name", ["a.yaml", "a.tiles"])
def test_an_export_with_energies_asks_for_the_kinetic_model(tmp_path, name, given, energies):
    verify.export("triangle", tmp_path / name, **given)
    saved = verify.load(tmp_path / name)
    assert (saved.options.gse, saved.options.gmc) == pytest.approx(energies, abs=1e-3) and not saved.not_simulated


def test_rgrow_makes_errors_with_such_an_export(tmp_path):
    rgrow = pytest.importorskip("rgrow.rgrow")
    verify.export("triangle", tmp_path / "a.yaml", scheme="plain", gse=4, gap=0.5)
    system, state = rgrow.TileSet.from_file(str(tmp_path / "a.yaml")).create_system_and_state()
    system.evolve(state, size_max=2000, for_wall_time=60)
    assert system.calc_mismatches(state) > 0


@pytest.mark.parametrize(
    ("command", "name"),
    [(RATE, "rates.csv"), (RATE, "rates.png"), (NUCLEATE, "nucleation.csv"), (COMPARE, "error-rates.pdf")],
)
def test_a_users_own_file_is_not_replaced(tmp_path, command, name):
    (tmp_path / name).write_text("mine")
    done = main_in(tmp_path, *command, "--gse", 4)
    assert done.returncode == 2 and name in done.stderr
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == {name: "mine"}


@pytest.mark.slow
@pytest.mark.parametrize(("command", "table"), [(RATE, "rates"), (NUCLEATE, "nucleation")])
def test_a_second_gap_is_refused_and_the_table_of_another_gse_is_kept(tmp_path, command, table):
    main_in(tmp_path, *command, "--gse", 4.5).check_returncode()
    first = (tmp_path / f"{table}.csv").read_text()
    done = main_in(tmp_path, *command, "--gse", 4.5, "--gap", 0.7)
    assert done.returncode == 2 and "a gap of" in done.stderr
    main_in(tmp_path, *command, "--gse", 4).check_returncode()
    assert (tmp_path / "earlier" / f"{table}-1.csv").read_text() == first
