"""Running the real command in another process."""

import subprocess
import sys
import time
from contextlib import contextmanager

VERIFY = [sys.executable, "-P", "-m", "verify"]


def run_in(folder, *command, **options):
    options = {"capture_output": True, "text": True, "timeout": 300, "check": False} | options
    return subprocess.run(list(map(str, command)), cwd=folder, **options)


def verify_in(folder, *arguments, **options):
    return run_in(folder, *VERIFY, *arguments, **options)


@contextmanager
def start_in(folder, *arguments):
    """The running command. It is killed at the end, since Popen would wait for it without a limit."""
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    with subprocess.Popen([*VERIFY, *map(str, arguments)], cwd=folder, **pipes) as process:
        try:
            yield process
        finally:
            process.kill()


def wait_for(condition, seconds=180):
    end = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < end, "gave up waiting"
        time.sleep(0.02)
