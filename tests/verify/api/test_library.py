import json
from pathlib import Path

import pytest

import verify

ROOT = Path(verify.__file__).parent.parent
PUBLIC = """Algebra Assembly Barrier Budget Candidate Check Curve Estimate Example Exchange Facet Glue InputError
Inventory Law
Measured Nucleation NucleationPoint Plan Point Rate RatePoint Result Rule RuleFacts Run Search Sides Status Tile
TileSetAudit TileSystem all_tilesets audit boolean_array catalogue certify compare export grow load nucleate protocol
prove prove_construction rate rule schemes simulate strengthen tileset write_picture write_report"""


def test_the_public_names_are_these_and_the_manual_lists_each():
    assert verify.__all__ == PUBLIC.split()
    page = (ROOT / "docs" / "library.md").read_text()
    assert [name for name in verify.__all__ if f"`{name}" not in page] == []


@pytest.mark.parametrize("name", verify.__all__)
def test_every_public_name_has_an_example(name):
    assert ">>>" in getattr(verify, name).__doc__


@pytest.mark.slow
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
