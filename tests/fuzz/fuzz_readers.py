"""Coverage-guided fuzzing of the readers: any input must give a result or an InputError.

    pip install atheris
    python tests/fuzz/fuzz_readers.py TARGET [libFuzzer options, such as -max_total_time=60]

TARGET is toml, expression, tiles, yaml, tds, tdp, json, seed or flags.
A system that is read must also survive export.
"""

import shutil
import sys
import tempfile
from pathlib import Path

import atheris
import numpy as np

with atheris.instrument_imports(include=["model"]):
    from model import limits
    from model.errors import InputError
    from model.formats import read_tiles, write_tiles
    from model.formats.saved import read_saved, saved_text
    from model.patterns import catalogue
    from model.patterns.definitions import rule
    from model.patterns.flags import parse_alphabet, with_axes
    from model.patterns.rule_files import read_rule
    from model.schemes.constructions import compact
    from model.schemes.recursive import tile_system
    from model.tiles.assembly import Assembly

DATA = Path(__file__).parents[1] / "model" / "formats" / "data"
TABLE = 'symbols = ["a", "b"]\ninputs = ["P(x-1,y)", "P(x,y-1)"]\n[table]\n"a b" = "b"\ndefault = "a"\n'
EXPRESSIONS = [
    "min(P(x-1,y), 2) ** 2 // 3 % 3",
    "1 if not P(x,y-1) >= 1 or 0 xor 1 else max(0, -1) mod 3",
    "f[i,j] = 1 if i == 0 or j == 0 else 2f[i-1,j] & !f[i][j-1] (mod 3)",
    r"\begin{cases} 1 & \text{if } x*y = 0 \\ P_{x-1,y}^{2} \cdot 2 \pmod{3} & \text{otherwise} \end{cases}",
]
SIX_EDGES = "tiles: [{name: d, edges: [a, b, 1, 2, a, b], shape: V}]\ninitstate: [[4, 4, d]]\nT: 2\nfission: chunk\n"
WORDS = (
    "nan inf 1e999 -1 0x 1e-9 99999999999999999999 true null [] {} <<: &a *a !!str \\u{ \\ud800 ² stoic="
    " seed= addflakes= T= periodic size smax UPBIND CREATE shape role origin outside window default x_axis"
    " doubletile= vdoubletile= importfile=step.seed hdoubletiles initstate canvas_type tube tube-diagonals fission"
    " alpha doubles place canvas torus otherwise when ; \\bmod"
)


HOSTS = [read_tiles(DATA / name) for name in ("domino.tiles", "ring.yaml")]
SAVED = saved_text(Assembly(HOSTS[0], np.array([[0, 1], [3, 4]], dtype=np.int32)))


def exercise(target, path, data):
    if target == "expression":
        parsed = rule(data.decode("utf-8", "replace"), 3)
        tile_system(parsed, compact, "compact")
        str(parsed.axes)
        return
    if target == "flags":
        *texts, alphabet = data.decode("utf-8", "replace").split("\n", 4)
        str(with_axes(read_rule(catalogue.path("carpet")), *(text or None for text in texts)).axes)
        parse_alphabet(alphabet)
        return
    path.write_bytes(data)
    if target == "seed":
        read_saved(path, HOSTS[len(data) % 2])
        return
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
        assert (set(back.doubles), len(back.seed)) == (set(system.doubles), len(system.seed))


def starting_inputs(target, folder):
    if target == "expression":
        return EXPRESSIONS
    if target == "flags":
        return ["1,0\n(P(0,y-1) + 1) mod 3\n2\n0\na,b"]
    if target == "seed":
        return [SAVED, "flake{1}={...\n[ 0 ],...\n[ 1 ],...\n[ 1 2; ...\n 2 1; ...\n] };"]
    if target == "toml":
        return [TABLE, *(catalogue.path(name).read_text() for name in catalogue.names())]
    exported = write_tiles(read_tiles(DATA / "step.tdp"), folder / f"export.{target}")
    if target in ("json", "yaml"):
        exported += tuple(write_tiles(host, folder / f"{host.name}.{target}")[0] for host in HOSTS)
    texts = [file.read_text() for file in (*DATA.iterdir(), *exported) if file.suffix == f".{target}"]
    return texts + [SIX_EDGES] * (target == "yaml")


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
    (folder / "step.seed").write_text(SAVED)
    words = folder / "words"
    words.write_text("".join('"\\x' + word.encode().hex(" ").replace(" ", "\\x") + '"\n' for word in WORDS.split()))

    def one_input(data):
        try:
            exercise(target, folder / f"step.{target}", data)
        except InputError as error:
            str(error).encode("utf-8", "backslashreplace")
            assert error.pointer.replace("\n", "", 1).isprintable()

    defaults = [f"-dict={words}", f"-artifact_prefix={folder}/", "-timeout=10", "-max_len=2000"]
    atheris.Setup([sys.argv[0], str(corpus), *defaults, *options], one_input)
    atheris.Fuzz()


if __name__ == "__main__":
    main()
