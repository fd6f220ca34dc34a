"""Running the real command, in this process or in another."""

import io
import os
import signal
import subprocess
import sys
import time
from contextlib import chdir, contextmanager, redirect_stderr, redirect_stdout
from unittest import mock

import verify.cli

VERIFY = [sys.executable, "-P", "-m", "verify"]


def run_in(folder, *command, **options):
    options = {"capture_output": True, "text": True, "timeout": 300, "check": False} | options
    return subprocess.run(list(map(str, command)), cwd=folder, **options)


def verify_in(folder, *arguments, **options):
    return run_in(folder, *VERIFY, *arguments, **options)


def main_in(folder, *arguments):
    """As `verify_in`, but in this process, which saves the seconds that a child spends on imports."""
    command, status = ["verify", *map(str, arguments)], 0
    on_interrupt = signal.getsignal(signal.SIGINT)
    with (
        chdir(folder),
        redirect_stdout(io.StringIO()) as out,
        redirect_stderr(io.StringIO()) as err,
        mock.patch.object(sys, "argv", command),
        mock.patch.object(os, "_exit", sys.exit),
        mock.patch.dict(os.environ, COLUMNS="80"),
    ):
        try:
            verify.cli.main()
        except SystemExit as end:
            status = end.code or 0
        finally:
            signal.signal(signal.SIGINT, on_interrupt)
    return subprocess.CompletedProcess(command, status, out.getvalue(), err.getvalue())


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
