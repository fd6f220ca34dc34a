from itertools import product

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import verify
from model.growth.analysis import analyse
from model.growth.sequence import grow
from tests.strategies import rules, tiles

SCHEMES = ["plain:3x3", "compact:3x3", "proofread:2", "proofread:3", "snake:2", "snake:4", "snake:6"]
SCHEMES += ["overlay:1x1", "overlay:2x1", "overlay:1x2", "overlay:2x2", "overlay:3x1"]
SMALL = ((2, 2, 2), (2, 2, 3), (3, 2, 2))


def scaled(labels, k):
    return [[label for label in row for _ in range(k)] for row in labels for _ in range(k)]


def same_but_for_names(one, other):
    def graph(system):
        result = nx.DiGraph()
        for index in system.interior:
            for side, glue in enumerate(system.tiles[index].glues):
                result.add_node((index, "side", side), kind=(side, glue.strength))
                nx.add_path(result, [index, (index, "side", side), (side % 2, glue)])
        return result

    return nx.vf2pp_is_isomorphic(graph(one), graph(other), node_label="kind")


@pytest.mark.parametrize("scheme", SCHEMES)
@settings(max_examples=8)
@given(rules(SMALL))
def test_every_scheme_grows_the_rules_pattern(scheme, rule):
    system = verify.tileset(rule, scheme)
    grown = verify.grow(system, 7 * system.scale)
    assert grown.labels() == scaled(rule.pattern(7), system.scale)
    assert not grown.mismatches()


@pytest.mark.parametrize(
    "scheme", ["minimal", "plain", "compact", "proofread:2", "snake:4", "overlay:2x1", "overlay:2x3"]
)
@settings(max_examples=8)
@given(st.integers(0, 15), st.integers(0, 15), st.booleans(), st.booleans())
def test_every_scheme_grows_a_tile_sets_labels_in_its_own_direction(scheme, op1, op2, flip_x, flip_y):
    original = verify.boolean_array(op1, op2).mirrored(flip_x, flip_y)
    system = verify.tileset(original, scheme)
    assert verify.grow(system, 7 * system.scale).labels() == scaled(verify.grow(original, 7).labels(), system.scale)


def test_the_minimal_triangle_has_seven_types_and_the_carpet_has_no_minimal_set():
    assert len(verify.tileset("triangle", "minimal").tiles) == 7
    assert verify.grow("triangle", 9, scheme="minimal").labels() == verify.load("triangle").pattern(9)
    with pytest.raises(verify.InputError, match="ignores P"):
        verify.tileset("carpet", "minimal")


def test_the_triangles_2x1_overlay_has_the_compact_interior_under_other_names():
    compact = verify.tileset("triangle", "compact")
    assert same_but_for_names(verify.tileset("triangle", "overlay:2x1"), compact)
    assert not same_but_for_names(verify.tileset("triangle", "plain"), compact)


def test_proofreading_the_triangle_gives_winfree_and_bekbolatovs_interior(samples):
    published = verify.load(samples / "xgrow" / "sierpinski2x2.tiles").mirrored(True, False)
    assert same_but_for_names(verify.tileset("triangle", "proofread:2"), published)


def test_a_snaked_block_grows_south_west_north_west_north_east_south_east():
    system = verify.tileset("triangle", "snake:2")
    assembly = grow(system, analyse(system).canvas(6)).assembly
    assert sorted(product((2, 3), repeat=2), key=lambda s: assembly.times[s[1], s[0]]) == [
        (2, 2),
        (2, 3),
        (3, 3),
        (3, 2),
    ]
    assert (assembly.tile_at(2, 2).east.strength, assembly.tile_at(2, 3).east.strength) == (0, 2)


@pytest.mark.parametrize(
    ("scheme", "cause"),
    [("snake:3", "even"), ("proofread", "needs a size"), ("proofread:99", "2 to 16"), ("as-is", "no tiles")],
)
def test_a_scheme_that_does_not_fit_is_refused(scheme, cause):
    with pytest.raises(verify.InputError, match=cause):
        verify.tileset("triangle", scheme)


def test_only_a_deterministic_rectilinear_set_can_be_hardened():
    frame = ("seed y2 x2 - -", "X a1 x2 - x2", "Y y2 a1 y2 -")
    with pytest.raises(verify.InputError, match="deterministic"):
        verify.tileset(tiles(*frame, "A a1 a1 a1 a1", "B a1 a1 a1 a1"), "compact")
    with pytest.raises(verify.InputError, match="by one glue to the north of 'A'"):
        verify.tileset(tiles(*frame, "A y2 a1 a1 a1"), "compact")
