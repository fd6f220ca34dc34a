import numpy as np
import pytest

import verify
from model.growth.analysis import analyse
from model.growth.sequence import grow
from model.tiles.assembly import EMPTY, Assembly
from model.tiles.system import EAST, NORTH, SOUTH, WEST
from sim.runs.conditions import Outcome
from sim.runs.ktam import Trajectory
from sim.runs.measure import Yardstick
from sim.sweeps.estimate import Tally, rate

SYSTEM = verify.tileset("triangle", "minimal")
REFERENCE = grow(SYSTEM, analyse(SYSTEM).canvas(40))
YARDSTICK = Yardstick(REFERENCE, REFERENCE.assembly.surface.neighbours())
ZERO, ONE = (next(i for i in SYSTEM.interior if SYSTEM.tiles[i].label == label) for label in "01")
FLIPPED = np.where(np.array(REFERENCE.assembly.labels()) == "1", ZERO, ONE)


def perfect():
    assembly = Assembly(SYSTEM, REFERENCE.assembly.grid.copy(), times=REFERENCE.assembly.times.copy())
    return Trajectory(assembly, Outcome.FILLED, 1, 1, REFERENCE.inputs.copy(), REFERENCE.inputs.copy())


def causes(errors):
    return errors.growth_errors, errors.facet_errors, errors.boundary_errors


def test_a_perfect_assembly_has_no_errors_and_leaves_out_the_far_walls():
    errors = YARDSTICK.measure(perfect())
    assert (errors.mismatches, errors.first_errors, errors.clean_rectangle) == (0, 0, 1600)
    assert (errors.settled_tiles, errors.at_risk) == (38 * 38, 37 * 37)


def test_an_error_censors_everything_that_depends_on_it():
    run = perfect()
    run.assembly.grid[10:, 5:] = FLIPPED[10:, 5:]
    errors = YARDSTICK.measure(run)
    assert (errors.first_errors, errors.at_risk, errors.clean_rectangle) == (1, 37 * 37 - 28 * 33 + 1, 400)
    assert causes(errors) == (1, 0, 0)


def test_an_error_is_traced_to_where_it_began():
    run = perfect()
    run.assembly.grid[10, 5:7] = FLIPPED[10, 5:7]
    run.assembly.times[10, 6] = 0.5  # the eastern tile came first, with nothing to its west
    run.company[10, 6], run.grip[10, 6], run.grip[10, 5] = 1 << SOUTH, 1 << SOUTH, 1 << EAST | 1 << SOUTH
    assert causes(YARDSTICK.measure(run)) == (0, 1, 0)
    run.assembly.grid[10, 6] = SYSTEM.roles.index("boundary", 1)
    run.grip[10, 6] = 1 << NORTH | 1 << WEST
    assert causes(YARDSTICK.measure(run)) == (0, 0, 1)


def test_a_wrong_tile_at_the_front_is_left_out_but_one_beside_a_hole_is_not():
    run = perfect()
    run.assembly.grid[30:] = run.assembly.grid[12, 12] = EMPTY
    run.assembly.grid[29, 3], run.assembly.grid[11, 12] = FLIPPED[29, 3], FLIPPED[11, 12]
    errors = YARDSTICK.measure(run)
    assert errors.first_errors == 1
    assert 0 < errors.settled_mismatches < errors.mismatches


@pytest.mark.parametrize("true_rate", [0.02, 0.001])
def test_the_censored_estimate_recovers_a_known_rate_of_first_errors(true_rate):
    chance, counts = np.random.default_rng(0), []
    for _ in range(400):
        run, struck = perfect(), chance.random((40, 40)) < true_rate
        struck[0] = struck[:, 0] = False
        spoilt = struck.cumsum(axis=0).cumsum(axis=1) > 0
        run.assembly.grid[spoilt] = FLIPPED[spoilt]
        errors = YARDSTICK.measure(run)
        counts.append((errors.first_errors, errors.at_risk))
    estimate = rate(Tally.of(*zip(*counts, strict=True)))
    assert estimate.low < true_rate < estimate.high < 1.3 * estimate.low


def test_sites_are_settled_beside_a_hole_but_not_beside_the_open_solution():
    filled = np.ones((40, 40), bool)
    filled[10, :21] = filled[11:16, 20] = False  # a bent channel from a wall
    filled[16:30, 21] = False  # a hole that touches its end by a corner only
    unsettled = np.zeros_like(filled)
    unsettled[8:13, :23] = unsettled[8:18, 18:23] = unsettled[-2:] = unsettled[:, -2:] = True
    assert (YARDSTICK.settled(filled) == ~unsettled).all()
