"""The commands and their flags. Nothing heavy is imported here, so that --help is quick."""

import json as json_text
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Annotated

from typer import Exit, Option, Typer

import verify
from model.errors import InputError, refuse
from verify.cli import options as o
from verify.cli.session import Call, command, emit, tile_files, with_files
from verify.cli.source import Given, is_expression

app = Typer(
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)
_ASSEMBLIES = (".png", ".svg", ".csv", ".seed")


def _command(body: Callable[..., None], takes_source: bool = True) -> None:
    app.command()(command(body, takes_source))


def _version(wanted: bool) -> None:
    if wanted:
        emit(f"tileproof {verify.__version__}\n")
        raise Exit


@app.callback()
def _top(
    version: Annotated[bool, Option("--version", callback=_version, help="Print the version.")] = False,
) -> None:
    """Prove and measure how well DNA tile self-assembly resists errors.

    Exit status: 0 everything claimed holds, 1 something is refuted, 2 bad input, 3 undecided.
    """


@app.command("list")
def list_names(json: o.Json = False) -> None:
    """Show the rules of the catalogue, and the schemes that make tiles of them."""
    from verify.cli.layout import Layout, joined
    from verify.cli.listing import listing, shown

    data, layout = listing(), Layout()
    opening, tables = shown(data)
    emit(json_text.dumps(data) + "\n" if json else joined([layout.statements([opening]), *map(layout.table, tables)]))


@partial(_command, takes_source=False)
def all_tilesets(
    call: Call,
    boolean_arrays: Annotated[bool, Option("--boolean-arrays", help="Audit the 256 Boolean arrays too.")] = False,
    tiles: o.Tiles = "closed", timeout: o.Timeout = None, seed: o.Seed = None, workers: o.Workers = None,
    details: o.Details = False, report: o.Report = None, json: o.Json = False,
) -> None:  # fmt: skip
    """Prove the theorems, audit the catalogue, and simulate the paper's three patterns."""
    call.finish(call.run())


@partial(_command, takes_source=False)
def prove(
    call: Call,
    coq: Annotated[bool, Option("--coq", help="Have Coq check the whole proofs too.")] = False,
    emit: o.Emit = None, cross_check: o.CrossCheck = False, timeout: o.Timeout = None,
    details: o.Details = False, report: o.Report = None, json: o.Json = False,
) -> None:  # fmt: skip
    """Prove the paper's theorems and the widening theorem, for every window size, alphabet and rule."""
    call.finish(call.run())


@_command
def certify(
    call: Call,
    out: Annotated[Path, Option(metavar="DIR", help="The folder to write.")],
    scheme: o.Scheme = None, tiles: o.Tiles = "closed",
    distance: Annotated[int | None, Option(metavar="D", help="To prove (default what an audit finds).")] = None,
    timeout: o.Timeout = None, details: o.Details = False, json: o.Json = False,
) -> None:  # fmt: skip
    """Write a proof about one tile set that anybody can check with Coq alone."""
    call.finish(call.run())


@_command
def audit(
    call: Call, scheme: o.Schemes = None, tiles: o.Tiles = "closed",
    expect: Annotated[
        str | None, Option(metavar="RULE", help="The pattern it should make: a name, a .toml, or an expression.")
    ] = None,
    require_forced: Annotated[int | None, Option(metavar="K", help="Fail if fewer than K are forced.")] = None,
    forced_radius: Annotated[int | None, Option(help="Of the forced count (default 1, a 3x3 patch).")] = None,
    draw: Annotated[Path | None, Option(metavar="DIR", help="Write SVGs of the tiles and examples here.")] = None,
    details: o.Details = False, brief: o.Brief = False,
    size: o.Shape = None, canvas: o.Canvas = None, start: o.Start = None,
    radius: o.Radius = None, timeout: o.Timeout = None, cross_check: o.CrossCheck = False,
    emit: o.Emit = None, report: o.Report = None, json: o.Json = False,
) -> None:  # fmt: skip
    """Run every check on one rule or tile set."""
    expected: object = expect
    if expect and is_expression(expect) and (given := call.given):  # --alphabet serves it too
        expected = Given(rule=expect, alphabet=given.alphabet).load()
        call = call if given.expression else replace(call, given=replace(given, alphabet=None))
    call.finish(call.run(expect=expected))


@_command
def grow(
    call: Call, scheme: o.Scheme = None, tiles: o.Tiles = "closed",
    size: o.Shape = None, canvas: o.Canvas = None, start: o.Start = None,
    output: Annotated[Path | None, o.output("A .png, .svg, .csv or .seed. Without it labels are printed.")] = None,
    json: o.Json = False,
) -> None:  # fmt: skip
    """Grow a tile set without errors."""
    from verify.api.calls import with_source

    call.require_output(_ASSEMBLIES)
    assembly = verify.grow(loaded := call.load(), **call.options)
    files = (verify.write_picture(assembly, output),) if output else ()
    grown = verify.TileSetAudit(assembly.system, pattern=assembly)
    result = verify.Result("grow", tilesets=(grown,), warnings=assembly.system.warnings, files=files)
    call.finish(with_source(result, loaded, call.source_words))


