"""What the writers for other programs share: numbered glues, a place for the seed, and common losses."""

from typing import Any

from model import limits
from model.errors import InputError, excerpt
from model.formats.dialects import our_energies
from model.formats.draft import ASKS_FOR_ATAM
from model.growth.analysis import analyse
from model.growth.sequence import seed_box
from model.tiles.canvases import tube_of
from model.tiles.system import NULL, Glue, TileSystem, is_tube
from model.tiles.temperature import doubt

_USUAL_SIZE = 128
_BORDER = 2  # rgrow keeps this many rows and columns empty on each side of its canvas


def glue_numbers(system: TileSystem) -> dict[Glue, int]:
    """A number for each glue, in order of appearance; the null glue has 0."""
    sides = [glue for tile in system.tiles for glue in tile.glues]
    glues = dict.fromkeys([NULL, *sides, *(glue for a, b, _ in system.bonds for glue in (a, b))])
    return {glue: number for number, glue in enumerate(glues)}


def placed_seed(system: TileSystem) -> list[tuple[int, int, int]]:
    """The seed on the export's canvas, as Xgrow and rgrow count: (row from the north, column, tile from 1)."""
    if is_tube(system.options):
        tube = tube_of(system.options, system.seed[0][:2])
        return [(*tube.place(*tube.fold(x, y)), tile + 1) for x, y, tile in system.seed]
    (rows, columns), seed = extent(system), seed_box(system)
    width, height = columns - 2 * _BORDER, rows - 2 * _BORDER
    if seed.width <= width and seed.height <= height:
        box, border = analyse(system).room(max(width, height)).canvas(width, height), _BORDER
    else:  # only a torus can be so small, and it has no edge to keep clear of
        box, border = seed, 0
    top = box.y + box.height - 1 + border
    return [((top - y) % rows, (x - box.x + border) % columns, tile + 1) for x, y, tile in system.seed]


def has_several_seed_tiles(system: TileSystem) -> bool:
    """Whether the seed is more than Xgrow's option `seed` can say: one tile, which may be double."""
    return len(system.seed) > 1 + any(system.seed[0][2] in double[:2] for double in system.doubles)


def extent(system: TileSystem) -> tuple[int, int]:
    """The rows and columns of the export's canvas. One that wraps is part of the system, so it is never changed."""
    run, seed = system.options, seed_box(system)
    if is_tube(run):
        tube = tube_of(run)
        return tube.rows, tube.columns
    width, height = run.shape or (run.size or 0,) * 2
    fits = max(seed.width, 2) + 2 * _BORDER <= width and max(seed.height, 2) + 2 * _BORDER <= height
    return (height, width) if fits or (width and run.canvas == "torus") else (_size(system),) * 2


def _size(system: TileSystem) -> int:
    seed = seed_box(system)
    needed = max(seed.width, seed.height, 2) + 2 * _BORDER
    if needed > limits.CANVAS:
        raise InputError("the seed leaves no room on the largest canvas", "export to .tdp or .json")
    return min(max(_USUAL_SIZE, 1 << (2 * needed).bit_length()), limits.CANVAS)


def is_kinetic(system: TileSystem) -> bool:
    """Whether the other program should run the kTAM, as the file that gave these energies meant it to."""
    return (system.options.gse, system.options.gmc) != (None, None) and ASKS_FOR_ATAM not in system.not_simulated


def energies(system: TileSystem) -> dict[str, float]:
    """Gse and Gmc as a run here would have them. Each program has other defaults, so both are always written."""
    return dict(
        zip(("Gse", "Gmc"), our_energies(system.temperature, system.options.gse, system.options.gmc), strict=True)
    )


def states_labels(system: TileSystem) -> bool:
    """Whether the labels say anything that the names do not."""
    return system.labelled or any(tile.label != tile.name for tile in system.tiles)


def about(system: TileSystem) -> dict[str, Any]:
    """What `Draft.describe` takes back. That a set has labels shows in its tiles."""
    facts = {"name": system.name, "scheme": system.scheme, "scale": system.scale}
    return facts if system.labelled == states_labels(system) else facts | {"labelled": False}


def common_losses(system: TileSystem) -> list[str]:
    """What no format but our own carries."""
    features = dict.fromkeys(system.not_simulated + system.not_audited)
    found = [
        f"the export leaves out {feature}"
        for feature in features
        if feature != ASKS_FOR_ATAM and feature != doubt(system)
    ]
    if doubt(system):
        found.append(f"the export does not say that {doubt(system)}")
    if system.options.alpha:
        found.append("alpha is written as a part of the rate constant, and no longer sets the concentration")
    if len({tile.name for tile in system.tiles}) < len(system.tiles):
        found.append("tiles that share a name are told apart by a count, as in a~2")
    return found


def canvas_losses(system: TileSystem) -> list[str]:
    """The losses of the formats with a canvas and numbered glues."""
    for a, b, _ in system.bonds:
        if a == b:
            raise InputError(f"an extra bond joins {excerpt(a.colour)} to itself", "set that glue's strength")
    found, size = common_losses(system), max(extent(system))
    if system.options.size not in (None, size):
        found.append(f"a canvas of {system.options.size} does not suit the seed, so it is {size}")
    return found
