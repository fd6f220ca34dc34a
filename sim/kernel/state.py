"""The records that make up a run.

A site is empty or holds a tile. An empty site may also hide a weak tile, which is drawn only when something asks
(see `weak_tiles`). Each site has one total rate, and is listed in the group of rates within the same power of two.
Time is counted in units of 1 / (k exp(-Gmc)), so a type attaches at a rate equal to its concentration.
"""

from typing import Annotated, Any

import numba
import numpy as np

from sim.kernel.compiled import inlined
from sim.kernel.draws import draw, uniform
from sim.kernel.memory import rows_of

EMPTY = -1
LIGHT = 2**15  # the veil of a site that is known to hold a weak tile
GROUPS, OCTAVES = 24, 64
OFF, KEEP_SEEDED, KEEP_LARGEST, CHUNK = range(4)  # in the order of model.tiles.system.FISSIONS


def layout(**fields: Any) -> np.dtype[Any]:
    """A record with these fields; a pair is an array of that length."""
    return np.dtype([(name, *kind) if isinstance(kind, tuple) else (name, kind) for name, kind in fields.items()], True)


_INT, _REAL = np.int64, np.float64

# One line of the processor's cache.
SITE = layout(
    key=np.uint64,  # 16 bits for each side: the code of the glue that faces this site, or 0 if no tile does
    since=_REAL,  # when its tile came, or when it was last known to hide none
    held=_INT,  # the total strength of its tile's bonds
    near=(np.int32, 4),
    tile=np.int32,
    slot=np.int32,  # its place in its group
    wanted=np.int32,  # on a front that is watched: the type that error-free growth would place
    veil=np.uint16,  # a bound on the chance that it hides a tile, as a share of LIGHT
    group=np.uint8,
    bonds=np.uint8,  # a bit for each side that is bonded, or joined to the other half of a double tile
    company=np.uint8,  # a bit for each side that had a neighbour when the tile came,
    grip=np.uint8,  # and for each that was bonded then
    inputs=np.uint8,  # the input sides of `wanted`
    fixed=np.bool_,  # the seed, a wall, or behind the front
    compound=np.bool_,  # its tile may leave with others, so that its rate depends on more than its own bonds
    mark=np.uint8,  # for searches, and 0 between them
)
# One side of one type. The last type is the wall.
FACE = layout(
    code=np.uint64,  # what it adds to the key of the site that it faces
    glue=np.int32,  # equal on two sides that bind or are joined, unless by an extra bond
    number=np.int32,  # for looking up extra bonds
    strength=_INT,  # in the largest unit that divides every strength
    supply=_REAL,  # the total concentration of the types that bond with it
    first=np.int32,  # where those start among the offers
    count=np.int32,
    onward=(_REAL, 4),  # if all those are single tiles that it holds weakly: their most supply on each side
    uniform=np.bool_,  # whether they are
)
# `joint` is the side on which half of a double tile has its `mate`, or -1. `key` is that of a site
# whose neighbours have its own glues.
KIND = layout(concentration=_REAL, joint=np.int32, mate=np.int32, key=np.uint64)
# One slot of an alias table: `tile` with probability `keep` / 2^32, otherwise `other`.
OFFER = layout(keep=_INT, tile=np.int32, other=np.int32)
EXTRA = layout(key=_INT, strength=_INT)  # sorted by the two glues' numbers, a << 32 | b
# What can happen at an empty site with one key.
PROSPECT = layout(
    key=np.uint64,
    rate=_REAL,  # of all its events
    drawn=_REAL,  # of the attachments that are not hidden
    veil=np.uint16,
    bulk=np.uint8,  # the bit of the side whose list of weak tiles need not be read
    rivals=np.int32,  # how many types those are
    only=np.int32,  # the type, if there is one
    best=np.int32,  # the type that would be held most strongly,
    best_held=_INT,  # and how strongly
    supply=_REAL,  # summed over the facing sides
    offered=_REAL,  # a bound on the rate at which a hidden tile is offered neighbours
    odds=_REAL,  # of hiding a tile, in the long run
    decay=_REAL,  # the rate at which the odds tend to that,
    bend=_REAL,  # and the shape of their approach
)
INDEX = layout(at=np.int32)
NUMBER = layout(value=_REAL)

