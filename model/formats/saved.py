"""Saved assemblies, in the MATLAB-like text that Xgrow exports and imports: `flake{1}={ [...], [...], [...] };`."""

import os
import re
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from model import limits
from model.errors import InputError, excerpt
from model.formats import seeds, values
from model.formats.notes import note, read_notes
from model.text import read_text
from model.tiles.assembly import Assembly
from model.tiles.canvases import tube_of
from model.tiles.system import TileSystem, is_tube

SUFFIX = ".seed"
FURTHER_FLAKES = "the saved assemblies after the first in their file"

_HEAD = re.compile(r"(?:flake|movie)\s*+\{\s*+[0-9]++\s*+\}\s*+=\s*+\{", re.IGNORECASE)
_ARRAY = re.compile(r"(?:[\s,]*+\[[^\[\]]*+\]){2}[\s,]*+\[([^\[\]]*+)\]\s*+\}")
_ROW = re.compile(r"[^;\s][^;\n]*+")
_PLAIN_ROW = re.compile(r"(?:\s*+[0-9]{1,9}+(?![0-9]))++\s*+")
_WIDEST = 2 * limits.CANVAS  # Xgrow's largest canvas, which may be mostly empty


class Flake(NamedTuple):
    """The first assembly of a file."""

    tiles: list[tuple[int, int, int]]  # x, y and the index of the type
    placed: bool  # the file is ours, and says which site each tile had
    alone: bool  # no other assembly follows


