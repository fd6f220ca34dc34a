"""Two readings of one statement about tiles: as a Z3 formula, and as plain Python on a solver's witness."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

import z3

from model.schemes.constructions import Construction, strengths
from model.schemes.tuples import CONCRETE, Algebra
from model.tiles.system import Sides
from proofs.theorems import symbolic_tuples
from proofs.theorems.symbolic_tuples import LABEL, Symbolic, Tuple


@dataclass(frozen=True)
class AnyTile:
    """The tile that a construction makes of any window and any label, so of any rule."""

    window: tuple[Any, Any]
    label: Any
    on_x_axis: Any
    on_y_axis: Any
    colour: Sides
    strength: Sides


class World(ABC):
    """What a statement may speak of."""

    tuples: Algebra

    def __init__(self, construction: Construction, w: Any, h: Any) -> None:
        self.construction, self.w, self.h = construction, w, h
        self.tiles: dict[str, AnyTile] = {}

    def tile(self, name: str) -> AnyTile:
        """A tile whose cells have nothing to do with any other tile's."""
        below = self.sequence(self.h - 1, lambda j: self.sequence(self.w, lambda i: self.cell(f"{name}_below", i, j)))
        row = self.sequence(self.w - 1, lambda i: self.cell(f"{name}_row", i))
        return self._made(name, below, row, self.cell(f"{name}_label"))

    def pattern_tile(self, name: str, x: int, y: int) -> AnyTile:
        """The tile for the window whose south-west cell is P(x, y), in one arbitrary pattern P."""
        return self.tile_over(name, partial(self.cell, "P"), x, y)

    def tile_over(self, name: str, cell: Callable[..., Any], x: Any, y: Any) -> AnyTile:
        """The tile for the window whose south-west cell is `cell(x, y)`."""
        w, top = self.w, y + self.h - 1
        below = self.sequence(self.h - 1, lambda j: self.sequence(w, lambda i: cell(x + i, y + j)))
        row = self.sequence(w - 1, lambda i: cell(x + i, top))
        return self._made(name, below, row, cell(x + w - 1, top))

    def _made(self, name: str, below: Any, row: Any, label: Any) -> AnyTile:
        axes = self.flag(f"{name}_on_x_axis"), self.flag(f"{name}_on_y_axis")
        colour = Sides(*self.construction(self.tuples, below, row, label))
        self.tiles[name] = AnyTile((below, row), label, *axes, colour, strengths(self.tuples, *axes))
        return self.tiles[name]

    @abstractmethod
    def sequence(self, length: Any, item: Any) -> Any: ...
    @abstractmethod
    def cell(self, name: str, *index: Any) -> Any: ...
    @abstractmethod
    def flag(self, name: str) -> Any: ...
    @abstractmethod
    def equal(self, one: Any, other: Any) -> Any: ...
    @abstractmethod
    def all(self, *claims: Any) -> Any: ...
    @abstractmethod
    def no(self, claim: Any) -> Any: ...

    def implies(self, condition: Any, claim: Any) -> Any:
        return self.no(self.all(condition, self.no(claim)))


class Formulas(World):
    """The window is w x h for two numbers, or for all that are at least 2."""

    tuples: Any = Symbolic()

    def __init__(self, construction: Construction, size: tuple[int, int] | None = None) -> None:
        super().__init__(construction, *(map(z3.IntVal, size) if size else (symbolic_tuples.W, symbolic_tuples.H)))

    def sequence(self, length: Any, item: Any) -> Any:
        return Tuple(length, item)

    def cell(self, name: str, *index: Any) -> Any:
        return _cell(name, *index)

    def flag(self, name: str) -> Any:
        return z3.Bool(name)

    def equal(self, one: Any, other: Any) -> Any:
        return symbolic_tuples.equal(one, other)

    def all(self, *claims: Any) -> Any:
        return symbolic_tuples.every(list(claims))

    def no(self, claim: Any) -> Any:
        return z3.Not(claim)


class Replay(World):
    """Python tuples, with the cells that a model gives. Labels are numbered as they are met."""

    tuples: Any = CONCRETE

    def __init__(self, construction: Construction, size: tuple[int, int], model: Any) -> None:
        super().__init__(construction, *size)
        self.model, self.labels = model.translate(z3.main_ctx()), dict[str, int]()

    def sequence(self, length: int, item: Any) -> Any:
        return tuple(map(item, range(length)))

    def cell(self, name: str, *index: Any) -> int:
        element = self.model.eval(_cell(name, *index), model_completion=True)
        return self.labels.setdefault(str(element), len(self.labels))

    def flag(self, name: str) -> bool:
        return bool(z3.is_true(self.model.eval(z3.Bool(name), model_completion=True)))

    def equal(self, one: Any, other: Any) -> bool:
        return bool(one == other)

    def all(self, *claims: Any) -> bool:
        return all(claims)

    def no(self, claim: Any) -> bool:
        return not claim


def _cell(name: str, *index: Any) -> Any:
    return z3.Function(name, *[z3.IntSort()] * len(index), LABEL)(*index)
