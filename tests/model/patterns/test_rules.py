import pytest

import verify
from model.patterns.expressions import parse

XOR = "P(x-1,y) xor P(x,y-1)"


@pytest.mark.parametrize(
    ("text", "value"),
    {
        "5 + 4 mod 2": 1, "5 + 4 % 2": 5, "5 mod 3 + 4": 6, "5 + 4 mod 2 == 1": 1, "-1 mod 3": 2, "7 / 2": 3,
        "2 ** 3 ** 2": 512, "-2 ** 2": -4, "3^2": 9, "1 < 2 < 2": 0, "3 > 2 >= 2": 1, "2 and 3": 1, "not 5 == 4": 1,
        "1 or 0 and 0": 1, "6 xor 3": 5, "min(3, 1, 2) + max(1, 4)": 5, "1 if 0 else 2 if 1 else 3": 2,
        "1 if 1 else 1 / 0": 1, "p(X − 1, Y) × 2 MOD 7": 6, "+".join(["1"] * 900): 900,
    }.items(),
    ids=lambda value: str(value)[:30],
)  # fmt: skip
def test_expressions_evaluate_as_in_print(text, value):
    assert parse(text).evaluate(lambda dx, dy: 10) == value


@pytest.mark.parametrize(
    ("text", "cause"),
    {
        "P(x+1,y-1)": "east", "P(x,y+1)": "north", "P(x,y)": "being defined", "P(x-99,y)": "limit of 16",
        "P(x-1,y) + 1": "outside the alphabet", "1 // (P(x-1,y) - 1)": "division by zero", "1 mod 0": "by zero",
        "Q(x-1,y)": "unknown name 'Q'", "__import__('os')": "unknown name", "9 ** 9 ** 9": "power is too large",
        "2 ** -1": "negative", "(" * 500 + "1" + ")" * 500: "nested deeper", "1+" * 5000 + "1": "longer than",
        "9" * 5000: "too large", "0.5": "whole number", "": "the end", "1 1": "an operator", "x mod 2": "position",
        "P(x-1,y) ^ P(x,y-1)": "power or an exclusive or", "1 mod 2 + 1 mod 2": "two ways",
    }.items(),
    ids=lambda value: value[:30],
)  # fmt: skip
def test_a_malformed_rule_is_refused_with_its_cause(text, cause):
    with pytest.raises(verify.InputError, match=cause):
        verify.tileset(verify.rule(text, 2))


def test_an_expression_a_table_symbols_and_a_function_give_one_pattern():
    expected = verify.load("triangle").pattern(9)
    inputs = ["P(x-1,y)", "P(x,y-1)"]
    assert verify.rule({"0 1": 1, (1, 0): 1, "default": 0}, 2, inputs=inputs).pattern(9) == expected
    assert verify.rule(lambda P: P(-1, 0) != P(0, -1), 2).pattern(9) == expected
    named = verify.rule("on if P(x-1,y) != P(x,y-1) else off", ["off", "on"]).pattern(9)
    assert named == [[("off", "on")[int(label)] for label in row] for row in expected]


def test_a_table_without_a_needed_row_names_it():
    with pytest.raises(verify.InputError, match='no row "1 1"'):
        verify.tileset(verify.rule({"1 0": 1, "0 1": 1}, 2, inputs=["P(x-1,y)", "P(x,y-1)"]))


def test_a_repeating_axis_widens_an_inferred_window_but_not_a_stated_one():
    rule = verify.rule(XOR, 2, x_axis=[1, 0, 0])
    assert (rule.width, rule.height, "".join(rule.pattern(7)[0])) == (3, 2, "1001001")
    with pytest.raises(verify.InputError, match=r"too small to continue x_axis; give window = \[3, 2\]"):
        verify.rule(XOR, 2, x_axis=[1, 0, 0], window=[2, 2])


def test_an_axis_may_be_an_expression_and_off_pattern_cells_take_the_outside_value():
    rule = verify.rule("P(x-2,y)", 3, origin=0, outside=2, x_axis="(P(x-1,0) + 1) mod 3", y_axis=[0])
    assert ["".join(row) for row in rule.pattern(4)[:2]] == ["0120", "0202"]


def test_axes_that_disagree_about_the_origin_are_refused():
    with pytest.raises(verify.InputError, match=r"disagree about P\(0,0\)"):
        verify.rule(XOR, 2, x_axis=[1], y_axis=[0])


def test_a_function_may_not_read_outside_its_window():
    with pytest.raises(verify.InputError, match="outside the window"):
        verify.rule(lambda P: P(-2, 0), 2).pattern(3)
