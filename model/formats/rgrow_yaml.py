"""The YAML format of Xgrow and rgrow."""

import difflib
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from model import limits
from model.errors import InputError, excerpt
from model.formats import exports, values
from model.formats.bond_types import resolve
from model.formats.draft import Draft, Entry, unique
from model.formats.options import apply_option
from model.formats.yaml_tree import Digits, Fields, parse_yaml
from model.tiles.palette import tile_colours
from model.tiles.system import TileSystem, require_few_types

_OPTION_SECTIONS = ("xgrowargs", "options", "params")
_LISTS = ("tiles", "bonds", "glues")
_TILE_KEYS = frozenset({"edges", "name", "stoic", "color", "colour", "shape", "label", "role", "true_name"})
_BOND_KEYS = frozenset({"name", "strength", "true_name"})
_NULL_NAMES = ("0", "null")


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
        self.draft = Draft(path)
        self.line: int | None = None  # of what is being read
        self.numbers = dict.fromkeys(_NULL_NAMES, 0)  # of bond types, by name
        self.named: list[int] = []  # the listed types that have a word for a name
        self.colours: list[str] = []
        self.strengths: list[float] = []

    def system(self, document: Any) -> TileSystem:
        if not isinstance(document, Fields):
            raise InputError("this is not a tile set", "give a list named tiles, each with its edges")
        sections = [document]
        for key in _OPTION_SECTIONS:
            if document.get(key) is not None:
                sections.append(self.mapping(self.value(document, key), key))
        for bond in self.listed(sections, "bonds"):
            self.bond(self.mapping(bond, "a bond", _BOND_KEYS))
        sides = [self.tile(self.mapping(tile, "a tile", _TILE_KEYS)) for tile in self.listed(sections, "tiles")]
        if not sides:
            raise InputError("there are no tile types", "give a list named tiles, each with its edges")
        extra = dict(map(self.extra_bond, self.listed(sections, "glues")))
        for section in sections:
            for key in section:
                if key not in _LISTS and not (section is document and key in _OPTION_SECTIONS):
                    self.option(key, self.value(section, key))
        self.line = None
        glues, bonds = resolve(self.colours, self.strengths, extra)
        return self.draft.system(([glues[number] for number in numbers] for numbers in sides), bonds)

    def value(self, fields: Fields, key: str) -> Any:
        self.line = fields.lines.get(key, fields.line)
        return fields.get(key)

    def mapping(self, node: Any, what: str, keys: frozenset[str] | None = None) -> Fields:
        if not isinstance(node, Fields):
            raise InputError(f"{what} is {excerpt(node)}", "write it as key: value pairs")
        if keys and not keys.issuperset(node):
            for key in node:
                if key not in keys:
                    self.draft.warn(f"the unknown key {excerpt(key)} of {what} is not used")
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

    def add_bond(self, name: str, colour: str, strength: float) -> int:
        self.colours.append(colour)
        self.strengths.append(strength)
        return self.numbers.setdefault(name, len(self.colours))

    def bond(self, fields: Fields) -> None:
        # Xgrow numbers a bond that has no name by its place in the list.
        name = self.text(fields, "name") if "name" in fields else str(len(self.colours) + 1)
        strength = values.strength(self.value(fields, "strength")) if "strength" in fields else 1
        if name is None or name in self.numbers:
            if strength != [0, *self.strengths][self.numbers[name or "0"]]:
                raise InputError(f"the bond {excerpt(name or '0')} has two strengths", "remove one")
            return
        colour = self.text(fields, "true_name")
        number = self.add_bond(name, name if colour is None else colour, strength)
        if not isinstance(fields.get("name"), Digits | None):
            self.named.append(number)

    def edge(self, name: Any) -> int:
        if name is None:
            return 0
        if isinstance(name, str) and name in self.numbers:
            return self.numbers[name]
        if isinstance(name, Digits) and (place := values.whole(name, "an edge")) <= len(self.named):
            return self.named[place - 1] if place else 0
        name = values.text(name, "an edge")
        return self.add_bond(name, name, 1)

    def tile(self, fields: Fields) -> list[int]:
        require_few_types(len(self.draft.entries) + 1)
        shape = (self.text(fields, "shape") or "single").lower()
        edges = self.value(fields, "edges")
        if shape in ("h", "v", "horizontal", "vertical") or (isinstance(edges, list) and len(edges) == 6):
            raise InputError("double tiles are not supported", "write the set with single tiles")
        if not isinstance(edges, list) or len(edges) != 4 or shape not in ("s", "single"):
            raise InputError("a tile is not a square with four edges", "write edges: [N, E, S, W]")
        sides = [self.edge(edge) for edge in edges]
        entry = Entry(
            name=self.text(fields, "true_name" if "true_name" in fields else "name"),
            label=self.text(fields, "label"),
            colour=self.draft.colour(self.text(fields, "color") or self.text(fields, "colour")),
            role=values.role(self.text(fields, "role")),
        )
        if fields.get("stoic") is not None:
            entry.concentration = values.concentration(self.value(fields, "stoic"))
        self.draft.entries.append(entry)
        return sides

    def extra_bond(self, item: Any) -> tuple[tuple[int, int], float]:
        if not isinstance(item, list) or len(item) != 3:
            raise InputError(f"an entry of glues is {excerpt(item)}", "write [bond, bond, strength]")
        a, b = sorted(map(self.edge, item[:2]))
        return (a, b), values.strength(item[2])

    def option(self, key: str, value: Any) -> None:
        if value is None:
            return
        if key == "seed":
            self.seed(value)
        elif key == "tileproof":
            self.draft.describe(self.mapping(value, key))
        elif isinstance(value, list | dict) and (
            near := difflib.get_close_matches(key[:40], (*_LISTS, *_OPTION_SECTIONS, "seed"), 1, 0.75)
        ):  # to skip a misspelt section would change what grows
            raise InputError(f"{excerpt(key)} is not expected here", f"did you mean {near[0]}, at the top?")
        else:
            apply_option(self.draft, key, value)

    def seed(self, value: Any) -> None:
        if isinstance(value, str):
            value = [part.strip() for part in value.split(",", 3)]
        several = isinstance(value, list) and value and isinstance(value[0], list)
        names = {entry.name: index for index, entry in reversed(list(enumerate(self.draft.entries)))}
        self.draft.seed = []
        for place in value if several else [value]:
            self.line = getattr(place, "line", self.line)
            if not isinstance(place, list) or len(place) != 3 or not isinstance(place[2], str):
                raise InputError(f"a seed tile is {excerpt(place)}", "write [row, column, tile]")
            row, column = (values.whole(part, "a coordinate of the seed") for part in place[:2])
            if place[2] in names and not isinstance(place[2], Digits):
                tile = names[place[2]]
            elif place[2].isdigit():
                tile = values.whole(place[2], "the seed's tile", 1, len(self.draft.entries)) - 1
            else:
                raise InputError(f"the seed's tile {excerpt(place[2])} is not defined", "name one of the set")
            self.draft.seed.append((column, -row, tile))


