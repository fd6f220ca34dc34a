import json
import re
import shutil
import subprocess
from dataclasses import replace
from pathlib import Path

import pytest

import verify
from proofs.coq import library, runner
from proofs.coq.certificate import certificate
from proofs.coq.distance import DistanceClaim, distance_claim, glue_classes
from proofs.smt.solver import Deadline
from tests.commands import verify_in
from verify import Glue, Tile

CASES = Path(__file__).parents[2] / "cases"
CHECKERS = library.sources((*library.CHECKERS, *library.SUBSTITUTION, *library.SEARCH, *library.WIDENING))
slow = pytest.mark.slow
needs_coq = pytest.mark.skipif(not runner.installed(), reason="Coq is not installed")


@pytest.fixture(scope="session")
def compiled(tmp_path_factory):
    if not runner.installed():
        pytest.skip("Coq is not installed")
    folder = tmp_path_factory.mktemp("checkers")
    assert runner.objection_in(folder, CHECKERS, 300) == ""
    return folder


@pytest.fixture
def coq(compiled, tmp_path, monkeypatch):
    """Coq's objection to a certificate, without building the checkers again. `certify` gets it too."""
    folder = shutil.copytree(compiled, tmp_path / "build")

    def objection(files, *_):
        assert all(files[name] == text for name, text in CHECKERS.items() if name in files)
        return runner.objection_in(folder, {name: text for name, text in files.items() if name not in CHECKERS}, 300)

    monkeypatch.setattr(runner, "objection", objection)
    return objection


@pytest.fixture
def no_coq(monkeypatch):
    monkeypatch.setattr(runner, "installed", lambda: False)


def statuses(result):
    """Of growth and of forcing."""
    return [check.status.value for check in result.theorems[:2]]


def triangle(scheme="compact", forcing=False):
    return certificate(verify.tileset("triangle", scheme), verify.load("triangle"), 1, forcing).files


@slow
@pytest.mark.parametrize("scheme", ["plain", "compact"])
@pytest.mark.parametrize("name", verify.catalogue())
def test_each_set_of_the_catalogue_is_certified(coq, tmp_path, name, scheme):
    result = verify.certify(name, tmp_path / "out", scheme=scheme)
    assert statuses(result) == ["proved", "proved" if scheme == "compact" else "not-applicable"]
    theorems = runner.theorems_in((tmp_path / "out" / "Certificate.v").read_text())
    assert theorems == ["growth", *["forcing_south", "forcing_west", "distance"] * (scheme == "compact")]
    assert ("has also checked" in str(result)) == (scheme == "compact")


@slow
@pytest.mark.parametrize(
    ("name", "scheme", "forcing"),
    [
        ("sierpinski.tiles", None, "not-applicable"),
        ("sierpinski.tiles", "compact", "proved"),
        ("sierpinski2x2.tiles", None, "proved"),
        ("BinaryCounter.tiles", None, "not-applicable"),
    ],
)
def test_a_tile_file_is_certified_in_its_own_direction(coq, tmp_path, samples, name, scheme, forcing):
    assert statuses(verify.certify(samples / "xgrow" / name, tmp_path / "out", scheme=scheme)) == ["proved", forcing]
    assert "westward := true" in (tmp_path / "out" / "Table.v").read_text()


@slow
@pytest.mark.parametrize(
    ("source", "options"),
    [
        ("triangle", {"scheme": "proofread:3"}),
        ("triangle", {"scheme": "overlay:2x2"}),
        ("counter", {"scheme": "compact:3x3"}),
        ("carpet", {"tiles": "all"}),
        (verify.tileset("triangle").mirrored(False, True), {}),
        (verify.tileset("triangle").mirrored(True, True), {"scheme": "proofread:2"}),
    ],
    ids=str,
)
def test_other_schemes_and_directions_are_certified(coq, tmp_path, source, options):
    assert statuses(verify.certify(source, tmp_path / "out", **options)) == ["proved", "proved"]


@slow
def test_glues_that_bind_their_complements_are_certified(coq, tmp_path):
    assert statuses(verify.certify(CASES / "star_xor.yaml", tmp_path / "out")) == ["proved", "not-applicable"]
    assert ["p", "p*"] in json.loads((tmp_path / "out" / "names.json").read_text())["glues"].values()


@slow
def test_a_glue_with_several_partners_is_certified(coq, tmp_path):
    base = verify.tileset("triangle", "minimal")
    last, alias = base.tiles[-1], Glue("alias", 0)
    tiles = (*base.tiles[:-1], replace(last, north=alias))
    system = replace(base, tiles=tiles, bonds=((alias, last.north, 1),))
    assert statuses(verify.certify(system, tmp_path / "out"))[0] == "proved"


@slow
def test_a_set_that_stalls_is_certified_but_not_as_filling_the_quadrant(coq, tmp_path):
    whole = verify.tileset("triangle", "minimal")
    result = verify.certify(replace(whole, tiles=whole.tiles[:-1]), tmp_path / "out")
    files = {path.name: path.read_text() for path in result.files}
    assert (statuses(result)[0], "fills_quadrant" in files["Certificate.v"]) == ("proved", False)
    assert "leave sites empty" in str(result)
    boast = files["Certificate.v"].replace("entries true", "entries false")
    assert coq(files | {"Certificate.v": boast}).startswith("Coq rejects Certificate.v")


