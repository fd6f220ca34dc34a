"""Tile types and tile systems. x runs east and y runs north."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Container
from dataclasses import dataclass, field, fields, replace
from functools import cached_property
from typing import Any, Literal, NamedTuple

from model import limits
from model.display import Drawable
from model.errors import InputError, TooLargeError, UnsuitableError, excerpt
from model.tiles.glues import Glue as Glue
from model.tiles.strengths import Strengths

NORTH, EAST, SOUTH, WEST = SIDES = (0, 1, 2, 3)
SIDE_NAMES = ("north", "east", "south", "west")
STEPS = ((0, 1), (1, 0), (0, -1), (-1, 0))

FISSIONS = ("off", "keep-seeded", "keep-largest", "chunk")
CANVASES = ("square", "torus", "tube", "tube-diagonals")

TRACE = 1e-4  # a type with no more than this share of the usual concentration is only there to make up the seed
ONLY_IN_ATAM = 1e-12  # just this much is no trace: the type attaches in the aTAM, but next to never in the kTAM

Site = tuple[int, int]
# A boundary type builds an axis. A margin type lies off the axes, but so near that it still sees past them.
Role = Literal["interior", "margin", "boundary"]


def opposite(side: int) -> int:
    """The side that abuts this one."""
    return side ^ 2


class Sides(NamedTuple):
    """One value for each side of a tile: what a construction returns.

    >>> Sides(north=1, east=2, south=3, west=4).west
    4
    """

    north: Any
    east: Any
    south: Any
    west: Any


NULL = Glue("", 0)


@dataclass(frozen=True, slots=True)
class Tile:
    """A tile type. `colour` is `#rrggbb`, and at `concentration` 0 the type is not in solution.

    `role` is "interior", "margin" or "boundary"; left out, it follows from the strengths.

    >>> Tile("corner", "1", north=Glue("y", 2), east=Glue("x", 2)).glues[0]
    Glue(colour='y', strength=2)
    """

    name: str
    label: str
    north: Glue = NULL
    east: Glue = NULL
    south: Glue = NULL
    west: Glue = NULL
    concentration: float = 1.0
    colour: str | None = None
    role: Role | None = None

    @property
    def glues(self) -> tuple[Glue, Glue, Glue, Glue]:
        """North, east, south, west."""
        return (self.north, self.east, self.south, self.west)


class Double(NamedTuple):
    """Two types that are the halves of one double tile: the west and the east one, or the north and the south one."""

    first: int
    second: int
    vertical: bool = False

    @property
    def side(self) -> int:
        """The side of the first half that is joined to the second."""
        return SOUTH if self.vertical else EAST


@dataclass(frozen=True)
class RunOptions:
    """What a tile file sets as the defaults of a run; None where it is silent."""

    gse: float | None = None
    gmc: float | None = None
    rate_constant: float | None = None
    size: int | None = None
    max_tiles: int | None = None
    fission: str | None = None  # one of FISSIONS
    canvas: str | None = None  # one of CANVASES
    shape: tuple[int, int] | None = None  # width and height, or a tube's rows and columns; `size` is the larger
    place: tuple[int, int] | None = None  # on a tube: the row and the column of the first seed tile
    alpha: float | None = None  # rgrow's: the concentration is e^(alpha - Gmc). `rate_constant` includes e^alpha
    anneal: tuple[float, ...] | None = None  # Xgrow's: the first Gse, and the time constant in seconds
    linan: tuple[float, ...] | None = None  # Xgrow's: enthalpy, entropy, first and last °C, and seconds for a degree
    gfc: float | None = None  # Xgrow's: the concentration of the assemblies, on the scale of Gmc

    @property
    def tube_rows(self) -> int | None:
        """How many rows go round the tube, if the canvas is one."""
        return self.shape[0] if self.shape and is_tube(self) else None


def is_tube(options: RunOptions) -> bool:
    """Whether the canvas is one of the two tubes."""
    return options.canvas in ("tube", "tube-diagonals")


@dataclass(frozen=True, repr=False)
class TileSystem(Drawable):
    """Tile types, a seed of `(x, y, index of the type)` and a temperature.

    >>> line = Glue("line", 2)
    >>> TileSystem("rod", (Tile("a", "a", east=line), Tile("b", "b", west=line)))
    <TileSystem 'rod' (as-is): 2 tile types>
    """

    name: str
    tiles: tuple[Tile, ...]
    seed: tuple[tuple[int, int, int], ...] = ((0, 0, 0),)
    temperature: float = 2
    bonds: tuple[tuple[Glue, Glue, float], ...] = ()  # extra, symmetric, between different glues
    options: RunOptions = field(default_factory=RunOptions)
    scheme: str = "as-is"
    scale: int = 1  # tiles along one side of a cell of the pattern
    labelled: bool = True  # false where a file gave no labels, so that names stand in for them
    warnings: tuple[str, ...] = ()  # what the file asks for that is not modelled
    not_simulated: tuple[str, ...] = ()  # features of the file under which a kTAM run would mislead
    doubles: tuple[Double, ...] = ()
    not_audited: tuple[str, ...] = ()  # features of the file that are left out, and could change error-free growth

    def __post_init__(self) -> None:
        if not self.tiles:
            raise InputError("there are no tile types", "define at least one")
        require_few_types(len(self.tiles))
        if not 0 < self.temperature <= limits.STRENGTH:
            raise InputError(f"the temperature is {self.temperature}", "give a positive number such as 2")
        for tile in self.tiles:
            if not 0 <= tile.concentration < math.inf:
                cause = f"tile {excerpt(tile.name)} has concentration {tile.concentration}"
                raise InputError(cause, "give 0 or more")
        strengths = {glue.strength for tile in self.tiles for glue in tile.glues}
        for strength in strengths.union(bond[2] for bond in self.bonds):
            if not 0 <= strength <= limits.STRENGTH:
                raise InputError(f"a bond has strength {strength}", f"give 0 to {limits.STRENGTH}")
        self._check_seed()
        self._check_doubles()

    def _check_seed(self) -> None:
        if not self.seed or not all(0 <= tile < len(self.tiles) for _, _, tile in self.seed):
            raise InputError("the seed names no tile type of the set", "place at least one, by its index")
        if len({(x, y) for x, y, _ in self.seed}) < len(self.seed):
            raise InputError("two seed tiles lie on one site", "remove one")
        xs, ys, _ = zip(*self.seed, strict=True)
        if max(max(xs) - min(xs), max(ys) - min(ys)) >= limits.CANVAS:
            raise InputError("the seed is wider than the largest canvas", f"keep it within {limits.CANVAS:,}")

    def _check_doubles(self) -> None:
        halves = [half for first, second, _ in self.doubles for half in (first, second)]
        if not all(0 <= half < len(self.tiles) for half in halves):
            raise InputError("a double tile names no tile type of the set", "give both halves by their indices")
        if len(self.joints) < len(halves):
            name = excerpt(self.tiles[Counter(halves).most_common(1)[0][0]].name)
            raise InputError(f"tile {name} is a half twice over", "give each double tile two types of its own")
        placed = {self._one_name(x, y): tile for x, y, tile in self.seed} if halves else {}
        for x, y, tile in self.seed:
            if tile in self.joints:
                side, partner = self.joints[tile]
                if placed.get(self._one_name(x + STEPS[side][0], y + STEPS[side][1])) != partner:
                    half, other = (excerpt(self.tiles[index].name) for index in (tile, partner))
                    cause = f"in the seed, the half {half} is without its partner {other}"
                    raise InputError(cause, f"put that on its {SIDE_NAMES[side]} side")

    def _one_name(self, x: int, y: int) -> Site:
        """The same for all the copies of a site on a tube."""
        return (x - y, (x + y) % rows) if (rows := self.options.tube_rows) else (x, y)

    def __repr__(self) -> str:
        return f"<TileSystem {self.name!r} ({self.scheme}): {len(self.tiles)} tile types>"

    def __getstate__(self) -> dict[str, Any]:
        """Pickles and copies leave out all that was worked out from the fields and is kept here."""
        return {each.name: getattr(self, each.name) for each in fields(self)}

    @cached_property
    def joints(self) -> dict[int, tuple[int, int]]:
        """For each half of a double tile, the side on which it is joined and its partner."""
        firsts = {double.first: (double.side, double.second) for double in self.doubles}
        return firsts | {double.second: (opposite(double.side), double.first) for double in self.doubles}

    @cached_property
    def outer_glues(self) -> tuple[tuple[Glue, ...], ...]:
        """Each type's glues, with none on a joint. That is never exposed, whatever a file writes there."""
        glues: list[tuple[Glue, ...]] = [tile.glues for tile in self.tiles]
        for half, (joint, _) in self.joints.items():
            glues[half] = tuple(NULL if side == joint else glue for side, glue in enumerate(glues[half]))
        return tuple(glues)

    @cached_property
    def concentrations(self) -> tuple[float, ...]:
        """Each type's concentration. A double tile has that of its first half."""
        firsts = {second: first for first, second, _ in self.doubles}
        return tuple(self.tiles[firsts.get(index, index)].concentration for index in range(len(self.tiles)))

    @cached_property
    def supply(self) -> tuple[float, ...]:
        """The concentrations on which verdicts rest: a type that is there only as a trace has none."""
        trace = TRACE * min(1.0, max(self.concentrations))
        return tuple(amount if amount > trace or amount == ONLY_IN_ATAM else 0.0 for amount in self.concentrations)

    @cached_property
    def traces(self) -> tuple[int, ...]:
        """The indices of the types at a trace concentration."""
        return tuple(i for i, amount in enumerate(self.concentrations) if amount and not self.supply[i])

    @cached_property
    def judged(self) -> tuple[int, ...]:
        """The indices of all types but the traces that are no part of the seed."""
        ignored = set(self.traces) - {tile for _, _, tile in self.seed}
        return tuple(i for i in range(len(self.tiles)) if i not in ignored)

    @cached_property
    def strengths(self) -> Strengths:
        """The ordinary bond, and which glues are partners."""
        return Strengths(self.outer_glues, self.supply, self.bonds, self.temperature)

    @cached_property
    def roles(self) -> tuple[Role, ...]:
        """Each type's role. Unless it is stated, interior means that all outer glues bind, none of them alone."""
        roles: list[Role] = []
        for index, tile in enumerate(self.tiles):
            outer = (g for side, g in enumerate(tile.glues) if side != self.joints.get(index, (None,))[0])
            roles.append(tile.role or ("interior" if all(map(self._is_weak, outer)) else "boundary"))
        for first, second, _ in self.doubles:
            roles[first] = roles[second] = min(
                roles[first], roles[second], key=("boundary", "margin", "interior").index
            )
        return tuple(roles)

    def _is_weak(self, glue: Glue) -> bool:
        read = self.strengths
        return 0 < read.in_bonds(glue) < read.threshold / read.unit

    @property
    def interior(self) -> tuple[int, ...]:
        """The indices of the interior types. One that is not in solution can be no error, and is left out."""
        return tuple(i for i, role in enumerate(self.roles) if role == "interior" and self.supply[i])

    @property
    def glue_count(self) -> int:
        """The sticky-end pairs to design. A glue used both horizontally and vertically counts twice."""
        meant = self.strengths.meant
        sides = {(side % 2, glue) for tile in self.judged for side, glue in enumerate(self.outer_glues[tile])}
        pairs = {
            (axis, frozenset([glue, max(meant[glue], key=lambda other: (other == glue, meant[glue][other]))]))
            for axis, glue in sides
            if glue in meant
        }
        return len(pairs)

    def mirrored(self, flip_x: bool, flip_y: bool) -> TileSystem:
        """The system with east and west exchanged, or north and south, or both."""
        if not (flip_x or flip_y):
            return self
        if self.options.tube_rows and flip_x != flip_y:
            raise UnsuitableError("the mirror image of a tube wraps along the other diagonal", "flip both x and y")

        def mirror(tile: Tile) -> Tile:
            east, west = (tile.west, tile.east) if flip_x else (tile.east, tile.west)
            north, south = (tile.south, tile.north) if flip_y else (tile.north, tile.south)
            return replace(tile, north=north, east=east, south=south, west=west)

        seed = tuple((-x if flip_x else x, -y if flip_y else y, tile) for x, y, tile in self.seed)
        doubles = tuple(
            Double(second, first, vertical) if (flip_y if vertical else flip_x) else Double(first, second, vertical)
            for first, second, vertical in self.doubles
        )
        tiles = list(map(mirror, self.tiles))
        for double in doubles:  # the other half may now come first
            tiles[double.first] = replace(tiles[double.first], concentration=self.concentrations[double.first])
        options = replace(self.options, place=None) if self.options.place else self.options
        return replace(self, tiles=tuple(tiles), seed=seed, doubles=doubles, options=options)


def with_only(system: TileSystem, types: Container[int]) -> TileSystem:
    """The system with all other types out of solution."""
    tiles = (tile if index in types else replace(tile, concentration=0.0) for index, tile in enumerate(system.tiles))
    return replace(system, tiles=tuple(tiles))


def require_few_types(count: int, cells_each: int = 1, mend: str = "use a smaller set") -> None:
    """Refuse more tile types than the limit, which is lower where each type carries many cells."""
    most = min(limits.TILE_TYPES, limits.WINDOW_CELLS // cells_each)
    if count > most:
        raise TooLargeError(f"too many tile types: more than the limit of {most:,}", mend)
