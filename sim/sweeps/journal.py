"""A folder of long work: the settings that it belongs to, and one line for each finished piece."""

from __future__ import annotations

import json
import os
import sys
from collections.abc import Callable, Sequence
from dataclasses import MISSING, fields
from types import TracebackType
from typing import Any, Generic, Self, TypeVar, get_type_hints

from model.errors import InputError, excerpt
from model.output import cannot_write, make_folder, write_file, write_files
from sim.runs.experiment import Run

VERSION = 1
EARLIER = "earlier"  # the folder for work that is out of date
ANOTHER = "choose another folder with --out"
_OUTPUTS = ("runs.jsonl", "runs.csv", "summary.json")

Record = TypeVar("Record")
Settings = dict[str, Any]


class Journal(Generic[Record]):
    """An append-only record of flat dataclasses. One is on disk before `add` returns, and a torn last line is dropped.

    `widen(saved, asked)` may give settings that cover both. Whatever still differs from the saved ones is refused,
    unless `outdated(saved, asked)`. Then the saved work moves to the folder `EARLIER`, and the record starts afresh.
    The caller will write its `outputs` there too, so a folder in which those are the user's own is refused.
    A field is saved under its name, or under the `key` in its metadata if a release saved it so.
    """

    def __init__(
        self,
        folder: str | os.PathLike[str],
        settings: Settings,
        kind: type[Record] = Run,  # type: ignore[assignment]
        widen: Callable[[Settings, Settings], tuple[Settings, Settings]] = lambda saved, asked: (saved, asked),
        outdated: Callable[[Settings, Settings], bool] = lambda saved, asked: False,
        outputs: Sequence[str] = (),
    ) -> None:
        self.folder, self._kind, self._outdated = make_folder(folder), kind, outdated
        self._outputs = (*_OUTPUTS, *outputs)
        self._fields = {each.metadata.get("key", each.name): each for each in fields(kind)}  # type: ignore[arg-type]
        self.path = self.folder / "runs.jsonl"
        asked = json.loads(json.dumps({"version": VERSION, **settings}))
        self._claim(asked, widen, write=False)
        try:
            self._stream = self.path.open("a+b", buffering=0)
        except OSError as error:
            raise cannot_write(self.path, error) from None
        try:
            self._lock()
            self.runs = self._read()
            self._claim(asked, widen, write=True)
        except BaseException:
            self._stream.close()
            raise

    def __enter__(self) -> Self:
        return self

    def __exit__(self, kind: object, error: object, trace: TracebackType | None) -> None:
        self._stream.close()

    def add(self, run: Record) -> None:
        """Save a finished piece."""
        line = json.dumps({key: getattr(run, each.name) for key, each in self._fields.items()}).encode() + b"\n"
        try:
            while line:
                line = line[self._stream.write(line) :]
            os.fsync(self._stream.fileno())
        except OSError as error:
            raise cannot_write(self.path, error) from None
        self.runs.append(run)

    def _claim(self, asked: Settings, widen: Callable[..., tuple[Settings, Settings]], write: bool) -> None:
        path = self.folder / "settings.json"
        if not path.exists():
            if taken := [name for name in self._outputs if (self.folder / name).exists()]:
                raise InputError(f"this folder holds a {taken[0]} but no settings.json", ANOTHER, self.folder)
            write_file(path, json.dumps(asked, indent=1) + "\n")
        try:
            before = dict(json.loads(path.read_bytes()))
            outdated = self._outdated(before, asked)
            saved, asked = (asked, asked) if outdated else widen(before, asked)
        except (OSError, ValueError, TypeError, LookupError, RecursionError):
            raise InputError("these are not the settings of a sweep", ANOTHER, path) from None
        for key in (*asked, *saved):
            if saved.get(key) != asked.get(key):
                cause = f"this folder holds a sweep with other settings: {key} is {excerpt(before.get(key))}"
                raise InputError(f"{cause}, not {excerpt(asked.get(key))}", ANOTHER, self.folder)
        if write and outdated and self.runs:  # there are none if this was interrupted after the move
            self._set_aside()
        if write and saved != before:
            write_file(path, json.dumps(saved, indent=1) + "\n")

    def _set_aside(self) -> None:
        earlier = make_folder(self.folder / EARLIER)
        paths = (self.folder / name for name in ("settings.json", *_OUTPUTS))
        write_files({earlier / path.name: path.read_bytes() for path in paths if path.exists()})
        self._stream.truncate(0)
        self.runs = []

    def _lock(self) -> None:
        if sys.platform == "win32":
            return
        import fcntl

        try:
            fcntl.flock(self._stream, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            raise InputError("another sweep is writing here", f"wait for it, or {ANOTHER}", self.folder) from None
        except OSError:  # a network file system without locks
            pass

    def _read(self) -> list[Record]:
        self._stream.seek(0)
        whole, newline, torn = self._stream.readall().rpartition(b"\n")
        lines, kinds = enumerate(whole.splitlines(), 1), get_type_hints(self._kind)
        runs = [self._parse(line, number, kinds) for number, line in lines if line.strip()]
        if torn:
            self._stream.truncate(len(whole) + len(newline))
        return runs

    def _parse(self, line: bytes, number: int, kinds: dict[str, Any]) -> Record:
        """A field that has a default may be missing, as it is from the lines of earlier releases."""
        try:
            record = json.loads(line)
            given = {key: each.name for key, each in self._fields.items() if key in record or each.default is MISSING}
            return self._kind(**{name: kinds[name](record[key]) for key, name in given.items()})
        except (ValueError, TypeError, KeyError, OverflowError, RecursionError):
            mend = "delete it, and the run will be repeated"
            raise InputError("this line is not a run", mend, self.path, number) from None
