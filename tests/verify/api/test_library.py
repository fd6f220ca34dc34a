import json
import re
import shlex
import subprocess
import sys
from pathlib import Path

import pytest

import verify
from tests.commands import verify_in

ROOT = Path(verify.__file__).parent.parent
PUBLIC = """Algebra Assembly Candidate Check Curve Estimate Example Glue InputError Inventory Law Measured Point Rate
RatePoint Result Rule RuleFacts Run Search Sides Status Tile TileSetAudit TileSystem all_tilesets audit boolean_array
catalogue compare export grow load prove prove_construction rate rule schemes simulate strengthen tileset
write_picture write_report"""


def test_the_public_names_are_these_and_the_manual_lists_each():
    assert verify.__all__ == PUBLIC.split()
    page = (ROOT / "docs" / "library.md").read_text()
    assert [name for name in verify.__all__ if f"`{name}" not in page] == []


@pytest.mark.parametrize("name", verify.__all__)
def test_every_public_name_has_an_example(name):
    assert ">>>" in getattr(verify, name).__doc__


def test_records_are_flat_rows_of_plain_values():
    result = verify.schemes("triangle", scheme="plain,compact", measure=True, gse=4.9, max_seconds=1, size=16, runs=2)
    for kind in ("checks", "tilesets", "runs", "points"):
        rows = json.loads(json.dumps(result.records(kind)))
        assert len({tuple(row) for row in rows}) == 1
        assert not any(isinstance(value, dict | list) for row in rows for value in row.values())


def test_values_draw_themselves_in_a_notebook():
    result = verify.audit("triangle", scheme="compact")
    values = (verify.load("w"), verify.tileset("w"), verify.grow("w", 8), result, result.tilesets[0])
    assert all(value._repr_html_().startswith("<") for value in values)


def test_a_sweep_can_show_the_very_assemblies_that_it_measured():
    result = verify.compare("triangle", gse=[4.9], size=32, runs=2)
    assert [len(assembly.mismatches()) for _, assembly in result.assemblies] == [r.mismatches for r in result.runs[::2]]


@pytest.mark.parametrize("file", sorted((ROOT / "examples").glob("*.toml")), ids=lambda file: file.name)
def test_the_example_rules_pass_their_audit(file):
    assert verify.audit(file, scheme="compact", require_forced=1).ok


@pytest.mark.parametrize("file", sorted((ROOT / "examples").glob("*.py")), ids=lambda file: file.name)
def test_the_example_scripts_run(tmp_path, file):
    done = subprocess.run([sys.executable, file], cwd=tmp_path, capture_output=True, text=True, check=False)
    assert (done.returncode, done.stderr, bool(done.stdout)) == (0, "", True)


def test_the_walk_through_runs_as_written(tmp_path):
    page = (ROOT / "docs" / "audit-your-rule.md").read_text()
    (rule,) = re.findall(r"```toml\n(.*?)```", page, re.DOTALL)
    (tmp_path / "weave.toml").write_text(rule)
    sessions = "".join(re.findall(r"```console\n(.*?)```", page, re.DOTALL)).split("$ verify ")[1:]
    assert len(sessions) >= 6
    for command, *expected in map(str.splitlines, sessions):
        done = verify_in(tmp_path, *shlex.split(command, comments=True))
        assert done.returncode == int(command.partition("# exit ")[2] or 0), command
        for line in expected:
            assert " ".join(line.removesuffix("...").split()) in " ".join((done.stdout + done.stderr).split())


def test_every_link_in_the_manual_leads_somewhere():
    for page in (ROOT / "README.md", *(ROOT / "docs").glob("*.md")):
        targets = re.findall(r"\]\((?!http)([^)#]+)", page.read_text())
        assert [target for target in targets if not (page.parent / target).exists()] == [], page.name


def test_a_count_that_is_cut_short_is_unknown_and_fails_nothing(monkeypatch):
    from proofs.resilience import counting

    whole = counting.counted_rates
    monkeypatch.setattr(counting, "counted_rates", lambda sheet, deadline: whole(sheet, deadline, steps=1))
    result = verify.audit("triangle", scheme="compact")
    assert result.tilesets[0].check("counted-faults").status == "unknown"
    assert result.ok and result.exit_status == 0


def test_an_audit_reports_and_draws_the_counted_rates(tmp_path):
    result = verify.audit("triangle", scheme="compact", draw=tmp_path)
    assert result.to_dict()["tilesets"][0]["counted"]["mismatches"]["constant"] == 12
    assert (tmp_path / "triangle-compact-counted-faults.svg").exists()
