import json
import subprocess
import sys

import pytest

import verify
from tests.commands import verify_in
from tests.marks import slow

XOR = ("--rule", "P(x-1,y) xor P(x,y-1)", "--alphabet", "2")


@pytest.mark.slow
def test_all_tilesets_prints_the_contracted_json_beside_a_users_own_model(tmp_path):
    (tmp_path / "model.py").write_text("raise SystemExit('the wrong model')")
    done = verify_in(tmp_path, "all-tilesets", "--json", "--report", "all.html")
    data = json.loads(done.stdout)
    assert (done.returncode, done.stderr, data["schema"], data["ok"]) == (0, "", 1, True)
    assert {"name": "lemma-2.1", "status": "proved", "scope": "all w, h >= 2, any alphabet, any rule"}.items() <= data[
        "theorems"
    ][4].items()
    triangle = {"name": "triangle", "scheme": "compact", "tile_types": 11, "forced_mismatches": 1, "error_distance": 2}
    assert triangle.items() <= data["tilesets"][1].items()
    assert {
        check["status"] for tileset in data["tilesets"] for check in tileset["checks"] if check.get("claim", True)
    } == {"proved"}
    assert {"time", "events", "tiles", "mismatches", "clean_rectangle", "wall_seconds"} <= set(data["runs"][0])
    rates = [curve["points"][0]["mismatch_rate"] for curve in data["curves"]]
    assert all(compact["high"] < plain["low"] for plain, compact in zip(rates[::2], rates[1::2], strict=True))
    assert "lemma-2.1" in (tmp_path / "all.html").read_text()


@pytest.mark.slow
def test_all_tilesets_opens_with_its_answer_and_ends_with_counted_against_measured_rates(call):
    lines = call("all-tilesets").stdout.splitlines()
    assert lines[0].startswith("Theorem 1, ") and lines[2].startswith("All 16 tile sets grow their patterns")
    assert lines[-8].split()[-2:] == ["counted", "ratio"] and lines[-1].split()[:3] == ["w", "compact", "7ε^2"]
    assert max(map(len, lines)) <= 80


def test_help_imports_nothing_heavy():
    code = "import sys, verify.cli.commands; print(*{'z3', 'numba', 'numpy', 'sympy', 'networkx'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True, timeout=300).strip() == ""


@pytest.mark.parametrize(
    ("arguments", "status", "text"),
    [
        (("audit", "triangle", "--details"), 0, "Witness to error-distance"),
        (("audit", *XOR, "--scheme", "plain", "--require-forced", 1), 1, "Counterexample to required-forced"),
        (("audit", "triangle", "--timeout", 0), 3, "undecided"),
        (("audit", "triangle", "--expect", XOR[1], "--alphabet", 2, "--brief"), 0, "the expected pattern"),
        (("grow", "triangle", "--size", 4), 0, "1000\n1100\n1010\n1111\n"),
        (("export", "carpet", "-o", "c.tdp"), 0, "c.tds"),
        (("simulate", *XOR, "--size", 16, "-o", "run.png"), 0, "filled"),
        slow(("compare", "triangle", "--size", 24, "--runs", 3), 0, "triangle (compact): "),
        slow(
            ("schemes", "triangle", "--measure", "--size", 16, "--runs", 2, "--gse", 4.9, "--max-seconds", 1),
            0,
            "snake:2",
        ),
        slow(("strengthen", "triangle", "--distance", 3, "--details", "-o", "s.json"), 0, "overlay:2x1 is ruled out"),
    ],
)
def test_each_command_prints_for_people_and_as_json(call, arguments, status, text):
    shown, data = call(*arguments), call(*arguments, "--json")
    assert (shown.exit_code, data.exit_code, json.loads(data.stdout)["ok"]) == (status, status, status == 0)
    assert text in shown.stdout


def test_grow_writes_labels_with_the_first_row_first(call, tmp_path):
    call("grow", "counter", "--size", 3, "-o", "counter.csv")
    assert (tmp_path / "counter.csv").read_text().split() == ["0,0,0", "1,0,0", "0,1,0"]


@pytest.mark.parametrize("suffix", [slow("tiles"), slow("yaml"), slow("tdp"), "json"])
def test_an_export_audits_as_its_source_did(call, suffix):
    call("export", "carpet", "-o", f"carpet.{suffix}")
    (audit,) = json.loads(call("audit", f"carpet.{suffix}", "--expect", "carpet", "--json").stdout)["tilesets"]
    assert (audit["tile_types"], audit["forced_mismatches"], audit["error_distance"]) == (30, 1, 2)
    # The budget of a quadrant is searched near the seed only.
    assert {c["name"]: c["status"] for c in audit["checks"] if c["status"] != "proved"} == {"budget": "checked"}


@pytest.mark.slow
def test_every_sample_gets_a_verdict_or_names_what_is_lacking(samples):
    forced, refused = {}, []
    for file in (samples / "xgrow").glob("*.*"):
        try:
            result = verify.audit(file)
            assert result.exit_status in (0, 1), file.name
            forced[file.stem] = result.tilesets[0].forced_mismatches
        except verify.InputError as error:
            refused.append(error.cause)
    assert all("double tiles" in cause for cause in refused)
    assert {"sierpinski": 0, "BinaryCounter": 0, "sierpinski2x2": 1, "sierpinski3x3_wb": 1}.items() <= forced.items()


def test_hardening_the_binary_counter_forces_one_and_keeps_its_labels(samples):
    file = samples / "xgrow" / "BinaryCounter.tiles"
    (audit,) = verify.audit(file, scheme="compact").tilesets
    assert (audit.forced_mismatches, audit.check("pattern").status, audit.source_types) == (1, "proved", 7)
    assert verify.grow(audit.system, 70).labels() == verify.grow(file, 70).labels()
