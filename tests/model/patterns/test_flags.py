import pytest

import verify
from model.patterns.flags import parse_alphabet, with_axes

PRODUCT = "(P(x-1,y)*P(x,y-1)) mod 3"


def axes(rule):
    rows = rule.pattern(7)
    return "".join(rows[0]), "".join(row[0] for row in rows)


def test_the_default_axes_can_leave_a_constant_interior_which_other_axes_mend():
    rule = verify.load(PRODUCT)
    assert (rule.constant_interior(), rule.axes.x_axis) == ("0", "1,0,0,0,0,0,... by the rule")
    mended = with_axes(rule, "2", "2")
    assert mended.pattern(9) == verify.rule(PRODUCT, 3, x_axis=[2], y_axis=[2]).pattern(9)
    assert (mended.constant_interior(), str(mended.axes)) == (None, "x axis all 2; y axis all 2; origin 2; outside 0")


@pytest.mark.parametrize(
    ("source", "flags", "expected"),
    [
        ("triangle", {"x_axis": "1,0,0"}, ("1001001", "1111111")),
        ("triangle", {"x_axis": "[1, 0]", "y_axis": "110"}, ("1010101", "1101101")),
        ("triangle", {"x_axis": "0"}, ("0000000", "0111111")),
        ("triangle", {"y_axis": "1 - P(0,y-1)"}, ("1111111", "1010101")),
        ("w", {"origin": "0"}, ("0010101", "0010101")),
        ("pascal3", {"outside": "1"}, ("1201201", "1201201")),
        ("rule30", {"x_axis": "1 0"}, ("1010101", "1111111")),
        ("1 if x*y == 0 else P(x-1,y-1)", {"x_axis": "0", "origin": "1"}, ("1000000", "1111111")),
    ],
)
def test_a_flag_replaces_one_part_and_keeps_the_rest(source, flags, expected):
    rule = with_axes(verify.load(source), **flags)
    assert axes(rule) == expected
    assert verify.grow(rule, 7).labels() == rule.pattern(7)


def test_flags_take_symbols_and_serve_a_function():
    rule = verify.rule(lambda P: P(-1, 0), ["a", "b"], window=[2, 2])
    assert axes(with_axes(rule, "a,a,b", origin="b")) == ("babaaba", "baaaaaa")


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ({"x_axis": "1,2"}, "--x-axis: the value '2' is outside"),
        ({"x_axis": "1,0,..."}, "one period"),
        ({"y_axis": "P(x,y+1)"}, "--y-axis: .* north"),
        ({"origin": "7"}, "--origin: the value 7"),
        ({"x_axis": "0", "y_axis": "1"}, "give the origin"),
    ],
)
def test_a_bad_flag_is_named(flags, message):
    with pytest.raises(verify.InputError, match=message):
        with_axes(verify.load("triangle"), **flags)


def test_a_tile_set_has_no_axes_to_replace():
    system = verify.tileset("triangle")
    assert with_axes(system) is system
    with pytest.raises(verify.InputError, match="leave out --origin"):
        with_axes(system, origin="0")


def test_an_alphabet_written_as_its_values_gets_a_caret_and_the_count():
    with pytest.raises(verify.InputError, match="write --alphabet 2") as caught:
        parse_alphabet("0,1")
    assert caught.value.pointer == "  0,1\n  ^^^"


@pytest.mark.parametrize("text", ["", "0", "two", "2.5", "1001", "a,a"])
def test_a_bad_alphabet_is_refused(text):
    with pytest.raises(verify.InputError, match="--alphabet"):
        parse_alphabet(text)
