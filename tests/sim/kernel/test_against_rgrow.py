import numpy as np
import pytest
from scipy import stats

import verify
from benchmarks.peer import rgrow_run

pytest.importorskip("rgrow")


@pytest.mark.parametrize(
    ("name", "scheme", "gse"),
    [("triangle", "plain", 5.2), ("triangle", "compact", 4.9), ("carpet", "compact", 4.9)],
)
def test_growth_time_and_mismatches_agree_with_rgrow(name, scheme, gse):
    system = verify.tileset(name, scheme=scheme)
    ours = verify.simulate(system, gse=gse, size=16, runs=600, seed=1).runs
    theirs = [rgrow_run(system, gse, 16) for _ in range(250)]
    # rgrow takes no seed, so the bound is wide enough to fail by chance about once in 100,000 times.
    for field in ("time", "mismatches"):
        samples = [np.sqrt([getattr(run, field) for run in runs]) for runs in (ours, theirs)]
        assert stats.ttest_ind(*samples, equal_var=False).pvalue > 1e-6, field
