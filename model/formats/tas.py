"""The pair of files of ISU TAS, PyTAS and WebTAS: tile types in a `.tds`, and the system in a `.tdp`."""

import difflib
import re
from dataclasses import replace
from functools import lru_cache
from itertools import islice
from pathlib import Path

from model import limits
from model.errors import InputError, excerpt
from model.formats import exports, tas_paths, values
from model.formats.draft import Draft, Entry, unique
from model.formats.options import apply_option
from model.formats.values import numeral
from model.growth.sequence import grow, seed_box
from model.tiles.palette import tile_colours
from model.tiles.system import ONLY_IN_ATAM, SIDE_NAMES, Glue, RunOptions, TileSystem, is_tube, require_few_types

_SIDES = [(f"{side.upper()}LABEL", f"{side.upper()}BIND") for side in SIDE_NAMES]
_KEYWORDS = frozenset(
    {"TILENAME", "LABEL", "TILECOLOR", "TEXTCOLOR", "CONCENTRATION", "CREATE"}
    | {"UPLABEL", "UPBIND", "DOWNLABEL", "DOWNBIND"}
    | {keyword for side in _SIDES for keyword in side}
)
_COMMENTS = ("#", "%", "//")
_MOST_UNKNOWN = 100
_ESCAPE = re.compile(r"\\u\{((?:10[0-9a-f]{4}|[0-9a-f]{1,5})?)\}")
_UNSAFE = re.compile(r"[^ -~]|\\(?=u\{)|^ | \Z")
_UNSAFE_IN_WORD = re.compile(r"[^!-~]|\\(?=u\{)")  # some readers keep only the first word of a value
# A seed line is split at spaces and at =, and WebTAS takes one that begins like an option for that option.
_UNSAFE_IN_SEED = re.compile(r"[^!-~]|\\(?=u\{)|=|^[#%/]|^(?=(?ai:mode|temperature)).")
_PROBE = 48  # how far from the seed an export is tried


def read(path: Path) -> TileSystem:
    """The system in a `.tdp` and its `.tds`, given either."""
    tdp = tas_paths.system_file(path) if path.suffix.lower() == ".tds" else path
    draft = Draft(tdp)
    lines = list(islice(tas_paths.system_lines(draft.read(tdp)), values.MOST_ENTRIES + 2))
    first, reference = lines.pop(0) if lines else (1, "")
    values.require_few(len(lines), "seed tiles and options")
    if not (tds := tas_paths.tile_file(tdp, reference)):
        cause = f"the tile file {excerpt(reference)} is not there"
        raise InputError(cause, "the first line names the .tds, relative to this file", tdp, first)
    types = _Types(draft)
    types.read(tds)
    draft.seed = []
    for line, text in lines:
        try:
            types.seed_or_option(text)
        except InputError as error:
            raise error.at(tdp, line) from None
    if not draft.seed:
        raise InputError("there is no seed", "add a line with a tile's name, x and y", tdp)
    draft.settle_canvas()
    draft.settle_seed()
    system = draft.system(types.sides)
    return system if draft.kinetic else _with_absent_types(system)


def _with_absent_types(system: TileSystem) -> TileSystem:
    """TAS's aTAM attaches a type of concentration 0. Only a seed's type that fits nowhere near it is left out."""
    absent = {index for index, tile in enumerate(system.tiles) if not tile.concentration}
    if not absent:
        return system
    if absent <= {tile for _, _, tile in system.seed} and _intruder(system) is None:
        warning = f"the seed has concentration 0 and fits nowhere within {_PROBE} sites, so it is not in solution"
        return replace(system, warnings=(*system.warnings, warning))
    tiles = tuple(replace(tile, concentration=tile.concentration or ONLY_IN_ATAM) for tile in system.tiles)
    warning = f"TAS's aTAM attaches tiles of concentration 0, so theirs is taken as {ONLY_IN_ATAM}"
    return replace(system, tiles=tiles, warnings=(*system.warnings, warning))


