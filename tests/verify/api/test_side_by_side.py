"""Several schemes of one file in one answer."""

import json
import math
from dataclasses import replace
from pathlib import Path

import pytest

import verify
from sim.sweeps.front_rates import Measured
from verify.tables import overview

CASES = Path(__file__).parents[2] / "cases"
IN_KT, XOR = CASES / "strengths_in_kT.yaml", CASES / "running_xor.yaml"


@pytest.mark.slow
def test_one_gse_means_the_same_for_a_file_in_kt_and_for_its_schemes():
    own, compact = verify.rate(IN_KT, scheme="as-is,compact", gse=0.55, precision=0.3).rates
    (alone,) = verify.rate(IN_KT, scheme="compact", gse=4.4, precision=0.3).rates
    beside, apart = compact.points[0], alone.points[0]
    assert beside.gmc == apart.gmc == own.points[0].gmc
    assert beside.faults.predicted == pytest.approx(apart.faults.predicted)
    assert beside.faults.value == pytest.approx(apart.faults.value, rel=0.6)
    assert beside.faults.high < own.points[0].faults.low


@pytest.mark.slow
def test_schemes_measures_a_file_in_kt_at_the_usual_energy_of_a_bond():
    result = verify.schemes(IN_KT, scheme="as-is,overlay:2x1", measure=True, size=16, runs=2)
    assert {run.gse for run in result.runs} == {0.8}
    assert "overlay:2x1 makes the fewest faults" in result.notes[0]


@pytest.mark.slow
def test_a_sweep_that_a_release_made_on_two_scales_is_set_aside(tmp_path, monkeypatch):
    options = {"scheme": "as-is,compact", "gse": [0.6], "size": 12, "runs": 2, "out": tmp_path}
    with monkeypatch.context() as patch:
        patch.setattr("verify.api.comparing.on_one_scale", lambda source, sets: sets)
        verify.compare(IN_KT, **options)
    saved = (tmp_path / "runs.jsonl").read_text()
    assert {run.gmc for run in verify.compare(IN_KT, **options).runs} == {9.5}
    assert (tmp_path / "earlier" / "runs.jsonl").read_text() == saved
    assert {json.loads(line)["gmc"] for line in saved.splitlines()} == {9.5, 1.1}


@pytest.mark.slow
def test_a_forced_count_proves_no_order_where_every_tile_lies_at_an_edge():
    (audit,) = verify.audit(XOR, scheme="overlay:2x1").tilesets
    (curve,) = verify.compare(XOR, scheme="overlay:2x1", gse=[4], runs=60).curves
    assert (audit.forced_mismatches, audit.budget.order) == (2, 1)
    assert curve.points[0].mismatch_rate.low > 100 * math.exp(-3 * 4)
    assert curve.proven_order is None and curve.points[0].proven_rate is None


def test_a_set_with_no_defect_is_the_strongest():
    result = verify.schemes(XOR, scheme="as-is,proofread:2,compact")
    assert str(result.answer).startswith("compact is the strongest set here: with 18 tile types, it has no defect")
    (table,) = overview(result)
    assert [row[table.columns.index("defects")] for row in table.rows] == ["order 1", "order 2", "none"]


def test_schemes_says_that_a_seed_grows_nothing_and_gives_each_reason_once():
    result = verify.schemes(CASES / "pairs_only.yaml")
    assert str(result.answer).startswith("pairs_only does not grow")
    assert [note.partition(" is left out")[0] for note in result.notes] == [
        "Each of compact, overlay:2x1 and overlay:2x2",
        "Each of proofread:2 and snake:2",
    ]


@pytest.mark.slow
def test_the_widest_table_of_tile_sets_fits_80_columns():
    (table,) = overview(verify.schemes(CASES / "staircase.tiles"))
    assert {"faults", "defects", "facet"} <= set(table.columns)
    assert len("  ".join(max(cells, key=len) for cells in zip(table.columns, *table.rows, strict=True))) <= 80


@pytest.mark.slow
def test_a_point_that_time_cut_short_is_given_no_ratio_and_promises_nothing():
    result = verify.rate("triangle", gse=[4, 4.5], precision=0.3)
    plain, compact = result.rates

    def answer(first, second):
        return str(replace(result, rates=(first, second)).answer)

    early = replace(compact, points=compact.points[:1])
    one_run = replace(compact, points=(replace(compact.points[1], faults=Measured(1e-9)),))
    assert answer(plain, early).startswith(answer(replace(plain, points=plain.points[:1]), early))
    assert answer(plain, one_run).startswith("At Gse 4.5, triangle (plain) makes")
    assert "too uncertain" in one_run.in_practice and "nine times in ten" in compact.in_practice
