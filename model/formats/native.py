"""Our own JSON format, which keeps every field of a TileSystem."""

import json
import re
from dataclasses import asdict, replace
from itertools import islice
from pathlib import Path
from typing import Any

from model import limits
from model.errors import InputError, excerpt
from model.formats import rgrow_yaml, seeds, values
from model.formats.colours import parse_colour
from model.formats.doubles import Pairs
from model.formats.draft import unique
from model.formats.options import IN_TIME, in_time
from model.text import line_at, read_text
from model.tiles.canvases import tube_of
from model.tiles.system import (
    CANVASES,
    FISSIONS,
    NULL,
    SIDE_NAMES,
    Double,
    Glue,
    RunOptions,
    Tile,
    TileSystem,
    is_tube,
    require_few_types,
)
from model.tiles.temperature import worked_out

_FORMAT, _VERSION = "tileproof", 4
_SYSTEM_KEYS = (
    "format", "version", "name", "scheme", "scale", "labelled", "temperature",
    "seed", "options", "warnings", "not_simulated", "not_audited", "bonds", "doubles", "tiles",
)  # fmt: skip
# The version that brought each of these. A file is written in the earliest version that has all that it needs.
_SINCE = dict.fromkeys(("not_audited", "doubles", "fission", "canvas", "shape", "place"), 2) | {"alpha": 3}
_SINCE |= dict.fromkeys(IN_TIME, 4)
_LOST_TUBE = "a tube-shaped canvas"  # all that version 1 says of a tube
_TILE_KEYS = ("name", "label", *SIDE_NAMES, "concentration", "colour", "role")
_MOST_BRACKETS = 4_000_000


def read(path: Path) -> TileSystem:
    """The system in a JSON file: ours, or rgrow's, which is its YAML in another spelling."""
    content, guessed = read_text(path, limits.TILE_FILE_BYTES)
    document = _parse(content)
    if isinstance(document, dict) and "format" not in document and '"edges"' in content:
        return rgrow_yaml.read(path)
    if not isinstance(document, dict) or document.get("format") != _FORMAT:
        raise InputError("this JSON is not a tile set", f'ours begins {{"format": "{_FORMAT}", "version": 1')
    if (version := values.whole(document.get("version"), "the version", 1)) > _VERSION:
        cause = f"the file has format version {version}, and this release reads up to {_VERSION}"
        raise InputError(cause, "upgrade tileproof")
    system = _system(_object(document, "the file", _SYSTEM_KEYS), content)
    notes = ["the file is not UTF-8, so names may be misread"] if guessed else []
    names = unique([tile.name for tile in system.tiles])
    if names != [tile.name for tile in system.tiles]:
        notes.append("tiles that share a name are told apart by a count, as in a~2")
        system = replace(system, tiles=tuple(replace(t, name=n) for t, n in zip(system.tiles, names, strict=True)))
    return replace(system, warnings=(*system.warnings, *notes)) if notes else system


def _parse(content: str) -> Any:
    if content.count("[") + content.count("{") > _MOST_BRACKETS:
        raise InputError("the file holds more than any tile set within the limits", "use a smaller set")
    try:
        return json.loads(content, object_pairs_hook=_without_repeats)
    except InputError:
        raise
    except json.JSONDecodeError as error:
        cause = f"this is not valid JSON: {error.msg.lower()} (column {error.colno})"
        raise InputError(cause, "check the commas, quotes and brackets", line=error.lineno) from None
    except RecursionError:
        raise InputError("the file is nested too deeply", "export it again") from None
    except ValueError:  # Python's own limit on the digits of an integer
        raise InputError("a number has too many digits", "use a smaller one") from None


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    fields: dict[str, Any] = {}
    for written, value in pairs:
        if (key := written.lower()) in fields:
            raise InputError(f"the key {excerpt(written)} is given twice", "remove one")
        fields[key] = value
    return fields


