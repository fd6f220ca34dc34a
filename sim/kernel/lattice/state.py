"""The records that make up a run.

A site is empty or holds a tile. An empty site may also hide a weak tile, which is drawn only when something asks
(see `hidden_tiles`). Each site has one total rate, and is listed in the group of nearly equal rates.
Time is counted in units of 1 / (k exp(-Gmc)), so a type attaches at a rate equal to its concentration.
"""

from typing import Annotated, Any

import numba
import numpy as np

from sim.kernel.machine.bits import rarely
from sim.kernel.machine.compiled import called, inlined
from sim.kernel.machine.draws import candidate, draw_quickly, exponential_from, uniform
from sim.kernel.machine.memory import entries_of, rows_of

EMPTY = -1
CERTAIN = 2**16  # a chance of 1, as a bound on hiding
GROUPS, BANDS, BUSIEST = 48, 256, 8
SPREAD = np.uint64(0x9E3779B97F4A7C15)  # a factor that spreads keys over the slots of a hash table
RIVALS = 60  # as many as fill three lines of the processor's cache
OFF, KEEP_SEEDED, KEEP_LARGEST, CHUNK = range(4)  # in the order of model.tiles.system.FISSIONS


def layout(**fields: Any) -> np.dtype[Any]:
    """A record with these fields; a pair is an array of that length."""
    return np.dtype([(name, *kind) if isinstance(kind, tuple) else (name, kind) for name, kind in fields.items()], True)


def fill(record: Any, **values: Any) -> None:
    """Set fields of a record. A dictionary sets those of a part, and a table stands for its address."""
    for name, value in values.items():
        if isinstance(value, dict):
            fill(record[name], **value)
        else:
            record[name] = value.ctypes.data if isinstance(value, np.ndarray) and not record[name].shape else value


def sharing(record: np.dtype[Any], **owners: str) -> np.dtype[Any]:
    """A record with further fields, each in the bytes of another that is never in use at the same time."""
    fields: dict[str, Any] = dict(record.fields or {})
    fields |= {name: fields[owner] for name, owner in owners.items()}
    formats, offsets = zip(*fields.values(), strict=True)
    described: Any = {"names": list(fields), "formats": formats, "offsets": offsets, "itemsize": record.itemsize}
    return np.dtype(described, align=True)


_INT, _REAL = np.int64, np.float64

