import csv
import io
from dataclasses import replace
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
from PIL import Image
from rich.cells import cell_len
from rich.console import Console

import verify
from model import schemes
from model.errors import InputError
from model.growth.sequence import grow
from model.patterns import catalogue
from model.patterns.rule_files import read_rule
from model.tiles.assembly import Assembly, Box
from model.tiles.palette import tile_colours
from model.tiles.system import Glue, Tile, TileSystem
from proofs.verdict import Example
from verify.draw import svg, terminal
from verify.draw.colours import EMPTY_SITE, MISMATCH, SITE, channels
from verify.draw.cropping import trimmed
from verify.draw.csv_text import csv_text
from verify.draw.pictures import picture

SVG = "{http://www.w3.org/2000/svg}"
A, B = Glue("a", 1), Glue("b", 1)
# Type 1 mismatches type 0 on its west side alone, and type 2 by strength alone on its south side.
TOY = TileSystem(
    "toy",
    (
        Tile("even", "0", A, A, A, A),
        Tile("odd", "1", A, A, A, B),
        Tile("strong", "2", A, A, Glue("a", 2), A),
    ),
)


def placed(rows, system=TOY, origin=(0, 0)):
    return Assembly(system, np.array(rows, dtype=np.int32), origin)


def field(side, odd_at):
    assembly = placed(np.zeros((side, side)))
    assembly.grid[odd_at[::-1]] = 1
    return assembly


def compact(name):
    return schemes.apply(read_rule(catalogue.path(name)), "compact")


def printed(renderable, width=80, encoding="utf-8"):
    stream = io.TextIOWrapper(io.BytesIO(), encoding)
    Console(file=stream, width=width, color_system=None).print(renderable)
    stream.seek(0)
    return [line.rstrip() for line in stream.read().splitlines()]


def texts(drawing):
    return [node.text for node in ElementTree.fromstring(drawing).iter(f"{SVG}text")]


def pixels(content):
    return np.asarray(Image.open(io.BytesIO(content)).convert("RGB"))


def test_a_terminal_patch_has_north_up_and_marks_by_character():
    assert printed(terminal.patch(placed([[0, 1], [2, -1]]), (1, 0), "caption")) == [
        "caption",
        "    ┌───────┐",
        "    │   a   │",
        "y=1 │a  2  a│",
        "    │   a   │",
        "    ├XXXXXXX┼───────┐",
        "    │   a   X   a   │",
        "y=0 │a  0  aXb *1* a│",
        "    │   a   X   a   │",
        "    └───────┴───────┘",
        "       x=0     x=1",
        "* site (1, 0): tile odd",
        "X east of (0, 0): a against b",
        "X north of (0, 0): a, strength 1 against a, strength 2",
    ]


@pytest.mark.parametrize("name", ["triangle", "w"])
@pytest.mark.parametrize("side", [3, 5, 7, 20])
@pytest.mark.parametrize("width", [30, 80, 100])
def test_a_terminal_patch_keeps_its_last_column_at_any_width(name, side, width):
    lines = printed(terminal.patch(grow(compact(name), Box(0, 0, side, side)).assembly, (1, 1)), width)
    assert lines[0].endswith("┐")
    assert {len(line) for line in lines if "│" in line} == {len(lines[0])}


def test_long_glues_of_a_small_patch_are_shown_whole_in_80_columns():
    assembly = grow(compact("w"), Box(0, 0, 3, 3)).assembly
    shown = "\n".join(printed(terminal.patch(assembly)))
    assert all(glue.colour in shown for glue in assembly.tile_at(1, 1).glues)


def test_a_large_patch_is_cropped_round_the_site_and_says_what_it_hides():
    shown = "\n".join(printed(terminal.patch(field(40, (3, 3)), (30, 20))))
    assert "x=27" in shown and "x=33" in shown and "x=34" not in shown
    assert "Part of 40x40 sites; mismatches not shown: 1." in shown


def test_with_no_site_the_crop_shows_the_first_mismatch():
    assert "X east of (29, 20): a against b" in printed(terminal.patch(field(40, (30, 20))))


def test_trimming_drops_the_empty_border_and_keeps_the_sites():
    part = trimmed(placed([[-1, -1, -1], [-1, 1, 2], [-1, -1, -1]], origin=(5, -3)))
    assert (part.grid.tolist(), part.origin) == ([[1, 2]], (6, -2))


def test_an_ascii_terminal_gets_ascii_boxes():
    assert printed(terminal.patch(placed([[0, 1]])), encoding="ascii")[0] == "    +-------+-------+"


def test_wide_characters_keep_the_boxes_aligned():
    system = TileSystem("wide", (Tile("t", "漢字", A, Glue("東", 1), A, Glue("東", 1)),))
    assert len({cell_len(line) for line in printed(terminal.patch(placed([[0, 0]], system)))[:5]}) == 1


def test_an_example_shows_its_summary_and_every_patch():
    example = Example("Two results.", (placed([[0]]), placed([[-1]])), ("first", "second"), (0, 0))
    wanted = {"Two results.", "first", "second"}
    assert wanted | {"* site (0, 0): empty"} <= set(printed(terminal.example(example)))
    assert wanted <= set(texts(picture(example, ".svg")))
    assert texts(picture(Example("No patch."), ".svg")) == ["No patch."]


def test_a_drawn_tile_set_has_every_name_and_glue_and_one_seed():
    system = compact("triangle")
    shown = texts(picture(system, ".svg"))
    assert {text for t in system.tiles for text in (t.name, *(g.colour for g in t.glues))} <= set(shown)
    assert shown.count("σ") == 1


