"""A tile set, its rule and the cases of the induction, as Coq data with the theorems that follow from them.

Only numbers go into the Coq files. Every name that a user chose goes into names.json, which Coq never reads.
"""

from __future__ import annotations

import json
import math
from collections import defaultdict
from dataclasses import dataclass

from model.errors import UnsuitableError
from model.growth.analysis import analyse
from model.growth.rectilinear import DIRECTIONS, Rectilinear
from model.patterns.rules import Rule
from model.schemes import deterministic_base
from model.schemes.substitution import BreachError, Substitution
from model.tiles.system import SIDE_NAMES, SIDES, TileSystem, opposite
from proofs.coq import library
from proofs.coq.distance import DistanceClaim
from proofs.coq.runner import project
from proofs.coq.syntax import HEADING, cell, listing, module, nested, window_of
from proofs.growth.induction import InductionCase, invariant
from proofs.growth.scopes import QUADRANT, departures


@dataclass(frozen=True)
class Certificate:
    """The files of the folder, and how many cases the induction has."""

    files: dict[str, str]
    cases: int


def certifiable(system: TileSystem) -> Rectilinear:
    """How the system fills its quadrant, or the reason why it can have no certificate."""
    if system.not_audited:
        cause = f"a certificate would leave out what is not modelled: {'; '.join(system.not_audited)}"
        raise UnsuitableError(cause, "remove that from the file")
    try:
        return deterministic_base(system, "a certificate")
    except UnsuitableError as error:  # another scheme would not help
        raise UnsuitableError(error.cause, "`verify audit` judges such a set without one") from None


def certificate(
    system: TileSystem, rule: Rule, scale: int, forcing: bool, distance: DistanceClaim | None = None
) -> Certificate:
    """That the system grows the rule's pattern, `scale` tiles to a cell, and what else is asked for."""
    data = _Data(system, rule, scale)
    sides = [SIDE_NAMES[side].title() for side in data.shape.corner] if forcing else []
    modules: tuple[str, ...] = library.CHECKERS + (library.SUBSTITUTION if data.substitution else ())
    own = {"Table.v": data.table(), "Cases.v": data.listed_cases()}
    theorems = _growth(rule, data.substitution) + "".join(map(_forcing, sides))
    if distance:
        modules += library.WIDENING if distance.blocks else library.SEARCH
        own["Table.v"] += data.interior()
        own["Distance.v"] = distance.proof()
        theorems += distance.theorem()
    imports = [name for name in (*modules, "Cases", "Distance") if "Checker" in name or f"{name}.v" in own]
    head = f"{HEADING}\nFrom Tileproof Require Import Definitions Table.\nFrom Tileproof Require {' '.join(imports)}.\n"
    files = project(library.sources(modules) | own | {"Certificate.v": head + theorems}, "Certificate")
    readme = library.text("certificate.md").replace("CLAIMS\n", _claims(rule, forcing, distance))
    return Certificate(files | {"names.json": data.names(), "README.md": readme}, len(data.cases))


def _claims(rule: Rule, forcing: bool, distance: DistanceClaim | None) -> str:
    """The README's table of what is certified and what is not."""
    pattern = "Yes, by `growth`. The pattern may leave sites empty." if rule.partial else "Yes, by `growth`."
    errors = "No."
    if distance:
        errors = f"Yes, by `distance`: {distance.value} or more, at {distance.radii}."
    rows = {
        "From their seed, in any order, the tiles grow the rule's pattern and nothing else.": pattern,
        "In a full 3x3 patch, a mismatch forces another.": "Yes, by `forcing_...`." if forcing else "No.",
        "It takes several mismatches to corrupt a label, in a full patch of the `interior` types.": errors,
        "Errors are rare at the axes or on facets, growth never stalls after one, or no smaller set exists.": "No.",
    }
    return "| claim | certified |\n|---|---|\n" + "".join(f"| {claim} | {how} |\n" for claim, how in rows.items())


