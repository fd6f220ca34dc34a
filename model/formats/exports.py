"""What the writers for other programs share: numbered glues, a place for the seed, and common losses."""

from typing import Any

from model import limits
from model.errors import InputError, excerpt
from model.tiles.analysis import analyse
from model.tiles.growth import seed_box
from model.tiles.system import NULL, Glue, TileSystem

_USUAL_SIZE = 128
_BORDER = 2  # rgrow keeps this many rows and columns empty on each side of its canvas


def glue_numbers(system: TileSystem) -> dict[Glue, int]:
    """A number for each glue, in order of appearance; the null glue has 0."""
    sides = [glue for tile in system.tiles for glue in tile.glues]
    glues = dict.fromkeys([NULL, *sides, *(glue for a, b, _ in system.bonds for glue in (a, b))])
    return {glue: number for number, glue in enumerate(glues)}


def placed_seed(system: TileSystem) -> tuple[int, list[tuple[int, int, int]]]:
    """The canvas size, and the seed as Xgrow counts: (row from the north, column, tile from 1)."""
    size = _size(system)
    box = analyse(system).canvas(size - 2 * _BORDER)
    top = box.y + box.height - 1
    return size, [(top - y + _BORDER, x - box.x + _BORDER, tile + 1) for x, y, tile in system.seed]


def _size(system: TileSystem) -> int:
    seed = seed_box(system)
    needed = max(seed.width, seed.height, 2) + 2 * _BORDER
    if needed > limits.CANVAS:
        raise InputError("the seed leaves no room on the largest canvas", "export to .tdp or .json")
    if system.options.size and needed <= system.options.size <= limits.CANVAS:
        return system.options.size
    return min(max(_USUAL_SIZE, 1 << (2 * needed).bit_length()), limits.CANVAS)


def is_kinetic(system: TileSystem) -> bool:
    """Whether the other program should run the kTAM, as the file that gave these energies meant it to."""
    return system.temperature == 2 and (system.options.gse, system.options.gmc) != (None, None)


def states_labels(system: TileSystem) -> bool:
    """Whether the labels say anything that the names do not."""
    return system.labelled or any(tile.label != tile.name for tile in system.tiles)


def about(system: TileSystem) -> dict[str, Any]:
    """What `Draft.describe` takes back. That a set has labels shows in its tiles."""
    facts = {"name": system.name, "scheme": system.scheme, "scale": system.scale}
    return facts if system.labelled == states_labels(system) else facts | {"labelled": False}


def common_losses(system: TileSystem) -> list[str]:
    """What no format but our own carries."""
    found = [f"the export leaves out {feature}" for feature in system.not_simulated]
    if len({tile.name for tile in system.tiles}) < len(system.tiles):
        found.append("tiles that share a name are told apart by a count, as in a~2")
    return found


def canvas_losses(system: TileSystem) -> list[str]:
    """The losses of the formats with a canvas and numbered glues."""
    for a, b, _ in system.bonds:
        if a == b:
            raise InputError(f"an extra bond joins {excerpt(a.colour)} to itself", "set that glue's strength")
    found, size = common_losses(system), _size(system)
    if system.options.size not in (None, size):
        found.append(f"a canvas of {system.options.size} does not suit the seed, so it is {size}")
    return found
