"""What was taken for granted in reading a tile file, in words."""

from __future__ import annotations

from model.schemes import AS_IS
from model.tiles.strengths import SMALL, UNITS
from model.tiles.system import TileSystem
from model.tiles.temperature import doubt, out_of_reach
from verify.answers.statements import Statement, listed, sentence
from verify.tones import Tone

_MOST_NAMED = 4


def taken(system: TileSystem) -> Statement | None:
    """The ordinary bond, what holds a tile, the wrong pairs and the traces, unless there is nothing to tell."""
    read, parts = system.strengths, []
    if not read.small and not doubt(system):
        bonds = read.threshold / read.unit
        holds = f"{bonds:.3g} of them hold" if bonds != 1 else "one holds"
        ordinary = f"an ordinary bond is taken to have strength {read.ordinary:.3g}"
        parts.append(f"{ordinary}, and {holds} a tile (--temperature {system.temperature:.6g})")
    if read.wrong_pairs:
        parts.append(f"wrong pairs of glues bind with up to {read.wrong_pairs[-1] / UNITS:.3g}")
    if system.traces:
        names = listed([system.tiles[tile].name for tile in system.traces], _MOST_NAMED)
        parts.append(f"it is judged without {names} in solution, of which there is only a trace")
    return Statement(" ".join(map(sentence, parts))) if parts else None


def with_cautions(lead: tuple[Statement, ...], source: TileSystem, schemes: set[str]) -> tuple[Statement, ...]:
    """An answer about these schemes of a file, with what would otherwise mislead its reader."""
    if source.temperature > SMALL and (reason := out_of_reach(source)):
        lead = (Statement(sentence(reason), Tone.CAUTION), *lead)
    if source.strengths.wrong_pairs and (made := sorted(schemes - {AS_IS, source.scheme})):
        text = f"The file's wrong pairs are dropped in {listed(made)}, whose glues are new, so real tiles may err more."
        at = lead.index(told) + 1 if (told := taken(source)) in lead else len(lead)
        lead = (*lead[:at], Statement(text, Tone.CAUTION), *lead[at:])
    return lead
