"""The nucleation barrier of a tile set, and the cheapest start of a seed that grows nothing by itself."""

from __future__ import annotations

import math
from dataclasses import dataclass, field, replace
from typing import Any

from model.tiles.analysis import analyse
from model.tiles.strengths import UNITS
from model.tiles.system import SIDES, TileSystem
from proofs.slips.budget import plain
from proofs.slips.lattice import Lattice
from proofs.slips.reference import patch_of
from proofs.slips.replay import replayed_cost
from proofs.slips.starts import Path, Starts
from proofs.smt.solver import Deadline
from proofs.verdict import Check, Example, Status, counted, not_judged

BARRIER, START = "nucleation-barrier", "cheapest-start"
_STEPS = {BARRIER: 600_000, START: 50_000}  # for each of the searches
_SHEET_STEPS = 20_000
_ONWARDS = 400  # tiles beyond those of the seed: growth that gets so far goes on
_LEAST_SHAPE = 3


@dataclass(frozen=True)
class Barrier:
    """The fewest missing bonds after which an assembly grows on by itself, or is as large as the set's small shape.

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

    def critical_side(self, gse: float, gap: float) -> float | None:
        """The side of the square of a sheet that is as likely to grow as to melt, where two bonds hold a tile.

        A square of side n has n² tiles and 2n(n - 1) bonds, so it costs 2n·Gse - n²·gap, which is greatest there.
        """
        return gse * self.unit / gap if self.sheet and gap > 0 else None

    def check(self) -> Check:
        """The barrier as a finding, whose value is its cost and whose witness is the nucleus."""
        value = self.cost if self.status == Status.PROVED and isinstance(self.cost, int) else None
        return Check(self.name, self.status, self.scope, self.detail, value, witness=self.witness, claim=False)

    def to_dict(self) -> dict[str, Any]:
        """Plain data, as in `--json`."""
        bounds = {"at_least": self.status == Status.UNKNOWN, "at_most": self.at_most, "sheet": self.sheet}
        return {"barrier": self.cost, "status": self.status.value, "scope": self.scope, "detail": self.detail} | bounds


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


def _cheapest(name: str, system: TileSystem, deadline: Deadline, steps: int) -> Barrier:
    if system.not_audited:
        unjudged = not_judged(name, system)
        return Barrier(name, unjudged.status, unjudged.scope, unjudged.detail)
    lattice, seeded = Lattice(system, wrong_pairs=False), name == START
    shape = 0 if seeded else shape_size(system)
    small = 0 < shape <= _ONWARDS
    passed = shape - 1 if small else _ONWARDS + len(lattice.seed) * seeded
    starts, unit = Starts(lattice, seeded, passed, deadline, steps), lattice.unit
    goal = f"gets to the {shape} tiles that grow from the seed" if small else f"passes {passed} tiles"
    scope = f"every order of attachment from {'the seed' if seeded else 'any one tile in solution'}"
    scope += f", on a tube of {system.options.tube_rows} rows" * bool(lattice.tube)
    scope += "; wrong pairs do not bind" * bool(system.strengths.wrong_pairs)
    never = Barrier(name, Status.PROVED, scope, f"no assembly {goal}, whatever slips", unit=unit / UNITS)
    detail = "no bond holds a tile alone, so each new row needs a slip of its own"
    sheet = _stays_in_its_box(lattice) and replace(never, detail=detail, sheet=lattice.threshold <= 2 * unit)
    if sheet and not small:
        return sheet if seeded or _still_gains(starts) else never
    outcome = starts.cheapest()
    if outcome.least == math.inf:
        return never
    if sheet and outcome.reason:  # it has so many rows that it starts as a sheet does
        return sheet
    scope += f"; growth goes on if it {goal}"
    least = plain(outcome.least / unit)
    bound = f"it takes at least {counted_bonds(least)}, but {outcome.reason}"
    found = replace(never, status=Status.UNKNOWN, scope=scope, detail=bound, cost=least)
    if outcome.path is None or outcome.cost is None:
        return found
    if not (nucleus := _replayed(lattice, outcome.path, outcome.cost, passed)):
        return replace(found, detail="the witness did not replay")
    most, slips = plain(outcome.cost / unit), [lattice.site(piece[0][0]) for piece in outcome.path.slips]
    patch = patch_of(lattice, {lattice.cell(x, y): tile for x, y, tile in nucleus}, _laid_flat(lattice, nucleus), 0)
    if not seeded:  # the seed goes off the patch, so that no tile is drawn as one
        away = lattice.piece(lattice.cell(patch.origin[0] - 3, patch.origin[1] + patch.box.height + 3), 0)
        patch = replace(patch, system=replace(system, seed=tuple((*lattice.site(c), tile) for c, tile in away)))
    summary = f"after {counted(len(slips), 'slip')}, growth goes on from {counted(len(nucleus), 'tile')}"
    witness = Example(summary, (patch,), ("",), values={"slips": list(map(list, slips))})
    found = replace(found, at_most=most, nucleus=nucleus, witness=witness)
    if outcome.reason:
        return replace(found, detail=f"{bound}; {counted_bonds(most)} will do")
    return replace(found, status=Status.PROVED, detail=f"growth goes on after {counted_bonds(most)}, and not for less")


def shape_size(system: TileSystem) -> int:
    """How many tiles attach to the seed, if growth ends. It is 0 if it does not, or if they are too few for a shape."""
    analysis = analyse(system)
    grown = analysis.growth(analysis.extent).assembly.tile_count - len(system.seed) if analysis.extent else 0
    return grown if grown >= _LEAST_SHAPE else 0


def counted_bonds(cost: float) -> str:
    """A cost in words.

    >>> counted_bonds(1), counted_bonds(2.5)
    ('1 missing bond', '2.5 missing bonds')
    """
    return f"{cost:g} missing bond" + "s" * (cost != 1)


def _stays_in_its_box(lattice: Lattice) -> bool:
    """On the plane, a single tile outside the box round an assembly touches one tile of it at most."""
    binding, system = lattice.binding, lattice.system
    if lattice.tube or any(system.supply[half] for half in system.joints):
        return False
    return not any(binding.holds_alone(side, binding.glues[tile][side]) for tile in system.judged for side in SIDES)


def _still_gains(starts: Starts) -> bool:
    """Whether slips go on adding tiles, and do not run out after a few."""
    starts.steps = min(starts.steps, _SHEET_STEPS)
    return starts.lower_bound(coarse=False) < math.inf


def _replayed(lattice: Lattice, path: Path, cost: int, passed: int) -> tuple[tuple[int, int, int], ...]:
    """The nucleus, if the steps are possible, cost what they should, and lead far enough."""
    grown = {cell for piece in path.steps for cell, _ in piece}
    placed = {lattice.site(cell): tile for cell, tile in path.tiles.items() if cell not in grown}
    steps = [[(lattice.site(cell), tile) for cell, tile in piece] for piece in path.steps]
    first = len(placed)
    lacks = replayed_cost(lattice.system, placed, steps, lattice.fold, wrong_pairs=False)
    if lacks is None or sum(lacks) != cost or len(placed) <= passed:
        return ()
    size = first + sum(map(len, path.steps[: path.nucleus]))
    return tuple((x, y, tile) for (x, y), tile in list(placed.items())[:size])


def _laid_flat(lattice: Lattice, nucleus: tuple[tuple[int, int, int], ...]) -> list[tuple[int, int]]:
    """A site for each tile such that neighbours on a tube are neighbours here."""
    cells, sites = {lattice.cell(x, y) for x, y, _ in nucleus[1:]}, [nucleus[0][:2]]
    for x, y in sites:
        for site in ((x, y + 1), (x + 1, y), (x, y - 1), (x - 1, y)):
            if lattice.cell(*site) in cells:
                cells.remove(lattice.cell(*site))
                sites.append(site)
    return sites + list(map(lattice.site, cells))
