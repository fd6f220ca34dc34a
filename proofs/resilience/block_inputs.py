"""That no block of a scaled set can grow from one of its input sides alone."""

from itertools import product

import numpy as np

from model.growth.analysis import analyse
from model.tiles.assembly import Assembly
from model.tiles.system import EAST, NORTH, SIDE_NAMES, STEPS, Site, TileSystem
from proofs.resilience.premises import premises
from proofs.verdict import Check, Example, Status

NAME = "needs-both-inputs"


def needs_both_inputs(system: TileSystem) -> Check:
    """For a set whose types come block by block, each row by row from the corner where its inputs meet."""
    analysis = analyse(system)
    k, binding, inputs = system.scale, analysis.binding, [side for r in analysis.inputs.regions for side in r.corner]
    if analysis.heading is None:
        return Check(NAME, Status.NOT_APPLICABLE, "the blocks", "they were not seen to grow one way")
    blocks = np.arange(len(system.tiles), dtype=np.int32).reshape(-1, k, k)
    blocks = blocks[:, :: -1 if NORTH in inputs else 1, :: -1 if EAST in inputs else 1]
    inner = [block for block in blocks if system.roles[block[0, 0]] != "boundary"]
    scope, tried = f"each of the {len(inner)} blocks off the axes, made of its own tiles", set()
    scope += premises(analysis, inputs=True, interior=False)
    for block, side in product(inner, inputs):
        strengths = {
            (x, y): [binding.partners[glue].get(glue, 0) for glue in binding.glues[block[y, x]]]
            for x, y in product(range(k), repeat=2)
        }
        if (layout := (side, str(strengths))) in tried:
            continue
        tried.add(layout)
        edge = [(x, y) for x, y in strengths if (x + STEPS[side][0], y + STEPS[side][1]) not in strengths]
        for free in (None, *edge):
            grown = _grown(strengths, binding.threshold, side, free)
            if len(grown) == k * k if free else grown:
                how = f"fills once one tile sticks at {free}" if free else "starts to grow"
                summary = f"a block {how}, with only its {SIDE_NAMES[side]} input"
                example = Example(summary, (Assembly(system, block),), ("the block",), free or min(grown))
                return Check(NAME, Status.REFUTED, scope, summary, counterexample=example)
    detail = "from one input side no tile attaches, and the block does not fill even if one sticks there by error"
    return Check(NAME, Status.PROVED, scope, detail)


def _grown(strengths: dict[Site, list[int]], threshold: int, given: int, free: Site | None) -> set[Site]:
    """What attaches against the `given` side, once the tile at `free` is there."""
    grown, pending = set[Site](), [*strengths, *([free] if free else [])]
    while pending:
        x, y = site = pending.pop()
        if site in grown or site not in strengths:
            continue
        near = [(x + dx, y + dy) for dx, dy in STEPS]
        held = (at in grown or (side == given and at not in strengths) for side, at in enumerate(near))
        if site == free or sum(units for units, bond in zip(strengths[site], held, strict=True) if bond) >= threshold:
            grown.add(site)
            pending += near
    return grown
