"""Counting a sheet's cheapest defects, to get the order and the constant of its error rates with nothing fitted.

Near equilibrium, a filling that loses a bond is ε times as likely. A defect's order is the strength that it loses: for
each mismatch, that of the glue on offer. The rate of mismatches comes from the cheapest defects, each weighed by its
mismatches, and that of faults from the cheapest that hold a fault, each weighed by its faults. With unequal
concentrations, a type on a mismatched input is weighed by its own over that of the type that fits there.

A linear set has the same count on every background. Any other is averaged over 16 to 512 sites of 16 random starts on a
helix, or of the seed's pattern if it finds no random start; a rarer site could then have a cheaper defect. A defect is
followed one cell further than the rule reads, so in a set that lacks types the constant includes some that would need
another mismatch further on. In a block set each type keeps to its own place, and a cell is judged by its last tile.

A tile file's rule is read from its interior types: the nearest labels that the glues carry and that fix a tile's own,
or else the glues that a cell passes on. So an export may compute a simpler rule, and have another count of faults.
"""

from __future__ import annotations

import heapq
import statistics
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from fractions import Fraction
from itertools import islice

import numpy as np

from model.errors import TooLargeError, UnsuitableError
from model.patterns.rules import Rule
from model.schemes.sheet import Sheet, sheet
from model.tiles.assembly import Assembly
from model.tiles.binding import UNITS
from model.tiles.system import TileSystem
from proofs.effort import CutShortError, Effort
from proofs.resilience.backgrounds import GROUPS, backgrounds
from proofs.resilience.counted_rate import CountedRate, CountedRates, DrawnDefect, Order
from proofs.resilience.defects import DefectSearch, Flawed
from proofs.resilience.linearity import is_linear
from proofs.smt.solver import Deadline
from proofs.verdict import Status, not_judged

STEPS = 1_000_000  # the most for one set, which is a few seconds
_OPTIONAL_STEPS = 30_000  # for the next order, or for more than the fewest samples
_MOST_FLAWS = 16
_EXAMPLES, _BLAMED = 4, 10
_KINDS = ("mismatches", "faults")


def counted_rates(sheet: Sheet, deadline: Deadline | None = None, *, steps: int = STEPS) -> CountedRates:
    """The rates of mismatches and of faults per cell, to leading order. A count cut short is `unknown`.

    >>> import verify
    >>> rule = verify.load("triangle")
    >>> rates = counted_rates(sheet(verify.tileset(rule, "compact"), rule))
    >>> rates.mismatches.leading, rates.faults.leading
    ('12ε^2', '6ε^2')
    """
    if sheet.whole.not_audited:
        return CountedRates.missing(Status.UNKNOWN, not_judged("counted", sheet.whole).detail)
    effort = Effort(deadline or Deadline(), steps)
    try:
        effort.spend(0)
        return _Count(sheet, effort).rates()
    except CutShortError as error:
        return CountedRates.missing(Status.UNKNOWN, str(error))
    except UnsuitableError as error:
        return CountedRates.missing(Status.NOT_APPLICABLE, error.cause)


def rates_of(
    system: TileSystem, source: Rule | TileSystem | None = None, deadline: Deadline | None = None
) -> CountedRates:
    """The counted rates of the set that a scheme made of `source`, or the reason that it has none.

    >>> import verify
    >>> rates_of(verify.tileset("triangle", "compact:3x2")).faults.order
    3
    """
    try:
        interior = sheet(system, source)
    except (UnsuitableError, TooLargeError) as error:
        status = Status.UNKNOWN if isinstance(error, TooLargeError) else Status.NOT_APPLICABLE
        return CountedRates.missing(status, error.cause)
    return counted_rates(interior, deadline)


