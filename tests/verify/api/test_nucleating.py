"""`nucleate`: the barrier, the rate and the window, in one answer."""

from pathlib import Path

import pytest

import verify
from benchmarks.laboratory import copier, uneven
from tests.strategies import addressed, tiles
from verify.cli.render import rendered

CASES = Path(__file__).parents[2] / "cases"
QUICK = {"precision": 0.4, "workers": 1}


@pytest.fixture(scope="module")
def planned():
    return verify.nucleate(copier([0, 1]), gse="4,4.5", size=50, seeds="1nM", hours=2, max_seconds=16, **QUICK)


@pytest.mark.slow
def test_the_json_has_the_barrier_and_the_rates(planned):
    (found,) = planned.to_dict()["nucleation"]
    assert planned.ok and (found["barrier"], found["status"], found["slope"]) == (3, "proved", 7)
    assert [(point["gse"], point["gmc"]) for point in found["points"]] == [(4, 7.5), (4.5, 8.5)]
    assert all(0 < p["rate"]["low"] < p["rate"]["value"] < p["rate"]["high"] for p in found["points"])
    assert found["measured_slope"] == pytest.approx(7, abs=1.7)


@pytest.mark.slow
def test_the_window_lies_between_too_slow_and_too_many_spurious(planned):
    window = planned.nucleation[0].window
    warmest, *_, coldest = window.forecasts
    assert warmest.gse < window.open[0].gse and window.open[-1].gse < coldest.gse
    assert warmest.clean < 0.9 and coldest.spurious > 0.1
    assert str(planned).startswith("For 50 tiles on 1 nM of seeds, at ")
    assert all(each.used < 0.11 and each.concentration >= 100e-9 for each in window.forecasts)
    assert "depletion" in rendered(planned) and "rgrow's conversion" in rendered(planned)


@pytest.mark.slow
def test_a_simulation_is_whole_by_the_time_of_a_forecast(planned):
    forecast = planned.nucleation[0].window.open[-1]
    given = {"gse": forecast.gse, "gmc": forecast.gmc, "max_time": 3600 * forecast.hours}
    assert min(run.tiles for run in verify.simulate(copier([0, 1]), size="400x6", runs=4, **given).runs) >= 50


def test_the_size_of_a_shape_counts_its_seed():
    found = verify.nucleate(addressed(3), gse=5, size=9, seeds="1nM", hours=1, **QUICK).nucleation[0]
    assert max(each.clean for each in found.window.forecasts) > 0.9


@pytest.mark.slow
def test_an_impossible_window_is_told_with_its_reason():
    result = verify.nucleate(copier([0]), gse=4, size=10**6, seeds="1pM", hours=1, max_seconds=2, **QUICK)
    assert "there is no window" in str(result) and "of --hours" in str(result)
    assert result.to_dict()["nucleation"][0]["window"]["first"] is None


@pytest.mark.slow
def test_the_plot_the_numbers_and_the_page_are_written(planned, tmp_path):
    assert verify.write_picture(planned.nucleation, tmp_path / "plot.png").stat().st_size > 10_000
    assert len(verify.write_picture(planned.nucleation[0], tmp_path / "rates.csv").read_text().splitlines()) == 3
    assert "nucleation-barrier: witness" in verify.write_report(planned, tmp_path / "page.html").read_text()


def test_a_set_that_cannot_grow_at_all_says_so_and_measures_nothing():
    dimer = tiles("a - x1 - -", "b - - - x1")
    result = verify.nucleate(dimer)
    assert str(result) == "test cannot grow on by itself: no assembly grows on, whatever slips (proved)."
    assert result.ok and not result.nucleation[0].points
    with pytest.raises(verify.InputError, match="nothing grows from its seed"):
        verify.nucleate(dimer, size=100, seeds="1nM")


def test_a_small_shape_that_assembles_without_its_seed_is_said_to_and_is_measured():
    result = verify.nucleate(addressed(4), gse=5, **QUICK)
    assert str(result).startswith("addressed needs no seed to start")
    (point,) = result.nucleation[0].points
    assert point.size == 15 and point.rate.value > 0


def test_a_barrier_says_that_it_leaves_out_wrong_pairs():
    result = verify.nucleate(uneven(copier([0]), spread=0), gse=4, precision=10, max_seconds=1)
    assert "takes 2 missing bonds (proved, leaving out wrong pairs)." in str(result)


def test_a_sheet_is_given_its_critical_size():
    result = verify.nucleate(tiles("a a1 a1 a1 a1"), gse=4, gap=1, **QUICK)
    (point,) = result.nucleation[0].points
    assert f"an assembly of about {point.critical_tiles} tiles" in str(result) and point.rate.value
    assert 10 <= point.critical_tiles <= 24  # the square that costs most has 16


def test_the_critical_size_allows_for_the_concentrations():
    (found,) = verify.nucleate(CASES / "rich_types.yaml", gse=5.5, gap=0.5, **QUICK).to_dict()["nucleation"]
    assert 18 <= found["points"][0]["critical_tiles"] <= 26  # rgrow has even odds at 22


@pytest.mark.slow
def test_the_ribbon_gets_its_rate_at_the_concentration_of_a_laboratory():
    rate = verify.nucleate("ribbon", concentration="100nM", precision=0.5, max_seconds=600).nucleation[0].points[0].rate
    assert rate.high < 2 * rate.value and rate.value == pytest.approx(1.6e-19, rel=0.6)


def test_the_boundary_of_a_rule_needs_no_seed():
    assert "form chains on their own" in str(verify.nucleate("triangle", gse=4, **QUICK))


def test_a_barrier_that_is_undecided_is_no_pass():
    result = verify.nucleate(copier([0] * 6), gse=3, timeout=0.001, max_seconds=0, **QUICK)
    assert result.exit_status == 3 and "at least" in str(result)


@pytest.mark.slow
def test_a_concentration_stands_for_gmc():
    point = verify.nucleate(copier([0]), concentration="500uM", **QUICK).nucleation[0].points[0]
    assert (point.gse, point.concentration) == pytest.approx((4.05, 5e-4), rel=1e-3)
    run = verify.simulate("ribbon", gse=4.5, concentration="500uM")
    assert run.runs[0].gmc == point.gmc and "Gmc 7.601 is 500 µM of each type" in run.notes[0]
    rated = verify.rate("ribbon", concentration="500uM", precision=0.5)
    assert (rated.rates[0].points[0].gse, rated.notes) == (pytest.approx(3.85, abs=0.001), run.notes)
    swept = verify.rate("ribbon", concentration="500uM", gse="3.9,4", precision=0.5).rates[0].points
    assert [each.gmc for each in swept] == pytest.approx([point.gmc] * 2)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"concentration": "100"}, "has no unit"),
        ({"concentration": "1nM", "gmc": 9}, "say the same thing"),
        ({"concentration": "1nM", "gse": 5}, "fall off faster"),
        ({"size": 100}, "go together"),
    ],
)
def test_conditions_that_make_no_sense_are_refused(options, cause):
    with pytest.raises(verify.InputError, match=cause):
        verify.nucleate("ribbon", **options)


@pytest.mark.slow
@pytest.mark.parametrize("name", ["zig-zag-3w.tiles", "zig-zag-5w-2.5-4.9.tiles"])
def test_the_zig_zag_samples_get_a_rate(samples, name):
    found = verify.nucleate(samples / "xgrow" / name, gse=4, **QUICK).nucleation[0]
    assert found.barrier.status == "proved" and found.points[0].rate.low > 0