class _Types:
    """The tile types of a `.tds`, and the seed made of them."""

    def __init__(self, draft: Draft) -> None:
        self.draft = draft
        self.sides: list[tuple[Glue, ...]] = []
        self.indices: dict[str, list[int]] = {}
        self.seen: set[tuple[object, ...]] = set()
        self.unknown: set[str] = set()
        self.fields: dict[str, str] = {}  # of the tile being read
        self.plane: int | None = None

    def read(self, path: Path) -> None:
        content = self.draft.read(path)
        fields, line, last = self.fields, 0, 0
        try:
            require_few_types(len(re.findall(r"\n[ \t]*+create\b", content.lower())))
            for line, text in enumerate(content.split("\n"), 1):
                if not (parts := text.split(None, 1)):
                    continue
                keyword, value = parts[0].upper(), parts[1].rstrip() if len(parts) > 1 else ""
                if keyword not in _KEYWORDS:
                    self.skip(parts[0])
                elif keyword == "CREATE":
                    self.create()
                elif fields.setdefault(keyword, value) != value:
                    raise InputError(f"one tile has {keyword} twice", "end each tile with CREATE")
                else:
                    last = line
                    if value and keyword.endswith("BIND"):
                        if _strength(value) and keyword in ("UPBIND", "DOWNBIND"):
                            cause = f"3D tile sets ({keyword} {value[:20]}) are not supported"
                            raise InputError(cause, "use a set with north, east, south and west glues only")
                    elif value and keyword == "CONCENTRATION":
                        values.concentration(value)
        except InputError as error:
            raise error.at(path, line or None) from None
        if fields:
            raise InputError("the last tile is not ended by CREATE", "is the file cut short?", path, last)
        if not self.sides:
            raise InputError("there are no tile types", "define one, from TILENAME to CREATE", path)

    def skip(self, word: str) -> None:
        if word in self.unknown or word.startswith(_COMMENTS):
            return
        self.unknown.add(word)
        # To skip a misspelt keyword would change what grows.
        near = difflib.get_close_matches(word[:40].upper(), _KEYWORDS, 1, 0.8)
        if near or len(self.unknown) > _MOST_UNKNOWN:
            mend = f"did you mean {near[0]}, then a space?" if near else "is this a .tds file?"
            raise InputError(f"unknown keyword {excerpt(word)}", mend)
        self.draft.unknown("keyword", word)

    def create(self) -> None:
        get = self.fields.get
        if not get("TILENAME"):
            raise InputError("a tile has no TILENAME", "give it one before CREATE")
        name = _unescaped(get("TILENAME", ""))
        entry = Entry(
            name,
            _unescaped(label) if (label := get("LABEL")) else None,
            values.concentration(get("CONCENTRATION") or 1),
            self.draft.colour(get("TILECOLOR"), x11=False),
        )
        sides = tuple([Glue(_unescaped(get(label, "")), _strength(get(bind) or "0")) for label, bind in _SIDES])
        self.fields.clear()
        if (definition := (name, entry.label, sides)) in self.seen:
            self.draft.warn("tiles that are repeated with the same name, label and glues count once")
            return
        self.seen.add(definition)
        self.indices.setdefault(name, []).append(len(self.sides))
        self.sides.append(sides)
        self.draft.entries.append(entry)

    def seed_or_option(self, text: str) -> None:
        for count in (2, 3):
            written, *place = text.rsplit(None, count)
            if len(place) == count and (name := _unescaped(written)) in self.indices:
                return self.place(name, *(values.whole(part, "a coordinate of the seed") for part in place))
        key, equals, value = text.partition("=")
        if equals:
            return apply_option(self.draft, key.strip(), value.strip())
        if len(words := text.split(None, 2)) == 3 and _unescaped(words[0]) not in self.indices:
            raise InputError(f"the seed's tile {excerpt(words[0])} is not defined", "name one of the .tds")
        raise InputError(f"cannot read {excerpt(text)}", "write an option as Temperature=2, or a seed as name x y")

    def place(self, name: str, x: int, y: int, z: int = 0) -> None:
        if self.plane not in (None, z):
            raise InputError("3D seeds are not supported", "give every seed tile the same z")
        self.plane = z
        if len(self.indices[name]) > 1:
            self.draft.warn(f"the seed's tile {excerpt(name)} has several definitions; the first is used")
        self.draft.seed.append((x, y, self.indices[name][0]))


@lru_cache(maxsize=64)
def _strength(text: str) -> float:
    return values.strength(text)


