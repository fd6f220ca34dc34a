"""Every command that an answer advises is run, and then those that it advises in turn."""

import json
import os
import shlex
from pathlib import Path

import pytest

from model.formats import SUFFIXES
from tests.commands import main_in

CASES = Path(__file__).parents[2] / "cases"
SAMPLES = Path(os.environ.get("TILEPROOF_SAMPLES") or CASES, "xgrow")
FILES = [path for path in (*sorted(CASES.iterdir()), *sorted(SAMPLES.glob("*"))) if path.suffix in SUFFIXES]
# These make a command brief, and change nothing that it could refuse.
BRIEF = {"rate": ["--gse", "5", "--max-seconds", "0"], "audit": ["--timeout", "2"], "strengthen": ["--timeout", "2"]}


def follow(folder, words, asked=(), passed=False):
    done = main_in(folder, *words, *BRIEF.get(words[0], ()), "--json")
    assert words not in asked, "it repeats the question"
    if "time ran out before anything" in done.stderr:
        return
    assert done.returncode in ((0, 3) if passed else (0, 1, 3)), (words, done.stderr)
    for step in json.loads(done.stdout)["advice"]:
        if step["command"]:
            # Another temperature makes another system, of which nothing was claimed.
            same = "--temperature" in words or "--temperature" not in step["command"]
            follow(folder, shlex.split(step["command"])[1:], (*asked, words), same and done.returncode == 0)


@pytest.mark.slow
@pytest.mark.parametrize("path", FILES, ids=lambda path: path.name)
def test_advice_is_never_refused_repeated_or_refuted(tmp_path, path):
    follow(tmp_path, ["audit", str(path)])


@pytest.mark.slow
def test_the_blocks_of_a_staircase_are_locally_deterministic(tmp_path):
    assert (
        main_in(tmp_path, "audit", CASES / "staircase.tiles", "--scheme", "proofread:3", "--size", 24).returncode == 0
    )
