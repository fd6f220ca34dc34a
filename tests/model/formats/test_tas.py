from dataclasses import replace

import pytest

from model.errors import InputError
from model.formats import losses, read_tiles, write_tiles
from model.tiles.system import Glue, RunOptions, Tile, TileSystem

A = "TILENAME a\nEASTBIND 2\nCREATE\n"
LINE = Glue("line", 2)
ROD = TileSystem("rod", (Tile("a", "a", east=LINE), Tile("b", "b", west=LINE)))


@pytest.fixture
def pair(tmp_path):
    def pair(tds, tdp="set.tds\na 0 0"):
        (tmp_path / "set.tds").write_text(tds, "utf-8")
        (tmp_path / "set.tdp").write_text(tdp)
        return read_tiles(tmp_path / "set.tdp")

    return pair


@pytest.mark.parametrize("name", ["step.tdp", "step.tds"])
def test_either_file_of_the_pair_gives_the_system(data, name):
    system = read_tiles(data / name)
    assert system.tiles == (
        Tile("foot", "A", east=Glue("go on", 2), colour="#ff8000"),
        Tile("top", "#2", north=Glue("", 1), west=Glue("go on", 2), concentration=0.5, colour="#008000"),
    )
    assert (system.seed, system.labelled, system.warnings) == (((0, 0, 0),), True, ())


def test_keywords_come_in_any_order_and_case(pair):
    assert pair("\n eastbind\t2\n\nupbind 0\nTileName a \ncreate").tiles == pair(A).tiles


@pytest.mark.parametrize("reference", ["C:\\tiles\\SET.TDS", '"set.tds"', "./set.tds"])
def test_a_path_from_another_computer_finds_the_tiles_beside_it(pair, reference):
    assert pair(A, f"\n{reference}\na 0 0").tiles[0].name == "a"


def test_a_seed_may_have_numbers_and_spaces_in_its_names(pair):
    tds = "TILENAME 7\nCREATE\nTILENAME b 1\nCREATE"
    system = pair(tds, "set.tds\ntemperature = 1\n7 -1 -1 0\nb 1 -1 0")
    assert (system.seed, system.temperature, system.labelled) == (((0, 0, 0), (0, 1, 1)), 1, False)


def test_a_repeated_tile_counts_once_and_a_rival_definition_gets_its_own_name(pair):
    system = pair(A + A + A.replace("2", "1"))
    assert [(tile.name, tile.east.strength) for tile in system.tiles] == [("a", 2), ("a~2", 1)]
    assert len(system.warnings) == 3


@pytest.mark.parametrize(
    ("tds", "tdp", "message"),
    [
        (A + "TILENAME b\nUPBIND 1\nCREATE", "set.tds\na 0 0", r"set\.tds, line 5: 3D"),
        (A + "TILENAME b\nWESTBIND x\nCREATE", "set.tds\na 0 0", "line 5: a bond's strength"),
        (A + "TILENAME b\nWESTBND 1\nCREATE", "set.tds\na 0 0", "line 5: .*did you mean WESTBIND"),
        (A + "TILENAME b\nTILENAME c", "set.tds\na 0 0", "line 5: one tile has TILENAME twice"),
        (A + "TILENAME b", "set.tds\na 0 0", "line 4: .*not ended"),
        (A + "CREATE", "set.tds\na 0 0", "line 4: .*no TILENAME"),
        (A * 50_002, "set.tds\na 0 0", "too many tile types"),
        (A, "other.tds\na 0 0", r"set\.tdp, line 1: the tile file 'other.tds'"),
        (A, "set.tds\na 0 0 0\na 0 0 1", "line 3: 3D"),
        (A, "set.tds\nb 0 0", "line 2: .*'b' is not defined"),
        (A, "set.tds\nMode=2HAM\na 0 0", "line 2: .*2HAM"),
        (A, "set.tds\nTemperature=0\na 0 0", "line 2: the temperature"),
        (A, "set.tds\na 0 0\na 99999 0", "wider than"),
        (A, "set.tds", "no seed"),
    ],
    ids=lambda value: value[-16:],
)
def test_a_bad_pair_names_its_fault_and_its_place(pair, tds, tdp, message):
    with pytest.raises(InputError, match=message):
        pair(tds, tdp)


def test_a_lone_tile_file_needs_exactly_one_system_that_names_it(tmp_path):
    (tds := tmp_path / "set.tds").write_text(A)
    with pytest.raises(InputError, match=r"no \.tdp beside it"):
        read_tiles(tds)
    (tmp_path / "one.tdp").write_text("set.tds\na 0 0")
    assert read_tiles(tds).name == "one"
    (tmp_path / "two.tdp").write_text("set.tds\na 0 0")
    with pytest.raises(InputError, match=r"one\.tdp, two\.tdp"):
        read_tiles(tds)


def test_the_two_files_are_written_together_or_not_at_all(tmp_path):
    (tmp_path / "out.tds").mkdir()
    with pytest.raises(InputError, match="folder"):
        write_tiles(ROD, tmp_path / "out.tdp")
    assert [file.name for file in tmp_path.iterdir()] == ["out.tds"]


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"bonds": ((LINE, Glue("b", 1), 1),)}, "extra bonds"),
        ({"temperature": 1.5}, "fractional"),
        ({"tiles": (ROD.tiles[0], replace(ROD.tiles[1], concentration=0))}, "'b' has concentration 0"),
    ],
)
def test_an_export_that_would_grow_differently_is_refused(tmp_path, changes, message):
    with pytest.raises(InputError, match=message):
        write_tiles(replace(ROD, **changes), tmp_path / "out.tdp")
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("changes", "word"),
    [
        ({"scale": 2}, "2x2"),
        ({"options": RunOptions(gse=8)}, "Gse"),
        ({"not_simulated": ("annealing",)}, "annealing"),
        ({"tiles": (replace(ROD.tiles[0], role="interior"),)}, "roles"),
    ],
)
def test_what_an_export_leaves_out_is_named(changes, word):
    (loss,) = losses(replace(ROD, **changes), "out.tdp")
    assert word in loss


def test_a_no_break_space_does_not_make_another_glue(pair):
    (tile,) = pair("TILENAME a\nEASTLABEL go\xa0on\nWESTLABEL go on\nCREATE").tiles
    assert tile.east == tile.west
