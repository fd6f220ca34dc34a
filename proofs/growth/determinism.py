"""Local determinism (Soloveichik and Winfree), checked on the dependency graph of an assembly sequence."""

from __future__ import annotations

import math
from collections.abc import Iterable
from itertools import product

import networkx as nx
import numpy as np

from model.growth.analysis import Analysis
from model.growth.kinds import Periodic
from model.growth.rectilinear import Rectilinear
from model.growth.sequence import Growth
from model.tiles.assembly import EMPTY, Assembly
from model.tiles.binding import UNITS
from model.tiles.system import Site
from proofs.growth.pieces import Piece, Pieces
from proofs.growth.scopes import QUADRANT, all_along, canvas_scope, scope_of
from proofs.verdict import Check, Example, Status

NAME = "local-determinism"


def dependency_graph(pieces: Pieces, among: Iterable[Piece]) -> nx.MultiDiGraph:
    """The bonds of these pieces. Each is an edge to the piece that arrived later, weighted with its strength."""
    graph = nx.MultiDiGraph()
    graph.add_nodes_from(among := set(among))
    for piece in among:
        for _, other, units, is_input in pieces.contacts(piece):
            if is_input:
                graph.add_edge(other, piece, weight=units)
            elif other not in among:
                graph.add_edge(piece, other, weight=units)
    return graph


def local_determinism(growth: Growth, shape: Rectilinear | None = None) -> Check:
    """The three conditions on one sequence. `shape` extends a pass to the infinite assembly.

    If any sequence of a system is locally deterministic then all are, so one failure refutes it.
    """
    status, scope = scope_of(growth)
    if growth.cut_short:
        return Check(NAME, Status.UNKNOWN, scope, "growth was stopped while a tile might still attach")
    if refuted := _refutation(growth):
        return refuted
    if shape and _holds_everywhere(shape):
        status, scope = Status.PROVED, QUADRANT
    return Check(NAME, status, scope, "each tile binds with strength exactly τ, and no other type could")


def determinism_all_along(bounded: Check, analysis: Analysis) -> Check:
    """A verdict on a canvas, decided for good if growth repeats, and refuted if rivals clash further out.

    `model.growth.repeats` says why one period stands for the whole length of a ribbon or a tube.
    """
    if bounded.status != Status.CHECKED:
        return bounded
    if isinstance(kind := analysis.kind, Periodic):
        return _refutation(kind.repeat.growth, kind.repeat.settled) or all_along(bounded, kind.repeat)
    return (analysis.clash and _refutation(analysis.growth(analysis.clash))) or bounded


def _refutation(growth: Growth, last_turn: float = math.inf) -> Check | None:
    """The first tile up to this turn that has a rival, or else the first that binds too strongly."""
    assembly, pieces, sites = growth.assembly, Pieces(growth), _unlike_sites(growth, last_turn)
    system, example = assembly.system, None
    graph = dependency_graph(pieces, (pieces.at(near) for site in sites for near in (site, *pieces.beside(site))))
    for site in sites:
        names = [system.tiles[pieces.tile(site)].name]
        if rivals := [system.tiles[rival[site]].name for rival in pieces.rivals(site, graph.successors)]:
            names += rivals
            summary = f"rival tiles {', '.join(map(repr, names[:4]))} can each bind at {site}"
            example = _example(assembly, site, summary, tiles=names)
            break
        if not example and (units := graph.in_degree(pieces.at(site), weight="weight")) != pieces.binding.threshold:
            name, strength = names[0], units / UNITS
            wanted = pieces.binding.threshold / UNITS
            summary = f"tile {name!r} binds at {site} with strength {strength:g}, not exactly {wanted:g}"
            example = _example(assembly, site, summary, tiles=names, strength=strength)
    if not example:
        return None
    detail = f"not locally deterministic: {example.summary}"
    return Check(NAME, Status.REFUTED, canvas_scope(growth), detail, counterexample=example)


def _holds_everywhere(shape: Rectilinear) -> bool:
    """In a rectilinear assembly the tiles north and east of a site use it as an input, so only its inputs remain."""
    binding = shape.binding
    bonds = (binding.bonds(tile, (0, 0, south or 0, west or 0)) for west, south, tile in shape.placements[1:])
    return shape.deterministic and all(sum(units) == binding.threshold for units in bonds)


def _example(assembly: Assembly, site: Site, summary: str, **values: object) -> Example:
    patch = assembly.around(site, 2 if assembly.system.doubles else 1)
    return Example(summary, (patch,), ("error-free growth",), site, values)


def _unlike_sites(growth: Growth, last_turn: float) -> list[Site]:
    """The earliest grown tile of each kind, in order. The conditions see only nearby tiles and their inputs."""
    assembly, sight = growth.assembly, 3 if growth.assembly.system.doubles else 1
    assert assembly.times is not None
    cells = assembly.surface.padded((assembly.grid.astype(np.int64) + 1) << 4 | growth.inputs, sight)
    rows, columns = np.nonzero((assembly.grid != EMPTY) & (assembly.times > 0) & (assembly.times <= last_turn))
    order = np.argsort(assembly.times[rows, columns], kind="stable")
    rows, columns = rows[order], columns[order]
    kinds = cells[rows + sight, columns + sight]
    steps = [step for step in product(range(-sight, sight + 1), repeat=2) if 0 < sum(map(abs, step)) <= sight]
    for pair in zip(steps[::2], steps[1::2], strict=True):  # a cell takes 20 bits, and a rank among the sites 23
        for dx, dy in pair:
            kinds = kinds << 20 | cells[rows + sight + dy, columns + sight + dx]
        kinds = np.unique(kinds, return_inverse=True)[1]
    firsts = np.sort(np.unique(kinds, return_index=True)[1])
    x, y = assembly.origin
    return list(zip((columns[firsts] + x).tolist(), (rows[firsts] + y).tolist(), strict=True))
