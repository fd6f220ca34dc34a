"""What happens round the one call that a command makes: progress, output and exit."""

from __future__ import annotations

import json
import os
import shlex
import sys
from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, NoReturn

import verify
from model.errors import InputError
from model.output import require_writable
from verify.cli.statuses import CLOSED_PIPE

if TYPE_CHECKING:
    from verify.api.calls import Progress
    from verify.cli.source import Given
    from verify.results import Result


def require_output(path: Path | None, suffixes: Collection[str], source: str | None = None) -> None:
    """Refuse before the work an output that could not be written after it."""
    if path is None:
        return
    if path.suffix.lower() not in suffixes:
        raise InputError("this kind of file cannot be written here", f"end the name in {' '.join(suffixes)}", path)
    if source and os.path.exists(source) and os.path.exists(path) and os.path.samefile(source, path):
        raise InputError("the output would replace the source", "choose another name", path)
    require_writable(path)


def require_windows(source: object, tiles: str, scheme: object) -> None:
    """Refuse `--tiles` for a set that is taken as it is."""
    if tiles != "closed" and not scheme and isinstance(source, verify.TileSystem):
        raise InputError("--tiles chooses the windows of a scheme, and this set is taken as it is", "leave it out")


def refuse_together(options: Mapping[str, Any], one: str, other: str) -> None:
    """The first option would not be used beside the second."""
    if options.get(one) is not None and options.get(other) is not None:
        raise InputError(f"{_flag(one)} has no effect with {_flag(other)}", "leave one out")


def refuse_without(options: Mapping[str, Any], one: str, needed: str) -> None:
    """The first option would not be used without the second, in a command that has both."""
    if options.get(one) is not None and needed in options and options[needed] is None:
        raise InputError(f"{_flag(one)} has no effect without {_flag(needed)}", "give both, or neither")


def _flag(name: str) -> str:
    return "--" + name.replace("_", "-")


def run(function: str, report: Path | None, source: Given | None = None, **options: Any) -> Result:
    """Call a public function with the source and the options that were given, and write the report."""
    arguments = [source.load(options.get("tiles", "closed"))] if source else []
    if arguments and function not in ("schemes", "strengthen"):  # these choose their own schemes
        require_windows(arguments[0], options.get("tiles", "closed"), options.get("scheme"))
    refuse_together(options, "workers", "scheduler")
    refuse_together(options, "seed", "run_seed")
    if function == "nucleate":
        refuse_without(options, "hours", "seeds")
    refuse_without(options, "max_runs", "until_errors")
    require_output(report, (".html", ".htm"))
    given = {name: value for name, value in options.items() if value is not None}
    with _progress() as progress:
        result = getattr(verify, function)(*arguments, **given, progress=progress)
        result = replace(result, command_line=shlex.join(["verify", *sys.argv[1:]]))
        if source:
            from verify.api.calls import with_xgrow_note

            result = with_xgrow_note(result, source.source, options.get("alpha"))
        result = replace(result, source_words=source.words_with(options.get("start")) if source else ())
        if report is None:
            return result
        progress("Writing the report", 0, 0)
        return replace(result, files=(*result.files, verify.write_report(result, report)))


def finish(result: Result, as_json: bool, details: bool = False, brief: bool = False) -> NoReturn:
    """Print the result, then its warnings, and exit with its status."""
    from verify.cli.render import rendered, warn

    emit(json.dumps(result.to_dict(), allow_nan=False) + "\n" if as_json else rendered(result, brief, details))
    warn(result.warnings)
    raise SystemExit(result.exit_status)


def emit(text: str) -> None:
    """Write to standard output, which may be a closed pipe or a full disk."""
    try:
        print(text, end="", flush=True)
    except BrokenPipeError:
        os._exit(CLOSED_PIPE)
    except OSError as error:
        raise InputError(f"cannot write the output: {error.strerror}", "send it elsewhere") from None


@contextmanager
def _progress() -> Iterator[Progress]:
    if sys.stderr is None or not sys.stderr.isatty():
        yield lambda stage, done, total: None
        return
    from rich import console, progress

    columns = (
        progress.TextColumn("{task.description}", markup=False),
        progress.BarColumn(),
        progress.TaskProgressColumn(),
        progress.TimeElapsedColumn(),
        progress.TimeRemainingColumn(),
    )
    stderr = console.Console(stderr=True)
    with progress.Progress(*columns, console=stderr, transient=True, speed_estimate_period=3600) as bar:

        def show(stage: str, done: int, total: int) -> None:
            if bar.tasks[0].description != stage:
                bar.reset(task, description=stage)
            bar.update(task, completed=done, total=total or None)

        task = bar.add_task("Starting", total=None)
        yield show


def tile_files() -> tuple[str, ...]:
    """The suffixes under which a tile set can be written."""
    from model.formats import SUFFIXES

    return (*SUFFIXES, ".svg", ".csv")
