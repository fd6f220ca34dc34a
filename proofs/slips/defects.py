"""Every defect that begins with a slip at one cell of the error-free assembly.

The tiles that need the cell are taken out, as far as a horizon, and all others stay. A piece slips in, and growth goes
on in rounds. Where it stalls, each further slip is tried. A defect lasts if no new site is left stalled and growth
gets as far as it would have. It corrupts if a label differs where nothing slipped, or if a site is gained or lost.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice

from proofs.slips.effort import Effort
from proofs.slips.lattice import Cell, Piece, Slip, Tiles, rivals_among
from proofs.slips.reference import Reference

_MOST_SLIPS = 12
_MOST_CHOICES = 4  # between rivals in one defect; after so many the first rival is taken
_KEPT_CELLS = 400  # whose windows are kept from one bound to the next
_BYSTANDERS = 6  # a horizon is also reached when so many times its tiles have come anywhere


@dataclass(frozen=True, eq=False)
class Defect:
    """Slips that last and corrupt. `steps` are all the pieces that came after the first slip, which leads them."""

    window: Window
    slips: tuple[Slip, ...]
    steps: tuple[Piece, ...]
    chance: float  # that the rivals which it met on its way were drawn as they were
    gained: int
    lost: int

    @property
    def cost(self) -> int:
        return sum(slip.cost for slip in self.slips)

    @property
    def placed(self) -> Tiles:
        return {cell: tile for piece in self.steps for cell, tile in piece}


class Window:
    """The assembly in which some cells are still empty, up to the round at which `horizon` tiles would follow them."""

    def __init__(self, reference: Reference, roots: frozenset[Cell], horizon: int) -> None:
        self.reference, self.roots, self.horizon, lattice = reference, roots, horizon, reference.lattice
        self.first = number = min(map(reference.turn, roots))
        self.removed: dict[Cell, Piece] = {}
        crowd = reference.sizes[min(number, reference.last)] + _BYSTANDERS * horizon
        leaving = {cell for root in roots if root in reference.tiles for cell in dict(reference.piece(root))}
        pending: list[Cell] = []  # removed cells that have a bond to a tile which stays
        while number <= reference.last:
            for piece in reference.fronts[number]:
                bonds = reference.held_by[piece]
                if piece[0][0] in leaving or not self.removed.keys().isdisjoint(bonds):
                    left = sum([units for cell, units in bonds.items() if cell not in self.removed])
                    if piece[0][0] in leaving or left < lattice.threshold:
                        self.removed.update(dict.fromkeys(dict(piece), piece))
                    else:
                        pending += bonds
            if len(self.removed) >= horizon or reference.sizes[number] >= crowd:
                break
            reference.reach(number := number + 1)
        reference.reach(number + 1 + (number - self.first) // 2)  # so that cells which fill later are known
        self.last = min(number, reference.last)
        self.whole = reference.ended and self.last == reference.last
        self.tiles: Tiles = dict(islice(reference.tiles.items(), reference.sizes[self.last]))
        for cell in self.removed:
            del self.tiles[cell]
        self.kept: list[Piece] = []  # removed pieces that can come in another order without those cells
        pending += reference.abreast.intersection(self.removed)
        for cell in pending:
            piece = self.removed.get(cell, ())
            if piece and cell not in self.tiles and cell not in leaving and piece in lattice.fitting(self.tiles, cell):
                self.tiles.update(piece)
                self.kept.append(piece)
                pending += lattice.around(self.tiles, dict(piece))
        self.removed = {cell: piece for cell, piece in self.removed.items() if cell not in self.tiles}

    def is_beyond(self, piece: Piece) -> bool:
        """Whether it covers a cell that is filled only after the horizon."""
        turns = self.reference.round
        return any(turns.get(cell, 0) > self.last for cell, _ in piece)


class Search:
    """The defects on one reference, which is `narrow` if it is a ribbon or a tube.

    `choosers` are the types that draw a random input, which is kept as it was drawn.
    """

    def __init__(
        self, reference: Reference, horizon: int, effort: Effort, choosers: frozenset[int], narrow: bool
    ) -> None:
        self.reference, self.lattice, self.horizon = reference, reference.lattice, horizon
        self.effort, self.choosers, self.narrow = effort, choosers, narrow
        self.dearer: float = math.inf  # the least cost that the bound has ruled out
        self.exhaustive = True  # false once a possibility was left out for any other reason
        self._starts: dict[Cell, list[tuple[Window, list[Slip]]]] = {}

    def defects(self, cell: Cell, bound: int) -> Iterator[Defect]:
        """Those that cost no more than `bound`, and whose first slip is at this cell."""
        starts = self._starts[cell] if cell in self._starts else self._first_slips(cell)
        if len(self._starts) < _KEPT_CELLS:
            self._starts[cell] = starts
        for window, slips in starts:
            tried: set[frozenset[Piece]] = set()
            for slip in slips:
                yield from _Regrowth(self, window, bound, tried).after(slip)

    def _first_slips(self, cell: Cell) -> list[tuple[Window, list[Slip]]]:
        """A double tile needs two cells empty, and belongs to the one whose turn comes first."""
        reference, lattice = self.reference, self.lattice
        others = [lattice.near[cell][side] for side in sorted({side for side, _ in lattice.joints.values()})]
        others = [c for c in others if c not in lattice.seed and (reference.turn(c), c) > (reference.turn(cell), cell)]
        found = []
        for roots in ([cell], *([cell, other] for other in others)):
            # With every neighbour there, a piece has the most bonds that it can have.
            around = {c: reference.tiles[c] for root in roots for c in lattice.near[root] if c in reference.tiles}
            around = {c: tile for c, tile in around.items() if c not in roots}
            bonded = (lattice.piece(root, tile) for root in roots for tile in lattice.bonding(around, root))
            if any(dict(piece).keys() == set(roots) and piece not in reference.held_by for piece in bonded):
                window = Window(reference, frozenset(roots), self.horizon)
                self.effort.spend(len(window.removed) // 4 + len(window.tiles) // 64)
                slips = dict.fromkeys(slip for root in roots for slip in lattice.slips(window.tiles, root))
                found.append((window, [slip for slip in slips if dict(slip.piece).keys() == set(roots)]))
        # The reference's own piece, come early, is no error.
        found = [(window, [s for s in slips if s.piece not in reference.held_by]) for window, slips in found]
        return [(window, slips) for window, slips in found if slips]

    def ends(self, defect: Defect, horizon: int) -> bool:
        """Whether growth that does not end without the defect stops after it, before this further horizon."""
        window = Window(self.reference, defect.window.roots, horizon)
        tiles = window.tiles | defect.placed
        front = self.lattice.around(tiles, defect.placed)
        while front and len(tiles) < len(window.tiles) + 2 * horizon:
            pieces = [piece for cell in front for piece in self.lattice.fitting(tiles, cell)]
            if any(map(window.is_beyond, pieces)):
                return False
            placed = dict(entry for piece in pieces for entry in piece)
            tiles.update(placed)
            front = self.lattice.around(tiles, placed)
        return not front and not window.whole and len(window.removed) >= horizon


class _Regrowth:
    """A walk through all that can follow one slip. It changes the window's tiles, and leaves them as they were."""

    def __init__(self, search: Search, window: Window, bound: int, tried: set[frozenset[Piece]]) -> None:
        self.search, self.window, self.bound, self.tried = search, window, bound, tried
        self.lattice, self.reference, self.tiles = search.lattice, search.reference, window.tiles
        self.steps: list[Piece] = []
        self.slips: list[Slip] = []
        self.drawn: list[Piece] = []

    def after(self, slip: Slip, chance: float = 1.0, through: bool = False) -> Iterator[Defect]:
        """`through` says that growth has already got to the horizon somewhere."""
        self.search.effort.spend(1)
        if (cost := slip.cost + sum(each.cost for each in self.slips)) > self.bound:
            self.search.dearer = min(self.search.dearer, cost)
            return
        if (key := frozenset([slip.piece, *(each.piece for each in self.slips), *self.drawn])) in self.tried:
            return
        self.tried.add(key)
        self.slips.append(slip)
        yield from self._following(slip.piece, [], chance, through)
        self.slips.pop()

    def _following(self, first: Piece, front: list[Cell], chance: float, through: bool) -> Iterator[Defect]:
        lattice, tiles, window, start = self.lattice, self.tiles, self.window, len(self.steps)
        pieces, rivals = [first], list[Piece]()
        try:
            while pieces and not rivals:
                placed = [entry for piece in pieces for entry in piece]
                tiles.update(placed)
                self.steps += pieces
                if len(self.steps) > 2 * window.horizon + len(window.removed):
                    through = True
                    break
                front = lattice.around(tiles, [cell for cell, _ in placed]) + [c for c in front if c not in tiles]
                fitting = dict.fromkeys(piece for cell in front for piece in lattice.fitting(tiles, cell))
                pieces = [piece for piece in fitting if not window.is_beyond(piece)]
                through |= len(pieces) < len(fitting)
                if len(pieces) > 1:
                    pieces, rivals = self._settled(pieces)
                front = front if rivals else []
            self.search.effort.spend(4 + len(self.steps) - start)
            if not rivals:
                yield from self._judged(chance, through)
            supply = [lattice.system.supply[piece[0][1]] for piece in rivals]
            for piece, amount in zip(rivals, supply, strict=True):
                self.drawn.append(piece)
                yield from self._following(piece, front, chance * amount / sum(supply), through)
                self.drawn.pop()
        finally:
            for piece in self.steps[start:]:
                for cell, _ in piece:
                    del tiles[cell]
            del self.steps[start:]

    def _settled(self, pieces: list[Piece]) -> tuple[list[Piece], list[Piece]]:
        """The pieces of a round once the random input has had its way, and any rivals that must each be followed."""
        while rivals := rivals_among(pieces):
            if not self.search.choosers.issuperset(piece[0][1] for piece in rivals):
                if len(self.drawn) < _MOST_CHOICES:
                    return pieces, rivals
                self.search.exhaustive = False
            chosen = max(rivals, key=self.reference.held_by.__contains__)
            pieces = [piece for piece in pieces if piece == chosen or piece not in rivals]
        return pieces, []

    def _judged(self, chance: float, through: bool) -> Iterator[Defect]:
        lattice, tiles, window, reference = self.lattice, self.tiles, self.window, self.reference
        cells = [cell for piece in self.steps for cell, _ in piece]
        self.search.effort.spend(len(cells))
        empty = [cell for cell in lattice.around(tiles, cells) if reference.round.get(cell, 0) <= window.last]
        stuck = [cell for cell in empty if lattice.is_stalled(tiles, cell)]
        stuck = [cell for cell in stuck if cell in reference.tiles or not lattice.is_stalled(reference.tiles, cell)]
        if not stuck and self._got_as_far(cells, through or any(map(self._waits_for_later_tiles, empty))):
            yield from self._if_it_corrupts(cells, chance)
            return
        if len(self.slips) >= _MOST_SLIPS:
            self.search.exhaustive = False
            return
        if not stuck and window.removed:  # growth has died with no site stalled, so it must slip where a tile is due
            due = [(cell, reference.held_by[piece]) for cell, piece in window.removed.items() if cell not in tiles]
            stuck = [cell for cell, bonds in due if all(other in tiles for other in bonds)]
        for slip in [slip for cell in stuck for slip in lattice.slips(tiles, cell)]:
            if not window.is_beyond(slip.piece):
                yield from self.after(slip, chance, through)

    def _waits_for_later_tiles(self, cell: Cell) -> bool:
        """Whether growth beside the assembly would go on here with the tiles that come after the horizon."""
        right, turns, near = self.reference.tiles, self.reference.round, self.lattice.near[cell]
        later = {other: right[other] for other in near if turns.get(other, 0) > self.window.last}
        around = {other: self.tiles[other] for other in near if other in self.tiles}
        return bool(later and cell not in right and self.lattice.fitting(around | later, cell))

    def _got_as_far(self, cells: list[Cell], through: bool) -> bool:
        """To the horizon if the cell's followers go on to there, and otherwise to the last of them.

        A shape that ends anyway may end early, if later tiles hold every slip in place. A fringe beside the assembly
        melts again unless it never stops.
        """
        turns, removed = self.reference.round, self.window.removed
        if through or not removed:
            return through
        latest = max(turns[cell] for cell in removed)
        held = self.window.whole and all(self.lattice.holds(self.tiles, slip.piece) for slip in self.slips)
        return held or any(turns[cell] == latest for cell in cells if cell in removed)

    def _if_it_corrupts(self, cells: list[Cell], chance: float) -> Iterator[Defect]:
        tiles, window, right, types = self.tiles, self.window, self.reference.tiles, self.lattice.system.tiles
        slipped = {cell for slip in self.slips for cell, _ in slip.piece}
        differing = [cell for cell in cells if cell not in slipped and tiles[cell] != right.get(cell)]
        gained = sum(cell not in right for cell in differing)
        # Near the horizon a cell may be empty only because growth now comes to it by another way.
        sure = window.last if window.whole else (window.first + window.last) // 2
        lost = sum(cell not in tiles and self.reference.round[cell] <= sure for cell in window.removed)
        if gained or lost or any(types[tiles[cell]].label != types[right[cell]].label for cell in differing):
            yield Defect(window, tuple(self.slips), tuple(self.steps), chance, gained, lost)
        elif not window.whole and any(self.reference.round[cell] == window.last for cell in differing):
            self.search.exhaustive = False  # other types go on, and their labels may differ later
