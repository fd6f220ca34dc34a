"""The fast engine against the exact one, and where each is used."""

import numpy as np
import pytest
from scipy import stats

import verify
from benchmarks.bias import ENGINES, FIELDS, ratio, stretches
from benchmarks.laboratory import copier, uneven
from model.growth.placing import canvas_of
from sim.runs.conditions import Conditions
from sim.runs.ktam import Simulator
from tests.strategies import tiles


@pytest.fixture(scope="module")
def runs():
    def grown(engine, gse=4.0, count=4500):
        return verify.simulate("triangle", scheme="plain", gse=gse, size=24, runs=count, engine=engine).runs

    return grown("fast"), grown("exact"), grown("exact", gse=4.1, count=800)


@pytest.mark.slow
@pytest.mark.parametrize("field", FIELDS)
def test_the_engines_agree_closely_enough_to_rule_out_a_bias_of_five_percent(runs, field):
    assert [each[0].engine for each in runs] == ["fast", "exact", "exact"]
    value, error = ratio(runs[0], runs[1], field)
    assert abs(value - 1) < 3.5 * error
    assert abs(value - 1) + 1.65 * error < (0.05 if field in ("time", "mismatches") else 0.08)


@pytest.mark.slow
def test_the_engines_agree_on_the_faults_of_a_steady_front():
    fast, exact = (stretches("triangle", "plain", 4.0, 300, engine) for engine in ENGINES)
    assert (fast[0].engine, exact[0].engine) == ENGINES
    value, error = ratio(fast, exact, "faults")
    assert abs(value - 1) + 1.65 * error < 0.05


@pytest.mark.slow
def test_the_engines_agree_on_which_passing_tiles_count_as_neighbours():
    """That decides whether an error is put down to a facet. Many sites beside W's front hold such a tile."""
    system, conditions = verify.tileset("w", "plain"), Conditions(5.2, 10.3, max_tiles=1000, max_time=0.5)
    simulator = Simulator(system, canvas_of(system, 16))

    def unbonded_neighbours(engine):
        runs = [simulator.run(conditions, seed, engine=engine) for seed in range(400)]
        assert runs[0].engine == engine
        return [np.bitwise_count(run.company & ~run.grip)[run.assembly.grid >= 0].mean() for run in runs]

    fast, exact = map(unbonded_neighbours, ENGINES)
    assert stats.ttest_ind(fast, exact).pvalue > 1e-3
    assert stats.sem(fast) < 0.015 * np.mean(fast)


@pytest.mark.slow
def test_the_comparison_sees_a_slightly_different_bond_energy(runs):
    value, error = ratio(runs[2], runs[1], "mismatches")
    assert value < 1 - 3.5 * error


@pytest.mark.parametrize(
    ("source", "options", "engine"),
    [
        ("triangle", {}, "fast"),
        ("triangle", {"gse": 2.5}, "exact"),  # weak tiles are not brief
        ("triangle", {"gse": 5, "boundary": 50}, "exact"),  # nor beside so many boundary tiles
        ("triangle", {"fission": "chunk"}, "exact"),
        (tiles("A a2 a2 a2 a2"), {}, "exact"),  # there is no weak bond
    ],
)
def test_the_exact_engine_is_used_where_the_short_cut_does_not_hold(source, options, engine):
    assert verify.simulate(source, size=8, **options).runs[0].engine == engine


def test_the_fast_engine_stops_at_exactly_its_size_and_draws_far_fewer_events():
    fast, exact = (
        verify.simulate("carpet", gse=7, size=40, runs=20, engine=engine).runs for engine in ("fast", "exact")
    )
    assert {run.tiles for run in fast} == {1200}
    assert np.sum([run.events for run in fast]) < np.sum([run.events for run in exact]) / 4


@pytest.mark.slow
@pytest.mark.parametrize("wrong", [0, 0.3])
def test_weak_double_tiles_and_the_slightest_tiles_change_neither_errors_nor_speed(wrong):
    system = uneven(copier((0, 1)), spread=0, wrong=wrong)
    fast, exact = (
        verify.rate(system, gse=5, gap=0.5, precision=0.06, engine=engine).rates[0].points[0] for engine in ENGINES
    )
    assert (fast.engine, exact.engine) == ENGINES
    assert fast.defects.value == pytest.approx(exact.defects.value, rel=0.1)
    assert fast.speed == pytest.approx(exact.speed, rel=0.03)
