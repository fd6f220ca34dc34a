"""A set's interior, and what a fault in it is. The counted rate and the measured rate both start from here."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from model.errors import InputError, UnsuitableError, excerpt
from model.growth.analysis import analyse
from model.patterns.rules import Rule
from model.schemes import computed_rule
from model.schemes.cells import Numbers, block_places, block_sides, numbered, whole_blocks
from model.schemes.helix import random_bands
from model.tiles.matching import matching_of
from model.tiles.system import EAST, NORTH, SOUTH, WEST, Site, TileSystem

_LONGEST_PERIOD = 6


@dataclass(frozen=True, eq=False, repr=False)
class Sheet:
    """The interior types of a set, growing north-east, and the test for a fault among them.

    A site is a fault when its type is an anchor and `right_value(values at the offsets)` is not its value.
    That is None where no type of a tile file continues those values, so any anchor there is a fault.

    >>> import verify
    >>> rule = verify.load("triangle")
    >>> made = sheet(verify.tileset(rule, "proofread:2"), rule)
    >>> len(made.system.tiles), made.scale, sorted(made.offsets), made.right_value((1, 1))
    (16, 2, [(-2, 0), (0, -2)], 0)
    """

    system: TileSystem  # the interior types in solution; its seed means nothing
    scale: int  # tiles along one side of a cell
    values: Numbers  # of each type: the number of its label, or of what it passes on if labels follow no rule
    anchors: NDArray[np.bool_]  # of each type: whether it is the north-east tile of its block
    offsets: tuple[Site, ...]  # of the sites that the rule reads, in tiles
    right_value: Callable[[tuple[int, ...]], int | None]
    by_label: bool  # false where a cell's value is the glues that it passes on, with its label if it has one
    glues: Numbers  # [type, side]: two sides mismatch just when their numbers differ; 0 is inert
    blocks: Numbers  # [block, row, column]: every cell without a mismatch inside it; row 0 is the southmost
    flips: tuple[bool, bool]  # how the set was mirrored, in x and in y
    whole: TileSystem  # the set as it was given

    def __repr__(self) -> str:
        return f"<Sheet of {self.system.name!r}: {len(self.system.tiles)} tile types at scale {self.scale}>"

    @cached_property
    def sides(self) -> Numbers:
        """`[block, side]`: two blocks match just when their numbers are equal."""
        return block_sides(self.glues, self.blocks)

    def band(self, width: int, length: int, rng: np.random.Generator, period: int = 1) -> Numbers:
        """The first `length` cells of a random helix with no mismatch, and so no fault. `width` is in tiles.

        With B = width / scale, cell (X, Y) is number n = (B - 1)·X + B·Y. So the helix has the period
        (width, scale - width) in tiles. At scale 1 the result is a flat array of types. At scale K it has the
        shape (length, K, K), and the tile at (x, y) is `band[n(x // K, y // K), y % K, x % K]`.
        With a `period`, a cell of the helix is so many blocks on a side, and K is that many times the scale.
        """
        if width % self.scale or width < 2 * self.scale:
            cause = f"a width of {width} is not two or more whole cells of {self.scale}"
            raise InputError(cause, f"give a multiple of {self.scale}, from {2 * self.scale} up")
        side = self.scale * period
        flat = next(random_bands(self.sides, width // side, length, rng, self._phases(period)))
        cells = self.blocks[flat.reshape(length, period, period)].swapaxes(2, 3).reshape(length, side, side)
        return cells.reshape(length) if side == 1 else cells

    def _phases(self, period: int) -> NDArray[np.bool_] | None:
        """The blocks that the seed's pattern has at each place of a period. Glues alone may allow false starts."""
        if period == 1:
            return None
        seen = np.zeros((period, period, len(self.blocks)), dtype=bool)
        ys, xs = np.nonzero(self._pattern >= 0)
        seen[ys % period, xs % period, self._pattern[ys, xs]] = True
        return seen | ~seen.any(axis=2, keepdims=True)

    @cached_property
    def _pattern(self) -> Numbers:
        return self.grown(8 * _LONGEST_PERIOD)

    def period(self, width: int) -> int:
        """The least period with which growth closes round a helix of this width, or UnsuitableError."""
        for period in range(1, _LONGEST_PERIOD + 1):
            side = self.scale * period
            if period == 1 or (width % side == 0 and width >= 2 * side):
                with suppress(UnsuitableError):
                    cells = width // side  # a false start may go on for some rows, so this is as deep as a front
                    self.band(width, cells * (cells // 2 + 16), np.random.default_rng(0), period)
                    return period
        raise UnsuitableError(f"no growth without mismatches was found round a helix of {width} tiles")

    def width_from(self, least: int) -> int:
        """A width of this or a little more round which growth closes, or UnsuitableError."""
        sides = range(self.scale, (_LONGEST_PERIOD + 1) * self.scale, self.scale)
        for width in dict.fromkeys(max(-(-least // side), 4) * side for side in sides):
            with suppress(UnsuitableError):
                self.period(width)
                return width
        raise UnsuitableError("no growth without mismatches was found round a helix")

    def grown(self, side: int) -> Numbers:
        """The block at each cell of about so large a square, grown from the seed without errors; -1 for none."""
        k, (flip_x, flip_y) = self.scale, self.flips
        numbers = {tile: number for number, tile in enumerate(self.system.tiles)}
        types = np.array([*(numbers.get(tile, -1) for tile in self.whole.mirrored(*self.flips).tiles), -1])
        grid = types[analyse(self.whole).sample(side * k).assembly.grid][:: -1 if flip_y else 1, :: -1 if flip_x else 1]
        corners = np.argwhere((grid >= 0) & self.anchors[grid])
        row, column = (corners[-1] + 1) % k if len(corners) else (0, 0)
        cells = sliding_window_view(grid, (k, k))[row::k, column::k]
        blocks = {tuple(block): number for number, block in enumerate(self.blocks.reshape(-1, k * k).tolist())}
        found = [blocks.get(tuple(cell), -1) for cell in cells.reshape(-1, k * k).tolist()]
        return np.array(found, dtype=np.int32).reshape(cells.shape[:2])


def sheet(system: TileSystem, source: Rule | TileSystem | None = None) -> Sheet:
    """The interior of a set that a scheme made of `source`, or UnsuitableError with the reason it has none.

    Without a rule as its source, the rule is the one that the interior types compute: over their labels if
    these follow from the labels that the glues carry, and otherwise over the glues that each cell passes on.
    """
    base = sheet(source) if isinstance(source, TileSystem) and source is not system else None
    flips = base.flips if base else (False, False) if isinstance(source, Rule) else _flips(system)
    scale: int | None = system.scale
    if base and isinstance(source, TileSystem):
        scale = base.scale * system.scale // source.scale
    elif scale == 1 and not isinstance(source, Rule):
        scale = None  # a file may be a block set without saying so
    inner, glues, blocks = _cells(_interior(system, base), flips, scale)
    sides, corners = block_sides(glues, blocks), blocks[:, -1, -1]
    _require_no_rivals(inner, blocks, sides)

    labels = [tile.label for tile in inner.tiles]
    if isinstance(source, Rule):
        numbers = {symbol: value for value, symbol in enumerate(source.symbols)}
        values, (offsets, right), by_label = _spelt(labels, numbers), computed_rule.from_rule(source), True
    elif base and (given := _values_by_label(base)):
        values, right, by_label = _spelt(labels, given), base.right_value, base.by_label
        offsets = tuple((dx // base.scale, dy // base.scale) for dx, dy in base.offsets)
    else:
        values, (offsets, right), by_label = _computed(inner, blocks, sides)
    k, anchors = blocks.shape[1], np.zeros(len(labels), dtype=bool)
    anchors[corners] = True
    offsets = tuple((k * dx, k * dy) for dx, dy in offsets)
    return Sheet(inner, k, values, anchors, offsets, right, by_label, glues, blocks, flips, system)


def _flips(system: TileSystem) -> tuple[bool, bool]:
    """How to mirror the set so that its interior grows north-east."""
    inputs = analyse(system).inputs
    if inputs.regions:
        vertical, horizontal = max(inputs.regions, key=lambda region: len(region.types)).heading
        flips, regular = (horizontal == WEST, vertical == SOUTH), len(inputs.regions) == 1 and not inputs.irregular
        # A block set need only grow one way block by block: its boundary blocks may fill in any order.
        if regular or _cells(_interior(system, None), flips, None)[2].shape[1] > 1:
            return flips
    cause = inputs.irregular or "the tiles do not all take their inputs from one corner"
    raise UnsuitableError(f"a steady interior needs rectilinear growth, but {cause}")


def _interior(system: TileSystem, base: Sheet | None) -> TileSystem:
    """The interior types in solution, less those that stand for a type outside the source's interior."""
    labels = base and {tile.label for tile in base.system.tiles}
    tiles = [system.tiles[index] for index in system.interior]
    tiles = [tile for tile in tiles if not labels or tile.label in labels]
    if not tiles:
        raise UnsuitableError("the set has no interior types in solution")
    if system.doubles:
        raise UnsuitableError("a steady interior of double tiles is not modelled")
    if system.options.tube_rows:
        raise UnsuitableError("a steady interior on a tube is not modelled")
    inner = replace(system, tiles=tuple(tiles), seed=((0, 0, 0),))
    if not matching_of(inner).by_class:
        raise UnsuitableError("some glues of the interior types share one partner but not another")
    return inner


def _cells(inner: TileSystem, flips: tuple[bool, bool], scale: int | None) -> tuple[TileSystem, Numbers, Numbers]:
    """The types that belong to a whole block, growing north-east, with their glues and the blocks."""
    inner = inner.mirrored(*flips)
    glues = matching_of(inner).classes
    found = None if scale == 1 else block_places(glues, [tile.label for tile in inner.tiles], scale)
    blocks = whole_blocks(glues, found[1], found[0]) if found else np.empty(0, dtype=np.int32)
    if not len(blocks):
        if scale not in (None, 1):
            raise UnsuitableError(f"the interior types do not form blocks of {scale}x{scale}")
        return inner, glues, np.arange(len(glues), dtype=np.int32).reshape(-1, 1, 1)
    kept, renumbered = np.unique(blocks, return_inverse=True)
    inner = replace(inner, tiles=tuple(inner.tiles[index] for index in kept), scale=blocks.shape[1])
    return inner, glues[kept], renumbered.reshape(blocks.shape).astype(np.int32)


def _require_no_rivals(inner: TileSystem, blocks: Numbers, sides: Numbers) -> None:
    inputs = numbered(sides[:, [WEST, SOUTH]])
    rivals = blocks[inputs == np.bincount(inputs).argmax()]
    if len(rivals) > 1:
        first, second = (excerpt(inner.tiles[block[rivals[0] != rivals[1]][0]].name) for block in rivals[:2])
        raise UnsuitableError(f"the interior computes no rule, since {first} and {second} fit the same inputs")


def _spelt(labels: list[str], numbers: Mapping[str, int]) -> Numbers:
    if unknown := set(labels) - set(numbers):
        raise UnsuitableError(f"the label {excerpt(min(unknown))} is not one of the source's")
    return np.array([numbers[label] for label in labels], dtype=np.int32)


def _values_by_label(base: Sheet) -> dict[str, int] | None:
    """The source's values by label, if a label fixes the value. Labels are all that a scheme keeps."""
    pairs = set(zip((tile.label for tile in base.system.tiles), base.values.tolist(), strict=True))
    return dict(pairs) if len(dict(pairs)) == len(pairs) else None


def _computed(inner: TileSystem, blocks: Numbers, sides: Numbers) -> tuple[Numbers, computed_rule.Reading, bool]:
    """The values and the rule of a set that comes with no rule, and whether the values are its labels."""
    labels = [tile.label for tile in inner.tiles]
    shown = sides[:, [NORTH, EAST]]
    values = np.zeros(len(labels), dtype=np.int32)
    if inner.labelled or len(set(labels)) < len(labels):
        in_order = sorted(set(labels), key=lambda label: (len(label), label))
        values = _spelt(labels, {label: number for number, label in enumerate(in_order)})
        if reading := computed_rule.from_labels(sides, values[blocks[:, -1, -1]]):
            return values, reading, True
    passed = numbered(np.column_stack([values[blocks[:, -1, -1]], shown]))
    values[blocks] = passed[:, None, None]
    if (values[blocks[:, -1, -1]] != passed).any():
        raise UnsuitableError("the last tile of a block does not tell what the block passes on")
    return values, computed_rule.from_outputs(sides, passed), False
