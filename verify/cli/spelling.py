"""Our symbols, for an output whose encoding lacks them."""

import codecs
import io
import sys

_SPELT = str.maketrans(
    {"α": "alpha", "ε": "eps", "τ": "tau", "µ": "u", "μ": "u", "°": "deg ", "·": "*", "×": "x", "²": "^2", "³": "^3"}
    | {"±": "+-", "≤": "<=", "≥": ">=", "…": "..."}
)
_HANDLER = "tileproof-spelt"


def in_ascii(text: str) -> str:
    """Any other character is left as it is.

    >>> in_ascii("5 µM at α=0")
    '5 uM at alpha=0'
    """
    return text.translate(_SPELT)


def spell_what_cannot_be_printed() -> None:
    """On both standard streams. A character that has no spelling is escaped."""
    codecs.register_error(_HANDLER, _spelt)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors=_HANDLER)


def _spelt(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    return in_ascii(error.object[error.start : error.end]).encode("ascii", "backslashreplace").decode(), error.end
