"""The commands and their flags. Nothing heavy is imported here, so that --help is quick."""

from dataclasses import replace
from pathlib import Path
from typing import Annotated

from typer import Exit, Option, Typer

import verify
from model.errors import InputError
from model.output import write_file
from verify.cli import options as o
from verify.cli.session import emit, finish, load, require_output, run

app = Typer(
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)
_PICTURES = (".png", ".svg", ".csv")


def _tile_files() -> tuple[str, ...]:
    from model.formats import SUFFIXES

    return (*SUFFIXES, ".svg")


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


@app.command("all-tilesets")
def all_tilesets(
    boolean_arrays: Annotated[bool, Option("--boolean-arrays", help="Audit the 256 Boolean arrays too.")] = False,
    tiles: o.Tiles = "closed", timeout: o.Timeout = None, seed: o.Seed = None, workers: o.Workers = None,
    report: o.Report = None, json: o.Json = False,
) -> None:  # fmt: skip
    """Prove the theorems, audit the catalogue, and simulate the paper's three patterns."""
    settings = {"tiles": tiles, "timeout": timeout, "seed": seed, "workers": workers}
    finish(run("all_tilesets", report, boolean_arrays=boolean_arrays, **settings), json)


@app.command()
def prove(
    emit: o.Emit = None, cross_check: o.CrossCheck = False, timeout: o.Timeout = None,
    report: o.Report = None, json: o.Json = False,
) -> None:  # fmt: skip
    """Prove the paper's theorems and the widening theorem, for every window size, alphabet and rule."""
    finish(run("prove", report, emit=emit, cross_check=cross_check, timeout=timeout), json)


@app.command()
def audit(
    source: o.Source = None, rule: o.Rule = None, alphabet: o.Alphabet = None,
    scheme: o.Schemes = None, tiles: o.Tiles = "closed",
    expect: Annotated[
        str | None, Option(metavar="RULE", help="The pattern it should make: a name, a .toml, or an expression.")
    ] = None,
    require_forced: Annotated[int | None, Option(metavar="K", help="Fail if fewer than K are forced.")] = None,
    forced_radius: Annotated[int | None, Option(help="Of the forced count (default 1, a 3x3 patch).")] = None,
    draw: Annotated[Path | None, Option(metavar="DIR", help="Write SVGs of the tiles and examples here.")] = None,
    brief: Annotated[bool, Option("--brief", help="Draw counterexamples only, not witnesses.")] = False,
    size: o.Size = None, radius: o.Radius = None, timeout: o.Timeout = None, cross_check: o.CrossCheck = False,
    emit: o.Emit = None, report: o.Report = None, json: o.Json = False,
) -> None:  # fmt: skip
    """Run every check on one rule or tile set."""
    expected: object = expect
    if expect and "(" in expect and not expect.lower().endswith(".toml"):  # an expression, which --alphabet serves too
        if alphabet is None:
            raise InputError("an expression in --expect needs its alphabet", "add --alphabet N")
        expected, alphabet = verify.rule(expect, alphabet), alphabet if rule else None
    result = run(
        "audit", report, load(source, rule, alphabet, tiles), scheme=scheme, tiles=tiles, expect=expected,
        require_forced=require_forced, size=size, radius=radius, forced_radius=forced_radius, timeout=timeout,
        emit=emit, draw=draw, cross_check=cross_check,
    )  # fmt: skip
    finish(result, json, brief)


@app.command()
def grow(
    source: o.Source = None, rule: o.Rule = None, alphabet: o.Alphabet = None,
    scheme: o.Scheme = None, tiles: o.Tiles = "closed", size: o.Size = None,
    output: Annotated[Path | None, o.output("A .png, .svg or .csv. Without it the labels are printed.")] = None,
    json: o.Json = False,
) -> None:  # fmt: skip
    """Grow a tile set without errors."""
    require_output(output, _PICTURES)
    assembly = verify.grow(load(source, rule, alphabet, tiles), size, scheme=scheme, tiles=tiles)
    files = (verify.write_picture(assembly, output),) if output else ()
    grown = verify.TileSetAudit(assembly.system, pattern=assembly)
    finish(verify.Result("grow", tilesets=(grown,), warnings=assembly.system.warnings, files=files), json)


