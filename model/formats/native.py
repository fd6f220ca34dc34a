"""Our own JSON format, which keeps every field of a TileSystem."""

import json
import re
from dataclasses import asdict, replace
from itertools import islice
from pathlib import Path
from typing import Any

from model import limits
from model.errors import InputError, excerpt
from model.formats import rgrow_yaml, values
from model.formats.colours import parse_colour
from model.formats.draft import unique
from model.text import line_at, read_text
from model.tiles.system import NULL, SIDE_NAMES, Glue, RunOptions, Tile, TileSystem, require_few_types

_FORMAT, _VERSION = "tileproof", 1
_SYSTEM_KEYS = (
    "format", "version", "name", "scheme", "scale", "labelled", "temperature",
    "seed", "options", "warnings", "not_simulated", "bonds", "tiles",
)  # fmt: skip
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
    return TileSystem(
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
        not_simulated=tuple(values.text(item, "a feature") for item in _list(fields, "not_simulated")),
    )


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
        "gse": values.number,
        "gmc": values.number,
        "rate_constant": values.positive,
        "size": lambda value, key: values.whole(value, key, 2, limits.CANVAS),
        "max_tiles": lambda value, key: values.whole(value, key, 1),
    }
    return RunOptions(**{key: checks[key](value, key) for key, value in fields.items()})


def losses(system: TileSystem) -> list[str]:
    """Nothing is lost."""
    return []


def write(system: TileSystem, path: Path) -> dict[Path, str]:
    """The file's content, one tile to a line."""
    head = {key: getattr(system, key) for key in _SYSTEM_KEYS[2:-1]} | {"options": asdict(system.options)}
    lines = [f'  "{key}": {_json(value)},' for key, value in ({"format": _FORMAT, "version": _VERSION} | head).items()]
    tiles = ",\n".join(f"    {_json({key: getattr(tile, key) for key in _TILE_KEYS})}" for tile in system.tiles)
    return {path: "\n".join(["{", *lines, '  "tiles": [', tiles, "  ]", "}", ""])}


def _json(value: Any) -> str:
    # A system built in Python may hold numpy's numbers.
    return json.dumps(value, default=lambda number: number.item())
