import pytest

from model.formats.colours import parse_colour
from model.tiles.palette import label_colours


@pytest.mark.parametrize(
    ("text", "colour"),
    [
        ("blue3", "#0000cd"),
        ("red2", "#ee0000"),
        ("tan1", "#ffa54f"),
        ("Slate Grey", "#708090"),
        ("gray80", "#cccccc"),
        ("green", "#00ff00"),
        ("lightbrown", "#ad8150"),
        ("#F80", "#ff8800"),
        ("rgb(1, 2, 3)", "#010203"),
        ("-1", "#ffffff"),
        ("rgb(300, 0, 0)", None),
        ("gray200", None),
        ("plaid4", None),
        ("", None),
    ],
)
def test_a_colour_becomes_hexadecimal_or_is_unknown(text, colour):
    assert parse_colour(text) == colour


def test_labels_get_distinct_colours_whatever_their_order():
    labels = [str(n) for n in range(100)]
    assert label_colours(labels) == label_colours(reversed(labels))
    assert len(set(label_colours(labels).values())) == 100
