"""A time limit stops the work that is under way. Here that work would never end."""

import time
from concurrent.futures import CancelledError
from dataclasses import dataclass
from pathlib import Path

import pytest

import verify
from proofs.smt.solver import Deadline
from sim.kernel.machine.clock import clock, clock_stopped
from sim.sweeps import protocol_search, workplace, yields
from sim.sweeps.sweep import run_seed
from sim.sweeps.workplace import CutShort, Workplace
from verify.api import designing, equal_speed
from verify.api.auditing import Auditor

CASES = Path(__file__).parents[2] / "cases"


@dataclass(frozen=True)
class Piece:
    index: int


def repeats(folder, quick, error):
    """The repeats that are used and those that are saved, if only the first few end, and the progress shown."""

    def perform(index, stop):
        while index >= quick:
            if stop.is_set():
                raise error(Piece(index))
            time.sleep(0.01)
        return Piece(index)

    shown = []
    place = Workplace(folder, 2, progress=lambda done, total: shown.append((done, total)))
    with place.open({}, Piece) as work:
        used = work.repeated(perform, int, lambda _: False, clock() + 0.7, (), meanwhile=place.meter(1, 2, 0.7))
    return [piece.index for piece in used], len((folder / "runs.jsonl").read_text().splitlines()), shown


def test_repeats_under_way_are_stopped_and_show_progress_meanwhile(tmp_path):
    used, saved, shown = repeats(tmp_path, 3, CutShort)
    assert (used, saved) == ([0, 1, 2], 3)
    assert any(150 < done < 200 and total == 200 for done, total in shown)


@pytest.mark.parametrize(("error", "used"), [(CutShort, [0, 1]), (CancelledError, [])])
def test_parts_of_repeats_are_used_if_there_is_nothing_else_but_never_saved(tmp_path, monkeypatch, error, used):
    monkeypatch.setattr(workplace, "GRACE", 0)
    assert repeats(tmp_path, 0, error)[:2] == (used, 0)


def test_compiling_does_not_count():
    before = clock()
    with clock_stopped():
        stopped = clock()
        time.sleep(0.05)
        assert clock() == stopped
    assert before <= stopped <= clock()


def test_a_rate_of_which_nothing_was_counted_says_so(monkeypatch):
    monkeypatch.setattr(workplace, "GRACE", 0)
    with pytest.raises(verify.InputError, match="time ran out before anything could be counted"):
        verify.rate("triangle", scheme="plain", gse=5, max_seconds=0)


@pytest.mark.slow
def test_the_intervals_of_a_rate_hold_when_time_runs_out():
    def defects(**options):
        return verify.rate(CASES / "copier_plain.yaml", gse=6, workers=1, **options).rates[0].points[0].defects

    known = defects(precision=0.04, seed=100).value
    hurried = [defects(max_seconds=0, seed=seed) for seed in range(16)]
    assert sum(each.low <= known <= each.high for each in hurried) >= 13


def test_a_protocol_that_could_not_be_confirmed_in_time_is_given_with_a_warning(monkeypatch):
    def courses(bench, protocols, assemblies, seed, computer, until):
        in_time = [] if seed == run_seed(0, "Confirming") else protocols[:2]
        return yields.courses(bench, in_time, 4, seed, computer) + [None] * (len(protocols) - len(in_time))

    monkeypatch.setattr(protocol_search, "courses", courses)
    result = verify.protocol("ribbon", size=20, hours=1, max_seconds=1)
    assert result.protocol.course.assemblies == 4 and "may be too high" in result.warnings[-1]


def test_checks_that_share_a_time_limit_get_what_is_left_of_it():
    shared = (None, Deadline(1000), Deadline(0))
    assert [Auditor(timeout=9, shared=each).deadline().seconds for each in shared] == [9, 9, 0.4]


@pytest.mark.slow
def test_schemes_gives_the_runs_that_ended_in_its_time():
    result = verify.schemes("triangle", scheme="plain", measure=True, gse=5, size=64, runs=5000, max_seconds=5)
    assert len(result.runs) < 5000 and f"Time ran out after {len(result.runs)} of 5000" in " ".join(result.notes)


@pytest.mark.slow
def test_schemes_takes_the_time_of_its_checks_off_a_limit_that_was_given(monkeypatch):
    limits, measure = [], equal_speed.measured_rates

    def noted(interiors, tasks, stopping, *rest):
        limits.append(stopping.seconds)
        return measure(interiors, tasks, stopping, *rest)

    monkeypatch.setattr(equal_speed, "measured_rates", noted)
    monkeypatch.setattr(designing, "clock", iter((0, 1000)).__next__)
    verify.schemes("triangle", scheme="plain", measure=True, gse=5, size=8, runs=1, max_seconds=40, workers=1)
    assert limits[-1] == 10  # the quarter that a front always keeps