STATE = layout(
    # What changes. It comes first, so that a copy of the state is a copy of these bytes and of the tables.
    counts=(_INT, GROUPS),
    total=_REAL,  # the sum of count times bound
    now=_REAL,
    tiles=_INT,
    veiled=_INT,  # the sum of the sites' veils
    wrong=_INT,  # on a watched front, how many tiles are not the wanted ones,
    suspect_count=_INT,  # and how many entries their list has
    watching=np.bool_,
    # What does not, or is shared by all copies.
    random=np.uint64,
    events=_INT,
    firm_events=_INT,  # those that move a tile held at least as strongly as the temperature
    steps=_INT,
    record=_INT,  # the most tiles so far,
    record_time=_REAL,  # and when that was
    bounds=(_REAL, GROUPS),
    floors=(_REAL, GROUPS),
    hits=(_INT, GROUPS),
    order=(np.uint8, GROUPS),  # the groups, the busiest first
    group_of=(np.uint8, OCTAVES),
    groups=_INT,
    found=_INT,  # how many tiles the last search found,
    lowest=_INT,  # and the lowest of their sites, or -1 if one of them is fixed
    piece_size=_INT,
    piece=(np.int32, 4),  # the sites that leave together,
    around=(np.int32, 8),  # and the tiles bonded to them
    alarm=np.bool_,  # something happened at or beside a wrong tile
    # The model.
    doubles=np.bool_,  # whether there are any double tiles
    fission=_INT,
    gse=_REAL,  # for each unit of strength
    gmc=_REAL,
    threshold=_INT,
    weak=_INT,  # the strength of the one bond by which a hidden tile hangs; -1 if none is hidden
    weak_fall=_REAL,
    most_hidden=_REAL,  # a site hides tiles only if they arrive no faster than this
    wall=_INT,
    # The addresses and sizes of the tables.
    **dict.fromkeys(("sites", "members", "found_sites", "queue", "suspects", "site_count"), _INT),
    **dict.fromkeys(("faces", "kinds", "offers", "facing", "codes", "extras", "extra_count"), _INT),
    **dict.fromkeys(("falls", "fall_count", "prospects", "prospect_shift"), _INT),
)
State = Annotated[Any, numba.from_dtype(STATE)]
Word = Annotated[Any, numba.uint64]
CHANGING_BYTES = STATE.fields["random"][1] if STATE.fields else 0

index_row, number_row, extra_row = rows_of(INDEX), rows_of(NUMBER), rows_of(EXTRA)
site_row, face_row, kind_row, offer_row = rows_of(SITE), rows_of(FACE), rows_of(KIND), rows_of(OFFER)
prospect_row = rows_of(PROSPECT)


@inlined
def site_at(state: Any, index: Any) -> Any:
    return site_row(state.sites, index)


@inlined
def face_of(state: Any, tile: Any, side: Any) -> Any:
    return face_row(state.faces, 4 * tile + side)


@inlined
def kind_of(state: Any, tile: Any) -> Any:
    return kind_row(state.kinds, tile)


@inlined
def near(site: Any, side: Any) -> Any:
    """The index of a site's neighbour."""
    return np.int64(site.near[np.uint64(side)])


@inlined
def bond(state: Any, face: Any, other: Any) -> Any:
    """The strength between two abutting sides: 0 for the joint of a double tile, and -1 if they do not bond."""
    if face.glue == other.glue:
        return face.strength
    if not state.extra_count:
        return -1
    key, low, high = np.int64(face.number) << 32 | other.number, 0, state.extra_count - 1
    while low < high:
        middle = (low + high) >> 1
        low, high = (middle + 1, high) if extra_row(state.extras, middle).key < key else (low, middle)
    extra = extra_row(state.extras, low)
    return extra.strength if extra.key == key else -1


@inlined
def random_word(state: Any) -> Any:
    state.random, word = draw(state.random)
    return word


@inlined
def random_share(state: Any) -> Any:
    """A number in [0, 1)."""
    return uniform(random_word(state))
