import math
from pathlib import Path

import pytest

import verify
from benchmarks.laboratory import rail, random_set
from model.growth.analysis import analyse
from sim.runs.conditions import Conditions
from sim.runs.seeded_growth import Course
from sim.sweeps.rate_tasks import SeededTask
from tests.marks import slow

CASES = Path(__file__).parents[2] / "cases"


@pytest.mark.parametrize(
    ("name", "gse", "wrong"), [("bare_shoot.tiles", 5, "3"), ("lid.yaml", 5, "lid0"), slow("side_rod.yaml", 3, "a")]
)
def test_spikes_and_lids_are_seen_and_begin_as_the_audit_says(name, gse, wrong):
    point = verify.rate(CASES / name, gse=gse, precision=0.5, max_seconds=60).rates[0].points[0]
    assert point.defects.ratio > 0.5 and point.exchanges[0].wrong == wrong


@pytest.mark.slow
def test_wrong_labels_that_begin_at_a_hole_are_first_errors():
    result = verify.simulate("triangle", scheme="snake:4", gse=5.5, size=128, two_stage=True, seed=2)
    assert (result.runs[0].mismatches, result.runs[0].first_errors) == (0, 1) and "1 wrong label began" in str(result)


@pytest.mark.slow
def test_errors_that_merge_are_not_fitted_and_promise_nothing():
    result = verify.rate("(P(x-1,y) + P(x,y-1)) mod 11", scheme="minimal", gse=[4.8, 5], precision=0.3)
    (rate,) = result.rates
    assert all(point.merged and point.clean_side is None for point in rate.points)
    assert rate.faults.exponent.value is None and "so common that they merge" in rate.verdict


def test_a_sheet_shows_mismatches_and_faults_and_keeps_its_defects_as_data():
    result = verify.rate("triangle", scheme="plain", gse=5, precision=0.3)
    assert list(result.rates[0].units) == ["mismatches", "faults"]
    assert result.to_dict()["rates"][0]["points"][0]["defects"]["value"] > 0


@pytest.mark.slow
def test_rows_start_on_each_edge_as_its_barrier_says():
    north, east = verify.rate("triangle", scheme="snake:2", facet=True, precision=0.3).rates
    assert [(rate.edge, rate.defects.order) for rate in (north, east)] == [("north", 2), ("east", 1)]
    assert all(abs(rate.defects.exponent.value - rate.defects.order) < 0.35 for rate in (north, east))
    assert "north edge: rows fall as" in north.verdict


@pytest.mark.parametrize(("source", "options"), [("ribbon", {}), ("triangle", {"width": 8})])
def test_only_the_fixed_edges_of_a_sheet_are_facets(source, options):
    with pytest.raises(verify.InputError, match="facet"):
        verify.rate(source, facet=True, **options)


def test_a_ribbon_grows_wherever_its_fixed_part_ends_in_a_double_tile():
    assert verify.rate(random_set(1)[0], gse=5, precision=0.3).rates[0].points[0].defects.ratio > 0.5


@pytest.mark.slow
def test_a_wrong_row_that_runs_on_past_a_stall_is_seen_at_its_order():
    law = verify.rate(rail(2), gse=[7, 10], precision=0.3).rates[0].defects
    assert law.order == 1 and abs(law.exponent.value - 1) < 0.35


@pytest.mark.parametrize("gap", [0.1, 0.5, 2])
@pytest.mark.parametrize("name", ["trace_seed.yaml", "bare_shoot.tiles"])
def test_a_rod_grows_as_fast_as_its_tiles_come_less_as_they_go(name, gap):
    point = verify.rate(CASES / name, gse=18, gap=gap, max_seconds=0.5, workers=1).rates[0].points[0]
    assert point.speed == pytest.approx(1e6 * (math.exp(-point.gmc) - math.exp(-2 * point.gse)), rel=0.15)


def test_fast_ribbons_are_saved_apart_from_those_that_outran_their_ring():
    course = Course.repeating(ribbon := verify.tileset("ribbon"), analyse(ribbon).kind.repeat)
    usual, slower, faster = (SeededTask(course, Conditions(5, gmc)).judgement() for gmc in (9.9, 9.95, 9.5))
    assert usual == slower != faster


@pytest.mark.slow
@pytest.mark.parametrize(("source", "beside"), [(CASES / "bare_shoot.tiles", True), ("ribbon", False)])
def test_no_clean_length_is_promised_if_defects_can_begin_behind_the_front(source, beside):
    result = verify.rate(source, gse=8, precision=0.5)
    assert ("nine times in ten" in result.rates[0].in_practice) != beside
    assert any("begin beside the assembly" in warning for warning in result.warnings) == beside
