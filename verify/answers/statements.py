"""The parts of an answer."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from verify.tones import Tone


class Statement(NamedTuple):
    """A sentence or two of plain text. If it has a `command`, it leads up to that."""

    text: str
    tone: Tone = Tone.NEUTRAL
    command: str = ""  # for a shell

    @property
    def opening(self) -> str:
        """The text as it stands before its command."""
        return self.text.removesuffix(".") + ":" if self.command else self.text

    def __str__(self) -> str:
        return self.opening + (f"\n  {self.command}" if self.command else "")


@dataclass(frozen=True)
class Answer:
    """What a result comes to. The `lead` and the `advice` come before all else, and the `remarks` after the tables."""

    lead: tuple[Statement, ...]
    advice: tuple[Statement, ...] = ()
    remarks: tuple[Statement, ...] = ()

    def __str__(self) -> str:
        return "\n".join(map(str, (*self.lead, *self.advice)))

    def to_dict(self) -> dict[str, Any]:
        """Plain data, as in `--json`."""
        advice = [{"text": each.text, "command": each.command or None} for each in self.advice]
        return {"answer": [statement.text for statement in self.lead], "advice": advice}


def sentence(clause: str) -> str:
    """A clause with a capital and a full stop.

    >>> sentence("cell (1, 1) stays empty")
    'Cell (1, 1) stays empty.'
    """
    return clause[:1].upper() + clause[1:].removesuffix(".") + "."


def listed(items: Sequence[str], most: int | None = None) -> str:
    """Items as in a sentence. Those beyond the `most` are only counted.

    >>> listed(["a", "b", "c"]), listed(["a"]), listed("abcd", 2)
    ('a, b and c', 'a', 'a, b and 2 more')
    """
    if most and items[most:]:
        items = [*items[:most], f"{len(items) - most} more"]
    return " and ".join([", ".join(items[:-1]), items[-1]] if len(items) > 1 else items)


def of_each(predicates: Mapping[str, str]) -> list[str]:
    """A sentence on each subject. Those of which the same is said share one.

    >>> of_each({"a": "is large", "b": "is slow", "c": "is large"})
    ['Each of a and c is large.', 'b is slow.']
    """
    alike: dict[str, list[str]] = {}
    for subject, predicate in predicates.items():
        alike.setdefault(predicate, []).append(subject)
    return [f"{'Each of ' if those[1:] else ''}{listed(those)} {predicate}." for predicate, those in alike.items()]
