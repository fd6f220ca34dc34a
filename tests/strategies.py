"""Random rules and tile sets for property tests."""

import random
from dataclasses import replace

from hypothesis import strategies as st

import verify
from verify import Glue, Tile, TileSystem


@st.composite
def rules(draw, shapes=((2, 2, 2), (2, 2, 3), (2, 2, 4), (3, 2, 2), (2, 3, 2), (3, 3, 2))):
    """A random table over a whole window, with axes that repeat or follow the rule."""
    width, height, alphabet = draw(st.sampled_from(shapes))
    salt, symbol = draw(st.integers(0, 10**6)), st.integers(0, alphabet - 1)
    cells = [(-dx, -dy) for dx in range(width) for dy in range(height)][1:]
    cells = draw(st.sampled_from([cells, cells[:1] + cells[height - 1 : height]]))
    origin = draw(symbol)
    x_axis, y_axis = (draw(st.sampled_from([None, [origin], [origin, (origin + 1) % alphabet]])) for _ in "xy")
    return verify.rule(
        lambda P: random.Random(f"{salt}{[P(*cell) for cell in cells]}").randrange(alphabet),
        alphabet, window=(width, height), origin=origin, outside=draw(symbol), x_axis=x_axis, y_axis=y_axis,
    )  # fmt: skip


@st.composite
def quadrant_sets(draw, most=4):
    """A few arbitrary interior types behind a seed and two axes, so that the inputs are south and west."""
    glue = st.sampled_from([Glue("a", 1), Glue("b", 1), Glue("c", 1), Glue("a", 1.5), Glue("", 0), Glue("z", 0)])
    x, y, a = Glue("x", 2), Glue("y", 2), Glue("a", 1)
    frame = (Tile("seed", "0", y, x), Tile("X", "0", a, x, west=x), Tile("Y", "0", y, a, y))
    rows = draw(st.lists(st.tuples(st.sampled_from("01"), glue, glue, glue, glue), min_size=1, max_size=most))
    return TileSystem("random", frame + tuple(Tile(f"t{i}", *row, role="interior") for i, row in enumerate(rows)))


def tiles(*rows, **options):
    """A system from rows like "name N E S W", where a glue is a name and a strength digit, and - is none."""

    def glue(text):
        return Glue("", 0) if text == "-" else Glue(text[:-1], int(text[-1]))

    split = [row.split() for row in rows]
    return TileSystem("test", tuple(Tile(name, name, *map(glue, sides)) for name, *sides in split), **options)


def addressed(side):
    """A square with a type for each site. Strong bonds run along its south and west edges from the corner."""

    def glue(way, along, across):
        return f"{way}{along}.{across}.{1 if across else 2}" if 0 < along < side else "-"

    sites = [(x, y) for y in range(side) for x in range(side)]
    rows = (
        f"t{x}.{y} {glue('v', y + 1, x)} {glue('h', x + 1, y)} {glue('v', y, x)} {glue('h', x, y)}" for x, y in sites
    )
    return replace(tiles(*rows), name="addressed")
