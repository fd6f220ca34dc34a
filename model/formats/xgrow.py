"""Xgrow's `.tiles` format."""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

from model.errors import InputError, excerpt
from model.formats import exports, saved, values
from model.formats.bond_types import resolve
from model.formats.dialects import XGROW, xgrow_torus
from model.formats.doubles import lone_half
from model.formats.draft import Draft, Entry
from model.formats.notes import note, read_notes
from model.formats.options import apply_option
from model.formats.values import numeral
from model.text import line_at
from model.tiles.palette import tile_colours
from model.tiles.system import Double, TileSystem, is_tube, require_few_types
from model.tiles.temperature import worked_out

_GAP = re.compile(r"(?:\s++|%.*+)*+")
_WORD = re.compile(r"[^\s%}]++")
_SIDES = re.compile(r"\{((?:[^{}%]++|%.*+)*+)\}")
_EXTRA = re.compile(r"\[(?P<stoic>[^\]\n]*+)\]|\((?P<colour>(?:[^()\n]++|\([^()\n]*+\))*+)\)|<(?P<name>[^>\n]*+)>")
_PREAMBLE = re.compile(r"tile\s+edges\s+matches\s*\{\s*\{\s*N\s+E\s+S\s+W\s*\}\s*\*\s*\}", re.IGNORECASE)
_BOND = re.compile(r"g\s*+\(([^,()\n]*+),([^,()\n]*+)\)\s*+=[^\S\n]*+([^\s%]*+)", re.IGNORECASE)
_OPTION = re.compile(r"([^\s%=]++)(?:[^\S\n]*+=[^\S\n]*+((?:[^\S\n]*+,[^\S\n]*+|[^\s%,]++)*+))?")
_FISSION_LINES = {"keep-seeded": "fission", "keep-largest": "fission", "chunk": "chunk_fission"}


def read(path: Path) -> TileSystem:
    """The system in a `.tiles` file."""
    reader = _Reader(path)
    try:
        reader.parse()
    except InputError as error:
        raise error.at(path, line_at(reader.content, reader.start)) from None
    return reader.system()


