"""What a reader has gathered so far, and the tidying that turns it into a TileSystem."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from model import limits
from model.errors import InputError, excerpt
from model.formats import values
from model.formats.colours import parse_colour
from model.text import read_text, stem
from model.tiles.system import Glue, Role, RunOptions, Tile, TileSystem

_MOST_WARNINGS = 20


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
        self.temperature: float = 2
        self.options: dict[str, Any] = {}
        self.not_simulated: list[str] = []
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

    def cannot_simulate(self, feature: str) -> None:
        """Note a feature that leaves error-free growth alone, but under which a kTAM run would mislead."""
        if feature not in self.not_simulated:
            self.not_simulated.append(feature)
            self.warn(f"not modelled: {feature}; only error-free growth on the open plane is examined")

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
        """The finished system, given the north, east, south and west glues of each entry."""
        if not self.entries:
            raise InputError("there are no tile types", "define at least one")
        written = [str(n) if entry.name is None else entry.name for n, entry in enumerate(self.entries, 1)]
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
        x0, y0, _ = self.seed[0]
        return TileSystem(
            tiles=tuple(tiles),
            seed=tuple(dict.fromkeys((x - x0, y - y0, tile) for x, y, tile in self.seed)),
            temperature=self.temperature,
            bonds=bonds,
            options=RunOptions(**self.options),
            warnings=tuple(self._warnings),
            not_simulated=tuple(self.not_simulated),
            **{"labelled": labelled, **self._about},
        )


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
