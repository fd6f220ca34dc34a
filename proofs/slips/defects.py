"""What follows from some wrong tiles, and whether that is a defect.

Growth goes on in rounds, as far as a horizon. Where it stalls, each further slip is tried. Wrong tiles *last* if growth
gets as far as it would have and leaves no new site stalled, if a ribbon or a spike grows on regardless, or if they lie
lower than error-free growth. They *corrupt* if a site is gained or lost, or if a tile that its inputs hold has a wrong
label. Otherwise they fall off again, or do no harm.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

from model.growth.lattice import Cell, Move, Piece, Slip, Tiles, after, rivals_among
from model.growth.reference import Reference
from proofs.effort import Effort
from proofs.slips.clusters import Clusters
from proofs.slips.flood import State
from proofs.slips.opening import Opening
from proofs.slips.paths import replayed

_MOST_SLIPS = 12
_MOST_CHOICES = 4  # between rivals in one defect; after so many the first rival is taken
_KEPT_CELLS = 400  # whose openings are kept from one bound to the next
OUTGROWTH, NARROWING = "grows away from the assembly", "narrows the ribbon"
LOW_EFFECTS = ("blocks growth", "adds tiles for good")  # of wrong tiles that lie lower than error-free growth
_NOT_ALL = "not every way in which growth goes on after a slip was followed"


@dataclass(frozen=True, eq=False)
class Defect:
    """A path of height `cost` from the tiles of an opening. `first` is the wrong piece with which it begins."""

    opening: Opening
    first: Piece
    slips: tuple[Piece, ...]
    moves: tuple[Move, ...]
    cost: int
    chance: float  # that the rivals which it met on its way were drawn as they were
    effect: str
    settled: bool  # it needs no horizon, since growth ended or is blocked
    in_turn: bool = True

    @property
    def reference(self) -> Reference:
        return self.opening.reference

    @property
    def first_cell(self) -> Cell:
        """The cell of its first piece whose turn comes first."""
        return min(dict(self.first), key=self.reference.turn)

    @property
    def placed(self) -> Tiles:
        return after({}, self.moves)


class SlipSearch:
    """The defects on one reference, which is `narrow` if it is a ribbon or a tube."""

    def __init__(
        self, reference: Reference, horizon: int, effort: Effort, choosers: frozenset[int], narrow: bool
    ) -> None:
        self.reference, self.lattice, self.horizon = reference, reference.lattice, horizon
        self.effort, self.choosers, self.narrow = effort, choosers, narrow
        self.dearer: float = math.inf  # the least cost that the bound has ruled out
        self.doubts: dict[str, float] = {}  # why a defect may have been missed, and from which height on
        self.fringe: float = math.inf  # the least height at which a row starts beside the assembly
        self.stalls: dict[float, int] = {}  # for each height, the most tiles that grew and then got no further
        self._starts: dict[Cell, list[tuple[Opening, list[Slip]]]] = {}

    def doubt(self, clause: str, height: float) -> None:
        self.doubts[clause] = min(height, self.doubts.get(clause, math.inf))

    def in_turn(self, cell: Cell, bound: int) -> Iterator[Defect]:
        """Those that cost no more than `bound`, and begin with a slip at this cell when its tile is due."""
        starts = self._starts[cell] if cell in self._starts else self._first_slips(cell)
        if len(self._starts) < _KEPT_CELLS:
            self._starts[cell] = starts
        for opening, slips in starts:
            regrowth = _Regrowth(self, opening, bound)
            for slip in slips:
                yield from regrowth.after(slip)

    def from_cluster(self, clusters: Clusters, state: State, bound: float) -> Iterator[Defect]:
        """Those that follow from a cluster of the flood. Its height is a bound, so each has that of a real path."""
        states, lattice = state.history(), self.lattice
        roots = frozenset(cell for each in states for piece, _ in each.moves for cell, _ in piece)
        opening = Opening(self.reference, roots, max(self.horizon, 2 * state.size), whole_rim=True)
        self.effort.spend(len(opening.removed) // 4 + len(opening.tiles) // 64)
        wrong, start = lattice.pieces(state.tiles), dict(opening.tiles)
        pieces = [*wrong, *clusters.leaned_on(state.tiles, opening.removed)]
        for defect in list(_Regrowth(self, opening, bound).following(pieces, [*roots], state.height)):
            paths = (clusters.path(stages, start, opening.removed) for stages in (states[-1:], states))
            whole = [(*lead, *defect.moves[len(pieces) :]) for lead in paths if lead]
            played = [(max(levels), levels, moves) for moves in whole if (levels := replayed(lattice, start, moves))]
            cost, levels, moves = min(played, default=(math.inf, [], ()))
            if cost > defect.cost:
                self.doubt("no path was found to a defect that the lower bound allows", defect.cost)
            if moves and cost <= bound:
                rises = zip([0, *levels], levels, moves, strict=False)
                slips = tuple(piece for a, b, (piece, attaches) in rises if attaches and b > a)
                first = next(piece for piece, _ in moves if piece in wrong)
                height = max(defect.cost, int(cost))
                yield replace(defect, first=first, slips=slips, moves=moves, cost=height, in_turn=False)

    def _first_slips(self, cell: Cell) -> list[tuple[Opening, list[Slip]]]:
        """A double tile needs two cells empty, and belongs to the one whose turn comes first."""
        reference, lattice = self.reference, self.lattice
        others = [lattice.near[cell][side] for side in sorted({side for side, _ in lattice.joints.values()})]
        others = [c for c in others if c not in lattice.seed and (reference.turn(c), c) > (reference.turn(cell), cell)]
        found = []
        for roots in ({cell}, *({cell, other} for other in others)):
            # With every neighbour there, a piece has the most bonds that it can have.
            bonded = (lattice.piece(root, tile) for root in roots for tile in lattice.bonding(reference.tiles, root))
            if wrong := {piece for piece in bonded if dict(piece).keys() == roots and piece not in reference.held_by}:
                opening = Opening(reference, frozenset(roots), self.horizon)
                self.effort.spend(len(opening.removed) // 4 + len(opening.tiles) // 64)
                slips = dict.fromkeys(slip for root in sorted(roots) for slip in lattice.slips(opening.tiles, root))
                found.append((opening, [slip for slip in slips if slip.piece in wrong]))
        return [(opening, slips) for opening, slips in found if slips]


class _Regrowth:
    """A walk through all that can follow. It changes the tiles of the opening, and leaves them as they were."""

    def __init__(self, search: SlipSearch, opening: Opening, bound: float) -> None:
        self.search, self.opening, self.bound = search, opening, bound
        self.lattice, self.reference, self.tiles = search.lattice, search.reference, opening.tiles
        self.steps: list[Piece] = []
        self.slips: list[Piece] = []
        self.drawn: list[Piece] = []
        self.tried: set[frozenset[Piece]] = set()

    def after(
        self, slip: Slip, energy: int = 0, height: float = 0, chance: float = 1.0, through: bool = False
    ) -> Iterator[Defect]:
        """`through` says that growth has already got to the horizon somewhere."""
        self.search.effort.spend(1)
        if (height := max(height, energy + slip.cost)) > self.bound:
            self.search.dearer = min(self.search.dearer, height)
        elif (key := frozenset([slip.piece, *self.slips, *self.drawn])) not in self.tried:
            self.tried.add(key)
            self.slips.append(slip.piece)
            yield from self.following([slip.piece], [], height, chance, through)
            self.slips.pop()

    def following(
        self, pieces: list[Piece], front: list[Cell], height: float, chance: float = 1.0, through: bool = False
    ) -> Iterator[Defect]:
        """Place these pieces, and grow on beside them and in the cells of the `front`."""
        lattice, tiles, opening, start = self.lattice, self.tiles, self.opening, len(self.steps)
        rivals: list[Piece] = []
        try:
            while pieces and not rivals:
                placed = [entry for piece in pieces for entry in piece]
                tiles.update(placed)
                self.steps += pieces
                if self._has_run_away():
                    break
                front = lattice.around(tiles, [cell for cell, _ in placed]) + [c for c in front if c not in tiles]
                fitting = dict.fromkeys(piece for cell in front for piece in lattice.fitting(tiles, cell))
                pieces = [piece for piece in fitting if not opening.is_beyond(piece)]
                through |= len(pieces) < len(fitting)
                if len(pieces) > 1:
                    pieces, rivals = self._settled(pieces, height)
                front = front if rivals else []
            self.search.effort.spend(4 + len(self.steps) - start)
            if not rivals:
                yield from self._judged(height, chance, through)
            supply = [lattice.system.supply[piece[0][1]] for piece in rivals]
            for piece, amount in zip(rivals, supply, strict=True):
                self.drawn.append(piece)
                yield from self.following([piece], front, height, chance * amount / sum(supply), through)
                self.drawn.pop()
        finally:
            for piece in self.steps[start:]:
                for cell, _ in piece:
                    del tiles[cell]
            del self.steps[start:]

    def _has_run_away(self) -> bool:
        return len(self.steps) > 2 * self.opening.horizon + len(self.opening.removed)

    def _settled(self, pieces: list[Piece], height: float) -> tuple[list[Piece], list[Piece]]:
        """The pieces of a round once the random input has had its way, and any rivals that must each be followed."""
        while rivals := rivals_among(pieces):
            if not self.search.choosers.issuperset(piece[0][1] for piece in rivals):
                if len(self.drawn) < _MOST_CHOICES:
                    return pieces, rivals
                self.search.doubt(_NOT_ALL, height)
            chosen = max(rivals, key=self.reference.held_by.__contains__)
            pieces = [piece for piece in pieces if piece == chosen or piece not in rivals]
        return pieces, []

    def _judged(self, height: float, chance: float, through: bool) -> Iterator[Defect]:
        lattice, tiles, opening, reference, search = self.lattice, self.tiles, self.opening, self.reference, self.search
        cells = [cell for piece in self.steps for cell, _ in piece]
        search.effort.spend(len(cells))
        empty = [cell for cell in lattice.around(tiles, cells) if reference.round.get(cell, 0) <= opening.last]
        stuck = [cell for cell in empty if lattice.is_stalled(tiles, cell)]
        stuck = [cell for cell in stuck if cell in reference.tiles or not lattice.is_stalled(reference.tiles, cell)]
        through = through or ((search.narrow or not stuck) and any(map(self._waits_for_later_tiles, empty)))
        lasts = self._has_run_away() or (through and search.narrow) or (not stuck and self._got_as_far(cells, through))
        effect = self._effect(cells, height) if lasts else ""
        if lasts and not (effect or stuck):
            return
        energy = 0 if effect else self._energy()
        if effect or energy < 0:
            settled, moves = not effect or (opening.whole and not self._has_run_away()), tuple(map(Move, self.steps))
            effect = effect or LOW_EFFECTS[not opening.removed]
            yield Defect(opening, self.steps[0], tuple(self.slips), moves, int(height), chance, effect, settled)
            return
        search.stalls[height] = max(search.stalls.get(height, 0), len(cells))
        if sum(cell not in reference.tiles for cell in cells) > 2:
            search.fringe = min(search.fringe, height)
        if len(self.slips) >= _MOST_SLIPS:
            search.doubt(_NOT_ALL, height)
            return
        if not stuck:  # growth has died with no site stalled, so it must slip where a tile is due
            due = [(cell, reference.held_by[piece]) for cell, piece in opening.removed.items() if cell not in tiles]
            stuck = [cell for cell, bonds in due if all(other in tiles for other in bonds)]
        for slip in [slip for cell in stuck for slip in lattice.slips(tiles, cell)]:
            if not opening.is_beyond(slip.piece):
                yield from self.after(slip, energy, height, chance, through)

    def _energy(self) -> int:
        """Over error-free growth, so without what right tiles would have gained anyway."""
        lattice, reference, placed = self.lattice, self.reference, {c for piece in self.steps for c, _ in piece}
        bonds = (bond for piece in self.steps for bond in lattice.bonds(self.tiles, piece))
        made = sum(units * (1 if cell in placed else 2) for cell, units in bonds) // 2
        anyway = sum(reference.surplus(piece) for piece in self.steps if piece in reference.held_by)
        return lattice.threshold * len(self.steps) - made + anyway

    def _waits_for_later_tiles(self, cell: Cell) -> bool:
        """Whether growth beside the assembly would go on here with the tiles that come after the horizon."""
        right, turns, near = self.reference.tiles, self.reference.round, self.lattice.near[cell]
        later = {other: right[other] for other in near if turns.get(other, 0) > self.opening.last}
        around = {other: self.tiles[other] for other in near if other in self.tiles}
        return bool(later and cell not in right and self.lattice.fitting(around | later, cell))

    def _got_as_far(self, cells: Sequence[Cell], through: bool) -> bool:
        """To the horizon if the cell's followers go on to there, and otherwise to the last of them.

        A shape that ends anyway may end early, if every tile is held. A fringe melts again unless it never stops.
        """
        turns, removed = self.reference.round, self.opening.removed
        if through or not removed:
            return through
        latest = max(turns[cell] for cell in removed)
        held = self.opening.whole and all(self.lattice.lacks(self.tiles, piece) <= 0 for piece in self.steps)
        return held or any(turns[cell] == latest for cell in cells if cell in removed)

    def _effect(self, cells: Iterable[Cell], height: float) -> str:
        """What wrong tiles that last do to the assembly; nothing if they do not corrupt it."""
        tiles, opening, reference, lattice = self.tiles, self.opening, self.reference, self.lattice
        right, types = reference.tiles, lattice.system.tiles
        differing = [cell for cell in cells if tiles[cell] != right.get(cell)]
        outside = (lattice.piece(cell, tiles[cell]) for cell in differing if cell not in right)
        gained = any(lattice.lacks(tiles, piece) <= 0 for piece in outside)
        # Near the horizon a cell may be empty only because growth now comes to it by another way.
        sure = opening.last if opening.whole else (opening.first + opening.last) // 2
        lost = any(cell not in tiles and reference.round[cell] <= sure for cell in opening.removed)
        if gained and self._has_run_away() and not any(c in right for c in lattice.near[self.steps[-1][0][0]]):
            return OUTGROWTH
        if gained and lost:
            return "changes the shape"
        if (gained or lost) and opening.whole:
            return "grows past the shape" if gained else "ends it early"
        if gained or lost:
            return f"{'widens' if gained else 'narrows'} the {'ribbon' if self.search.narrow else 'assembly'}"
        for cell in differing:
            if cell in right and types[tiles[cell]].label != types[right[cell]].label:
                bonds, turn = lattice.bonds(tiles, lattice.piece(cell, tiles[cell])), reference.round[cell]
                if sum(units for other, units in bonds if reference.turn(other) < turn) >= lattice.threshold:
                    return "changes the pattern"
        if not opening.whole and any(reference.round.get(cell) == opening.last for cell in differing):
            self.search.doubt("other types go on, and their labels may differ beyond the horizon", height)
        return ""