class _Reader:
    """A cursor over the file. It always rests after any blanks and comments."""

    def __init__(self, path: Path) -> None:
        self.path, self.draft = path, Draft(path)
        self.draft.dialect = XGROW
        self.content = self.draft.read(path)
        self.start = self.at = 0  # an error is placed at `start`, where the last thing taken began
        self.notes: list[dict[str, Any]] = []
        self.numbers = {"0": 0, "null": 0}  # of bond types, by how a tile may write them
        self.colours: list[str] = []
        self.strengths: list[float] = []
        self.sides: list[list[int]] = []
        self.extra: dict[tuple[int, int], float] = {}
        self.starts: dict[str, int] = {}  # of the options that set the size and the seed
        self.flakes = False  # in Xgrow, added or imported flakes replace the seed
        self.imported = ""

    def move(self, position: int) -> None:
        gap = _GAP.match(self.content, position)
        assert gap
        self.at = gap.end()
        if "tileproof" in gap[0]:
            for facts in read_notes(gap[0]):
                self.notes.append(facts)
                values.require_few(len(self.notes) - 1, "tileproof comments")

    def take(self, pattern: re.Pattern[str]) -> re.Match[str] | None:
        if match := pattern.match(self.content, self.at):
            self.start = self.at
            self.move(match.end())
        return match

    def mark(self, character: str) -> bool:
        if found := self.content.startswith(character, self.at):
            self.start = self.at
            self.move(self.at + 1)
        return found

    def heading(self, words: str) -> bool:
        return bool(self.take(re.compile(words.replace(" ", r"\s++") + r"\s*+=", re.IGNORECASE)))

    def expected(self, wanted: str, mend: str) -> InputError:
        rest = self.content[self.at : self.at + 80].partition("\n")[0].strip()
        self.start = self.at if rest else len(self.content.rstrip())
        return InputError(f"expected {wanted} but found {excerpt(rest) if rest else 'the end of the file'}", mend)

    def count(self, words: str, least: int) -> int:
        if not self.heading(words) or not (word := self.take(_WORD)):
            raise self.expected(f"{words}=", "begin with num tile types=N, then num binding types=M")
        return values.whole(word[0], words, least)

    def items(self, pattern: re.Pattern[str], count: int, what: str, header: str) -> Iterator[re.Match[str]]:
        """The items of a list in braces, which must be as many as the header says."""
        if not self.mark("{"):
            raise self.expected("{", f"put the {what} in braces")
        for found in range(count + 1):
            if self.mark("}"):
                if found == count:
                    return
                raise InputError(f"{header}={count}, but the list of {what} has {found}", "correct one of them")
            if not (item := self.take(pattern)):
                raise self.expected(f"more {what} or }}", "check that every brace and bracket is closed")
            if found < count:
                yield item
        raise InputError(f"{header}={count}, but the list of {what} is longer", "correct one of them")

    def parse(self) -> None:
        self.move(0)
        self.take(_PREAMBLE)
        require_few_types(tile_count := self.count("num tile types", 1))
        values.require_few(count := self.count("num binding types", 0), "binding types")
        self.colours = [str(number) for number in range(1, count + 1)]
        if self.heading("binding type names"):
            for number, name in enumerate(self.items(_WORD, count, "names", "num binding types"), 1):
                self.name_bond(number, name[0])
        if not self.heading("tile edges"):
            raise self.expected("tile edges=", "list the tiles next, as tile edges={ {N E S W} ... }")
        self.take_head_notes()
        for sides in self.items(_SIDES, tile_count, "tiles", "num tile types"):
            self.tile(sides[1])
        if self.heading("binding strengths"):
            words = self.items(_WORD, count, "strengths", "num binding types")
            self.strengths = [values.strength(word[0]) for word in words]
        self.options()
        self.start = self.starts.get("size", self.start)
        self.draft.settle_canvas()
        self.start = self.starts.get("seed", self.start)
        if self.imported:
            self.draft.import_seed(self.path, self.imported)
        self.draft.settle_seed()

    def name_bond(self, number: int, name: str) -> None:
        if name.isdigit() and name != str(number):
            raise InputError(f"binding type {number} is named {excerpt(name)}", "begin a name with a letter")
        if self.numbers.setdefault(name, number) != number:
            self.draft.warn(f"the binding type name {excerpt(name)} is taken; tiles mean its first use")
        self.colours[number - 1] = name

    def take_head_notes(self) -> None:
        for facts in self.notes:
            if "bond" not in facts:
                self.draft.describe(facts)
            elif (number := values.whole(facts["bond"], "a bond's number", 1)) <= len(self.colours):
                self.colours[number - 1] = values.text(facts.get("glue"), "a glue's name")
        self.notes.clear()

    def bond(self, word: str) -> int:
        if word not in self.numbers:
            if not word.isdigit():
                raise InputError(f"unknown binding type {excerpt(word)}", "add it to binding type names")
            if (number := values.whole(word, "a binding type")) > len(self.colours):
                cause = f"binding type {number} is used, but num binding types={len(self.colours)}"
                raise InputError(cause, "correct one of them")
            self.numbers[word] = number
        return self.numbers[word]

    def tile(self, sides: str) -> None:
        words = (re.sub("%.*", "", sides) if "%" in sides else sides).split(maxsplit=4)
        if len(words) != 4:
            raise InputError(f"the tile {excerpt(sides.strip())} does not have four sides", "write {N E S W}")
        self.sides.append([self.bond(word) for word in words])
        entry, seen = Entry(), set()
        while extra := self.take(_EXTRA):
            if extra.lastgroup in seen:
                raise InputError(f"{excerpt(extra[0])} is a second value for one tile", "remove one")
            seen.add(extra.lastgroup)
            if extra.lastgroup == "stoic":
                entry.concentration = values.concentration(extra["stoic"])
            elif extra.lastgroup == "colour":
                entry.colour = self.draft.colour(extra["colour"])
            else:
                entry.name = extra["name"].strip() or None
        facts = self.notes[-1] if self.notes else {}
        self.notes.clear()
        if "name" in facts:
            entry.name = values.text(facts["name"], "a tile's name")
        if "label" in facts:
            entry.label = values.text(facts["label"], "a tile's label")
        entry.role = values.role(facts.get("role"))
        self.draft.entries.append(entry)

    def options(self) -> None:
        count = 0
        while self.at < len(self.content):
            values.require_few(count := count + 1, "options and extra bonds")
            if bond := self.take(_BOND):
                a, b = sorted(self.bond(word.strip()) for word in bond.group(1, 2))
                self.extra[a, b] = values.strength(bond[3])
                continue
            # A stray piece of a list must not pass for an unknown option: its bonds would be lost.
            option = _OPTION.match(self.content, self.at)
            if not option or not re.fullmatch(r"-?[^\W\d][\w-]*+", option[1]):
                raise self.expected("an option", "write one a line, such as Gse=8 or g(1,2)=0.5")
            self.take(_OPTION)
            self.option(option[1], "true" if option[2] is None else option[2])

    def option(self, written: str, value: str) -> None:
        key = written.lower()
        if key == "stoic":
            self.stoic(value)
        elif key in ("doubletile", "vdoubletile"):
            if len(halves := value.split(",", 2)) != 2 or not all(map(str.strip, halves)):
                raise lone_half(value, f"{key}=3,4")
            first, second = (self.tile_index(half, "a half of the double tile") for half in halves)
            self.draft.pairs.add(Double(first, second, key == "vdoubletile"), self.sides.__getitem__, self.draft.name)
        elif key == "seed":
            if not self.flakes:
                self.seed(value)
        elif key in ("addflakes", "importfile"):
            self.flake(key, value)
        else:
            apply_option(self.draft, written, value)
            self.starts[key] = self.start

    def flake(self, key: str, value: str) -> None:
        before = (self.imported, self.draft.seed)
        if key == "importfile":
            self.imported, self.starts["seed"] = value or "true", self.start
        else:
            apply_option(self.draft, key, value)
            self.imported, self.draft.seed = "", [(0, 0, 0)]
            self.seed(value.partition(":")[0])
        if self.flakes and before != (self.imported, self.draft.seed):
            self.draft.leave_out("the flakes that start from other seeds than the last", audited=False)
        self.flakes = True

    def tile_index(self, word: str, what: str) -> int:
        return values.whole(word, what, 1, len(self.sides)) - 1

    def seed(self, value: str) -> None:
        parts = value.split(",", 3)
        if len(parts) > 3:
            raise InputError(f"the seed is {excerpt(value)}", "write seed=row,column,tile")
        for part in parts[:2]:
            values.whole(part, "a coordinate of the seed")
        self.starts["seed"] = self.start
        if len(parts) == 3:
            self.draft.seed = [(0, 0, self.tile_index(parts[2], "the seed's tile"))]

    def stoic(self, value: str) -> None:
        if not (match := re.fullmatch(r"([0-9]++)\[(.*)\]", value)):
            raise InputError(f"stoic is {excerpt(value)}", "write stoic=tile[concentration]")
        entry = self.draft.entries[self.tile_index(match[1], "the tile of stoic")]
        entry.concentration = values.concentration(match[2])

    def system(self) -> TileSystem:
        if self.colours and not self.strengths:
            self.strengths = [0] * len(self.colours)
            if not self.extra:
                self.draft.warn("no binding strengths are given, so all are 0, as in Xgrow (rgrow takes 1)")
        glues, bonds = resolve(self.colours, self.strengths, self.extra)
        return self.draft.system(([glues[number] for number in sides] for sides in self.sides), bonds)


