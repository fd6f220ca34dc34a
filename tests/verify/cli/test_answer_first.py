"""What a student reads: the answer, its advice, and output that fits the terminal."""

import json
import re
import shlex
import subprocess
from dataclasses import replace
from pathlib import Path

import pytest

import verify
from model.schemes import SPELLINGS
from tests.marks import slow
from tests.strategies import tiles
from verify.cli.layout import command_lines
from verify.cli.render import rendered

CASES = Path(__file__).parents[2] / "cases"
PRODUCT = "(P(x-1,y)*P(x,y-1)) mod 3"
TINY = ("--size", 24, "--runs", 3)
RATE = ("rate", "triangle", "--gse", "4.9:5.4:0.5", "--precision", 0.4)


def flowing(lines):
    return " ".join(" ".join(lines).split())


def commands_in(output):
    """The commands that are offered, as a shell would split them."""
    return [shlex.split(line)[1:] for line in output.replace("\\\n", "").splitlines() if line.startswith("  verify ")]


def assert_one_screen(output, *answers):
    lines = output.splitlines()
    assert len(lines) <= 40 and max(map(len, lines)) <= 80
    assert [answer for answer in answers if answer not in flowing(lines[:5])] == []
    assert "Without errors: " in output and set("█▄▀") & set(output)


@pytest.mark.parametrize(
    ("arguments", "status", "answers"),
    [
        (["triangle"], 0, ["grow the pattern (proved", "plain is unprotected", "takes 2 mismatches (6ε^2 faults"]),
        (["triangle", "--scheme", "plain", "--require-forced", 1], 1, ["does not force enough", "unprotected"]),
        (["triangle", "--expect", "carpet"], 1, ["does not grow the expected pattern"]),
        slow(["w", "--expect", "triangle"], 1, ["does not grow the expected pattern"]),
        ([CASES / "spur.tiles"], 1, ["does not always grow the same pattern"]),
        (["triangle", "--timeout", 0], 3, ["undecided"]),
        slow(["triangle", "--scheme", "snake:2"], 0, ["partly protected"]),
    ],
)
def test_a_default_audit_fits_a_screen_and_opens_with_its_answer(call, arguments, status, answers):
    done = call("audit", *arguments)
    assert done.exit_code == status
    assert_one_screen(done.stdout, *answers)


def test_the_audit_of_xgrows_sierpinski_file_fits_a_screen(call, samples):
    output = call("audit", samples / "xgrow" / "sierpinski.tiles").stdout
    assert_one_screen(output, "the same pattern every time", "unprotected", "One way begins", "The compact scheme")
    assert commands_in(output) == [["audit", str(samples / "xgrow" / "sierpinski.tiles"), "--scheme", "compact"]]


def test_details_give_every_check_with_its_scope_and_brief_draws_only_counterexamples(call):
    arguments = ("audit", "triangle", "--scheme", "plain", "--require-forced", 1)
    details, both, brief = (
        call(*arguments, *flags).stdout for flags in (["--details"], ["--details", "--brief"], ["--brief"])
    )
    for check in verify.audit("triangle", scheme="plain", require_forced=1).checks:
        assert f"{check.name}: {check.detail} scope: {check.scope}" in flowing([details]).replace("- ", "-")
    assert ["Witness to error-distance" in output for output in (details, both, brief)] == [True, False, False]
    assert all("Counterexample to required-forced" in output for output in (details, both, brief))
    assert "█" not in brief


@pytest.mark.parametrize(
    ("arguments", "opening"),
    [
        (("list",), "There are 8 built-in rules"),
        slow(("prove", "--details"), "Theorem 1, Lemma 1, Lemma 2, Theorem 4 and the widening theorem are proved"),
        (("audit", "carpet", "--details"), "The plain and compact sets grow the pattern"),
        (("grow", "triangle"), "triangle (compact) has 11 tile types, and grows 4,096 tiles"),
        (("export", "carpet", "-o", "c.tdp"), "carpet (compact) is saved"),
        (("simulate", "triangle", *TINY), "At Gse 6.4, triangle (compact) grew to its full size in 3 of 3 runs"),
        (("simulate", "triangle", "--gse", 5, "--gmc", 12, "--size", 16), "At Gse 5, triangle (compact) melted"),
        slow(("compare", "triangle", *TINY, "--gse", "4.9:5.5:0.6", "--details"), "At Gse "),
        slow(RATE, "At Gse 5.4, triangle (compact) makes"),
        slow(("schemes", "triangle"), "compact:3x2 is the smallest of the strongest"),
        slow(("strengthen", "triangle", "--distance", 3, "--details"), "compact:3x2+merged:3 is the smallest found"),
        (("strengthen", "triangle", "--distance", 4, "--max-side", 2), "No set was found"),
    ],
)
def test_every_command_opens_with_its_answer_and_fits_80_columns(call, arguments, opening):
    lines = call(*arguments).stdout.splitlines()
    assert flowing(lines).startswith(opening)
    assert [line for line in lines if len(line) > 80] == []


