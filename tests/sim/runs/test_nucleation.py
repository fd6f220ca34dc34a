"""Forward flux sampling against a Markov chain, direct simulation and rgrow."""

import math
from dataclasses import replace

import numpy as np
import pytest

import verify
from benchmarks.laboratory import copier
from benchmarks.peer import rgrow_nucleation
from model.amounts import molar
from model.growth.placing import on_canvas
from model.tiles.system import Double
from sim.kernel.measuring.forward_flux import FIRM
from sim.runs import nucleation
from sim.runs.concentrations import concentration_at, gmc_for
from sim.runs.conditions import Conditions
from sim.runs.nucleation import Sampler, Solution
from sim.sweeps import nucleation_rates as rates
from sim.sweeps.nucleation_rates import NucleationTask, nucleation_rates
from sim.sweeps.workplace import Workplace
from tests.strategies import tiles

STEPS = ((0, 1), (1, 0), (0, -1), (-1, 0))


def measured(system, conditions, size, precision=0.05, folder=None, workers=1):
    return nucleation_rates([NucleationTask(system, conditions, size)], precision, 120, 1, Workplace(folder, workers))[
        0
    ]


def assert_within(rate, exact):
    assert abs(rate.value - exact) <= 0.85 * (rate.high - rate.low)  # over three standard errors


def chance_from_a_dimer(size, gse, gmc):
    """For one type that binds itself weakly on all sides: the chance of reaching a size before a single tile."""

    def shape(cells):
        x0, y0 = min(cells)
        return frozenset((x - x0, y - y0) for x, y in cells)

    def beside(cell):
        return {(cell[0] + dx, cell[1] + dy) for dx, dy in STEPS}

    def largest(cells):
        pieces = []
        for cell in cells:
            joined = [piece for piece in pieces if piece & beside(cell)]
            pieces = [piece for piece in pieces if piece not in joined] + [{cell}.union(*joined)]
        return max(pieces, key=len)  # up to five tiles, equal pieces are alike but for a turn

    states, moves = [shape({(0, 0), (1, 0)})], []
    for cells in states:
        after = [(cells | {cell}, 1.0) for cell in set().union(*map(beside, cells)) - cells]
        after += [(largest(cells - {cell}), math.exp(gmc - gse * len(beside(cell) & cells))) for cell in cells]
        moves.append([(shape(next_cells), rate) for next_cells, rate in after])
        states += dict.fromkeys(each for each, _ in moves[-1] if 1 < len(each) < size and each not in states)
    matrix, grown = np.zeros((len(states), len(states))), np.zeros(len(states))
    for row, options in enumerate(moves):
        for cells, rate in options:
            matrix[row, row] += rate
            grown[row] += rate * (len(cells) >= size)
            if cells in states:
                matrix[row, states.index(cells)] -= rate
    return np.linalg.solve(matrix, grown)[0]


def test_the_rate_is_that_of_the_markov_chain():
    gse, gmc = 4, 7
    exact = 2 * 1e6 * math.exp(-2 * gmc) * chance_from_a_dimer(6, gse, gmc)  # a dimer lies in one of two ways
    assert_within(measured(tiles("a a1 a1 a1 a1"), Conditions(gse, gmc), 6).rate, exact)


def test_a_chain_of_double_tiles_melts_no_further_than_one():
    system = tiles("west - j1 - a2", "east - a2 - j1", doubles=(Double(0, 1),), seed=((0, 0, 0), (1, 0, 1)))
    back = math.exp(7 - 2 * 4)  # each end loses a tile at this rate, and gains one at the rate 1
    exact = 1e6 * math.exp(-14) * (1 - back) / (1 - back**5)  # from two double tiles to six
    assert_within(measured(system, Conditions(4, 7), 12).rate, exact)


@pytest.mark.slow
def test_the_rate_is_that_of_direct_simulation():
    system, conditions, trials = copier([0]), Conditions(3, 5.5), 200_000
    solution = Solution(system)
    grown = Sampler(solution, conditions, 50, 5, None).advance(50, trials, trials).grown
    dimers = solution.dimer_rate * conditions.attach_rate * math.exp(-conditions.gmc)
    assert grown > 400 and measured(system, conditions, 50).rate.value == pytest.approx(
        dimers * grown / trials, rel=0.17
    )


