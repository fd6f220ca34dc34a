from dataclasses import replace

import numpy as np
import pytest

import verify
from model.errors import InputError
from model.formats import losses, read_tiles, write_tiles
from model.formats.draft import LOOSE_SEED
from model.formats.saved import FURTHER_FLAKES, read_saved, saved_text
from model.formats.seeds import tube_of
from model.growth.placing import on_canvas
from model.tiles.assembly import Assembly
from model.tiles.system import RunOptions

ONE = "tiles: [{name: t, edges: [a, a, a, a]}]\n"
TUBE = ONE + "canvas_type: tube\n"
TWO = "num tile types=2\nnum binding types=1\ntile edges={{1 1 1 1}{1 1 1 1}}\nbinding strengths={1}\n"
FLAKE = "\nflake{1}={ ...\n[ 17 8.6 1e6 0 3 ],...\n  [ 17 17 ],...\n  [ 0 0 0; ...\n 0 1 2; ...\n 0 2 0; ...\n ] };\n"
ELL = ((0, 0, 0), (1, 0, 1), (0, -1, 1))


@pytest.fixture
def start(tmp_path):
    def start(text, system):
        (tmp_path / "a.seed").write_text(text)
        return read_saved(tmp_path / "a.seed", system)

    return start


@pytest.mark.parametrize(
    ("text", "suffix", "expected"),
    [
        (TWO + "periodic", ".tiles", {"canvas": "torus", "size": 256}),
        (TWO + "fission", ".tiles", {"fission": "keep-seeded"}),
        (TWO + "fission=chunk", ".tiles", {"fission": "chunk"}),
        (TWO + "chunk_fission", ".tiles", {"fission": "chunk"}),
        (TWO + "fission\nno_fission", ".tiles", {}),
        (ONE + "fission: on", ".yaml", {"fission": "keep-seeded"}),
        (ONE + "fission: KeepLargest", ".yaml", {"fission": "keep-largest"}),
        (ONE + "size: [8, 32]", ".yaml", {"size": 32, "shape": (32, 8)}),
        (ONE + "size: [8, 32]\ncanvas_type: Periodic", ".yaml", {"canvas": "torus", "size": 32, "shape": (32, 8)}),
        (TUBE, ".yaml", {"canvas": "tube", "size": 64, "shape": (64, 64), "place": (32, 32)}),
        (
            ONE + "canvas_type: TubeDiagonals\nsize: [6, 40]\nseed: [5, 9, t]",
            ".yaml",
            {"canvas": "tube-diagonals", "size": 40, "shape": (6, 40), "place": (5, 9)},
        ),
    ],
)
def test_the_canvas_and_fission_come_from_the_file_and_survive_an_export(read, tmp_path, text, suffix, expected):
    system = read(text, suffix)
    assert (system.options, system.warnings, system.not_simulated) == (RunOptions(**expected), (), ())
    for kind in (suffix, ".yaml", ".json"):
        back = read_tiles(write_tiles(system, tmp_path / f"copy{kind}")[0]).options
        assert replace(back, size=expected.get("size")) == system.options


def test_xgrows_torus_is_rounded_up_to_a_power_of_two(read):
    assert read(TWO + "periodic\nsize=48", ".tiles").options.size == 64
    with pytest.raises(InputError, match="power of two"):
        losses(read(ONE + "canvas_type: periodic\nsize: 48", ".yaml"), "out.tiles")


def test_xgrow_makes_no_torus_under_32(read):
    widened, small = read(TWO + "periodic\nsize=8", ".tiles"), read(ONE + "canvas_type: periodic\nsize: 8", ".yaml")
    assert (widened.options.size, "at least 32" in widened.warnings[0], small.options.size) == (32, True, 8)
    assert read(TWO + "size=8", ".tiles").options.size == 8
    assert losses(widened, "out.tiles") == () and "only rgrow keeps this canvas" in losses(small, "out.yaml")[0]
    with pytest.raises(InputError, match="at least 32, and this one is 8x8"):
        losses(small, "out.tiles")


def test_a_seed_on_a_tube_is_read_in_the_tubes_numbering(data):
    assert read_tiles(data / "ring.yaml").seed == ((0, 0, 0), (0, -1, 1), (-1, -1, 0), (-1, -2, 1))


@pytest.mark.parametrize("name", ["out.tiles", "out.tdp"])
def test_a_format_without_tubes_refuses_one(data, name):
    with pytest.raises(InputError, match="tube"):
        losses(read_tiles(data / "ring.yaml"), name)


def test_an_old_json_file_that_lost_its_tube_is_not_audited_as_a_plane(read, data):
    text = (data / "version1.json").read_text().replace("a periodic canvas", "a tube-shaped canvas")
    assert read(text, ".json").not_audited == ("a tube-shaped canvas",)


