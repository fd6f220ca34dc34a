"""Everything in examples/ runs."""

import sys
from pathlib import Path

import nbformat
import pytest
from nbclient import NotebookClient

import verify
from tests.commands import run_in

EXAMPLES = Path(__file__).parents[2] / "examples"


@pytest.mark.parametrize("file", sorted(EXAMPLES.glob("*.toml")), ids=lambda file: file.name)
def test_the_example_rules_pass_their_audit(file):
    assert verify.audit(file, scheme="compact", require_forced=1).ok


@pytest.mark.slow
@pytest.mark.parametrize("file", sorted(EXAMPLES.glob("*.py")), ids=lambda file: file.name)
def test_the_example_scripts_run(tmp_path, file):
    done = run_in(tmp_path, sys.executable, file, timeout=900)
    assert (done.returncode, done.stderr, bool(done.stdout)) == (0, "", True)


@pytest.mark.slow
def test_the_tutorial_is_stored_without_outputs_and_runs_in_a_real_kernel(tmp_path, monkeypatch):
    # The kernel is this Python, whatever kernels and profiles the user has installed.
    for name in ("JUPYTER_DATA_DIR", "IPYTHONDIR"):
        monkeypatch.setenv(name, str(tmp_path / name))
    notebook = nbformat.read(EXAMPLES / "tutorial.ipynb", as_version=4)
    nbformat.validate(notebook)
    cells = [cell for cell in notebook.cells if cell.cell_type == "code"]
    assert not any(cell.outputs or cell.execution_count for cell in cells)

    NotebookClient(notebook, timeout=600, resources={"metadata": {"path": tmp_path}}).execute()

    outputs = [output for cell in cells for output in cell.outputs]
    assert [output.text for output in outputs if output.get("name") == "stderr"] == []
    values = [output.data for output in outputs if output.output_type == "execute_result"]
    assert len(values) >= 5
    assert all("text/html" in value for value in values)
    assert verify.audit(tmp_path / "pascal.tiles", expect="pascal3").tilesets[0].error_distance == 3