@_command
def export(
    call: Call,
    output: Annotated[Path, o.output("A .tiles, .yaml, .tdp, .json, drawing (.svg) or order sheet (.csv).")],
    scheme: o.Scheme = None, tiles: o.Tiles = "closed", boundary: o.Boundary = None, start: o.Start = None,
    gse: o.Gse = None, gap: o.Gap = None, gmc: o.Gmc = None, concentration: o.Concentration = None,
    alpha: o.Alpha = None, json: o.Json = False,
) -> None:  # fmt: skip
    """Write a tile set for Xgrow, rgrow or TAS. With energies, it asks them for the kinetic model."""
    call.require_output(tile_files(), spare_source=True)
    call.finish(replace(verify.export(call.load(), output, **call.options), source_words=call.source_words))


@_command
def simulate(
    call: Call, scheme: o.Scheme = None, tiles: o.Tiles = "closed", gse: o.Gse = None, gmc: o.Gmc = None,
    fill: Annotated[float | None, Option(help="The share of the canvas that ends a run (default 0.75).")] = None,
    max_time: Annotated[float | None, o.time("End a run after this many simulated seconds.")] = None,
    run_seed: Annotated[int | None, Option(metavar="SEED", help="Repeat the run that a sweep lists with it.")] = None,
    size: o.Shape = None, canvas: o.Canvas = None, runs: o.Runs = None, seed: o.Seed = None, workers: o.Workers = None,
    two_stage: o.TwoStage = False, max_events: o.MaxEvents = None, boundary: o.Boundary = None,
    fission: o.Fission = None, engine: o.Engine = None, start: o.Start = None, concentration: o.Concentration = None,
    protocol: o.Protocol = None, celsius: o.Celsius = None, seeds: o.Seeds = None, chemistry: o.Chemistry = None,
    alpha: o.Alpha = None,
    output: Annotated[Path | None, o.output("The first run: .png, .svg, .csv, or .seed to save it.")] = None,
    report: o.Report = None, json: o.Json = False,
) -> None:  # fmt: skip
    """Grow a tile set in the kinetic model (kTAM). A tile file's own options are the defaults."""
    call.require_output(_ASSEMBLIES)
    result = call.run()
    if output and not result.assemblies:
        raise InputError("a shape that forms with no seed has no first run to draw", "leave out -o", output)
    files = (verify.write_picture(result.assemblies[0][1], output, errors=True),) if output else ()
    call.finish(with_files(result, *files))


@_command
def compare(
    call: Call, scheme: o.Schemes = None, tiles: o.Tiles = "closed",
    preset: Annotated[str | None, Option(help="paper: the paper's experiment, in place of SOURCE.")] = None,
    gse: Annotated[str | None, Option(metavar="A:B:STEP", help="The sweep (default 4.9:7.3:0.6).")] = None,
    until_errors: Annotated[int | None, Option(metavar="N", help="Add runs up to N first errors a point.")] = None,
    max_runs: Annotated[int | None, Option(help="The cap on those runs (default 1000).")] = None,
    out: Annotated[Path | None, Option(metavar="DIR", help="For all output (default compare-NAME-ID).")] = None,
    size: o.Shape = None, canvas: o.Canvas = None, runs: o.Runs = None, seed: o.Seed = None, workers: o.Workers = None,
    gap: o.Gap = None, boundary: o.Boundary = None, fission: o.Fission = None, engine: o.Engine = None,
    gmc: Annotated[float | None, Option(help="One Gmc for the whole sweep, in place of --gap.")] = None,
    start: o.Start = None, scheduler: o.Scheduler = None, details: o.Details = False,
    two_stage: o.TwoStage = False, max_events: o.MaxEvents = None, report: o.Report = None, json: o.Json = False,
) -> None:  # fmt: skip
    """Compare measured with proven error rates over a sweep. The same command resumes it."""
    refuse({"max_runs": max_runs if until_errors is None else None}, "without --until-errors")
    if preset and call.given and not call.given.words:
        call = replace(call, given=None)
    call.finish(call.run(out=out or True))