def losses(system: TileSystem) -> list[str]:
    """What a YAML file cannot carry."""
    return exports.canvas_losses(system)


def write(system: TileSystem, path: Path) -> dict[Path, str]:
    """The file's content. rgrow skips the keys that are ours: tileproof, label, role and true_name."""
    glues = list(exports.glue_numbers(system))
    # rgrow knows a bond by its name alone, and keeps the tile name "empty" for itself.
    bond_names = unique([glue.colour or "glue" for glue in glues[1:]], _NULL_NAMES)
    tile_names = unique([tile.name for tile in system.tiles], ["empty"])
    edges = dict(zip(glues, [0, *bond_names], strict=True))
    labelled = exports.states_labels(system)

    bonds = [_named(edges[glue], glue.colour) | {"strength": glue.strength} for glue in glues[1:]]
    tiles = [
        _named(name, tile.name)
        | {"edges": [edges[glue] for glue in tile.glues], "stoic": tile.concentration, "color": colour}
        | {"label": tile.label if labelled else None, "role": tile.role}
        for tile, name, colour in zip(system.tiles, tile_names, tile_colours(system), strict=True)
    ]
    extra = [[edges[a], edges[b], strength] for a, b, strength in system.bonds if strength]
    size, seed = exports.placed_seed(system)
    options = {
        "model": "kTAM" if exports.is_kinetic(system) else "aTAM",
        "threshold": system.temperature,
        "size": size,
        "seed": seed[0] if len(seed) == 1 else seed,
        "fission": "off",
        "Gse": system.options.gse,
        "Gmc": system.options.gmc,
        "kf": system.options.rate_constant,
        "smax": system.options.max_tiles,
    }
    lines = [f"tileproof: {_flow(exports.about(system))}"]
    for key, items in (("bonds", bonds), ("glues", extra), ("tiles", tiles)):
        if items:
            lines += [f"{key}:", *(f"  - {_flow(item)}" for item in items)]
    lines += ["xgrowargs:", *(f"  {key}: {_flow(v)}" for key, v in options.items() if v is not None)]
    return {path: "\n".join(lines) + "\n"}


def _named(name: Any, true_name: str) -> dict[str, Any]:
    return {"name": name, "true_name": None if name == true_name else true_name}


def _flow(value: Any) -> str:
    """One line of YAML, all in ASCII. Text is always quoted, and None is left out of a mapping."""
    if isinstance(value, str):
        return '"' + re.sub(r'[^ -~]|["\\]', _escape, values.text(value, "a name")) + '"'
    if isinstance(value, dict):
        return "{" + ", ".join(f"{key}: {_flow(v)}" for key, v in value.items() if v is not None) + "}"
    if isinstance(value, list | tuple):
        return "[" + ", ".join(map(_flow, value)) + "]"
    return str(value).lower() if isinstance(value, bool) else values.numeral(value)


def _escape(match: re.Match[str]) -> str:
    code = ord(match[0])
    return f"\\u{code:04x}" if code <= 0xFFFF else f"\\U{code:08x}"
