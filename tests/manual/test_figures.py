"""The manual's measured tables are those of the saved data."""

from benchmarks.figures import DOCS, filled


def test_each_page_is_up_to_date_and_a_changed_table_is_noticed():
    pages = [page.read_text("utf-8") for page in DOCS.glob("*.md")]
    assert [filled(page) for page in pages] == pages
    assert "`compact:3x2`" in filled("<!-- measured: fronts -->\nby hand\n<!-- end -->")
