"""Glues, tile types and tile systems. x runs east and y runs north."""

from __future__ import annotations

import math
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, Literal, NamedTuple

from model import limits
from model.display import Drawable
from model.errors import InputError, TooLargeError, excerpt

NORTH, EAST, SOUTH, WEST = SIDES = (0, 1, 2, 3)
SIDE_NAMES = ("north", "east", "south", "west")
STEPS = ((0, 1), (1, 0), (0, -1), (-1, 0))

FISSIONS = ("off", "keep-seeded", "keep-largest", "chunk")
CANVASES = ("square", "torus", "tube", "tube-diagonals")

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


class Glue(NamedTuple):
    """A sticky end. Equal glues bind with their strength.

    >>> Glue("a", 1).mismatches(Glue("a", 2)), Glue("a", 0).mismatches(Glue("b", 0))
    (True, False)
    """

    colour: str
    strength: float

    def mismatches(self, other: Glue) -> bool:
        """Whether the two differ in colour or strength. Two strength-0 sides never mismatch."""
        return self != other and bool(self.strength or other.strength)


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

    def _check_seed(self) -> None:
        if not self.seed or not all(0 <= tile < len(self.tiles) for _, _, tile in self.seed):
            raise InputError("the seed names no tile type of the set", "place at least one, by its index")
        if len({(x, y) for x, y, _ in self.seed}) < len(self.seed):
            raise InputError("two seed tiles lie on one site", "remove one")
        xs, ys, _ = zip(*self.seed, strict=True)
        if max(max(xs) - min(xs), max(ys) - min(ys)) >= limits.CANVAS:
            raise InputError("the seed is wider than the largest canvas", f"keep it within {limits.CANVAS:,}")

    def __repr__(self) -> str:
        return f"<TileSystem {self.name!r} ({self.scheme}): {len(self.tiles)} tile types>"

    def __getstate__(self) -> dict[str, Any]:
        """Pickles and copies leave out the analysis, which `analyse` keeps here."""
        return {name: value for name, value in vars(self).copy().items() if name != "_analysis"}

    @cached_property
    def roles(self) -> tuple[Role, ...]:
        """Each type's role. Unless it is stated, interior means four glues that bind, none of them alone."""
        return tuple(
            tile.role or ("interior" if all(0 < g.strength < self.temperature for g in tile.glues) else "boundary")
            for tile in self.tiles
        )

    @property
    def interior(self) -> tuple[int, ...]:
        """The indices of the interior types."""
        return tuple(index for index, role in enumerate(self.roles) if role == "interior")

    @property
    def glue_count(self) -> int:
        """The sticky-end pairs to design. A glue used both horizontally and vertically counts twice."""
        bonded = {glue for a, b, _ in self.bonds for glue in (a, b)}
        sides = {(side % 2, glue) for tile in self.tiles for side, glue in enumerate(tile.glues)}
        return sum(1 for _, glue in sides if glue.strength or glue in bonded)

    def mirrored(self, flip_x: bool, flip_y: bool) -> TileSystem:
        """The system with east and west exchanged, or north and south, or both."""
        if not (flip_x or flip_y):
            return self

        def mirror(tile: Tile) -> Tile:
            east, west = (tile.west, tile.east) if flip_x else (tile.east, tile.west)
            north, south = (tile.south, tile.north) if flip_y else (tile.north, tile.south)
            return replace(tile, north=north, east=east, south=south, west=west)

        seed = tuple((-x if flip_x else x, -y if flip_y else y, tile) for x, y, tile in self.seed)
        return replace(self, tiles=tuple(map(mirror, self.tiles)), seed=seed)


def require_few_types(count: int, cells_each: int = 1, mend: str = "use a smaller set") -> None:
    """Refuse more tile types than the limit, which is lower where each type carries many cells."""
    most = min(limits.TILE_TYPES, limits.WINDOW_CELLS // cells_each)
    if count > most:
        raise TooLargeError(f"too many tile types: more than the limit of {most:,}", mend)
