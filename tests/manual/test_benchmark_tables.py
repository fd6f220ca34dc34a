"""A benchmark writes its own table into the manual."""

import pytest

from benchmarks.tables import Table


def test_a_table_replaces_the_one_with_its_heading_and_nothing_else(tmp_path):
    page = tmp_path / "page.md"
    page.write_text("Before.\n\n| a | b |\n|---|---|\n| 1 | 2 |\n| 3 | 4 |\n\n| c |\n|---|\n| 5 |\n")
    table = Table("a", "b")
    table.add(6, r"\1")
    table.record(page)
    assert page.read_text() == "Before.\n\n| a | b |\n|---|---|\n| 6 | \\1 |\n\n| c |\n|---|\n| 5 |\n"
    with pytest.raises(SystemExit, match="has 0 tables"):
        Table("d").record(page)
