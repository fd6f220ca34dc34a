"""Runs of ribbons and of finite shapes."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

import verify
from model.growth.analysis import analyse
from sim.runs.goal import Goal
from tests.strategies import addressed, tiles
from verify.cli.render import rendered

CASES = Path(__file__).parents[2] / "cases"
RIBBON, ROD = CASES / "plain_ribbon.yaml", CASES / "star_rod.yaml"


def opening(result):
    return " ".join(rendered(result).split("\n\n")[0].split())


@pytest.mark.parametrize("engine", ["fast", "exact"])
@pytest.mark.parametrize("gse", [None, 6])
def test_a_ribbon_ends_at_the_end_of_its_canvas(engine, gse):
    result = verify.simulate(RIBBON, runs=5, gse=gse, engine=engine)
    assert {(run.outcome, run.tiles, run.mismatches) for run in result.runs} == {("reached-edge", 192, 0)}
    assert "reached the end of its canvas in 5 of 5 runs" in opening(result)
    assert "rectangle" not in opening(result) and not result.warnings


@pytest.mark.parametrize("engine", ["fast", "exact"])
@pytest.mark.parametrize("gse", [None, 6])
def test_a_finite_shape_ends_when_it_is_complete(engine, gse):
    result = verify.simulate(ROD, runs=20, gse=gse, engine=engine)
    assert {(run.outcome, run.tiles) for run in result.runs} == {("complete", 3)}
    assert "completed its shape" in opening(result) and "rectangle" not in opening(result) and not result.warnings


def test_the_time_of_a_complete_run_is_that_of_its_growth():
    # Two tiles that hardly ever leave, each after a mean wait of e^Gmc / k.
    times = [run.time for run in verify.simulate(ROD, runs=400).runs]
    assert np.mean(times) == pytest.approx(2 * np.exp(16) / 1e6, rel=0.15)


def test_a_ribbon_that_is_too_warm_has_not_reached_its_end():
    assert verify.simulate(RIBBON, gse=6, gmc=13).runs[0].outcome == "melted"


def test_a_ribbon_whose_rail_alone_runs_on_has_stalled():
    ribbon = verify.load(RIBBON)
    scarce = tuple(replace(tile, concentration=2e-4) if tile.name == "mid" else tile for tile in ribbon.tiles)
    assert verify.simulate(replace(ribbon, tiles=scarce), gse=8, gmc=15.5).runs[0].outcome == "stalled"


def test_a_wide_front_reaches_the_edge_though_its_corners_never_all_fill():
    (run,) = verify.simulate(CASES / "staircase.tiles", gse=8, size=24).runs
    assert run.outcome == "reached-edge"


def test_a_run_with_a_time_limit_goes_on_after_its_end():
    assert verify.simulate(ROD, max_time=1000).runs[0].outcome == "out-of-time"


@pytest.mark.parametrize(
    ("last", "passing", "settled"),
    [(1, True, True), (2, False, True), (3, False, False), (-1, False, False)],
    ids=["right", "mismatched", "able to grow on", "empty"],
)
def test_a_shape_is_not_complete_while_its_last_tile_may_yet_change(last, passing, settled):
    system = tiles("S - a2 - -", "right - - - a2", "wrong - - - b1", "longer - c2 - a2", "tail - - - c2")
    reference = analyse(system).sample(8)
    goal, run = Goal(reference, reference.assembly.surface.neighbours()), reference.assembly.grid.ravel()
    run = np.where(run == 1, last, run)
    assert (goal.reached(run), goal.reached(run, settled=True)) == (passing, settled)


@pytest.mark.parametrize(("source", "cells"), [(RIBBON, 3 * 62), (ROD, 3)])
def test_a_sweep_counts_such_runs_as_finished_and_their_tiles_as_settled(source, cells):
    result = verify.compare(source, gse=[6], runs=3)
    (curve,) = result.curves
    assert (curve.points[0].unfinished, curve.sheet, result.warnings) == (0, False, ())
    assert {run.settled_tiles for run in result.runs} == {cells}


def test_a_clean_rectangle_is_headlined_only_for_a_sheet_with_one_result():
    assert "clean rectangle" in opening(verify.simulate("triangle", size=16))
    assert "rectangle" not in opening(verify.simulate(CASES / "coin.tiles", size=16))


@pytest.mark.parametrize("engine", ["fast", "exact"])
def test_a_shape_that_grows_on_through_weak_bonds_is_not_complete(engine):
    dimers = tiles("A - a2 - w1", "B - w1 - a2")
    (run,) = verify.simulate(dimers, gse=4, gmc=5, size=32, engine=engine).runs
    assert run.outcome == "stalled" and run.tiles > 16
    assert verify.simulate(dimers, gse=10, gmc=19, size=32, engine=engine, fission="keep-seeded").runs[0].tiles == 2


def test_a_sweep_of_a_ribbon_saves_no_plot_of_clean_rectangles(tmp_path):
    names = {path.name for path in verify.compare(RIBBON, gse=[6, 7], runs=1, out=tmp_path).files}
    assert "error-rates.png" in names and "clean-rectangle.png" not in names


def test_a_large_shape_that_cannot_be_whole_is_given_up_soon_and_a_larger_gap_is_advised():
    result = verify.simulate(addressed(24), gse=6.4, runs=4)
    waits = [run.time * 1e6 * np.exp(-run.gmc) for run in result.runs]  # the whole patience is 20,000
    assert {run.outcome for run in result.runs} == {"stalled"} and np.median(waits) < 10_000
    assert "Try --gmc 12.3." in opening(result)
    assert {run.outcome for run in verify.simulate(addressed(24), gse=6.4, gmc=12.3, runs=4).runs} == {"complete"}


@pytest.mark.slow
def test_a_sweep_that_waited_for_a_large_shape_is_set_aside_and_grown_again(tmp_path):
    options = {"gse": 6.4, "size": 24, "runs": 1, "out": tmp_path}
    verify.compare(addressed(9), **options)
    settings = tmp_path / "settings.json"
    settings.write_text(settings.read_text().replace(" or of hope", ""))
    assert "earlier release" in verify.compare(addressed(9), **options).warnings[-1]
