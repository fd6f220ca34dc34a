"""Files to take away: pictures, reports and proof obligations."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from model.errors import InputError, excerpt
from model.formats import saved
from model.output import make_folder, write_file, write_files
from model.tiles.assembly import Assembly
from model.tiles.system import TileSystem
from proofs.verdict import Check, Example
from verify.api.calls import FilePath
from verify.nucleation import Nucleation
from verify.plans import Plan
from verify.results import Result, TileSetAudit

if TYPE_CHECKING:
    from sim.runs.experiment import Run
    from verify.answers.curves import Curve
    from verify.answers.rates import Rate

    Grown = tuple[Run, Assembly]
    Measured = Rate | Curve | Nucleation
    Pictured = Assembly | TileSystem | Example | Plan | Grown | Measured | Sequence[Grown | Measured]


def write_picture(subject: Pictured, path: FilePath, *, errors: bool = False) -> Path:
    """Draw an assembly, a tile set, an example, or rates or curves. `errors` marks an assembly's mismatches.

    An assembly, or an item of `Result.assemblies`, may be .png, .svg or .csv, or .seed to save it as a start.
    A tile set or an example is .svg. Rates and curves, one or several, are plotted as .png, .pdf or .svg, and
    rates also give their numbers as .csv. So do a set's nucleation and a protocol.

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
    items = tuple(subject) if isinstance(subject, Sequence) else (subject,)
    match items:
        case [_, Assembly() as assembly] | [(_, Assembly() as assembly)]:
            return _picture(assembly, suffix, errors)
        case [(_, Assembly()), *_]:
            raise InputError(f"there are {len(items)} assemblies", "choose one, as in result.assemblies[0]")
    from verify.answers.curves import Curve
    from verify.answers.rates import Rate
    from verify.draw.charts import chart

    if isinstance(subject, Plan):
        return chart(Result("", protocol=subject), "protocol", suffix)
    if len(items) == 1 and isinstance(items[0], Nucleation):
        return chart(Result("", nucleation=items), "nucleation", suffix)
    if items and all(isinstance(item, Rate) for item in items):
        return chart(Result("", rates=items), "rates", suffix)
    if items and all(isinstance(item, Curve) for item in items):
        return chart(Result("", curves=items), "error-rates", suffix)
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
