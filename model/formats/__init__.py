"""Tile files. Each format is a module with `read`, `write` and `losses`, chosen here by suffix."""

import os
from pathlib import Path
from typing import Protocol

from model.errors import InputError, excerpt
from model.formats import native, rgrow_yaml, tas, xgrow
from model.output import require_writable, write_files
from model.tiles.system import TileSystem


class _Format(Protocol):
    def read(self, path: Path) -> TileSystem: ...
    def write(self, system: TileSystem, path: Path) -> dict[Path, str]: ...
    def losses(self, system: TileSystem) -> list[str]: ...


_SUFFIXES_OF: dict[_Format, str] = {
    xgrow: ".tiles",
    rgrow_yaml: ".yaml .yml .stxg",
    tas: ".tdp .tds",
    native: ".json",
}
_FORMATS = {suffix: module for module, suffixes in _SUFFIXES_OF.items() for suffix in suffixes.split()}
SUFFIXES = tuple(_FORMATS)


def read_tiles(path: str | os.PathLike[str]) -> TileSystem:
    """The tile system in a file."""
    try:
        return _format(path).read(Path(path))
    except InputError as error:
        raise error.at(path) from None


def write_tiles(system: TileSystem, path: str | os.PathLike[str]) -> tuple[Path, ...]:
    """Export a system and return the files written. It is refused if the export would grow differently."""
    losses(system, path)
    require_writable(Path(path))
    files = _format(path).write(system, Path(path))
    write_files(files)
    return tuple(files)


def losses(system: TileSystem, path: str | os.PathLike[str]) -> tuple[str, ...]:
    """Warnings on what such a file cannot carry. Raises InputError if it would grow differently."""
    try:
        return tuple(_format(path).losses(system))
    except InputError as error:
        raise error.at(path) from None


def _format(path: str | os.PathLike[str]) -> _Format:
    suffix = Path(path).suffix.lower()
    if suffix not in _FORMATS:
        cause = f"{excerpt(suffix)} is not the suffix of a tile file" if suffix else "the name has no suffix"
        raise InputError(cause, f"use one of {', '.join(SUFFIXES)}", path)
    return _FORMATS[suffix]
