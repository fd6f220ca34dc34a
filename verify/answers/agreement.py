"""Whether a measured rate agrees with the count or the proof, and what it means for an experiment."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

from model.amounts import duration, roughly

if TYPE_CHECKING:
    from verify.curves import Curve
    from verify.rates import Rate

_MANY = 0.01  # defects in an assembly, below which a yield is all nines
_AGREEMENT = 0.25  # of an exponent with its order
_BALANCED = 0.5  # the boundary then grows no faster than the interior can follow


def of_rate(rate: Rate) -> str:
    """One sentence on whether measurement and count agree."""
    kind, per, law = rate.chief, rate.units[rate.chief], getattr(rate, rate.chief)
    subject, fit, order = f"{rate.name} ({rate.scheme})", law.exponent, law.order
    if not (rates := [(point.gse, getattr(point, kind)) for point in rate.points if not point.merged]):
        return f"{subject}: its {kind} are so common that they merge, so no law is fitted. Raise --gse."
    if rate.edge:
        subject, kind = f"{subject}, {rate.edge} edge", "rows"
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
    if rate.edge:
        return f"{found}, {relation} the barrier {order:.3g}."
    return f"{found}, {relation} the order {order:.3g}, and are {counted}."


def in_practice(rate: Rate) -> str:
    """What the highest Gse means for an experiment."""
    point = rate.points[-1]
    if point.merged:
        return f"At Gse {point.gse:g} errors are so common that they merge, and nothing comes out clean."
    if rate.edge:
        arrivals = roughly(1 / (point.defects.value or point.defects.high or 1))
        return f"At Gse {point.gse:g}, a row starts once in {arrivals} arrivals of a type on its {rate.edge} edge."
    if point.yield_:
        if not point.defects.value or point.defects.value > _MANY:
            return f"At Gse {point.gse:g} the yield is {point.yield_}."
        return f"At Gse {point.gse:g} about one assembly in {roughly(1 / point.defects.value)} is corrupted."
    if rate.width is None:
        sites = -math.log(9 / 10) / (point.defects.value or point.defects.high or math.inf)
        length = f"{roughly(max(sites, 1))} sites" + (" or more" if point.defects.value is None else "")
        grown = duration(sites / point.speed)
        return f"At Gse {point.gse:g}, {length} have no defect nine times in ten, and grow in {grown}."
    if not point.clean_side:
        return f"At Gse {point.gse:g} not even one cell comes out right nine times in ten."
    side = f"{point.clean_side:,}x{point.clean_side:,} cells" + (" or more" if point.faults.value is None else "")
    grown = duration(point.clean_seconds or 0)
    return f"At Gse {point.gse:g} a square of {side} has no fault nine times in ten, and grows in {grown}."


def of_curve(curve: Curve) -> str:
    """One sentence on whether measurement and proof agree."""
    subject, fit, order = f"{curve.name} ({curve.scheme})", curve.exponent, curve.proven_order
    if fit.value is None or fit.low is None or fit.high is None:
        return f"{subject}: too few errors, runs or values of Gse to fit an exponent."
    found = f"{subject}: mismatches fall as the {curve.against} ε to the power {fit}"
    if order is None:
        return f"{found}; no order is proven for this set."
    if order == 1 and curve.against == "predicted":
        return f"{found}, where kinetic trapping gives 1."
    if not fit.low <= order <= fit.high:
        side = "falls short of" if fit.high < order else "exceeds"
        return f"{found}, which does not agree with the proof: it {side} the proven {order}."
    if fit.high - fit.low > 1:
        return f"{found}, too uncertain to say whether it agrees with the proven {order}."
    return f"{found}, which agrees with the proven {order}."


def shortfall(curve: Curve) -> str:
    """The cause and the mend, if the verdict is that the exponent is too low; otherwise empty."""
    fit, order = curve.exponent, curve.proven_order or 0
    if fit.value is None or fit.high is None or fit.high >= order or (order == 1 and curve.against == "predicted"):
        return ""
    total = sum(curve.causes.values())
    share = f", where {1 - curve.causes['growth'] / total:.0%} of the first errors began" if total else ""
    cause = f"The proof does not cover facets and boundary tiles{share}."
    if curve.boundary is None or curve.boundary <= _BALANCED:
        return f"{cause} `verify rate` measures the interior alone."
    mend = f"add --boundary {_BALANCED / curve.boundary:.2g} to slow it"
    return f"{cause} A boundary that outruns the interior leaves long facets: {mend}."
