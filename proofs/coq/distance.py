"""The error distance in a certificate: from forcing or the widening theorem, or else by trying every patch."""

from __future__ import annotations

from dataclasses import dataclass
from itertools import product
from typing import Any

import networkx as nx

from model.growth.analysis import analyse
from model.patterns.rules import Rule, Window
from model.schemes import Scheme, corruptions
from model.schemes.windows import EXACT, windows
from model.tiles.matching import matching_of
from model.tiles.system import SIDE_NAMES, TileSystem
from proofs.coq.syntax import listing, module, nested, window_of
from proofs.resilience import enumeration, widened
from proofs.resilience.distance import DEFAULT_RADIUS, distance_at_least, error_distance
from proofs.smt.solver import Deadline
from proofs.verdict import Check, Status

NAME = "certified-distance"
# Steps of the search, of which Coq takes a million or two a second. A distance that nobody asked for must fit the time.
_STEPS_IF_ASKED, _STEPS_UNASKED = 2_000_000_000, 130_000_000

Block = list[list[int]]  # the cells that a type holds, its southern row first


@dataclass(frozen=True)
class DistanceClaim:
    """With `blocks`, one for each interior type, it rests on the widening theorem for a rule of this `span`."""

    value: int
    radius: int = DEFAULT_RADIUS
    blocks: tuple[Block, ...] = ()
    span: tuple[int, int] = (2, 2)
    classes: tuple[int, ...] = ()  # otherwise: a number for each glue, the same for those that bind
    forced: bool = False  # a distance of 2 then needs no search

    @property
    def searched(self) -> bool:
        return not self.blocks and not self.forced

    @property
    def radii(self) -> str:
        return "every radius from 2 up" if self.blocks else f"radius {self.radius}"

    @property
    def _statement(self) -> str:
        claim = f"distance_at_least (partners the_table) {self.value} (fun t => In t interior)"
        return f"forall radius, (2 <= radius)%Z -> {claim} radius" if self.blocks else f"{claim} {self.radius}"

    def theorem(self) -> str:
        """For Certificate.v."""
        return f"""
(* In a full patch of the interior types, fewer than {self.value} mismatches cannot change the centre's label. *)
Theorem distance : {self._statement}.
Proof. exact Distance.checked. Qed.
"""

    def proof(self) -> str:
        """Distance.v, which is a file of its own since it may take the longest."""
        return self._by_widening() if self.blocks else self._by_forcing() if self.forced else self._by_search()

    def _by_forcing(self) -> str:
        return module(
            "Definitions Table DistanceChecker",
            listing("classes", "N", map(str, self.classes)),
            f"Lemma checked : {self._statement}.",
            "Proof. apply (two_accepted _ _ classes); [reflexivity | vm_cast_no_check (eq_refl true)]. Qed.",
        )

    def _by_search(self) -> str:
        plan, steps = corruptions.corrupting(self.radius), []
        for number, (wrong, (x, y)) in enumerate(plan.places):
            links = [
                f"Link {SIDE_NAMES[side].title()} {number - 1 - earlier} {_truth(soft)}"
                for side, earlier, soft in plan.links[number].tolist()
                if side >= 0
            ]
            rival = f"(Some {number - 1 - other}%nat)" if (other := plan.differs[number, 0]) >= 0 else "None"
            steps.append(f"Step ({_truth(wrong)}, ({x}, {y})%Z) [{'; '.join(links)}] {rival}")
        return module(
            "Definitions Table DistanceChecker",
            listing("classes", "N", map(str, self.classes)),
            listing("plan", "step", steps),
            f"Lemma checked : {self._statement}.",
            "Proof. apply (distance_accepted _ _ _ _ classes plan). vm_cast_no_check (eq_refl true). Qed.",
        )

    def _by_widening(self) -> str:
        (w, h), width, height = self.span, len(self.blocks[0][0]), len(self.blocks[0])
        entries = {}
        for block, x, y in product(self.blocks, range(width - w + 1), range(height - h + 1)):
            *below, row = (tuple(cells[x : x + w]) for cells in block[y : y + h])
            entries[Window(tuple(below), row[:-1])] = row[-1]
        backwards = (nested([row[::-1] for row in block[::-1]]) for block in self.blocks)
        return module(
            "Definitions Table WideningChecker",
            listing("parts", "window * cell", (f"({window_of(key)}, Some {value})" for key, value in entries.items())),
            listing("blocks", "list (list N)", backwards),
            f"Lemma checked : {self._statement}.",
            "Proof.",
            "  replace interior with (map fst (combine interior blocks)) by (vm_compute; reflexivity).",
            f"  apply (widening_accepted _ (listed_rule {w} {h} parts) {width} {height} _ (label_of the_layout)).",
            "  vm_cast_no_check (eq_refl true).",
            "Qed.",
        )


