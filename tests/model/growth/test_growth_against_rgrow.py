"""Error-free growth equals that of rgrow's aTAM, site for site, with each program reading the same file."""

import os
import random
import re
from pathlib import Path

import numpy as np
import pytest
import yaml

import verify
from model.growth.analysis import analyse
from model.tiles.canvases import Box

rgrow = pytest.importorskip("rgrow.rgrow")
TESTS = Path(__file__).parents[2]


def theirs(path):
    model, state = rgrow.TileSet.from_file(str(path)).create_system_and_state()
    model.evolve(state, for_events=20_000)
    assert isinstance(model, rgrow.ATAM)
    return np.array(state.canvas_view, dtype=int) - 1


def assert_same_on_the_plane(path):
    """rgrow keeps two sites empty at each edge, but lets a double tile hang over the east one."""
    system, grid = verify.load(path), theirs(path)[2:-2, 2:-2][::-1]
    ((row, column),) = np.argwhere(grid == system.seed[0][2]).tolist()
    ours = analyse(system).growth(Box(-column, -row, *grid.shape[::-1])).assembly
    assert ours.grid[:, :-1].tolist() == grid[:, :-1].tolist()
    return np.count_nonzero(grid[:, :-1] >= 0)


@pytest.mark.parametrize(("name", "count"), [("model/formats/data/domino.tiles", 6), ("cases/zigzag.yaml", 104)])
def test_double_tiles_grow_as_in_rgrow(name, count):
    assert assert_same_on_the_plane(TESTS / name) == count


@pytest.mark.skipif("TILEPROOF_SAMPLES" not in os.environ, reason="needs the example tile sets of rgrow")
@pytest.mark.parametrize(
    ("name", "count"), [("barish-perfect.yaml", 972), ("zig-zag-3w.tiles", 2), ("zig-zag-5w-2.5-4.9.tiles", 1)]
)
def test_the_samples_with_double_tiles_grow_as_in_rgrow(tmp_path, name, count):
    text = Path(os.environ["TILEPROOF_SAMPLES"], "xgrow", name).read_text()
    text = re.sub(r"(?m)^(periodic|wander|Gse=|Gmc=).*", "", text) + "\nT=2\n" * name.endswith(".tiles")
    (path := tmp_path / name).write_text(text.replace("model: KTAM", "model: aTAM\n  threshold: 2"))
    assert assert_same_on_the_plane(path) == count


@pytest.mark.parametrize("kind", ["tube", "tube-diagonals"])
@pytest.mark.parametrize("rows", [4, 6, 10])
def test_sums_round_a_tube_grow_as_in_rgrow(tmp_path, kind, rows):
    """Each tile passes on the sum of its inputs modulo 3, so that a wrong seam changes all that follows."""
    chance, side = random.Random(rows), "{}{}".format
    types = [
        {"name": f"t{n}{w}", "edges": [side("v", n), side("h", (n + 2 * w) % 3), side("v", (n + w) % 3), side("h", w)]}
        for n in range(3)
        for w in range(3)
    ]
    columns = [20 - (row // 2 if kind == "tube-diagonals" else 0) for row in range(rows)]
    seed = [[row, column, chance.choice(types)["name"]] for row, column in enumerate(columns)]
    options = {"canvas_type": kind, "size": [rows, 48], "seed": seed, "model": "aTAM", "threshold": 2}
    (path := tmp_path / "sums.yaml").write_text(yaml.safe_dump({"tiles": types, **options}))
    ours, grid = verify.grow(path), theirs(path)
    sites = [[ours.canvas.site(row, column) for column in range(48)] for row in range(rows)]
    assert [[ours.index_at(*site) for site in row] for row in sites] == grid.tolist()
    assert ours.tile_count > 10 * rows
