"""YAML that both Xgrow and rgrow read.

Xgrow takes its options from `xgrowargs` and a seed of several tiles from `initstate`. rgrow takes `xgrowargs` and the
top level. Each passes over the other's options and our section `tileproof`, but not over a strange key of a tile.
"""

import re
from pathlib import Path
from typing import Any

from model.formats import exports, values
from model.formats.dialects import xgrow_torus
from model.formats.draft import unique
from model.tiles.palette import tile_colours
from model.tiles.system import TileSystem, is_tube

# Xgrow's launcher takes a file whose first line begins with "tile" for a .tiles file.
_FIRST_LINE = "# A tile set for Xgrow and rgrow"
# The launcher copies names into a .tiles file as they are.
_BOND_NAME = re.compile(r"[A-Za-z_][\w*+.:'/|~-]{0,79}", re.ASCII)
_TILE_NAME = re.compile(r"\w[\w*+.:'/|~,()=-]{0,79}", re.ASCII)
_CANVAS_TYPES = {"torus": "periodic", "tube": "tube", "tube-diagonals": "tube-diagonals"}
_XGROW_FISSIONS = {"off": "off", "keep-seeded": "on", "chunk": "chunk"}


def losses(system: TileSystem) -> list[str]:
    """What a YAML file cannot carry, and what only one of the two programs reads."""
    found, run, (rows, columns) = exports.canvas_losses(system), system.options, exports.extent(system)
    if is_tube(run):
        found.append("only rgrow reads a tube; Xgrow would grow these tiles on a plane")
    elif rows != columns or (run.canvas == "torus" and rows != xgrow_torus(rows)):
        least = ", at least 32" if run.canvas == "torus" else ""
        found.append(f"only rgrow keeps this canvas; Xgrow's is a square whose side is a power of two{least}")
    if exports.has_several_seed_tiles(system) and not is_tube(run):
        found.append("the launcher of Xgrow 20230925 fails on a seed of several tiles; for it, export to .tiles")
    if run.fission == "keep-largest":
        found.append("only rgrow has the fission keep-largest; Xgrow runs without fission")
    if run.fission == "chunk":
        found.append("only Xgrow has chunk fission; rgrow refuses the file")
    return found


def write(system: TileSystem, path: Path) -> dict[Path, str]:
    """The file's content."""
    glues = list(exports.glue_numbers(system))
    # Both programs know a bond by its name alone. Xgrow keeps the bond "null" for itself, and rgrow the tile "empty".
    bond_names = unique([_plain(glue.colour, _BOND_NAME, f"b{n}") for n, glue in enumerate(glues[1:], 1)], ["null"])
    tile_names = unique([_plain(tile.name, _TILE_NAME, f"t{n}") for n, tile in enumerate(system.tiles, 1)], ["empty"])
    edges = dict(zip(glues, [0, *bond_names], strict=True))
    named = list(zip(tile_names, system.tiles, strict=True))
    lists = {
        "bonds": [{"name": edges[glue], "strength": glue.strength} for glue in glues[1:]],
        "glues": [[edges[a], edges[b], strength] for a, b, strength in system.bonds if strength],
        "tiles": [
            {"name": name, "edges": [edges[glue] for glue in tile.glues], "stoic": tile.concentration, "color": colour}
            for (name, tile), colour in zip(named, tile_colours(system), strict=True)
        ],
    }
    labelled = exports.states_labels(system)
    ours = {
        "bonds": [_ours(edges[glue], glue.colour) for glue in glues[1:]],
        "tiles": [_ours(name, t.name, label=t.label if labelled else None, role=t.role) for name, t in named],
    }
    top, shared = _options(system)
    lines = [_FIRST_LINE, *_lists(lists), *_fields(top), "xgrowargs:", *_fields(shared, "  ")]
    lines += ["tileproof:", *_fields(exports.about(system), "  "), *_lists(ours, "  ")]
    return {path: "\n".join(lines) + "\n"}


def _options(system: TileSystem) -> tuple[dict[str, Any], dict[str, Any]]:
    """Those for the top level, and those for `xgrowargs`."""
    run, kinetic, seed = system.options, exports.is_kinetic(system), exports.placed_seed(system)
    rows, columns = exports.extent(system)
    square, fission = rows == columns and not is_tube(run), run.fission or "off"
    several = exports.has_several_seed_tiles(system)
    top = {
        "model": "kTAM" if kinetic else "aTAM",
        "threshold": system.temperature,
        "kf": run.rate_constant,
        "canvas_type": _CANVAS_TYPES.get(run.canvas or ""),
        "size": None if square else [rows, columns],
        "fission": None if fission in _XGROW_FISSIONS else fission,
        "seed": seed if several else None,
        "initstate": seed if several and not is_tube(run) else None,
    }
    shared = {
        "T": None if kinetic else system.temperature,
        **exports.energies(system),
        "k": run.rate_constant,
        "size": rows if square else None,
        "seed": None if several else seed[0],
        "smax": run.max_tiles,
        "periodic": run.canvas == "torus" or None,
        "fission": _XGROW_FISSIONS.get(fission),
        "doubletiles": [[a + 1, b + 1] for a, b, vertical in system.doubles if not vertical] or None,
        "vdoubletiles": [[a + 1, b + 1] for a, b, vertical in system.doubles if vertical] or None,
    }
    return top, shared


def _plain(name: str, allowed: re.Pattern[str], otherwise: str) -> str:
    return name if allowed.fullmatch(name) else otherwise


def _ours(name: Any, true_name: str, **facts: str | None) -> dict[str, Any]:
    """What we add to the bond or the tile of this name; empty if there is nothing."""
    facts = {"true_name": None if name == true_name else true_name, **facts}
    return {"name": name, **facts} if any(value is not None for value in facts.values()) else {}


def _fields(fields: dict[str, Any], indent: str = "") -> list[str]:
    return [f"{indent}{key}: {_flow(value)}" for key, value in fields.items() if value is not None]


def _lists(lists: dict[str, Any], indent: str = "") -> list[str]:
    lines = []
    for key, items in lists.items():
        if any(items):
            lines += [f"{indent}{key}:", *(f"{indent}  - {_flow(item)}" for item in items if item)]
    return lines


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
