import csv
import json
import math
import shlex
import shutil
import signal
from dataclasses import replace
from pathlib import Path

import pytest

import verify
from sim.sweeps.journal import Journal
from sim.sweeps.sweep import Regrown, run_sweep
from sim.sweeps.workplace import Workplace
from tests.commands import main_in, start_in, verify_in, wait_for
from verify.api.comparing import Family, sweep_of

SWEEP = ("compare", "triangle", "--gse", "5:6:1", "--size", 64, "--runs", 25, "--out", "out", "--json")


def timeless(runs):
    return [{**run, "wall_seconds": 0} for run in runs]


def lines(folder):
    path = folder / "out" / "runs.jsonl"
    return path.read_bytes().splitlines(keepends=True) if path.exists() else []


def small(**changes):
    return replace(sweep_of([Family.of("triangle")], [5.0, 7.0], 16, 0), **changes)


@pytest.fixture(scope="module")
def expected():
    return timeless(verify.compare("triangle", gse="5:6:1", size=64, runs=25, workers=1).records("runs"))


@pytest.mark.slow
@pytest.mark.parametrize("how", [signal.SIGKILL, signal.SIGINT])
def test_a_killed_sweep_goes_on_and_loses_no_finished_run(tmp_path, expected, how):
    with start_in(tmp_path, *SWEEP) as process:
        wait_for(lambda: len(lines(tmp_path)) >= 5)
        process.send_signal(how)
        assert "Traceback" not in process.communicate(timeout=60)[1]
    saved = [line for line in lines(tmp_path) if line.endswith(b"\n")]
    assert len(saved) < len(expected)
    with (tmp_path / "out" / "runs.jsonl").open("ab") as stream:
        stream.write(b'{"name": "tri')

    assert timeless(json.loads(verify_in(tmp_path, *SWEEP).stdout)["runs"]) == expected
    assert (lines(tmp_path)[: len(saved)], len(lines(tmp_path))) == (saved, len(expected))
    assert len((tmp_path / "out" / "runs.csv").read_text().splitlines()) == len(expected) + 1
    assert len(json.loads((tmp_path / "out" / "summary.json").read_text())["curves"]) == 2
    assert (tmp_path / "out" / "exponent.pdf").read_bytes().startswith(b"%PDF")


def test_asking_for_more_runs_adds_only_those(tmp_path):
    first = run_sweep(small(), 2, Workplace(tmp_path / "out"))
    totals = set()
    more = run_sweep(small(), 3, Workplace(tmp_path / "out", progress=lambda done, total: totals.add(total)))
    assert (totals, len(lines(tmp_path))) == ({4}, 12)
    assert [run for run in more if run.index < 2] == first == run_sweep(small(), 2, Workplace(tmp_path / "out"))


@pytest.mark.parametrize("change", [{"size": 17}, {"seed": 1}, {"two_stage": True}, {"series": small().series[:1]}])
def test_different_settings_never_mix(tmp_path, change):
    run_sweep(small(), 1, Workplace(tmp_path / "out"))
    before = lines(tmp_path)
    with pytest.raises(verify.InputError, match="other settings"):
        run_sweep(small(**change), 1, Workplace(tmp_path / "out"))
    assert lines(tmp_path) == before


def test_a_changed_rule_under_the_same_name_is_another_setting():
    one, other = (sweep_of([Family.of(verify.rule(text, 2))], [5], 8, 0) for text in ("P(x-1,y)", "1 - P(x-1,y)"))
    assert one.settings() != other.settings()


def test_a_folder_saved_by_version_1_still_opens_and_its_runs_still_repeat(tmp_path):
    shutil.copytree(Path(__file__).parent / "sweep-version-1", tmp_path / "out")
    saved = [json.loads(line) | {"engine": "exact"} for line in lines(tmp_path)]
    reopened = [run.to_dict() for run in run_sweep(small(), 1, Workplace(tmp_path / "out"))]
    assert (reopened, len(lines(tmp_path))) == (saved, 4)
    repeated = [run.to_dict() for run in run_sweep(small(engine="exact"), 1, Workplace())]
    assert timeless(repeated) == [pytest.approx(run) for run in timeless(saved)]


def test_two_sweeps_cannot_write_to_one_folder_at_once(tmp_path):
    with Journal(tmp_path, {}), pytest.raises(verify.InputError, match="another sweep"):
        Journal(tmp_path, {})


def test_a_damaged_line_is_named(tmp_path):
    run_sweep(small(), 1, Workplace(tmp_path))
    (tmp_path / "runs.jsonl").write_text((tmp_path / "runs.jsonl").read_text() + "{}\n")
    with pytest.raises(verify.InputError, match="line 5: this line is not a run"):
        run_sweep(small(), 1, Workplace(tmp_path))


