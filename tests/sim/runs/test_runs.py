from dataclasses import replace

import numba
import numpy as np
import pytest
from scipy import stats

import verify
from sim.kernel.machine.draws import exponential
from tests.strategies import tiles
from verify.cli.render import rendered


def timeless(runs):
    return [replace(run, wall_seconds=0) for run in runs]


def test_a_run_depends_on_its_seed_alone():
    one, many, other = (
        timeless(verify.simulate("carpet", size=24, runs=4, seed=seed, workers=workers).runs)
        for seed, workers in ((1, 1), (1, 3), (2, 1))
    )
    assert one == many
    assert len({run.time for run in one + other}) == 8


@pytest.mark.parametrize(
    ("source", "options", "outcome"),
    [
        ("triangle", {}, "filled"),
        ("triangle", {"gse": 6, "gmc": 13}, "melted"),
        ("triangle", {"max_events": 1000}, "out-of-events"),
        ("triangle", {"max_time": 1}, "out-of-time"),
        (tiles("A - a3 - -", "B - - - a3"), {}, "complete"),
        (tiles("alone - - - -"), {}, "stalled"),
    ],
)
def test_every_run_ends_with_its_outcome_stated(source, options, outcome):
    assert verify.simulate(source, size=16, **options).runs[0].outcome == outcome


@pytest.mark.slow
def test_two_stages_keep_boundary_tiles_out_of_the_interior():
    one_pot, staged = (verify.simulate("triangle", gse=4.6, size=48, runs=20, two_stage=two) for two in (False, True))
    assert sum(run.boundary_errors for run in one_pot.runs) > 0 == sum(run.boundary_errors for run in staged.runs)
    assert (staged.assemblies[0][1].grid[0] >= 0).all()


@pytest.mark.slow
def test_thousands_of_types_grow():
    rule = verify.rule("(P(x-1,y) + P(x,y-1) + 2 * P(x-1,y-1)) mod 13", 13)
    ((run, assembly),) = verify.simulate(rule, gse=12, size=12).assemblies
    assert (len(assembly.system.tiles), run.outcome, run.first_errors) == (2200, "filled", 0)


def test_a_files_options_are_the_defaults_and_what_is_left_out_is_said(tmp_path):
    text = "num tile types=1\nnum binding types=1\ntile edges={{1 1 1 1}}\nbinding strengths={2}\n"
    (tmp_path / "a.tiles").write_text(text + "size=8\nGse=5\nGmc=7\nsmax=20\nfission\n")
    result = verify.simulate(tmp_path / "a.tiles")
    assert (result.settings["size"], result.runs[0].gmc, result.runs[0].tiles) == (8, 7, 20)
    assert (result.settings["fission"], result.left_out) == ("keep-seeded", ())
    (tmp_path / "b.tiles").write_text(text + "size=8\nperiodic\nwander\n")
    result = verify.simulate(tmp_path / "b.tiles")
    assert result.settings["canvas"] == "32x32 torus"
    assert "wander" in result.to_dict()["left_out"][0]
    assert "The simulation leaves out: " in rendered(result, False)
    assert "The simulation leaves out: " in verify.write_report(result, tmp_path / "b.html").read_text()


def test_waiting_times_are_exponential_into_the_tail():
    @numba.njit
    def sample(count):
        state, values = np.uint64(1), np.empty(count)
        for i in range(count):
            state, values[i] = exponential(state)
        return values

    values = sample(2_000_000)
    assert stats.kstest(values, "expon").pvalue > 1e-3
    assert stats.binomtest(int((values > 9).sum()), len(values), np.exp(-9)).pvalue > 1e-3


def test_a_scaled_scheme_is_measured_per_cell_of_the_pattern():
    result = verify.compare("triangle", scheme="proofread:2", gse=[4.5], size=48, runs=4)
    per_tile = sum(run.settled_mismatches for run in result.runs) / sum(run.settled_tiles for run in result.runs)
    assert result.curves[0].points[0].mismatch_rate.value == pytest.approx(4 * per_tile)