def test_sides_are_dotted_thin_or_thick_by_strength():
    system = TileSystem("one", (Tile("t", "t", north=Glue("n", 2), east=Glue("e", 1)),))
    paths = ElementTree.fromstring(svg.tileset_svg(system)).iter(f"{SVG}path")
    looks = {p.get("d"): (p.get("stroke-width"), "stroke-dasharray" in p.attrib) for p in paths}
    assert looks == {"M0 0H84": ("4", False), "M84 0V84": (None, False), "M0 84H84M0 0V84": ("1.6", True)}


def test_a_huge_tile_set_is_cut_with_a_stated_count():
    drawing = svg.tileset_svg(TileSystem("many", tuple(Tile(f"t{n}", "0") for n in range(5000))))
    assert "many (as-is): 5,000 tile types, of which the first 400 are drawn" in texts(drawing)
    assert len(drawing) < 400_000


def test_long_text_shrinks_and_is_cut_to_its_tile():
    long = "m" * 500
    drawing = svg.patch_svg(placed([[0]], TileSystem("long", (Tile(long, long, Glue(long, 1)),))))
    nodes = [node for node in ElementTree.fromstring(drawing).iter(f"{SVG}text") if "m" in node.text]
    assert len(nodes) == 2
    assert all(n.text.endswith("…") and 0.6 * float(n.get("font-size")) * len(n.text) < 176 for n in nodes)


def test_a_drawn_patch_rings_each_mismatch_and_frames_the_site():
    assembly = placed([[0, 1], [2, -1]], origin=(-5, 7))
    drawing = svg.patch_svg(assembly, (-4, 8))
    assert (drawing.count(MISMATCH), drawing.count(SITE)) == (2, 1)
    assert MISMATCH not in picture(assembly, ".svg") and MISMATCH in picture(assembly, ".svg", errors=True)


def test_a_png_has_north_up_and_is_enlarged():
    image, colours = pixels(picture(placed([[0, 1], [2, -1]]), ".PNG")), tile_colours(TOY)
    assert image.shape == (64, 64, 3)
    corners = [tuple(image[row, column]) for row in (-1, 0) for column in (0, -1)]
    assert corners == [channels(colour) for colour in (*colours, EMPTY_SITE)]


@pytest.mark.parametrize("count", [200, 1000])
def test_a_png_keeps_every_colour_exactly(count):
    system = TileSystem("hues", tuple(Tile(str(n), "0", colour=f"#{n:06x}") for n in range(count)))
    row = pixels(picture(placed([range(count)], system), ".png"))[0, :: 1024 // count]
    assert [tuple(pixel) for pixel in row] == [channels(tile.colour) for tile in system.tiles]


def test_one_mismatch_can_be_seen_in_a_large_png_of_red_tiles():
    red = replace(TOY, tiles=tuple(replace(tile, colour=MISMATCH) for tile in TOY.tiles))
    image = pixels(picture(replace(field(512, (100, 400)), system=red), ".png", errors=True))
    marked = np.argwhere((image == channels(MISMATCH)).all(axis=2))
    assert len(marked) > 50
    assert marked.mean(axis=0) == pytest.approx((2 * 111.5, 2 * 100), abs=1.5)


def test_the_largest_assembly_has_a_pixel_a_tile_and_a_small_svg():
    assembly = field(2048, (5, 5))
    assert Image.open(io.BytesIO(picture(assembly, ".png"))).size == (2048, 2048)
    drawing = picture(assembly, ".svg")
    assert len(drawing) < 50_000 and ElementTree.fromstring(drawing).find(f"{SVG}image") is not None


def test_a_csv_has_labels_only_with_the_south_row_first():
    assert picture(placed([[0, 1], [2, -1]]), ".csv") == "0,1\n2,\n"


@pytest.mark.parametrize("text", ["=1+1", "+x", "@x", "-x", "-1+1", " =1", "-", "-inf"])
def test_a_formula_in_a_csv_stays_text(text):
    assert next(csv.reader(io.StringIO(csv_text([[text]])))) == ["'" + text]


def test_numbers_in_a_csv_stay_numbers():
    assert csv_text([["-1", "+2.5", "-1e-3", -4, 0.1, "a-b"]]) == "-1,+2.5,-1e-3,-4,0.1,a-b\n"


@pytest.mark.parametrize(
    ("subject", "suffix", "message"),
    [
        (placed([[0]]), ".jpg", "use .png or .svg or .csv"),
        (placed([[0]]), "", "no suffix"),
        (TOY, ".png", "a tile set as '.png'; use .svg"),
        (Example("x"), ".csv", "use .svg"),
        ("triangle", ".svg", "give an assembly"),
    ],
)
def test_what_cannot_be_drawn_is_refused(subject, suffix, message):
    with pytest.raises(InputError, match=message):
        picture(subject, suffix)


def test_a_double_tile_is_drawn_without_a_line_or_a_glue_at_its_joint():
    domino = verify.grow(Path(__file__).parents[2] / "model/formats/data/domino.tiles", 3)
    drawing, lines = svg.patch_svg(domino), printed(terminal.patch(domino), 100)
    assert "joined to" in drawing and ">joint<" not in drawing and "joint" not in "".join(lines)
    assert [next(line for line in lines if f"y={y}" in line).count("│") for y in (0, 1)] == [4, 2]
    assert len(svg.type_svgs(domino.system, 10)) == 5