def test_until_errors_spends_runs_where_errors_are_rare():
    runs = run_sweep(small(), 2, Workplace(), until_errors=10, max_runs=60)
    common, rare = ([r for r in runs if (r.scheme, r.gse) == point] for point in (("plain", 5), ("compact", 7)))
    assert sum(run.first_errors for run in common) >= 10
    assert len(common) < len(rare) == 60


@pytest.mark.slow
def test_the_papers_preset_has_its_seven_sets_and_twelve_energies():
    result = verify.compare(preset="paper", size=8, runs=1)
    assert [(c.name, c.scheme) for c in result.curves][1:4] == [
        ("triangle", "compact"), ("triangle", "overlay:2x1"), ("carpet", "plain")
    ]  # fmt: skip
    assert (len(result.curves), result.settings["gse"][::11]) == (7, [4.9, 8.2])


@pytest.mark.slow
def test_a_folder_takes_further_values_of_gse_and_keeps_the_old_ones(tmp_path):
    options = {"size": 16, "runs": 2, "out": tmp_path / "out"}
    first = verify.compare("triangle", gse=[5, 7], **options)
    before = lines(tmp_path)
    wider = verify.compare("triangle", gse=[6], **options)
    assert (lines(tmp_path)[:8], len(lines(tmp_path))) == (before, 12)
    assert [point.gse for point in wider.curves[1].points] == [5, 6, 7]
    assert [run for run in wider.runs if run.gse != 6] == list(first.runs)
    assert verify.compare("triangle", gse="5:7:1", **options).runs == wider.runs
    with pytest.raises(verify.InputError, match="other settings: gmc"):
        verify.compare("triangle", gse=[8], gap=0.2, **options)
    assert len(lines(tmp_path)) == 12


@pytest.mark.slow
@pytest.mark.parametrize("more", [{}, {"engine": "exact", "two_stage": True}, {"fission": "chunk", "size": "12x8"}])
def test_the_command_beside_a_run_replays_it_and_draws_it(tmp_path, more):
    options = {"gse": [5], "size": 16, "runs": 2, "boundary": 0.5, "out": tmp_path / "my sweep"} | more
    result = verify.compare("triangle", **options)
    with (tmp_path / "my sweep" / "runs.csv").open() as stream:
        commands = [row["replay"] for row in csv.DictReader(stream)]
    assert any(result.notes[0].endswith(command) for command in commands)
    (again,) = json.loads(main_in(tmp_path, *shlex.split(commands[-1])[1:], "--json").stdout)["runs"]
    assert timeless([again | {"index": 1}]) == timeless([result.runs[-1].to_dict()])
    assert (tmp_path / "run.png").exists()


@pytest.mark.slow
def test_a_shortfall_names_its_cause_and_a_thinner_boundary_mends_it():
    options = {"gse": "4.9:6.9:1", "size": 160, "runs": 10}
    full, thin = (verify.compare("triangle", boundary=boundary, **options).curves[1] for boundary in (1, 0.5))
    assert "falls short" in full.verdict and "long facets: add --boundary 0.5" in full.verdict
    assert "--boundary" not in thin.verdict
    assert thin.points[1].mismatch_rate.high < full.points[1].mismatch_rate.low
    assert thin.points[0].counted_rate == pytest.approx(12 * math.exp(-9.8))


def test_an_export_carries_the_thinner_boundary(tmp_path):
    main_in(tmp_path, "export", "triangle", "--boundary", 0.5, "-o", "thin.tiles")
    system = verify.load(tmp_path / "thin.tiles")
    assert sorted((role, tile.concentration) for role, tile in zip(system.roles, system.tiles, strict=True))[:4] == [
        ("boundary", 0), ("boundary", 0.5), ("boundary", 0.5), ("interior", 1)
    ]  # fmt: skip


def test_a_picture_is_captioned_with_its_own_run_if_the_saved_one_cannot_be_repeated():
    runs = run_sweep(small(), 1, Workplace())
    assert all(run in runs for run, _ in Regrown(small(), runs))
    foreign = [replace(run, time=2 * run.time, mismatches=999) for run in runs]
    assert all(run.mismatches == len(assembly.mismatches()) for run, assembly in Regrown(small(), foreign))


@pytest.mark.slow
def test_a_sweep_at_a_fixed_gmc_keeps_it_when_it_is_widened(tmp_path):
    options = {"scheme": "plain", "size": 8, "runs": 1, "out": tmp_path}
    verify.compare("triangle", gse=[6], gmc=11, **options)
    runs = verify.compare("triangle", gse=[7], gmc=11, **options).runs
    assert [(run.gse, run.gmc) for run in runs] == [(6, 11), (7, 11)]
    with pytest.raises(verify.InputError, match="other settings"):
        verify.compare("triangle", gse=[6], gap=1, **options)
    with pytest.raises(verify.InputError, match="not both"):
        verify.compare("triangle", gmc=11, gap=1)
