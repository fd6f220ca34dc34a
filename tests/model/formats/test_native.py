import pytest

from model.formats import read_tiles
from model.tiles.system import Glue, RunOptions, Tile, TileSystem


def test_a_version_1_file_still_opens(data):
    a, b = Glue("a", 2), Glue("b", 0.5)
    assert read_tiles(data / "version1.json") == TileSystem(
        "rod",
        (
            Tile("seed", "1", east=a, concentration=0, colour="#ff8000", role="boundary"),
            Tile("t1", "0", b, a, Glue("c", 0), a, 0.5),
        ),
        seed=((3, -1, 0),),
        temperature=1.5,
        bonds=((a, b, 0.25),),
        options=RunOptions(8.5, 16, 5e5, 32, 100),
        scheme="compact",
        scale=2,
        warnings=("a warning",),
        not_simulated=("a periodic canvas",),
    )


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"version": 1', '"version": 5, "novelty": 1', "upgrade tileproof"),
        ('"tileproof"', '"other"', "not a tile set"),
        ('"scale"', '"scales"', "unknown key 'scales'"),
        ('"scale"', '"name"', "given twice"),
        ("1.5,", "1.5", "line 9: this is not valid JSON"),
        ("1.5", "NaN", "temperature is nan"),
        ("1.5", "9" * 400, "temperature is 999"),
        ("1.5", "9" * 10_000, "too many digits"),
        ("1.5", "[" * 1_000_000, "nested too deeply"),
        ("[3, -1, 0]", "[3, -1, 2]", "seed names no tile"),
        ('["c", 0]', '"c"', "line 16: tile 1: a glue"),
        ('"boundary"', '["boundary"]', "line 15: tile 0: a role"),
        ('"#ff8000"', '"<script>"', "unknown colour"),
        ('["b", 0.5], 0.25', '["a", 2], 0.25', "to itself"),
    ],
    ids=lambda value: value[:16],
)
def test_a_bad_file_names_its_fault(refusal, data, old, new, message):
    assert message in str(refusal((data / "version1.json").read_text().replace(old, new), ".json"))


def test_half_a_surrogate_pair_cannot_reach_a_terminal(read, data):
    assert read((data / "version1.json").read_text().replace("rod", "\\ud800"), ".json").name == "?"


def test_the_manuals_example_opens(read, request):
    manual = (request.config.rootpath / "docs" / "formats.md").read_text("utf-8")
    system = read(manual.partition("```json")[2].partition("```")[0], ".json")
    assert [tile.label for tile in system.tiles] == ["1", "0"]
