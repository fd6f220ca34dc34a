"""A path played again, tile by tile, from the glues as the set gives them and with none of the search's tables."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator

from model.tiles.system import STEPS, Site, TileSystem, opposite

Step = tuple[dict[Site, int], bool]  # the sites and the types of one single or double tile, and whether it attaches


def energies(
    system: TileSystem,
    placed: dict[Site, int],
    steps: Iterable[Step],
    fold: Callable[[int, int], Site] = lambda x, y: (x, y),
    wrong_pairs: bool = True,
) -> list[int] | None:
    """Take the steps on an assembly, and give its energy after each, from 0. None if the kTAM allows no such step.

    >>> from model.tiles.system import Glue, Tile
    >>> weak, strong = Glue("a", 1), Glue("b", 2)
    >>> types = Tile("s", "", east=weak), Tile("t", "", east=strong, west=weak), Tile("u", "", west=strong)
    >>> rod, grow = TileSystem("", types), [({(1, 0): 1}, True), ({(2, 0): 2}, True)]
    >>> energies(rod, {(0, 0): 0}, [*grow, ({(2, 0): 2}, False), ({(1, 0): 1}, False)])
    [1000000000, 1000000000, 1000000000, 0]
    >>> energies(rod, {(0, 0): 0}, [*grow, ({(1, 0): 1}, False)]) is None
    True
    """
    read, glues, found = system.strengths, system.outer_glues, [0]
    slight = read.real if wrong_pairs else {}

    def bonds(site: Site, tile: int) -> Iterator[tuple[Site, int]]:
        for side, (dx, dy) in enumerate(STEPS):
            if (other := fold(site[0] + dx, site[1] + dy)) in placed:
                own, met = glues[tile][side], glues[placed[other]][opposite(side)]
                units = read.meant.get(own, {}).get(met, 0) or slight.get(own, {}).get(met, 0)
                if units or system.joints.get(tile) == (side, placed[other]):
                    yield other, units

    def is_whole(piece: dict[Site, int]) -> bool:
        (x, y), tile = next(iter(piece.items()))
        if tile not in system.joints:
            return len(piece) == 1
        side, partner = system.joints[tile]
        return len(piece) == 2 and piece.get(fold(x + STEPS[side][0], y + STEPS[side][1])) == partner

    def hold_together(sites: list[Site]) -> bool:
        """The seed holds together whatever its glues."""
        reached, seed = sites[:1], [site for x, y, _ in system.seed if (site := fold(x, y)) in fixed]
        seen = set(reached)
        for site in reached:
            around = [other for other, _ in bonds(site, placed[site])] + (seed if site in fixed else [])
            reached += set(around) - seen
            seen.update(around)
        return seen.issuperset(sites)

    fixed = {fold(x, y) for x, y, tile in system.seed if placed.get(fold(x, y)) == tile} if placed else set()
    for piece, attaches in steps:
        if not attaches and any(site in fixed or placed.pop(site, None) != tile for site, tile in piece.items()):
            return None
        if not is_whole(piece) or any(site in placed or not system.supply[tile] for site, tile in piece.items()):
            return None
        made = [bond for site, tile in piece.items() for bond in bonds(site, tile)]
        if placed and not (made and (attaches or hold_together([site for site, _ in made]))):
            return None
        lacks = read.threshold - sum(units for _, units in made) if placed else 0  # a first tile comes from solution
        found.append(found[-1] + (lacks if attaches else -lacks))
        placed.update(piece if attaches else {})
    return found[1:]
