"""The one place where input files are read and decoded."""

import codecs
import contextlib
import os
import re
import stat
from pathlib import Path
from typing import NamedTuple

from model.errors import InputError

MOST_LINES = 2_000_000

# UTF-32 comes first, because its little-endian mark begins with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
    (codecs.BOM_UTF8, "utf-8"),
)
# Every format begins with ASCII, so where there is no mark the zero bytes show the width and the order.
_ZEROS = {"x000": "utf-32-le", "000x": "utf-32-be", "x0x0": "utf-16-le", "0x0x": "utf-16-be"}
# Five bytes have no meaning in this code page, but do in others. Each gets a letter of its own, and not a control code.
_WINDOWS_1252 = {byte: ord(bytes([byte]).decode("cp1252", "ignore") or chr(256 + byte)) for byte in range(256)}
# Read as Shift-JIS, other code pages give stray or half-width characters, and never a word with kana in it.
_JAPANESE = re.compile("[ぁ-ヺ][ぁ-ー一-鿐]|[一-鿐][ぁ-ヺ]")
_BINARY = "".join(map(chr, range(9)))


class Text(NamedTuple):
    """The content of a file, with every line ending as a line feed."""

    content: str
    guessed: bool  # it was not valid Unicode, so characters beyond ASCII may be wrong


def read_text(path: str | os.PathLike[str], most_bytes: int) -> Text:
    """Read a text file in any common encoding, or raise InputError."""
    try:
        content, guessed = _decode(_read_bytes(path, most_bytes))
        # DOS ends a file with Ctrl-Z, and some tools pad one with zeros.
        content = content.lstrip("\ufeff").rstrip("\0\x1a").replace("\r\r\n", "\n")
        content = content.replace("\r\n", "\n").replace("\r", "\n")
        if any(character in content for character in _BINARY):
            raise InputError("this is not a text file", "save it as plain text in UTF-8")
        if not content or content.isspace():
            raise InputError("the file is empty", "check that it was saved")
        if content.count("\n") > MOST_LINES:
            raise InputError(f"the file has more lines than the limit of {MOST_LINES:,}", "use a smaller one")
    except InputError as error:
        raise error.at(path) from None
    return Text(content, guessed)


def stem(path: str | os.PathLike[str]) -> str:
    """The name of a file less its suffix, fit to print even if the file system's bytes are not UTF-8."""
    return Path(path).stem.encode("utf-8", "replace").decode()


def line_at(content: str, position: int) -> int:
    """The number of the line that holds a position."""
    return content.count("\n", 0, position) + 1


def _read_bytes(path: str | os.PathLike[str], most_bytes: int) -> bytes:
    try:
        mode = os.stat(path).st_mode
        if stat.S_ISDIR(mode):
            raise InputError("this is a folder", "name a file")
        if not stat.S_ISREG(mode):  # a pipe could keep us waiting for ever
            raise InputError("this is not an ordinary file", "save its content to a file first")
        with open(path, "rb") as stream:
            data = stream.read(most_bytes + 1)
    except InputError:
        raise
    except (FileNotFoundError, NotADirectoryError, ValueError):
        raise InputError("there is no such file", "check the name and the folder") from None
    except OSError as error:
        raise InputError(f"cannot read: {error.strerror}", "check the name and the permissions") from None
    if len(data) > most_bytes:
        raise InputError(f"the file is larger than the limit of {most_bytes / 2**20:g} MiB", "use a smaller one")
    return data


def _decode(data: bytes) -> tuple[str, bool]:
    zeros = "".join("x" if byte else "0" for byte in data[:4])
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), _ZEROS.get(zeros))
    try:
        return data.decode(encoding or "utf-8"), False
    except UnicodeDecodeError:
        if encoding:
            cause = f"the file begins as {encoding.upper()} text but does not go on so"
            raise InputError(cause, "save it again as plain text in UTF-8") from None
    # A few stray bytes in a file that is otherwise UTF-8 must not garble the rest.
    valid = data.decode("utf-8", "ignore")
    if len(valid) - len(valid.encode("ascii", "ignore")) > len(data) - len(valid.encode()):
        return data.decode("utf-8", "replace"), True
    with contextlib.suppress(UnicodeDecodeError):
        if _JAPANESE.search(japanese := data.decode("cp932")):
            return japanese, True
    return codecs.charmap_decode(data, "strict", _WINDOWS_1252)[0], True
