"""How far a verdict on error-free growth goes, in words."""

from __future__ import annotations

import math
from dataclasses import replace

from model.growth.analysis import analyse
from model.growth.repeats import Repeat
from model.growth.room import reach
from model.growth.sequence import Growth
from model.tiles.assembly import EMPTY
from model.tiles.strengths import UNITS
from model.tiles.system import SIDE_NAMES, STEPS, TileSystem, opposite
from model.tiles.temperature import doubt, worked_out
from proofs.verdict import Check, Status, counted

QUADRANT = "the whole quadrant"


def scope_of(growth: Growth) -> tuple[Status, str]:
    """How much a claim that holds for this growth is worth."""
    if not growth.terminal:
        return Status.CHECKED, canvas_scope(growth)
    system = growth.assembly.system
    where = f" on a tube of {rows} rows" if (rows := system.options.tube_rows) else ""
    scope = f"the whole assembly{where}, which ends at {counted(growth.assembly.tile_count, 'tile')}"
    if _offers_a_bond(growth):
        scope += f" at temperature {system.temperature:g}; in the kTAM, weaker bonds may carry it further"
    return Status.PROVED, scope


def canvas_scope(growth: Growth) -> str:
    """The canvas of a growth, and how far it reaches from the seed each way."""
    if growth.assembly.canvas:
        return f"growth on a {growth.assembly.canvas}"
    box, seed = growth.assembly.box, analyse(growth.assembly.system).seed
    north, east, south, west = (f"{sites} {side}" for sites, side in zip(reach(seed, box), SIDE_NAMES, strict=True))
    return f"growth within a {box.width}x{box.height} canvas: {north}, {east}, {south} and {west} of the seed"


def all_along(bounded: Check, repeat: Repeat) -> Check:
    """A verdict as proved on the whole of a ribbon or a tube, with the period of each front."""
    rows, periods = repeat.growth.assembly.system.options.tube_rows, sorted(arm.period for arm in repeat.arms)
    whole = f"the whole infinite length of a tube of {rows} rows" if rows else "the whole infinite ribbon"
    fronts = "front repeats" if len(periods) == 1 else f"{len(periods)} fronts repeat"
    every = " or ".join(map(str, dict.fromkeys(periods))) + " rounds" if periods[-1] > 1 else "round"
    return replace(bounded, status=Status.PROVED, scope=f"{whole}, whose {fronts} every {every} of growth")


def departures(system: TileSystem) -> str:
    """A clause for each way in which the growth that is judged is not the run that the file describes."""
    options, clauses = system.options, []
    if options.canvas == "torus":
        clauses.append("on the plane, and not on the torus that runs use")
    read = system.strengths
    if not read.small and system.temperature != 2 and not file_temperature(system):
        clauses.append(f"at temperature {system.temperature:.4g}")
    if read.rounded:
        clauses.append("each strength counted in whole ordinary bonds, which changes no attachment")
    if read.wrong_pairs:
        clauses.append("wrong pairs do not bind")
    if system.traces:
        clauses.append(f"without the {counted(len(system.traces), 'type')} at a trace concentration")
    if other := file_temperature(system):
        clauses.append(f"at temperature {system.temperature:g}, though Gmc/Gse is {other:.3g} in the file")
    return "".join(f"; {clause}" for clause in clauses)


def file_temperature(system: TileSystem) -> float | None:
    """The file's Gmc/Gse, if under those conditions another number of bonds holds a tile than in the verdicts."""
    options, read = system.options, system.strengths
    if not options.gse or not options.gmc:
        return None
    ratio, unit = options.gmc / options.gse, 1 if read.small else read.ordinary
    if not read.small and worked_out(system).temperature == system.temperature and not doubt(worked_out(system)):
        return None
    return None if math.ceil(ratio / unit) == math.ceil(read.threshold / UNITS / unit - 1e-9) else ratio


def _offers_a_bond(growth: Growth) -> bool:
    """Whether a glue that faces an empty site could bind some type in solution, however weakly."""
    assembly, binding = growth.assembly, analyse(growth.assembly.system).binding
    padded, (height, width) = assembly.surface.padded(assembly.grid, 1, EMPTY), assembly.grid.shape
    for side, (dx, dy) in enumerate(STEPS):
        exposed = assembly.grid[padded[1 + dy : 1 + dy + height, 1 + dx : 1 + dx + width] == EMPTY]
        for tile in set(exposed.tolist()) - {EMPTY}:
            if any(binding.holders[opposite(side)].get(glue) for glue in binding.partners[binding.glues[tile][side]]):
                return True
    return False