@app.command()
def export(
    output: Annotated[Path, o.output("A .tiles, .yaml, .tdp (with its .tds), .json, or a drawing as .svg.")],
    source: o.Source = None, rule: o.Rule = None, alphabet: o.Alphabet = None,
    scheme: o.Scheme = None, tiles: o.Tiles = "closed", boundary: o.Boundary = None, json: o.Json = False,
) -> None:  # fmt: skip
    """Write a tile set for Xgrow, rgrow or TAS."""
    require_output(output, _tile_files(), source)
    loaded, boundary = load(source, rule, alphabet, tiles), 1 if boundary is None else boundary
    finish(verify.export(loaded, output, scheme=scheme, tiles=tiles, boundary=boundary), json)


@app.command()
def simulate(
    source: o.Source = None, rule: o.Rule = None, alphabet: o.Alphabet = None,
    scheme: o.Scheme = None, tiles: o.Tiles = "closed", gse: o.Gse = None,
    gmc: Annotated[float | None, Option(help="Monomer free energy (default 2 Gse - 0.1).")] = None,
    fill: Annotated[float | None, Option(help="The share of the canvas that ends a run (default 0.75).")] = None,
    max_time: Annotated[float | None, Option(help="End a run after this many simulated seconds.")] = None,
    run_seed: Annotated[int | None, Option(metavar="SEED", help="Repeat the run that a sweep lists with it.")] = None,
    size: o.Shape = None, canvas: o.Canvas = None, runs: o.Runs = None, seed: o.Seed = None, workers: o.Workers = None,
    two_stage: o.TwoStage = False, max_events: o.MaxEvents = None, boundary: o.Boundary = None,
    fission: o.Fission = None, engine: o.Engine = None,
    output: Annotated[Path | None, o.output("Draw the first run with its errors: .png, .svg or .csv.")] = None,
    report: o.Report = None, json: o.Json = False,
) -> None:  # fmt: skip
    """Grow a tile set in the kinetic model (kTAM). A tile file's own options are the defaults."""
    require_output(output, _PICTURES)
    result = run(
        "simulate", report, load(source, rule, alphabet, tiles), scheme=scheme, tiles=tiles, gse=gse, gmc=gmc,
        size=size, runs=runs, seed=seed, workers=workers, two_stage=two_stage, fill=fill, max_time=max_time,
        max_events=max_events, boundary=boundary, canvas=canvas, fission=fission, engine=engine, run_seed=run_seed,
    )  # fmt: skip
    files = (verify.write_picture(result.assemblies[0][1], output, errors=True),) if output else ()
    finish(replace(result, files=(*result.files, *files)), json)


@app.command()
def compare(
    source: o.Source = None, rule: o.Rule = None, alphabet: o.Alphabet = None,
    scheme: o.Schemes = None, tiles: o.Tiles = "closed",
    preset: Annotated[str | None, Option(help="paper: the paper's experiment, in place of SOURCE.")] = None,
    gse: Annotated[str | None, Option(metavar="A:B:STEP", help="The sweep (default 4.9:7.3:0.6).")] = None,
    until_errors: Annotated[int | None, Option(metavar="N", help="Add runs up to N first errors a point.")] = None,
    max_runs: Annotated[int | None, Option(help="The cap on those runs (default 1000).")] = None,
    out: Annotated[Path | None, Option(metavar="DIR", help="For all output (default compare-NAME-ID).")] = None,
    size: o.Shape = None, canvas: o.Canvas = None, runs: o.Runs = None, seed: o.Seed = None, workers: o.Workers = None,
    gap: o.Gap = None, boundary: o.Boundary = None, fission: o.Fission = None, engine: o.Engine = None,
    scheduler: o.Scheduler = None,
    two_stage: o.TwoStage = False, max_events: o.MaxEvents = None, report: o.Report = None, json: o.Json = False,
) -> None:  # fmt: skip
    """Compare measured with proven error rates over a sweep. The same command resumes it."""
    loaded = load(source, rule, alphabet, tiles) if source or rule or not preset else None
    result = run(
        "compare", report, loaded, scheme=scheme, tiles=tiles, preset=preset, gse=gse, gap=gap, size=size,
        runs=runs, seed=seed, two_stage=two_stage, until_errors=until_errors, max_runs=max_runs,
        max_events=max_events, workers=workers, scheduler=scheduler, out=out or True, boundary=boundary,
        canvas=canvas, fission=fission, engine=engine,
    )  # fmt: skip
    finish(result, json)


