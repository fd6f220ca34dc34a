"""Sets that are all strong enough, and which of them no other beats."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from model.power_law import PowerLaw
from model.tiles.system import TileSystem


@dataclass(frozen=True)
class Choice:
    """A set with its rate `constant`·ε^`order`, of faults in a sheet and of defects otherwise. None is not known."""

    system: TileSystem
    order: float | None = None
    constant: float | None = None
    facet: Mapping[str, float] | None = None  # the barriers of a sheet's two edges
    may_stall: bool = False  # some glues that an error can bring together fit none of its types
    vouched: bool = True  # whether the constant may be shown
    no_defect: bool = False  # it was searched, and has no order because nothing corrupts it

    @property
    def scheme(self) -> str:
        return self.system.scheme

    @property
    def rate(self) -> str:
        """As text, such as "24ε^3"."""
        if self.order is None:
            return "none" if self.no_defect else "-"
        if self.constant is None or not self.vouched:
            return f"order {self.order:.3g}"
        return str(PowerLaw(self.order, self.constant))

    def beats(self, other: Choice) -> bool:
        """Whether it is no worse in anything, and better in something. What is not known counts as the worst."""
        pairs = list(zip(self._costs(), other._costs(), strict=True))
        return all(own <= theirs for own, theirs in pairs) and any(own < theirs for own, theirs in pairs)

    def _costs(self) -> tuple[Any, ...]:
        order = math.inf if self.no_defect else self.order or 0
        rate = (-order, math.inf if self.constant is None else self.constant)
        barriers = [-barrier for barrier in self.facet.values()] if self.facet else [0, 0]
        return len(self.system.tiles), self.system.glue_count, self.system.scale, rate, *barriers

    def row(self) -> tuple[str, ...]:
        """The cells of a table row."""
        sizes = (f"{size:,}" for size in self._costs()[:3])
        return (self.scheme, *sizes, self.rate, ", ".join(f"{n:g}" for n in (self.facet or {}).values()) or "-")

    def to_dict(self) -> dict[str, Any]:
        """Plain data, as in `--json`."""
        sizes = dict(zip(("tile_types", "glues", "scale"), self._costs(), strict=False))
        facet = self.facet and dict(self.facet)
        rate = {"order": self.order, "constant": self.constant if self.vouched else None}
        return {"scheme": self.scheme, **sizes, "rate": rate, "facet": facet, "may_stall": self.may_stall}


def unbeaten(choices: Sequence[Choice]) -> tuple[Choice, ...]:
    """Those that no other beats, in their order."""
    return tuple(choice for choice in choices if not any(other.beats(choice) for other in choices))
