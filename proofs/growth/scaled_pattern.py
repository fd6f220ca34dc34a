"""That a set made of blocks grows what its original grows, with a block for each tile."""

from __future__ import annotations

from itertools import product

import numpy as np

from model.growth.analysis import analyse
from model.growth.rectilinear import DIRECTIONS
from model.growth.sequence import Growth, placed_tiles
from model.tiles.assembly import Assembly
from model.tiles.canvases import Canvas
from model.tiles.system import Site, TileSystem
from proofs.growth.pattern import NAME
from proofs.verdict import Check, Example, Status, counted

_SIZE = 64


def grows_the_same(made: TileSystem, original: TileSystem) -> Check:
    """Each is grown with room to spare round the other, so that no wall can make them differ. Both have one result."""
    k, analysis = made.scale // original.scale, analyse(original)
    small = analysis.growth(analysis.extent) if analysis.extent else analysis.sample(_SIZE)
    dx, dy = _offset(made, original, k)
    blocks = [(k * x + dx + i, k * y + dy + j) for x, y in _sites(small) for i, j in product(range(k), repeat=2)]
    large = _grown_round(made, blocks, k)
    sites = _sites(large)
    wider = _grown_round(original, [((x - dx) // k, (y - dy) // k) for x, y in sites], 2)
    whole = small.terminal and large.terminal
    scope = (
        f"the {'whole assembly of' if whole else 'first'} {counted(small.assembly.tile_count, 'tile')}, at scale {k}"
    )
    x0, y0, _ = made.seed[0]
    for site in sorted({*blocks, *sites}, key=lambda site: (abs(site[0] - x0) + abs(site[1] - y0), site)):
        cell = ((site[0] - dx) // k, (site[1] - dy) // k)
        label, wanted = _label(large.assembly, site), _label(wider.assembly, cell) or _label(small.assembly, cell)
        if label != wanted:
            summary = f"site {site} {label or 'stays empty'}, but in the original {cell} {wanted or 'stays empty'}"
            patch = large.assembly.around(site, 1)
            example = Example(summary, (patch,), ("error-free growth",), site, {"cell": list(cell)})
            return Check(NAME, Status.REFUTED, scope, summary, counterexample=example)
    detail = f"each tile of {original.name} has become a {k}x{k} block with its label"
    return Check(NAME, Status.PROVED if whole else Status.CHECKED, scope, detail)


def _offset(made: TileSystem, original: TileSystem, k: int) -> Site:
    """Where the block of (0, 0) begins. If the seed has stayed one tile, its block lies the way that the set grows."""
    shape, (x, y, _) = analyse(original).rectilinear, made.seed[0]
    if made.seed[1:] or not shape:
        return 0, 0
    westward, southward = DIRECTIONS[shape.direction]
    return (1 - k) * (x + westward), (1 - k) * (y + southward)


def _sites(growth: Growth) -> list[Site]:
    return [(x, y) for x, y, _ in placed_tiles(growth.assembly)]


def _grown_round(system: TileSystem, sites: list[Site], margin: int) -> Growth:
    analysis, (xs, ys) = analyse(system), np.array(sites).T
    return analysis.growth((analysis.tube or Canvas(analysis.seed)).holding(xs, ys, margin))


def _label(assembly: Assembly, site: Site) -> str | None:
    return f"has label {tile.label!r}" if (tile := assembly.tile_at(*site)) else None
