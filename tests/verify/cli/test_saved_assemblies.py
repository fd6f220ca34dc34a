"""Canvases, and assemblies that are saved and grown on."""

import json

import pytest

from tests.commands import main_in


def data(call, *arguments):
    return json.loads(call(*arguments, "--json").stdout)


@pytest.mark.slow
def test_a_saved_assembly_is_grown_on_simulated_and_audited(tmp_path):
    def run(*arguments):
        done = main_in(tmp_path, *arguments, "--json")
        assert done.returncode == 0
        return json.loads(done.stdout)

    run("grow", "triangle", "--size", "6x4", "-o", "corner.seed")
    whole = run("grow", "triangle", "--size", 12)["assembly"]["labels"]
    assert run("grow", "triangle", "--size", 12, "--start", "corner.seed")["assembly"]["labels"] == whole
    # Nothing stays attached at this Gmc, so what remains is the start.
    melting = ("simulate", "triangle", "--size", 12, "--gse", 4, "--gmc", 14)
    assert [run(*melting, *start)["runs"][0]["tiles"] for start in ((), ("--start", "corner.seed"))] == [1, 24]
    sweep = ("compare", "triangle", "--scheme", "compact", "--size", 12, "--gse", "4,4.5", "--gmc", 14, "--runs", 1)
    assert [each["tiles"] for each in run(*sweep, "--start", "corner.seed")["runs"]] == [24, 24]
    assert run("audit", "triangle", "--scheme", "compact", "--start", "corner.seed")["ok"]


def test_a_run_is_saved_with_its_errors_and_an_audit_from_it_finds_them(call):
    plain = ("triangle", "--scheme", "plain")
    (run,) = data(call, "simulate", *plain, "--gse", 4.5, "--size", 16, "-o", "run.seed")["runs"]
    assert run["first_errors"] > 0
    grown = data(call, "grow", *plain, "--size", 16, "--start", "run.seed")["assembly"]
    assert (
        grown["tiles"] >= run["tiles"]
        and grown["labels"] != data(call, "grow", *plain, "--size", 16)["assembly"]["labels"]
    )
    done = call("audit", *plain, "--start", "run.seed")
    assert (done.exit_code, done.stdout.startswith("triangle (plain) does not")) == (1, True)


def test_grow_and_audit_take_a_rectangle_and_a_tube(call):
    assert [len(row) for row in data(call, "grow", "triangle", "--size", "5x3")["assembly"]["labels"]] == [5] * 3
    tube = ("triangle", "--scheme", "plain", "--size", "8x32", "--canvas", "tube")
    assert data(call, "grow", *tube)["assembly"] != data(call, "grow", *tube[:-2])["assembly"]
    assert any("tube" in check["scope"] for check in data(call, "audit", *tube)["tilesets"][0]["checks"])