# One line of the processor's cache.
_PLACED = layout(
    key=np.uint64,  # 16 bits for each side: the code of the glue that faces this site, or 0 if no tile does
    since=_REAL,  # from when `tile` is known to be what it holds; that lies ahead while it shows a weak tile
    held=_INT,  # the total strength of its tile's bonds
    near=(np.int32, 4),
    tile=np.int32,
    slot=np.int32,  # its place in the lists of the groups
    wanted=np.int32,  # on a front that is watched: the type that error-free growth would place
    hiding=np.uint16,  # a bound on the chance that it hides a tile, as a share of CERTAIN
    group=np.uint8,
    bonds=np.uint8,  # a bit for each side that is bonded, or joined to the other half of a double; 0 if it is empty
    company=np.uint8,  # a bit for each side that had a neighbour when the tile came,
    grip=np.uint8,  # and for each that was bonded then
    inputs=np.uint8,  # the input sides of `wanted`
    fixed=np.bool_,  # the seed, a wall, or behind the front
    compound=np.bool_,  # its tile may leave with others, so that its rate depends on more than its own bonds
    mark=np.uint8,  # for searches, and 0 between them
    counted=np.bool_,  # it is in the list that has every shown tile
    offered=np.bool_,  # its shown tile has been offered a neighbour
)
# With bytes of their own, these would not fit in that line, and runs would take up to 7% longer.
SITE = sharing(
    _PLACED,
    weak_tile="held",  # the type of an empty site's shown tile,
    hung_by="company",  # the side by which that hangs,
    booked="grip",  # and whether it has an offer on the agenda
    faulty="grip",  # behind a steady front: whether the cell has a fault
)
# One side of one type. The last type is the wall.
FACE = layout(
    glue=np.int32,  # equal on two sides that bind or are joined, unless by an extra bond
    number=np.int32,  # for looking up extra bonds
    strength=_INT,  # in the largest unit that divides every strength
    supply=_REAL,  # the total concentration of the types that bond with it
    first=np.int32,  # where those start among the offers
    count=np.int32,
    onward=(_REAL, 4),  # if all those are single tiles that it holds weakly: their most supply on each side
    uniform=np.bool_,  # whether they are
)
# A glue that meets a site on one side: a face that has it, and what is read most of that.
FACING = layout(face=np.int32, first=np.int32, count=np.int32, uniform=np.int32)
# One type, in two lines of the processor's cache. What is read often of its faces is here again.
KIND = layout(
    key=np.uint64,  # of a site whose neighbours bond with it on every side
    codes=np.uint64,  # what it adds to the keys of its neighbours
    strength=(_INT, 4),
    concentration=_REAL,
    mate=np.uint16,  # the other half of a double tile,
    joint=np.int8,  # and the side on which that is, or -1
    uniform=np.uint8,  # a bit for each side
    supply=(_REAL, 4),
    first=(np.int32, 4),
    count=(np.int32, 4),
)
# One slot of an alias table: `tile` with probability `keep` / 2^32, otherwise `other`.
OFFER = layout(keep=np.uint32, tile=np.uint16, other=np.uint16)
EXTRA = layout(key=_INT, strength=_INT)  # a slot of a hash table; the key is two glues' numbers, a << 32 | b, or 0
# What can happen at an empty site with one key,
ATTACHABLE = layout(
    key=np.uint64,
    hiding=np.uint16,
    group=np.uint8,
    only=np.int32,  # the type of the attachments that do not hang, if there is just one, or else -1
    drawn=_REAL,  # their rate
    rate=_REAL,  # of all its events
)
# and what is needed less often.
DETAIL = layout(
    chance=_REAL,  # of hiding a tile, in the long run
    decay=_REAL,  # the rate at which the odds tend to that
    reach=(_REAL, 4),  # the running sum, over the sides, of the rate at which a hidden tile may be offered a neighbour
    ends=(np.uint32, 3),  # the running sum of the facing sides' shares of the supply, times 2^31
    bend=np.float32,  # see `below_chance`
    best=np.int32,  # the type that is held most strongly, if that reaches the temperature, or else EMPTY
    bulk=np.uint8,  # the bit of the side whose list of weak tiles need not be read
    rival_count=np.uint8,  # how many types attach without hanging; 0 if there are too many to list
    even=np.bool_,  # whether they have one concentration
    rivals=(np.uint16, RIVALS),
)
FALL = layout(rate=_REAL, group=_INT)  # of a tile, for each total strength; the group is 0 until it is needed
INDEX = layout(at=np.int32)
# The choice of a step's site: two random numbers, the group and slot that they stand for, and what is left of them.
PICK = layout(share=_REAL, word=np.uint64, group=np.int32, slot=np.int32, rest=np.uint64)
BOOKING = layout(time=_REAL, at=_INT)

