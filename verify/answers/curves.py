"""What `compare` finds for one tile set, and whether that agrees with the proof."""

from dataclasses import asdict, dataclass
from typing import Any

from model.display import Drawable
from sim.sweeps.estimate import Estimate

CAUSES = ("growth", "facet", "boundary")
_BALANCED = 0.5  # the boundary then grows no faster than the interior can follow


@dataclass(frozen=True)
class Point:
    """One tile set at one Gse. Rates, areas and speeds are in cells of the pattern, whatever the scale.

    >>> import verify
    >>> point = verify.compare("triangle", gse=[5.2], size=24, runs=4).curves[0].points[0]
    >>> point.mismatch_rate.low < point.mismatch_rate.value < point.mismatch_rate.high
    True
    """

    gse: float
    gmc: float
    runs: int
    unfinished: int  # runs that neither filled nor came to the end of their growth
    mismatch_rate: Estimate
    first_error_rate: Estimate
    clean_rectangle: Estimate  # the median
    speed: Estimate  # the side of a square of the grown area, over the time; per second
    epsilon: float | None  # mismatches per tile of the unprotected set, if that was run and had any
    predicted_epsilon: float | None  # by kinetic trapping
    proven_rate: float | None  # epsilon, or else its prediction, to the proven order
    counted_rate: float | None = None  # of mismatches, as counted from the interior types
    counted_fault_rate: float | None = None  # the same of faults, to set beside the first errors


@dataclass(frozen=True)
class Curve(Drawable):
    """One tile set over a sweep.

    >>> import verify
    >>> [c.proven_order for c in verify.compare("triangle", gse=[5.2], size=16, runs=2).curves]
    [1, 2]
    """

    name: str
    scheme: str
    scale: int
    points: tuple[Point, ...]
    proven_order: int | None  # the forced count plus one, unless mismatches at an edge can escape that
    against: str  # "measured" or "predicted": the epsilon that the exponents are fitted to
    exponent: Estimate  # of mismatches
    first_error_exponent: Estimate
    causes: dict[str, int]  # first errors by cause, over all runs
    boundary: float | None = None  # the concentration of the boundary types over that of the others
    sheet: bool = True  # whether it grows one pattern over the canvas; if not, its clean rectangles mean nothing

    @property
    def verdict(self) -> str:
        """One sentence on whether measurement and proof agree."""
        return f"{agreement(self)} {self.shortfall}".strip()

    @property
    def shortfall(self) -> str:
        """The cause and the mend, if the verdict is that the exponent is too low; otherwise empty."""
        fit, order = self.exponent, self.proven_order or 0
        if fit.value is None or fit.high is None or fit.high >= order or (order == 1 and self.against == "predicted"):
            return ""
        total = sum(self.causes.values())
        share = f", where {1 - self.causes['growth'] / total:.0%} of the first errors began" if total else ""
        cause = f"The proof does not cover facets and boundary tiles{share}."
        if self.boundary is None or self.boundary <= _BALANCED:
            return f"{cause} `verify rate` measures the interior alone."
        mend = f"add --boundary {_BALANCED / self.boundary:.2g} to slow it"
        return f"{cause} A boundary that outruns the interior leaves long facets: {mend}."

    def to_dict(self) -> dict[str, Any]:
        """Plain data, as in `--json`."""
        return asdict(self) | {"points": list(map(asdict, self.points)), "verdict": self.verdict}


def agreement(curve: Curve) -> str:
    """The verdict without its shortfall."""
    subject, fit, order = f"{curve.name} ({curve.scheme})", curve.exponent, curve.proven_order
    if fit.value is None or fit.low is None or fit.high is None:
        return f"{subject}: too few errors, runs or values of Gse to fit an exponent."
    found = f"{subject}: mismatches fall as the {curve.against} ε to the power {fit}"
    if order is None:
        return f"{found}; no order of mismatches is proven for this set."
    if order == 1 and curve.against == "predicted":
        return f"{found}, where kinetic trapping gives 1."
    if not fit.low <= order <= fit.high:
        side = "falls short of" if fit.high < order else "exceeds"
        return f"{found}, which does not agree with the proof: it {side} the proven {order}."
    if fit.high - fit.low > 1:
        return f"{found}, too uncertain to say whether it agrees with the proven {order}."
    return f"{found}, which agrees with the proven {order}."
