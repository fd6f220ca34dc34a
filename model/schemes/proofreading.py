"""Proofreading blocks for any set that grows from its seed: ribbons, tubes, shapes, and sets with double tiles.

Each tile becomes a K x K block, and each glue K glues along its side. A block fills from the corner between its two
inputs. Where one bond held the tile, the first of the K is strong, and a strong chain leads on through the block.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable
from dataclasses import replace
from itertools import product

from model import limits
from model.errors import UnsuitableError, excerpt
from model.growth.analysis import analyse
from model.growth.inputs import side_names
from model.tiles.matching import matching_of
from model.tiles.system import NORTH, NULL, SIDES, STEPS, Double, Glue, RunOptions, Tile, TileSystem, require_few_types

_WATCHED = 4_000  # tiles, at which the input sides are read


def proofread_any(system: TileSystem, k: int, options: RunOptions, kind: str = "proofread") -> TileSystem:
    """The blocks of a set, at temperature 2 and with these options. Their glues and names follow the set's own."""
    require_few_types(len(system.judged) * k * k, mend="use smaller blocks")
    blocks = _BlockMaker(system, k, f"{kind}:{k}")
    places = list(product(range(k), repeat=2))
    parts = {part: number for number, part in enumerate(product(system.judged, places))}
    tiles = (blocks.tile(tile, i, j) for tile, (i, j) in parts)
    doubles = []
    for (first, second, vertical), side in blocks.kept.items():
        at = k - 1 if side in (0, 1) else 0
        ends = ((at, 0), (at, k - 1)) if vertical else ((k - 1, at), (0, at))
        doubles.append(Double(parts[first, ends[0]], parts[second, ends[1]], vertical))
    return replace(
        system,
        tiles=tuple(tiles),
        seed=tuple((k * x + i, k * y + j, parts[tile, (i, j)]) for x, y, tile in system.seed for i, j in places),
        temperature=2,
        bonds=(),
        doubles=tuple(doubles),
        options=_scaled(options, k),
        scheme=blocks.scheme,
        scale=k * system.scale,
    )


def _scaled(options: RunOptions, k: int) -> RunOptions:
    def longer(side: int) -> int:
        return min(k * side, limits.CANVAS)

    if options.tube_rows and k * options.tube_rows > limits.CANVAS:
        raise UnsuitableError(f"the tube would have more than {limits.CANVAS:,} rows", "use smaller blocks")
    shape, place = (pair and (longer(pair[0]), longer(pair[1])) for pair in (options.shape, options.place))
    size, most = options.size and longer(options.size), options.max_tiles and options.max_tiles * k * k
    return replace(options, shape=shape, place=place, size=size, max_tiles=most)


