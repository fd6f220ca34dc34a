"""The README's commands for setting up."""

import os
import re
import sys
import tomllib
from pathlib import Path

import pytest
from packaging.requirements import Requirement

from tests.commands import run_in

ROOT = Path(__file__).parents[2]


def test_ci_runs_the_commands_of_the_readme_as_written_and_in_order():
    readme = re.findall(r"(?m)^python3 -m venv .*", (ROOT / "README.md").read_text("utf-8"))
    assert len(readme) == 2
    assert re.findall(r"(?m)^\(?(python3 -m venv .*?)\)?$", (ROOT / ".ci" / "run").read_text()) == readme


def test_a_cache_folder_that_an_earlier_release_left_on_the_path_does_no_harm(tmp_path):
    left = tmp_path / "site" / "sim" / "kernel" / "__pycache__"
    left.mkdir(parents=True)
    (left / "events.advance-82.py311.nbi").touch()
    path = os.pathsep.join(filter(None, [str(tmp_path / "site"), os.environ.get("PYTHONPATH")]))
    code = "import sim.kernel.machine.cache, verify"  # a Dask worker imports `sim` first
    done = run_in(tmp_path, sys.executable, "-c", code, env=os.environ | {"PYTHONPATH": path})
    assert (done.returncode, done.stderr) == (0, "")


@pytest.mark.parametrize(("machine", "capped"), [("x86_64", True), ("arm64", False)])
def test_an_intel_mac_is_asked_only_for_what_has_wheels_there(machine, capped):
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    wanted = map(Requirement, project["dependencies"] + project["optional-dependencies"]["test"])
    mac = {"sys_platform": "darwin", "platform_machine": machine}
    wanted = [each for each in wanted if not each.marker or each.marker.evaluate(mac)]
    for name, version in {"numba": "0.63", "llvmlite": "0.46"}.items():
        assert any(each.name == name and version not in each.specifier for each in wanted) == capped
    assert any(each.name == "rgrow" for each in wanted) != capped
