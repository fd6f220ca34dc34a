import re
import traceback

import pytest
from hypothesis import given
from hypothesis import strategies as st

import verify
from model.patterns.expressions import parse
from model.schemes import Scheme
from tests.commands import main_in

WEIGHTED = "(2*P(x-1,y) + P(x,y-1)) mod 3"
XOR = "P(x-1,y) xor P(x,y-1)"
NAND = "not (P(x-1,y) and P(x,y-1))"
PRODUCT = "(P(x-1,y) * P(x,y-1) + 1) mod 3"
SPELLINGS = {
    "P(x,y) = (2*P(x-1,y) + P(x,y-1)) mod 3": WEIGHTED,
    "f(m,n) := (2*f(m-1,n) + f(m,n-1)) % 3": WEIGHTED,
    "2*P(x-1,y) + P(x,y-1) (mod 3)": WEIGHTED,
    "P(x,y) ≡ 2 P(x−1,y) + P(x,y−1) (mod3).": WEIGHTED,
    "(2*P[x-1,y] + P[x][y-1]) mod 3": WEIGHTED,
    "(2*P(i-1,j) + P(i,j-1)) mod 3": WEIGHTED,
    "2P(x-1,y) + P(x,y-1) mod 3": WEIGHTED,
    "2(P(x-1,y) + 2P(x,y-1)) mod 3": WEIGHTED,
    r"$P_{x,y} \equiv 2 \cdot P_{x-1,y} + P_{x,y-1} \pmod{3}$": WEIGHTED,
    r"2 \times P(x-1,y) + P(x,y-1) \pmod 3": WEIGHTED,
    r"\left(2P(x-1,y) + P\left(x,y-1\right)\right) \bmod 3": WEIGHTED,
    "(2 \times P(x-1,y) + P(x,y-1)) \bmod 3": WEIGHTED,  # the same, in a string that is not raw
    r"\mathcal{C}(x,y) = 2\mathcal{C}(x-1,y) + \mathcal{C}(x,y-1) \ (\mathrm{mod}~3)": WEIGHTED,
    r"\S(x,y)=(\S(x,y \text{\,-} 1) + \S(x \text{\,-} 1,y))\!\!\!\mod 2": XOR,
    "P(x-1,y) ⊕ P(x,y-1)": XOR,
    r"P(x-1,y) \oplus P(x,y-1)": XOR,
    "(P(x-1,y) | P(x,y-1)) & !(P(x-1,y) && P(x,y-1))": XOR,
    "P(x-1,y) == 1 & P(x,y-1) == 0 | P(x-1,y) == 0 & P(x,y-1) == 1": XOR,
    "1 if P(x-1,y) + P(x,y-1) == 3 (mod 2) else 0": XOR,
    "not (P(x-1,y) & P(x,y-1))": NAND,
    r"\neg P(x-1,y) \lor \neg P(x,y-1)": NAND,
    "P(x-1,y)P(x,y-1) + 1 (mod 3)": PRODUCT,
    "P(x-1,y)² + P(x,y-1)^{2} (mod 3)": "(P(x-1,y)**2 + P(x,y-1)**2) mod 3",
}
CARPET = "P(x-1,y) + P(x,y-1) + P(x-1,y-1)"


@pytest.mark.parametrize(("text", "plain"), SPELLINGS.items())
def test_each_spelling_grows_the_pattern_of_its_plain_form(text, plain):
    expected = verify.rule(plain, 3 if "mod 3" in plain else 2)
    loaded = verify.load(text)
    assert (loaded.symbols, loaded.pattern(12)) == (expected.symbols, expected.pattern(12))
    assert verify.load(loaded.normal_form).pattern(12) == expected.pattern(12)


@pytest.mark.parametrize(
    "text",
    [
        f"2 if x == 0 or y == 0 else ({CARPET}) mod 3",
        f"P(x,y) = 2 if x*y == 0 else {CARPET} (mod 3)",
        f"{CARPET} (mod 3) if x > 0 and 1 <= y else 2",
        f"2 if x == y == 0 else 2 if min(i, j) < 1 else ({CARPET}) % 3",
        rf"$({CARPET})\!\mod 3$ when $x,y >0$; 2 when $x=0$ or $y=0$; and $\bot$ otherwise.",
        rf"\begin{{cases}} 2 & \text{{if }} x=0 \lor y=0 \\ {CARPET} \pmod 3 & \text{{otherwise}} \end{{cases}}",
    ],
)
def test_a_test_of_x_and_y_gives_the_axes(text):
    expected, loaded = verify.rule(f"({CARPET}) mod 3", 3, x_axis=[2], y_axis=[2]), verify.load(text)
    assert loaded.pattern(12) == expected.pattern(12)
    assert (loaded.normal_form, loaded.axes, loaded.reads) == (expected.normal_form, expected.axes, expected.reads)


def test_the_two_axes_and_the_origin_may_each_have_a_case():
    rule = verify.rule("2 if x + y == 0 else 1 - P(x-1,y) % 2 if y == 0 else 0 if x == 0 else P(x-1,y-1)", 3)
    assert ["".join(row) for row in rule.pattern(4)] == ["2101", "0210", "0021", "0002"]


def test_symbols_keep_names_that_now_have_a_meaning():
    rule = verify.rule("i if P(x-1,y) == mod2 else when if P(i,j-1) == i else mod2", ["i", "mod2", "when"])
    assert rule.pattern(3) == [["mod2", "i", "when"], ["mod2", "i", "mod2"], ["mod2", "i", "mod2"]]


