"""Audits and growth of files with double tiles, canvases, saved seeds and options that are not modelled."""

from dataclasses import replace
from pathlib import Path

import pytest

import verify
from model.formats.saved import saved_text
from model.tiles.system import Double
from tests.strategies import tiles

DATA = Path(__file__).parents[2] / "model/formats/data"
ROD = ("start - r2 - -", "rod - r2 - r2")
FRAME = ("seed y2 x2 - -", "X a1 x2 - x2", "Y y2 a1 y2 -")


def test_the_domino_has_one_result_of_six_sites():
    audit = verify.audit(DATA / "domino.tiles").tilesets[0]
    assert (audit.check("unique-result").status, audit.inventory.final_tiles) == ("proved", 6)
    assert not audit.pattern.mismatches() and not audit.inventory.stalls and not audit.inventory.unpartnered_glues


def test_a_double_tile_that_sticks_out_of_the_result_is_a_rival():
    system = tiles("seed - a2 - -", "end - - - a2", "west - j1 - a2", "east - - - j1", doubles=(Double(2, 3),))
    example = verify.audit(system).tilesets[0].check("unique-result").counterexample
    assert [patch.tile_count for patch in example.patches] == [2, 3]


@pytest.mark.slow
def test_no_patch_splits_a_double_tile():
    bricks = tiles(*FRAME, "L a1 j1 a1 a1", "R a1 a1 a1 j1")
    loose, joined = (verify.audit(replace(bricks, doubles=d)).tilesets[0] for d in ((), (Double(3, 4),)))
    assert loose.forced_mismatches_interior is not None
    assert "no two of these types can mismatch" in joined.check("forced-mismatches-interior").detail
    assert joined.inventory.direction == "north-east" and not joined.inventory.rectilinear


def test_only_blocks_take_double_tiles_and_tubes_and_the_other_schemes_say_why():
    for name, reason in (("domino.tiles", "has double tiles"), ("ring.yaml", "grows on a tube")):
        for scheme in ("compact", "overlay:2x1"):
            with pytest.raises(verify.InputError, match=f"{reason}; use proofread:2"):
                verify.tileset(DATA / name, scheme)
        grown = verify.grow(verify.tileset(DATA / name, "proofread:2"))
        assert (grown.system.scale, grown.mismatches()) == (2, []) and grown.tile_count >= 4 * 6


def test_what_is_not_modelled_leaves_every_result_unknown():
    system = replace(verify.tileset("triangle", "minimal"), not_audited=("the unknown option 'twist'",))
    for result in (verify.audit(system, scheme="as-is,proofread:2"), verify.strengthen(system, 2)):
        rows = result.records("checks")
        assert result.exit_status == 3 and rows
        assert all(row["status"] == "unknown" and row["value"] is None and "twist" in row["detail"] for row in rows)
    ended = replace(verify.load(DATA / "domino.tiles"), not_audited=system.not_audited)
    assert verify.audit(ended).tilesets[0].inventory.final_tiles is None


def test_a_torus_is_grown_as_a_torus_and_audited_as_the_plane():
    rod = tiles(*ROD)
    grown = verify.grow(rod, "6x4", canvas="torus")
    assert grown.tile_at(6, 4).name == "start" and grown.mismatches() == [((5, 0), (6, 0))]
    result = verify.audit(rod, size="6x4", canvas="torus")
    assert "plane" in result.notes[0] and "not on the torus" in result.tilesets[0].check("unique-result").scope


def test_a_rectangle_is_grown_and_audited_as_given():
    assert verify.grow("triangle", "8x3").grid.shape == (3, 8)
    assert verify.audit("triangle", scheme="plain", size="8x3").tilesets[0].pattern.grid.shape == (3, 8)


@pytest.mark.slow
def test_a_saved_assembly_is_the_seed(tmp_path):
    (path := tmp_path / "corner.seed").write_text(saved_text(verify.grow("triangle", 3)))
    grown = verify.grow("triangle", 8, start=path)
    assert len(grown.system.seed) == 9 and grown.labels() == verify.grow("triangle", 8).labels()
    audit = verify.audit("triangle", scheme="compact", start=path).tilesets[0]
    assert len(audit.system.seed) == 9 and audit.check("pattern").status == "checked"


def test_a_type_that_is_not_in_solution_is_not_interior():
    system = tiles(*FRAME, "A a1 a1 a1 a1", "absent b1 a1 a1 a1")
    system = replace(system, tiles=(*system.tiles[:4], replace(system.tiles[4], concentration=0)))
    assert system.interior == (3,)
