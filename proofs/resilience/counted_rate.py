"""A counted rate C·ε^m, with ε = e^(-Gse), and how it is shown."""

from __future__ import annotations

from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from model.power_law import PowerLaw
from model.tiles.assembly import Assembly
from model.tiles.system import Site
from proofs.verdict import Check, Example, Status, counted

Order = int | Fraction  # a fraction only where the bond strengths are


def _plain(number: Order | None) -> int | float | None:
    return None if number is None else int(number) if number.denominator == 1 else float(number)


def _power(order: Order) -> str:
    return "ε" if order == 1 else f"ε^{_plain(order)}"


@dataclass(frozen=True)
class DrawnDefect:
    """One defect, facing the way its set grows. `blamed` names the types that sit on a mismatched input."""

    patch: Assembly
    blamed: tuple[str, ...]
    faults: tuple[Site, ...]

    @property
    def caption(self) -> str:
        mismatches = counted(len(self.patch.mismatches()), "mismatch", "mismatches")
        return f"{mismatches}, {counted(len(self.faults), 'fault')}: {', '.join(self.blamed)}"


@dataclass(frozen=True)
class CountedRate:
    """The mismatches or the faults per cell of the pattern: `constant`·ε^`order`, and smaller terms.

    The status is `proved` for an exact count, and `checked` for an average over `samples` sites of a background.
    Otherwise there is no order and no constant, and `reason` says why.

    >>> rate = CountedRate("faults", Status.PROVED, "", order=2, constant=Fraction(6), remainder=3)
    >>> rate.formula, rate.expression, round(rate.at(4.9), 6)
    ('6ε^2 + O(ε^3)', 6*epsilon**2 + O(epsilon**3), 0.000333)
    """

    kind: str  # "mismatches" or "faults"
    status: Status
    scope: str
    reason: str = ""
    order: Order | None = None
    constant: Fraction | None = None
    next_term: tuple[Order, Fraction] | None = None  # its order and its constant, where they were counted
    remainder: Order | None = None  # the lowest order that is left out
    samples: int | None = None  # None for an exact count
    standard_error: float | None = None  # of a sampled constant
    examples: tuple[DrawnDefect, ...] = field(default=(), repr=False)
    blame: tuple[tuple[str, float], ...] = field(default=(), repr=False)  # the worst types' shares, if sampled
    unit: float = 1.0  # the strength of an ordinary bond, of which ε is e^(-Gse·unit)

    @property
    def exact(self) -> bool:
        """Whether the count is the same on every background."""
        return self.status == Status.PROVED

    @property
    def terms(self) -> tuple[tuple[Order, Fraction], ...]:
        """The order and the constant of each term that was counted and is not zero."""
        if self.order is None or self.constant is None:
            return ()
        return ((self.order, self.constant), *([self.next_term] if self.next_term and self.next_term[1] else []))

    @property
    def count(self) -> PowerLaw:
        """The leading term, or the reason why there is none."""
        return PowerLaw(_plain(self.order), _plain(self.constant), self.reason, self.unit)

    def at(self, gse: float) -> float | None:
        """The value of the leading term, if there is one."""
        return self.count.at(gse) if self.terms else None

    @property
    def expression(self) -> Any:
        """The terms as a sympy series in `epsilon`, or None. A sampled constant is a float, since it is not exact."""
        if self.remainder is None:
            return None
        import sympy

        epsilon, exact = sympy.Symbol("epsilon", positive=True), sympy.Rational
        terms = [(exact(c) if self.exact else sympy.Float(float(c), 3)) * epsilon ** exact(m) for m, c in self.terms]
        return sympy.Add(*terms, sympy.Order(epsilon ** exact(self.remainder)))

    @property
    def leading(self) -> str:
        """The leading term as text, such as "12ε^2" or "about 3.4ε"; empty if there is none."""
        return "".join(map(self._spelt, self.terms[:1]))

    @property
    def formula(self) -> str:
        """The series as text; empty if there is none."""
        return " + ".join([*map(self._spelt, self.terms), f"O({_power(self.remainder)})"]) if self.remainder else ""

    def _spelt(self, term: tuple[Order, Fraction]) -> str:
        order, constant = term
        return (f"{constant}" if self.exact else f"about {float(f'{float(constant):.3g}'):g}") + _power(order)

    def to_dict(self) -> dict[str, Any]:
        """Plain data, as in `--json`."""
        following = self.next_term and {"order": _plain(self.next_term[0]), "constant": _plain(self.next_term[1])}
        return {
            "status": self.status.value,
            "order": _plain(self.order),
            "constant": _plain(self.constant),
            "next": following,
            "expression": self.formula or None,
            "exact": self.exact,
            "samples": self.samples,
            "standard_error": self.standard_error,
            "blame": dict(self.blame),
        } | ({"reason": self.reason} if self.reason else {})

    def check(self) -> Check:
        """The rate as a verdict whose value is the order, and whose witness is some of its cheapest defects."""
        name = f"counted-{self.kind}"
        if self.order is None:
            return Check(name, self.status, self.scope, self.reason, claim=False)
        detail = f"{self.formula} {self.kind} per cell"
        if self.standard_error:
            detail += f"; the constant's standard error is {self.standard_error:.2g}"
        shares = ", ".join(f"{tile} ({share:.0%})" for tile, share in self.blame[:3])
        blame = f"most to blame: {shares}" if shares else "every kind of cell is equally to blame"
        witness = Example(
            f"some of the cheapest defects, with the types that sit on a mismatch; {blame}",
            tuple(defect.patch for defect in self.examples),
            tuple(defect.caption for defect in self.examples),
            values={"rate": self.to_dict(), "blamed": [list(defect.blamed) for defect in self.examples]},
        )
        value = int(self.order) if self.order.denominator == 1 else None
        return Check(name, self.status, self.scope, detail, value, witness=witness, claim=False)


@dataclass(frozen=True)
class CountedRates:
    """The two counted rates of a set."""

    mismatches: CountedRate
    faults: CountedRate

    @classmethod
    def missing(cls, status: Status, reason: str) -> CountedRates:
        """No rates, as for a set that has no steady interior."""
        return cls(*(CountedRate(kind, status, "the interior types", reason) for kind in ("mismatches", "faults")))

    def to_dict(self) -> dict[str, Any]:
        """Plain data, as in `--json`."""
        return {"mismatches": self.mismatches.to_dict(), "faults": self.faults.to_dict()}