def read_saved(path: str | os.PathLike[str], system: TileSystem) -> TileSystem:
    """The system with a saved assembly as its seed.

    >>> import tempfile, verify
    >>> assembly = verify.grow("triangle", size=4)
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     _ = Path(folder, "a.seed").write_text(saved_text(assembly))
    ...     len(read_saved(Path(folder, "a.seed"), assembly.system).seed)
    16
    """
    flake = read_flake(path, len(system.tiles))
    options, left_out = system.options, () if flake.alone else (FURTHER_FLAKES,)
    try:
        if is_tube(options):
            tube = tube_of(options, system.seed[0][:2])
            if flake.placed:
                place = tube.place(*tube.fold(*flake.tiles[0][:2]))
            else:
                columns = [tube.place(x, y)[1] for x, y, _ in flake.tiles]
                place = (0, columns[0] + (tube.columns - min(columns) - max(columns) - 1) // 2)
            options = replace(options, place=place)
        return replace(
            system,
            seed=seeds.fitted(flake.tiles, options, system.doubles, lambda index: system.tiles[index].name),
            options=options,
            not_simulated=tuple(dict.fromkeys(system.not_simulated + left_out)),
            not_audited=tuple(dict.fromkeys(system.not_audited + left_out)),
        )
    except InputError as error:
        raise error.at(path) from None


def saved_types(path: str | os.PathLike[str]) -> object:
    """How many types the set had that an assembly was saved from, or None if the file does not say."""
    try:
        return next(read_notes(read_text(path, limits.TILE_FILE_BYTES).content), {}).get("types")
    except InputError as error:
        raise error.at(path) from None


def imported_path(tile_file: Path, written: str) -> Path:
    """The file that `importfile` names. It is sought as Xgrow seeks it, but from the tile file's folder."""
    portable = written.replace("\\", "/")
    for name in (portable, f"tilesets/{portable}", portable.rpartition("/")[2]):
        for candidate in (tile_file.parent / name, tile_file.parent / (name + SUFFIX)):
            if os.path.isfile(candidate):
                return candidate
    raise InputError(f"the saved assembly {excerpt(written)} is not there", "put it beside this file")


def read_flake(path: str | os.PathLike[str], types: int) -> Flake:
    """The first assembly in a file, for a set of so many types."""
    original = read_text(path, limits.TILE_FILE_BYTES).content
    # As in MATLAB, a line that ends in dots goes on, and any other ends a row. A \r keeps the count of the former.
    content = re.sub(r"\.\.\..*+\n?", "\r", re.sub(r"%.*+", "", original)).replace("\xa0", " ")
    try:
        if not (head := _HEAD.search(content)):
            raise InputError("this is not a saved assembly", "give a file that begins with flake{1}={")
        if not (array := _ARRAY.match(content, head.end())):
            mend = "it has three lists in square brackets, then }; is the file cut short?"
            raise InputError("the saved assembly is not whole", mend, line=_line(content, head.start()))
        facts = next(read_notes(original), {})
        if facts.get("types", types) != types:
            cause = f"the assembly was saved from a set of {excerpt(facts['types'])} types, and this one has {types}"
            raise InputError(cause, "give the tile set and the scheme that it was grown with")
        cells = _cells(content, *array.span(1), types)
        return Flake(_sited(cells, facts), "first" in facts, not _HEAD.search(content, array.end()))
    except InputError as error:
        raise error.at(path) from None


def _cells(content: str, start: int, end: int, types: int) -> list[tuple[int, int, int]]:
    """The row, the column and the type's index of each filled site."""
    cells: list[tuple[int, int, int]] = []
    width = None
    for row, match in enumerate(_ROW.finditer(content, start, end)):
        try:
            words = match[0].replace(",", " ").split(None, _WIDEST)
            if max(row + 1, len(words)) > _WIDEST:
                raise InputError(f"the array is larger than the limit of {_WIDEST:,} on a side", "save a smaller one")
            if len(words) != (width := len(words) if width is None else width):
                raise InputError(f"a row has {len(words)} sites, and the first has {width}", "end each row with ;")
            if not _PLAIN_ROW.fullmatch(match[0]):
                words = [str(values.whole(word, "a tile's number", 0, 10**9)) for word in words]
            numbers = np.array(words, dtype=np.int32)
            if numbers.max(initial=0) > types:
                cause = f"the saved assembly names tile type {numbers.max()}, but the set has {types}"
                raise InputError(cause, "give the tile set that it was grown with")
            columns = np.flatnonzero(numbers)
            values.require_few(len(cells) + len(columns), "tiles in the saved assembly")
        except InputError as error:
            raise error.at(None, _line(content, match.start())) from None
        cells += [(row, c, n - 1) for c, n in zip(columns.tolist(), numbers[columns].tolist(), strict=True)]
    if not cells:
        raise InputError("the saved assembly has no tiles", "save one that has grown", line=_line(content, start))
    return cells


def _line(content: str, position: int) -> int:
    return content.count("\n", 0, position) + content.count("\r", 0, position) + 1


def _sited(cells: list[tuple[int, int, int]], facts: dict[str, Any]) -> list[tuple[int, int, int]]:
    """The tiles by site. Our note gives the row, column, x and y of the seed that they grew from; it comes first."""
    first = facts.get("first", [*cells[0][:2], 0, 0])
    if not isinstance(first, list) or len(first) != 4:
        raise InputError("a tileproof comment is damaged", "delete it")
    row, column, x, y = (values.whole(number, "a number in the tileproof comment", -(2**30), 2**30) for number in first)
    cells = sorted(cells, key=lambda cell: cell[:2] != (row, column))
    return [(x + c - column, y + row - r, tile) for r, c, tile in cells]


def saved_text(assembly: Assembly) -> str:
    """The content of a `.seed` file, which `read_saved` and Xgrow's `importfile` take."""
    box, (x, y, _) = assembly.box, assembly.system.seed[0]
    numbers = np.zeros((max(box.width, box.height),) * 2, dtype=np.int32)
    numbers[: box.height, : box.width] = assembly.grid[::-1] + 1
    return flake_text(assembly.system, numbers, box.y + box.height - 1 - y, x - box.x)


def flake_text(system: TileSystem, numbers: NDArray[np.int32], row: int, column: int) -> str:
    """A square array of tile numbers, north row first, with the first seed tile's site at `row` and `column`."""
    rows = "".join(f" {' '.join(map(str, line.tolist()))}; ...\n" for line in numbers)
    # Xgrow skips the two lists of a run's figures. It stops reading at the end of the array, so our note comes last.
    head = f"\nflake{{1}}={{ ...\n[{' 0' * 10} ],...\n  [{' 0' * len(system.tiles)} ],...\n"
    facts = {"types": len(system.tiles), "first": [int(n) for n in (row, column, *system.seed[0][:2])]}
    return f"{head}  [{rows} ] }};\n\n{note(facts)}\n"
