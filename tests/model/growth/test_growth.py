from dataclasses import replace
from pathlib import Path

import pytest

import verify
from model.growth.analysis import analyse
from model.growth.placing import canvas_of
from model.growth.sequence import grow
from model.output import write_file, write_files
from model.tiles.assembly import Box
from model.tiles.canvases import Torus
from model.tiles.system import EAST, SIDES, SOUTH, WEST, Double
from tests.strategies import tiles
from verify import Glue, Tile, TileSystem


def test_the_canvas_leaves_room_where_growth_goes():
    system = verify.tileset("triangle")
    assert analyse(system).canvas(10) == Box(0, 0, 10, 10)
    assert analyse(system.mirrored(True, True)).canvas(10) == Box(-9, -9, 10, 10)
    assert analyse(tiles("A a2 a2 a2 a2")).canvas(11) == Box(-5, -5, 11, 11)


def test_growth_is_terminal_only_if_nothing_could_attach_beyond_the_box():
    rod = tiles("A - a2 - -", "B - b2 - a2", "C - - - b2")
    assert grow(rod, Box(0, 0, 3, 1)).terminal
    assert not grow(rod, Box(0, 0, 2, 1)).terminal


def test_fractions_add_exactly_and_extra_bonds_bind():
    a, b, c = Glue("a", 0.1), Glue("b", 0), Glue("c", 0)
    types = (Tile("W", "W", east=a), Tile("S", "S", north=b), Tile("T", "T", south=c, west=a))
    system = TileSystem("sum", types, ((0, 1, 0), (1, 0, 1)), temperature=0.8, bonds=((b, c, 0.7),))
    assert verify.grow(system, 4).tile_at(1, 1).name == "T"
    assert verify.grow(replace(system, bonds=()), 4).tile_count == 2


def test_a_failed_write_leaves_every_file_as_it_was(tmp_path):
    kept = tmp_path / "kept.txt"
    write_file(kept, "old")
    with pytest.raises(verify.InputError, match="no folder"):
        write_files({kept: "new", tmp_path / "missing" / "other.txt": "new"})
    assert [(file.name, file.read_text()) for file in tmp_path.iterdir()] == [("kept.txt", "old")]


DATA = Path(__file__).parents[1] / "formats" / "data"


def test_a_double_tile_attaches_whole_by_the_sum_of_its_outer_bonds():
    growth = grow(verify.load(DATA / "domino.tiles"), Box(0, 0, 3, 3))
    assert growth.terminal and (growth.assembly.grid + 1).tolist() == [[1, 2, 3], [4, 5, 0], [6, 0, 0]]
    assert growth.inputs[1, :2].tolist() == [1 << SOUTH | 1 << EAST, 1 << SOUTH | 1 << WEST]
    assert growth.assembly.times[1, 0] == growth.assembly.times[1, 1]


def test_a_double_tile_has_the_concentration_of_its_first_half_in_every_mirror():
    system = verify.load(DATA / "domino.tiles")
    for absent, count in ((3, 3), (4, 6)):
        types = tuple(replace(t, concentration=0) if i == absent else t for i, t in enumerate(system.tiles))
        for flip in (False, True):
            assert (
                grow(replace(system, tiles=types).mirrored(flip, flip), Box(-4, -4, 9, 9)).assembly.tile_count == count
            )


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"doubles": (Double(3, 9),)}, "names no tile type"),
        ({"doubles": (Double(3, 4), Double(4, 5))}, "twice over"),
        ({"seed": ((0, 0, 3),)}, "without its partner"),
    ],
)
def test_double_tiles_that_cannot_be_are_refused(change, cause):
    with pytest.raises(verify.InputError, match=cause):
        replace(verify.load(DATA / "domino.tiles"), **change)


def test_a_ring_grows_to_both_ends_of_its_tube():
    system = verify.load(DATA / "ring.yaml")
    growth = grow(system, canvas_of(system, 32))
    assert growth.open_sides == set(SIDES) and not growth.assembly.mismatches()
    assert (growth.assembly.grid >= 0).tolist() == growth.assembly.canvas.mask().tolist()


def test_mismatches_and_neighbours_are_seen_across_a_seam():
    system = tiles("A - a2 - -", "B - b2 - a2", "C - c1 - b2")
    assembly = grow(system, Torus(Box(0, 0, 3, 2))).assembly
    assert assembly.mismatches() == [((2, 0), (3, 0))]
    assert assembly.around((0, 0), 1).grid.tolist() == [[2, 0, 1]]
