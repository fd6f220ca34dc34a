"""Where compiled code is kept: in the user's cache folder, and never in the package, where pip would leave it behind.

numba would not notice a change to a helper in another file. So each installation has one folder, named after its
place and after all the kernel's sources. Losing a folder, even while it is in use, only costs compiling again.
"""

import contextlib
import functools
import hashlib
import os
import re
import shutil
import sys
import tempfile
import time
from collections.abc import Iterable
from pathlib import Path

import platformdirs

UNUSED_DAYS = 30
_OURS = re.compile(r"([0-9a-f]{12})-[0-9a-f]{12}")


def _digest(parts: Iterable[bytes]) -> str:
    return hashlib.sha256(b"\0".join(parts)).hexdigest()[:12]


_KERNEL = Path(__file__).resolve().parents[1]
_PLACE = _digest(map(os.fsencode, (_KERNEL, sys.prefix)))
_SOURCES = _digest(path.read_bytes() for path in sorted(_KERNEL.rglob("*.py")))  # now, as they are being imported


@functools.cache
def cache_folder() -> Path | None:
    """This installation's folder, or None if it cannot be written."""
    chosen = os.environ.get("NUMBA_CACHE_DIR")
    try:
        home = Path(chosen, "tileproof") if chosen else platformdirs.user_cache_path("tileproof", appauthor=False)
        folder = home.absolute() / f"{_PLACE}-{_SOURCES}"
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
        os.utime(folder)
    except (OSError, RuntimeError):  # the second if the user has no home
        return None
    prune(folder)
    return folder


def prune(used: Path) -> None:
    """Remove the folders of this installation's earlier sources, and those that nobody has used for long."""
    place, oldest = used.name.partition("-")[0], time.time() - UNUSED_DAYS * 86400
    for other in used.parent.glob("*"):
        with contextlib.suppress(OSError):  # another process is pruning too
            name = _OURS.fullmatch(other.name)
            if name and other != used and (name[1] == place or other.stat().st_mtime < oldest):
                shutil.rmtree(other)
