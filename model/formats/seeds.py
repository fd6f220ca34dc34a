"""A seed on the canvas that a file asks for."""

from collections.abc import Callable, Iterable, Sequence

from model.errors import InputError
from model.formats.doubles import Seed, whole_seed
from model.tiles.canvases import tube_of
from model.tiles.system import Double, RunOptions, is_tube


def fitted(
    seed: Sequence[tuple[int, int, int]], options: RunOptions, doubles: Iterable[Double], name: Callable[[int], str]
) -> Seed:
    """The seed with every double tile whole. It is refused if it overlaps itself or passes the end of a tube."""
    if is_tube(options):
        tube = tube_of(options, seed[0][:2])
        whole = whole_seed(seed, doubles, name, tube.fold)
        for x, y, _ in whole:
            if not tube.holds(*tube.fold(x, y)):
                cause = f"a seed tile lies in column {tube.place(*tube.fold(x, y))[1]}, past the end of the tube"
                raise InputError(cause, f"use columns {tube.margin} to {tube.columns - tube.margin - 1}")
        return whole
    if options.canvas == "torus" and options.size:
        width, height = options.shape or (options.size, options.size)
        return whole_seed(seed, doubles, name, lambda x, y: (x % width, y % height))
    return whole_seed(seed, doubles, name)