def _unescaped(text: str) -> str:
    if "\\" not in text:
        return text
    return values.text(_ESCAPE.sub(lambda match: chr(int(match[1], 16)) if match[1] else "", text), "a name")


def _escaped(text: str, unsafe: re.Pattern[str] = _UNSAFE) -> str:
    """The format has no quoting, so a character that would break a line is spelled by its code point."""
    return unsafe.sub(lambda match: f"\\u{{{ord(match[0]):x}}}", text)


def losses(system: TileSystem) -> list[str]:
    """What the two files cannot carry."""
    mend = "export to .yaml or .json"
    if system.doubles:
        raise InputError("TAS has no double tiles, and their halves would attach one at a time", mend)
    if is_tube(system.options):
        raise InputError("TAS grows on a plane, and this system is a tube", mend)
    if any(strength for _, _, strength in system.bonds):
        raise InputError("TAS cannot express extra bonds between different glues", mend)
    strengths = {glue.strength for tile in system.tiles for glue in tile.glues}
    if fractions := sorted(s for s in {system.temperature, *strengths} if s != int(s)):
        raise InputError(f"TAS cannot express the fractional strength or temperature {fractions[0]}", mend)
    if (name := _intruder(system)) is not None:
        raise InputError(f"the tile {excerpt(name)} has concentration 0, but TAS's aTAM would attach it", mend)
    found = exports.common_losses(system)
    if any(tile.role for tile in system.tiles):
        unstated = replace(system, tiles=tuple(replace(tile, role=None) for tile in system.tiles))
        if unstated.interior != system.interior:
            found.append("TAS has no roles, so other tiles will count as interior when the file is read")
    if system.scale != 1:
        found.append(f"TAS cannot say that a block of {system.scale}x{system.scale} tiles is one cell")
    if system.options != RunOptions():
        found.append("the options of a run (Gse, Gmc, k, size, smax, fission, the canvas) are left out")
    return found


def _intruder(system: TileSystem) -> str | None:
    """A type that is not in solution, but would attach near the seed if it were."""
    order = sorted(range(len(system.tiles)), key=lambda index: system.tiles[index].concentration > 0)
    if not (absent := sum(not tile.concentration for tile in system.tiles)):
        return None
    # Growth takes the first of rival types, so the absent ones go first.
    places = {index: place for place, index in enumerate(order)}
    tiles = tuple(replace(system.tiles[index], concentration=1.0) for index in order)
    trial = replace(system, tiles=tiles, seed=tuple((x, y, places[tile]) for x, y, tile in system.seed))
    growth = grow(trial, seed_box(trial, _PROBE), max_tiles=limits.TILE_TYPES)
    first = growth.assembly.grid[growth.inputs > 0].min(initial=absent)
    return tiles[first].name if first < absent else None


def write(system: TileSystem, path: Path) -> dict[Path, str]:
    """The content of the `.tdp` and of the `.tds`, given the path of either."""
    tdp, tds = (path if path.suffix.lower() == end else path.with_suffix(end) for end in (".tdp", ".tds"))
    in_seed = {tile for _, _, tile in system.seed}
    names = [
        _escaped(name, _UNSAFE_IN_SEED if index in in_seed else _UNSAFE_IN_WORD) or r"\u{}"
        for index, name in enumerate(unique([tile.name for tile in system.tiles]))
    ]
    labelled = exports.states_labels(system)
    lines = []
    for tile, name, colour in zip(system.tiles, names, tile_colours(system), strict=True):
        lines += [f"TILENAME {name}", f"LABEL {_escaped(tile.label) if labelled else ''}"]
        for (label, bind), glue in zip(_SIDES, tile.glues, strict=True):
            lines += [f"{bind} {numeral(glue.strength)}", f"{label} {_escaped(glue.colour, _UNSAFE_IN_WORD)}"]
        lines.append(f"TILECOLOR {colour}")
        if tile.concentration != 1:
            lines.append(f"CONCENTRATION {numeral(tile.concentration)}")
        lines += ["CREATE", ""]
    head = [tas_paths.reference(tds), f"Temperature={numeral(system.temperature)}"]
    seed = [f"{names[tile]} {x} {y}" for x, y, tile in system.seed]
    return {tdp: "\n".join(head + seed) + "\n", tds: "\n".join(lines)}
