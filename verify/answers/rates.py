"""What `rate` finds for one tile set, and whether that agrees with the count."""

import math
from dataclasses import asdict, dataclass
from typing import Any

from model.amounts import duration, roughly
from model.display import Drawable
from sim.sweeps.front_rates import KINDS, Law, RatePoint

_MANY = 0.01  # defects in an assembly, below which a yield is all nines
_AGREEMENT = 0.25  # of an exponent with its order
_VAGUE = 10  # a rate that may be so many times its value promises nothing
_NO_LAW = Law(None, None, None)


@dataclass(frozen=True)
class Rate(Drawable):
    """One tile set's errors over some values of Gse.

    >>> import verify
    >>> [(rate.scheme, str(rate.faults.count)) for rate in verify.rate("triangle", gse=4.9, precision=0.3).rates]
    [('plain', '3ε'), ('compact', '6ε^2')]
    """

    name: str
    scheme: str
    width: int | None  # of the helix, if it grew as a steady front
    mismatches: Law
    faults: Law
    points: tuple[RatePoint, ...]
    scale: int = 1
    tile_types: int = 0
    defects: Law = _NO_LAW
    per: str = "site"  # or "assembly", for the defects
    grown: str = ""  # in words, such as "an endless ribbon"
    edge: str = ""  # the way that a straight edge faces, if its `defects` are the rows that start on one

    @property
    def units(self) -> dict[str, str]:
        """What was measured, and what each is per. The last is the chief one."""
        if self.edge:
            return {"defects": "site and arrival"}
        return {"defects": self.per} if self.width is None else dict.fromkeys(KINDS, "cell")

    @property
    def chief(self) -> str:
        """The errors that the answer speaks of: "faults" on a steady front, and otherwise "defects"."""
        return list(self.units)[-1]

    @property
    def proven_order(self) -> float | None:
        """The order of the chief errors."""
        law: Law = getattr(self, self.chief)
        return law.order

    @property
    def verdict(self) -> str:
        """One sentence on whether measurement and count agree."""
        kind, per, law = self.chief, self.units[self.chief], getattr(self, self.chief)
        subject, fit, order = f"{self.name} ({self.scheme})", law.exponent, law.order
        if not (rates := [(point.gse, getattr(point, kind)) for point in self.points if not point.merged]):
            return f"{subject}: its {kind} are so common that they merge, so no law is fitted. Raise --gse."
        if self.edge:
            subject, kind = f"{subject}, {self.edge} edge", "rows"
        if not (seen := [(gse, each) for gse, each in rates if each.value]):
            gse, bound = rates[0]
            how = f"no {kind[:-1]} was seen" if bound.high else "no assembly came out right"
            return f"{subject}: {how}, so at Gse {gse:g} there are {bound} per {per}."
        ratios = sorted(each.ratio for _, each in seen if each.ratio)
        ends = dict.fromkeys(f"{ratio:.1f}" if ratio > 0.1 else f"{ratio:.1g}" for ratio in ratios[:1] + ratios[-1:])
        counted = f"{' to '.join(ends)} times the counted {law.count}"
        if fit is None or fit.value is None:
            found = f"{subject} makes {seen[-1][1]} {kind} per {per} at Gse {seen[-1][0]:g}"
            return f"{found}, {counted}." if ratios else f"{found}."
        found = f"{subject}: {kind} fall as ε to the power {fit}"
        if order is None:
            return f"{found}; no order was counted."
        if fit.low is None or fit.high is None or fit.high - fit.low > 1:
            relation = "too uncertain to compare with"
        elif fit.low <= order <= fit.high or abs(fit.value - order) <= _AGREEMENT:
            relation = "in line with" if fit.low <= order <= fit.high else "close to"
        else:
            relation = "short of" if fit.value < order else "above"
        if self.edge:
            return f"{found}, {relation} the barrier {order:.3g}."
        return f"{found}, {relation} the order {order:.3g}, and are {counted}."

    @property
    def in_practice(self) -> str:
        """What the highest Gse means for an experiment."""
        point = self.points[-1]
        if point.merged:
            return f"At Gse {point.gse:g} errors are so common that they merge, and nothing comes out clean."
        if self.edge:
            arrivals = roughly(1 / (point.defects.value or point.defects.high or 1))
            return f"At Gse {point.gse:g}, a row starts once in {arrivals} arrivals of a type on its {self.edge} edge."
        errors = getattr(point, self.chief)
        vague = errors.value and (errors.high or math.inf) > _VAGUE * errors.value
        if point.yield_ and not errors.value and errors.high and errors.high < _MANY:
            return f"At Gse {point.gse:g} fewer than one assembly in {roughly(1 / errors.high)} is corrupted."
        if point.yield_:
            if vague or not errors.value or errors.value > _MANY:
                return f"At Gse {point.gse:g} the yield is {point.yield_}."
            return f"At Gse {point.gse:g} about one assembly in {roughly(1 / errors.value)} is corrupted."
        if point.grows_with_age:
            return "Most defects begin beside the assembly, also long after it has grown, so an older one has more."
        if vague:
            return f"At Gse {point.gse:g} the rate is too uncertain to say how much comes out clean."
        if self.width is None:
            sites = -math.log(0.9) / (point.defects.value or point.defects.high or math.inf)
            length = f"{roughly(max(sites, 1))} sites" + (" or more" if point.defects.value is None else "")
            grown = duration(sites / point.speed)
            return f"At Gse {point.gse:g}, {length} have no defect nine times in ten, and grow in {grown}."
        if not point.clean_side:
            return f"At Gse {point.gse:g} not even one cell comes out right nine times in ten."
        side = f"{point.clean_side:,}x{point.clean_side:,} cells" + (" or more" if point.faults.value is None else "")
        grown = duration(point.clean_seconds or 0)
        square = f"a square of {side} far from the axes"
        return f"At Gse {point.gse:g} {square} has no fault nine times in ten, and grows in {grown}."

    def to_dict(self) -> dict[str, Any]:
        """Plain data, as in `--json`."""
        return asdict(self) | {"points": [point.to_dict() for point in self.points], "verdict": self.verdict}