def _object(value: Any, what: str, keys: tuple[str, ...]) -> dict[str, Any]:
    """The fields that are not null, so that null and left out mean the same."""
    if not isinstance(value, dict):
        raise InputError(f"{what} is not an object", f"give one with the keys {', '.join(keys)}")
    for key in value:
        if key not in keys:
            raise InputError(f"{what} has the unknown key {excerpt(key)}", f"the keys are {', '.join(keys)}")
    return {key: item for key, item in value.items() if item is not None}


def _list(fields: dict[str, Any], key: str) -> list[Any]:
    if not isinstance(items := fields.get(key, []), list):
        raise InputError(f"{key} is not a list", "put it in square brackets")
    values.require_few(len(items), f"entries in {key}")
    return items


def _row(value: Any, what: str, *parts: str) -> list[Any]:
    if not isinstance(value, list) or len(value) != len(parts):
        raise InputError(f"{what} is not a list of {len(parts)}", f"write [{', '.join(parts)}]")
    return value


def _system(fields: dict[str, Any], content: str) -> TileSystem:
    require_few_types(len(listed := _list(fields, "tiles")))
    tiles = []
    for index, item in enumerate(listed):
        try:
            tiles.append(_tile(_object(item, "it", _TILE_KEYS)))
        except InputError as error:
            raise InputError(
                f"tile {index}: {error.cause}", error.mend, line=_line(content, index, len(listed))
            ) from None
    if not isinstance(labelled := fields.get("labelled", True), bool):
        raise InputError("labelled is neither true nor false", "give one of them, without quotes")
    not_simulated, not_audited = (
        [values.text(item, "a feature") for item in _list(fields, key)] for key in ("not_simulated", "not_audited")
    )
    if _LOST_TUBE in not_simulated and _LOST_TUBE not in not_audited:
        not_audited.append(_LOST_TUBE)
    system = TileSystem(
        name=values.text(fields.get("name", "tiles"), "the name"),
        tiles=tuple(tiles),
        seed=tuple(map(_seed_tile, _list(fields, "seed"))),
        temperature=values.positive(fields.get("temperature", 2), "the temperature", limits.STRENGTH),
        bonds=tuple(map(_bond, _list(fields, "bonds"))),
        options=_options(_object(fields.get("options", {}), "options", tuple(asdict(RunOptions())))),
        scheme=values.text(fields.get("scheme", "as-is"), "the scheme"),
        scale=values.whole(fields.get("scale", 1), "the scale", 1, limits.CANVAS),
        labelled=labelled,
        warnings=tuple(values.text(item, "a warning") for item in _list(fields, "warnings")),
        not_simulated=tuple(not_simulated),
        not_audited=tuple(not_audited),
    )
    system = _with_doubles(system, fields, content)
    return system if "temperature" in fields else worked_out(system)


def _with_doubles(system: TileSystem, fields: dict[str, Any], content: str) -> TileSystem:
    def name(index: int) -> str:
        return system.tiles[index].name

    pairs, key = Pairs(), "doubles"
    try:
        for item in _list(fields, key):
            *halves, vertical = _row(item, "a double tile", "first half", "second half", "vertical")
            first, second = (values.whole(n, "a half of a double tile", 0, len(system.tiles) - 1) for n in halves)
            if not isinstance(vertical, bool):
                raise InputError("a double tile's vertical is neither true nor false", "give one, without quotes")
            pairs.add(Double(first, second, vertical), lambda index: system.tiles[index].glues, name)
        key = "options"
        if is_tube(system.options):
            tube_of(system.options)
        key = "seed"
        return replace(system, seed=seeds.fitted(system.seed, system.options, pairs.all(), name), doubles=pairs.all())
    except InputError as error:
        found = re.search(rf'"{key}"\s*+:', content)
        raise error.at(None, line_at(content, found.start()) if found else None) from None


def _line(content: str, index: int, count: int) -> int | None:
    """The line of a tile. The parser gives no positions, but only tiles have a label."""
    labels = list(islice(re.finditer(r'"label"\s*+:', content), count + 1))
    return line_at(content, labels[index].start()) if len(labels) == count else None