def _truth(value: object) -> str:
    return "true" if value else "false"


def distance_claim(
    system: TileSystem, rule: Rule | None, tiles: str, wanted: int | None, deadline: Deadline, forced: bool = False
) -> tuple[DistanceClaim | None, Check]:
    """What can be certified of the `wanted` distance, or of the audit's, and the verdict if Coq then accepts it.

    `rule` is the one that the system was made of, if it was. `forced` says that a mismatch forces another.
    """
    radius = max(DEFAULT_RADIUS, (wanted or 0) - 1)
    sure = _by_the_theorem(system, rule, tiles) if rule and (wanted or 0) <= widened.DISTANCE else None
    if sure and (wanted or not enumeration.suits(system, system.interior)):
        return sure, _verdict(system, sure)
    found = distance_at_least(system, wanted, radius, deadline) if wanted else error_distance(system, radius, deadline)
    value, outcome = wanted or found.value or 0, sure or found.detail
    if found.status == Status.PROVED and not (sure and sure.value == value):
        outcome = _by_a_checker(system, value, radius, forced, _STEPS_IF_ASKED if wanted else _STEPS_UNASKED)
    if claim := outcome if isinstance(outcome, DistanceClaim) else sure:
        return claim, _verdict(system, claim)
    failed = Status.REFUTED if found.status == Status.REFUTED else Status.UNKNOWN
    status = failed if wanted else Status.NOT_APPLICABLE
    return None, Check(NAME, status, found.scope, str(outcome), counterexample=found.counterexample)


def _by_a_checker(system: TileSystem, value: int, radius: int, forced: bool, most_steps: int) -> DistanceClaim | str:
    """The claim of a distance that is known to hold, or why Coq cannot be given it."""
    analysis, matching = analyse(system), matching_of(system)
    if value < 2 or not analysis.rectilinear:
        return "one mismatch can corrupt a label"
    if not matching.by_class:
        return f"it is at least {value}, but two glues share one partner and not another"
    types, corner = analysis.interior, analysis.rectilinear.corner
    decided = len({tuple(matching.classes[tile, list(corner)]) for tile in types}) == len(types)
    claim = DistanceClaim(value, radius, classes=glue_classes(system), forced=forced and decided and value == 2)
    if claim.forced or enumeration.searched(system, types, radius, corner, value - 1, most_steps).finished:
        return claim
    mend = "" if most_steps == _STEPS_IF_ASKED else f"; `--distance {value}` with a longer `--timeout` tries harder"
    return f"it is at least {value}, but the set has too many patches for Coq to try{mend}"


def glue_classes(system: TileSystem) -> tuple[int, ...]:
    """For each glue, the least of those that bonds connect it with."""
    graph = nx.Graph(dict(enumerate(map(list, analyse(system).binding.partners))))
    least = {glue: min(group) for group in nx.connected_components(graph) for glue in group}
    return tuple(least[glue] for glue in sorted(least))


def _verdict(system: TileSystem, claim: DistanceClaim) -> Check:
    scope = f"{claim.radii}: every full patch of the {len(analyse(system).interior):,} interior types"
    how = ", by the widening theorem" if claim.blocks else ""
    return Check(
        NAME, Status.PROVED, scope, f"corrupting a label takes {claim.value} or more mismatches{how}", claim.value
    )


def _by_the_theorem(system: TileSystem, rule: Rule, tiles: str) -> DistanceClaim | None:
    """An unmerged compact set has one type for each window, in their order."""
    scheme = Scheme.parse(system.scheme)
    if scheme.kind != "compact" or scheme.merged:
        return None
    wide, which = rule.widened(*scheme.sizes) if scheme.sizes else rule, EXACT if scheme.exact else tiles
    if not widened.theorem_applies(wide, which):
        return None
    filled = (windows(wide, which)[tile] for tile in analyse(system).interior)
    blocks: list[Any] = [[*map(list, window.below), [*window.row, value]] for window, value in filled]
    return DistanceClaim(widened.DISTANCE, widened.RADIUS, tuple(blocks), widened.span(rule))
