"""From a tile set to a protocol, its yield, and the sheet to order from."""

import csv
import math
from dataclasses import replace
from pathlib import Path

import pytest

import verify
from model.formats.protocol_file import protocol_text, read_protocol
from model.protocols import Protocol, Step, Thermodynamics
from tests.commands import main_in
from tests.strategies import tiles
from verify.cli.render import rendered

CASES = Path(__file__).parents[2] / "cases"
ROD = "num tile types=1\nnum binding types=1\ntile edges={ {0 1 0 1} }\nbinding strengths={2}\nsize=512\nGmc=16\n"


def written(folder, text, name="steps.txt"):
    (folder / name).write_text(text, "utf-8")
    return folder / name


@pytest.mark.slow
def test_a_found_protocol_is_met_by_fresh_runs_and_is_drawn(tmp_path):
    found = verify.protocol("ribbon", size=100, hours=12, max_seconds=20, save=tmp_path / "found.txt")
    data = found.to_dict()["protocol"]
    again = verify.simulate("ribbon", protocol=tmp_path / "found.txt", seed=7, runs=512).protocol.yield_
    assert data["yield"]["value"] > 0.9 and again.low < data["yield"]["high"] and data["yield"]["low"] < again.high
    assert data["gmc"] == pytest.approx(19.11, abs=0.01) and sum(step["hours"] for step in data["steps"]) <= 12
    assert "thermostat" in str(found) and "Xgrow's" in rendered(found) and data["spurious"]["low"] < 0.1
    assert verify.write_picture(found.protocol, tmp_path / "plot.png").stat().st_size > 10_000
    assert "Plot: protocol" in verify.write_report(found, tmp_path / "page.html").read_text()


@pytest.mark.slow
@pytest.mark.parametrize(
    ("options", "said"),
    [({"hours": 1}, "Growth is too slow"), ({"chemistry": "enthalpy=-30"}, "Even near freezing")],
)
def test_where_nothing_works_the_answer_says_why(options, said):
    result = verify.protocol("ribbon", max_seconds=8, **options)
    assert result.protocol.yield_.value == 0 and said in result.answer.lead[1].text
    assert str(result).startswith("No protocol that was tried works")


def test_a_yield_is_at_a_time_and_counts_only_whole_assemblies():
    square, given = CASES / "seeded_square.yaml", {"celsius": Thermodynamics().celsius(8.1), "alpha": 0}
    assert verify.rate(square, hours=1, max_seconds=2, precision=10, **given).protocol.yield_.value < 0.1
    assert verify.rate(square, celsius=25, hours=10).protocol.yield_.value > 0.95
    assert verify.rate(square, celsius=30, hours=0.5, precision=10).protocol.yield_.value == 0


def test_a_whole_assembly_with_a_wrong_label_does_not_count():
    result = verify.simulate("ribbon", celsius=15, size="24x12", runs=64, concentration="100uM", max_time=60)
    assert min(run.tiles for run in result.runs) > 100
    assert result.protocol.yield_.value <= sum(not run.first_errors for run in result.runs) / 64 + 0.2 < 0.9


def test_a_shape_with_no_seed_forms_only_when_it_is_cold():
    warm, cold = (verify.simulate(CASES / "addressed_square.yaml", celsius=c, runs=32).protocol for c in (30, 7))
    assert warm.yield_.value == 0 and cold.yield_.value > 0.5 and cold.bench.wanted.size == 16


@pytest.mark.slow
def test_seeds_that_share_a_solution_slow_one_another():
    few, many = (verify.simulate(CASES / "seeded_square.yaml", celsius=33, max_time=7200, seeds=seeds, runs=64)
                 for seeds in ("1pM", "90nM"))  # fmt: skip
    assert many.protocol.course.tiles[-1] < 0.8 * few.protocol.course.tiles[-1]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("options", "seconds", "expected"),
    [
        (f"Gse=30\nGfc={16 + math.log(40)}", 400, 40 * (1 - math.exp(-800e6 * math.exp(-16) / 40))),
        ("Gse=30\nanneal=0,1000", 1000, 153),  # both ends grow from Gse 8, after 310 seconds
        ("linan=39.74,0.1093,60,20,50", None, 250),  # they grow from 44.3 °C, with 1,215 seconds left
    ],
)
def test_the_anneals_and_the_depletion_of_a_file_are_followed(tmp_path, options, seconds, expected):
    file = written(tmp_path, ROD + options, "rod.tiles")
    result = verify.simulate(file, max_time=seconds, runs=12, size="1000x2")
    mean = sum(run.tiles - 1 for run in result.runs) / 12
    assert not result.left_out and mean == pytest.approx(expected, rel=0.08)
    assert verify.load(verify.export(file, tmp_path / "rod.json").files[0]).options == verify.load(file).options


