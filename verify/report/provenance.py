"""The section that comes last: what it takes to get the same result again."""

from __future__ import annotations

import platform
from collections.abc import Iterator
from importlib import metadata

from verify.report.markup import Content, table, tag
from verify.results import Result
from verify.tables import Table

_PACKAGES = ("z3-solver", "cvc5", "numba", "numpy", "scipy", "sympy", "networkx", "matplotlib")
_MOST_SEEDS = 200


def provenance(result: Result) -> Iterator[Content]:
    """The command, the settings, the versions and the seeds."""
    if result.command_line:
        yield tag("pre", tag("code", result.command_line))
    if result.settings:
        yield table(Table("Settings", ("setting", "value"), [(k, _value(v)) for k, v in result.settings.items()]))
    versions = {"tileproof": _version("tileproof"), "Python": platform.python_version()}
    versions |= {package: _version(package) for package in _PACKAGES}
    listed = ", ".join(f"{name} {version}" for name, version in versions.items() if version)
    yield tag("p", tag("strong", "Versions: "), f"{listed}; on {platform.system()} {platform.machine()}.")
    if result.runs:
        rows = [
            (r.name, r.scheme, f"{r.gse:g}", f"{r.gmc:g}", str(r.index), str(r.seed)) for r in result.runs[:_MOST_SEEDS]
        ]
        cut = (
            f"The first {len(rows)} of {len(result.runs):,} runs; --json has all."
            if len(rows) < len(result.runs)
            else ""
        )
        seeds = Table("", ("pattern", "scheme", "Gse", "Gmc", "run", "seed"), rows, cut)
        yield tag("details", tag("summary", "The seed of each run"), table(seeds))


def _value(setting: object) -> str:
    if isinstance(setting, list | tuple):
        return ", ".join(map(_value, setting))
    return "-" if setting is None else str(setting)


def _version(package: str) -> str | None:
    try:
        return metadata.version(package)
    except metadata.PackageNotFoundError:
        return None
