"""A tile set as a file for another program, as a drawing, or as a sheet to order from."""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path

from model.amounts import molar
from model.errors import InputError, refuse
from model.formats import losses, write_tiles
from model.formats.draft import ASKS_FOR_ATAM
from model.output import require_writable, write_file
from model.schemes.boundary import with_boundary
from model.tiles.system import TileSystem
from sim.runs.concentrations import gmc_for, with_alpha, xgrow_shows
from sim.runs.conditions import GAP, conditions_for, require_number, require_two_of
from verify.api.calls import FilePath, recorded
from verify.api.sources import Source, placed, tileset
from verify.api.writing import write_picture
from verify.results import Result, TileSetAudit


@recorded
def export(
    source: Source,
    path: FilePath,
    *,
    scheme: str | None = None,
    tiles: str = "closed",
    boundary: float = 1,
    start: FilePath | None = None,
    gse: float | None = None,
    gap: float | None = None,
    gmc: float | None = None,
    concentration: str | None = None,
    alpha: float | None = None,
) -> Result:
    """Write a tile set as .tiles, .yaml, .tdp (with its .tds) or .json, draw it as .svg, or list its ends as .csv.

    The result lists the `files`, and in `warnings` what the format cannot carry. `boundary` scales the
    concentration of the boundary types, and `start` is a saved assembly to take as the seed. Given any of `gse`,
    `gap`, and `gmc` or a `concentration`, the file asks for the kinetic model under those conditions.

    >>> [file.name for file in export("triangle", folder / "triangle.json").files]
    ['triangle.json']
    """
    system, drawing = with_boundary(tileset(source, scheme, tiles=tiles), boundary), Path(path).suffix.lower() == ".svg"
    system = placed(system, None, None, start)[0]
    if Path(path).suffix.lower() == ".csv":
        return _ordered(system, path, concentration, {"gse": gse, "gap": gap, "gmc": gmc, "alpha": alpha})
    refuse({"alpha": alpha if concentration is None else None}, "without a concentration")
    if any(each is not None for each in (gse, gap, gmc, concentration)):
        if Path(path).suffix.lower() in (".svg", ".tdp", ".tds"):
            raise InputError("this kind of file holds no energies", "export to .yaml, .tiles or .json", path)
        system = _kinetic(system, gse, gap, gmc_for(with_alpha(system, alpha), concentration, gmc))
    files = (write_picture(system, path),) if drawing else write_tiles(system, path)
    warnings = system.warnings + (() if drawing else losses(system, path))
    notes = xgrow_shows(path, with_alpha(system, alpha).options.alpha) if concentration else ()
    return Result("export", tilesets=(TileSetAudit(system),), notes=notes, warnings=warnings, files=files)


def _ordered(system: TileSystem, path: FilePath, concentration: str | None, unused: dict[str, object]) -> Result:
    from verify.api.auditing import Auditor  # only the sheet needs these, which are slow to import
    from verify.api.following import USUAL_CONCENTRATION
    from verify.draw.order_sheet import order_sheet

    refuse(unused, "on an order sheet")
    amount = molar(USUAL_CONCENTRATION if concentration is None else concentration)
    require_writable(Path(path))
    audit = Auditor().budget(system)
    write_file(path, order_sheet(system, amount, audit.budget))
    warnings = system.warnings
    if not (audit.budget and audit.budget.defects):
        warnings += ("no defects were counted, so the sheet names no glues that must differ; see `verify audit`",)
    return Result("export", tilesets=(TileSetAudit(system),), warnings=warnings, files=(Path(path),))


def _kinetic(system: TileSystem, gse: float | None, gap: float | None, gmc: float | None) -> TileSystem:
    require_two_of(gse, gap, gmc)
    if gse is None and gmc is not None and gap is not None:
        gse = round((gmc + gap) / system.temperature, 9)
    if gap is not None:
        require_number("the gap", gap, -100, 100)
        gse = conditions_for(system, 1, gse).gse  # or else the file's own Gmc would stay
    chosen = conditions_for(system, 1, gse, gmc, gap=GAP if gap is None else gap)
    left_out = tuple(feature for feature in system.not_simulated if feature != ASKS_FOR_ATAM)
    return replace(system, options=replace(system.options, gse=chosen.gse, gmc=chosen.gmc), not_simulated=left_out)