@pytest.mark.parametrize(
    ("arguments", "outcome"),
    [
        (("list",), "It is protected"),
        slow(("audit", "triangle"), "corrupting it takes 3 mismatches"),
        (("audit", "carpet", "--scheme", "plain", "--tiles", "all"), "It is protected"),
        slow(("audit", CASES / "staircase.tiles"), "It is protected"),
        (("audit", CASES / "coin.tiles"), None),
        (
            ("audit", "--rule", "a if P(x-1,y) == P(x,y-1) else b", "--alphabet", "a,b", "--scheme", "plain"),
            "protected",
        ),
        (("audit", "2P(x-1,y) + P(x,y-1) (mod 3)", "--x-axis", "1,2", "--scheme", "plain"), "x axis 1,2 repeated"),
        (("audit", PRODUCT, "--x-axis", 0), "x axis all 2"),
        (("strengthen", "triangle", "--distance", 2), "Wrote strong.tiles"),
        slow(("compare", "triangle", *TINY, "--gse", 4.9, "--out", "a folder with a long name"), "Wrote run.png"),
    ],
)
def test_the_command_that_is_offered_runs_and_does_what_was_said(call, arguments, outcome):
    offered = commands_in(call(*arguments).stdout)
    assert len(offered) == (outcome is not None)
    for command in offered:
        done = call(*command)
        said = flowing([done.stdout])
        status = int("does no harm here, and makes the exit status 1" in said)
        assert (done.exit_code, outcome in said, "blank:" in said) == (status, True, False)


@pytest.mark.slow
def test_a_set_of_distance_3_is_sent_on_to_be_measured(call):
    (command,) = commands_in(call("audit", "triangle", "--scheme", "compact:3x2").stdout)
    assert "triangle (compact:3x2) makes" in call(*command, "--gse", 4, "--precision", 1).stdout


@pytest.mark.slow
def test_a_tile_file_is_offered_the_scheme_that_protects_it(call):
    call("export", "triangle", "--scheme", "minimal", "-o", "my tiles.tiles")
    (command,) = commands_in(call("audit", "my tiles.tiles").stdout)
    assert "It is protected" in call(*command).stdout


def test_a_set_that_no_scheme_suits_is_told_why():
    rod = tiles("seed - x3 - -", "rod a1 x3 a1 x3", "wrong b1 y3 b1 x2", "other b1 y3 b1 y3")
    rod = replace(rod, temperature=3, bonds=((verify.Glue("x", 3), verify.Glue("x", 2), 2),))
    assert re.search("The usual protection does not apply: .*any two bonds to hold", str(verify.audit(rod)))


def test_a_seed_that_grows_nothing_is_not_good_news():
    (lead,) = verify.audit(replace(verify.tileset("triangle"), temperature=5)).answer.lead
    assert ("does not grow" in lead.text, lead.tone) == (True, "caution")


def test_a_shell_reads_a_broken_command_as_the_whole_one():
    words = ["printf", r"%s\n", "it's a $long (name)", "--rule", "-P(x-1,y) mod 3", "--gse", "4.9", "x" * 50]
    lines = command_lines(shlex.join(words), 30)
    assert len(lines) > 3
    assert subprocess.check_output(["sh", "-c", "\n".join(lines)], text=True, timeout=60).splitlines() == words[2:]


def test_a_proof_of_weakness_is_not_green(monkeypatch):
    monkeypatch.setenv("FORCE_COLOR", "1")
    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.delenv("NO_COLOR", raising=False)
    output = rendered(verify.audit("triangle"), details=True)
    colours = [re.match(r"\x1b\[(\d+)m", line)[1] for line in output.splitlines() if "forced-mismatches\x1b" in line]
    assert colours == ["33", "32"]  # yellow for plain, and green for compact
    assert "\x1b[33mplain is unprotected" in output and "\x1b[32mcompact is protected" in output


@pytest.mark.slow
def test_the_theorems_come_in_the_papers_order_with_the_forcing_patch(call):
    titles = [theorem["title"] for theorem in json.loads(call("prove", "--json").stdout)["theorems"]]
    assert titles == ["Theorem 1"] * 2 + ["Lemma 1"] * 2 + ["Lemma 2"] * 3 + ["Theorem 4"] * 6 + ["Widening theorem"]
    assert "[w] X [t]" in call("prove").stdout


def test_an_undecided_theorem_is_named_and_its_patch_is_not_drawn(call):
    output = call("prove", "--timeout", 0).stdout
    assert "are undecided" in flowing(output.splitlines()[:2]) and "[t]" not in output and "So with" not in output


def test_the_list_has_every_rule_and_every_form_of_scheme(call):
    data = json.loads(call("list", "--json").stdout)
    assert [rule["name"] for rule in data["catalogue"]] == verify.catalogue()
    assert {scheme["name"] for scheme in data["schemes"]} == set(re.split(", | or ", SPELLINGS))


@pytest.mark.slow
def test_a_rate_shows_measured_beside_counted_and_writes_its_plot(call, tmp_path):
    output = call(*RATE, "-o", "rates.png").stdout
    assert re.search(r"^4\.9 +faults/cell +\S+ \(.*\) +0\.000333 +\d\.\d\d +direct$", output, re.MULTILINE)
    assert re.search(r"^compact +faults +6ε\^2 +2 +\d", output, re.MULTILINE)
    assert "nine times in ten" in flowing(output.splitlines()[:4])
    assert (tmp_path / "rates.png").read_bytes().startswith(b"\x89PNG")


def test_what_a_simulation_leaves_out_is_in_the_text_the_json_and_the_page(tmp_path):
    result = verify.simulate(replace(verify.tileset("triangle"), not_simulated=("hydrolysis",)), size=8)
    page = verify.write_report(result, tmp_path / "page.html").read_text()
    assert "leaves out: hydrolysis" in rendered(result) and "leaves out: hydrolysis" in page
    assert result.to_dict()["left_out"] == ["hydrolysis"]
