import pytest

from model.formats import read_tiles, write_tiles
from model.tiles.system import NULL, Glue, RunOptions, Tile

PAIR = "num tile types=2\nnum binding types=2\ntile edges={\n{1 2 0 0}\n{0 0 1 2}\n}\nbinding strengths={2 1}\n"


def test_every_part_of_a_file_is_read(data):
    system = read_tiles(data / "ladder.tiles")
    rung, low, high = Glue("rung", 2), Glue("low", 2), Glue("high", 0.5)
    assert system.tiles == (
        Tile("foot", "foot", rung, low, NULL, NULL, 0, "#006400"),
        Tile("rail", "rail", rung, low, NULL, low, 0.5, "#ff8000"),
        Tile("top", "top", NULL, high, rung, high, 1, "#008b00"),
    )
    assert system.bonds == ((low, high, 0.25),)
    assert system.options == RunOptions(gse=8.5, gmc=16, size=32)
    assert (system.seed, system.temperature, system.labelled, system.warnings) == (((0, 0, 0),), 2, False, ())


@pytest.mark.parametrize(
    "text",
    [
        PAIR.upper(),
        PAIR.replace("=", " = "),
        PAIR.replace("\n", " % note }\n\n"),
        PAIR.replace("2 0", "2%c\n0"),
    ],
)
def test_case_spacing_and_comments_change_nothing(read, text):
    assert read(text, ".TILES").tiles == read(PAIR, ".tiles").tiles


def test_a_tile_without_a_name_is_known_by_its_number(read):
    assert [(tile.name, tile.label) for tile in read(PAIR, ".tiles").tiles] == [("1", "1"), ("2", "2")]


def test_a_bond_of_a_type_with_itself_adds_to_its_strength(read):
    system = read(PAIR + "g(2,2)=0.5", ".tiles")
    assert (system.tiles[0].east, system.bonds) == (Glue("2", 1.5), ())


def test_missing_strengths_are_zero_with_a_warning(read):
    system = read(PAIR.partition("binding strengths")[0], ".tiles")
    assert system.tiles[0].north.strength == 0
    assert "no binding strengths" in system.warnings[0]


def test_options_set_the_seed_the_temperature_and_the_run(read):
    system = read(PAIR + "seed = 9, 9, 2\nT=3 k=5e5\nsmax=80\nstoic=1[0.25]", ".tiles")
    assert (system.seed, system.temperature, system.tiles[0].concentration) == (((0, 0, 1),), 3, 0.25)
    assert system.options == RunOptions(rate_constant=5e5, max_tiles=80)


@pytest.mark.parametrize("option", ["block=4", "pause", "no_fission", "periodic=False", "T=0", "datafile=out"])
def test_options_that_change_nothing_here_pass_quietly(read, option):
    system = read(PAIR + option, ".tiles")
    assert (system.warnings, system.temperature) == ((), 2)


@pytest.mark.parametrize(
    "option",
    ["wander", "tinybox=1e-18", "addflakes=5,5,2:10@26", "tmax=5", "clean_cycles=1", "error_radius=2"],
)
def test_options_that_only_change_a_run_are_named_as_not_simulated(read, option):
    system = read(PAIR + option, ".tiles")
    (feature,) = system.not_simulated
    assert option.partition("=")[0] in feature
    assert feature in system.warnings[0]
    assert not system.not_audited


@pytest.mark.parametrize(
    ("options", "word"), [("sparkle=1", "sparkle"), ("addflakes=5,5,1:1@9\naddflakes=5,5,2:1@9", "other seeds")]
)
def test_what_could_change_error_free_growth_is_named_as_not_audited(read, options, word):
    system = read(PAIR + options, ".tiles")
    (feature,) = system.not_audited
    assert word in feature
    assert feature in system.not_simulated


@pytest.mark.parametrize(
    ("text", "cause", "line"),
    [
        (PAIR + "stripe=1", "stripe", 8),
        (PAIR + "importfile=a.seed\nGse=8", "'a.seed' is not there", 8),
        (PAIR + "seed=1,1,3", "seed's tile", 8),
        (PAIR + "Gse=8,5", "Gse is '8,5'", 8),
        (PAIR + "Gse=nan", "Gse is 'nan'", 8),
        (PAIR + "size=1000000", "canvas size", 8),
        (PAIR + "g(1,3)=1", "binding type 3", 8),
        (PAIR + "g(1 2)=1", "expected an option", 8),
        (PAIR.replace("tile types=2", "tile types=40000"), "list of tiles has 2", 6),
        (PAIR.replace("tile types=2", "tile types=1"), "list of tiles is longer", 5),
        (PAIR.replace("tile types=2", "tile types=1000000000"), "too many tile types", 1),
        (PAIR.replace("binding types=2", "binding types=1000000000"), "too many binding types", 2),
        (PAIR.replace("{2 1}", "{2}"), "list of strengths has 1", 7),
        (PAIR.replace("{2 1}", "{2 -1}"), "strength is '-1'", 7),
        (PAIR.replace("{0 0 1 2}", "{0 1 2}"), "four sides", 5),
        (PAIR.replace("{0 0 1 2}", "{0 0 1 b}"), "unknown binding type 'b'", 5),
        (PAIR.replace("{0 0 1 2}", "{0 0 1 2}[1e999]"), "concentration", 5),
        (PAIR.replace("{0 0 1 2}", "{0 0 1 2} % tileproof {"), "comment is damaged", 5),
        (PAIR.partition("{0 0")[0], "the end of the file", 4),
    ],
    ids=lambda value: str(value)[-16:],
)
def test_a_bad_file_names_its_fault_and_its_line(refusal, text, cause, line):
    error = refusal(text, ".tiles")
    assert cause in error.cause
    assert error.line == line


def test_a_tile_that_is_commented_out_of_an_export_takes_its_name_with_it(read, data, tmp_path):
    (path,) = write_tiles(read_tiles(data / "ladder.tiles"), tmp_path / "out.tiles")
    text = path.read_text().replace("tile types=3", "tile types=2").replace("edges={\n", "edges={\n%")
    assert [tile.name for tile in read(text, ".tiles").tiles] == ["rail", "top"]


def test_a_guessed_code_page_is_a_warning_only_where_it_shows(read):
    assert read("% é\n" + PAIR, ".tiles", "cp1252").warnings == ()
    assert "'é'" in read(PAIR.replace("0 0}", "0 0}<é>"), ".tiles", "cp1252").warnings[0]
