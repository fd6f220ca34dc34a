"""Programs and files made for a release keep working."""

import json
import shutil
from functools import cache
from pathlib import Path

import pytest

import verify
from tests.commands import main_in
from tests.marks import mostly_slow
from tests.released import surface

RELEASES = sorted(path.parent for path in Path(__file__).parent.glob("*/surface.json"))
pytestmark = pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.name)


def recorded(release, part):
    return json.loads((release / "surface.json").read_text())[part]


def breaks(old, new):
    """The ways in which a call that suited the old parameters could fail, or mean something else, with the new."""
    now = {name: (place, kind, default) for place, (name, kind, default) in enumerate(new)}
    known = {name for name, _, _ in old}
    found = [f"{name} is new and required" for name, _, default in new if name not in known and default == "required"]
    for place, (name, kind, default) in enumerate(old):
        if name not in now:
            found.append(f"{name} is gone")
        elif kind != "KEYWORD_ONLY" and now[name][:2] != (place, kind):
            found.append(f"{name} has moved")
        elif default != "required" and now[name][2] != default:
            found.append(f"{name} has another default")
    return found


def test_every_public_name_takes_the_calls_that_it_took(release):
    today = surface.names()
    for name, old in recorded(release, "names").items():
        assert breaks(old["parameters"], today[name]["parameters"]) == [], name
        for member, was in old["members"].items():
            assert member in today[name]["members"], f"{name}.{member}"
            now = today[name]["members"][member]
            assert breaks(was, now) == [] if isinstance(was, list) else now == was, f"{name}.{member}"


def test_a_changed_signature_is_noticed(release):
    source, size, scheme, tiles = old = recorded(release, "names")["grow"]["parameters"][:4]
    assert breaks(old, [source, size, tiles]) == ["scheme is gone"]
    assert breaks(old, [size, source, scheme, tiles]) == ["source has moved", "size has moved"]
    assert breaks(old, [source, size, scheme, [*tiles[:2], "'all'"]]) == ["tiles has another default"]
    assert breaks(old, [*old, ["more", "KEYWORD_ONLY", "required"]]) == ["more is new and required"]


def test_every_flag_is_still_taken(release):
    today = surface.flags()
    for command, flags in recorded(release, "flags").items():
        assert flags.items() <= today[command].items(), command


@pytest.fixture(scope="module")
def printed(tmp_path_factory):
    """The keys that a command prints today. It is run once for all releases."""
    return cache(lambda command: surface.json_keys(command, tmp_path_factory.mktemp(command)))


@pytest.mark.parametrize("command", mostly_slow(surface.COMMANDS, "audit", "grow", "export", "simulate", "strengthen"))
def test_every_json_key_is_still_printed(release, command, printed):
    if command not in recorded(release, "json"):
        pytest.skip("the command came later")
    assert set(recorded(release, "json")[command]) - printed(command) == set()


@pytest.mark.parametrize("name", ["weave.toml", *surface.EXPORTS])
def test_a_saved_file_grows_what_it_grew(release, name):
    assert verify.grow(release / name, 12).labels() == recorded(release, "weave")


def test_a_saved_json_tile_set_is_the_set_that_was_saved(release):
    assert verify.load(release / "weave.json") == verify.tileset(release / "weave.toml")


@pytest.mark.slow
def test_a_half_finished_sweep_keeps_its_runs_and_goes_on(release, tmp_path):
    shutil.copytree(release / "sweep", tmp_path / "sweep")
    saved = [json.loads(line) for line in (release / "sweep" / "runs.jsonl").read_text().splitlines()[:-1]]
    runs = json.loads(main_in(tmp_path, *surface.SWEEP, "--runs", 3, "--json").stdout)["runs"]
    assert len(saved) == 6 and len(runs) == 12
    assert all(any(old.items() <= run.items() for run in runs) for old in saved)