@dataclass
class _Totals:
    """The defects of one cost, each weighed by its mismatches or by its faults."""

    totals: list[Fraction] = field(default_factory=list)  # one for each site
    blame: Counter[int] = field(default_factory=Counter)
    shapes: dict[object, Flawed] = field(default_factory=dict)

    def add(self, defect: Flawed, count: int) -> None:
        weight, misfits = count * defect.weight(), defect.misfits()
        self.totals[-1] += weight
        self.blame.update({tile: float(weight) / len(misfits) for tile, _ in misfits})  # type: ignore[misc]
        if len(self.shapes) < _EXAMPLES:
            self.shapes.setdefault((count, *((site, flaw.misfits) for site, flaw in defect.flaws.items())), defect)

    @property
    def mean(self) -> Fraction:
        return sum(self.totals, Fraction(0)) / len(self.totals)

    @property
    def standard_error(self) -> float:
        """From the spread between groups, since the sites of one random start are alike."""
        means = [statistics.fmean(self.totals[group::GROUPS]) for group in range(GROUPS)]
        return float(statistics.stdev(means) / GROUPS**0.5)


class _Count:
    def __init__(self, sheet: Sheet, effort: Effort) -> None:
        self.sheet, self.effort, self.search = sheet, effort, DefectSearch(sheet, effort)
        self.exact, self.unit = is_linear(sheet), sheet.whole.strengths.unit
        self.backgrounds, self.origin = backgrounds(sheet, self.exact)
        self.costs = list(islice(self._costs(), 4 * _MOST_FLAWS))
        self.tallies: dict[int, dict[str, _Totals]] = {}
        self.last_steps = 0

    def _costs(self) -> Iterator[int]:
        """Every sum of bond strengths, the least first."""
        strengths = set(filter(None, self.search.fillings.strength.values())) or {self.unit}
        queue, last = sorted(strengths), 0
        while True:
            if (cost := heapq.heappop(queue)) > last:
                yield (last := cost)
                for strength in strengths:
                    heapq.heappush(queue, cost + strength)

    def tally(self, cost: int) -> dict[str, _Totals]:
        if cost in self.tallies:
            return self.tallies[cost]
        tallies, before = {kind: _Totals() for kind in _KINDS}, self.effort.steps
        optional = _OPTIONAL_STEPS - 2 * len(self.sheet.blocks)  # a large set has spent them on its tables
        for sample, background in enumerate(self.backgrounds[: 1 if self.exact else None]):
            if sample and sample % GROUPS == 0 and self.effort.steps - before > optional:
                break
            for tally in tallies.values():
                tally.totals.append(Fraction(0))
            for defect in self.search.defects(background, cost):
                if defect.cost == cost:
                    tallies["mismatches"].add(defect, defect.mismatches)
                    if faults := defect.faults():
                        tallies["faults"].add(defect, len(faults))
        self.tallies[cost], self.last_steps = tallies, self.effort.steps - before
        return tallies

    def rates(self) -> CountedRates:
        mismatches, faults = map(self.leading, _KINDS)
        if self.exact and mismatches.order is not None:
            self.effort.limit = min(self.effort.limit, self.effort.steps + _OPTIONAL_STEPS)
            mismatches, faults = (self.with_next(rate, mismatches.order) for rate in (mismatches, faults))
        return CountedRates(mismatches, faults)

    def leading(self, kind: str) -> CountedRate:
        types = f"the {len(self.sheet.system.tiles):,} interior types"
        distinct = self.sheet.blocks if kind == "mismatches" else np.unique(self.sheet.values[self.sheet.anchors])
        if len(distinct) == 1:
            return CountedRate(kind, Status.NOT_APPLICABLE, types, f"all cells are alike, so there are no {kind}")
        reason, cleared = "dearer ones are not searched", 0
        for cost in self.costs[:-1]:
            if cost > _MOST_FLAWS * self.search.fillings.cheapest:
                break
            try:
                tally = self.tally(cost)[kind]
            except CutShortError as error:
                reason = str(error)
                break
            if tally.mean:
                return self.rate(kind, cost, tally, types)
            cleared = cost
        if cleared:
            reason = f"no defect of order {cleared / self.unit:g} or less was found to hold {kind}, and {reason}"
        return CountedRate(kind, Status.UNKNOWN, types, reason)

    def rate(self, kind: str, cost: int, tally: _Totals, types: str) -> CountedRate:
        total, tiles = sum(tally.blame.values()), self.sheet.system.tiles
        rate = CountedRate(
            kind,
            Status.PROVED if self.exact else Status.CHECKED,
            self.scope(kind, types, len(tally.totals)),
            order=self.order(cost),
            constant=tally.mean,
            remainder=self.order(self.after(cost)),
            examples=tuple(map(self.example, tally.shapes.values())),
            unit=self.unit / UNITS,
        )
        if self.exact:
            return rate
        blame = tuple((tiles[tile].name, weight / total) for tile, weight in tally.blame.most_common(_BLAMED))
        return replace(rate, samples=len(tally.totals), standard_error=tally.standard_error, blame=blame)

    def after(self, cost: int) -> int:
        return next((dearer for dearer in self.costs if dearer > cost), cost + self.search.fillings.cheapest)

    def with_next(self, rate: CountedRate, least: Order) -> CountedRate:
        """Add the next term if it is cheap, and if connected defects are all that it holds.

        From `least` orders on there are also pairs of defects, which hinder each other.
        """
        if rate.order is None:
            return rate
        cost = self.after(int(rate.order * self.unit))
        if self.order(cost) >= rate.order + least or cost >= self.stray_cost():
            return rate
        if cost not in self.tallies and self.last_steps > _OPTIONAL_STEPS // 4:
            return rate
        try:
            constant = self.tally(cost)[rate.kind].mean
        except CutShortError:
            return rate
        return replace(rate, next_term=(self.order(cost), constant), remainder=self.order(self.after(cost)))

    def stray_cost(self) -> float:
        """The bonds that are lost where a type sits in another place of a block than its own."""
        if self.sheet.scale == 1:
            return float("inf")
        strength, glues = self.search.fillings.strength, self.search.fillings.glues
        return min(sum(strength[glue] for glue in glues[tile]) for tile in self.search.fillings.clean[0].tiles)

    def scope(self, kind: str, types: str, samples: int) -> str:
        parts = [f"connected defects in a full filling of {types}"]
        if self.exact:
            parts.append("the same on every background")
        else:
            parts.append(f"an average over {samples} sites of {self.origin}")
            parts.append(f"each defect followed {min(self.search.reach)} cells on")
        if self.sheet.scale > 1:
            parts.append("each type in its own place of a block")
        if set(self.search.fillings.strength.values()) - {0, self.unit}:
            parts.append("the order is the bond strength lost")
        if self.sheet.whole.strengths.wrong_pairs:
            parts.append("a wrong pair is taken to bind nothing")
        if len({tile.concentration for tile in self.sheet.system.tiles}) > 1:
            parts.append("a wrong type is weighed by its concentration over the right one's")
        if kind == "faults" and not self.sheet.by_label:
            parts.append("a cell is judged by the glues that it passes on")
        return "; ".join([*parts, "a prediction for slow growth, not a theorem of the kTAM"])

    def example(self, defect: Flawed) -> DrawnDefect:
        """The defect with only the types that it shows, mirrored back to face as the user's set does."""
        patch, k, (flip_x, flip_y) = defect.patch(), self.sheet.scale, self.sheet.flips
        used, grid = np.unique(patch.grid, return_inverse=True)
        tiles, (x0, y0, width, height) = patch.system.tiles, patch.box
        system = replace(patch.system, tiles=tuple(tiles[tile] for tile in used)).mirrored(flip_x, flip_y)
        system = replace(system, seed=((-1, -1, 0),))  # off the patch, so that no tile is drawn as the seed
        grid = grid.reshape(height, width)[:: -1 if flip_y else 1, :: -1 if flip_x else 1]
        anchors = [(k * x + k - 1 - x0, k * y + k - 1 - y0) for x, y in defect.faults()]
        faults = tuple((width - 1 - x if flip_x else x, height - 1 - y if flip_y else y) for x, y in anchors)
        blamed = tuple(dict.fromkeys(tiles[tile].name for tile, _ in defect.misfits()))
        return DrawnDefect(Assembly(system, grid.astype(np.int32)), blamed, faults)

    def order(self, cost: int) -> Order:
        """A cost in ordinary bonds."""
        return cost // self.unit if cost % self.unit == 0 else Fraction(cost, self.unit)
