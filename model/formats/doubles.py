"""Double tiles as files declare them: two types that are checked to fit, and a seed that holds both or neither."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any

from model.errors import InputError, excerpt
from model.tiles.system import EAST, SIDE_NAMES, SOUTH, Double, Site, opposite

Seed = tuple[tuple[int, int, int], ...]


class Pairs:
    """The double tiles read so far."""

    def __init__(self) -> None:
        self._of_half: dict[int, Double] = {}

    def add(self, double: Double, sides: Callable[[int], Sequence[Any]], name: Callable[[int], str]) -> None:
        """Take a pair, given the four bonds and the name of each type. To repeat a pair is harmless."""
        first, second, vertical = double
        if first == second:
            raise InputError(f"tile {excerpt(name(first))} is both halves of a double tile", "name two types")
        for half in (first, second):
            if self._of_half.setdefault(half, double) != double:
                cause = f"tile {excerpt(name(half))} is in two double tiles"
                raise InputError(cause, "give each double tile two types of its own")
        side = SOUTH if vertical else EAST
        if sides(first)[side] != sides(second)[opposite(side)]:
            one, other = SIDE_NAMES[side], SIDE_NAMES[opposite(side)]
            cause = f"the {one} bond of tile {excerpt(name(first))} is not the {other} bond of {excerpt(name(second))}"
            raise InputError(cause, f"the halves of a double tile share that bond; name the {other} half first")

    def all(self) -> tuple[Double, ...]:
        """Each pair once, in the order of the file."""
        return tuple(dict.fromkeys(self._of_half.values()))


def lone_half(written: object, spelling: str) -> InputError:
    """The error for a pair that does not name two types."""
    return InputError(f"the double tile {excerpt(written)} is not two halves", f"name both, as in {spelling}")


def whole_seed(
    seed: Iterable[tuple[int, int, int]],
    doubles: Iterable[Double],
    name: Callable[[int], str],
    fold: Callable[[int, int], Site] = lambda x, y: (x, y),
) -> Seed:
    """The seed with its partner beside each half. `fold` gives one name to the copies of a site on a wrapped canvas.

    >>> whole_seed([(0, 0, 1)], [Double(0, 1)], str)
    ((0, 0, 1), (-1, 0, 0))
    """
    partners: dict[int, tuple[int, int, int]] = {}
    for first, second, vertical in doubles:
        dx, dy = (0, -1) if vertical else (1, 0)
        partners |= {first: (dx, dy, second), second: (-dx, -dy, first)}
    placed: dict[Site, tuple[int, int, int]] = {}
    for x, y, tile in seed:
        if placed.setdefault(fold(x, y), (x, y, tile))[2] != tile:
            raise InputError("two seed tiles lie on one site", "remove one")
    for site in list(placed):
        x, y, tile = placed[site]
        if tile in partners:
            dx, dy, partner = partners[tile]
            beside = fold(x + dx, y + dy)
            if beside in placed and placed[beside][2] != partner:
                cause = f"in the seed, the half {excerpt(name(tile))} is without its partner {excerpt(name(partner))}"
                raise InputError(cause, f"move tile {excerpt(name(placed[beside][2]))}, which has the partner's site")
            placed[beside] = (x + dx, y + dy, partner)
    return tuple(placed.values())