class _Data:
    def __init__(self, system: TileSystem, rule: Rule, scale: int) -> None:
        self.system, self.rule, self.scale = system, rule, scale
        self.shape, self.binding = certifiable(system), analyse(system).binding
        labels = dict.fromkeys([*rule.symbols, *(tile.label for tile in system.tiles)])
        self.labels = {label: number for number, label in enumerate(labels)}
        self.solution = sorted(tile for types in self.binding.holders[0].values() for tile in types)
        try:
            proof = invariant(self.shape, rule, scale, {label: label for label in labels})
        except BreachError:
            proof = None
        if not proof:
            cause = (
                "no closed set of cases and no substitution shows that the set grows its pattern on the whole quadrant"
            )
            raise UnsuitableError(cause, "`verify audit` shows how far it does")
        self.cases, self.substitution = proof

    def tile(self, index: int) -> str:
        glues = " ".join(map(str, self.binding.glues[index]))
        return f"Tile {self.labels[self.system.tiles[index].label]} (Sides {glues})"

    def table(self) -> str:
        binding, rule = self.binding, self.rule
        bonds = [(g, h, units) for g, partners in enumerate(binding.partners) for h, units in partners.items()]
        unit = math.gcd(binding.threshold, *(units for _, _, units in bonds))
        westward, southward = (str(flip).lower() for flip in DIRECTIONS[self.shape.direction])
        entries = dict(case.window for case in self.cases)
        return module(
            "Definitions",
            "(* Each type in solution: its label, and its glues on the north, east, south and west. *)",
            listing("type_list", "tile N", map(self.tile, self.solution)),
            "(* Two glues, and the strength with which they bind. *)",
            listing("bond_list", "N * N * N", (f"({g}, {h}, {units // unit})" for g, h, units in bonds)),
            "Definition the_table := {|",
            f"  types := type_list; seed_type := {self.tile(self.shape.seed)};",
            f"  bonds := bond_list; threshold := {binding.threshold // unit} |}}.\n",
            "(* Each window, as its rows from the south, and the value that follows it. *)",
            listing("entries", "window * cell", (f"({window_of(w)}, Some {value})" for w, value in entries.items())),
            f"Definition the_rule := listed_rule {rule.width} {rule.height} entries.\n",
            "(* The label of each value of the rule. *)",
            listing("label_list", "N", (str(self.labels[symbol]) for symbol in rule.symbols)),
            "Definition the_layout := {|",
            f"  westward := {westward}; southward := {southward}; scale := {self.scale};",
            "  label_of v := nth (N.to_nat v) label_list 0 |}.",
        )

    def interior(self) -> str:
        westward, southward = DIRECTIONS[self.shape.direction]
        mirrored = (opposite(side) if (westward if side % 2 else southward) else side for side in SIDES)
        sides = [SIDE_NAMES[side].title() for side in mirrored]
        places = {tile: place for place, tile in enumerate(self.solution)}
        lines = (
            "\n(* The places in type_list of the interior types. They are mirrored, if need be, to grow north-east. *)",
            listing("interior_places", "N", (str(places[tile]) for tile in analyse(self.system).interior)),
            "Definition interior : list (tile N) := map (fun place =>",
            "  let t := nth (N.to_nat place) type_list (seed_type the_table) in",
            f"  Tile (label t) (Sides {' '.join(f'(glue t {side})' for side in sides)})) interior_places.\n",
        )
        return "\n".join(lines)

    def case(self, case: InductionCase) -> str:
        (west, south, tile), (window, value), (i, j) = case
        return f"Case (Inputs ({cell(west)}) ({cell(south)}) {i} {j} {window_of(window)}) {value} ({self.tile(tile)})"

    def listed_cases(self) -> str:
        if not (found := self.substitution):
            return module("Definitions GrowthChecker", listing("cases", "case", map(self.case, self.cases)))
        letters = (
            f"Letter {number} {nested(image)} ({self.case(case)})"
            for number, (image, case) in enumerate(zip(found.images.tolist(), found.states, strict=True))
            if case
        )
        return module(
            "Definitions GrowthChecker SubstitutionChecker",
            listing("letters", "letter", letters),
            listing("quads", "quad", (f"Quad {' '.join(map(str, block))}" for block in found.blocks)),
        )

    def names(self) -> str:
        system, glues = self.system, defaultdict[int, set[str]](set)
        for numbers, tile in zip(self.binding.glues, system.tiles, strict=True):
            for number, glue in zip(numbers, tile.glues, strict=True):
                glues[number].add(glue.colour)
        names = {
            "name": system.name,
            "scheme": system.scheme,
            "rule": self.rule.normal_form,
            "scope": QUADRANT + departures(system),
            "seed": system.tiles[self.shape.seed].name,
            "types": [system.tiles[index].name for index in self.solution],
            "labels": dict(enumerate(self.labels)),
            "glues": {number: sorted(glues[number]) for number in sorted(glues) if number},
        }
        return json.dumps(names, indent=1) + "\n"


def _growth(rule: Rule, substitution: Substitution | None) -> str:
    """A rule that may stop gets no claim that its pattern fills the quadrant."""
    gaps, fills = ("true", "") if rule.partial else ("false", " /\\ fills_quadrant P")
    given = f"the_table the_layout {rule.width} {rule.height} entries"
    checker = f"GrowthChecker.growth_accepted {given} {gaps} Cases.cases"
    if substitution:
        checker = f"SubstitutionChecker.substitution_accepted {given} {substitution.side} Cases.letters Cases.quads"
    return f"""
(* The rule has a pattern. From its seed, in any order, the table grows that pattern and nothing else. *)
Theorem growth :
  (exists P, is_pattern the_rule P) /\\
  forall P, is_pattern the_rule P -> grows (system_of the_table) (laid_out the_layout P){fills}.
Proof.
  destruct ({checker})
    as [some each]; [vm_cast_no_check (eq_refl true)|].
  split; [exact some|]. intros P pattern. destruct (each P pattern). auto.
Qed.
"""


def _forcing(side: str) -> str:
    return f"""
(* In a full 3x3 patch of these types, a mismatch on the centre's {side.lower()} side forces another. *)
Theorem forcing_{side.lower()} : never_alone (partners the_table) (type_of the_table) {side}.
Proof. apply ForcingChecker.forcing_accepted. vm_cast_no_check (eq_refl true). Qed.
"""