def with_one_number_changed(table):
    """The table with each label and each glue of each type changed in turn."""
    for tile in re.finditer(r"Tile \d+ \(Sides [\d ]+\)", table):
        for number in re.finditer(r"\d+", tile[0]):
            start, end = (tile.start() + offset for offset in number.span())
            yield table[:start] + str(int(number[0]) ^ 1) + table[end:]


@slow
def test_no_label_or_glue_of_the_table_can_be_changed(coq):
    files = triangle()
    tables = [files["Table.v"], *with_one_number_changed(files["Table.v"])]
    script = "From Tileproof Require Import Definitions GrowthChecker Table Cases. Open Scope N_scope.\n"
    for number, table in enumerate(tables):
        body = table[table.index("Definition ") : table.index("Definition entries")]
        verdict = f"check_growth the_table the_layout 2 2 entries false cases = {'false' if number else 'true'}"
        script += f"Module M{number}. {body} Goal {verdict}. now vm_compute. Qed. End M{number}.\n"
    assert len(tables) == 1 + 11 * 5
    assert coq(CHECKERS | {"Table.v": files["Table.v"], "Cases.v": files["Cases.v"], "Changes.v": script}) == ""


@slow
@pytest.mark.parametrize(
    ("names", "old", "new"),
    [
        pytest.param(["Table.v"], r"(Tile \d \(Sides) \d+(.*\]\.)", r"\1 1\2", id="a glue"),
        pytest.param(["Table.v", "Cases.v"], r"Tile 0", "Tile 1", id="a label everywhere"),
        pytest.param(["Table.v", "Cases.v"], r"(Tile 0 \(Sides) \d+", r"\1 99", id="a glue everywhere"),
        pytest.param(["Table.v"], r"\), Some 0\)", "), Some 1)", id="the rule"),
        pytest.param(["Table.v"], r"(Tile) 0( .*;)", r"\1 0\2 \1 1\2", id="a rival"),
        pytest.param(["Table.v"], r"threshold := 2", "threshold := 1", id="the temperature"),
        pytest.param(["Table.v"], r"westward := false", "westward := true", id="the direction"),
        pytest.param(["Cases.v"], r";\n.*\]\.", "].", id="a missing case"),
    ],
)
def test_a_changed_certificate_is_rejected(coq, names, old, new):
    files = triangle()
    changed = {name: re.sub(old, new, files[name]) for name in names}
    assert coq(files | changed).startswith("Coq rejects Certificate.v")


@slow
def test_forcing_is_rejected_for_a_set_in_which_a_mismatch_can_stand_alone(coq):
    assert coq(triangle("plain", forcing=True)).startswith("Coq rejects Certificate.v")


@slow
@pytest.mark.parametrize(
    ("source", "scheme", "radii"),
    [
        ("triangle", "compact:3x2+merged:3", "radius 2"),
        ("w", "compact:4x3+exact", "every radius from 2 up"),
        (verify.tileset("triangle", "minimal").mirrored(True, False), "compact:3x3", "every radius from 2 up"),
        (verify.tileset("triangle", "compact:3x2+exact").mirrored(False, True), None, "radius 2"),
        ("triangle", "proofread:3+exact", "radius 2"),
    ],
    ids=str,
)
def test_a_set_of_distance_three_is_certified_with_it(coq, tmp_path, source, scheme, radii):
    result = verify.certify(source, tmp_path / "out", scheme=scheme)
    growth, _, distance = result.theorems
    assert (growth.status, distance.status, distance.value) == ("proved", "proved", 3)
    assert "fills_quadrant" in (tmp_path / "out" / "Certificate.v").read_text()
    assert f"`distance`: 3 or more, at {radii}" in (tmp_path / "out" / "README.md").read_text()


@slow
def test_each_checker_of_the_distance_rejects_a_table_that_is_too_weak(coq):
    rule, weak = verify.load("triangle"), verify.tileset("triangle")
    for value, objection in ((2, ""), (3, "Coq rejects Distance.v")):
        claim = DistanceClaim(value, classes=glue_classes(weak))
        assert coq(certificate(weak, rule, 1, False, claim).files)[:22] == objection
    plain = verify.tileset("triangle", "plain")
    boast = DistanceClaim(2, classes=glue_classes(plain), forced=True)
    assert coq(certificate(plain, rule, 1, False, boast).files).startswith("Coq rejects Distance.v")
    wide = verify.tileset("triangle", "compact:3x3")
    files = certificate(wide, rule, 1, False, distance_claim(wide, rule, "closed", 3, Deadline())[0]).files
    for scheme, tiles in (("plain:3x3", "closed"), ("compact:3x3", "all")):
        other = verify.tileset("triangle", scheme, tiles=tiles)
        table = certificate(other, rule, 1, False, DistanceClaim(3)).files["Table.v"]
        assert coq(files | {"Table.v": table}).startswith("Coq rejects Distance.v")


