"""The schemes by name, and how each applies to a rule or to a rectilinear tile set."""

from __future__ import annotations

import difflib
import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from model import limits
from model.errors import InputError, UnsuitableError, excerpt
from model.growth.rectilinear import DIRECTIONS, Rectilinear
from model.patterns.rules import Rule
from model.schemes.blocks import proofread, snake
from model.schemes.constructions import compact, plain
from model.schemes.overlay import overlay
from model.schemes.recasting import as_rule
from model.schemes.recursive import minimal, tile_system
from model.schemes.windows import EXACT, occurring, require_choice
from model.tiles.strengths import UNITS
from model.tiles.system import RunOptions, TileSystem

AS_IS = "as-is"
_BLOCKS = ("proofread", "snake")
_FOR_ANY_SET = "use proofread:2, which takes ribbons, tubes and shapes too"


class _SchemeKind(NamedTuple):
    """How a scheme is written and made. It has one maker, which takes its source, `--tiles` and the sizes."""

    forms: tuple[str, ...]  # what may follow the name; each capital is a number
    sizes: tuple[int, int] = (0, 0)  # the range of those numbers
    of_rule: Callable[..., TileSystem] | None = None
    of_tiles: Callable[..., TileSystem] | None = None


def _construction(name: str, glues: Any) -> _SchemeKind:
    def make(rule: Rule, which: str, *sizes: int) -> TileSystem:
        return tile_system(rule.widened(*sizes) if sizes else rule, glues, str(Scheme(name, sizes)), which)

    return _SchemeKind(("", ":WxH"), (2, limits.WINDOW_SIDE), of_rule=make)


def _overlay(base: Rectilinear, which: str, width: int, height: int) -> TileSystem:
    return overlay(base, width, height, every_patch=which == "all", seen=which in ("seen", EXACT))


_KINDS = {
    "plain": _construction("plain", plain),
    "compact": _construction("compact", compact),
    "minimal": _SchemeKind(("",), of_rule=minimal),
    "proofread": _SchemeKind((":K",), (2, limits.BLOCK_SIDE), of_tiles=lambda base, _, k: proofread(base, k)),
    "snake": _SchemeKind((":K",), (2, limits.BLOCK_SIDE), of_tiles=lambda base, _, k: snake(base, k)),
    "overlay": _SchemeKind((":AxB",), (1, limits.WINDOW_SIDE), of_tiles=_overlay),
    AS_IS: _SchemeKind(("",)),
}
SPELLINGS = " or ".join(", ".join(name + form for name, kind in _KINDS.items() for form in kind.forms).rsplit(", ", 1))


def _examples(name: str) -> str:
    sizes = {"": "", ":K": ":2", ":AxB": ":2x2", ":WxH": ":3x3"}
    return " or ".join(name + sizes[form] for form in _KINDS[name].forms)


@dataclass(frozen=True)
class Scheme:
    """A scheme's name and its sizes, as in `overlay:2x1`, and perhaps `+exact` or `+merged:3`."""

    kind: str
    sizes: tuple[int, ...] = ()
    exact: bool = False  # it has only the types that occur, where that can be proved
    merged: int = 0  # if not 0, the error distance that is kept while the exact set's glues are joined

    @classmethod
    def parse(cls, text: str) -> Scheme:
        text = str(text).strip()
        head, plus, suffix = text.lower().partition("+")
        if not plus:
            return cls._bare(text)
        bare, match = cls._bare(head), re.fullmatch(r"exact|merged:([1-9])", suffix)
        if not match:
            cause, mend = f"unknown ending {excerpt(plus + suffix)}", "write +exact, or +merged:3 for distance 3"
        elif bare.kind == AS_IS or (match[1] and bare.kind in _BLOCKS):
            cause, mend = f"{bare} takes no +{suffix}", f"write compact+{suffix}"
        else:
            return replace(bare, exact=True, merged=int(match[1] or 0))
        raise InputError(cause, mend, text=text, span=(len(head), len(text)))

    @classmethod
    def _bare(cls, text: str) -> Scheme:
        name = re.split("[^a-z-]", text.lower(), maxsplit=1)[0]
        if name not in _KINDS:
            near = difflib.get_close_matches(name[:40], _KINDS, 1)
            mend = f"did you mean {_examples(near[0])}?" if near else f"use {SPELLINGS}"
            raise InputError(f"unknown scheme {excerpt(text)}", mend, text=text, span=(0, len(name) or len(text)))
        kind, rest = _KINDS[name], text[len(name) :].lower()
        match = re.fullmatch(r"(?::(\d{1,6})(?:[x×](\d{1,6}))?)?", rest, re.ASCII)
        sizes = [int(number) for number in match.groups() if number] if match else []
        try:
            if not match or all(sum(map(str.isupper, form)) != len(sizes) for form in kind.forms):
                fault = "takes no size" if kind.forms == ("",) else "has another form" if rest else "needs a size"
                raise InputError(f"the scheme {name} {fault}", f"write {_examples(name)}")
            return cls(name, tuple(limits.require_between(f"a size of {name}", n, *kind.sizes) for n in sizes))
        except InputError as error:
            raise InputError(error.cause, error.mend, text=text, span=(len(name), len(text))) from None

    def __str__(self) -> str:
        ending = f"+merged:{self.merged}" if self.merged else "+exact" if self.exact else ""
        return self.kind + (":" + "x".join(map(str, self.sizes)) if self.sizes else "") + ending