# The parts of the state. Each has one owner, which is named first.
# `groups`: the lists of sites,
_LISTS = layout(
    ends=(_INT, GROUPS),  # the slot past each group's list,
    gaps=(_INT, GROUPS),  # the slot of its first gap,
    tops=(_INT, GROUPS),  # and the slot past the last one that is in use
)
# and their rates.
_GROUPS = layout(
    count=_INT,
    total=_REAL,
    doubtful=_REAL,  # a total below this may have lost too many digits
    resized=np.bool_,  # since the picks were laid out
    bounds=(_REAL, GROUPS),
    weights=(_REAL, GROUPS),  # each bound times the length of its list
    hits=(_INT, GROUPS),
    order=(np.uint8, GROUPS),  # the busiest first
    of_band=(np.uint8, 2 * BANDS),
)
# `picks`: when the next step comes, and where.
_PICKS = layout(
    wait=_REAL,  # in mean waits
    mean_wait=_REAL,
    turn=_INT,  # how many picks have been used,
    stale=_INT,  # and how many of the next were read before the lists changed
    shares=(_REAL, BUSIEST),  # the running sum of the busiest groups' weights
)
# `weak`: the tiles that are hidden or shown,
_UNPLACED = layout(
    hiding_sum=_INT,  # the sum of the sites' bounds on hiding
    shown_count=_INT,  # the length of the list that has every shown tile
    booked=_INT,  # how many offers are on the agenda,
    due=_REAL,  # and the time of the first
)
# and their rates.
_WEAK = layout(
    strength=_INT,  # of the one bond by which a hidden tile hangs; -1 if none is hidden
    slight=_INT,  # a tile whose wrong pairs give it no more than this is not drawn
    fall=_REAL,
    life=_REAL,  # one over that
    tear=_REAL,  # the rate at which a weak tile leaves with one that hangs on it; 0 if fission is off
    along=_REAL,  # see Chemistry
    across=(_REAL, 2),
)
# `changes`: what splitting needs to know of a front.
_WATCH = layout(
    on=np.bool_,
    inputs=np.bool_,  # whether right tiles that are early are suspects too
    alarm=np.bool_,  # something happened at or beside a wrong tile
    wrong=_INT,  # how many tiles are not the wanted ones,
    suspect_count=_INT,  # and how many entries their list has
    changed=_INT,  # the site of the latest change
)
# `fission`: the sites that leave together, and the tiles bonded to them;
_PIECE = layout(size=_INT, sites=(np.int32, 4), around=(np.int32, 8))
# how many sites the last search found, and the lowest of them, or -1 if one is fixed.
_SEARCH = layout(found=_INT, lowest=_INT)
# `Board`: the model,
_MODEL = layout(
    doubles=np.bool_,  # whether there are any double tiles,
    intricate=np.bool_,  # double tiles or extra bonds,
    compounds=np.bool_,  # and double tiles or chunks
    fission=_INT,
    gse=_REAL,  # for each unit of strength
    gmc=_REAL,
    threshold=_INT,
    wall=_INT,
)
# and the addresses and sizes of the tables.
_TABLES = layout(
    **dict.fromkeys(("sites", "members", "picks", "agenda", "shown_sites", "queue", "suspects"), _INT),
    **dict.fromkeys(("faces", "kinds", "offers", "facing", "shortlist", "extras", "extra_slots"), _INT),
    **dict.fromkeys(("falls", "fall_count", "attachables", "details", "attachable_shift"), _INT),
    many_keys=np.bool_,  # whether the keys are too many for the processor's cache
)
STATE = layout(
    # What each copy of a run has for itself. It comes first, so that it is saved as one stretch of bytes.
    lists=_LISTS,
    unplaced=_UNPLACED,
    watch=_WATCH,
    now=_REAL,
    tiles=_INT,
    # What all copies share.
    random=np.uint64,
    events=_INT,
    steps=_INT,
    record=_INT,  # the most tiles so far,
    record_time=_REAL,  # and when that was
    floor=_INT,  # a run stops after any step that leaves no more tiles than this
    site_count=_INT,
    picks=_PICKS,
    groups=_GROUPS,
    piece=_PIECE,
    search=_SEARCH,
    model=_MODEL,
    weak=_WEAK,
    tables=_TABLES,
)
State = Annotated[Any, numba.from_dtype(STATE)]
Word = Annotated[Any, numba.uint64]
CHANGING_BYTES = STATE.fields["random"][1] if STATE.fields else 0

index_row = rows_of(INDEX)
site_at, kind_of, member = rows_of(SITE, "sites"), rows_of(KIND, "kinds"), rows_of(INDEX, "members")
face_at, facing_at, offer_at = rows_of(FACE, "faces"), rows_of(FACING, "facing"), rows_of(OFFER, "offers")
fall_at, extra_at, booking_at = rows_of(FALL, "falls"), rows_of(EXTRA, "extras"), rows_of(BOOKING, "agenda")
attachable_at, detail_at = rows_of(ATTACHABLE, "attachables"), rows_of(DETAIL, "details")
pick_at = rows_of(PICK, "picks")
near = entries_of("near")  # the index of a site's neighbour on a side


@inlined
def face_of(state: Any, tile: Any, side: Any) -> Any:
    return face_at(state, 4 * tile + side)


@inlined
def bond(state: Any, face: Any, other: Any) -> Any:
    """The strength between two abutting sides: 0 for the joint of a double tile, and -1 if they do not bond."""
    if rarely(state.tables.extra_slots > 0) and face.glue != other.glue:
        return _extra_bond(state, np.int64(face.number) << 32 | other.number)
    return face.strength | -np.int64(face.glue != other.glue)


@called
def _extra_bond(state: State, key: int) -> int:
    slot = np.int64(np.uint64(key) * SPREAD >> np.uint64(32))
    while True:
        extra, slot = extra_at(state, slot & state.tables.extra_slots - 1), slot + 1
        if extra.key == key or not extra.key:
            return extra.strength


@inlined
def random_word(state: Any) -> Any:
    state.random, word = draw_quickly(state.random)
    return word


@inlined
def random_share(state: Any) -> Any:
    """A number in [0, 1)."""
    return uniform(random_word(state))


@inlined
def random_wait(state: Any) -> Any:
    """An exponential variate of mean 1."""
    word = random_word(state)
    wait, inside = candidate(word)
    return _rare_wait(state, word) if rarely(not inside) else wait


@called
def _rare_wait(state: State, word: Word) -> float:
    return exponential_from(random_word(state), word)[1]
