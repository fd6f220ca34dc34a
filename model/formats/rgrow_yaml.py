"""The YAML format of Xgrow and rgrow. It is read here, and written by `yaml_writer`."""

import difflib
import re
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any

from model import limits
from model.errors import InputError, excerpt
from model.formats import values
from model.formats.dialects import RGROW, XGROW
from model.formats.doubles import lone_half
from model.formats.draft import LOOSE_SEED, Draft, Entry
from model.formats.options import apply_option
from model.formats.yaml_bonds import BondTable
from model.formats.yaml_tree import Digits, Fields, parse_yaml
from model.formats.yaml_writer import losses, write
from model.tiles.system import Double, TileSystem, require_few_types

__all__ = ["losses", "read", "write"]

_OPTION_SECTIONS = ("xgrowargs", "options", "params")
_LISTS = ("tiles", "bonds", "glues")
_TILE_KEYS = frozenset({"edges", "name", "stoic", "color", "colour", "shape", "label", "role", "true_name"})
_BOND_KEYS = frozenset({"name", "strength", "true_name"})
_PAIRS = ("doubletiles", "hdoubletiles", "vdoubletiles")
_SEEDS = ("seed", "initstate", "importfile")  # the last that a file has is its seed
# Keys that only one program reads show whose file it is.
_XGROW_KEYS = frozenset({"t", "k", "initstate", "importfile", "periodic", "wander", "pause", "window", "tmax", "emax"})
_RGROW_KEYS = frozenset({
    "options", "params", "model", "threshold", "kf", "k_f", "alpha", "α", "canvas_type", "hdoubletiles",
    "chunk_handling", "chunk_size", "tracking", "start_paused",
})  # fmt: skip
# The north, east, south and west of each half, as places among six edges that run clockwise from the north-west.
_HALVES = {False: ((0, None, 4, 5), (1, 2, 3, None)), True: ((0, 1, None, 5), (None, 2, 3, 4))}


def read(path: Path) -> TileSystem:
    """The system in a YAML file."""
    reader = _Reader(path)
    content = reader.draft.read(path)
    if content.count("edges") > limits.TILE_TYPES:  # parsing that many would take seconds
        require_few_types(len(re.findall(r"""edges["']?\s*+:""", re.sub(r"(?m)^ *#.*", "", content))))
    document = parse_yaml(content)
    try:
        return reader.system(document)
    except InputError as error:
        raise error.at(path, reader.line) from None


