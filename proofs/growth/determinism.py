"""Local determinism (Soloveichik and Winfree), checked on the dependency graph of an assembly sequence."""

from __future__ import annotations

from collections.abc import Iterable

import networkx as nx
import numpy as np

from model.tiles.analysis import analyse
from model.tiles.assembly import EMPTY, Assembly
from model.tiles.binding import UNITS, Binding, Facing
from model.tiles.growth import Growth
from model.tiles.rectilinear import Rectilinear
from model.tiles.room import reach
from model.tiles.system import SIDE_NAMES, SIDES, STEPS, Site, opposite
from proofs.verdict import Check, Example, Status, counted

NAME = "local-determinism"
QUADRANT = "the whole quadrant"


def scope_of(growth: Growth) -> tuple[Status, str]:
    """How much a claim that holds for this growth is worth."""
    if growth.terminal:
        return (
            Status.PROVED,
            f"the whole assembly, which ends at {counted(growth.assembly.tile_count, 'tile')}",
        )
    return Status.CHECKED, canvas_scope(growth)


def canvas_scope(growth: Growth) -> str:
    """The canvas of a growth, and how far it reaches from the seed each way."""
    box, seed = growth.assembly.box, analyse(growth.assembly.system).seed
    north, east, south, west = (f"{sites} {side}" for sites, side in zip(reach(seed, box), SIDE_NAMES, strict=True))
    return f"growth within a {box.width}x{box.height} canvas: {north}, {east}, {south} and {west} of the seed"


def neighbours(site: Site) -> list[Site]:
    """North, east, south and west of a site."""
    return [(site[0] + dx, site[1] + dy) for dx, dy in STEPS]


def facing(assembly: Assembly, binding: Binding, site: Site, without: Iterable[Site] = ()) -> Facing:
    """The glues that face a site, once some of its neighbours are removed."""
    removed = set(without)
    tiles = [EMPTY if near in removed else assembly.index_at(*near) for near in neighbours(site)]
    north, east, south, west = (0 if t == EMPTY else binding.glues[t][opposite(s)] for s, t in enumerate(tiles))
    return north, east, south, west


def dependency_graph(growth: Growth, binding: Binding, sites: Iterable[Site]) -> nx.DiGraph:
    """An edge leads to each of these sites from each tile that it bound to on arrival, with that strength."""
    assembly, graph = growth.assembly, nx.DiGraph()
    for site in sites:
        graph.add_node(site)
        if (tile := assembly.index_at(*site)) != EMPTY:
            inputs = growth.inputs[site[1] - assembly.origin[1], site[0] - assembly.origin[0]]
            bonds = zip(SIDES, neighbours(site), binding.bonds(tile, facing(assembly, binding, site)), strict=True)
            graph.add_weighted_edges_from((near, site, units) for side, near, units in bonds if inputs >> side & 1)
    return graph


def local_determinism(growth: Growth, shape: Rectilinear | None = None) -> Check:
    """The three conditions on one sequence. `shape` extends a pass to the infinite assembly.

    If any sequence of a system is locally deterministic then all are, so one failure refutes it.
    """
    assembly, (status, scope) = growth.assembly, scope_of(growth)
    system, binding = assembly.system, analyse(assembly.system).binding
    sites = _unlike_sites(growth)
    graph = dependency_graph(growth, binding, {near for site in sites for near in (site, *neighbours(site))})
    seed = {(x, y) for x, y, _ in system.seed}
    failures: dict[str, Example] = {}
    for site in (site for site in sites if site not in seed):
        tile = assembly.index_at(*site)
        rivals = binding.binders(facing(assembly, binding, site, without=graph.successors(site)))
        strength = graph.in_degree(site, weight="weight")
        if tile == EMPTY and rivals:
            return Check(NAME, Status.UNKNOWN, scope, f"growth was stopped while a tile could attach at {site}")
        if len(rivals) > 1:
            names = [system.tiles[rival].name for rival in sorted(rivals, key=lambda rival: rival != tile)]
            summary = f"rival tiles {', '.join(map(repr, names[:4]))} can each bind at {site}"
            failures["rivals"] = _example(assembly, site, summary, tiles=names)
            break
        if tile != EMPTY and strength != binding.threshold and not failures:
            name, strength = system.tiles[tile].name, strength / UNITS
            summary = f"tile {name!r} binds at {site} with strength {strength:g}, not exactly {system.temperature:g}"
            failures["strength"] = _example(assembly, site, summary, tiles=[name], strength=strength)
    if example := failures.get("rivals") or failures.get("strength"):
        return Check(
            NAME,
            Status.REFUTED,
            canvas_scope(growth),
            f"not locally deterministic: {example.summary}",
            counterexample=example,
        )
    if shape and _holds_everywhere(shape):
        status, scope = Status.PROVED, QUADRANT
    return Check(NAME, status, scope, "each tile binds with strength exactly τ, and no other type could")


def _holds_everywhere(shape: Rectilinear) -> bool:
    """In a rectilinear assembly the tiles north and east of a site use it as an input, so only its inputs remain."""
    binding = shape.binding
    bonds = (binding.bonds(tile, (0, 0, south or 0, west or 0)) for west, south, tile in shape.placements[1:])
    return shape.deterministic and all(sum(units) == binding.threshold for units in bonds)


def _example(assembly: Assembly, site: Site, summary: str, **values: object) -> Example:
    return Example(summary, (assembly.around(site, 1),), ("error-free growth",), site, values)


def _unlike_sites(growth: Growth) -> list[Site]:
    """The earliest site of each kind, in order. The conditions see only a site, its neighbours and their inputs."""
    assembly = growth.assembly
    assert assembly.times is not None
    height, width = assembly.grid.shape
    cells = np.pad((assembly.grid.astype(np.int64) + 1) << 4 | growth.inputs, 1)
    kinds = cells[1:-1, 1:-1].ravel()
    for pair in (STEPS[:2], STEPS[2:]):  # a cell takes 20 bits, and a rank among the sites 23
        for dx, dy in pair:
            kinds = kinds << 20 | cells[1 + dy : 1 + dy + height, 1 + dx : 1 + dx + width].ravel()
        kinds = np.unique(kinds, return_inverse=True)[1]
    order = np.argsort(np.where(assembly.grid == EMPTY, np.inf, assembly.times), axis=None, kind="stable")
    firsts = order[np.sort(np.unique(kinds[order], return_index=True)[1])]
    return [(assembly.origin[0] + at % width, assembly.origin[1] + at // width) for at in firsts.tolist()]
