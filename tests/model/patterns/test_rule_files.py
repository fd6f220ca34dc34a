import pytest

from model.errors import InputError
from model.patterns import catalogue
from model.patterns.rule_files import read_rule

XOR = 'alphabet = 2\nrule = "P(x-1,y) xor P(x,y-1)"\n'
TABLE = 'alphabet = 2\ninputs = ["P(x-1,y)", "P(x,y-1)"]\n[table]\n"0 1" = 1\n"1 0" = 1\n'


@pytest.fixture
def read(tmp_path):
    def read(text, encoding="utf-8"):
        (tmp_path / "mine.toml").write_text(text, encoding)
        return read_rule(tmp_path / "mine.toml")

    return read


@pytest.mark.parametrize(
    "text",
    [
        XOR,
        XOR.upper(),
        XOR.replace("2", '"2"') + "X-Axis = [1]\nwindow = [2.0, 2]",
        "alphabet = 2\nrule\xa0= “P(x−1,y) ⊕ P(x,y−1)”",
        TABLE + "default = 0",
        "default = 0\n" + TABLE,
        TABLE + '"0,0" = 0\n11 = 0\norigin = 1',
    ],
)
def test_each_way_to_write_the_triangle_gives_its_pattern(read, text):
    assert read(text).pattern(8) == read_rule(catalogue.path("triangle")).pattern(8)


def test_the_name_defaults_to_the_stem(read):
    assert (read(XOR).name, read(XOR + 'name = "é"', "utf-16").name) == ("mine", "é")


@pytest.mark.parametrize("key", ["symbols", "alphabet"])
def test_symbols_label_the_pattern(read, key):
    rule = read(f'{key} = ["off", "on"]\nrule = "on if P(x-1,y) != P(x,y-1) else off"')
    assert rule.pattern(2) == [["on", "on"], ["on", "off"]]


@pytest.mark.parametrize(
    ("text", "message", "line"),
    [
        (XOR + "orign = 1", "did you mean origin", 3),
        (XOR + "Rule = '1'", "given twice", 3),
        (XOR + "rule = '1'", "given twice", 3),
        (XOR + "origin = 2", "outside the alphabet", 3),
        (XOR + "origin = nan", "origin holds nan", 3),
        (XOR + "origin = 2020-01-01", "whole number or text", 3),
        (XOR + "origin = 0x" + "f" * 5000, "too large", 3),
        (XOR + "origin = " + "9" * 5000, "too large", None),
        (XOR + "window = [2, 99]", "2 to 16", 3),
        (XOR + "x_axis = [[1]]", "holds a list", 3),
        (XOR + "x_axis = " + "[" * 100_000, "nested too deeply", None),
        (XOR + "a" + ".a" * 200_000 + " = 1", "nested too deeply", 3),
        (XOR + "symbols = ['a']", "disagree", 3),
        (XOR + "default = 0", "lookup table", 3),
        (XOR + "[table]", "both a rule and a table", 3),
        ("alphabet = 2\n\nrule = P(x-1,y)", "in quotes", 3),
        ("alphabet = 2\n\nRULE = 'Q'", "unknown name", 3),
        ("rule = '1'\nsymbols = ['a', 'a']", "not all different", 2),
        ("rule = '1'\nalphabet = 1000000000", "1 to 1,000", 2),
        ("alphabet = 2", "no rule", None),
        ("rule = '1'", "no alphabet", None),
        (TABLE + '"0 2" = 1', "outside the alphabet", 6),
        (TABLE + '"0 0 0" = 1', "2 values", 6),
    ],
    ids=lambda value: str(value)[-20:],
)
def test_a_bad_file_names_its_fault_and_its_line(read, text, message, line):
    with pytest.raises(InputError, match=message) as caught:
        read(text)
    assert caught.value.path.endswith("mine.toml")
    assert caught.value.line == line


@pytest.mark.parametrize(
    ("text", "message"),
    [("alphabet = 2\n\nrule = 'P(x-1,y) + P(x,y-1)'", "outside the alphabet"), (TABLE, "no row")],
)
def test_a_rule_that_fails_only_as_it_grows_still_names_its_line(read, text, message):
    rule = read(text)
    with pytest.raises(InputError, match=rf"mine\.toml, line 3: .*{message}"):
        rule.pattern(4)


def test_a_code_page_that_is_not_western_is_refused_unless_it_is_only_in_comments(read):
    assert read(XOR + 'name = "règle"', "cp1252").name == "règle"
    assert read(XOR + "# правило", "cp1251").name == "mine"
    with pytest.raises(InputError, match="line 3: the encoding"):
        read(XOR + 'name = "правило"', "cp1251")
