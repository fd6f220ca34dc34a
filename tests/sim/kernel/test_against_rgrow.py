import numpy as np
import pytest
from scipy import stats

import verify
from benchmarks.laboratory import ribbon, tube
from benchmarks.peer import rgrow_run
from model.growth.placing import canvas_of
from sim.runs.conditions import Conditions

pytest.importorskip("rgrow")
pytestmark = pytest.mark.slow


def assert_alike(ours, theirs, fields):
    # rgrow takes no seed, so the bound is wide enough to fail by chance about once in 100,000 times.
    for field in fields:
        samples = [np.sqrt([getattr(run, field) for run in runs]) for runs in (ours, theirs)]
        assert stats.ttest_ind(*samples, equal_var=False).pvalue > 1e-6, field


@pytest.mark.parametrize(
    ("name", "scheme", "gse", "fission"),
    [
        ("triangle", "plain", 5.2, "off"),
        ("triangle", "compact", 4.9, "off"),
        ("carpet", "compact", 4.9, "off"),
        ("triangle", "plain", 4.3, "keep-seeded"),
    ],
)
def test_growth_time_and_mismatches_agree_with_rgrow(name, scheme, gse, fission):
    system, conditions = verify.tileset(name, scheme=scheme), Conditions(gse, 2 * gse - 0.1, fission=fission)
    theirs = [rgrow_run(system, canvas_of(system, 16), conditions, tiles=192) for _ in range(250)]
    for engine in ("fast", "exact"):
        ours = verify.simulate(system, gse=gse, size=16, runs=600, seed=1, fission=fission, engine=engine).runs
        assert {run.engine for run in ours} == {engine}
        assert_alike(ours, theirs, ("time", "mismatches"))


@pytest.mark.parametrize(("system", "gmc", "seconds"), [(ribbon(96), 8.4, 0.5), (tube(8, 96), 8.6, 0.4)], ids=repr)
def test_a_ribbon_and_a_tube_grow_as_far_and_as_wrong_as_in_rgrow(system, gmc, seconds):
    """They are compared after a fixed time, since rgrow counts a double tile once and we count its sites."""
    conditions = Conditions(4.5, gmc, max_time=seconds)
    theirs = [rgrow_run(system, canvas_of(system, 96), conditions) for _ in range(400)]
    ours = verify.simulate(system, gse=4.5, gmc=gmc, max_time=seconds, fill=1, runs=800).runs
    assert np.mean([run.tiles for run in ours]) > 60 and np.mean([run.mismatches for run in ours]) > 0.5
    assert_alike(ours, theirs, ("tiles", "mismatches"))
