"""What a reader has gathered so far, and the tidying that turns it into a TileSystem."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from model import limits
from model.errors import InputError, excerpt
from model.formats import saved, seeds, values
from model.formats.colours import parse_colour
from model.formats.dialects import XGROW, Dialect, our_energies, xgrow_torus
from model.formats.doubles import Pairs
from model.text import read_text, stem
from model.tiles.canvases import tube_of
from model.tiles.system import Glue, Role, RunOptions, Tile, TileSystem, is_tube
from model.tiles.temperature import USUAL, worked_out

# A run here is always of the kTAM, so these two are among what it leaves out. An export looks for the first.
ASKS_FOR_ATAM = "the aTAM that the file asks for, in which no tile leaves"
LOOSE_SEED = "the melting of the starting assembly, of which Xgrow holds only one tile fixed"

_MOST_WARNINGS = 20
# Keys that no program reads, and that can only describe. Any other unknown key might have been meant to matter.
_DESCRIPTIVE = frozenset({
    "name", "title", "description", "desc", "comment", "comments", "note", "notes", "info", "author", "authors",
    "date", "version", "license", "licence", "reference", "source", "url", "doi", "label", "sequence", "sequences",
})  # fmt: skip


@dataclass(slots=True)
class Entry:
    """A tile as its file gives it, apart from its glues."""

    name: str | None = None
    label: str | None = None
    concentration: float = 1.0
    colour: str | None = None
    role: Role | None = None


class Draft:
    """A tile system in the making."""

    def __init__(self, path: Path) -> None:
        self.entries: list[Entry] = []
        self.seed = [(0, 0, 0)]
        self.temperature: float | None = None  # unless the file states one
        self.options: dict[str, Any] = {}
        self.pairs = Pairs()
        self.dialect: Dialect | None = None
        self.kinetic: bool | None = None  # whether the file asks for the kTAM or the aTAM, if it says
        self.alpha: float = 0
        self.extent: tuple[int, int] | None = None  # the canvas's rows and columns
        self.seeded = False  # whether `seed` holds the file's own columns and negated rows
        self._not_simulated: dict[str, None] = {}
        self._not_audited: dict[str, None] = {}
        self._about: dict[str, Any] = {"name": stem(path)}
        self._warnings: dict[str, None] = {}
        self._guessed = False

    def read(self, path: Path) -> str:
        """The content of one of the system's files."""
        content, guessed = read_text(path, limits.TILE_FILE_BYTES)
        self._guessed |= guessed
        # Text pasted from a web page would otherwise give glues that look alike and do not bind.
        return content.replace("\xa0", " ").replace("\u200b", "")

    def warn(self, warning: str) -> None:
        """Note something that is not taken as the file meant it. Each is said once."""
        if len(self._warnings) >= _MOST_WARNINGS and warning not in self._warnings:
            warning = "further warnings are left out"
        self._warnings[warning] = None

    def leave_out(self, feature: str, audited: bool = True, told: bool = True) -> None:
        """Note a feature that can change a kTAM run. Unless `audited`, it can change error-free growth too."""
        if len(self._not_simulated) >= _MOST_WARNINGS and feature not in self._not_simulated:
            feature = "further options of the file"
        self._not_simulated[feature] = None
        if not audited:
            self._not_audited[feature] = None
        if told:
            self.warn(f"not modelled: {feature}")

    def unknown(self, kind: str, written: str, owner: str = "") -> None:
        """Note an option, key or keyword that we do not know."""
        feature = f"the unknown {kind} {excerpt(written)}{owner and f' of {owner}'}"
        if written.lower() in _DESCRIPTIVE or written.lower().startswith(("_", ".", "x-")):
            self.warn(f"{feature} is not used")
        else:
            self.leave_out(feature, audited=False)

    def name(self, index: int) -> str:
        """What a message calls a type."""
        name = self.entries[index].name
        return str(index + 1) if name is None else name

    def import_seed(self, tile_file: Path, written: str) -> None:
        """Start from the saved assembly that `importfile` names."""
        path = saved.imported_path(tile_file, "xgrow_export_output" if written == "true" else written)
        flake = saved.read_flake(path, len(self.entries))
        self.seed, self.seeded = flake.tiles, False
        if not flake.alone:
            self.leave_out(saved.FURTHER_FLAKES, audited=False)
        if len(flake.tiles) > 1 and not flake.placed:
            self.leave_out(LOOSE_SEED)

    def settle_canvas(self) -> None:
        """Put the canvas's type and size together, once every option is read."""
        canvas = self.options.get("canvas")
        if not self.extent and not (canvas and self.dialect):
            return
        rows, columns = self.extent or ((self.dialect or XGROW).size,) * 2
        if canvas == "torus" and self.dialect == XGROW and rows == columns != xgrow_torus(rows):
            self.warn(f"Xgrow's torus is a power of two wide, and at least 32, so this one is {xgrow_torus(rows)}")
            rows = columns = xgrow_torus(rows)
        self.options["size"] = max(rows, columns)
        if is_tube(RunOptions(canvas=canvas)):
            self.options |= {"shape": (rows, columns), "place": (rows // 2, columns // 2)}
            tube_of(RunOptions(**self.options))
        elif rows != columns:
            self.options["shape"] = (columns, rows)

    def settle_seed(self) -> None:
        """Put the seed on the settled canvas, with its first tile at the origin and its double tiles whole."""
        x0, y0, _ = self.seed[0]
        if self.seeded and is_tube(RunOptions(**self.options)):
            self.options["place"] = (-y0, x0)
            tube = tube_of(RunOptions(**self.options))
            for _, y, _ in self.seed:
                values.whole(-y, "the row of a seed tile on the tube", 0, tube.rows - 1)
            moved = [(*tube.site(-y, x), tile) for x, y, tile in self.seed]
        else:
            moved = [(x - x0, y - y0, tile) for x, y, tile in self.seed]
        self.seed = list(seeds.fitted(moved, RunOptions(**self.options), self.pairs.all(), self.name))

    def _settle_rates(self) -> None:
        options = self.options
        energies = options.get("gse"), options.get("gmc")
        if self.kinetic is False and energies == our_energies(self.temperature or USUAL):
            del options["gse"], options["gmc"]  # what our export writes for a system that has none
        elif energies != (None, None):
            if self.dialect:
                self.options = options = {"gse": self.dialect.gse, "gmc": self.dialect.gmc} | options
            if self.kinetic is False:
                self._not_simulated[ASKS_FOR_ATAM] = None
        if self.alpha:  # rgrow multiplies every rate by its exponential
            scaled = options.get("rate_constant", 1e6) * math.exp(self.alpha)
            options["rate_constant"] = values.positive(scaled, "the rate constant, scaled by alpha,")
            options["alpha"] = self.alpha

    def colour(self, written: str | None, x11: bool = True) -> str | None:
        """`#rrggbb`; an unknown colour is a warning."""
        if not written or written.isspace():
            return None
        if (colour := parse_colour(written, x11)) is None:
            self.warn(f"unknown colour {excerpt(written)}; the colour of the label is used")
        return colour

    def describe(self, about: Mapping[str, Any]) -> None:
        """Take what one of our exports says about the system as a whole."""
        for key in ("name", "scheme"):
            if key in about:
                self._about[key] = values.text(about[key], f"the system's {key}")
        if "scale" in about:
            self._about["scale"] = values.whole(about["scale"], "the scale", 1, limits.CANVAS)
        if "labelled" in about:
            self._about["labelled"] = about["labelled"] in (True, "true")

    def system(self, sides: Iterable[Iterable[Glue]], bonds: tuple[tuple[Glue, Glue, float], ...] = ()) -> TileSystem:
        """The finished system, given the north, east, south and west glues of each entry. The seed is settled."""
        if not self.entries:
            raise InputError("there are no tile types", "define at least one")
        written = [self.name(index) for index in range(len(self.entries))]
        names = unique(written)
        for old, new in zip(written, names, strict=True):
            if old != new:
                self.warn(f"two tiles are named {excerpt(old)}; the later one is now {excerpt(new)}")
        labelled = any(entry.label is not None for entry in self.entries)
        tiles = []
        for name, entry, (north, east, south, west) in zip(names, self.entries, sides, strict=True):
            label = (entry.label or "") if labelled else name
            tiles.append(Tile(name, label, north, east, south, west, entry.concentration, entry.colour, entry.role))
        if self._guessed:
            texts = (text for t in tiles for text in (t.name, t.label, *(glue.colour for glue in t.glues)))
            if doubtful := next((text for text in texts if not text.isascii()), None):
                self.warn(f"the file is not UTF-8, so names such as {excerpt(doubtful)} may be misread")
        self._settle_rates()
        system = TileSystem(
            tiles=tuple(tiles),
            seed=tuple(self.seed),
            temperature=self.temperature or USUAL,
            bonds=bonds,
            options=RunOptions(**self.options),
            warnings=tuple(self._warnings),
            not_simulated=tuple(self._not_simulated),
            doubles=self.pairs.all(),
            not_audited=tuple(self._not_audited),
            **{"labelled": labelled, **self._about},
        )
        return system if self.temperature else worked_out(system)


def unique(names: list[str], reserved: Iterable[str] = ()) -> list[str]:
    """The names, with a count added to each that repeats an earlier one.

    >>> unique(["a", "a", "a~2"])
    ['a', 'a~3', 'a~2']
    """
    counts = dict.fromkeys(reserved, 1)
    taken = {*names, *counts}
    result = []
    for name in names:
        fresh = name
        if name in counts:
            while fresh in taken:
                counts[name] += 1
                fresh = f"{name}~{counts[name]}"
            taken.add(fresh)
        counts.setdefault(name, 1)
        result.append(fresh)
    return result
