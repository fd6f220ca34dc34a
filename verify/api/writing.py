"""Files to take away: tile sets, pictures, reports and proof obligations."""

from __future__ import annotations

import json
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from model.errors import InputError, excerpt
from model.formats import losses, saved, write_tiles
from model.output import make_folder, write_file, write_files
from model.schemes.boundary import with_boundary
from model.tiles.assembly import Assembly
from model.tiles.system import TileSystem
from proofs.verdict import Check, Example
from verify.api.calls import FilePath, recorded
from verify.api.sources import Source, tileset
from verify.nucleation import Nucleation
from verify.results import Result, TileSetAudit

if TYPE_CHECKING:
    from sim.runs.experiment import Run
    from sim.sweeps.front_rates import Rate
    from sim.sweeps.summary import Curve

    Grown = tuple[Run, Assembly]
    Measured = Rate | Curve | Nucleation
    Pictured = Assembly | TileSystem | Example | Grown | Measured | Sequence[Grown | Measured]


@recorded
def export(
    source: Source, path: FilePath, *, scheme: str | None = None, tiles: str = "closed", boundary: float = 1
) -> Result:
    """Write a tile set as .tiles, .yaml, .tdp (with its .tds) or .json, or draw it as .svg.

    The result lists the `files`, and in `warnings` what the format cannot carry. `boundary` scales the
    concentration of the boundary types.

    >>> [file.name for file in export("triangle", folder / "triangle.json").files]
    ['triangle.json']
    """
    system, drawing = with_boundary(tileset(source, scheme, tiles=tiles), boundary), Path(path).suffix.lower() == ".svg"
    files = (write_picture(system, path),) if drawing else write_tiles(system, path)
    warnings = system.warnings + (() if drawing else losses(system, path))
    return Result("export", tilesets=(TileSetAudit(system),), warnings=warnings, files=files)


def write_picture(subject: Pictured, path: FilePath, *, errors: bool = False) -> Path:
    """Draw an assembly, a tile set, an example, or rates or curves. `errors` marks an assembly's mismatches.

    An assembly, or an item of `Result.assemblies`, may be .png, .svg or .csv, or .seed to save it as a start.
    A tile set or an example is .svg. Rates and curves, one or several, are plotted as .png, .pdf or .svg, and
    rates also give their numbers as .csv. So does a set's nucleation.

    >>> import verify
    >>> write_picture(verify.grow("triangle", 2), folder / "corner.csv").read_text().split()
    ['1,1', '1,0']
    """
    write_file(path, _picture(subject, Path(path).suffix.lower(), errors))
    return Path(path)


def _picture(subject: Any, suffix: str, errors: bool) -> str | bytes:
    from verify.draw.pictures import picture

    if isinstance(subject, Assembly) and suffix == saved.SUFFIX:
        return saved.saved_text(subject)
    if isinstance(subject, Assembly | TileSystem | Example):
        return picture(subject, suffix, errors=errors)
    from sim.sweeps.front_rates import Rate
    from sim.sweeps.summary import Curve

    items = list(subject) if isinstance(subject, Sequence) else [subject]
    if len(items) == 1 and isinstance(items[0], Nucleation):
        from verify.draw.nucleation_plot import nucleation_file

        return nucleation_file(items[0], suffix)
    if items and all(isinstance(item, Rate) for item in items):
        from verify.draw.rate_plot import rate_file

        return rate_file(items, suffix)
    if items and all(isinstance(item, Curve) for item in items):
        from verify.draw.plots import plots

        return plots(items, suffix, ["error-rates"])["error-rates"]
    match items:
        case [_, Assembly() as assembly] | [(_, Assembly() as assembly)]:
            return _picture(assembly, suffix, errors)
        case [(_, Assembly()), *_]:
            raise InputError(f"there are {len(items)} assemblies", "choose one, as in result.assemblies[0]")
    raise InputError(f"cannot draw {excerpt(subject)}", "give an assembly, a tile system, an example, rates or curves")


def write_report(result: Result, path: FilePath) -> Path:
    """Write a result as one HTML page that works offline.

    >>> import verify
    >>> write_report(verify.audit("triangle"), folder / "triangle.html").name
    'triangle.html'
    """
    from verify.report import report_html

    write_file(path, report_html(result))
    return Path(path)


def file_name(*parts: str) -> str:
    """A name that is safe on any file system, whatever the user called things."""
    return "-".join(re.sub(r"[^\w.-]+", "_", part, flags=re.ASCII).strip("._-")[:60] or "_" for part in parts)


def write_obligations(folder: FilePath, theorems: Iterable[Check], audits: Iterable[TileSetAudit]) -> list[Path]:
    """One SMT-LIB file for each obligation."""
    checks = [
        *(((), check) for check in theorems),
        *(((a.name, a.scheme), c) for a in audits for c in a.checks),
    ]
    scripts = (
        (file_name(*owner, each.name) + ".smt2", f"; Expected answer: {each.expected}\n{each.script}")
        for owner, check in checks
        for each in check.obligations
    )
    return write_into(folder, scripts)


def write_drawings(folder: FilePath, audits: Iterable[TileSetAudit]) -> list[Path]:
    """An SVG of each tile set, counterexample and witness."""
    from verify.draw.pictures import picture

    def drawings() -> Iterator[tuple[str, str | bytes]]:
        for audit in audits:
            subjects = {
                "tiles": audit.system,
                **{c.name: c.counterexample or c.witness for c in audit.checks},
            }
            for name, subject in subjects.items():
                if subject is not None:
                    yield file_name(audit.name, audit.scheme, name) + ".svg", picture(subject, ".svg")

    return write_into(folder, drawings())


def write_into(folder: FilePath, files: Iterable[tuple[str, str | bytes]]) -> list[Path]:
    """Write named files into a folder, all of them or none."""
    place = make_folder(folder)
    contents = {place / name: content for name, content in files}
    write_files(contents)
    return list(contents)


def saved_in(result: Result, folder: Path, files: dict[str, str | bytes]) -> Result:
    """Write the summary of a long measurement and its other files. Its runs are in the folder already."""
    summary = {key: value for key, value in result.to_dict().items() if value and key != "runs"}
    written = write_into(folder, ({"summary.json": json.dumps(summary, indent=1) + "\n"} | files).items())
    return replace(result, files=tuple(written))
