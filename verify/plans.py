"""A protocol, and what it gives at the bench."""

from __future__ import annotations

from dataclasses import asdict, dataclass
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from model.protocols import Protocol, Step
    from sim.sweeps.estimate import Estimate
    from sim.sweeps.protocol_search import Found
    from sim.sweeps.yields import Bench, YieldCurve


@dataclass(frozen=True, repr=False)
class Plan:
    """Holds and ramps, with the share of assemblies that are whole and right at their end.

    >>> import verify
    >>> plan = verify.simulate("ribbon", celsius=33, size="32x12", runs=8).protocol
    >>> plan.steps, plan.yield_.value > 0.5
    ((Step(hours=24.0, first=33, last=33),), True)
    """

    bench: Bench
    steps: tuple[Step, ...]
    course: YieldCurve
    search: Found | None = None  # if `protocol` found it
    tiles_run_out: bool = False  # whether unseeded assemblies would take a large share of the tiles

    def __repr__(self) -> str:
        return f"<Plan for {self.name!r}: {len(self.steps)} steps, yield {self.yield_.value:.2f}>"

    @property
    def name(self) -> str:
        """The name of the rule or file."""
        return self.bench.wanted.system.name

    @property
    def scheme(self) -> str:
        """The scheme that made the set, or "as-is"."""
        return self.bench.wanted.system.scheme

    @property
    def protocol(self) -> Protocol:
        """The steps with the contents of the test tube, as a file has them."""
        return self.bench.protocol(self.steps)

    @property
    def yield_(self) -> Estimate:
        """At the end of the last step."""
        return self.course.estimate()

    @property
    def spurious(self) -> Estimate | None:
        """Unseeded assemblies for each seed, if they were measured."""
        return self.search.best.spurious if self.search and self.bench.seeds else None

    def to_dict(self) -> dict[str, Any]:
        """Plain data, as in `--json`."""
        bench, course, protocol = self.bench, self.course, self.protocol
        data = {
            "name": self.name, "scheme": self.scheme, "gmc": bench.conditions(0).gmc, "steps": self._steps(self.steps),
            "concentration": bench.concentration, "seeds": bench.seeds, "size": bench.wanted.size,
            "hours": protocol.hours, "chemistry": {"name": bench.chemistry.name} | asdict(bench.chemistry),
            "yield": self.yield_.to_dict(), "spurious": self.spurious and self.spurious.to_dict(),
            "assemblies": course.assemblies,
        }  # fmt: skip
        data["course"] = [
            {"hours": hours, "celsius": protocol.celsius_at(hours), "tiles": tiles / course.assemblies}
            | {"yield": course.share(mark)}
            for mark, (hours, tiles) in enumerate(zip(course.hours, course.tiles, strict=True))
        ]
        if self.search:
            colder, warmer = (each and each.estimate().to_dict() for each in self.search.off)
            data |= {"kind": self.search.best.kind, "colder": colder, "warmer": warmer}
            data["kinds"] = [
                {"kind": each.kind, "steps": self._steps(each.steps), "yield": each.course.estimate().to_dict()}
                | {"spurious": each.spurious.to_dict() if bench.seeds else None}
                for each in self.search.kinds
            ]
        return data

    def _steps(self, steps: tuple[Step, ...]) -> list[dict[str, Any]]:
        return [
            {"hours": hours, "celsius": ends, "gse": [self.bench.conditions(end).gse for end in ends]}
            for hours, *ends in steps
        ]
