"""Ramps and depletion, against their equations solved apart."""

import math

import numpy as np
import pytest
from scipy.integrate import solve_ivp

import verify
from model.protocols import Step, Thermodynamics
from model.tiles.canvases import Box, Canvas
from sim.kernel.steps.events import OUT_OF_TIME
from sim.runs import levels
from sim.runs.bath import Bath, UnseededBath
from sim.runs.conditions import Conditions
from sim.runs.ktam import Simulator
from sim.runs.levels import Level
from sim.runs.wanted import Wanted
from tests.strategies import tiles

ROD = tiles("a - x2 - x2")
FOR_EVER = math.inf


def after(bath, time):
    """The types in each plot after so many mean waits for a tile."""
    while bath.advance(2**20, time) != OUT_OF_TIME:
        pass
    return bath.tiles()


def agrees(samples, mean, slack=0.0):
    return abs(np.mean(samples) - mean) <= 4 * np.std(samples) / math.sqrt(len(samples)) + slack * mean


def test_a_rod_stops_where_its_tiles_are_used_up():
    """While it is longer than its seed, n' = 1 - seeds n - fall."""
    seeds, fall, at = 0.01, 0.2, Conditions(8, 16 + math.log(0.2))
    bath = Bath(Simulator(ROD, Canvas(Box(0, 0, 200, 1))), at, [Level(FOR_EVER, 8)], 1, seeds=seeds, plots=400)
    arrive = np.eye(200, k=-1) - np.diag([1.0] * 199 + [0])
    leave, lengths = np.eye(200, k=1) - np.diag([0] + [1.0] * 199), np.arange(200)
    solved = solve_ivp(
        lambda _, p: ((1 - seeds * lengths @ p) * arrive + fall * leave) @ p,
        (0, 500), np.eye(200)[0], t_eval=[30, 100, 500], rtol=1e-7, atol=1e-10,
    )  # fmt: skip
    for time, chances in zip(solved.t, solved.y.T, strict=True):
        assert agrees((after(bath, time) >= 0).sum(axis=1) - 1, lengths @ chances, 0.005)
    assert lengths @ solved.y[:, -1] == pytest.approx((1 - fall) / seeds, rel=0.02)


def test_each_type_runs_out_by_itself():
    rivals = tiles("s - x2 - -", "a - x2 - x2", "b - y2 - x2", "c - x2 - y2")
    at, rod = Conditions(30, 16), Simulator(rivals, Canvas(Box(0, 0, 400, 1)))
    grown = after(Bath(rod, at, [Level(FOR_EVER, 30)], 2, seeds=0.02, plots=50), 5000)
    assert [(grown == tile).sum() / 50 for tile in (1, 2, 3)] == pytest.approx([50, 50, 49.5], abs=1)


@pytest.mark.parametrize("hiding", [True, False])
def test_a_ramp_on_a_square_of_four_follows_its_master_equation(hiding):
    """Two weak tiles beside the seed, and a third between them. A tile whose loss would cut one off stays."""
    square = tiles("s v1 h1 - -", "e w1 - - h1", "n - g1 v1 -", "c - - w1 g1")
    states = ["", "e", "n", "en", "ce", "cn", "cen"]
    bonds = {state: len(state) + (state == "cen") for state in states}
    chemistry, ramp, at = Thermodynamics(), Step(400 * math.exp(8) / 3.6e9, 70, 50), Conditions(1, 8)

    def change(time, chances):
        gse, flow = chemistry.gse(70 - 20 * time / 400), np.zeros(7)
        for (i, less), (j, more) in ((a, b) for a in enumerate(states) for b in enumerate(states)):
            if len(more) == len(less) + 1 and set(less) < set(more):
                net = chances[i] - chances[j] * math.exp(8 - gse * (bonds[more] - bonds[less]))
                flow[i], flow[j] = flow[i] - net, flow[j] + net
        return flow

    solved = solve_ivp(change, (0, 400), np.eye(7)[0], "LSODA", t_eval=[251, 333, 400], rtol=1e-7, atol=1e-10)
    simulator = Simulator(square, Canvas(Box(0, 0, 2, 2)))
    bath = Bath(simulator, at, levels.of_steps([ramp], chemistry), 3, plots=4000, hiding=hiding)
    for time, chances in zip(solved.t, solved.y.T, strict=True):
        assert agrees((after(bath, time) >= 0).sum(axis=1) - 1, chances @ list(map(len, states)), 0.02)
    assert solved.y[-1, -1] > 0.3


def test_a_new_gmc_changes_the_speed_of_a_rod():
    bath = Bath(Simulator(ROD, Canvas(Box(0, 0, 200, 1))), Conditions(30, 16), [Level(FOR_EVER, 30)], 4, plots=200)
    after(bath, 20)
    bath.board.set_rates(Conditions(30, 16 - math.log(3)))
    assert agrees((after(bath, 40) >= 0).sum(axis=1) - 1, 20 + 3 * 20)


def test_with_no_seed_dimers_come_to_their_balance():
    """They form at the rate (1 - d)², and either tile leaves at the rate 1/2."""
    pair, at = tiles("a - x1 - -", "b - - - x1"), Conditions(8 + math.log(2), 8)
    bath = UnseededBath(Simulator(pair, Canvas(Box(-2, -2, 5, 5))), at, [Level(FOR_EVER, at.gse)], 5, 500)
    shares = [(after(bath, time) >= 0).sum() / 1000 for time in range(4, 84, 2)]
    assert agrees(shares, (3 - math.sqrt(5)) / 2, 0.01)


@pytest.mark.parametrize(("source", "fission"), [("ribbon", "off"), ("ribbon", "chunk"), ("tube", "keep-seeded")])
def test_setting_the_same_rates_again_changes_nothing(source, fission):
    simulator, at = Wanted(verify.tileset(source), 100).simulator, Conditions(6, 11, fission=fission)
    stairs = [Level(step / 2 / at.attach_rate, 6) for step in range(1, 61)]
    often, never = (after(Bath(simulator, at, each, 6, plots=200), 30) for each in (stairs, stairs[-1:]))
    assert agrees((often >= 0).sum(axis=1) - (never >= 0).sum(axis=1), 0)
