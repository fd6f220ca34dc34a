"""Whether a system has one result, which it can have without being locally deterministic.

Two results differ first where a rival binds to tiles that can all be placed while the rival's sites stay
empty. So it is enough to grow everything that does not need those sites, and see whether it binds there.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator

import numpy as np

from model.growth.analysis import Analysis, analyse
from model.growth.kinds import Periodic
from model.growth.rectilinear import Rectilinear
from model.growth.repeats import Repeat
from model.growth.sequence import Growth, filled_sites, grow, placed_tiles
from model.tiles.assembly import EMPTY, Assembly
from model.tiles.system import Site
from proofs.effort import CutShortError
from proofs.growth.pieces import Piece, Pieces, Rival
from proofs.growth.scopes import QUADRANT, all_along, canvas_scope, scope_of
from proofs.smt.solver import Deadline
from proofs.verdict import HOLDS, Check, Example, Status

NAME = "unique-result"
_WORK = 1_500_000  # tile placements to spend on regrowing an assembly that is infinite anyway


def unique_result(growth: Growth, local: Check, shape: Rectilinear | None, deadline: Deadline) -> Check:
    """Exact for a finite assembly and for a deterministic rectilinear set; otherwise up to the size stated."""
    if shape and shape.deterministic:
        return Check(NAME, Status.PROVED, QUADRANT, "each site is filled from its inputs, which fit one type at most")
    if local.status in HOLDS:
        return Check(NAME, local.status, local.scope, "it follows from local determinism")
    assembly, (status, scope), pieces = growth.assembly, scope_of(growth), Pieces(growth)
    analysis = analyse(assembly.system)
    doubtful: dict[frozenset[Site], list[Rival]] = defaultdict(list)
    try:
        for rival in _doubts(pieces, deadline):
            if earlier := _before(pieces, rival):
                return _two_results(growth, earlier, rival)
            doubtful[frozenset(rival)].append(rival)
    except CutShortError as error:
        return Check(NAME, Status.UNKNOWN, scope, str(error))

    half, seed = min(assembly.box.width, assembly.box.height) // 2, analysis.seed
    costly = len(doubtful) * assembly.tile_count > _WORK
    if costly and not (growth.terminal or assembly.canvas) and half >= max(16, seed.width, seed.height):
        return unique_result(analysis.growth(analysis.impartial_canvas(half)), local, shape, deadline)
    for sites, rivals in doubtful.items():
        if not deadline.left:
            return Check(NAME, Status.UNKNOWN, scope, deadline.reason)
        other = grow(assembly.system, assembly.surface, avoid=sites)
        differing = (other.assembly.grid != assembly.grid) & (assembly.grid != EMPTY)
        if first := _in_order(other.assembly, differing)[:1]:
            return _two_results(growth, other.assembly, {first[0]: other.assembly.index_at(*first[0])})
        for rival in rivals:
            if pieces.binds(rival, Pieces(other).tile):
                return _two_results(growth, other.assembly, rival)
    return Check(NAME, status, scope, "not locally deterministic, but every order of growth gives the same tiles")


def uniqueness_all_along(bounded: Check, local: Check, analysis: Analysis, deadline: Deadline) -> Check:
    """A verdict on a canvas, decided for good if growth repeats, unless only far tiles keep some rival out."""
    if bounded.status != Status.CHECKED:
        return bounded
    canvas = analysis.clash
    if isinstance(kind := analysis.kind, Periodic):
        if not any(_doubts(Pieces(kind.repeat.growth), repeat=kind.repeat)):
            return all_along(bounded, kind.repeat)
        canvas = kind.repeat.growth.assembly.surface
    if canvas is None:
        return bounded
    further = unique_result(analysis.growth(canvas), local, None, deadline)
    return further if further.status == Status.REFUTED else bounded


def _doubts(pieces: Pieces, deadline: Deadline | None = None, repeat: Repeat | None = None) -> Iterator[Rival]:
    """The rivals that could bind to neighbours that are not known to come later in every order.

    A piece *needs* a neighbour if its other bonds are too weak, not counting those of pieces that need it. Any set
    of such claims that bear each other out is true, since none of them can be the first to fail. With `repeat`
    the claims are made for all copies of a tile at once, and so hold in the infinite assembly.
    """
    sites = _in_order(pieces.assembly, np.asarray(pieces.assembly.times) <= (repeat.settled if repeat else np.inf))
    known: dict[Site, set[tuple[int, int]]] = {}

    def needs(piece: Piece) -> set[tuple[int, int]]:
        """The slots through which it is taken to need its neighbours. At first those are all its inputs."""
        site = repeat.original(piece[0]) if repeat else piece[0]
        if site not in known:
            known[site] = {each.slot for each in pieces.contacts(pieces.at(site)) if each.is_input}
        return known[site]

    def followers(piece: Piece) -> list[Piece]:
        around = (each.other for each in pieces.contacts(piece))
        return [
            near for near in around if any(c.other == piece and c.slot in needs(near) for c in pieces.contacts(near))
        ]

    changed = True
    while changed:
        changed = False
        for piece in map(pieces.at, reversed(sites)):
            if deadline and not deadline.left:
                raise CutShortError(deadline.reason)
            later, strengths = followers(piece), Counter[Piece]()
            for each in pieces.contacts(piece):
                strengths[each.other] += 0 if each.other in later else each.units
            spare = strengths.total() - pieces.binding.threshold
            weak = {each.slot for each in pieces.contacts(piece) if strengths[each.other] <= spare}
            if needless := weak & needs(piece):
                needs(piece).difference_update(needless)
                changed = repeat is not None  # otherwise all that a piece depends on was settled before it
    for site in sites:
        yield from pieces.rivals(site, followers)


def _in_order(assembly: Assembly, where: np.ndarray) -> list[Site]:
    """The grown tiles at these places of the grid, in the order of their arrival."""
    times = np.asarray(assembly.times)
    places = np.argwhere(where & (assembly.grid != EMPTY) & (times > 0))
    places = places[np.argsort(times[tuple(places.T)], kind="stable")]
    return [(x, y) for x, y in (places[:, ::-1] + assembly.origin).tolist()]


def _before(pieces: Pieces, rival: Rival) -> Assembly | None:
    """The assembly just before any of the rival's sites was filled, if the rival binds to that."""
    whole, turn = pieces.assembly, min(pieces.turn(site) for site in rival if pieces.at(site))
    if not pieces.binds(
        rival, lambda site: pieces.tile(site) if pieces.at(site) and pieces.turn(site) < turn else EMPTY
    ):
        return None
    return Assembly(whole.system, np.where(np.asarray(whole.times) < turn, whole.grid, EMPTY), whole.origin)


def _two_results(growth: Growth, partial: Assembly, rival: Rival) -> Check:
    """`growth` has another type at the rival's first site."""
    first, site = growth.assembly, next(iter(rival))
    system, canvas = first.system, first.surface
    placed = {(x, y): tile for x, y, tile in placed_tiles(partial)} | rival
    if not all(canvas.holds(*at) for at in rival):  # a double tile may stick out
        canvas = canvas.holding(*filled_sites(partial), margin=3)
    second = grow(system, canvas, start=[(*at, tile) for at, tile in placed.items()]).assembly
    names = [system.tiles[result.index_at(*site)].name for result in (first, second)]
    summary = f"two different results: one has {names[0]!r} at {site}, the other {names[1]!r}"
    patches = (first.around(site, 2), second.around(site, 2))
    example = Example(summary, patches, ("one result", "another result"), site, {"tiles": names})
    return Check(NAME, Status.REFUTED, canvas_scope(growth), summary, counterexample=example)