@pytest.mark.parametrize(
    ("text", "cause", "line"),
    [
        (TUBE + "size: [5, 32]\nseed: [1, 9, t]", "even number of rows", 3),
        (TUBE + "size: [4, 32]\nseed: [4, 9, t]", "row of a seed tile", 4),
        (TUBE + "size: [4, 32]\nseed: [1, 31, t]", "past the end of the tube", 4),
        (ONE + "fission: sometimes", "unknown fission", 2),
    ],
)
def test_a_bad_canvas_names_its_fault_and_its_line(refusal, text, cause, line):
    error = refusal(text, ".yaml")
    assert cause in error.cause
    assert error.line == line


@pytest.mark.parametrize(("text", "suffix"), [(TWO + "importfile=a", ".tiles"), (TWO + "importfile=a.seed", ".tiles")])
def test_importfile_is_the_seed(read, tmp_path, text, suffix):
    (tmp_path / "a.seed").write_text(FLAKE)
    system = read(text + "\nseed=1,1,2", suffix)
    assert (system.seed, system.not_simulated, system.not_audited) == (ELL, (LOOSE_SEED,), ())


def test_a_row_ends_with_a_semicolon_or_with_a_line_that_is_not_continued(read, start):
    assert start("flake{1}={[], [], [1, ...\n 2\n 2 0 % last\n]}", read(TWO, ".tiles")).seed == ELL


def test_initstate_is_the_seed(read):
    tiles = "tiles: [{name: a, edges: [x, x, x, x]}, {name: b, edges: [x, x, x, x]}]\n"
    assert read(tiles + "initstate: [[7, 7, a], [7, 8, b], [8, 7, 2]]\nseed: 1,1,2", ".yaml").seed == ELL


def test_further_flakes_are_named_as_left_out(read, start):
    system = start(FLAKE + FLAKE.replace("{1}", "{2}"), read(TWO, ".tiles"))
    assert (system.seed, system.not_audited) == (ELL, (FURTHER_FLAKES,))


def test_a_saved_assembly_comes_back_on_its_own_sites(start):
    assembly = verify.grow(verify.tileset("triangle").mirrored(True, False), 6)
    seed = start(saved_text(assembly), assembly.system).seed
    assert (len(seed), seed[0]) == (36, assembly.system.seed[0])
    assert all(assembly.index_at(x, y) == tile for x, y, tile in seed)


def test_a_saved_assembly_keeps_its_place_on_a_tube(data, start):
    ring = read_tiles(data / "ring.yaml")
    tube = tube_of(ring.options)
    grid = np.where(tube.mask(), 0, -1).astype(np.int32)
    started = start(saved_text(Assembly(ring, grid, tube.box[:2])), ring)
    assert (len(started.seed), tube_of(started.options, started.seed[0][:2])) == (120, tube)


def test_a_saved_half_gets_its_partner_even_across_the_seam_of_a_torus(read, start):
    system, _ = on_canvas(read(TWO + "doubletile=1,2", ".tiles"), "4x4", "torus")
    assert start("flake{1}={[],[],[2 0 0 1]};", system).seed == ((0, 0, 1), (-1, 0, 0))


@pytest.mark.parametrize(
    ("text", "cause", "line"),
    [
        (FLAKE.replace("0 2 0", "0 3 0"), "names tile type 3, but the set has 2", 7),
        (FLAKE.replace("0 2 0", "0 2"), "a row has 2 sites", 7),
        (FLAKE.replace("0 2 0", "0 x 0"), "a tile's number is 'x'", 7),
        (FLAKE.replace("0 2 0", "0 " + "9" * 30 + " 0"), "a tile's number", 7),
        (FLAKE[:-8], "not whole", 2),
        (FLAKE + '% tileproof {"types": 5}', "a set of 5 types", None),
        ("flake{1}={[],[],[0 0]};", "no tiles", 1),
        ("flake{1}={[],[],[" + "0 " * 5000 + "]};", "limit of 4,096", 1),
        ("flake{1}={[],[],[" + ("1 " * 500 + ";") * 500 + "]};", "limit of 200,000", 1),
        ("flake{1}={[],[],[1 " + "0 " * 3000 + "1]};", "wider than the largest canvas", None),
        ("0 1 2", "not a saved assembly", None),
    ],
    ids=lambda value: str(value)[-16:],
)
def test_a_bad_saved_assembly_names_its_fault_and_its_line(read, start, text, cause, line):
    with pytest.raises(InputError, match=cause) as caught:
        start(text, read(TWO, ".tiles"))
    assert caught.value.path.endswith("a.seed")
    assert caught.value.line == line