@slow
@pytest.mark.parametrize(
    ("name", "old", "new"),
    [
        pytest.param("Cases.v", r"(Letter 2 \[\[)\d+", r"\g<1>1", id="an image"),
        pytest.param("Cases.v", r";\n  Quad [\d ]+\]\.", "].", id="a block"),
        pytest.param("Table.v", r";\n  Tile \d \(Sides [\d ]+\)\]\.", "].", id="a type"),
    ],
)
def test_a_changed_substitution_or_a_missing_type_is_rejected(coq, name, old, new):
    files = certificate(verify.tileset("carpet", tiles="seen"), verify.load("carpet"), 1, False).files
    assert coq(files | {name: re.sub(old, new, files[name])}).startswith("Coq rejects Certificate.v")


def test_a_distance_that_the_set_lacks_is_refuted_and_left_out(no_coq, tmp_path):
    result = verify.certify("triangle", tmp_path, distance=3)
    assert (result.exit_status, result.theorems[2].status) == (1, "refuted")
    assert "certifies no error distance: 2 mismatches can turn" in str(result)
    assert "distance" not in runner.theorems_in((tmp_path / "Certificate.v").read_text())
    assert "`interior` types. | No." in (tmp_path / "README.md").read_text()


@needs_coq
@slow
def test_the_command_writes_a_folder_that_make_checks(tmp_path):
    done = verify_in(tmp_path, "certify", "carpet", "--out", "proof", "--timeout", 200, "--json")
    data = json.loads(done.stdout)
    assert (done.returncode, [check["status"] for check in data["theorems"]]) == (0, ["proved"] * 3)
    options = {"cwd": tmp_path, "capture_output": True, "text": True, "timeout": 600}
    made = subprocess.run(data["advice"][0]["command"].split(), **options)
    assert (made.returncode, made.stdout.count("Closed under the global context")) == (0, 4)
    table = tmp_path / "proof" / "Table.v"
    table.write_text(next(with_one_number_changed(table.read_text())))
    made = subprocess.run(["make", "-C", "proof"], **options)
    assert made.returncode and "Coq accepts" not in made.stdout


def test_without_coq_the_files_are_written_and_nothing_is_called_proved(no_coq, tmp_path):
    result = verify.certify("triangle", tmp_path)
    assert (statuses(result), result.exit_status) == (["unknown", "unknown"], 3)
    assert "not checked" in str(result) and "apt install coq" in str(result)
    assert set(result.files) == set(tmp_path.iterdir()) >= {tmp_path / "Makefile", tmp_path / "README.md"}


def test_names_reach_no_file_but_the_json(no_coq, tmp_path):
    text = '*) Axiom odd : False. (* "$(shell odd) <b>\n'
    base = verify.tileset("triangle", "minimal")
    tiles = tuple(
        Tile(text + t.name, text + t.label, *(Glue(text + g.colour, g.strength) for g in t.glues), t.concentration)
        for t in base.tiles
    )
    result = verify.certify(replace(base, name=text, tiles=tiles), tmp_path)
    assert [path.name for path in result.files if "odd" in path.read_text()] == ["names.json"]
    assert json.loads((tmp_path / "names.json").read_text())["name"] == text


def with_a_rival():
    base = verify.tileset("triangle", "minimal")
    return replace(base, tiles=(*base.tiles, replace(base.tiles[-1], name="rival", label="2")))


@pytest.mark.parametrize(
    ("source", "options", "reason"),
    [
        ("triangle", {"scheme": "snake:2"}, "needs a rectilinear tile set.*`verify audit`"),
        pytest.param(
            "(P(x-1,y) + P(x,y-1)) mod 6",
            {"scheme": "compact:3x2", "tiles": "seen"},
            "no closed set of cases",
            marks=slow,
        ),
        ("triangle", {"distance": 1}, "the distance is 1"),
        (with_a_rival(), {}, "needs a deterministic tile set"),
        (replace(verify.tileset("triangle"), not_audited=("hydrolysis",)), {}, "not modelled: hydrolysis"),
    ],
)
def test_any_other_set_is_refused_with_the_reason(no_coq, tmp_path, source, options, reason):
    with pytest.raises(verify.InputError, match=reason):
        verify.certify(source, tmp_path / "out", **options)
    assert not (tmp_path / "out").exists()


def test_an_earlier_certificate_is_replaced_but_a_file_of_the_users_is_not(no_coq, tmp_path):
    verify.certify("triangle", tmp_path / "out")
    verify.certify("carpet", tmp_path / "out")
    assert json.loads((tmp_path / "out" / "names.json").read_text())["name"] == "carpet"
    (tmp_path / "README.md").write_text("mine")
    with pytest.raises(verify.InputError, match="would replace"):
        verify.certify("triangle", tmp_path)
    assert (sorted(path.name for path in tmp_path.iterdir()), (tmp_path / "README.md").read_text()) == (
        ["README.md", "out"],
        "mine",
    )
