"""The error budget of a tile set, a rate C·ε^m of corrupting defects, and the exchanges that are to blame for it."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any, NamedTuple

from model.power_law import PowerLaw
from model.tiles.assembly import Assembly
from model.tiles.system import Site
from proofs.verdict import Check, Example, Status, counted

NAME = "budget"


def plain(number: float) -> int | float:
    """Six significant digits, and a whole number without its point."""
    rounded = float(f"{number:.6g}")
    return int(rounded) if rounded.is_integer() else rounded


@dataclass(frozen=True)
class Exchange:
    """A kind of corrupting defect, named after its first slip: the `wrong` type takes the place of the `right` one.

    `right` is None beside the assembly. `glues` are the one that is offered and the wrong type's own, where they meet.

    >>> import verify
    >>> worst = verify.audit("triangle", scheme="plain").tilesets[0].budget.defects[0]
    >>> worst.cost, worst.effect, len(worst.witness.patches[1].mismatches())
    (1, 'changes the pattern', 1)
    """

    right: str | None
    wrong: str
    glues: tuple[str, str]
    cost: float  # in ordinary bonds
    slips: int
    share: float  # of the rate
    effect: str
    sites: tuple[Site, ...] = field(repr=False)  # of its first slip, wherever it was found
    witness: Example = field(repr=False)  # the right tiles, and the same place with the defect
    path: Example | None = field(default=None, repr=False)  # the way there step by step, for the heaviest kinds
    in_turn: bool = True  # each slip comes when a tile is due at its site, and what follows has no rival

    def __str__(self) -> str:
        place = "beside the assembly" if self.right is None else f"in place of {self.right}"
        return f"{self.wrong} {place}"

    def to_dict(self) -> dict[str, Any]:
        """Plain data, as in `--json`."""
        data = {name: getattr(self, name) for name in ("right", "wrong", "cost", "slips", "share", "effect")}
        data |= {"glues": list(self.glues), "sites": list(map(list, self.sites))}
        return data | {"path": self.path and self.path.values["steps"]}


class Term(NamedTuple):
    """The defects of one cost, per site or per assembly."""

    cost: float
    weight: float


class Stall(NamedTuple):
    """So many tiles can grow after a rise that is below the order, before they get no further."""

    height: float
    tiles: int


@dataclass(frozen=True)
class Budget:
    """Corrupting defects come at a rate of `constant`·ε^`order` for each site, or for each assembly.

    The order is `proved` if a path of that height corrupts the set for good, and no path is lower. It is `checked` if
    the scope names a limit. It is `unknown` if the search stopped before it found a defect: then the order is at least
    `order`, and there is no constant. If no path corrupts the set, there is no order.

    >>> import verify
    >>> budget = verify.audit("triangle", scheme="plain").tilesets[0].budget
    >>> budget.leading, budget.per, budget.status.value
    ('3ε', 'site', 'checked')
    """

    order: float | None
    constant: float | None
    per: str  # "site" or "assembly"
    status: Status
    scope: str
    defects: tuple[Exchange, ...] = ()  # the heaviest first
    terms: tuple[Term, ...] = ()  # several where wrong pairs give the defects costs that are close to the order
    unit: float = 1.0  # the strength of an ordinary bond, of which ε is e^(-Gse·unit)
    weaker: Exchange | None = None  # a cheaper defect that only the boundary or the first rows allow
    start_cleared: float | None = None  # what the search there had ruled out, if it was cut short below the order
    reason: str = ""  # why the search was cut short
    assembly: Assembly | None = field(default=None, repr=False)  # the error-free tiles where the defects were counted
    facets: bool = False  # its `stall` is so long that it stays, unless growth is very slow
    kind: str = ""  # of the assembly: "finite", "periodic", "sheet" or "open"
    least: float | None = None  # the height below which the search ruled out every path
    stall: Stall | None = None  # the longest for its height
    fringe: bool = False  # below the order, rows start on glues that face outwards

    @property
    def count(self) -> PowerLaw:
        """The predicted rate, or the reason why there is none."""
        reason = self.reason or ("no slips can corrupt it" if self.order is None else "")
        if self.constant is None:
            return PowerLaw(None, None, reason)
        return PowerLaw(self.order, self.constant, reason, self.unit, self.terms)

    def at(self, gse: float) -> float | None:
        """The predicted rate at one Gse, if there is one."""
        return self.count.at(gse)

    @property
    def vouched(self) -> bool:
        """Whether simulation is known to bear out the constant and the shares of the blame, as well as the order.

        The constant leaves out how long a site waits and in how many places a slip can start. That matters little only
        where every site waits alike: on a ribbon or a tube whose defects change labels, and whose stalls are short.
        """
        alike = all(each.effect == "changes the pattern" and each.in_turn for each in self.defects)
        return self.kind == "periodic" and self.status == Status.PROVED and alike and not (self.facets or self.fringe)

    @property
    def law(self) -> str:
        """The rate as text, without a constant that is not vouched for."""
        return self.leading if self.vouched or not self.leading else f"order {self.order:.3g}"

    @property
    def slips(self) -> int | None:
        """The fewest slips among the defects that were counted."""
        return min((exchange.slips for exchange in self.defects), default=None)

    @property
    def leading(self) -> str:
        """The rate as text, such as "0.4ε^2"; empty if there is none."""
        return str(self.count) if self.order is not None and self.constant else ""

    def to_dict(self) -> dict[str, Any]:
        """Plain data, as in `--json`."""
        data = {name: getattr(self, name) for name in ("order", "constant", "per", "unit", "scope", "least", "vouched")}
        data |= {"status": self.status.value, "at_least": self.status == Status.UNKNOWN}
        data |= {"defects": [each.to_dict() for each in self.defects], "weaker": self.weaker and self.weaker.to_dict()}
        return data | ({"reason": self.reason} if self.reason else {})

    def check(self) -> Check:
        """The budget as a finding whose value is the order, and whose witness is its heaviest defect."""
        if self.status == Status.UNKNOWN:
            detail = f"the order is at least {self.order:.3g}, but {self.reason}"
        elif self.order is None:
            detail = "no slips can corrupt it"
        else:
            rate = f"{self.leading} corrupting defects per {self.per}" if self.vouched else f"defects of {self.law}"
            detail = f"{rate}, of {counted(len(self.defects), 'kind')}"
        value = self.order if isinstance(self.order, int) and self.status != Status.UNKNOWN else None
        witness = self.defects[0].witness if self.defects else None
        return Check(NAME, self.status, self.scope, detail, value, witness=witness, claim=False)