class _Reader:
    def __init__(self, path: Path) -> None:
        self.path, self.draft = path, Draft(path)
        self.line: int | None = None  # of what is being read
        self.bonds = BondTable()
        self.sides: list[list[int]] = []
        self.indices: dict[str | None, int] = {}  # of the types, by the names that the file gives them
        self.ours: dict[tuple[str, str | None], Fields] = {}  # what our export adds to a named bond or tile

    def system(self, document: Any) -> TileSystem:
        if not isinstance(document, Fields):
            raise InputError("this is not a tile set", "give a list named tiles, each with its edges")
        sections = [document]
        for key in _OPTION_SECTIONS:
            if document.get(key) is not None:
                sections.append(self.mapping(self.value(document, key), key))
        self.refuse_alhambra(sections)
        self.choose_dialect(sections)
        if document.get("tileproof") is not None:
            self.take_ours(self.mapping(self.value(document, "tileproof"), "tileproof"))
        for bond in self.listed(sections, "bonds"):
            self.bond(self.mapping(bond, "a bond", _BOND_KEYS))
        self.tiles(sections)
        extra = dict(map(self.extra_bond, self.listed(sections, "glues")))
        self.options(sections)
        self.line = None
        table, bonds = self.bonds.glues(extra)
        return self.draft.system(([table[number] for number in numbers] for numbers in self.sides), bonds)

    def refuse_alhambra(self, sections: list[Fields]) -> None:
        for tile in self.listed(sections, "tiles"):
            kind = tile.get("type") if isinstance(tile, Fields) else None
            stranded = isinstance(kind, str) and kind.lower().startswith(("tiledao", "tile_dao", "sst", "flatish"))
            if stranded or (isinstance(tile, Fields) and "ends" in tile and "edges" not in tile):
                mend = "have Alhambra write the Xgrow tile set of this design, and give that file"
                raise InputError("this is an Alhambra design for DNA sequences, which is not supported", mend)

    def choose_dialect(self, sections: list[Fields]) -> None:
        """A file is taken for rgrow's unless only Xgrow could make sense of it."""
        given = {key: value for section in sections for key, value in section.items()}
        xgrows = given.keys() & _XGROW_KEYS or isinstance(given.get("seed"), str) or given.get("fission") == "chunk"
        self.draft.dialect = XGROW if xgrows and not given.keys() & _RGROW_KEYS else RGROW
        if self.draft.dialect == XGROW:
            self.bonds.numbers["null"] = 0

    def take_ours(self, section: Fields) -> None:
        self.draft.describe(section)
        for key in ("bonds", "tiles"):
            for item in self.listed([section], key):
                self.ours[key, self.text(self.mapping(item, f"an entry of {key}"), "name")] = item

    def value(self, fields: Fields, key: str) -> Any:
        self.line = fields.lines.get(key, fields.line)
        return fields.get(key)

    def mapping(self, node: Any, what: str, keys: frozenset[str] | None = None) -> Fields:
        if not isinstance(node, Fields):
            raise InputError(f"{what} is {excerpt(node)}", "write it as key: value pairs")
        if keys and not keys.issuperset(node):
            for key in node:
                if key not in keys:
                    self.draft.unknown("key", key, what)
        return node

    def listed(self, sections: list[Fields], key: str) -> Iterator[Any]:
        for section in sections:
            if section.get(key) is None:
                continue
            if not isinstance(items := self.value(section, key), list):
                raise InputError(f"{key} is not a list", "begin each entry with a dash")
            for item in items:
                self.line = getattr(item, "line", self.line)
                yield item

    def text(self, fields: Fields, key: str) -> str | None:
        return None if fields.get(key) is None else values.text(self.value(fields, key), key)

    def bond(self, fields: Fields) -> None:
        strength = values.strength(self.value(fields, "strength")) if "strength" in fields else 1
        colour = self.text(self.ours.get(("bonds", self.text(fields, "name")), fields), "true_name")
        self.line = fields.line
        if "name" in fields:
            self.bonds.declare(fields["name"], strength, colour)
        else:
            self.bonds.declare_next(strength)

    def tiles(self, sections: list[Fields]) -> None:
        """The listed types, and after them the second half of each tile that has six edges."""
        halves = [self.tile(self.mapping(tile, "a tile", _TILE_KEYS)) for tile in self.listed(sections, "tiles")]
        if not halves:
            raise InputError("there are no tile types", "give a list named tiles, each with its edges")
        for first, vertical in enumerate(halves):
            if vertical is not None:
                name, six = self.draft.name(first), self.sides[first]
                joint = self.bonds.joint(f"{name}_db")
                one, other = ([joint if at is None else six[at] for at in half] for half in _HALVES[vertical])
                self.sides[first] = one
                name += "_bottom" if vertical else "_right"
                self.add(name, replace(self.draft.entries[first], name=name), other)
                self.pair(first, len(self.sides) - 1, vertical)

    def tile(self, fields: Fields) -> bool | None:
        """Take a listed type. If it is double, say whether it is vertical."""
        shape = (self.text(fields, "shape") or "single").lower()
        if shape not in ("s", "single", "h", "horizontal", "v", "vertical"):
            raise InputError(f"a tile has the shape {excerpt(shape)}", "use S, H or V")
        edges, double = self.value(fields, "edges"), shape[0] != "s"
        count = len(edges) if isinstance(edges, list) else 0
        if double and count != 6:
            raise InputError("a double tile does not have six edges", "list them clockwise from the north-west")
        if not double and count != 4:
            mend = "for a double tile, add shape: H or shape: V" if count == 6 else "write edges: [N, E, S, W]"
            raise InputError("a tile is not a square with four edges", mend)
        sides = [self.bonds.number(edge) for edge in edges]
        name = self.text(fields, "name")
        ours = self.ours.get(("tiles", name), fields)
        entry = Entry(
            name=self.text(ours, "true_name") if "true_name" in ours else name,
            label=self.text(fields if "label" in fields else ours, "label"),
            colour=self.draft.colour(self.text(fields, "color") or self.text(fields, "colour")),
            role=values.role(self.text(fields if "role" in fields else ours, "role")),
        )
        if fields.get("stoic") is not None:
            entry.concentration = values.concentration(self.value(fields, "stoic"))
        self.add(name, entry, sides)
        return shape[0] == "v" if double else None

    def add(self, name: str | None, entry: Entry, sides: list[int]) -> None:
        require_few_types(len(self.sides) + 1)
        self.indices.setdefault(name, len(self.sides))
        self.draft.entries.append(entry)
        self.sides.append(sides)

    def pair(self, first: int, second: int, vertical: bool) -> None:
        self.draft.pairs.add(Double(first, second, vertical), self.sides.__getitem__, self.draft.name)

    def index(self, written: Any, what: str) -> int:
        """The type that a name or a bare number stands for."""
        name = values.text(written, what)
        if name in self.indices and not isinstance(written, Digits):
            return self.indices[name]
        if name.isdigit():
            return values.whole(name, what, 1, len(self.sides)) - 1
        raise InputError(f"{what} {excerpt(name)} is not defined", "name one of the set")

    def extra_bond(self, item: Any) -> tuple[tuple[int, int], float]:
        if not isinstance(item, list) or len(item) != 3:
            raise InputError(f"an entry of glues is {excerpt(item)}", "write [bond, bond, strength]")
        a, b = sorted(map(self.bonds.number, item[:2]))
        return (a, b), values.strength(item[2])

    def options(self, sections: list[Fields]) -> None:
        holders = {key: section for section in sections for key in section if section[key] not in (None, [])}
        for section in sections:
            for key in section:
                if key in _PAIRS:
                    self.pairs(section, key)
                elif key not in _LISTS + _SEEDS and not (section is sections[0] and key in _OPTION_SECTIONS):
                    self.option(key, self.value(section, key))
        for xgrows, rgrows in (("t", "threshold"), ("k", "kf")):
            if xgrows in holders and rgrows in holders:
                if value := values.number(self.value(holders[xgrows], xgrows), xgrows):
                    apply_option(self.draft, xgrows, holders[xgrows][xgrows])
                if value and value != values.number(self.value(holders[rgrows], rgrows), rgrows):
                    self.draft.warn(f"Xgrow reads {xgrows} and rgrow reads {rgrows}, which differ; {xgrows} is used")
        if "size" in holders:
            self.value(holders["size"], "size")
        self.draft.settle_canvas()
        self.seeds({key: holders[key] for key in _SEEDS if key in holders})
        self.draft.settle_seed()

    def pairs(self, section: Fields, key: str) -> None:
        for item in self.listed([section], key):
            if not isinstance(item, list) or len(item) != 2 or None in item:
                raise lone_half(item, f"{key}: [[one, other]]")
            first, second = (self.index(half, "the double tile's half") for half in item)
            self.pair(first, second, key == "vdoubletiles")

    def option(self, key: str, value: Any) -> None:
        if isinstance(value, list | dict) and (
            near := difflib.get_close_matches(key[:40], _LISTS + _OPTION_SECTIONS + _SEEDS + _PAIRS, 1, 0.75)
        ):  # to skip a misspelt section would change what grows
            raise InputError(f"{excerpt(key)} is not expected here", f"did you mean {near[0]}, at the top?")
        if key != "tileproof":
            apply_option(self.draft, key, value)

    def seeds(self, holders: dict[str, Fields]) -> None:
        for key, section in holders.items():
            before, value = self.draft.seed if self.draft.seeded else None, self.value(section, key)
            if key == "importfile":
                self.draft.import_seed(self.path, values.text(value, key))
                continue
            self.seed(value)
            if key == "initstate" and set(before or ()) != set(self.draft.seed):
                if before:
                    self.draft.warn("Xgrow starts from initstate and rgrow from seed, which differ; initstate is used")
                if len(self.draft.seed) > 1:
                    self.draft.leave_out(LOOSE_SEED)

    def seed(self, value: Any) -> None:
        if isinstance(value, str):
            value = [part.strip() for part in value.split(",", 3)]
        several = isinstance(value, list) and isinstance(value[0], list)
        self.draft.seed, self.draft.seeded, line = [], True, self.line
        for place in value if several else [value]:
            self.line = getattr(place, "line", self.line)
            if not isinstance(place, list) or len(place) != 3 or not isinstance(place[2], str):
                raise InputError(f"a seed tile is {excerpt(place)}", "write [row, column, tile]")
            row, column = (values.whole(part, "a coordinate of the seed") for part in place[:2])
            self.draft.seed.append((column, -row, self.index(place[2], "the seed's tile")))
        self.line = line
