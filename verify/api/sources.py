"""From a name or a file to a rule, a tile set, or its error-free assembly."""

import difflib
import os
import re
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from model import schemes
from model.errors import InputError, excerpt, short_traceback
from model.formats import SUFFIXES, read_tiles
from model.formats.saved import read_saved, saved_types
from model.growth.analysis import analyse
from model.growth.placing import Size, canvas_of, on_canvas
from model.patterns import catalogue as shipped
from model.patterns.automata import automaton_named
from model.patterns.definitions import rule
from model.patterns.rule_files import read_rule
from model.patterns.rules import Rule
from model.tiles.assembly import Assembly
from model.tiles.system import TileSystem
from model.tiles.temperature import at_temperature

Source = str | os.PathLike[str] | Rule | TileSystem
SchemeNames = str | Sequence[str] | None


def catalogue() -> list[str]:
    """The names of the rules that ship with the package, the paper's three first.

    >>> catalogue()[:3]
    ['triangle', 'carpet', 'w']
    """
    return shipped.names()


@short_traceback
def load(source: Source, *, temperature: float | None = None) -> Rule | TileSystem:
    """The rule or tile set behind a catalogue name, a file, an expression, or `rule30` and its like.

    A rule or tile set is returned as it is. `temperature` overrules the strength that holds a tile of a tile set.

    >>> load("w")
    <Rule 'w': 3x3 window, 2 symbols>
    >>> load("P(x-1,y) + P(x,y-1) (mod 3)")
    <Rule 'rule': 2x2 window, 3 symbols>
    """
    if temperature is not None:
        if isinstance(loaded := load(source), Rule):
            raise InputError("--temperature goes with a tile file, and this source is a rule", "leave it out")
        return at_temperature(loaded, temperature)
    if isinstance(source, Rule | TileSystem):
        return source
    if not isinstance(source, str | os.PathLike):
        raise InputError(f"the source is {excerpt(source)}", "give a catalogue name, a file, a rule or a tile set")
    path, names = Path(source), catalogue() + shipped.tile_sets()
    if isinstance(source, str) and source.lower() in names:
        path = shipped.path(source.lower())
    if path.suffix.lower() == ".toml":
        return read_rule(path)
    if path.suffix.lower() in SUFFIXES:
        return read_tiles(path)
    if isinstance(source, str):
        if automaton := automaton_named(source):
            return automaton
        # The opening of a cell, as in P(x or P[i, marks an expression.
        if re.search(r"[\w}](?:[(\[]|_\{|\\left[(\[])|\bP\s+[(\[]", source) and not os.path.exists(source):
            return rule(source)
    close = difflib.get_close_matches(path.name.lower(), names, 1)
    mend = (
        f"did you mean {close[0]}?"
        if close
        else f"use {', '.join(names)}, rule30, an expression, or a file: .toml {' '.join(SUFFIXES)}"
    )
    raise InputError(f"{excerpt(os.fspath(source), 200)} is neither a catalogue name nor a kind of file we read", mend)


def tileset(source: Source, scheme: str | None = None, *, tiles: str = "closed") -> TileSystem:
    """The tile set that a scheme makes. By default a rule gets "compact", and a tile file stays as it is.

    `tiles` chooses the windows: "all", "closed" or "seen".

    >>> tileset("triangle", "plain", tiles="all")
    <TileSystem 'triangle' (plain): 17 tile types>
    """
    loaded = load(source)
    return made(loaded, scheme or ("compact" if isinstance(loaded, Rule) else schemes.AS_IS), tiles)


def made(source: Rule | TileSystem, scheme: str, tiles: str) -> TileSystem:
    """What a scheme makes of a source. Its glues are new sequences, of which a file's wrong pairs say nothing."""
    system = schemes.apply(source, scheme, tiles)
    if system is source or isinstance(source, Rule) or not source.strengths.wrong_pairs:
        return system
    return replace(system, warnings=(*system.warnings, f"{scheme} drops the wrong pairs of {source.name}"))


def with_own_start(
    source: Rule | TileSystem, scheme: SchemeNames, tiles: str, start: str | os.PathLike[str] | None
) -> tuple[Rule | TileSystem, str | os.PathLike[str] | None]:
    """An assembly of a file's own tiles becomes its seed before any scheme. One of a scheme's tiles is handed back."""
    if start is None or isinstance(source, Rule):
        return source, start
    if (types := saved_types(start)) not in (None, len(source.tiles)):
        return source, start
    if types is not None and schemes.fills_a_quadrant(source):  # only then can a scheme keep the number of types
        others = (name for name in scheme_names(source, scheme) if name != schemes.AS_IS)
        if any(len(schemes.apply(source, name, tiles).tiles) == types for name in others):
            return source, start
    return read_saved(start, source), None


def grow(
    source: Source,
    size: Size = None,
    *,
    scheme: str | None = None,
    tiles: str = "closed",
    canvas: str | None = None,
    start: str | os.PathLike[str] | None = None,
) -> Assembly:
    """Error-free growth on a canvas of `size` tiles, or "WxH": by default the file's canvas, or else a square of 64.

    `canvas` is "square", "torus", "tube" or "tube-diagonals", and `start` a saved assembly to take as the seed.

    >>> grow("triangle", 16).tile_count
    256
    """
    loaded = load(source)
    if scheme:
        loaded, start = with_own_start(loaded, scheme, tiles, start)
    system, side = placed(tileset(loaded, scheme, tiles=tiles), size, canvas, start)
    return analyse(system).growth(canvas_of(system, canvas_size(system, side, 64))).assembly.copy()


def placed(
    system: TileSystem, size: Size, canvas: str | None, start: str | os.PathLike[str] | None
) -> tuple[TileSystem, int | None]:
    """The system on the canvas asked for, with the saved assembly `start` as its seed, and any side that was given."""
    system, side = on_canvas(system, size, canvas)
    return system if start is None else read_saved(start, system), side


def canvas_size(system: TileSystem, size: int | None, default: int) -> int:
    """The size asked for, or else the file's, or else the default."""
    return size if size is not None else system.options.size or default


def scheme_names(source: Rule | TileSystem, names: SchemeNames) -> list[str]:
    """The schemes asked for, each once. The default is plain and compact for a rule, and a file as it is."""
    if not names:
        return ["plain", "compact"] if isinstance(source, Rule) else [schemes.AS_IS]
    listed = (part for name in ([names] if isinstance(names, str) else names) for part in name.split(","))
    return list(dict.fromkeys(str(schemes.Scheme.parse(name)) for name in listed))


def warnings_of(source: Rule | TileSystem) -> tuple[str, ...]:
    """What a file asked for that is not modelled."""
    return source.warnings if isinstance(source, TileSystem) else ()