def test_a_protocol_reads_as_people_type_it(tmp_path):
    text = "\ufeff# mine\r\nConcentration: 0.1 µM\r\nSEEDS = 1nM\r\n\r\n"
    text += "Hold at 35 °C for 90 min\r\nramp 35C to 20C in 1\r\n"
    protocol = read_protocol(written(tmp_path, text))
    assert protocol == Protocol((Step(1.5, 35, 35), Step(1, 35, 20)), 1e-7, 1e-9)
    own = replace(protocol, size=9, chemistry=Thermodynamics(enthalpy=-45))
    assert read_protocol(written(tmp_path, protocol_text(own))) == own


@pytest.mark.parametrize(
    ("command", "steps", "said"),
    [
        ("protocol ribbon --seeds 50nM", "", "more seeds than tiles"),
        ("simulate ribbon --celsius 30 --seeds 1uM", "", "more seeds than tiles"),
        ("simulate ribbon --celsius 120", "", "give 0 to 100 °C"),
        ("rate ribbon --protocol steps.txt", "hold 30 for 1h\nramp 30 to -5 over 1h", "line 2: the temperature is -5"),
        ("simulate ribbon --protocol steps.txt", "hold 30 for -2h", "line 1: the protocol runs backwards"),
        ("protocol ribbon --hours -1", "", "runs backwards"),
        (f"protocol {CASES / 'pairs_only.yaml'}", "", "cannot grow"),
        ("simulate ribbon --protocol steps.txt", "hold 30,5 for 2h", "line 1: the temperature is"),
        ("simulate ribbon --protocol steps.txt", "seeds 1nM", "has no step"),
        ("simulate ribbon --protocol steps.txt --celsius 3", "hold 30 for 1h", "--celsius has no effect"),
        ("simulate ribbon --celsius 30 --gse 9", "", "--gse has no effect"),
        ("rate ribbon --seeds 1nM", "", "--seeds has no effect without"),
        ("protocol ribbon --chemistry enthalpy=40", "", "the chemistry's enthalpy"),
        ("protocol ribbon --save ribbon.yaml", "", "name of a tile file"),
    ],
)
def test_what_cannot_be_done_gets_one_message(tmp_path, command, steps, said):
    written(tmp_path, steps)
    done = main_in(tmp_path, *command.split())
    assert (done.returncode, done.stdout, done.stderr.count("\n")) == (2, "", 1) and said in done.stderr


def test_a_tiles_file_is_told_what_xgrow_would_show(tmp_path):
    given = {"gse": 9, "concentration": "100nM", "size": 4}
    file = written(tmp_path, ROD, "rod.tiles")
    assert "20 times" in verify.simulate(file, **given).notes[-1]
    agreed = verify.simulate(file, alpha=math.log(20), **given)
    assert len(agreed.notes) == 1 and agreed.runs[0].gmc == pytest.approx(19.11, abs=0.01)


def sheet(source, folder, **options):
    rows = list(csv.reader(verify.export(source, folder / "sheet.csv", **options).files[0].open(encoding="utf-8")))
    gap = rows.index([]) if [] in rows else len(rows)
    return {row[0]: dict(zip(rows[0], row, strict=True)) for row in rows[1:gap]}, rows[gap + 2 :]


def test_the_sheet_gives_ends_that_abut_complements_and_names_the_glues_to_blame(tmp_path):
    types, pairs = sheet("ribbon", tmp_path, concentration="50nM")
    assert types["upA0"]["north complement"] == types["upB1"]["south"] == "ns:upB*"
    assert (types["upA0"]["nM"], types["seedA"]["nM"], types["topWest"]["joined to"]) == ("50.0", "0.0", "topEast")
    assert types["topWest"]["east"] == types["topWest"]["north"] == ""
    assert ["A0", "A1"] in [pair[:2] for pair in pairs] and sum(float(p[2]) for p in pairs) == pytest.approx(
        1, abs=0.01
    )


def test_names_stay_text_on_the_sheet(tmp_path):
    names = ["=1+1", "007", "1e5", "3-4", "MAR1", "true"]
    types, _ = sheet(tiles(*(f"{name} - x{n + 1}2 - x{n}2" for n, name in enumerate(names))), tmp_path)
    assert list(types) == [f"'{name}" for name in names]
