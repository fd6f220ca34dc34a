"""The command `verify`. A command parses, calls one public function and renders."""

import contextlib
import errno
import os
import signal
import sys
import threading
import traceback
from typing import NoReturn

from model.errors import InputError
from verify.cli.spelling import spell_what_cannot_be_printed

BAD_INPUT, INTERNAL_ERROR, INTERRUPTED = 2, 70, 130  # exit statuses that are no verdict


def main() -> None:
    """Run a command. However it ends, it ends with one message and a status that says how."""
    signal.signal(signal.SIGINT, _interrupt)
    spell_what_cannot_be_printed()
    try:
        from verify.cli.commands import app
        from verify.cli.options import parser_of

        parser_of(app)(prog_name="verify")
    except InputError as error:
        _leave(BAD_INPUT, f"error: {error}", *error.pointer.splitlines())
    except _Interrupted:
        _leave(INTERRUPTED, "interrupted")
    except Exception as error:
        if _lacks_memory(error):
            _leave(BAD_INPUT, "error: out of memory; use a smaller canvas or tile set, or fewer workers")
        if isinstance(error, OSError):
            _leave(BAD_INPUT, f"error: {error}")
        # Python's own status for this would be 1, which means "refuted".
        traceback.print_exc()
        _leave(INTERNAL_ERROR, "this is a bug in tileproof; nothing above is a verdict")


def _lacks_memory(error: Exception) -> bool:
    """The system, threads, the loader of libraries and Z3 each have their own way to say so."""
    phrases = ("can't start new thread", "failed to map segment", "out of memory", "bad_alloc")
    refused = isinstance(error, OSError) and error.errno == errno.ENOMEM
    return isinstance(error, MemoryError) or refused or any(phrase in str(error) for phrase in phrases)


class _Interrupted(BaseException):
    """Ctrl-C. It is not a KeyboardInterrupt, which the argument parser would take for its own."""


def _interrupt(number: int, frame: object) -> NoReturn:
    # Unwinding removes unfinished files. Compiled code may swallow the exception, hence the timer.
    timer = threading.Timer(1.5, os._exit, [INTERRUPTED])
    timer.daemon = True
    timer.start()
    raise _Interrupted


def _leave(status: int, *lines: str) -> NoReturn:
    """Stop at once, without waiting for threads that are still compiling or solving."""
    with contextlib.suppress(OSError):
        visible = "\n".join("".join(c if c.isprintable() else ascii(c)[1:-1] for c in line) for line in lines)
        print(f"verify: {visible}", file=sys.stderr, flush=True)
    os._exit(status)
