import csv
import json
import math
import signal
from dataclasses import replace
from itertools import count

import pytest

import verify
from sim.runs.steady_front import StalledError
from sim.runs.stretches import StretchRun
from tests.commands import main_in, start_in, verify_in, wait_for
from tests.strategies import tiles

QUICK = {"gse": 4.9, "precision": 0.4, "width": 8}


def timeless(result):
    return [replace(point, wall_seconds=0) for rate in result.rates for point in rate.points]


@pytest.mark.slow
def test_the_measured_exponents_are_the_counted_orders():
    plain, compact = verify.rate("triangle", gse="4.9:6.9:1", precision=0.2).rates
    assert [point.method for point in compact.points] == ["direct", "direct", "split"]
    for rate, order in ((plain, 1), (compact, 2)):
        assert (rate.faults.order, rate.mismatches.order) == (order, order)
        assert rate.faults.exponent.value == pytest.approx(order, abs=0.15)
        assert all(1 < point.faults.ratio < 3.5 for point in rate.points)
    assert compact.points[0].faults.predicted == pytest.approx(6 * math.exp(-9.8))


@pytest.mark.slow
def test_the_clean_square_is_clean_about_nine_times_in_ten():
    point = verify.rate("triangle", scheme="compact", gse=5.4).rates[0].points[0]
    assert 0.08 < point.clean_side**2 * point.faults.value < 0.13
    assert point.clean_seconds == pytest.approx(2 * point.clean_side / point.speed)


def test_the_json_has_the_keys_of_the_contract(tmp_path):
    flags = ("--gse", 4.9, "--width", 8, "--precision", 0.4, "--json", "-o", "rates.csv", "--report", "page.html")
    rate = json.loads(main_in(tmp_path, "rate", "triangle", *flags).stdout)["rates"][1]
    assert (rate["name"], rate["scheme"], rate["width"]) == ("triangle", "compact", 8)
    assert {"order": 2, "constant": 12, "exponent": None}.items() <= rate["mismatches"].items()
    (point,) = rate["points"]
    assert {"gse", "gmc", "method", "sites", "speed", "wall_seconds", "clean_side"} <= set(point)
    assert {"value", "low", "high", "predicted"} <= set(point["faults"]) & set(point["mismatches"])
    with (tmp_path / "rates.csv").open() as stream:
        assert float(list(csv.DictReader(stream))[1]["faults"]) == point["faults"]["value"]


@pytest.mark.slow
@pytest.mark.parametrize("method", ["direct", "split"])
def test_the_result_does_not_depend_on_the_workers(method):
    one, three = (verify.rate("triangle", scheme="compact", method=method, workers=n, **QUICK) for n in (1, 3))
    assert timeless(one) == timeless(three)


def test_no_errors_seen_gives_an_upper_bound_and_says_that_time_ran_out():
    result = verify.rate("triangle", scheme="compact:3x2", gse=9, method="direct", max_seconds=0)
    point = result.rates[0].points[0]
    assert (point.faults.value, point.faults.low) == (None, 0)
    assert 3 / point.sites < point.faults.high < 20 / point.sites
    assert "time ran out" in result.warnings[0]


@pytest.mark.slow
def test_splitting_says_which_rate_is_only_a_lower_bound():
    result = verify.rate("triangle", scheme="compact:3x2", gse=8, max_seconds=2, width=8)
    point = result.rates[0].points[0]
    assert (point.method, point.mismatches.partial) == ("split", True)
    assert point.mismatches.high > point.mismatches.predicted
    assert any("mismatches are a lower bound" in warning for warning in result.warnings)


@pytest.mark.slow
def test_a_rule_that_dies_out_is_noticed():
    dying = verify.rule("P(x-1,y) and P(x,y-1)", 2)
    for source, died in ((dying, True), ("triangle", False)):
        result = verify.rate(source, scheme="compact", tiles="all", gse=7, method="direct", max_seconds=0)
        assert result.rates[0].points[0].died_out == died == any("dies out" in each for each in result.warnings)


@pytest.mark.parametrize(
    ("source", "options", "message"),
    [
        (tiles("A - a2 - -", "B - - - a2", "C - - - a2"), {}, "no steady front, and no budget either: it has several"),
        (tiles("A - a1 - -", "B - - - b1"), {}, "nothing grows from its seed; `verify nucleate`"),
        ("ribbon", {"width": 8}, "has no steady front: "),
        ("triangle", {"scheme": "proofread:2", "width": 9}, "whole cells"),
        ("triangle", {"gap": 0}, "the gap is 0"),
        ("triangle", {"method": "guess"}, "unknown method"),
        ("triangle", {"width": 10**6}, "the width is"),
    ],
)
def test_what_has_no_steady_front_gets_a_reason(source, options, message):
    with pytest.raises(verify.InputError, match=message):
        verify.rate(source, **options)


def test_a_stretch_that_stalls_is_replaced_and_the_answer_says_so(monkeypatch):
    go, calls = StretchRun.go, count()

    def halting(run, steps, stop):
        if next(calls) == 0:
            raise StalledError("it stalls")
        return go(run, steps, stop)

    monkeypatch.setattr(StretchRun, "go", halting)
    result = verify.rate("triangle", scheme="plain", gse=4.9, precision=0.5, workers=1)
    assert result.rates[0].points[0].stalled == 1 and "a defect halted the front" in result.warnings[0]


def test_a_front_that_cannot_grow_is_said_to_stall():
    system = verify.tileset("triangle", "plain")
    thin = replace(system, tiles=tuple(replace(tile, concentration=tile.concentration / 10) for tile in system.tiles))
    with pytest.raises(verify.InputError, match="no steady front at Gse 6: it stalls"):
        verify.rate(thin, gse=6, width=4)


@pytest.mark.slow
def test_a_killed_job_goes_on_and_ends_as_an_unbroken_one(tmp_path):
    command = ("rate", "triangle", "--scheme", "compact", "--gse", 7, "--width", 8, "--precision", 0.4, "--json")
    journal = tmp_path / "out" / "runs.jsonl"
    with start_in(tmp_path, *command, "--out", "out") as process:
        wait_for(lambda: journal.exists() and journal.read_text().count("\n") >= 3)
        process.send_signal(signal.SIGKILL)
    saved = journal.read_text().rpartition("\n")[0]
    resumed, unbroken = (
        json.loads(verify_in(tmp_path, *command, *more).stdout)["rates"][0]["points"][0] | {"wall_seconds": 0}
        for more in (("--out", "out"), ())
    )
    assert (resumed, resumed["method"]) == (unbroken, "split")
    assert journal.read_text().startswith(saved) and saved.count("\n") + 1 < resumed["repeats"]
    assert (tmp_path / "out" / "rates.png").exists()


@pytest.mark.slow
def test_schemes_are_compared_at_one_speed():
    result = verify.schemes("triangle", scheme="plain,proofread:2", measure=True, gse=5.6, size=16, runs=2)
    plain, blocks = (rate.points[0] for rate in result.rates)
    assert blocks.gse < plain.gse == 5.6
    assert blocks.speed == pytest.approx(plain.speed, rel=0.1)
    assert "proofread:2 makes the fewest faults" in result.notes[0]
