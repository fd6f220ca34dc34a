"""Whether a system has one result, which it can have without being locally deterministic.

Two results differ first at some site where a rival binds to tiles that can all be placed while that site
stays empty. So it is enough to grow everything that does not need a site, and see what fits there.
"""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from model.tiles.analysis import analyse
from model.tiles.assembly import EMPTY, Assembly
from model.tiles.binding import Binding
from model.tiles.growth import Growth, grow
from model.tiles.rectilinear import Rectilinear
from model.tiles.system import Site
from proofs.growth.determinism import QUADRANT, canvas_scope, facing, neighbours, scope_of
from proofs.smt.solver import Deadline
from proofs.verdict import Check, Example, Status

NAME = "unique-result"
_WORK = 1_500_000  # tile placements to spend on regrowing an assembly that is infinite anyway


def unique_result(growth: Growth, local: Check, shape: Rectilinear | None, deadline: Deadline) -> Check:
    """Exact for a finite assembly and for a deterministic rectilinear set; otherwise up to the size stated."""
    if shape and shape.deterministic:
        return Check(NAME, Status.PROVED, QUADRANT, "each site is filled from its inputs, which fit one type at most")
    if local.status in (Status.PROVED, Status.CHECKED):
        return Check(NAME, local.status, local.scope, "it follows from local determinism")
    assembly, (status, scope) = growth.assembly, scope_of(growth)
    system, analysis = assembly.system, analyse(assembly.system)
    binding = analysis.binding
    turns = _turns(assembly)
    doubtful = []
    for site in _doubtful(assembly, binding, turns):
        later = [near for near in neighbours(site) if turns.get(near, 0) > turns[site]]
        if rival := _rivals(assembly, assembly, binding, site, later):
            earlier = Assembly(
                system, np.where(np.asarray(assembly.times) < turns[site], assembly.grid, EMPTY), assembly.origin
            )
            return _two_results(growth, earlier, site, rival[0])
        doubtful.append(site)

    half, seed = min(assembly.box.width, assembly.box.height) // 2, analysis.seed
    if not growth.terminal and len(doubtful) * len(turns) > _WORK and half >= max(16, seed.width, seed.height):
        return unique_result(analysis.growth(analysis.impartial_canvas(half)), local, shape, deadline)
    for site in doubtful:
        if not deadline.left:
            return Check(NAME, Status.UNKNOWN, scope, deadline.reason)
        other = grow(system, assembly.box, avoid=[site], binding=binding).assembly
        differing = [at for at in _turns(other) if other.index_at(*at) != assembly.index_at(*at)]
        if differing:
            return _two_results(growth, other, differing[0], other.index_at(*differing[0]))
        if rival := _rivals(assembly, other, binding, site, []):
            return _two_results(growth, other, site, rival[0])
    return Check(NAME, status, scope, "not locally deterministic, but every order of growth gives the same tiles")


def _turns(assembly: Assembly) -> dict[Site, float]:
    """The filled sites in the order of their arrival."""
    assert assembly.times is not None
    (x0, y0), filled = assembly.origin, assembly.grid != EMPTY
    arrivals = sorted(zip(assembly.times[filled].tolist(), np.argwhere(filled).tolist(), strict=True))
    return {(x0 + x, y0 + y): turn for turn, (y, x) in arrivals}


def _rivals(result: Assembly, partial: Assembly, binding: Binding, site: Site, without: list[Site]) -> list[int]:
    return [t for t in binding.binders(facing(partial, binding, site, without)) if t != result.index_at(*site)]


def _doubtful(assembly: Assembly, binding: Binding, turns: dict[Site, float]) -> Iterator[Site]:
    """The sites where a rival could bind to neighbours that are not known to come later in every order."""
    followers: dict[Site, list[Site]] = {}
    for site in reversed([site for site, turn in turns.items() if turn]):
        bonds = binding.bonds(assembly.index_at(*site), facing(assembly, binding, site, followers.get(site, ())))
        for near, units in zip(neighbours(site), bonds, strict=True):
            if sum(bonds) - units < binding.threshold:
                followers.setdefault(near, []).append(site)
    for site, turn in turns.items():
        if turn and _rivals(assembly, assembly, binding, site, followers.get(site, [])):
            yield site


def _two_results(growth: Growth, partial: Assembly, site: Site, rival: int) -> Check:
    first = growth.assembly
    system, (x0, y0) = first.system, first.origin
    placed = {(x0 + x, y0 + y): int(partial.grid[y, x]) for y, x in np.argwhere(partial.grid != EMPTY).tolist()}
    start = [(*at, tile) for at, tile in (placed | {site: rival}).items()]
    second = grow(system, first.box, start=start, binding=analyse(system).binding).assembly
    names = [system.tiles[result.index_at(*site)].name for result in (first, second)]
    summary = f"two different results: one has {names[0]!r} at {site}, the other {names[1]!r}"
    patches = (first.around(site, 2), second.around(site, 2))
    example = Example(summary, patches, ("one result", "another result"), site, {"tiles": names})
    return Check(NAME, Status.REFUTED, canvas_scope(growth), summary, counterexample=example)
