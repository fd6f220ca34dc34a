import shlex
from dataclasses import replace
from pathlib import Path

import pytest

import verify
from model.schemes import mends
from proofs.growth.scaled_pattern import grows_the_same
from proofs.resilience.choices import Choice, unbeaten
from tests.commands import verify_in
from verify import Glue, Tile, TileSystem

CASES = Path(__file__).parents[2] / "cases"


@pytest.mark.slow
def test_the_recommended_set_comes_first_and_each_choice_is_made_by_its_name():
    result = verify.strengthen("triangle", 3)
    search, audit = result.search, result.tilesets[0]
    assert (audit.tile_types, audit.error_distance, audit.check("pattern").status) == (18, 3, "proved")
    assert search.choices[0].system is search.found and "no joining of them does better" in search.verdict.scope
    assert {choice["scale"] for choice in result.to_dict()["search"]["choices"]} == {1, 3}
    assert all(verify.tileset("triangle", choice.scheme) == choice.system for choice in search.choices)
    assert search.choices[-1].facet == {"north": 1, "east": 1}
    assert "may stall" in result.answer.remarks[0].text


def test_a_choice_is_dropped_only_if_another_is_no_worse_in_anything():
    small, large = verify.tileset("triangle"), verify.tileset("triangle", "compact:3x2")
    cheap, slow, strong = Choice(small, 2, 6), Choice(large, 2, 6), Choice(large, 3, 24)
    edged = replace(slow, facet={"north": 2, "east": 1})
    assert unbeaten([cheap, slow, strong, edged]) == (cheap, strong, edged)
    clean = Choice(large, no_defect=True)
    assert unbeaten([Choice(large), strong, clean]) == (clean,)


@pytest.mark.slow
@pytest.mark.parametrize("source", ["triangle", CASES / "side_shoot.tiles"], ids=["sheet", "ribbon"])
def test_the_advised_command_writes_the_same_file_as_the_output_flag(tmp_path, source):
    advised = verify.strengthen(source, 3).answer.advice[0].command
    assert verify_in(tmp_path, *shlex.split(advised)[1:]).returncode == 0
    assert verify_in(tmp_path, "strengthen", source, "--distance", 3, "-o", "own.tiles").returncode == 0
    assert verify.load(tmp_path / "own.tiles").tiles == verify.load(tmp_path / "strong.tiles").tiles


@pytest.mark.slow
def test_a_copier_gets_order_two_from_blocks():
    result = verify.strengthen(CASES / "copier_plain.yaml", 2)
    audit = result.tilesets[0]
    assert (audit.budget.order, audit.scale, audit.check("pattern").status, result.ok) == (2, 2, "checked", True)


@pytest.mark.slow
def test_a_shape_with_no_interior_is_strengthened_by_its_order_and_simulation_agrees():
    result = verify.strengthen(CASES / "running_xor.yaml", 2)
    found = result.search.found
    assert "far commoner than the order suggests" in str(result.answer)
    own, mended = (verify.rate(each, gse=4.5, precision=0.5).rates[0] for each in (CASES / "running_xor.yaml", found))
    assert len(found.tiles) == 14 and mended.defects.order == 3
    assert 20 * mended.points[0].defects.high < own.points[0].defects.low


@pytest.mark.parametrize("flips", [(False, False), (True, False), (False, True), (True, True)])
def test_the_blocks_of_a_rectilinear_shape_grow_the_same_whichever_way_it_grows(flips):
    shape = verify.load(CASES / "running_xor.yaml").mirrored(*flips)
    shape = replace(shape, seed=((3, -2, shape.seed[0][2]),))
    blocks = verify.tileset(shape, "proofread:2")
    relabelled = replace(shape, tiles=tuple(replace(tile, label=tile.label[:3]) for tile in shape.tiles))
    assert [grows_the_same(blocks, each).status for each in (shape, relabelled)] == ["proved", "refuted"]


@pytest.mark.slow
def test_a_rectilinear_ribbon_is_not_called_strong_for_the_distance_of_its_interior(samples):
    result = verify.strengthen(samples / "xgrow" / "1dXOR.tiles", 2, max_side=2, timeout=20)
    assert {each.check.detail.partition(",")[0] for each in result.search.candidates} == {"defects of order 1"}
    assert len(result.search.candidates) == 5 and result.exit_status == 1


