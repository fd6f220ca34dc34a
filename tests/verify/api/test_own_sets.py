"""What other tests show on rgrow's examples, shown on sets of our own, so that a bare clone tests it too."""

import math
from dataclasses import replace
from itertools import product

import pytest

import verify
from benchmarks.laboratory import copier
from model.schemes.sheet import sheet
from proofs.coq import runner
from proofs.resilience.counting import counted_rates
from proofs.slips.barrier import nucleation_barrier
from proofs.slips.counting import error_budget
from tests.strategies import tiles


def xor_patch():
    """XOR tiles between two arms of three tiles, so growth ends at 4x4 with sticky sides to the north and east."""
    arms = ["corner a2 p2 - -", "row1 i1 q2 - p2", "row2 i1 r2 - q2", "row3 i1 - - r2"]
    arms += ["column1 b2 i1 a2 -", "column2 c2 i1 b2 -", "column3 - i1 c2 -"]
    return tiles(*arms, "oo o1 o1 o1 o1", "oi i1 i1 o1 i1", "io i1 i1 i1 o1", "ii o1 o1 i1 i1")


@pytest.fixture
def westward(tmp_path):
    """A tile file of the triangle that grows to the north-west, as xgrow's files do."""
    verify.export(verify.tileset("triangle", "plain").mirrored(True, False), tmp_path / "westward.tiles")
    return tmp_path / "westward.tiles"


def test_one_slip_corrupts_a_shape_except_where_nothing_comes_to_hold_it():
    """Two wrong types fit each of the nine inner sites by one bond. In the far corner they never get a second."""
    budget = error_budget(xor_patch())
    assert (budget.order, budget.constant, budget.per, budget.status) == (1, 16, "assembly", "proved")
    assert {site for kind in budget.defects for site in kind.sites} == set(product((1, 2, 3), repeat=2)) - {(3, 3)}


def test_blocks_double_the_side_of_a_shape_and_its_sticky_sides_are_pointed_out():
    result = verify.audit(xor_patch(), scheme="proofread:2")
    audit = result.tilesets[0]
    assert (audit.check("pattern").status, audit.inventory.final_tiles, audit.budget.order) == ("proved", 64, 2)
    assert "glues that face outwards" in str(result)


@pytest.mark.slow
def test_a_shape_has_the_yield_that_its_defects_give():
    point = verify.rate(xor_patch(), gse=6, gap=0.5, precision=0.25).rates[0].points[0]
    assert point.yield_.predicted == pytest.approx(math.exp(-16 * math.exp(-6)))
    assert point.yield_.value == pytest.approx(math.exp(-point.defects.value))
    assert point.yield_.low < point.yield_.value < point.yield_.high < 1


@pytest.mark.slow
def test_a_ribbon_with_one_tile_for_its_seed_is_audited_from_its_cheapest_start():
    system = copier([0])
    result = verify.audit(replace(system, seed=((0, 0, [tile.name for tile in system.tiles].index("up0=0")),)))
    audit, unique = result.tilesets[0], result.tilesets[0].check("unique-result")
    assert nucleation_barrier(result.source).cost == audit.check("cheapest-start").value == 2
    assert result.ok and unique.status == "proved" and "infinite ribbon" in unique.scope
    assert "that took 2 missing bonds" in unique.scope


def test_a_file_that_grows_westward_counts_as_the_rule_does(westward):
    rates = counted_rates(sheet(verify.load(westward)))
    own = verify.audit("triangle", scheme="plain").tilesets[0].counted
    assert (rates.mismatches.leading, rates.faults.leading) == (own.mismatches.leading, "3ε")


@pytest.mark.slow
def test_hardening_a_file_forces_one_mismatch_and_keeps_its_labels(westward):
    (audit,) = verify.audit(westward, scheme="compact").tilesets
    assert (audit.forced_mismatches, audit.check("pattern").status) == (1, "proved")
    assert audit.inventory.direction == "north-west"
    assert verify.grow(audit.system, 20).labels() == verify.grow(westward, 20).labels()


@pytest.mark.slow
def test_the_glues_of_a_shape_are_not_joined_since_it_would_then_grow_on():
    with pytest.raises(verify.InputError, match="may leave sites empty"):
        verify.tileset(xor_patch(), "compact+merged:2")
    result = verify.strengthen(xor_patch(), 2, max_side=2)
    assert result.ok and verify.grow(result.search.found, 16).tile_count == 16


@pytest.mark.slow
def test_blocks_for_a_shape_come_with_the_advice_to_measure_them():
    patch = xor_patch()
    result = verify.strengthen(replace(patch, seed=(*patch.seed, (1, 0, 1))), 3, max_side=3)
    assert result.search.found.scale == 3 and "measure both" in str(result)


@pytest.mark.slow
@pytest.mark.skipif(not runner.installed(), reason="Coq is not installed")
def test_a_tile_file_is_certified_in_its_own_direction(westward, tmp_path):
    assert verify.certify(westward, tmp_path / "out").theorems[0].status == "proved"
    assert "westward := true" in (tmp_path / "out" / "Table.v").read_text()


def test_the_blocks_of_a_file_have_a_sheet_that_computes_the_same(westward):
    source = verify.load(westward)
    blocks = sheet(verify.tileset(source, "proofread:2"), source)
    keys = list(product((0, 1), repeat=2))
    values = [sheet(source).right_value(key) for key in keys]
    assert set(values) == {0, 1}
    assert (blocks.scale, [blocks.right_value(key) for key in keys]) == (2, values)


@pytest.mark.slow
def test_a_set_that_is_all_random_input_is_refused_before_anything_grows(monkeypatch):
    monkeypatch.setattr("verify.api.rating.grow_stretches", None)
    with pytest.raises(verify.InputError, match="no site to count"):
        verify.rate(tiles("start - r2 - -", "one x1 r2 - r2", "other y1 r2 - r2", "idle p1 p1 p1 p1"), gse=5)
