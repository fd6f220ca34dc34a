"""The estimators on synthetic data whose true rates are known."""

import numpy as np
import pytest

from sim.sweeps.estimate import Estimate, Tally, exponent, mean, median, rate
from verify.answers.curves import Curve

TILES = 10_000


def runs_with(chance, true_rate, runs, burst):
    """Errors arrive in bursts of mean size `burst`."""
    tiles = chance.integers(TILES // 2, 3 * TILES // 2, runs)
    return Tally.of([chance.geometric(1 / burst, n).sum() for n in chance.poisson(true_rate * tiles / burst)], tiles)


def coverage(estimates, truth):
    return np.mean([e.low <= truth <= e.high for e in estimates])


@pytest.mark.parametrize(("true_rate", "runs", "burst"), [(1e-2, 20, 1), (1e-2, 10, 8), (1e-3, 20, 5), (2e-5, 20, 1)])
def test_rates_are_recovered_and_covered(true_rate, runs, burst):
    chance = np.random.default_rng(1)
    estimates = [rate(runs_with(chance, true_rate, runs, burst)) for _ in range(1000)]
    assert np.mean([e.value or 0 for e in estimates]) == pytest.approx(true_rate, rel=0.05)
    assert 0.93 <= coverage(estimates, true_rate) <= 0.995


def test_no_errors_give_an_upper_bound_and_never_a_rate_of_zero():
    assert rate(Tally.of([0, 0], [500, 500]), burst=2) == Estimate(None, 0, pytest.approx(2 * 3.689e-3, rel=1e-3))


def test_one_run_gives_no_interval():
    assert rate(Tally.of([5], [100])) == Estimate(0.05)


@pytest.mark.slow
@pytest.mark.parametrize("power", [1.0, 2.0])
def test_exponents_are_recovered_and_covered(power):
    chance, epsilons = np.random.default_rng(2), 0.05 * np.exp(-0.6 * np.arange(5))
    estimates = [
        exponent([runs_with(chance, e**power, 8, 3) for e in epsilons], [runs_with(chance, e, 8, 1) for e in epsilons])
        for _ in range(150)
    ]
    assert np.mean([e.value for e in estimates]) == pytest.approx(power, abs=0.05)
    assert 0.9 <= coverage(estimates, power) <= 0.995


def test_an_exponent_needs_errors_at_two_points():
    assert exponent([Tally.of([3, 4], [99, 99]), Tally.of([0, 0], [99, 99])], [0.1, 0.01]).value is None


def test_medians_and_means_are_covered():
    samples = np.random.default_rng(3).normal(7, 2, (1000, 21)).tolist()
    assert 0.94 <= coverage(list(map(median, samples)), 7) <= 0.99
    assert 0.93 <= coverage(list(map(mean, samples)), 7) <= 0.97


@pytest.mark.parametrize(
    ("fit", "words"),
    [
        (Estimate(1.9, 1.7, 2.1), "which agrees"),
        (Estimate(1.3, 1.1, 1.5), "falls short"),
        (Estimate(2.5, 2.2, 2.8), "exceeds"),
        (Estimate(2, 0.5, 3.5), "too uncertain"),
        (Estimate(None), "too few"),
    ],
)
def test_the_verdict_follows_the_interval(fit, words):
    assert words in Curve("p", "compact", 1, (), 2, "measured", fit, fit, {}).verdict
