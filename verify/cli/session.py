"""What happens round the one call that a command makes: progress, output and exit."""

from __future__ import annotations

import functools
import inspect
import json
import os
import shlex
import sys
from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, NoReturn

import verify
from model.errors import InputError, refuse
from model.output import require_writable
from verify.cli.source import Given

if TYPE_CHECKING:
    from model.patterns.rules import Rule
    from model.tiles.system import TileSystem
    from verify.api.calls import Progress
    from verify.results import Result

_CLOSED_PIPE = 141  # the exit status
_OF_OUTPUT = ("output", "report", "json", "details", "brief")


def command(body: Callable[..., None], takes_source: bool = True) -> Callable[..., None]:
    """What the argument parser sees of a command. Its first parameter is a `Call`, and the others declare its flags."""
    of_source = inspect.signature(Given).parameters if takes_source else {}
    own = list(inspect.signature(body).parameters.values())[1:]
    parameters = [each.replace(kind=each.KEYWORD_ONLY) for each in (*of_source.values(), *own)]

    @functools.wraps(body)
    def call(**flags: Any) -> None:
        given = Given(*map(flags.pop, of_source)) if takes_source else None
        body(Call(body.__name__, given, {name: value for name, value in flags.items() if value is not None}), **flags)

    call.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    call.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    return call


@dataclass(frozen=True)
class Call:
    """A command as it was typed. Each flag that is not about output goes to the public `function`, by its name."""

    function: str
    given: Given | None
    flags: dict[str, Any]

    @property
    def options(self) -> dict[str, Any]:
        return {name: value for name, value in self.flags.items() if name not in _OF_OUTPUT}

    @property
    def source_words(self) -> tuple[str, ...]:
        """What to type in another command for the same source and seed."""
        start = ("--start", str(self.flags["start"])) if "start" in self.flags else ()
        return (*self.given.words, *start) if self.given else ()

    def require_output(self, suffixes: Collection[str], flag: str = "output", spare_source: bool = False) -> None:
        """Refuse before the work an output that could not be written after it."""
        if (path := self.flags.get(flag)) is None:
            return
        if path.suffix.lower() not in suffixes:
            raise InputError("this kind of file cannot be written here", f"end the name in {' '.join(suffixes)}", path)
        source = self.given.source if self.given and spare_source else None
        if source and os.path.exists(source) and os.path.exists(path) and os.path.samefile(source, path):
            raise InputError("the output would replace the source", "choose another name", path)
        require_writable(path)

    def load(self) -> Rule | TileSystem:
        """The source. `--tiles` is refused for a set that is taken as it is."""
        assert self.given
        loaded = self.given.load(tiles := self.flags.get("tiles", "closed"))
        has_scheme = self.flags.get("scheme") or self.function in ("schemes", "strengthen")  # these choose their own
        if tiles != "closed" and not has_scheme and isinstance(loaded, verify.TileSystem):
            raise InputError("--tiles chooses the windows of a scheme, and this set is taken as it is", "leave it out")
        return loaded

    def run(self, **changed: Any) -> Result:
        """Call the function, and write the report."""
        arguments, options = [self.load()] if self.given else [], self.options | changed
        refuse({"workers": options.get("workers") if "scheduler" in options else None}, "with --scheduler")
        refuse({"seed": options.get("seed") if "run_seed" in options else None}, "with --run-seed")
        self.require_output((".html", ".htm"), "report")
        with _progress() as progress:
            result = getattr(verify, self.function)(*arguments, **options, progress=progress)
            result = replace(result, command_line=shlex.join(["verify", *sys.argv[1:]]), source_words=self.source_words)
            if self.given:
                from verify.api.calls import with_xgrow_note

                result = with_xgrow_note(result, self.given.source, options.get("alpha"))
            if "report" not in self.flags:
                return result
            progress("Writing the report", 0, 0)
            return with_files(result, verify.write_report(result, self.flags["report"]))

    def run_and_plot(self) -> NoReturn:
        """A measurement, whose output is its plot or its numbers."""
        self.require_output((".png", ".svg", ".csv", ".pdf"))
        result, output = self.run(), self.flags.get("output")
        plotted = result.protocol or result.rates or result.nucleation
        self.finish(with_files(result, verify.write_picture(plotted, output)) if output else result)

    def finish(self, result: Result) -> NoReturn:
        """Print the result, then its warnings, and exit with its status."""
        from verify.cli.render import rendered, warn

        as_json, brief, details = (bool(self.flags.get(flag)) for flag in ("json", "brief", "details"))
        emit(json.dumps(result.to_dict(), allow_nan=False) + "\n" if as_json else rendered(result, brief, details))
        warn(result.warnings)
        raise SystemExit(result.exit_status)


def with_files(result: Result, *files: Path) -> Result:
    return replace(result, files=(*result.files, *files))


def emit(text: str) -> None:
    """Write to standard output, which may be a closed pipe or a full disk."""
    try:
        print(text, end="", flush=True)
    except BrokenPipeError:
        os._exit(_CLOSED_PIPE)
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
