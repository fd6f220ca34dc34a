"""What holds a tile, for a file that states no temperature. It follows from the strengths, Gmc and Gse."""

from __future__ import annotations

import math
import statistics
from dataclasses import replace
from itertools import combinations_with_replacement

from model import limits
from model.errors import InputError, excerpt
from model.tiles.strengths import SMALL, UNITS, Strengths
from model.tiles.system import TileSystem

USUAL = 2
UNSETTLED = "what holds a tile is unclear: "  # begins an entry of `not_audited`
_SLACK = 0.03  # of an ordinary bond: bonds that fall so little short of Gmc/Gse are taken to hold
_ALIKE = 0.9  # and so are those that have this share of the strength of some that hold
_MOST_KINDS = 8


def typical_supply(system: TileSystem) -> float:
    """The median concentration of the types on which verdicts rest."""
    return statistics.median([amount for amount in system.supply if amount] or [1])


def holding_strength(system: TileSystem) -> float | None:
    """The strength at which a typical tile leaves as often as it arrives, under the file's own Gmc and Gse."""
    gse, gmc = system.options.gse, system.options.gmc
    if not gse or gmc is None:
        return None
    strength = (gmc - math.log(typical_supply(system))) / gse
    return strength if 0 < strength <= limits.STRENGTH else None


def worked_out(system: TileSystem) -> TileSystem:
    """The system at the temperature that its author meant. If that is unclear, no verdict will be given on it."""
    usual = system if system.temperature == USUAL else replace(system, temperature=USUAL)
    holding, read = holding_strength(system), usual.strengths
    if read.small and (read.unit == UNITS or (holding or 0) <= USUAL):
        return usual
    if holding is None:
        unit = read.ordinary
        if not 0.6 <= unit <= SMALL:
            return _unsettled(usual, f"an ordinary bond has strength {unit:.3g}, and the file gives no Gmc and Gse")
        return _held_by(usual, read, USUAL * read.unit) if abs(unit - 1) <= 0.1 else usual
    read = replace(system, temperature=holding).strengths
    wrong = max(read.slight_bonds, default=0) / UNITS
    if holding <= max(wrong, read.ordinary / 2):
        weaker = "even a wrong pair" if holding <= wrong else "half of one"
        cause = f"an ordinary bond has strength {read.ordinary:.3g}, but at the file's Gmc and Gse {weaker} holds"
        return _unsettled(usual, cause)
    return _held_by(usual, read, round(holding * UNITS))


def at_temperature(system: TileSystem, temperature: float | None) -> TileSystem:
    """The system at a temperature that the user gives, on the scale of its strengths."""
    if temperature is None:
        return system
    if isinstance(temperature, bool) or not isinstance(temperature, int | float):
        raise InputError(f"the temperature is {excerpt(temperature)}", "give a positive number such as 2")
    settled = tuple(feature for feature in system.not_audited if not feature.startswith(UNSETTLED))
    return replace(system, temperature=temperature, not_audited=settled)


def out_of_reach(system: TileSystem) -> str:
    """A warning if all the bonds of no tile together meet the temperature, as when that was meant in degrees."""
    best = {glue: max(bonds.values()) / UNITS for glue, bonds in system.strengths.real.items()}
    own = [sum(best.get(glue, 0) for glue in glues) for glues in system.outer_glues]
    most = max(own[tile] + (own[system.joints[tile][1]] if tile in system.joints else 0) for tile in range(len(own)))
    if not 0 < most < system.temperature - 1 / UNITS:
        return ""
    return (
        f"no tile can meet the temperature {system.temperature:g}, for its bonds come to {most:.3g} at most. "
        "The temperature here is the bond strength that holds a tile, usually 2, and not degrees; warmth lowers Gse"
    )


def doubt(system: TileSystem) -> str:
    """Why it is unclear what holds a tile, if it is."""
    return next((feature for feature in system.not_audited if feature.startswith(UNSETTLED)), "")


def _held_by(system: TileSystem, read: Strengths, holding: int) -> TileSystem:
    """The temperature is the least that any bonds give which, at their usual strengths, come up to `holding`."""
    kinds = sorted(read.kinds, key=lambda kind: -kind.sides)[:_MOST_KINDS]
    kinds = [kind for kind in kinds if kind.usual >= read.unit / 2]
    groups = [group for size in range(1, 5) for group in combinations_with_replacement(kinds, size)]
    usual = {group: sum(kind.usual for kind in group) for group in groups}
    enough = min((total for total in usual.values() if total >= holding - _SLACK * read.unit), default=math.inf)
    least = min((sum(map(read.least, group)) for group in groups if usual[group] >= _ALIKE * enough), default=holding)
    return replace(system, temperature=min(least / UNITS, limits.STRENGTH))


def _unsettled(system: TileSystem, cause: str) -> TileSystem:
    """Meanwhile two ordinary bonds hold a tile, which is the temperature to suggest."""
    guessed = _held_by(system, system.strengths, USUAL * system.strengths.unit)
    return replace(guessed, not_audited=(*system.not_audited, UNSETTLED + cause))
