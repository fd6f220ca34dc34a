from dataclasses import replace

import pytest

import verify
from model.output import write_file, write_files
from model.tiles.analysis import analyse
from model.tiles.assembly import Box
from model.tiles.growth import grow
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
