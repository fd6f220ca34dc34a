"""Steady fronts of sets whose pattern cannot close round a helix of single sites."""

from pathlib import Path

import numpy as np
import pytest

import verify
from model.schemes.sheet import sheet
from model.tiles.system import EAST, NORTH, SOUTH, WEST
from sim.runs.conditions import Conditions
from sim.runs.steady_front import SteadyFront
from sim.runs.stretches import StretchRun

BLOCKS = Path(__file__).parents[2] / "cases" / "one_inner_glue.yaml"
THIRDS = verify.rule("(P(x-1,y) + 1) mod 3", 3, x_axis=[0, 1, 2], y_axis=[0, 1, 2])


@pytest.mark.parametrize(("scheme", "width", "period"), [("as-is", 32, 2), ("plain", 33, 3), ("proofread:2", 36, 3)])
def test_a_band_closes_without_a_mismatch(scheme, width, period):
    source = verify.load(BLOCKS) if scheme == "as-is" else THIRDS
    made = sheet(verify.tileset(source, scheme), source)
    assert (made.width_from(32), made.period(width)) == (width, period)
    band = made.band(width, 200, np.random.default_rng(1), period).ravel()
    beside = SteadyFront(made, width).neighbours(400)[: len(band)]
    for side, facing in ((EAST, WEST), (NORTH, SOUTH)):
        inside = beside[:, side] < len(band)
        assert inside.mean() > 0.9
        assert (made.glues[band[inside], side] == made.glues[band[beside[inside, side]], facing]).all()


@pytest.mark.slow
def test_blocks_with_one_inner_glue_are_measured_beside_their_count():
    (rate,) = verify.rate(BLOCKS, gse=4.9, precision=0.3).rates
    assert (rate.faults.order, rate.faults.constant) == (2, pytest.approx(2.36, abs=0.1))
    assert 1 < rate.points[0].faults.ratio < 4 and not rate.points[0].died_out


@pytest.mark.slow
def test_a_front_that_waits_long_for_a_further_slip_has_not_stalled():
    (rate,) = verify.rate(BLOCKS, gse=7.9, precision=5).rates
    assert 0.4 < rate.points[0].faults.ratio < 2.5 and rate.points[0].stalled <= 1


@pytest.mark.slow
def test_larger_cells_of_the_helix_change_no_rate(monkeypatch):
    rule = verify.load("triangle")
    made, rates = sheet(verify.tileset(rule, "plain"), rule), []
    for period in (1, 2):
        monkeypatch.setattr(type(made), "period", lambda self, width, period=period: period)
        run = StretchRun(SteadyFront(made, 32), Conditions(4.9, 9.7), 6000 // period**2, 1, (), "fast")
        run.go(np.inf, None)
        found = run.stretch()
        rates.append([found.mismatches / found.cells, found.faults / found.cells, found.cells / found.time])
    assert rates[1] == pytest.approx(rates[0], rel=0.1)


def test_the_advice_on_a_width_that_does_not_suit_leads_to_one_that_does():
    with pytest.raises(verify.InputError, match="helix of 31 tiles; leave out --width"):
        verify.rate(BLOCKS, width=31)
