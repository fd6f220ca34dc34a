"""Reading errors off an assembly, against the error-free one on the same canvas."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from model.growth.sequence import Growth
from model.tiles.assembly import EMPTY
from model.tiles.canvases import Canvas
from model.tiles.system import EAST, NORTH, SIDES, SOUTH, STEPS, WEST
from sim.kernel.measuring.exposure import mark_exposed, mark_open
from sim.runs.conditions import Conditions
from sim.runs.goal import falls_short
from sim.runs.ktam import Trajectory

Mask = NDArray[np.bool_]
FRONT_DEPTH = 2  # cells; nearer than this to the front, a tile has not met all that could dislodge it


@dataclass(frozen=True)
class Errors:
    """The counts from which rates are estimated. All but `mismatches` leave out the growth front."""

    mismatches: int
    clean_rectangle: int
    settled_tiles: int
    settled_mismatches: int
    at_risk: int  # tiles off the axes whose inputs, and theirs in turn, are all empty or have the right label
    first_errors: int  # of those, the ones with the wrong label; several of one origin count once
    growth_errors: int
    facet_errors: int
    boundary_errors: int


class Yardstick:
    """The error-free assembly, prepared for comparing many runs with it."""

    def __init__(self, reference: Growth, neighbours: NDArray[np.int32]) -> None:
        self.canvas = canvas = reference.assembly.surface
        self.mask, self.neighbours = canvas.mask(), neighbours
        assembly, system = reference.assembly, reference.assembly.system
        assert assembly.times is not None
        self.grid, self.inputs, self.open_sides = assembly.grid, reference.inputs, reference.open_sides
        numbers: dict[str, int] = {}
        labels = [numbers.setdefault(tile.label, len(numbers)) for tile in system.tiles]
        self.labels = np.array([*labels, EMPTY], dtype=np.int32)
        self.boundary = np.array([*(role == "boundary" for role in system.roles), False])
        # Axis sites almost never go wrong, and would dilute the rate where few other sites are at risk.
        self.counted = ~self.boundary[self.grid] if system.interior else self.grid != EMPTY
        sites = np.flatnonzero(self.grid[self.mask] != EMPTY).astype(np.int32)
        self.order = sites[np.argsort(assembly.times[self.mask][sites], kind="stable")]
        x, y = canvas.fold(*system.seed[0][:2])
        self.corner = (y - assembly.origin[1], x - assembly.origin[0])
        # The solution beside a ribbon or a finite shape is no front, for nothing is to grow there.
        self.beside = (self.grid == EMPTY) & falls_short(reference, Conditions.fill * canvas.size)
        self.depth = FRONT_DEPTH * system.scale

    def measure(self, run: Trajectory) -> Errors:
        """Count the errors of one run."""
        grid = run.assembly.grid
        filled = grid != EMPTY
        right = filled & (self.labels[grid] == self.labels[self.grid])
        settled = self.settled(filled)
        east, north = run.assembly.mismatch_masks()

        exposed, clean = np.zeros_like(filled), self.grid[self.mask] != EMPTY
        mark_exposed(self.order, self.inputs[self.mask], (right | ~filled)[self.mask], self.neighbours, clean)
        exposed[self.mask] = clean
        at_risk = exposed & filled & settled & self.counted
        origins = dict(self._origin(run, (y, x)) for y, x in np.argwhere(at_risk & ~right).tolist())
        causes = Counter(origins.values())
        return Errors(
            _count(east) + _count(north),
            self._clean_rectangle(right),
            _count(settled & filled),
            _count(east & settled) + _count(north & settled),
            _count(at_risk),
            len(origins),
            growth_errors=causes["growth"],
            facet_errors=causes["facet"],
            boundary_errors=causes["boundary"],
        )

    def settled(self, filled: Mask) -> Mask:
        """Sites away from the open solution, and from each wall that cuts growth off. Holes do not count.

        On a canvas that wraps there is no telling a hole from the solution, so there every empty site counts.
        """
        wraps, near = type(self.canvas) is not Canvas, ~filled[self.mask]
        if not wraps:
            empty, near = near, np.zeros_like(near)
            mark_open(empty, self.neighbours, near, np.empty(len(near), np.int32))
        near &= ~self.beside[self.mask]
        for sides in [(NORTH, SOUTH), (EAST, WEST)] * self.depth:
            one, other = (np.append(near, wraps or side in self.open_sides)[self.neighbours[:, side]] for side in sides)
            near |= one | other
        settled = np.zeros_like(filled)
        settled[self.mask] = ~near
        return settled & ~self.beside

    def _beside(self, site: tuple[int, int], side: int) -> tuple[int, int]:
        """The row and column next to these."""
        box, (dx, dy) = self.canvas.box, STEPS[side]
        x, y = self.canvas.fold(box.x + site[1] + dx, box.y + site[0] + dy)
        return y - box.y, x - box.x

    def _clean_rectangle(self, right: Mask) -> int:
        y, x = self.corner
        best = 0
        for quadrant in (right[y::dy, x::dx] for dy in (1, -1) for dx in (1, -1)):
            widths = np.minimum.accumulate(np.logical_and.accumulate(quadrant, axis=1).sum(axis=1))
            best = max(best, int((widths * np.arange(1, len(widths) + 1)).max()))
        return best

    def _origin(self, run: Trajectory, site: tuple[int, int]) -> tuple[tuple[int, int], str]:
        """Follow a wrong tile back through the older wrong tiles it attached to, and name the cause."""
        grid, born = run.assembly.grid, run.assembly.times
        assert born is not None
        trail = [site]
        while True:
            held_by = [self._beside(site, s) for s in SIDES if run.grip[site] >> s & 1]
            wrong = [at for at in held_by if grid[at] not in (EMPTY, self.grid[at]) and at not in trail]
            older = [at for at in wrong if born[at] <= born[site]]
            if not older:
                break
            site = min(older, key=born.__getitem__)
            trail.append(site)
        if any(self.boundary[grid[at]] and not self.boundary[self.grid[at]] for at in trail):
            return site, "boundary"
        return site, "facet" if self.inputs[site] & ~run.company[site] else "growth"


def _count(mask: Mask) -> int:
    return int(np.count_nonzero(mask))
