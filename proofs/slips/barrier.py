"""The nucleation barrier of a tile set, and the cheapest start of a seed that grows nothing by itself."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from itertools import pairwise
from typing import Any

from model.growth.analysis import analyse
from model.growth.lattice import Lattice, Move, Tiles, after
from model.growth.reference import patch_of
from model.tiles.strengths import UNITS
from model.tiles.system import TileSystem
from proofs.effort import Effort
from proofs.slips.assemblies import Assemblies
from proofs.slips.budget import plain
from proofs.slips.flood import State
from proofs.slips.folding import folded
from proofs.slips.limits import Limits
from proofs.slips.open_bonds import LargeAssemblies, large_assemblies
from proofs.slips.paths import never_ends, replayed, step_by_step
from proofs.smt.solver import Deadline
from proofs.verdict import Check, Example, Status, counted, not_judged

BARRIER, START = "nucleation-barrier", "cheapest-start"
_STEPS = {BARRIER: 400_000, START: 200_000}  # for each of the searches
_FOLLOWED = 400  # tiles, to which growth is followed to see whether it repeats
_LEAST_SHAPE = 3


@dataclass(frozen=True)
class Barrier:
    """The least height, in missing bonds, on the way to an assembly that grows on by itself or is a whole shape.

    If the status is `unknown`, `cost` is only the least that it can be, and `at_most` is what a known nucleus costs.
    There is no cost if nothing ever grows on. That is so for a `sheet` of weak bonds, each of whose rows needs a slip.

    >>> import verify
    >>> nucleation_barrier(verify.tileset("triangle")).cost
    0
    """

    name: str  # of its check
    status: Status
    scope: str
    detail: str
    cost: float | None = None  # in ordinary bonds
    at_most: float | None = None
    sheet: bool = False
    unit: float = 1.0  # the strength of an ordinary bond
    nucleus: tuple[tuple[int, int, int], ...] = field(default=(), repr=False)  # as a seed, just after the last slip
    witness: Example | None = field(default=None, repr=False)
    path: Example | None = field(default=None, repr=False)  # the way to the nucleus, step by step

    def critical_side(self, gse: float, gap: float) -> float | None:
        """The side of the square of a sheet that is as likely to grow as to melt, where two bonds hold a tile.

        A square of side n has n² tiles and 2n(n - 1) bonds, so it costs 2n·Gse - n²·gap, which is greatest there.
        """
        return gse * self.unit / gap if self.sheet and gap > 0 else None

    def check(self) -> Check:
        """The barrier as a finding, whose value is its cost and whose witness is the nucleus."""
        value = self.cost if self.status != Status.UNKNOWN and isinstance(self.cost, int) else None
        return Check(self.name, self.status, self.scope, self.detail, value, witness=self.witness, claim=False)

    def to_dict(self) -> dict[str, Any]:
        """Plain data, as in `--json`."""
        bounds = {"at_least": self.status == Status.UNKNOWN, "at_most": self.at_most, "sheet": self.sheet}
        data = {"barrier": self.cost, "status": self.status.value, "scope": self.scope, "detail": self.detail}
        return data | bounds | {"path": self.path and self.path.values["steps"]}


def nucleation_barrier(system: TileSystem, deadline: Deadline | None = None, steps: int | None = None) -> Barrier:
    """From any one tile in solution, with no seed."""
    return _cheapest(BARRIER, system, deadline or Deadline(), steps or _STEPS[BARRIER])


def cheapest_start(system: TileSystem, deadline: Deadline | None = None, steps: int | None = None) -> Barrier:
    """From the seed."""
    return _cheapest(START, system, deadline or Deadline(), steps or _STEPS[START])


def started(system: TileSystem, deadline: Deadline | None = None) -> tuple[TileSystem, Barrier | None]:
    """The system as it is if its seed grows. Otherwise its cheapest start, and that as its seed if there is one."""
    lattice = Lattice(system, wrong_pairs=False)
    if system.not_audited or any(lattice.fitting(lattice.seed, c) for c in lattice.around(lattice.seed, lattice.seed)):
        return system, None
    start = cheapest_start(system, deadline)
    return replace(system, seed=start.nucleus) if start.nucleus else system, start


def shape_size(system: TileSystem) -> int:
    """The tiles that attach to the seed, if growth ends; 0 if it does not, or if they are too few for a shape.

    Where no tile can, the shape is all that slips can bring together, the seed too if it is in solution.
    """
    analysis, lattice = analyse(system), Lattice(system, wrong_pairs=False)
    grown = analysis.growth(analysis.extent).assembly.tile_count - len(system.seed) if analysis.extent else 0
    if analysis.extent and not grown:
        tiles, pending = dict(lattice.seed), lattice.around(lattice.seed, lattice.seed)
        for cell in pending:
            if len(tiles) > len(system.seed) + 2 * len(system.tiles) + _FOLLOWED:
                return 0
            if cell not in tiles and (found := list(lattice.attachments(tiles, cell))):
                tiles.update(piece := max(found, key=lambda each: each[1])[0])
                pending += lattice.around(tiles, dict(piece))
        grown = sum(bool(system.supply[tile]) for tile in tiles.values())
    return grown if grown >= _LEAST_SHAPE else 0


def counted_bonds(cost: float) -> str:
    """A cost in words.

    >>> counted_bonds(1), counted_bonds(2.5)
    ('1 missing bond', '2.5 missing bonds')
    """
    return f"{cost:g} missing bond" + ("s" if cost != 1 else "")


def _cheapest(name: str, system: TileSystem, deadline: Deadline, steps: int) -> Barrier:
    if system.not_audited:
        unjudged = not_judged(name, system)
        return Barrier(name, unjudged.status, unjudged.scope, unjudged.detail)
    lattice, limits, seeded = Lattice(system, wrong_pairs=False), Limits(), name == START
    shape, fixed = 0 if seeded else shape_size(system), lattice.seed if seeded else {}
    where = "from the seed" if seeded else "from any one tile in solution"
    if lattice.tube:
        where += f", on a tube of {system.options.tube_rows} rows"
    if system.strengths.wrong_pairs:
        where += "; wrong pairs do not bind"
    goal = f"gets to the {shape} tiles of the shape" if shape else "grows on"
    never = Barrier(name, Status.PROVED, limits.scope(where), f"no assembly {goal}, whatever slips")
    never, size = replace(never, unit=lattice.unit / UNITS), min(shape or _FOLLOWED, 10 * _FOLLOWED)
    fold = folded(lattice, [tile for tile, amount in enumerate(system.supply) if amount])
    large = large_assemblies(Lattice(fold[0])) if fold else LargeAssemblies(0)
    if seeded and not large.sheet and len(system.tiles) > _FOLLOWED:  # a shape so large counts as growth
        large = LargeAssemblies(0)
    if large.height == math.inf and not shape:
        each_row = "no bond holds a tile alone, so each new row needs a slip of its own"
        return replace(never, detail=each_row, sheet=True) if large.sheet else never
    best = Assemblies(lattice, fixed, Effort(deadline, steps)).promising(size, fold[1] if fold else {})
    least = 0 if shape or seeded else large.height
    for on in (Lattice(fold[0]), lattice) if fold and len(set(fold[1].values())) < len(fold[1]) else (lattice,):
        if least < (below := best.height if best else math.inf):
            assemblies = Assemblies(on, on.seed if seeded else {}, Effort(deadline, steps))
            cleared, reached, limits.stopped = assemblies.lowest(_goal(assemblies, shape and size), below)
            least, best = max(least, cleared), reached if reached and on is lattice else best
    if least == math.inf:
        return never
    cost = plain(least / lattice.unit)
    bound = f"it takes at least {counted_bonds(cost)}, but {limits.stopped}"
    found = replace(never, status=Status.UNKNOWN, scope=limits.scope(where), detail=bound, cost=cost)
    if best is None or not (shown := _with_nucleus(found, lattice, fixed, best)):
        return replace(found, detail="the witness did not replay") if best else found
    if least < best.height:
        return replace(shown, detail=f"{bound}; {counted_bonds(shown.at_most or 0)} will do")
    limits.stopped, whole = "", 0 < shape <= best.size
    if not (whole or _repeats(lattice, fixed, best)):
        limits.may_not_last.append(f"growth is taken to go on once it has {best.size} tiles")
    detail = f"{'the shape is whole' if whole else 'growth goes on'} after {counted_bonds(cost)}, and not for less"
    return replace(shown, status=limits.status, scope=limits.scope(where), detail=detail)


def _goal(assemblies: Assemblies, shape: int) -> Callable[[State], bool]:
    """Whether a state is as large as the shape or, with none, is the largest yet of its energy and grows on."""
    largest = Counter[int]()

    def is_reached(state: State) -> bool:
        is_new = state.size > largest[state.energy]
        largest[state.energy] = max(largest[state.energy], state.size)
        if shape or state.size >= _FOLLOWED // 4:
            return state.size >= shape
        return is_new and _repeats(assemblies.lattice, assemblies.fixed, state)

    return is_reached


def _played(lattice: Lattice, fixed: Tiles, state: State) -> tuple[list[Move], list[int], list[int]]:
    """The moves to a state, the energy before each and after the last, and the numbers of those that are slips."""
    moves = state.path()
    levels = [0, *(replayed(lattice, fixed, moves) or ())]
    return moves, levels, [number for number, (a, b) in enumerate(pairwise(levels), 1) if b > a]


def _repeats(lattice: Lattice, fixed: Tiles, state: State) -> bool:
    """Whether the path can go on for ever, with none of its slips or with some of them again and again."""
    moves, levels, slips = _played(lattice, fixed, state)
    left = max([int(not fixed), *(number for number, move in enumerate(moves, 1) if not move.attaches)])
    return any(
        never_ends(lattice, after(fixed, moves[:n]), [piece for piece, _ in moves[n:]], state.height - levels[n])
        for n in {left, max([left, *slips])}
        if moves[n:] and levels[1:]
    )


def _with_nucleus(found: Barrier, lattice: Lattice, fixed: Tiles, best: State) -> Barrier | None:
    moves, levels, slips = _played(lattice, fixed, best)
    if not levels[1:] or max(levels) != best.height:
        return None
    tiles = after(fixed, moves[: max([int(not fixed), *slips])])
    patch = patch_of(lattice, tiles, _laid_flat(lattice, tiles), 0)
    path = step_by_step(lattice, fixed, moves, levels[1:])
    if not fixed:  # the seed goes off the pictures, so that no tile is drawn as one
        away = lattice.piece(lattice.cell(patch.origin[0] - 20, patch.origin[1] + patch.box.height + 20), 0)
        bare = replace(lattice.system, seed=tuple((*lattice.site(cell), tile) for cell, tile in away))
        patch = replace(patch, system=bare)
        path = replace(path, patches=tuple(replace(frame, system=bare) for frame in path.patches))
    summary = f"after {counted(len(slips), 'slip')}, growth goes on from {counted(len(tiles), 'tile')}"
    sites = [list(lattice.site(moves[number - 1].piece[0][0])) for number in slips]
    witness = Example(summary, (patch,), ("",), values={"slips": sites})
    nucleus = tuple((*lattice.site(cell), tile) for cell, tile in tiles.items())
    return replace(found, at_most=plain(best.height / lattice.unit), nucleus=nucleus, witness=witness, path=path)


def _laid_flat(lattice: Lattice, tiles: Tiles) -> list[tuple[int, int]]:
    """A site for each tile such that neighbours on a tube are neighbours here."""
    first, *others = tiles
    cells, sites = set(others), [lattice.site(first)]
    for x, y in sites:
        for site in ((x, y + 1), (x + 1, y), (x, y - 1), (x - 1, y)):
            if lattice.cell(*site) in cells:
                cells.remove(lattice.cell(*site))
                sites.append(site)
    return sites + list(map(lattice.site, cells))
