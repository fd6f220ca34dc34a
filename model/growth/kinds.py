"""The four kinds of error-free growth, each with its evidence. `Analysis.kind` says which a system has."""

from __future__ import annotations

from dataclasses import dataclass

from model.growth.rectilinear import Rectilinear
from model.growth.repeats import Repeat
from model.tiles.canvases import Box, Tube


@dataclass(frozen=True)
class Finite:
    """Growth ends, within this box or this length of tube."""

    extent: Box | Tube


@dataclass(frozen=True)
class Periodic:
    """Growth repeats for ever, as a ribbon or a tube does. `repeat.growth` has every neighbourhood of it."""

    repeat: Repeat


@dataclass(frozen=True)
class Quadrant:
    """Growth keeps to one quadrant, row by row, and was not seen to end or to repeat."""

    proof: Rectilinear


@dataclass(frozen=True)
class Open:
    """None of these was shown. Snaked blocks are of this kind: they fill a quadrant, but not row by row."""


Kind = Finite | Periodic | Quadrant | Open
