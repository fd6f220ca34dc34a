"""What an editor or a type checker sees of `import verify`."""

import re
import sys
from pathlib import Path

import pytest

import verify
from tests.commands import run_in


def test_each_public_name_has_its_real_type_and_a_misspelt_one_is_an_error(tmp_path):
    pytest.importorskip("mypy")
    program = tmp_path / "program.py"
    lines = ["import verify", *(f"reveal_type(verify.{name})" for name in verify.__all__)]
    program.write_text("\n".join([*lines, "verify.adit", "verify.audit('w', radius='2')"]))
    command = [sys.executable, "-m", "mypy", "--no-implicit-reexport", "--follow-imports=silent", str(program)]
    printed = run_in(Path(verify.__file__).parents[1], *command, timeout=900).stdout
    revealed = re.findall(r'Revealed type is "(.*)"', printed)
    assert len(revealed) == len(verify.__all__) and "Any" not in revealed
    assert re.findall(r"error: .*\[(.*)\]", printed) == ["attr-defined", "arg-type"]
