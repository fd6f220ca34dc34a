import tempfile
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from model.errors import InputError
from model.formats import read_tiles, write_tiles
from model.growth.analysis import analyse
from model.growth.sequence import grow
from model.patterns import catalogue
from model.patterns.rule_files import read_rule
from model.schemes.constructions import compact, plain
from model.schemes.recursive import tile_system
from model.tiles.palette import tile_colours
from model.tiles.system import NULL, Glue, RunOptions, Tile, TileSystem
from model.tiles.temperature import worked_out
from tests.marks import slow

NAMES = [
    "<script>", "=1+1", "[red]", "$x_{", "a|b", "}", "50%", "#", "# a", "a\nb", "⊥é😀", " a ", "", "0",
    "1", "null", "empty", "a 1 2", "\\u{41}", '"', "\x00\x85\u2028", "%+ " * 200,
]  # fmt: skip
AWKWARD = TileSystem(
    "a\n%",
    tuple(
        Tile(name, name, east=Glue(NAMES[(n + 1) % len(NAMES)], 2), west=Glue(name, 2), north=Glue(name, 1))
        for n, name in enumerate(NAMES)
    ),
    seed=((0, 0, 1),),
)
texts = st.sampled_from(NAMES) | st.text(max_size=6)


@st.composite
def systems(draw, suffix):
    """Any system that the format can express."""
    tas = suffix == ".tdp"
    amounts = st.integers(1, 3) if tas else st.integers(1, 3) | st.floats(1e-9, 1000)
    pool = [NULL, *draw(st.lists(st.builds(Glue, texts, amounts | st.just(0)), min_size=1, max_size=5))]
    glues = st.sampled_from(pool)
    tile = st.builds(
        Tile, texts, texts.filter(bool) if tas else texts, glues, glues, glues, glues,
        st.floats(0, 1e20, exclude_min=tas),
        st.sampled_from([None, "#012abc"]),
        st.sampled_from([None] if tas else [None, "interior", "margin", "boundary"]),
    )  # fmt: skip
    tiles = draw(st.lists(tile, min_size=1, max_size=5, unique_by=lambda tile: tile.name))
    site = st.tuples(st.integers(-4, 4), st.integers(1, 4))
    sites = [(0, 0), *draw(st.sets(site, max_size=3))]
    seed = tuple((x, y, draw(st.integers(0, len(tiles) - 1))) for x, y in sites)
    system = TileSystem("set", tuple(tiles), seed, draw(amounts))
    if tas:
        return system
    bonds = draw(st.lists(st.tuples(glues, glues, amounts).filter(lambda b: b[0] != b[1]), max_size=1))
    count = st.none() | st.integers(1, 10**9)
    energies = draw(st.just((None, None)) | st.tuples(st.floats(-50, 50), st.floats(-50, 50)))
    options = RunOptions(*energies, draw(count), draw(st.integers(16, 64)), draw(count))
    about = {"name": draw(texts), "scheme": draw(texts), "scale": draw(st.integers(1, 3))}
    system = replace(system, bonds=tuple(bonds), options=options, labelled=draw(st.booleans()), **about)
    # Under the kTAM a .tiles file has no temperature but the one that follows from its energies.
    return worked_out(system) if suffix == ".tiles" and energies[0] is not None else system


def round_trip(system, suffix):
    with tempfile.TemporaryDirectory() as folder:
        return read_tiles(write_tiles(system, Path(folder) / f"set{suffix}")[0])


def coloured(system):
    pairs = zip(system.tiles, tile_colours(system), strict=True)
    return tuple(replace(tile, colour=colour) for tile, colour in pairs)


def unordered(bonds):
    return {(frozenset((a, b)), strength) for a, b, strength in bonds}


@given(systems(".json"))
@example(replace(AWKWARD, warnings=("w",), not_simulated=("n",), seed=((5, 6, 0),)))
def test_json_keeps_everything(system):
    assert round_trip(system, ".json") == system


@pytest.mark.parametrize("suffix", [".tiles", slow(".yaml"), slow(".tdp")])
@given(data=st.data())
def test_an_export_reads_back_the_same_but_coloured(suffix, data):
    system = data.draw(systems(suffix))
    back = round_trip(system, suffix)
    unlisted = {"bonds": (), "seed": system.seed}
    assert vars(replace(back, **unlisted)) == vars(replace(system, tiles=coloured(system), **unlisted))
    assert (back.seed[0], set(back.seed)) == (system.seed[0], set(system.seed))
    assert unordered(back.bonds) == unordered(system.bonds)


@pytest.mark.parametrize("suffix", [".tiles", ".yaml", ".tdp"])
def test_awkward_names_come_back_unchanged(suffix):
    assert round_trip(AWKWARD, suffix).tiles == coloured(AWKWARD)


def test_any_name_can_be_the_seed_in_tas():
    system = replace(AWKWARD, seed=tuple((n, 0, n) for n in range(len(NAMES))))
    back = round_trip(system, ".tdp")
    assert (back.seed, back.tiles) == (system.seed, coloured(system))


def test_no_comment_is_longer_than_xgrow_reads(tmp_path):
    (path,) = write_tiles(AWKWARD, tmp_path / "set.tiles")
    assert max(len(line.partition("%")[2]) for line in path.read_text("ascii").splitlines()) < 250


def test_an_unknown_suffix_is_refused_with_the_known_ones():
    with pytest.raises(InputError, match=r"use one of \.tiles"):
        write_tiles(AWKWARD, "set.txt")


def assert_rgrow_grows_the_same(system, path):
    rgrow = pytest.importorskip("rgrow.rgrow")
    write_tiles(replace(system, options=RunOptions(size=32)), path)
    model, state = rgrow.TileSet.from_file(str(path)).create_system_and_state()
    model.evolve(state, for_events=2000)
    theirs = np.array(state.canvas_view, dtype=int)[2:-2, 2:-2][::-1] - 1
    ours = grow(system, analyse(system).canvas(28)).assembly
    assert isinstance(model, rgrow.ATAM)
    assert ours.tile_count >= 28
    assert theirs.tolist() == ours.grid.tolist()


@pytest.mark.parametrize("suffix", [".tiles", ".yaml"])
@pytest.mark.parametrize("construction", [plain, compact])
@pytest.mark.parametrize("name", catalogue.names())
def test_rgrow_grows_our_pattern(tmp_path, name, construction, suffix):
    system = tile_system(read_rule(catalogue.path(name)), construction, construction.__name__)
    assert_rgrow_grows_the_same(system, tmp_path / f"set{suffix}")


@pytest.mark.parametrize("suffix", [".tiles", ".yaml"])
def test_rgrow_grows_awkward_names_other_directions_and_extra_bonds(tmp_path, suffix):
    triangle = tile_system(read_rule(catalogue.path("triangle")), compact, "compact")
    left, right = Glue("a", 0), Glue("a*", 0)
    chain = TileSystem("chain", (Tile("t", "t", east=left, west=right),), bonds=((left, right, 2),))
    for system in (AWKWARD, triangle.mirrored(True, True), chain):
        assert_rgrow_grows_the_same(system, tmp_path / f"set{suffix}")


@pytest.mark.parametrize("name", catalogue.PAPER)
def test_a_generated_set_survives_tas(name):
    system = tile_system(read_rule(catalogue.path(name)), compact, "compact")
    assert round_trip(system, ".tdp").tiles == tuple(replace(tile, role=None) for tile in coloured(system))
