from itertools import product

import pytest
from hypothesis import given

import verify
from model.schemes.tuples import CONCRETE
from model.schemes.windows import windows
from tests.strategies import rules

# The paper's two figures of the triangle's tiles: label, north, east, south, west.
PLAIN_FIGURE = """
0 (0,0) 0 (1,0) 0; 1 (0,1) 1 (1,1) 0; 1 (1,1) 1 (1,0) 1; 0 (1,0) 0 (1,1) 1
0 (0,0) 0 (0,0) 0; 1 (0,1) 1 (0,1) 0; 1 (1,1) 1 (0,0) 1; 0 (1,0) 0 (0,1) 1
1 (_,1) 1 (_,_) _ 2200; 1 (_,1) 1 (_,1) _ 2120; 1 (1,1) 1 (_,_) 1 1202"""
COMPACT_FIGURE = """
0 (0,0) (0,0) (1,0) (1,0); 1 (0,1) (1,1) (1,1) (1,0); 1 (1,1) (0,1) (0,0) (0,1); 0 (1,0) (1,0) (1,1) (1,1)
0 (0,0) (0,0) (0,0) (0,0); 1 (0,1) (1,1) (0,1) (0,0); 0 (1,0) (1,0) (0,1) (0,1); 1 (1,1) (0,1) (1,0) (1,1)
1 (_,1) (_,1) (_,_) (_,_) 2200; 1 (_,1) (1,1) (_,1) (_,_) 2120; 1 (1,1) (_,1) (_,_) (_,1) 1202"""


@pytest.mark.parametrize(("scheme", "figure"), [("plain", PLAIN_FIGURE), ("compact", COMPACT_FIGURE)])
def test_the_triangle_equals_the_papers_figure_glue_for_glue(scheme, figure):
    printed = [(*row.split(), "1111")[:6] for row in figure.strip().replace("\n", ";").split(";")]
    made = [
        (t.label, *(g.colour for g in t.glues), "".join(str(g.strength) for g in t.glues))
        for t in verify.tileset("triangle", scheme).tiles
    ]
    assert sorted(made) == sorted(printed)


@pytest.mark.parametrize(
    ("name", "counts"), {"triangle": [17, 11, 11], "carpet": [43, 30, 26], "w": [697, 272, 46]}.items()
)
@pytest.mark.parametrize("scheme", ["plain", "compact"])
def test_tile_counts_for_all_closed_and_seen_windows(name, counts, scheme):
    assert [len(verify.tileset(name, scheme, tiles=which).tiles) for which in ("all", "closed", "seen")] == counts


def test_the_tuple_operations_are_the_papers():
    assert CONCRETE.shift(CONCRETE.shift((1, 2, 3), 4), 5) == (3, 4, 5)
    assert CONCRETE.shift(((1, 2),), (3, 4)) == ((3, 4),)
    assert CONCRETE.split(((1, 2, 3), (4, 5, 6))) == (((1, 2), (4, 5)), (3, 6))


def test_all_windows_are_those_that_meet_the_two_printed_conditions():
    def ordered(line):
        return list(line) == sorted(line, key=lambda cell: cell is not None)

    meeting = {
        cells
        for cells in product([None, 0, 1], repeat=5)
        if all(map(ordered, [cells[:3], cells[3:], cells[0::3], cells[1::3]]))
    }
    assert {window.cells for window, _ in windows(verify.load("rule110"), "all")} == meeting


def test_closed_windows_are_found_where_all_are_far_too_many():
    rule = verify.rule("P(x-7,y-7)", 10, origin=0)
    assert len(windows(rule, "closed")) == 8 * 8
    with pytest.raises(verify.InputError, match="too many windows"):
        windows(rule, "all")


@given(rules())
def test_both_constructions_grow_the_pattern_and_are_equal_in_size(rule):
    for which in ("all", "closed"):
        plain, compact = (verify.tileset(rule, scheme, tiles=which) for scheme in ("plain", "compact"))
        assert len(plain.tiles) == len(compact.tiles) <= (len(rule.symbols) + 1) ** (rule.width * rule.height - 1)
        for system in (plain, compact):
            grown = verify.grow(system, 14)
            assert grown.labels() == rule.pattern(14)
            assert not grown.mismatches()


def test_catalogue_patterns_equal_their_closed_forms():
    from math import comb

    def labels(value):
        return [[str(value(x, y)) for x in range(20)] for y in range(20)]

    assert verify.grow("counter", 20).labels() == labels(lambda x, y: y >> x & 1)
    for name, prime in (("triangle", 2), ("pascal3", 3), ("pascal5", 5)):
        assert verify.grow(name, 20).labels() == labels(lambda x, y, prime=prime: comb(x + y, x) % prime)
    rows = [[int(label) for label in row] for row in verify.grow("rule110", 20).labels()]
    for y, x in product(range(1, 20), range(2, 20)):
        assert rows[y][x] == 110 >> int("".join(map(str, rows[y - 1][x - 2 : x + 1])), 2) & 1