@_command
def rate(
    call: Call, scheme: o.Schemes = None, tiles: o.Tiles = "closed",
    gse: Annotated[str | None, Option(metavar="A:B:STEP", help="One value, or a sweep (default 4.9:7.9:1).")] = None,
    width: Annotated[int | None, Option(help="Of the helix, in tiles (default 32).")] = None,
    precision: Annotated[float | None, Option(help="Half an interval's width over its rate (default 0.15).")] = None,
    max_seconds: Annotated[float | None, o.time("For each point (default 280).")] = None,
    method: Annotated[str | None, Option(help="auto (default), direct, or split for rare errors.")] = None,
    facet: Annotated[bool, Option("--facet", help="Measure how often a row starts on a straight edge.")] = False,
    out: o.Out = None,
    gap: o.Gap = None, engine: o.Engine = None, seed: o.Seed = None, workers: o.Workers = None,
    scheduler: o.Scheduler = None, concentration: o.Concentration = None, start: o.Start = None,
    protocol: o.Protocol = None, celsius: o.Celsius = None,
    hours: Annotated[float | None, o.time("Of the hold at --celsius (default 24 hours).", "h", "Bench")] = None,
    seeds: o.Seeds = None, chemistry: o.Chemistry = None, alpha: o.Alpha = None,
    output: o.Plot = None, report: o.Report = None, json: o.Json = False,
) -> None:  # fmt: skip
    """Measure how often a set goes wrong, beside the rate that is counted from its tiles."""
    call.run_and_plot()


@_command
def nucleate(
    call: Call, scheme: o.Scheme = None, tiles: o.Tiles = "closed",
    gse: Annotated[str | None, Option(metavar="A:B:STEP", help="One value, or a sweep (default 4.5:5.5:0.5).")] = None,
    gap: Annotated[float | None, Option(help="2 Gse - Gmc (default 0.5, and 1.2 for a sheet).")] = None,
    gmc: Annotated[float | None, Option(help="A fixed Gmc, in place of the gap.")] = None,
    size: Annotated[int | None, Option(help="The tiles of the assembly that you want. It goes with --seeds.")] = None,
    seeds: Annotated[str | None, Option(metavar="C", help="The concentration of seeds, as in 1nM.")] = None,
    hours: Annotated[float | None, o.time("How long you will wait for it (default 100 hours).", "h")] = None,
    precision: Annotated[float | None, Option(help="Half an interval's width over its rate (default 0.25).")] = None,
    max_seconds: Annotated[float | None, o.time("For each point (default 60).")] = None,
    out: o.Out = None,
    concentration: o.Concentration = None, timeout: o.Timeout = None, seed: o.Seed = None, workers: o.Workers = None,
    scheduler: o.Scheduler = None, start: o.Start = None, alpha: o.Alpha = None,
    output: o.Plot = None, details: o.Details = False, report: o.Report = None, json: o.Json = False,
) -> None:  # fmt: skip
    """Find whether a tile set starts without its seed, and how often."""
    refuse({"hours": hours if seeds is None else None}, "without --seeds")
    call.run_and_plot()


@_command
def protocol(
    call: Call, scheme: o.Scheme = None, tiles: o.Tiles = "closed",
    concentration: Annotated[str | None, Option(metavar="C", help="Of each type (default 100nM).")] = None,
    seeds: Annotated[str | None, Option(metavar="C", help="By default they take a tenth of the tiles.")] = None,
    hours: Annotated[float | None, o.time("How long you will wait (default 24 hours).", "h")] = None,
    size: Annotated[int | None, Option(help="The tiles that you want (default: a whole shape, or 256).")] = None,
    max_seconds: Annotated[float | None, o.time("For the whole search (default 90).")] = None,
    save: Annotated[Path | None, Option(metavar="FILE", help="Write the protocol, for --protocol to read.")] = None,
    chemistry: o.Chemistry = None, alpha: o.Alpha = None, seed: o.Seed = None, workers: o.Workers = None,
    start: o.Start = None,
    output: o.Plot = None, report: o.Report = None, json: o.Json = False,
) -> None:  # fmt: skip
    """Find the temperatures and times that give the most whole, right assemblies at the bench."""
    if save and save in (output, report):
        raise InputError("two outputs have one name", "choose another", save)
    call.run_and_plot()


@_command
def schemes(
    call: Call, scheme: o.Schemes = None, tiles: o.Tiles = "closed", radius: o.Radius = None, timeout: o.Timeout = None,
    measure: Annotated[bool, Option("--measure", help="Find which makes the fewest faults at one speed.")] = False,
    max_seconds: Annotated[float | None, o.time("For each set (default 20).")] = None,
    boundary: o.Boundary = None, details: o.Details = False,
    gse: o.Gse = None, size: o.Size = None, runs: o.Runs = None, seed: o.Seed = None, workers: o.Workers = None,
    report: o.Report = None, json: o.Json = False,
) -> None:  # fmt: skip
    """Lay the error-resilient schemes side by side."""
    measure = measure or any(each is not None for each in (gse, runs, boundary, max_seconds, size, seed, workers))
    call.finish(call.run(measure=measure))


@_command
def strengthen(
    call: Call,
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
    call.require_output(tile_files(), spare_source=True)
    result = call.run()
    if output and result.search and result.search.found:
        written = verify.export(result.search.found, output)
        warnings = tuple(dict.fromkeys(result.warnings + written.warnings))
        result = replace(with_files(result, *written.files), warnings=warnings)
    call.finish(result)
