"""What happens round the one call that a command makes: reading its source, progress, output and exit."""

from __future__ import annotations

import json
import os
import shlex
import sys
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, NoReturn

import verify
from model.errors import InputError
from model.output import require_writable
from verify.cli import CLOSED_PIPE

if TYPE_CHECKING:
    from model.patterns.rules import Rule
    from model.tiles.system import TileSystem
    from verify.api.calls import Progress
    from verify.results import Result


def load(source: str | None, rule: str | None, alphabet: int | None, tiles: str = "closed") -> Rule | TileSystem:
    """The source of a command. A bad rule is found here, before the solvers are imported."""
    from model.schemes.windows import windows

    if (source is None) == (rule is None):
        raise InputError("one source is needed", "give a catalogue name or a file, or else --rule with --alphabet")
    loaded: Rule | TileSystem
    if source is not None and alphabet is None:
        loaded = verify.load(source)
    elif rule is not None and alphabet is not None:
        loaded = verify.rule(rule, alphabet)
    else:
        raise InputError("--rule and --alphabet go together", 'as in --rule "P(x-1,y) xor P(x,y-1)" --alphabet 2')
    if isinstance(loaded, verify.Rule):
        try:
            windows(loaded, tiles)
        except InputError as error:
            raise error.at(source) from None
    return loaded


def require_output(path: Path | None, suffixes: Collection[str], source: str | None = None) -> None:
    """Refuse before the work an output that could not be written after it."""
    if path is None:
        return
    if path.suffix.lower() not in suffixes:
        raise InputError("this kind of file cannot be written here", f"end the name in {' '.join(suffixes)}", path)
    if source and os.path.exists(source) and os.path.exists(path) and os.path.samefile(source, path):
        raise InputError("the output would replace the source", "choose another name", path)
    require_writable(path)


def run(function: str, report: Path | None, *arguments: Any, **options: Any) -> Result:
    """Call a public function with the options that were given, and write the report."""
    require_output(report, (".html", ".htm"))
    given = {name: value for name, value in options.items() if value is not None}
    with _progress() as progress:
        result = getattr(verify, function)(*arguments, **given, progress=progress)
        result = replace(result, command_line=shlex.join(["verify", *sys.argv[1:]]))
        if report is None:
            return result
        progress("Writing the report", 0, 0)
        return replace(result, files=(*result.files, verify.write_report(result, report)))


def finish(result: Result, as_json: bool, brief: bool = False) -> NoReturn:
    """Print the result, and exit with its status."""
    from verify.cli.render import rendered, warn

    warn(result.warnings)
    emit(json.dumps(result.to_dict(), allow_nan=False) + "\n" if as_json else rendered(result, brief))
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
        progress.MofNCompleteColumn(),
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
