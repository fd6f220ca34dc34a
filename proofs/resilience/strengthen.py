"""The search for the cheapest tile sets that reach a given error distance."""

from __future__ import annotations

import heapq
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import islice, product
from typing import Any

from model import limits, schemes
from model.errors import TooLargeError, UnsuitableError
from model.growth.closure import Recurrence, closure
from model.patterns.rules import Rule
from model.schemes.overlay import Patches
from model.schemes.recasting import as_rule
from model.schemes.substitution import sampled
from model.schemes.windows import EXACT, Overlaps, occurring
from model.tiles.system import TileSystem
from proofs.resilience import widened
from proofs.resilience.choices import Choice
from proofs.resilience.counting import rates_of
from proofs.resilience.distance import distance_at_least
from proofs.smt.solver import Deadline
from proofs.verdict import Check, Example, Status, not_judged

NAME = "strengthen"
_WHY = "by the widening theorem"


@dataclass(frozen=True)
class Candidate:
    """One tile set that was tried. `example` is the corruption that rules it out.

    >>> import verify
    >>> first = verify.strengthen("triangle", distance=2, tiles="closed").search.candidates[0]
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
    """What `strengthen` tried, cheapest first, the set that it recommends, and the `choices` that no other beats.

    >>> import verify
    >>> verify.strengthen("triangle", distance=2, tiles="closed").search.found.scheme
    'compact'
    """

    distance: int
    verdict: Check
    candidates: tuple[Candidate, ...]
    found: TileSystem | None = None
    choices: tuple[Choice, ...] = ()
    mends: tuple[str, ...] = ()  # what was done to the glues of a ribbon or a shape

    def to_dict(self) -> dict[str, Any]:
        """Plain data, as in `--json`."""
        found = {"distance": self.distance, "found": self.found and self.found.scheme}
        lists = {key: [each.to_dict() for each in getattr(self, key)] for key in ("candidates", "choices")}
        return self.verdict.to_dict() | found | lists | {"mends": list(self.mends)}


def strengthen(
    source: Rule | TileSystem,
    distance: int,
    radius: int,
    max_side: int,
    deadline: Deadline,
    progress: Callable[[str], None] = lambda scheme: None,
    tiles: str | None = None,
) -> Search:
    """The smallest window or overlay up to `max_side`, then that with its glues joined, and the least block.

    Every set that reaches the distance is among the `choices`, not yet weighed. Without `tiles` the windows are the
    exact ones where those are proved, and only then are glues joined.
    """
    if isinstance(source, TileSystem) and source.not_audited:
        return Search(distance, not_judged(NAME, source), ())
    family = _Family(source, tiles, distance, radius, max_side, progress)
    block = family.block(Deadline(deadline.left / 4))
    search = family.smallest(deadline)
    reached = [search.found] if search.found else []
    if reached and not tiles and deadline.left and (smaller := family.merged(search, reached[0], deadline)):
        search = smaller
    verdict, found = search.verdict, search.found
    if block and not found:
        candidate, found = block
        detail = f"{found.scheme} has distance {distance} or more, at scale {found.scale}: {_size(found)}"
        verdict = Check(NAME, Status.PROVED, verdict.scope, f"{detail}. Without blocks, {verdict.detail}")
        search = Search(distance, verdict, (*search.candidates, candidate), found)
    elif block and found and len(block[1].tiles) < len(found.tiles):
        search = replace(search, verdict=replace(verdict, detail=f"Without blocks, {verdict.detail}"))
    systems = {each.scheme: each for each in (found, *reached, block and block[1]) if each}
    return replace(search, choices=tuple(map(Choice, systems.values())))


class _Family:
    """The sets that can be made of one source."""

    def __init__(
        self,
        source: Rule | TileSystem,
        tiles: str | None,
        distance: int,
        radius: int,
        max_side: int,
        progress: Callable[[str], None],
    ) -> None:
        self.source, self.distance, self.radius, self.max_side = source, distance, radius, max_side
        self.progress, self.tiles = progress, tiles or "closed"
        if isinstance(source, Rule):
            self.exact = not tiles and bool(occurring(source))
            own = schemes.smallest(source, EXACT if self.exact else self.tiles)
            self.own, self.base, self.rule = own.scheme, schemes.deterministic_base(own, NAME), source
        else:
            self.own, self.base = schemes.AS_IS, schemes.deterministic_base(source, NAME)
            self.rule = as_rule(self.base)
            self.exact = not tiles and bool(occurring(self.rule))
        by_theorem = distance == widened.DISTANCE and radius >= widened.RADIUS
        self.sure = {self._compact(size): size for size in widened.least_windows(self.rule)} if by_theorem else {}

    def _compact(self, size: widened.Size) -> str:
        return "compact" if size == (self.rule.width, self.rule.height) else f"compact:{size[0]}x{size[1]}"

    @cached_property
    def recurrences(self) -> dict[str, Recurrence[Any]]:
        """For each window and overlay, what has one state for each of its types."""
        found: dict[str, Recurrence[Any]] = {}
        rule, sides = self.rule, range(1, self.max_side + 1)
        sizes = {(rule.width, rule.height), *product(sides, sides), *self.sure.values()}
        for size in sorted(sizes, key=lambda size: (sum(size), size[1])):
            if size[0] >= rule.width and size[1] >= rule.height:
                found[self._compact(size)] = Overlaps(rule.widened(*size))
        for height, width in product(sides, sides):
            if width * height > 1 and self.base.binding.by_number:
                found[f"overlay:{width}x{height}"] = Patches(self.base, width, height)
        return found

    def build(self, scheme: str) -> TileSystem:
        """An exact set that is the closed one keeps its plain name."""
        if not self.exact or scheme == schemes.AS_IS:
            return schemes.apply(self.source, scheme, self.tiles)
        exact = schemes.apply(self.source, f"{scheme}+exact")
        if not schemes.deterministic_base(exact, NAME).stalls:
            with suppress(TooLargeError):
                closed = schemes.apply(self.source, scheme)
                return closed if len(closed.tiles) <= len(exact.tiles) else exact
        return exact

    def _types(self, scheme: str) -> Iterator[Any]:
        """One item for each type. The first are cheap to list, so a large set is not built."""
        recurrence, listed = self.recurrences[scheme], 0
        for state in sampled(recurrence) if self.exact or self.tiles == "seen" else closure(recurrence):
            listed += 1
            yield state
        if self.exact or self.tiles != "closed":
            try:
                yield from self.build(scheme).tiles[listed:]
            except TooLargeError:
                yield from range(limits.TILE_TYPES + 1)

    def _by_theorem(self, scheme: str) -> Check | None:
        which = EXACT if self.exact else self.tiles
        if scheme not in self.sure or not widened.theorem_applies(self.rule.widened(*self.sure[scheme]), which):
            return None
        detail = f"the distance is at least 3, {_WHY}"
        return Check("required-distance", Status.PROVED, "every radius from 2 up", detail)

    def smallest(self, deadline: Deadline) -> Search:
        """For distance 3 the widening theorem's windows are tried too, and are the answer if nothing is decided."""
        family = {self.own: iter(self.base.system.tiles)} | {name: self._types(name) for name in self.recurrences}
        side, distance, tried = self.max_side, self.distance, list[Candidate]()
        scope = f"radius {self.radius}, among {len(family)} sets: "
        scope += f"{'exact' if self.exact else self.tiles} windows and overlays up to {side}x{side}"
        scope += "".join(f", and {name}" for name, size in self.sure.items() if name != "compact" and max(size) > side)

        def search(status: Status, detail: str, found: TileSystem | None = None) -> Search:
            example = tried[-1].example if status == Status.REFUTED else None
            return Search(distance, Check(NAME, status, scope, detail, counterexample=example), tuple(tried), found)

        def undecided(reason: str) -> Search:
            """The smaller of the theorem's sets needs no solver, so it is built even when the time has run out."""
            for scheme, system in sorted(self._sure_sets() if deadline.seconds else (), key=lambda s: len(s[1].tiles)):
                if check := self._by_theorem(scheme):
                    tried.append(_candidate(system, check))
                    detail = f"{system.scheme} has distance 3 or more, {_WHY}: {_size(system)}"
                    verdict = Check(
                        NAME, Status.PROVED, f"{system.scheme} alone", f"{detail}. A smaller set may too: {reason}"
                    )
                    return Search(distance, verdict, tuple(tried), system)
            return search(Status.UNKNOWN, reason)

        for scheme in _cheapest_first(family, deadline):
            self.progress(scheme)
            try:
                system = self.build(scheme)
            except TooLargeError:
                scope += f", but not {scheme}, which passes the limit on tile types"
                continue
            check = self._by_theorem(scheme) or distance_at_least(system, distance, self.radius, deadline)
            tried.append(_candidate(system, check, scheme if system is self.source else ""))
            if check.status == Status.UNKNOWN:
                return undecided(f"{tried[-1].scheme} is undecided: {check.detail}")
            if check.status == Status.NOT_APPLICABLE:
                cause = f"{self.source.name} has no error distance: {check.detail}"
                raise UnsuitableError(cause, "see `verify audit`")
            if check.status == Status.PROVED:
                detail = f"{tried[-1].scheme} is the smallest with distance {distance} or more: {_size(system)}"
                return search(Status.PROVED, detail, system)
        if len(tried) < len(family):
            reason = "the rest pass the limit on tile types" if deadline.left else deadline.reason
            return undecided(f"{len(tried)} sets are ruled out, and {reason}")
        return search(Status.REFUTED, f"none of these sets reaches distance {distance}")

    def _sure_sets(self) -> Iterator[tuple[str, TileSystem]]:
        for scheme in self.sure:
            with suppress(TooLargeError):
                yield scheme, self.build(scheme)

    def merged(self, search: Search, whole: TileSystem, deadline: Deadline) -> Search | None:
        """The search with the merged set as its answer, if that is smaller and its distance is proved afresh."""
        scheme = f"{whole.scheme.partition('+')[0]}+merged:{self.distance}"
        if whole is self.source or self.distance < 2:
            return None
        self.progress(scheme)
        try:
            system = schemes.apply(self.source, scheme)
        except (UnsuitableError, TooLargeError):
            return None
        if (len(system.tiles), system.glue_count) >= (len(whole.tiles), whole.glue_count):
            return None
        check = distance_at_least(system, self.distance, self.radius, deadline, cheapest=False)
        # The count follows each defect downstream, so it can see a fault that a patch does not.
        order = rates_of(system, self.source, deadline).faults.order
        if check.status != Status.PROVED or (order is not None and order < self.distance):
            return None
        least = "no joining of them" if schemes.is_least(self.source, scheme) else "no joining that was tried"
        detail = f"{scheme} is the smallest found with distance {self.distance} or more: {_size(system)}"
        scope = f"{search.verdict.scope}; then the glues of {whole.scheme} are joined, and {least} does better"
        candidates = (*search.candidates, _candidate(system, check))
        return Search(self.distance, Check(NAME, Status.PROVED, scope, detail), candidates, system)

    def block(self, deadline: Deadline) -> tuple[Candidate, TileSystem] | None:
        """The least proofreading block that reaches the distance. The pattern of a snaked block cannot be proved."""
        for side in range(max(2, self.distance), self.max_side + 1) if deadline.left else ():
            self.progress(scheme := f"proofread:{side}")
            try:
                system = self.build(scheme)
            except (UnsuitableError, TooLargeError):
                break
            check = distance_at_least(system, self.distance, self.radius, deadline, cheapest=False)
            if check.status != Status.REFUTED:
                return (_candidate(system, check), system) if check.status == Status.PROVED else None
        return None


def _candidate(system: TileSystem, check: Check, scheme: str = "") -> Candidate:
    return Candidate(scheme or system.scheme, len(system.tiles), len(system.interior), check)


def _size(system: TileSystem) -> str:
    return f"{len(system.tiles):,} tile types, {len(system.interior):,} of them interior"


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
