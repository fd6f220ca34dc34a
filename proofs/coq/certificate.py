"""A tile set, its rule and the cases of the induction, as Coq data with the theorems that follow from them.

Only numbers go into the Coq files. Every name that a user chose goes into names.json, which Coq never reads.
"""

from __future__ import annotations

import json
import math
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from model.errors import UnsuitableError
from model.patterns.rules import Rule
from model.schemes import deterministic_base
from model.tiles.analysis import analyse
from model.tiles.rectilinear import DIRECTIONS, Rectilinear
from model.tiles.system import SIDE_NAMES, TileSystem
from proofs.coq import library
from proofs.coq.runner import project
from proofs.growth.induction import invariant
from proofs.growth.scopes import QUADRANT, departures

HEADING = "(* A certificate written by tileproof. README.md says how to read it. *)\n"
_CHUNK = 200  # items in one list; Coq's stack does not hold a very long one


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


def certificate(system: TileSystem, rule: Rule, scale: int, forcing: bool) -> Certificate:
    """That the system grows the rule's pattern, `scale` tiles to a cell, and if `forcing` that no mismatch is alone."""
    data = _Data(system, rule, scale)
    sides = [SIDE_NAMES[side].title() for side in data.shape.corner] * forcing
    own = {"Table.v": data.table(), "Cases.v": data.listed_cases(), "Certificate.v": _theorems(rule, sides)}
    files = project(library.sources(library.CHECKERS) | own, "Certificate")
    return Certificate(
        files | {"names.json": data.names(), "README.md": library.text("certificate.md")}, len(data.cases)
    )


class _Data:
    def __init__(self, system: TileSystem, rule: Rule, scale: int) -> None:
        self.system, self.rule, self.scale = system, rule, scale
        self.shape, self.binding = certifiable(system), analyse(system).binding
        labels = dict.fromkeys([*rule.symbols, *(tile.label for tile in system.tiles)])
        self.labels = {label: number for number, label in enumerate(labels)}
        self.solution = sorted(tile for types in self.binding.holders[0].values() for tile in types)
        cases = invariant(self.shape, rule, scale, {label: label for label in labels})
        if not cases:
            cause = "no closed set of cases within the limit shows that the set grows its pattern on the whole quadrant"
            raise UnsuitableError(cause, "`verify audit` shows how far it does")
        self.cases = cases

    def tile(self, index: int) -> str:
        glues = " ".join(map(str, self.binding.glues[index]))
        return f"Tile {self.labels[self.system.tiles[index].label]} (Sides {glues})"

    def table(self) -> str:
        binding, rule = self.binding, self.rule
        bonds = [(g, h, units) for g, partners in enumerate(binding.partners) for h, units in partners.items()]
        unit = math.gcd(binding.threshold, *(units for _, _, units in bonds))
        westward, southward = (str(flip).lower() for flip in DIRECTIONS[self.shape.direction])
        entries = dict(case.window for case in self.cases)
        return _module(
            "Definitions",
            "(* Each type in solution: its label, and its glues on the north, east, south and west. *)",
            _list("type_list", "tile N", map(self.tile, self.solution)),
            "(* Two glues, and the strength with which they bind. *)",
            _list("bond_list", "N * N * N", (f"({g}, {h}, {units // unit})" for g, h, units in bonds)),
            "Definition the_table := {|",
            f"  types := type_list; seed_type := {self.tile(self.shape.seed)};",
            f"  bonds := bond_list; threshold := {binding.threshold // unit} |}}.\n",
            "(* Each window, as its rows from the south, and the value that follows it. *)",
            _list("entries", "window * cell", (f"({_window(w)}, Some {value})" for w, value in entries.items())),
            f"Definition the_rule := listed_rule {rule.width} {rule.height} entries.\n",
            "(* The label of each value of the rule. *)",
            _list("label_list", "N", (str(self.labels[symbol]) for symbol in rule.symbols)),
            "Definition the_layout := {|",
            f"  westward := {westward}; southward := {southward}; scale := {self.scale};",
            "  label_of v := nth (N.to_nat v) label_list 0 |}.",
        )

    def listed_cases(self) -> str:
        rows = (
            f"Case (Inputs ({_cell(west)}) ({_cell(south)}) {i} {j} {_window(window)}) {value} ({self.tile(tile)})"
            for (west, south, tile), (window, value), (i, j) in self.cases
        )
        return _module("Definitions GrowthChecker", _list("cases", "case", rows))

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


def _theorems(rule: Rule, sides: list[str]) -> str:
    """A rule that may stop gets no claim that its pattern fills the quadrant."""
    gaps, fills = ("true", "") if rule.partial else ("false", " /\\ fills_quadrant P")
    text = f"""{HEADING}
From Tileproof Require Import Definitions Table.
From Tileproof Require GrowthChecker ForcingChecker Cases.

(* The rule has a pattern. From its seed, in any order, the table grows that pattern and nothing else. *)
Theorem growth :
  (exists P, is_pattern the_rule P) /\\
  forall P, is_pattern the_rule P -> grows (system_of the_table) (laid_out the_layout P){fills}.
Proof.
  destruct (GrowthChecker.growth_accepted the_table the_layout {rule.width} {rule.height} entries {gaps} Cases.cases)
    as [some each]; [vm_cast_no_check (eq_refl true)|].
  split; [exact some|]. intros P pattern. destruct (each P pattern). auto.
Qed.
"""
    for side in sides:
        text += f"""
(* In a full 3x3 patch of these types, a mismatch on the centre's {side.lower()} side forces another. *)
Theorem forcing_{side.lower()} : never_alone (partners the_table) (type_of the_table) {side}.
Proof. apply ForcingChecker.forcing_accepted. vm_cast_no_check (eq_refl true). Qed.
"""
    return text


def _module(imports: str, *lines: str) -> str:
    return "\n".join([HEADING, f"From Tileproof Require Import {imports}.", "Open Scope N_scope.\n", *lines, ""])


def _list(name: str, kind: str, items: Iterable[str]) -> str:
    rows = [f"\n  {item}" for item in items]
    chunks = ["[" + ";".join(rows[start : start + _CHUNK]) + "]" for start in range(0, len(rows) or 1, _CHUNK)]
    parts = {f"{name}_{number}": chunk for number, chunk in enumerate(chunks)}
    bodies = parts | {name: " ++ ".join(parts)} if chunks[1:] else {name: chunks[0]}
    return "".join(f"Definition {part} : list ({kind}) := {body}.\n" for part, body in bodies.items())


def _cell(value: int | None) -> str:
    return "None" if value is None else f"Some {value}"


def _cells(items: Any) -> str:
    return f"[{'; '.join(map(_cells, items))}]" if isinstance(items, tuple) else _cell(items)


def _window(window: Any) -> str:
    return f"({_cells(window.below)}, {_cells(window.row)})"
