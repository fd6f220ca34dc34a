"""`rate` on ribbons, tubes, shapes and other growth from a seed."""

import csv
import json
import math
from dataclasses import replace
from pathlib import Path

import pytest

import verify
from benchmarks.laboratory import copier
from model.growth.analysis import analyse
from sim.runs.conditions import Conditions
from sim.runs.seeded_growth import Course, SeededGrowth
from sim.runs.stretches import StretchRun
from tests.commands import main_in
from tests.strategies import tiles

CASES = Path(__file__).parents[2] / "cases"
PLAIN = CASES / "copier_plain.yaml"


def point_of(source, **options):
    return verify.rate(source, workers=1, **options).rates[0].points[0]


@pytest.mark.slow
def test_the_plain_copier_flips_bits_as_often_as_whole_runs_show():
    # Read off whole assemblies, 392 bits flipped in 35,958 columns of six sites.
    point = point_of(PLAIN, gse=6, precision=0.1)
    assert point.defects.predicted == pytest.approx(2 / 3 * math.exp(-6), rel=1e-3)
    assert point.defects.value == pytest.approx(392 / 35_958 / 6, rel=0.2)
    assert (point.faults.value, point.yield_) == (None, None)


@pytest.mark.slow
def test_the_defects_that_are_seen_are_those_that_are_blamed():
    kinds = point_of(PLAIN, gse=7, precision=0.1).exchanges
    counted = {(kind.right, kind.wrong) for kind in verify.audit(PLAIN).tilesets[0].budget.defects}
    assert {(kind.right, kind.wrong) for kind in kinds if (kind.share.value or 0) > 0.03} == counted
    assert all(kind.share.value == pytest.approx(1 / 8, abs=0.06) for kind in kinds if kind.share.predicted)


def test_a_tube_errs_about_as_often_as_counted():
    assert 1 < point_of("tube", gse=6).defects.ratio < 1.7


def test_a_ribbon_needs_no_more_memory_for_being_long():
    system = copier((0, 1))
    growth = SeededGrowth(Course.repeating(system, analyse(system).kind.repeat))
    short, long = (StretchRun(growth, Conditions(5, 9.9), rows, 0, (), "fast") for rows in (10, 2000))
    assert long.go(math.inf, None) and len(short.board.sites) == len(long.board.sites) < long.stretch().cells / 10


@pytest.mark.slow
@pytest.mark.parametrize("engine", ["fast", "exact"])
def test_splitting_agrees_with_waiting(engine):
    options = {"gse": 4, "precision": 0.12, "engine": engine}
    direct, split = (point_of(copier((0, 1), 2), method=method, **options) for method in ("direct", "split"))
    assert split.defects.value == pytest.approx(direct.defects.value, rel=0.25)


@pytest.mark.slow
def test_splitting_reaches_defects_that_waiting_would_not():
    point = point_of(copier((0, 1), 2), gse=5.5, precision=0.5)
    assert point.method == "split" and point.sites * point.defects.value < 3
    assert 0.6 < point.defects.ratio < 3


def test_a_shape_has_the_yield_that_its_defects_give(samples):
    point = point_of(samples / "xgrow" / "UnarySquare.tiles", gse=6, gap=0.5, precision=0.25)
    assert point.yield_.predicted == pytest.approx(math.exp(-4 * math.exp(-6)))
    assert point.yield_.value == pytest.approx(math.exp(-point.defects.value))
    assert point.yield_.low < point.yield_.value < point.yield_.high < 1
    assert 2 < point.defects.ratio < 5  # at this gap, fringes on its edges add to what the budget counts


def test_a_shape_that_no_slip_can_corrupt_gets_a_bound_at_once():
    result = verify.rate(tiles("A - a2 - -", "B - - - a2"), gse=6, workers=1)
    point = result.rates[0].points[0]
    assert (point.defects.value, point.defects.predicted, point.yield_.value, result.warnings) == (None, 0, 1, ())
    assert point.defects.high < 1e-3


@pytest.mark.slow
def test_growth_that_neither_ends_nor_repeats_is_measured_from_its_seed(samples):
    (rate,) = verify.rate(samples / "xgrow" / "spiral.tiles", gse=5, gap=0.5, precision=0.5, method="direct").rates
    assert rate.grown.startswith("the first") and rate.points[0].defects.value > 0


def test_a_sheet_has_its_defects_beside_its_budget():
    point = point_of("triangle", scheme="plain", gse=6)
    assert point.defects.predicted == pytest.approx(verify.audit("triangle", scheme="plain").tilesets[0].budget.at(6))
    assert 1 < point.defects.ratio < 2


def test_a_ribbon_that_cannot_grow_is_said_to_stall():
    system = copier((0, 1))
    thin = replace(system, tiles=tuple(replace(tile, concentration=tile.concentration / 10) for tile in system.tiles))
    with pytest.raises(verify.InputError, match=r"stalls at Gse 6, Gmc 11\.9"):
        point_of(thin, gse=6)


@pytest.mark.slow
def test_the_json_the_csv_and_the_saved_work_of_a_ribbon(tmp_path):
    command = ("rate", "ribbon", "--gse", "5,6", "--precision", 0.4, "--json", "--out", "out", "--report", "page.html")
    first, again = (json.loads(main_in(tmp_path, *command, "--workers", n).stdout)["rates"][0] for n in (1, 2))
    point = first["points"][0]
    assert {"value", "low", "high", "predicted"} <= set(point["defects"]) & set(point["exchanges"][0])
    assert point["defects"] == again["points"][0]["defects"] and first["defects"]["order"] == 1
    with (tmp_path / "out" / "rates.csv").open() as stream:
        assert float(next(csv.DictReader(stream))["defects"]) == point["defects"]["value"]


@pytest.mark.slow
def test_only_the_default_sweeps_are_scaled_to_strengths_that_are_energies():
    source = CASES / "strengths_in_kT.yaml"
    assert verify.rate(source, precision=1).settings["gse"] == [0.6125, 0.7375, 0.8625, 0.9875]
    assert verify.compare(source, size=8, runs=1).settings["gse"] == [0.6125, 0.6875, 0.7625, 0.8375, 0.9125]
    assert verify.compare(source, gse="4.9:7.3:0.6", size=8, runs=1).settings["gse"][0] == 4.9


@pytest.mark.slow
def test_a_set_that_is_all_random_input_has_no_rate(samples):
    with pytest.raises(verify.InputError, match="no site to count"):
        verify.rate(samples / "xgrow" / "BarishSeed.tiles", gse=5)
