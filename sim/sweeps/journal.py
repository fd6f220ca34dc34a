"""A sweep's folder: the settings that it belongs to, and one line for each finished run."""

from __future__ import annotations

import json
import os
import sys
from pathlib import Path
from types import TracebackType
from typing import Any, Self, get_type_hints

from model.errors import InputError, excerpt
from model.output import cannot_write, make_folder, write_file
from sim.runs.experiment import Run

VERSION = 1
_ANOTHER = "choose another folder with --out"
_FIELDS = get_type_hints(Run)


class Journal:
    """An append-only record. A run is on disk before `add` returns, and a torn last line is dropped."""

    def __init__(self, folder: str | os.PathLike[str], settings: dict[str, Any]) -> None:
        self.folder = make_folder(folder)
        self.path = self.folder / "runs.jsonl"
        self._claim(json.loads(json.dumps({"version": VERSION, **settings})))
        try:
            self._stream = self.path.open("a+b", buffering=0)
        except OSError as error:
            raise cannot_write(self.path, error) from None
        try:
            self._lock()
            self.runs = self._read()
        except BaseException:
            self._stream.close()
            raise

    def __enter__(self) -> Self:
        return self

    def __exit__(self, kind: object, error: object, trace: TracebackType | None) -> None:
        self._stream.close()

    def add(self, run: Run) -> None:
        """Save a finished run."""
        line = json.dumps(run.to_dict()).encode() + b"\n"
        try:
            while line:
                line = line[self._stream.write(line) :]
            os.fsync(self._stream.fileno())
        except OSError as error:
            raise cannot_write(self.path, error) from None
        self.runs.append(run)

    def _claim(self, settings: dict[str, Any]) -> None:
        path = self.folder / "settings.json"
        if not path.exists():
            if taken := [name for name in ("runs.jsonl", "runs.csv", "summary.json") if (self.folder / name).exists()]:
                raise InputError(f"this folder holds a {taken[0]} but no settings.json", _ANOTHER, self.folder)
            write_file(path, json.dumps(settings, indent=1) + "\n")
        try:
            saved = dict(json.loads(path.read_bytes()))
        except (OSError, ValueError, TypeError, RecursionError):
            raise InputError("these are not the settings of a sweep", _ANOTHER, path) from None
        for key, value in settings.items():
            if saved.get(key) != value:
                cause = f"this folder holds a sweep with other settings: {key} is {excerpt(saved.get(key))}"
                raise InputError(f"{cause}, not {excerpt(value)}", _ANOTHER, self.folder)

    def _lock(self) -> None:
        if sys.platform == "win32":
            return
        import fcntl

        try:
            fcntl.flock(self._stream, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            raise InputError("another sweep is writing here", f"wait for it, or {_ANOTHER}", self.folder) from None
        except OSError:  # a network file system without locks
            pass

    def _read(self) -> list[Run]:
        self._stream.seek(0)
        whole, newline, torn = self._stream.readall().rpartition(b"\n")
        lines = enumerate(whole.splitlines(), 1)
        runs = [_parse(line, self.path, number) for number, line in lines if line.strip()]
        if torn:
            self._stream.truncate(len(whole) + len(newline))
        return runs


def _parse(line: bytes, path: Path, number: int) -> Run:
    try:
        record = json.loads(line)
        return Run(**{name: kind(record[name]) for name, kind in _FIELDS.items()})
    except (ValueError, TypeError, KeyError, OverflowError, RecursionError):
        raise InputError("this line is not a run", "delete it, and the run will be repeated", path, number) from None