@app.command()
def rate(
    source: o.Source = None, rule: o.Rule = None, alphabet: o.Alphabet = None,
    scheme: o.Schemes = None, tiles: o.Tiles = "closed",
    gse: Annotated[str | None, Option(metavar="A:B:STEP", help="One value, or a sweep (default 4.9:7.9:1).")] = None,
    width: Annotated[int | None, Option(help="Of the helix, in tiles (default 32).")] = None,
    precision: Annotated[float | None, Option(help="Half an interval's width over its rate (default 0.15).")] = None,
    max_seconds: Annotated[float | None, Option(help="For each point (default 280).")] = None,
    method: Annotated[str | None, Option(help="auto (default), direct, or split for rare errors.")] = None,
    out: Annotated[Path | None, Option(metavar="DIR", help="Save the work here, and go on from it.")] = None,
    gap: o.Gap = None, engine: o.Engine = None, seed: o.Seed = None, workers: o.Workers = None,
    scheduler: o.Scheduler = None,
    output: Annotated[Path | None, o.output("The plot as .png, .pdf or .svg, or its numbers as .csv.")] = None,
    report: o.Report = None, json: o.Json = False,
) -> None:  # fmt: skip
    """Measure a set's error rates on a steady front, beside those counted from its tiles."""
    require_output(output, (*_PICTURES, ".pdf"))
    result = run(
        "rate", report, load(source, rule, alphabet, tiles), scheme=scheme, tiles=tiles, gse=gse, gap=gap, width=width,
        precision=precision, max_seconds=max_seconds, method=method, engine=engine, seed=seed, workers=workers,
        scheduler=scheduler, out=out,
    )  # fmt: skip
    if output:
        from verify.draw.rate_plot import rate_file

        write_file(output, rate_file(result.rates, output.suffix))
        result = replace(result, files=(*result.files, output))
    finish(result, json)


@app.command()
def schemes(
    source: o.Source = None, rule: o.Rule = None, alphabet: o.Alphabet = None,
    scheme: o.Schemes = None, tiles: o.Tiles = "closed", radius: o.Radius = None, timeout: o.Timeout = None,
    measure: Annotated[bool, Option("--measure", help="Find which makes the fewest faults at one speed.")] = False,
    max_seconds: Annotated[float | None, Option(help="For each steady front (default 20).")] = None,
    boundary: o.Boundary = None,
    gse: o.Gse = None, size: o.Size = None, runs: o.Runs = None, seed: o.Seed = None, workers: o.Workers = None,
    report: o.Report = None, json: o.Json = False,
) -> None:  # fmt: skip
    """Lay the error-resilient schemes side by side."""
    result = run(
        "schemes", report, load(source, rule, alphabet, tiles), scheme=scheme, tiles=tiles, radius=radius,
        timeout=timeout, measure=measure or (gse, runs, boundary, max_seconds) != (None,) * 4, gse=gse, size=size,
        runs=runs, seed=seed, workers=workers, boundary=boundary, max_seconds=max_seconds,
    )  # fmt: skip
    finish(result, json)


@app.command()
def strengthen(
    distance: Annotated[int, Option(metavar="D", help="The error distance to reach.")],
    source: o.Source = None, rule: o.Rule = None, alphabet: o.Alphabet = None,
    radius: Annotated[int | None, Option(help="Of the error distance (default D - 1, and at least 2).")] = None,
    max_side: Annotated[int | None, Option(help="The largest window or overlay to try (default 4).")] = None,
    timeout: Annotated[float | None, Option(help="Seconds for the search (default 120).")] = None,
    brief: Annotated[bool, Option("--brief", help="Do not draw what rules each candidate out.")] = False,
    output: Annotated[Path | None, o.output("Write the set found, as for export.")] = None,
    report: o.Report = None, json: o.Json = False,
) -> None:  # fmt: skip
    """Search for the smallest tile set of scale 1 with a given error distance."""
    require_output(output, _tile_files(), source)
    loaded = load(source, rule, alphabet)
    result = run("strengthen", report, loaded, distance, radius=radius, max_side=max_side, timeout=timeout)
    if output and result.search and result.search.found:
        written = verify.export(result.search.found, output)
        result = replace(result, files=(*result.files, *written.files), warnings=written.warnings)
    finish(result, json, brief)