def apply(source: Rule | TileSystem, scheme: str, which: str = "closed") -> TileSystem:
    """The tile set that a scheme makes of a rule or of a rectilinear tile set, growing the same way."""
    parsed = Scheme.parse(scheme)
    require_choice(which)
    which = EXACT if parsed.exact else which
    if isinstance(source, Rule):
        return _finished(_made(source, parsed, which), parsed)
    if parsed.kind == AS_IS:
        return source
    if parsed.kind in _BLOCKS and not fills_a_quadrant(source):
        from model.schemes.proofreading import proofread_any
        from model.schemes.snaking import snake_any

        whole, make = energies_for_whole_bonds(source), proofread_any if parsed.kind == "proofread" else snake_any
        return make(source, parsed.sizes[0], replace(source.options, gse=whole.gse, gmc=whole.gmc))
    base = deterministic_base(source, str(parsed))
    if parsed.merged and base.stalls and not occurring(as_rule(base)):
        cause = f"{source.name} may leave sites empty, which joined glues could fill, so it cannot be merged"
        raise UnsuitableError(cause, "leave out +merged")
    made, (x, y, _) = _finished(_made(base, parsed, which), parsed), source.seed[0]
    options = energies_for_whole_bonds(source)
    return replace(
        made.mirrored(*DIRECTIONS[base.direction]),
        seed=((x, y, 0),),
        options=options,
        scale=made.scale * source.scale,
        labelled=source.labelled,
        warnings=source.warnings,
        not_simulated=source.not_simulated,
        not_audited=source.not_audited,
    )


def is_least(source: Rule | TileSystem, scheme: str) -> bool:
    """Whether the solver has shown that no other joining of the glues beats this `+merged` scheme's."""
    from model.schemes.merging import merged

    parsed = Scheme.parse(scheme)
    base = source if isinstance(source, Rule) else deterministic_base(source, scheme)
    return merged(_made(base, parsed, EXACT), parsed.merged).least


def _finished(made: TileSystem, scheme: Scheme) -> TileSystem:
    if scheme.merged:
        from model.schemes.merging import merged

        made = merged(made, scheme.merged).system
    return replace(made, scheme=str(scheme)) if scheme.exact else made


def fills_a_quadrant(system: TileSystem) -> bool:
    """Whether every scheme applies to its kind: rectilinear, of single tiles, and with one partner for each glue."""
    from model.growth.analysis import analyse

    return not system.doubles and analyse(system).binding.by_number and analyse(system).rectilinear is not None


def energies_for_whole_bonds(source: TileSystem) -> RunOptions:
    """The file's options for a set with strengths of 1 and 2. Its free energies hold only if two bonds hold a tile."""
    read, options = source.strengths, source.options
    if read.threshold != 2 * read.unit:
        return options if source.temperature == 2 else RunOptions(size=options.size)
    return options if read.unit == UNITS or not options.gse else replace(options, gse=options.gse * read.unit / UNITS)


def deterministic_base(system: TileSystem, purpose: str) -> Rectilinear:
    """The system as something that a scheme can build on, or the reason why it is not."""
    from model.growth.analysis import analyse  # it needs numpy, and `--help` reads this module

    analysis, mend = analyse(system), "`verify audit` shows where"
    if system.doubles:
        raise UnsuitableError(f"{purpose} needs single tiles, but the set has double tiles", _FOR_ANY_SET)
    if (base := analysis.rectilinear) is None:
        raise UnsuitableError(
            f"{purpose} needs a rectilinear tile set, but {analysis.why_not_rectilinear}", _FOR_ANY_SET
        )
    if not base.deterministic:
        raise UnsuitableError(f"{purpose} needs a deterministic tile set, but rival types may fit a site", mend)
    return base


def smallest(rule: Rule, which: str = "closed") -> TileSystem:
    """What blocks and overlays are made from: the minimal set where there is one, else the plain."""
    try:
        return minimal(rule, which)
    except UnsuitableError:
        return tile_system(rule, plain, "plain", which)


def _made(source: Rule | Rectilinear, scheme: Scheme, which: str) -> TileSystem:
    """A rule is first made into tiles if the scheme needs them, and tiles into a rule."""
    kind = _KINDS[scheme.kind]
    if kind.of_rule:
        return kind.of_rule(source if isinstance(source, Rule) else as_rule(source), which, *scheme.sizes)
    if not kind.of_tiles:
        raise UnsuitableError("a rule has no tiles to take as they are", "use plain or compact")
    base = deterministic_base(smallest(source, which), str(scheme)) if isinstance(source, Rule) else source
    return kind.of_tiles(base, which, *scheme.sizes)
