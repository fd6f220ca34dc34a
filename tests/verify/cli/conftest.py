import pytest
from typer.testing import CliRunner

from verify.cli.commands import app


@pytest.fixture
def call(tmp_path, monkeypatch):
    """Run a command in this process, in an empty folder, at 80 columns."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("COLUMNS", "80")
    return lambda *arguments: CliRunner().invoke(app, list(map(str, arguments)), catch_exceptions=False)
