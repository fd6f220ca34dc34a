"""Coverage-guided fuzzing of the readers: any input must give a result or an InputError.

    pip install atheris
    python tests/fuzz/fuzz_readers.py TARGET [libFuzzer options, such as -max_total_time=60]

TARGET is toml, expression, tiles, yaml, tds, tdp or json. A system that is read must also survive export.
"""

import contextlib
import shutil
import sys
import tempfile
from pathlib import Path

import atheris

with atheris.instrument_imports(include=["model"]):
    from model import limits
    from model.errors import InputError
    from model.formats import read_tiles, write_tiles
    from model.patterns import catalogue
    from model.patterns.definitions import rule
    from model.patterns.rule_files import read_rule
    from model.schemes.constructions import compact
    from model.schemes.recursive import tile_system

DATA = Path(__file__).parents[1] / "model" / "formats" / "data"
TABLE = 'symbols = ["a", "b"]\ninputs = ["P(x-1,y)", "P(x,y-1)"]\n[table]\n"a b" = "b"\ndefault = "a"\n'
EXPRESSIONS = ["min(P(x-1,y), 2) ** 2 // 3 % 3", "1 if not P(x,y-1) >= 1 or 0 xor 1 else max(0, -1) mod 3"]
WORDS = (
    "nan inf 1e999 -1 0x 1e-9 99999999999999999999 true null [] {} <<: &a *a !!str \\u{ \\ud800 ² stoic="
    " seed= addflakes= T= periodic size smax UPBIND CREATE shape role origin outside window default x_axis"
)


def exercise(target, path, data):
    if target == "expression":
        tile_system(rule(data.decode("utf-8", "replace"), 3), compact, "compact")
        return
    path.write_bytes(data)
    if target == "toml":
        tile_system(read_rule(path), compact, "compact")
        return
    system = read_tiles(path)
    repr(system.tiles).encode()
    if len(data) % 31 == 0:  # exports are slow, so only some inputs get one
        suffix = (".tiles", ".yaml", ".tdp", ".json")[len(data) // 31 % 4]
        copy = write_tiles(system, path.with_name("copy" + suffix))[0]
        try:
            back = read_tiles(copy)
        except InputError as error:
            raise AssertionError(f"an export cannot be read: {error}") from None
        assert [(t.name, t.label, t.glues) for t in back.tiles] == [(t.name, t.label, t.glues) for t in system.tiles]


def starting_inputs(target, folder):
    if target == "expression":
        return EXPRESSIONS
    if target == "toml":
        return [TABLE, *(catalogue.path(name).read_text() for name in catalogue.names())]
    exported = write_tiles(read_tiles(DATA / "step.tdp"), folder / f"export.{target}")
    return [file.read_text() for file in (*DATA.iterdir(), *exported) if file.suffix == f".{target}"]


def main():
    target, *options = sys.argv[1:]
    limits.TILE_TYPES = 300  # so that the time goes on many rules and not on a few large ones
    folder = Path(tempfile.mkdtemp(prefix="fuzz-"))
    corpus = folder / "corpus"
    corpus.mkdir()
    for number, text in enumerate(starting_inputs(target, folder)):
        (corpus / str(number)).write_text(text)
    for name in ("step.tds", "step.tdp"):
        shutil.copy(DATA / name, folder)
    words = folder / "words"
    words.write_text("".join('"\\x' + word.encode().hex(" ").replace(" ", "\\x") + '"\n' for word in WORDS.split()))

    def one_input(data):
        with contextlib.suppress(InputError):
            exercise(target, folder / f"step.{target}", data)

    defaults = [f"-dict={words}", f"-artifact_prefix={folder}/", "-timeout=10", "-max_len=2000"]
    atheris.Setup([sys.argv[0], str(corpus), *defaults, *options], one_input)
    atheris.Fuzz()


if __name__ == "__main__":
    main()
