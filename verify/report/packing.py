"""Tile sets and assemblies as the compressed data that the page's scripts read."""

from __future__ import annotations

import base64
import json
import zlib
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from model.tiles.assembly import EMPTY, Assembly
from model.tiles.system import TileSystem
from verify.draw.colours import EMPTY_SITE, FADE, MISMATCH, SITE, fills, ink_on
from verify.draw.text import clipped
from verify.report.markup import Markup, tag

if TYPE_CHECKING:
    from verify.results import Result

STEPS = 250  # of the growth slider; a step fits in a byte
_LONGEST_TEXT = 1_000


def systems_of(result: Result) -> list[TileSystem]:
    """The distinct tile sets, audited or simulated. The scripts know each by its place in this list."""
    systems: list[TileSystem] = []
    for system in (*(a.system for a in result.tilesets), *(a.system for _, a in result.assemblies)):
        if system not in systems:
            systems.append(system)
    return systems


def data_script(result: Result) -> Markup:
    """Users' text is all in base 64 here, so none of it can close the element."""
    systems = systems_of(result)
    data = {
        "colours": {"empty": EMPTY_SITE, "mismatch": MISMATCH, "site": SITE, "fade": FADE},
        "systems": [_packed(json.dumps(_tiles(system)).encode()) for system in systems],
        "assemblies": [_assembly(a, systems.index(a.system)) for _, a in result.assemblies],
    }
    return tag("script", Markup(json.dumps(data)), type="application/json", id="data")


def _packed(content: bytes) -> str:
    return base64.b64encode(zlib.compress(content)).decode()


def _tiles(system: TileSystem) -> list[dict[str, Any]]:
    seeds = {index for _, _, index in system.seed}
    return [
        {
            "name": clipped(tile.name, _LONGEST_TEXT),
            "label": clipped(tile.label, _LONGEST_TEXT),
            "role": "seed" if index in seeds else role,
            "fill": fill,
            "ink": ink_on(fill),
            "glues": [
                (clipped(glue.colour, _LONGEST_TEXT), f"{system.strengths.of(glue):g}")
                for glue in system.outer_glues[index]
            ],
        }
        | _joint(system, index)
        for index, (tile, role, fill) in enumerate(zip(system.tiles, system.roles, fills(system), strict=True))
    ]


def _joint(system: TileSystem, index: int) -> dict[str, Any]:
    if index not in system.joints:
        return {}
    side, partner = system.joints[index]
    return {"joint": side, "partner": clipped(system.tiles[partner].name, _LONGEST_TEXT)}


def _assembly(assembly: Assembly, system: int) -> dict[str, Any]:
    east, north = assembly.mismatch_masks()
    steps, times = _steps(assembly)
    types = assembly.grid + 1  # 0 is an empty site, and the limit on tile types is below 2^16
    planes = np.stack([plane.astype(np.uint8) for plane in (types & 255, types >> 8, steps, east + 2 * north)])
    seam = np.column_stack(assembly.surface.copies(1)).tolist()
    return {
        "system": system,
        **assembly.box._asdict(),
        "times": times,
        "seam": seam,
        "planes": _packed(planes.tobytes()),
    }


def _steps(assembly: Assembly) -> tuple[NDArray[np.intp], list[float]]:
    """The step at which each tile appears, and the time of each step. Steps add equal numbers of tiles."""
    filled = assembly.grid != EMPTY
    if assembly.times is None or not filled.any():
        return np.zeros(filled.shape, dtype=np.intp), [0.0]
    times = np.unique(np.quantile(assembly.times[filled], np.linspace(0, 1, STEPS + 1), method="lower"))
    return np.where(filled, np.searchsorted(times, assembly.times), 0), times.tolist()
