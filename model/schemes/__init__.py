"""The schemes by name, and how each applies to a rule or to a rectilinear tile set."""

from __future__ import annotations

import re
from dataclasses import dataclass, replace

from model import limits
from model.errors import InputError, UnsuitableError, excerpt
from model.patterns.rules import Rule
from model.schemes.blocks import proofread, snake
from model.schemes.constructions import compact, plain
from model.schemes.overlay import overlay
from model.schemes.recasting import as_rule
from model.schemes.recursive import minimal, tile_system
from model.schemes.windows import require_choice
from model.tiles.rectilinear import DIRECTIONS, NotRectilinearError, Rectilinear, rectilinear
from model.tiles.system import RunOptions, TileSystem

AS_IS = "as-is"
_CONSTRUCTIONS = {"plain": plain, "compact": compact}
_BLOCKS = {"proofread": proofread, "snake": snake}
# For each scheme: how many numbers may follow the colon, and their range.
_FORMS = {
    AS_IS: ((0,), 0, 0),
    "minimal": ((0,), 0, 0),
    **dict.fromkeys(_CONSTRUCTIONS, ((0, 2), 2, limits.WINDOW_SIDE)),
    **dict.fromkeys(_BLOCKS, ((1,), 2, limits.BLOCK_SIDE)),
    "overlay": ((2,), 1, limits.WINDOW_SIDE),
}


@dataclass(frozen=True)
class Scheme:
    """A scheme's name and its sizes, as in `overlay:2x1`."""

    kind: str
    sizes: tuple[int, ...] = ()

    @classmethod
    def parse(cls, text: str) -> Scheme:
        match = re.fullmatch(r"([a-z-]+)(?::(\d{1,6})(?:x(\d{1,6}))?)?", str(text).strip().lower(), re.ASCII)
        kind, *numbers = match.groups() if match else ("",)
        sizes = tuple(int(number) for number in numbers if number)
        counts, low, high = _FORMS.get(kind, ((), 0, 0))
        if len(sizes) not in counts:
            known = "plain, compact, compact:WxH, minimal, proofread:K, snake:K, overlay:AxB or as-is"
            raise InputError(f"unknown scheme {excerpt(text)}", f"use {known}")
        return cls(kind, tuple(limits.require_between(f"a size of {kind}", n, low, high) for n in sizes))

    def __str__(self) -> str:
        return self.kind + (":" + "x".join(map(str, self.sizes)) if self.sizes else "")


def apply(source: Rule | TileSystem, scheme: str, which: str = "closed") -> TileSystem:
    """The tile set that a scheme makes of a rule or of a rectilinear tile set, growing the same way."""
    parsed = Scheme.parse(scheme)
    require_choice(which)
    if isinstance(source, Rule):
        return _from_rule(source, parsed, which)
    if parsed.kind == AS_IS:
        return source
    base = deterministic_base(source, str(parsed))
    if parsed.kind in (*_BLOCKS, "overlay"):
        made = _from_tiles(base, parsed, which)
    else:
        made = _from_rule(as_rule(base), parsed, which)
    x, y, _ = source.seed[0]
    # The new set has the paper's strengths and temperature, so the file's free energies hold only at 2.
    options = source.options if source.temperature == 2 else RunOptions(size=source.options.size)
    return replace(
        made.mirrored(*DIRECTIONS[base.direction]),
        seed=((x, y, 0),),
        options=options,
        scale=made.scale * source.scale,
        labelled=source.labelled,
        warnings=source.warnings,
        not_simulated=source.not_simulated,
    )


def deterministic_base(system: TileSystem, purpose: str) -> Rectilinear:
    """The system as something that a scheme can build on, or the reason why it is not."""
    mend = "`verify audit` shows where"
    try:
        base = rectilinear(system)
    except NotRectilinearError as error:
        raise UnsuitableError(f"{purpose} needs a rectilinear tile set, but {error.cause}", mend) from None
    if not base.deterministic:
        raise UnsuitableError(f"{purpose} needs a deterministic tile set, but rival types may fit a site", mend)
    return base


def smallest(rule: Rule, which: str = "closed") -> TileSystem:
    """What blocks and overlays are made from: the minimal set where there is one, else the plain."""
    try:
        return minimal(rule, which)
    except UnsuitableError:
        return tile_system(rule, plain, "plain", which)


def _from_rule(rule: Rule, scheme: Scheme, which: str) -> TileSystem:
    if scheme.kind == AS_IS:
        raise UnsuitableError("a rule has no tiles to take as they are", "use plain or compact")
    if scheme.kind == "minimal":
        return minimal(rule, which)
    if scheme.kind in _CONSTRUCTIONS:
        rule = rule.widened(*scheme.sizes) if scheme.sizes else rule
        return tile_system(rule, _CONSTRUCTIONS[scheme.kind], str(scheme), which)
    return _from_tiles(deterministic_base(smallest(rule, which), str(scheme)), scheme, which)


def _from_tiles(base: Rectilinear, scheme: Scheme, which: str) -> TileSystem:
    if scheme.kind in _BLOCKS:
        return _BLOCKS[scheme.kind](base, *scheme.sizes)
    width, height = scheme.sizes
    return overlay(base, width, height, every_patch=which == "all")
