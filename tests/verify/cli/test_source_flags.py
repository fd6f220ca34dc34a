"""Rules as people write them, on the command line."""

import json

import pytest
import typer.main

import verify
from tests.commands import main_in
from tests.marks import slow
from verify.cli.commands import app

PRODUCT = "(P(x-1,y)*P(x,y-1)) mod 3"


def labels(call, *arguments):
    return json.loads(call("grow", *arguments, "--size", 9, "--json").stdout)["assembly"]["labels"]


@pytest.mark.parametrize(
    "source",
    [
        ["P(x,y) = P[x-1,y] ⊕ P[x,y-1]"],
        ["--rule", r"P(i-1,j) + P(i,j-1) \pmod{2}"],
        ["1 - (P(x-1,y) == P(x,y-1))", "--alphabet", 2],
        ["--rule", "1 if x == 0 or y == 0 else (P(x-1,y) + P(x,y-1)) mod 2"],
    ],
)
def test_each_way_to_give_the_triangle_grows_it(call, source):
    assert labels(call, *source) == verify.load("triangle").pattern(9)


def test_the_axis_flags_change_the_pattern_and_are_echoed_with_the_rule(call):
    flags = ("2P[x-1,y] + P[x,y-1] (mod 3)", "--x-axis", "1,2", "--origin", 0, "--outside", 1)
    rule = verify.rule("(2 * P(x-1,y) + P(x,y-1)) mod 3", 3, x_axis="2 if P(x-1,0) != 2 else 1", origin=0, outside=1)
    assert labels(call, *flags) == rule.pattern(9)
    output = " ".join(call("grow", *flags, "--size", 4).stdout.split())
    assert "Rule: P(x,y) = (2 * P(x-1,y) + P(x,y-1)) mod 3" in output
    assert "x axis 1,2 repeated" in output and "origin 0; outside 1" in output
    assert [row[0] for row in labels(call, "triangle", "--y-axis", "1,0")] == list("101010101")


def test_every_command_that_takes_a_rule_takes_its_axes():
    flags = [{o for p in command.params for o in p.opts} for command in typer.main.get_command(app).commands.values()]
    with_rule = [each for each in flags if "--rule" in each]
    assert len(with_rule) == 11 and all({"--x-axis", "--y-axis", "--origin", "--outside"} <= each for each in with_rule)


@pytest.mark.parametrize("command", [slow(["audit"]), ["grow"], ["export", "-o", "a.json"], ["simulate", "--size", 8]])
def test_a_constant_interior_is_the_answer_and_a_warning(call, command):
    assert call(*command, PRODUCT).stdout.startswith("The pattern is blank")
    done = call(*command, PRODUCT, "--json")
    assert "the interior is constant" in json.loads(done.stdout)["warnings"][0] and "is constant" in done.stderr
    assert json.loads(call(*command, PRODUCT, "--x-axis", 2, "--y-axis", 2, "--json").stdout)["warnings"] == []


def test_an_expected_expression_needs_no_alphabet(call):
    assert call("audit", "triangle", "--expect", "P(x-1,y) + P(x,y-1) (mod 2)").exit_code == 0


@pytest.mark.parametrize(
    ("arguments", "mend", "pointer"),
    [
        (["triangle", "--scheme", "proofread"], "write proofread:2", ["  proofread", "           ^"]),
        (["--rule", "P(x-1,y)", "--alphabet", "0,1"], "write --alphabet 2", ["  0,1", "  ^^^"]),
        (["P(x-1,y) ^ P(x,y-1)"], "write ** or xor", ["  P(x-1,y) ^ P(x,y-1)", "           ^"]),
        (["--rule", "P(x-1,y) + 1"], "--alphabet N", ["  P(x-1,y) + 1", "              ^"]),
        (["triangle", "--x-axis", "1,2"], "--x-axis: the value '2'", ["  1,2", "    ^"]),
        (["triangle", "--alphabet", "3"], "leave it out", []),
    ],
)
def test_a_mistake_gets_its_mend_and_a_caret_under_the_place(tmp_path, arguments, mend, pointer):
    done = main_in(tmp_path, "grow", *arguments)
    message, *rest = done.stderr.splitlines()
    assert (done.returncode, done.stdout, mend in message, rest) == (2, "", True, pointer)
