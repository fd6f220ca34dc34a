"""The intrinsic error rate that kinetic trapping predicts, derived in sympy."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Callable
from functools import cache, lru_cache
from typing import Any

import numpy as np
import sympy

from model.growth.analysis import analyse
from model.growth.sequence import Growth
from model.tiles.assembly import EMPTY
from model.tiles.binding import UNITS
from model.tiles.system import SIDES
from proofs.growth.pieces import Pieces

# For the right type and for the rivals that match one input or the other: how fast they attach and fall off.
ON = sympy.symbols("on_right on_1 on_2", positive=True)
OFF = sympy.symbols("off_right off_1 off_2", positive=True)


@cache
def trapping_formula() -> Any:
    """The chance that a site freezes with a rival in it (Winfree's kinetic trapping model).

    The site is empty or holds one tile. The front buries that tile at the net rate of growth.
    """
    freeze = sympy.Symbol("freeze", positive=True)
    empty, holding = sympy.symbols("empty holding")  # the chance of a wrong end, from each state
    balance = sympy.Integer(0)
    for on, off, wrong in zip(ON, OFF, (0, 1, 1), strict=True):
        (chance,) = sympy.solve(off * (empty - holding) + freeze * (wrong - holding), holding)
        balance += on * sympy.factor(chance - empty)
    return (balance.subs(empty, 0) / -balance.diff(empty)).subs(freeze, ON[0] - OFF[0])


@cache
def _trapping() -> Callable[..., float]:
    return sympy.lambdify([*ON, *OFF], trapping_formula(), "math")


def predicted_epsilon(growth: Growth, gse: float, gmc: float) -> float | None:
    """Mismatches per tile, averaged over the sites with two inputs. None if there are none, or they do not grow."""
    sites = _two_input_sites(growth)
    total = 0.0
    for (ons, strengths), count in sites.items():
        offs = [math.exp(min(gmc - strength * gse, 100)) for strength in strengths]
        if offs[0] >= ons[0]:
            return None
        total += count * _trapping()(*ons, *offs)
    return total / sites.total() if total else None


@lru_cache(maxsize=4)
def _two_input_sites(growth: Growth) -> Counter[tuple[tuple[float, ...], tuple[float, ...]]]:
    assembly = growth.assembly
    system, binding, (x0, y0) = assembly.system, analyse(assembly.system).binding, assembly.origin
    pieces = Pieces(growth)

    @cache
    def supply(side: int, glue: int) -> float:
        return sum(system.concentrations[tile] for tile in binding.holders[side].get(glue, ()))

    sites: Counter[tuple[tuple[float, ...], tuple[float, ...]]] = Counter()
    for y, x in np.argwhere(assembly.grid != EMPTY).tolist():
        inputs, tile = [side for side in SIDES if growth.inputs[y, x] >> side & 1], int(assembly.grid[y, x])
        if len(inputs) == 2 and tile not in system.joints:
            bonds, own = binding.bonds(tile, pieces.facing((x0 + x, y0 + y), pieces.tile)), system.tiles[tile]
            rivals = [max(0.0, supply(side, binding.glues[tile][side]) - own.concentration) for side in inputs]
            strengths = [bonds[side] / UNITS for side in inputs]
            sites[(own.concentration, *rivals), (sum(strengths), *strengths)] += 1
    return sites