def test_an_option_of_the_distance_is_refused_where_the_order_is_sought():
    with pytest.raises(verify.InputError, match="--radius has no effect"):
        verify.strengthen("ribbon", 2, radius=3)


def test_a_spike_is_mended_by_an_inert_glue():
    result = verify.strengthen(CASES / "side_shoot.tiles", 2)
    assert (result.tilesets[0].tile_types, result.tilesets[0].budget.order) == (4, None)
    assert result.search.mends == ("2 north: 2 becomes inert",)
    assert [choice.rate for choice in result.search.choices] == ["none"]


@pytest.mark.slow
def test_an_order_that_no_mend_reaches_is_refuted():
    result = verify.strengthen(CASES / "copier_plain.yaml", 3, max_side=2)
    assert (result.exit_status, result.search.found) == (1, None)


def test_a_set_with_several_results_is_refused():
    with pytest.raises(verify.InputError, match="one result"):
        verify.strengthen(CASES / "spur.tiles", 2)


def ladder():
    """Two rows on a seeded floor and wall. Both columns reuse `up`, so each top tile half fits the other's site."""
    x, y, up, a, b, c, d, e = (Glue(name, 1) for name in ("x", "y", "up", "a", "b", "c", "d", "e"))
    tiles = (
        Tile("floor1", "-", north=x, concentration=0),
        Tile("floor2", "-", north=y, concentration=0),
        Tile("wall1", "|", east=a, concentration=0),
        Tile("wall2", "|", east=c, concentration=0),
        Tile("A", "A", up, b, x, a),
        Tile("B", "B", north=up, south=y, west=b),
        Tile("C", "C", east=d, south=up, west=c),
        Tile("D", "D", east=e, south=up, west=d),
    )
    return TileSystem("ladder", tiles, ((1, 0, 0), (2, 0, 1), (0, 1, 2), (0, 2, 3)))


def test_a_glue_with_two_uses_is_split_and_the_pattern_is_kept():
    source = ladder()
    mended = mends.split(source, {"D"})
    assert [str(change) for change in mends.changes(source, mended)] == [
        "B north: up becomes up_2",
        "D south: up becomes up_2",
    ]
    assert verify.grow(mended, 8).labels() == verify.grow(source, 8).labels()


def test_the_types_for_another_seed_keep_their_partners():
    copier = verify.load(CASES / "copier_plain.yaml")
    assert (
        mends.split(copier, {tile.name for tile in copier.tiles if tile.concentration}) is None
        and mends.inert(copier) is None
    )


@pytest.mark.slow
def test_snaked_blocks_of_a_ribbon_have_inert_edges_and_grow_its_pattern():
    audit = verify.audit(CASES / "copier_plain.yaml", scheme="snake:2").tilesets[0]
    assert audit.ok and audit.check("pattern").status == "checked"
    assert audit.glues < verify.tileset(CASES / "copier_plain.yaml", "proofread:2").glue_count


@pytest.mark.slow
def test_blocks_for_a_shape_come_with_the_advice_to_measure_them(samples):
    result = verify.strengthen(samples / "xgrow" / "UnarySquare.tiles", 2, max_side=2)
    assert result.answer.advice[-1].command.endswith(f"--scheme as-is,{result.search.found.scheme}")


@pytest.mark.slow
@pytest.mark.parametrize("flipped", [False, True])
def test_an_exact_set_is_measured_on_a_patch_of_its_pattern_without_the_errors_of_the_rim(flipped):
    """Those of the rim take one slip, and would be a hundred times the count."""
    source = verify.tileset("triangle", "minimal").mirrored(True, False) if flipped else "triangle"
    (rate,) = verify.rate(source, scheme="compact:3x2+exact", gse=4.5, precision=0.9, max_seconds=120).rates
    assert (rate.grown, rate.defects.order) == ("a patch of its pattern", 3)
    assert 0.5 < rate.points[0].defects.ratio < 8
