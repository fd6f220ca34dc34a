"""Numbers that Python wrote into YAML as numpy's scalars, as Alhambra does.

The tag names a function to call with a type and some bytes. Nothing is called here: the bytes are only decoded.
"""

import base64
import re
import struct
from typing import Any

from model.errors import InputError

TAGS = frozenset(f"tag:yaml.org,2002:python/object/apply:numpy.{core}.multiarray.scalar" for core in ("core", "_core"))
_CODES = {
    "f2": "e", "f4": "f", "f8": "d", "b1": "?",
    "i1": "b", "i2": "h", "i4": "i", "i8": "q",
    "u1": "B", "u2": "H", "u4": "I", "u8": "Q",
}  # fmt: skip


class Base64(str):
    """A value with the tag `!!binary`."""


def decoded(node: Any) -> float | str:
    """The value of a node that has one of the tags.

    >>> decoded([{"args": ["f8"], "state": ["3", "<"]}, Base64("AAAAAAAA4D8=")])
    0.5
    """
    try:
        kind, written = node["args"] if isinstance(node, dict) else node
        name, big = kind["args"][0], kind["state"][1] == ">"
        data = base64.b64decode(written) if isinstance(written, Base64) else written.encode()
        if re.fullmatch("U[0-9]+", name):
            return data.decode("utf-32-be" if big else "utf-32-le").rstrip("\0")
        return struct.unpack("<>"[big] + _CODES[name], data)[0]
    except (ValueError, TypeError, LookupError, AttributeError, struct.error):
        raise InputError("this numpy value is damaged, or is neither a real number nor text", "write it out") from None
