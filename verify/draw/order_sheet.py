"""The sheet from which a sequence designer works: each type's sticky ends, and the glues that most need to differ."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator
from typing import TYPE_CHECKING

from model.tiles.system import SIDE_NAMES, SIDES, SOUTH, Glue, TileSystem
from verify.draw.csv_text import csv_text

if TYPE_CHECKING:
    from proofs.slips.budget import Budget

_AXES = ("ns", "ew")
_MONTHS = "jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec"
_NOT_TEXT = re.compile(rf"\s*([\d.+\-$(#]|(true|false)\s*$|({_MONTHS})[a-z]*\W?\d)", re.IGNORECASE)


def order_sheet(system: TileSystem, concentration: float, budget: Budget | None) -> str:
    """Two tables with an empty row between. A type of relative concentration 1 has so many mol per litre."""
    columns = [f"{side}{part}" for side in SIDE_NAMES for part in ("", " complement", " strength")]
    rows: list[list[object]] = [["type", "nM", "joined to", *columns]]
    strengths = Counter(glue.colour for glue in system.strengths.meant)
    for index, tile in enumerate(system.tiles):
        joint = system.joints.get(index)
        amount = float(f"{system.concentrations[index] * concentration * 1e9:.6g}")
        ends = [cell for side in SIDES for cell in _end(system, system.outer_glues[index][side], side, strengths)]
        rows.append([_text(tile.name), amount, joint and _text(system.tiles[joint[1]].name), *ends])
    if pairs := list(_pairs(budget)) if budget else []:
        rows += [[], ["glue", "must differ from", "share of the blame", "the share is"], *pairs]
    return csv_text(rows)


def _end(system: TileSystem, glue: Glue, side: int, strengths: Counter[str]) -> tuple[object, ...]:
    """A glue that binds itself is an end on the north and the east, and its complement on the other two sides."""
    if not (partners := system.strengths.meant.get(glue)):
        return None, None, None
    partner = max(partners, key=lambda other: (other == glue, partners[other]))
    own, met = (
        f"{_AXES[side % 2]}:{each.colour}" + (f"/{each.strength:g}" if strengths[each.colour] > 1 else "")
        for each in (glue, partner)
    )
    if partner == glue:
        own = f"({own})" if own.endswith("*") else own
        own, met = (f"{own}*", own) if side >= SOUTH else (own, f"{own}*")
    return own, met, float(f"{system.strengths.in_bonds(glue):.6g}")


def _pairs(budget: Budget) -> Iterator[list[object]]:
    """A slip beside the assembly meets no wrong glue, and so no choice of sequences prevents it."""
    shares: dict[tuple[str, ...], float] = {}
    for defect in budget.defects:
        if all(defect.glues) and len(set(defect.glues)) == 2:
            pair = tuple(sorted(defect.glues))
            shares[pair] = shares.get(pair, 0) + defect.share
    for pair, share in sorted(shares.items(), key=lambda item: -item[1]):
        yield [*map(_text, pair), round(share, 4), "counted" if budget.vouched else "rough"]


def _text(name: str) -> str:
    """A spreadsheet would make a number, a date or a truth value of some names."""
    return f"'{name}" if _NOT_TEXT.match(name) else name