@pytest.mark.slow
def test_a_ring_round_a_tube_starts_sooner_than_a_sheet():
    system, conditions = tiles("a a1 a1 a1 a1"), Conditions(5, 9.4)
    tube = measured(on_canvas(system, (4, 32), "tube")[0], conditions, 40, 0.3).rate
    assert tube.low > 100 * measured(system, conditions, 40, 0.5).rate.high


@pytest.mark.slow
@pytest.mark.parametrize("rows", [3, 4, 5])
def test_the_rate_agrees_with_rgrow(rows):
    pytest.importorskip("rgrow")
    system, conditions = copier([0] * (rows - 2)), Conditions(4.5, 8.5)
    theirs = np.mean([rgrow_nucleation(system, conditions, 50, 300)[0] for _ in range(5)])
    assert 0.5 < measured(system, conditions, 50, 0.15).rate.value / theirs < 2


@pytest.mark.slow
@pytest.mark.parametrize("system", [copier([0]), tiles("a a1 a1 a1 a1")], ids=["ribbon", "sheet"])
def test_hiding_weak_tiles_leaves_the_rate_as_it_is(system, monkeypatch):
    conditions = Conditions(4.5, 8.5 if system.doubles else 7.8)
    assert FIRM in {stage.measure for stage in Sampler(Solution(system), conditions, 50, 0, None).plan(60)}
    hidden = measured(system, conditions, 50).rate
    monkeypatch.setattr(nucleation, "can_hide", lambda *_: False)
    assert hidden.value == pytest.approx(measured(system, conditions, 50).rate.value, rel=0.12)


@pytest.mark.slow
def test_the_intervals_of_too_few_repeats_still_hold_the_rate():
    """A time limit may leave any number of repeats, and these are so short that most find nothing."""
    task, exact = NucleationTask(tiles("a a1 a1 a1 a1"), Conditions(4, 7), 6), chance_from_a_dimer(6, 4, 7)
    bound = task.bound(0, None)
    assert exact < bound < 2 * exact
    for trials in (8, 60):
        stages = tuple(nucleation.Stage(size, trials) for size in range(3, 7))
        repeats = [task.repeat(stages, 0, index, None) for index in range(1200)]
        for count in (1, 2, 4, 12, 24):
            found = [rates._chance(repeats[at : at + count]) for at in range(0, len(repeats), count)]
            held = [each.low <= exact <= (each.high or bound) for each in found]
            assert sum(held) >= 0.88 * len(held), (trials, count)


@pytest.mark.slow
@pytest.mark.parametrize("seconds", [0, 0.3, 1, 3])
def test_the_bound_holds_whenever_time_runs_out(seconds):
    """The rate is 3.6e-11 at Gse 7, and falls with the slope 6."""
    rate = nucleation_rates(
        [NucleationTask(copier([0]), Conditions(9.5, 18.5))], 0.01, seconds, 1, Workplace(workers=1)
    )[0].rate
    expected = 3.6e-11 * math.exp(-6 * 2.5)
    assert rate.low < 1.3 * expected and rate.high > expected / 1.3


def test_saved_repeats_are_used_again_and_workers_change_nothing(tmp_path):
    system, conditions = copier([0]), Conditions(4, 7.5)
    rough = measured(system, conditions, 50, 0.5, folder=tmp_path)
    resumed, fresh = (
        measured(system, conditions, 50, 0.1, folder=tmp_path),
        measured(system, conditions, 50, 0.1, workers=2),
    )
    assert rough.repeats < resumed.repeats == len((tmp_path / "runs.jsonl").read_text().splitlines())
    assert resumed.rate == fresh.rate


def test_a_concentration_follows_the_files_alpha(tmp_path):
    system = verify.load("ribbon")
    assert gmc_for(system, "100nM", None) == pytest.approx(16.118, abs=1e-3)
    shifted = replace(system, options=replace(system.options, alpha=-7.1))
    assert concentration_at(shifted, gmc_for(shifted, "0.1 µM", None)) == pytest.approx(1e-7)
    verify.export(shifted, tmp_path / "shifted.json")
    assert verify.load(tmp_path / "shifted.json").options.alpha == -7.1


@pytest.mark.parametrize(
    ("text", "cause"),
    [("100", "has no unit"), (100, "has no unit"), ("0nM", "more than 0"), ("5 g/l", "with its unit")],
)
def test_a_concentration_needs_a_number_and_a_unit(text, cause):
    with pytest.raises(verify.InputError, match=cause):
        molar(text)
