"""The tables and plots in the folder of a long measurement. None is lost to a later command."""

from __future__ import annotations

import itertools
import json
import os
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path
from typing import Any

from model.errors import InputError
from sim.sweeps.journal import ANOTHER, EARLIER
from verify.api.calls import FilePath
from verify.api.writing import write_into
from verify.results import Result

_SUMMARY = "summary.json"


def require_same_gap(folder: FilePath | None, command: str, gap: float | None, gmc: float | None) -> None:
    """Refuse a folder in which this command has finished at another gap, or at another fixed Gmc."""
    summary = _summary(Path(folder)) if folder else {}
    if summary.get("command") == command and isinstance(saved := summary.get("settings"), dict):
        before = f"a gap of {saved.get('gap')}" if saved.get("gmc") is None else f"Gmc {saved['gmc']}"
        if saved.get("gmc") != gmc or (gmc is None and saved.get("gap") != gap):
            raise InputError(f"this folder holds a sweep with other settings: it is at {before}", ANOTHER, folder)


def saved_in(result: Result, folder: Path, charts: Iterable[str], **tables: str) -> Result:
    """Write the summary of a long measurement, its `charts` and its `tables`. Its runs are in the folder already.

    A table that has points which the new one lacks is kept in the folder `EARLIER`.
    """
    from verify.draw.charts import chart

    files: dict[str, str | bytes] = {f"{name}.csv": text for name, text in tables.items()}
    files |= {name: chart(result, *os.path.splitext(name)) for name in charts}
    summary = {key: value for key, value in result.to_dict().items() if value and key != "runs"}
    written = []
    if _points(_summary(folder)) - _points(summary):
        for table in (folder / name for name in files if name.endswith(".csv") and (folder / name).is_file()):
            names = (f"{table.stem}-{number}.csv" for number in itertools.count(1))
            free = next(name for name in names if not (folder / EARLIER / name).exists())
            written += write_into(folder / EARLIER, [(free, table.read_bytes())])
    written += write_into(folder, ({_SUMMARY: json.dumps(summary, indent=1) + "\n"} | files).items())
    return replace(result, files=tuple(written))


def _summary(folder: Path) -> dict[str, Any]:
    try:
        return dict(json.loads((folder / _SUMMARY).read_bytes()))
    except (OSError, ValueError, TypeError, RecursionError):
        return {}


def _points(summary: dict[str, Any]) -> set[tuple[object, ...]]:
    try:
        sets = [*summary.get("rates", ()), *summary.get("nucleation", ())]
        return {(each["name"], each["scheme"], point["gse"]) for each in sets for point in each["points"]}
    except (TypeError, KeyError):  # it was edited, so its table may hold anything
        return {()}
