"""What a release promises: its public names, its flags and its JSON keys, as plain data.

To record a release, install it, and run `python -m tests.released.surface tests/released/COMMIT` in a folder that
holds only `tests/` and `examples/`.
"""

import contextlib
import dataclasses
import enum
import inspect
import json
import shutil
import sys
import tempfile
from pathlib import Path

import typer.main

import verify
from tests.commands import main_in
from verify.cli.commands import app

SWEEP = ["compare", "triangle", "--gse", "4.9:5.5:0.6", "--size", "16", "--out", "sweep"]
RATE = ["rate", "tall", "--scheme", "plain", "--gse", "4.9", "--precision", "0.5", "--out", "rate"]
PARTNERS = ["compare", "star_xor.yaml", "--gse", "5", "--size", "16", "--runs", "3", "--out", "partners"]
RIBBON = ["rate", "ribbon", "--gse", "4.5", "--precision", "0.5", "--out", "ribbon"]
NUCLEATE = ["nucleate", "ribbon", "--gse", "4", "--precision", "0.5", "--out", "nucleate"]
TESTS = Path(__file__).parents[1]
# Between them these fill every part of the JSON, a counterexample included.
COMMANDS = {
    "prove": ["prove"],
    "audit": ["audit", "triangle", "--require-forced", "1"],
    "grow": ["grow", "triangle", "--size", "4"],
    "export": ["export", "triangle", "-o", "out.json"],
    "simulate": ["simulate", "triangle", "--size", "16"],
    "compare": [*SWEEP, "--runs", "3"],
    "rate": RATE,
    "ribbon": RIBBON,
    "nucleate": NUCLEATE,
    "schemes": ["schemes", "triangle", "--scheme", "plain", "--measure", "--size", "16", "--runs", "2"],
    "strengthen": ["strengthen", "triangle", "--distance", "2"],
    "all-tilesets": ["all-tilesets"],
}
EXPORTS = ("weave.json", "weave.tiles", "weave.yaml", "weave.tdp")


def parameters(function):
    """For each parameter its name, its kind, and its default; "required" where it has none."""

    def default(value):
        if value is inspect.Parameter.empty:
            return "required"
        return repr(value) if isinstance(value, int | float | str | tuple | None) else "some"

    return [[p.name, p.kind.name, default(p.default)] for p in inspect.signature(function).parameters.values()]


def members(kind):
    """The public attributes of a class, with the parameters of those that are our methods."""
    found = {field.name: None for field in dataclasses.fields(kind)} if dataclasses.is_dataclass(kind) else {}
    if issubclass(kind, enum.Enum):
        return {member.name: member.value for member in kind}
    ours = [base for base in reversed(kind.__mro__) if base is kind or base.__module__.startswith("verify.")]
    for name, member in (item for base in ours for item in vars(base).items()):
        if not name.startswith("_"):
            found[name] = parameters(member) if inspect.isfunction(member) else None
    return found


def names():
    found = {}
    for name in verify.__all__:
        value = getattr(verify, name)
        made_by_hand = not (inspect.isclass(value) and (issubclass(value, enum.Enum) or name == "Algebra"))
        found[name] = {
            "parameters": parameters(value) if made_by_hand else [],
            "members": members(value) if inspect.isclass(value) else {},
        }
    return found


def flags():
    """For each command, every spelling of its flags and whether it takes a value."""
    return {
        name: {
            spelling: not getattr(option, "is_flag", False)
            for option in command.params
            for spelling in (*option.opts, *option.secondary_opts)
        }
        for name, command in typer.main.get_command(app).commands.items()
    }


def keys(data, path=""):
    """The path of every key in a JSON value, with the kind of value where it is not null."""
    if isinstance(data, dict):
        return {path + " object"}.union(*(keys(item, f"{path}.{key}") for key, item in data.items()))
    if isinstance(data, list):
        return {path + " list"}.union(*(keys(item, f"{path}[]") for item in data))
    kind = "flag" if isinstance(data, bool) else "text" if isinstance(data, str) else "number"
    return {path} if data is None else {path, f"{path} {kind}"}


def json_keys(command, folder):
    return keys(json.loads(main_in(folder, *COMMANDS[command], "--json").stdout))


def cut_short(folder):
    """Leave six lines and a torn one, as `kill -9` would."""
    lines = (folder / "runs.jsonl").read_text().splitlines(keepends=True)
    (folder / "runs.jsonl").write_text("".join(lines[:6]) + lines[6][:40])


def record(folder):
    """Save the surface, and files of each kind as this release writes them."""
    with tempfile.TemporaryDirectory() as scratch:
        printed = {command: sorted(json_keys(command, scratch)) for command in COMMANDS}
        shutil.copy(TESTS / "cases" / "star_xor.yaml", scratch)
        main_in(scratch, *PARTNERS).check_returncode()
        for name in ("sweep", "rate", "ribbon", "nucleate", "partners"):
            derived = shutil.ignore_patterns("*.p*", "*.csv", "sum*", "tiles")
            shutil.copytree(Path(scratch, name), folder / name, ignore=derived)
    for name in ("sweep", "rate", "ribbon", "nucleate"):
        cut_short(folder / name)
    shutil.copy(TESTS.parent / "examples" / "weave.toml", folder)
    with contextlib.chdir(folder):
        for name in EXPORTS:
            verify.export("weave.toml", name)
        verify.export(TESTS / "model" / "formats" / "data" / "domino.tiles", "domino.json")
        main_in(".", "grow", "weave.toml", "--size", 6, "-o", "weave.seed").check_returncode()
        grown = verify.grow("weave.toml", 12).labels()
    surface = {"names": names(), "flags": flags(), "json": printed, "weave": grown}
    parts = (f' "{part}": {json.dumps(value)}' for part, value in surface.items())
    (folder / "surface.json").write_text("{\n" + ",\n".join(parts).replace('}, "', '},\n  "') + "\n}\n")


if __name__ == "__main__":
    record(Path(sys.argv[1]).resolve())
