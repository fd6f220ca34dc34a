"""A witness played again, tile by tile, from the glues as the set gives them and with none of the search's tables."""

from __future__ import annotations

from collections.abc import Callable, Iterable

from model.tiles.system import STEPS, Site, TileSystem, opposite

Step = Iterable[tuple[Site, int]]  # the sites and the types of one single or double tile


def replayed_cost(
    system: TileSystem,
    placed: dict[Site, int],
    steps: Iterable[Step],
    fold: Callable[[int, int], Site],
    wrong_pairs: bool = True,
) -> list[int] | None:
    """Add the steps to an assembly, and give what each slip among them lacks. None if some step is impossible.

    >>> from model.tiles.system import Glue, Tile
    >>> weak, strong = Glue("a", 1), Glue("b", 2)
    >>> types = Tile("s", "", east=weak), Tile("t", "", east=strong, west=weak), Tile("u", "", west=strong)
    >>> rod = TileSystem("", types)
    >>> replayed_cost(rod, {(0, 0): 0}, [[((1, 0), 1)], [((2, 0), 2)]], lambda x, y: (x, y))
    [1000000000]
    >>> replayed_cost(rod, {(0, 0): 0}, [[((1, 0), 2)]], lambda x, y: (x, y)) is None
    True
    """
    read, lacks = system.strengths, []
    for step in map(dict, steps):
        firm = slight = 0
        for (x, y), tile in step.items():
            around = [fold(x + dx, y + dy) for dx, dy in STEPS]
            joint, partner = system.joints.get(tile, (None, None))
            whole = len(step) == 1 if joint is None else step.get(around[joint]) == partner
            if (x, y) in placed or not system.supply[tile] or not whole:
                return None
            for side, other in enumerate(around):
                if other in placed:
                    own, met = system.outer_glues[tile][side], system.outer_glues[placed[other]][opposite(side)]
                    firm += (meant := read.meant.get(own, {}).get(met, 0))
                    slight += 0 if meant or not wrong_pairs else read.real.get(own, {}).get(met, 0)
        if not firm + slight:
            return None
        if firm < read.threshold:
            lacks.append(max(0, read.threshold - firm - slight))
        placed.update(step)
    return lacks