_OPERATORS = ["+", "-", "*", "/", "%", "mod", "**", "==", "<", "and", "or", "xor", "&", "|"]
_EXPRESSIONS = st.recursive(
    st.sampled_from(["0", "2", "3", "P(x-1,y)", "P(x,y-1)"]),
    lambda inner: (
        st.builds("{} {} {}".format, inner, st.sampled_from(_OPERATORS), inner)
        | st.builds(str.format, st.sampled_from(["({})", "-{}", "not {}", "!{}", "max({}, 1)", "({} (mod 3))"]), inner)
        | st.builds("{} if {} else {}".format, inner, inner, inner)
    ),
)


def _values(text):
    try:
        return [parse(text).evaluate(lambda dx, dy, a=a, b=b: a if dx else b) for a in range(3) for b in range(3)]
    except verify.InputError:
        return None


@given(_EXPRESSIONS)
def test_the_normal_form_computes_what_was_written(text):
    if (values := _values(text)) is not None:
        assert _values(parse(text).normal_form) == values


@pytest.mark.parametrize(
    ("text", "place", "mend"),
    [
        ("P(x-1,y) ^ P(x,y-1)", "^", "xor"),
        ("P(x-1,y) + Q(x,y-1) mod 2", "Q", "Q(x,y) ="),
        ("P(x-1,y) + P(x+1,y) mod 2", "P(x+1,y)", "south and west"),
        ("P(y-1,x) mod 2", "y", "x comes first"),
        ("(P(x-1,y) + 1 mod 2", "(", "add )"),
        ("P(x-1,y) & P(x,y-1) == 0", "&", "brackets"),
        ("not P(x-1,y) | P(x,y-1)", "|", "brackets"),
        ("4 / 2P(x-1,y)", "P", "brackets"),
        ("P(x-1,y) (mod 2) + 1", "+", "brackets"),
        (r"\frac{P(x-1,y)}{2}", r"\frac", r"\pmod"),
        ("1 if i == 1 else P(x-1,y)", "i", "x_axis"),
        ("1 if i == j else P(x-1,y)", "i", "x_axis"),
        ("P(x-1,y) if x > 0", "", "else"),
        ("P(x-1,y) + P(x,y-1)", "", "mod N"),
        ("P(x-1,y) + " * 30 + "$ z + 1" + " + 1" * 30, "z", "cells"),
        ("rule256", "256", "rule255"),
    ],
)
def test_a_fault_gets_a_caret_under_its_place_and_a_mend(text, place, mend):
    with pytest.raises(verify.InputError) as caught:
        verify.load(text)
    line, carets = caught.value.pointer.split("\n")
    assert line[carets.index("^") : len(carets)] == place
    assert max(len(line), len(carets)) <= 80
    assert mend in caught.value.mend


@pytest.mark.parametrize(
    ("text", "carets", "mend"),
    [
        ("proofread", "         ^", "write proofread:2"),
        ("overlay:2", "       ^^", "write overlay:2x2"),
        ("snake:99", "     ^^^", "2 to 16"),
        ("compcat", "^^^^^^^", "did you mean compact"),
    ],
)
def test_a_bad_scheme_gets_a_caret_and_a_mend(text, carets, mend):
    with pytest.raises(verify.InputError, match=mend) as caught:
        Scheme.parse(text)
    assert caught.value.pointer == f"  {text}\n  {carets}"


def test_the_command_prints_the_caret_under_the_message(tmp_path):
    (tmp_path / "my.toml").write_text("alphabet = 2\nrule = 'P(x-1,y) ^ P(x,y-1)'")
    done = main_in(tmp_path, "grow", "my.toml")
    message, *pointer = done.stderr.splitlines()
    assert (done.returncode, pointer) == (2, ["  P(x-1,y) ^ P(x,y-1)", "           ^"])
    assert "my.toml, line 2" in message


@pytest.mark.parametrize("function", [verify.rule, verify.load])
def test_a_typo_shows_a_short_traceback_with_the_caret(function):
    with pytest.raises(verify.InputError) as caught:
        function("(P(x-1,y) + P(x,y-1))) mod 2")
    lines = "".join(traceback.format_exception(caught.value)).splitlines()
    assert len(traceback.extract_tb(caught.value.__traceback__)) == 2
    assert lines[-2:] == caught.value.pointer.splitlines()


@pytest.mark.parametrize("code", range(256))
def test_every_elementary_automaton_grows_its_sheared_history(code):
    row, rows = [1] + [0] * 11, []
    for _ in range(12):
        rows.append([str(cell) for cell in row])
        padded = [0, 0, *row]
        row = [code >> (4 * padded[x] + 2 * padded[x + 1] + padded[x + 2]) & 1 for x in range(12)]
    assert verify.load(f"rule{code}").pattern(12) == rows


def test_the_manuals_spellings_have_the_normal_forms_that_it_gives(request):
    manual = (request.config.rootpath / "docs" / "rules.md").read_text("utf-8")
    rows = re.findall(r"^\| `(.*)` \| `(.*)` \|$", manual.partition("understood as |")[2].partition("\n\n")[0], re.M)
    assert len(rows) > 5
    assert [verify.load(text).normal_form for text, _ in rows] == [f"P(x,y) = {form}" for _, form in rows]