class _BlockMaker:
    """`chains[type]` has 0 if a strong chain runs up its block's west column, and 1 if along its south row.

    A double tile's joint becomes a strong bond. But if each half takes one input, on the same side, then the two
    tiles that meet there are `kept` as a double tile, and a chain leads on.

    A type that one bond holds now from this side and now from that has both chains. Its tiles would be held too
    strongly if that bond had K glues, so such a glue is `lone`: only the first of its K is left.
    """

    def __init__(self, system: TileSystem, k: int, scheme: str) -> None:
        self.system, self.k, self.scheme = system, k, scheme
        self.binding, self.classes = analyse(system).binding, matching_of(system).classes.tolist()
        self.chains: dict[int, set[int]] = defaultdict(set)
        self.kept: dict[Double, int] = {}
        self.lone: set[tuple[int, int]] = set()  # the axis and the class of each
        self._held_by: dict[int, set[tuple[int, int]]] = defaultdict(set)
        self._colours: dict[Hashable, str] = {}
        self._taken: set[str] = set()
        self._require_plain_bonds()
        seen = self._read_inputs()
        self._find_lone_glues()
        for tile in set(system.judged) - seen:
            self.chains[tile] = {side % 2 for side in SIDES if self._is_strong(tile, side)}

    def _refuse(self, cause: str, mend: str = "audit it as it is") -> UnsuitableError:
        return UnsuitableError(f"{self.scheme} {cause}", mend)

    def _require_plain_bonds(self) -> None:
        threshold, partners = self.binding.threshold, self.binding.partners
        if not matching_of(self.system).by_class:
            raise self._refuse("needs each glue to have its own partners, but some share one and not another")
        for tile, side in product(self.system.judged, SIDES):
            bonds = partners[self.binding.glues[tile][side]].values()
            if self.system.supply[tile] and bonds and 2 * min(bonds) < threshold:
                glue = excerpt(self.system.tiles[tile].glues[side].colour)
                raise self._refuse(f"needs any two bonds to hold a tile, but two like {glue} do not")

    def _read_inputs(self) -> set[int]:
        """Note how each type attaches, and return those that were seen to."""
        system, rounds = self.system, analyse(self.system).rounds(_WATCHED)
        if rounds.choices:
            raise self._refuse(
                "needs a deterministic tile set, but rival types fit a site", "`verify audit` shows where"
            )
        if len(rounds.tiles) == len(system.seed):
            raise self._refuse("needs a set that grows, but no tile can attach to this seed")
        grown = {site: each for site, each in rounds.arrivals().items() if each.round}
        ways = set()
        for site, (tile, inputs, _) in grown.items():
            joint = system.joints.get(tile, (None,))[0]
            ways.add((tile, inputs, 0 if joint is None else grown[rounds.lattice.beside(site)[joint]].inputs))
        for tile, inputs, others in sorted(ways):
            self._note(tile, inputs, others)
        return {tile for tile, _, _ in ways}

    def _note(self, tile: int, inputs: int, partners_inputs: int) -> None:
        joint, partner = self.system.joints.get(tile, (None, tile))
        sides = self._outer(tile, inputs)
        if self._starts_a_block(tile, sides):
            if not self._has_a_corner(sides):
                self._start_chain(tile, next(side for side in sides if self._is_strong(tile, side)))
        elif joint is not None and self._starts_a_block(partner, self._outer(partner, partners_inputs)):
            self._start_chain(tile, joint)
        elif joint is not None and (shared := set(sides) & set(self._outer(partner, partners_inputs))):
            double = next(double for double in self.system.doubles if tile in double[:2])
            self.kept[double] = min(shared)
            self.chains[double.first].add(min(shared) % 2)
        else:
            name = excerpt(self.system.tiles[tile].name)
            where = f"from the {side_names(sides)}" if joint is None else "far apart, on its two halves"
            raise self._refuse(f"needs a tile's inputs to meet at a corner, but {name} takes them {where}")

    def _start_chain(self, tile: int, side: int) -> None:
        self.chains[tile].add(side % 2)
        self._held_by[tile].add((side % 2, self.classes[tile][side]))

    def _find_lone_glues(self) -> None:
        """Any type that a lone glue holds needs both chains too."""
        waiting = dict(self._held_by)
        while both := [t for t, glues in waiting.items() if len({axis for axis, _ in glues}) == 2 or glues & self.lone]:
            for tile in both:
                self.lone |= waiting.pop(tile)
                self.chains[tile] = {0, 1}

    def _outer(self, tile: int, inputs: int) -> list[int]:
        return [side for side in SIDES if inputs >> side & 1 and side != self.system.joints.get(tile, (None,))[0]]

    def _has_a_corner(self, sides: list[int]) -> bool:
        return len({side % 2 for side in sides}) == 2

    def _starts_a_block(self, tile: int, sides: list[int]) -> bool:
        return self._has_a_corner(sides) or any(self._is_strong(tile, side) for side in sides)

    def _is_strong(self, tile: int, side: int) -> bool:
        if side == self.system.joints.get(tile, (None,))[0]:
            return not any(tile in double[:2] for double in self.kept)
        return self.binding.strength(self.binding.glues[tile][side]) >= self.binding.threshold

    def tile(self, tile: int, i: int, j: int) -> Tile:
        """The one in column i and row j of a type's block."""
        own, (north, east, south, west) = self.system.tiles[tile], self._glues(tile, i, j)
        amount, role = self.system.supply[tile], self.system.roles[tile]
        return Tile(f"{own.name}.{i}.{j}", own.label, north, east, south, west, amount, own.colour, role)

    def _glues(self, tile: int, i: int, j: int) -> list[Glue]:
        found, original = [], self.system.tiles[tile]
        for side, (dx, dy) in enumerate(STEPS):
            along = j if side % 2 else i
            if 0 <= i + dx < self.k and 0 <= j + dy < self.k:
                edge = f"{min(i, i + dx)}.{min(j, j + dy)}{'ne'[side % 2]}"
                strong = along == 0 and side % 2 in self.chains[tile]
                found.append(Glue(self._colour((tile, edge), f"{original.name}.{edge}"), 1 + strong))
            elif (number := self.classes[tile][side]) and not (along and (side % 2, number) in self.lone):
                colour = self._colour((side % 2 == NORTH, number, along), f"{original.glues[side].colour}.{along}")
                found.append(Glue(colour, 1 + (along == 0 and self._is_strong(tile, side))))
            else:
                found.append(NULL)
        return found

    def _colour(self, key: Hashable, wanted: str) -> str:
        """A name of its own for each glue."""
        if key not in self._colours:
            self._colours[key] = wanted if wanted not in self._taken else f"{wanted}~{len(self._colours)}"
            self._taken.add(self._colours[key])
        return self._colours[key]