def _temperature_follows(system: TileSystem) -> bool:
    """Whether a reader works out this very temperature from the strengths and the energies."""
    return worked_out(system).temperature == system.temperature


def losses(system: TileSystem) -> list[str]:
    """What a `.tiles` file cannot carry."""
    run = system.options
    if is_tube(run):
        raise InputError("a .tiles file cannot describe a tube", "export to .yaml or .json")
    found, (rows, columns) = exports.canvas_losses(system), exports.extent(system)
    if run.canvas == "torus" and not rows == columns == xgrow_torus(rows):
        cause = f"Xgrow's torus is a square whose side is a power of two, at least 32, and this one is {columns}x{rows}"
        raise InputError(cause, "export to .yaml or .json")
    if rows != columns:
        found.append(f"the canvas of a .tiles file is square, so it is {max(rows, columns)} on each side")
    if run.fission == "keep-largest":
        found.append("Xgrow's fission keeps the piece with the seed, not the largest")
    if exports.is_kinetic(system) and not _temperature_follows(system):
        found.append("the temperature is written as T, which makes Xgrow run the aTAM")
    if exports.has_several_seed_tiles(system):
        found.append("the seed is in a second file, which rgrow does not read; Xgrow holds only one of its tiles fixed")
    return found


def write(system: TileSystem, path: Path) -> dict[Path, str]:
    """The file's content, and that of a saved assembly if the seed is several tiles.

    Names go in comments, since rgrow does not read Xgrow's `<name>`.
    """
    numbers = exports.glue_numbers(system)
    glues = list(numbers)[1:]
    lines = [
        note(exports.about(system)),
        "tile edges matches {{N E S W}*}",
        f"num tile types={len(system.tiles)}",
        f"num binding types={len(glues) or 1}",  # rgrow does not read an empty list
        *(note({"bond": n, "glue": glue.colour}) for glue, n in numbers.items() if n),
        "tile edges={",
    ]
    labelled = exports.states_labels(system)
    for tile, colour in zip(system.tiles, tile_colours(system), strict=True):
        facts = {"name": tile.name, "label": tile.label if labelled else None, "role": tile.role}
        sides = " ".join(str(numbers[glue]) for glue in tile.glues)
        comment = note({key: value for key, value in facts.items() if value is not None})
        lines.append(f"{{{sides}}}[{numeral(tile.concentration)}]({colour}) {comment}")
    lines += ["}", f"binding strengths={{{' '.join(numeral(glue.strength) for glue in glues) or 0}}}"]
    lines += [f"g({numbers[a]},{numbers[b]})={numeral(s)}" for a, b, s in system.bonds if s]

    run, size, seed = system.options, max(exports.extent(system)), exports.placed_seed(system)
    threshold = None if exports.is_kinetic(system) and _temperature_follows(system) else system.temperature
    options = {"T": threshold, **exports.energies(system), "k": run.rate_constant, "smax": run.max_tiles}
    for first, second, vertical in system.doubles:
        lines.append(f"{'vdoubletile' if vertical else 'doubletile'}={first + 1},{second + 1}")
    lines += [f"size={size}", "seed={},{},{}".format(*seed[0])]
    lines += [f"{key}={numeral(value)}" for key, value in options.items() if value is not None]
    if run.canvas == "torus":
        lines.append("periodic")
    if run.fission in _FISSION_LINES:
        lines.append(_FISSION_LINES[run.fission])
    if not exports.has_several_seed_tiles(system):
        return {path: "\n".join(lines) + "\n"}
    grid = np.zeros((size, size), dtype=np.int32)
    rows, columns, tiles = zip(*seed, strict=True)
    grid[rows, columns] = tiles
    beside = path.with_name(re.sub(r"[^\w.+-]", "_", path.name) + saved.SUFFIX)  # an option's value has no quoting
    lines.append(f"importfile={beside.name}")
    return {path: "\n".join(lines) + "\n", beside: saved.flake_text(system, grid, *seed[0][:2])}
