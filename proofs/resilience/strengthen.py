"""The search for the cheapest tile set of scale 1 that reaches a given error distance."""

from __future__ import annotations

import heapq
from collections.abc import Callable, Iterable, Iterator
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
from model.tiles.rectilinear import Rectilinear
from model.tiles.system import TileSystem
from proofs.resilience import widened
from proofs.resilience.distance import distance_at_least
from proofs.smt.solver import Deadline
from proofs.verdict import Check, Example, Status, not_judged

NAME = "strengthen"
_WHY = "by the widening theorem"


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
    """Try the source's own sets, then windows and overlays up to `max_side`, in order of their tile types.

    For distance 3 the windows of the widening theorem are tried too, and are the answer if the search is undecided.
    """
    limits.require_between("the largest side", max_side, 2, limits.WINDOW_SIDE)
    if isinstance(source, TileSystem) and source.not_audited:
        return Search(distance, not_judged(NAME, source), ())
    own = schemes.smallest(source) if isinstance(source, Rule) else source
    base = schemes.deterministic_base(own, "strengthen")
    rule = source if isinstance(source, Rule) else as_rule(base)
    by_theorem = distance == widened.DISTANCE and radius >= widened.RADIUS
    sure = {_compact(rule, size): size for size in widened.least_windows(rule)} if by_theorem else {}
    family = _family(own.scheme if isinstance(source, Rule) else schemes.AS_IS, base, rule, max_side, sure.values())
    scope = f"radius {radius}, among {len(family)} sets: windows and overlays up to {max_side}x{max_side}"
    scope += "".join(f", and {scheme}" for scheme, size in sure.items() if scheme != "compact" and max(size) > max_side)
    tried: list[Candidate] = []

    def search(status: Status, detail: str, found: TileSystem | None = None) -> Search:
        example = tried[-1].example if status == Status.REFUTED else None
        return Search(distance, Check(NAME, status, scope, detail, counterexample=example), tuple(tried), found)

    def covered(scheme: str) -> Check | None:
        if scheme not in sure or not widened.theorem_applies(rule.widened(*sure[scheme])):
            return None
        return Check(
            "required-distance", Status.PROVED, "every radius from 2 up", f"the distance is at least 3, {_WHY}"
        )

    def undecided(reason: str) -> Search:
        """The smaller of the theorem's sets needs no solver, so it is built even when the time has run out."""
        for scheme, system in sorted(_built(source, sure if deadline.seconds else ()), key=lambda s: len(s[1].tiles)):
            if check := covered(scheme):
                tried.append(Candidate(scheme, len(system.tiles), len(system.interior), check))
                detail = f"{scheme} has distance 3 or more, {_WHY}: {_size(system)}. A smaller set may too: {reason}"
                return Search(distance, Check(NAME, Status.PROVED, f"{scheme} alone", detail), tuple(tried), system)
        return search(Status.UNKNOWN, reason)

    for scheme in _cheapest_first(family, deadline):
        progress(scheme)
        try:
            system = schemes.apply(source, scheme)
        except TooLargeError:
            scope += f", but not {scheme}, which passes the limit on tile types"
            continue
        check = covered(scheme) or distance_at_least(system, distance, radius, deadline)
        tried.append(Candidate(scheme, len(system.tiles), len(system.interior), check))
        if check.status == Status.UNKNOWN:
            return undecided(f"{scheme} is undecided: {check.detail}")
        if check.status == Status.NOT_APPLICABLE:
            raise UnsuitableError(f"{source.name} has no error distance: {check.detail}", "see `verify audit`")
        if check.status == Status.PROVED:
            detail = f"{scheme} is the smallest with distance {distance} or more: {_size(system)}"
            return search(Status.PROVED, detail, system)
    if len(tried) < len(family):
        reason = "the rest pass the limit on tile types" if deadline.left else deadline.reason
        return undecided(f"{len(tried)} sets are ruled out, and {reason}")
    return search(Status.REFUTED, f"none of these sets reaches distance {distance}")


def _size(system: TileSystem) -> str:
    return f"{len(system.tiles):,} tile types, {len(system.interior):,} of them interior"


def _compact(rule: Rule, size: widened.Size) -> str:
    return "compact" if size == (rule.width, rule.height) else f"compact:{size[0]}x{size[1]}"


def _built(source: Rule | TileSystem, names: Iterable[str]) -> Iterator[tuple[str, TileSystem]]:
    """Those of the sets that fit the limit."""
    for scheme in names:
        try:
            yield scheme, schemes.apply(source, scheme)
        except TooLargeError:
            continue


def _family(
    own: str, base: Rectilinear, rule: Rule, max_side: int, more: Iterable[widened.Size]
) -> dict[str, Iterator[Any]]:
    """For each scheme, one item for each of its tile types. `own` is the name of the base set's scheme."""
    family: dict[str, Iterator[Any]] = {own: iter(base.system.tiles)}
    sides = range(1, max_side + 1)
    for size in sorted({(rule.width, rule.height), *product(sides, sides), *more}, key=lambda s: (sum(s), s[1])):
        if size[0] >= rule.width and size[1] >= rule.height:
            family[_compact(rule, size)] = closure(Overlaps(rule.widened(*size)))
    for height, width in product(sides, sides):
        if width * height > 1 and base.binding.by_number:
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
