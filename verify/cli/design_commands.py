"""The commands that choose a tile set and certify it."""

from dataclasses import replace
from pathlib import Path
from typing import Annotated

from typer import Option

import verify
from verify.cli import options as o
from verify.cli.session import finish, require_output, run, tile_files
from verify.cli.source import Given, takes_source


@takes_source
def certify(
    given: Given,
    out: Annotated[Path, Option(metavar="DIR", help="The folder to write.")],
    scheme: o.Scheme = None, tiles: o.Tiles = "closed",
    distance: Annotated[int | None, Option(metavar="D", help="To prove (default what an audit finds).")] = None,
    timeout: o.Timeout = None,
    details: o.Details = False, json: o.Json = False,
) -> None:  # fmt: skip
    """Write a proof about one tile set that anybody can check with Coq alone."""
    result = run("certify", None, given, out=out, scheme=scheme, tiles=tiles, distance=distance, timeout=timeout)
    finish(result, json, details)


@takes_source
def strengthen(
    given: Given,
    distance: Annotated[int, Option(metavar="D", help="The error distance, or for a ribbon or shape the order.")],
    tiles: Annotated[str | None, Option(help="Only these windows, unmerged: all, closed or seen.")] = None,
    radius: Annotated[int | None, Option(help="Of the error distance (default D - 1, and at least 2).")] = None,
    max_side: Annotated[int | None, Option(help="The largest window, overlay or block (default 4).")] = None,
    timeout: Annotated[float | None, Option(help="Seconds for the search (default 120).")] = None,
    details: o.Details = False, brief: o.Brief = False,
    output: Annotated[Path | None, o.output("Write the set found, as for export.")] = None,
    report: o.Report = None, json: o.Json = False,
) -> None:  # fmt: skip
    """Search for the smallest tile sets that take a given number of errors to corrupt."""
    require_output(output, tile_files(), given.source)
    options = {"distance": distance, "radius": radius, "max_side": max_side, "timeout": timeout}
    result = run("strengthen", report, given, **options, **({"tiles": tiles} if tiles is not None else {}))
    if output and result.search and result.search.found:
        written = verify.export(result.search.found, output)
        warnings = tuple(dict.fromkeys(result.warnings + written.warnings))
        result = replace(result, files=(*result.files, *written.files), warnings=warnings)
    finish(result, json, details, brief)