def _tile(fields: dict[str, Any]) -> Tile:
    name = values.text(fields.get("name"), "the name")
    north, east, south, west = [_glue(fields[side]) if side in fields else NULL for side in SIDE_NAMES]
    colour = None
    if "colour" in fields and not (colour := parse_colour(values.text(fields["colour"], "the colour"))):
        raise InputError(f"unknown colour {excerpt(fields['colour'])}", "write #rrggbb")
    label = values.text(fields.get("label", name), "the label")
    concentration = values.concentration(fields.get("concentration", 1))
    return Tile(name, label, north, east, south, west, concentration, colour, values.role(fields.get("role")))


def _glue(value: Any) -> Glue:
    colour, strength = _row(value, "a glue", "colour", "strength")
    return Glue(values.text(colour, "a glue's colour"), values.strength(strength))


def _seed_tile(value: Any) -> tuple[int, int, int]:
    x, y, tile = (values.whole(n, "a number in the seed") for n in _row(value, "a seed tile", "x", "y", "tile"))
    if max(abs(x), abs(y)) >= 2**31:
        raise InputError("a seed tile lies too far from the origin", "move the seed nearer")
    return x, y, tile


def _bond(value: Any) -> tuple[Glue, Glue, float]:
    first, second, strength = _row(value, "a bond", "glue", "glue", "strength")
    if (a := _glue(first)) == (b := _glue(second)):
        raise InputError(f"an extra bond joins {excerpt(a.colour)} to itself", "set that glue's strength")
    return a, b, values.strength(strength)


def _options(fields: dict[str, Any]) -> RunOptions:
    checks: dict[str, Any] = {
        **dict.fromkeys(IN_TIME, in_time),
        "gse": values.number,
        "gmc": values.number,
        "rate_constant": values.positive,
        "alpha": lambda value, key: values.number(value, key, -50, 50),
        "size": lambda value, key: values.whole(value, key, 2, limits.CANVAS),
        "max_tiles": lambda value, key: values.whole(value, key, 1),
        "fission": lambda value, key: _choice(value, key, FISSIONS),
        "canvas": lambda value, key: _choice(value, key, CANVASES),
        "shape": lambda value, key: _pair(value, key, 2, "width or rows", "height or columns"),
        "place": lambda value, key: _pair(value, key, 0, "row", "column"),
    }
    options = RunOptions(**{key: checks[key](value, key) for key, value in fields.items()})
    if is_tube(options) and options.shape and not options.place:
        options = replace(options, place=(options.shape[0] // 2, options.shape[1] // 2))
    return replace(options, size=max(options.shape)) if options.shape and not options.size else options


def _choice(value: Any, key: str, choices: tuple[str, ...]) -> str:
    if (word := values.text(value, key).lower()) not in choices:
        raise InputError(f"{key} is {excerpt(value)}", f"use one of {', '.join(choices)}")
    return word


def _pair(value: Any, key: str, least: int, *parts: str) -> tuple[int, ...]:
    return tuple(values.whole(n, f"a number in {key}", least, limits.CANVAS) for n in _row(value, key, *parts))


def losses(system: TileSystem) -> list[str]:
    """Nothing is lost."""
    return []


def write(system: TileSystem, path: Path) -> dict[Path, str]:
    """The file's content, one tile to a line."""
    options = _used(asdict(system.options))
    head = _used({key: getattr(system, key) for key in _SYSTEM_KEYS[2:-1]}) | {"options": options}
    version = max(_SINCE.get(key, 1) for key in (*head, *options))
    lines = [f'  "{key}": {_json(value)},' for key, value in ({"format": _FORMAT, "version": version} | head).items()]
    tiles = ",\n".join(f"    {_json({key: getattr(tile, key) for key in _TILE_KEYS})}" for tile in system.tiles)
    return {path: "\n".join(["{", *lines, '  "tiles": [', tiles, "  ]", "}", ""])}


def _used(fields: dict[str, Any]) -> dict[str, Any]:
    return {key: value for key, value in fields.items() if value or key not in _SINCE}


def _json(value: Any) -> str:
    # A system built in Python may hold numpy's numbers.
    return json.dumps(value, default=lambda number: number.item())
