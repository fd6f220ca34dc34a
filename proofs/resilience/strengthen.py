"""The search for the cheapest tile set of scale 1 that reaches a given error distance."""

from __future__ import annotations

import heapq
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import islice, product
from typing import Any

from model import limits, schemes
from model.errors import TooLargeError, UnsuitableError
from model.patterns.rules import Rule
from model.schemes.overlay import Patches
from model.schemes.recasting import as_rule
from model.schemes.windows import Overlaps
from model.tiles.closure import closure
from model.tiles.system import TileSystem
from proofs.resilience.distance import distance_at_least
from proofs.smt.solver import Deadline
from proofs.verdict import Check, Example, Status

NAME = "strengthen"


@dataclass(frozen=True)
class Candidate:
    """One tile set that was tried. `example` is the corruption that rules it out.

    >>> import verify
    >>> first = verify.strengthen("triangle", distance=2).search.candidates[0]
    >>> first.scheme, first.check.status.value
    ('minimal', 'refuted')
    """

    scheme: str
    tile_types: int
    interior_types: int
    check: Check

    @property
    def example(self) -> Example | None:
        """The counterexample, if there is one."""
        return self.check.counterexample

    def row(self) -> tuple[str, ...]:
        """The cells of a table row."""
        outcome = ("ruled out: " if self.example else "") + self.check.detail
        return (self.scheme, f"{self.tile_types:,}", f"{self.interior_types:,}", outcome)

    def to_dict(self) -> dict[str, Any]:
        """Plain data, as in `--json`."""
        sizes = {"scheme": self.scheme, "tile_types": self.tile_types, "interior_types": self.interior_types}
        return self.check.to_dict() | sizes


@dataclass(frozen=True)
class Search:
    """What `strengthen` tried, cheapest first, and the set that it found, if any.

    >>> import verify
    >>> verify.strengthen("triangle", distance=2).search.found.scheme
    'compact'
    """

    distance: int
    verdict: Check
    candidates: tuple[Candidate, ...]
    found: TileSystem | None = None

    def to_dict(self) -> dict[str, Any]:
        """Plain data, as in `--json`."""
        found = {"distance": self.distance, "found": self.found and self.found.scheme}
        return self.verdict.to_dict() | found | {"candidates": [each.to_dict() for each in self.candidates]}


def strengthen(
    source: Rule | TileSystem,
    distance: int,
    radius: int,
    max_side: int,
    deadline: Deadline,
    progress: Callable[[str], None] = lambda scheme: None,
) -> Search:
    """Try the source's own sets, then windows and overlays up to `max_side`, in order of their tile types."""
    limits.require_between("the largest side", max_side, 2, limits.WINDOW_SIDE)
    family = _family(source, max_side)
    scope = f"radius {radius}, among {len(family)} sets: windows and overlays up to {max_side}x{max_side}"
    tried: list[Candidate] = []

    def search(status: Status, detail: str, found: TileSystem | None = None) -> Search:
        example = tried[-1].example if status == Status.REFUTED else None
        return Search(distance, Check(NAME, status, scope, detail, counterexample=example), tuple(tried), found)

    for scheme in _cheapest_first(family, deadline):
        progress(scheme)
        try:
            system = schemes.apply(source, scheme)
        except TooLargeError:
            scope += f", but not {scheme}, which passes the limit on tile types"
            continue
        check = distance_at_least(system, distance, radius, deadline)
        tried.append(Candidate(scheme, len(system.tiles), len(system.interior), check))
        if check.status == Status.UNKNOWN:
            return search(Status.UNKNOWN, f"{scheme} is undecided: {check.detail}")
        if check.status == Status.NOT_APPLICABLE:
            raise UnsuitableError(f"{source.name} has no error distance: {check.detail}", "see `verify audit`")
        if check.status == Status.PROVED:
            size = f"{len(system.tiles):,} tile types, {len(system.interior):,} of them interior"
            return search(Status.PROVED, f"{scheme} is the smallest with distance {distance} or more: {size}", system)
    if len(tried) < len(family):
        reason = "the rest pass the limit on tile types" if deadline.left else deadline.reason
        return search(Status.UNKNOWN, f"{len(tried)} sets are ruled out, and {reason}")
    return search(Status.REFUTED, f"none of these sets reaches distance {distance}")


def _family(source: Rule | TileSystem, max_side: int) -> dict[str, Iterator[Any]]:
    """For each scheme, one item for each of its tile types."""
    own = schemes.smallest(source) if isinstance(source, Rule) else source
    family: dict[str, Iterator[Any]] = {own.scheme if isinstance(source, Rule) else schemes.AS_IS: iter(own.tiles)}
    base = schemes.deterministic_base(own, "strengthen")
    rule = source if isinstance(source, Rule) else as_rule(base)
    sides = range(1, max_side + 1)
    for width, height in sorted({(rule.width, rule.height), *product(sides, sides)}, key=lambda s: (sum(s), s[1])):
        if width >= rule.width and height >= rule.height:
            wider = (width, height) != (rule.width, rule.height)
            family[f"compact:{width}x{height}" if wider else "compact"] = closure(Overlaps(rule.widened(width, height)))
    for height, width in product(sides, sides):
        if width * height > 1 and not own.bonds:
            family[f"overlay:{width}x{height}"] = closure(Patches(base, width, height))
    return family


def _cheapest_first(family: dict[str, Iterator[Any]], deadline: Deadline) -> Iterator[str]:
    """Count all the sets' types in step, so that a large set is never built to learn that it is large."""
    queue = [(0, rank, False, scheme) for rank, scheme in enumerate(family)]
    while queue and deadline.left:
        count, rank, complete, scheme = heapq.heappop(queue)
        if complete:
            yield scheme
        elif count <= limits.TILE_TYPES:
            batch = 1 + count // 8
            more = sum(1 for _ in islice(family[scheme], batch))
            heapq.heappush(queue, (count + more, rank, more < batch, scheme))
