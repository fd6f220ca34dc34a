"""The least energy of a very large assembly of a folded set. It bounds the barrier without a look at any path.

Give each piece half of every bond that it could make, and call what it then lacks of the temperature its slack. An
assembly's energy is the sum of the slacks and of the halves that it leaves open. If no slack is negative, a large
assembly of little energy is flawless somewhere, over as wide a stretch as one likes. In a folded set each bond leads
to one kind of tile, so that stretch is a piece of one crystal. Send a flow along the crystal, of no more than half its
strength through any bond. All of it must pass through open bonds to enter the assembly, and again to leave it.
"""

from __future__ import annotations

import math
from itertools import combinations
from typing import NamedTuple

import networkx as nx

from model.growth.lattice import Lattice
from model.tiles.system import EAST, NORTH, STEPS


class LargeAssemblies(NamedTuple):
    """`height` is their least energy over that of one tile. A `sheet` has none, but gains the gap with every tile."""

    height: float
    sheet: bool = False


def large_assemblies(lattice: Lattice) -> LargeAssemblies:
    """A height of 0 says nothing."""
    binding, system, graph = lattice.binding, lattice.system, nx.MultiGraph()
    supplied = [tile for tile, amount in enumerate(system.supply) if amount]
    graph.add_nodes_from(supplied)
    for tile, side in ((tile, side) for tile in supplied for side in (NORTH, EAST)):
        if system.joints.get(tile, (None,))[0] == side:  # no flow is too much for a joint
            graph.add_edge(tile, system.joints[tile][1], tail=tile, step=STEPS[side], units=8 * lattice.threshold)
        for glue, units in binding.partners[binding.glues[tile][side]].items():
            for other in binding.holders[side ^ 2].get(glue, ()):
                graph.add_edge(tile, other, tail=tile, step=STEPS[side], units=units)
    slacks = {}
    for tile in supplied:
        piece = [half for _, half in lattice.piece(0, tile)]
        slacks[tile] = 2 * lattice.threshold - sum(binding.strength(g) for half in piece for g in binding.glues[half])
    if min(slacks.values(), default=0) < 0:
        return LargeAssemblies(0)
    flawless = (part for part in nx.connected_components(graph) if not any(slacks[tile] for tile in part))
    found = [_of_a_crystal(lattice, graph.subgraph(part)) for part in flawless]
    return LargeAssemblies(min((each.height for each in found), default=math.inf), any(each.sheet for each in found))


def _of_a_crystal(lattice: Lattice, graph: nx.MultiGraph) -> LargeAssemblies:
    bonds = [(e["tail"], a + b - e["tail"], e["step"], e["units"]) for a, b, e in graph.edges(data=True)]
    sites = {next(iter(graph)): (0, 0)}
    for a, b in nx.bfs_edges(graph, next(iter(graph))):
        edge = next(iter(graph[a][b].values()))
        sign = 1 if edge["tail"] == a else -1
        sites[b] = (sites[a][0] + sign * edge["step"][0], sites[a][1] + sign * edge["step"][1])
    # How far each bond leads from the copy of its far tile in `sites`. These shifts generate the crystal's periods.
    shifts = [(sites[a][0] + dx - sites[b][0], sites[a][1] + dy - sites[b][1]) for a, b, (dx, dy), _ in bonds]
    area = math.gcd(*(x1 * y2 - x2 * y1 for (x1, y1), (x2, y2) in combinations(set(shifts), 2)))
    rows = lattice.system.options.tube_rows
    if not any(map(any, shifts)) or (area and not rows):
        return LargeAssemblies(math.inf, sheet=bool(area))
    if area and rows:  # the tube has rows/2 sites for each step of x - y, and each kind has one site in `area` or more
        ahead, copies = [x - y for x, y in shifts], rows / (2 * area)
    else:
        axis = 0 if any(x for x, _ in shifts) else 1
        ahead = [shift[axis] for shift in shifts]
        copies = 0 if rows else 1 / math.gcd(*ahead)
    flows = nx.MultiDiGraph()
    for (a, b, _, units), gain in zip(bonds, ahead, strict=True):
        flows.add_edges_from(
            [(a, b, {"capacity": units, "weight": -gain}), (b, a, {"capacity": units, "weight": gain})]
        )
    return LargeAssemblies(max(0, math.floor(-nx.network_simplex(flows)[0] * copies + 0.5) - lattice.threshold))
