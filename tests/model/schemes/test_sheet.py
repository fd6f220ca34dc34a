from dataclasses import replace
from itertools import product

import numpy as np
import pytest
from hypothesis import given

import verify
from model.errors import UnsuitableError
from model.schemes.sheet import sheet
from model.tiles.assembly import Assembly
from tests.marks import slow
from tests.model.schemes.faults import faults_in
from tests.strategies import rules, tiles

SCHEMES = ("plain", "compact", "compact:3x3", "overlay:2x1", "proofread:2", "proofread:3", "snake:2", "snake:4")


def unrolled(made, cells=7, side=12):
    """A square of the plane that lies over a random band."""
    k, (y, x) = made.scale, np.indices((side * made.scale,) * 2)
    band = made.band(cells * k, 2 * cells * side, np.random.default_rng(1)).reshape(-1, k, k)
    return Assembly(made.system, band[(cells - 1) * (x // k) + cells * (y // k), y % k, x % k])


def table_of(made):
    return {key: made.right_value(key) for key in product(range(made.values.max() + 1), repeat=len(made.offsets))}


def is_clean(made):
    patch = unrolled(made)
    return not patch.mismatches() and not faults_in(made, patch.grid).any()


@pytest.mark.parametrize("name", ["triangle", "carpet", "counter", "rule110", "tall"])
@pytest.mark.parametrize("scheme", SCHEMES)
def test_a_band_has_no_mismatch_and_no_fault_with_or_without_the_rule(name, scheme):
    rule = verify.load(name)
    system = verify.tileset(rule, scheme)
    for made in (sheet(system, rule), sheet(system)):
        assert (made.scale, len(made.system.tiles), is_clean(made)) == (system.scale, len(system.interior), True)


@given(rules(((2, 2, 2), (2, 2, 3), (3, 2, 2))))
def test_the_band_of_a_random_rule_is_clean(rule):
    assert is_clean(sheet(verify.tileset(rule, "compact", tiles="all"), rule))


def test_one_wrong_label_is_a_fault_and_so_are_those_that_ignore_it():
    rule = verify.load("triangle")
    made = sheet(verify.tileset(rule, "minimal"), rule)
    grid = unrolled(made).grid
    grid[4, 6] = np.flatnonzero(made.values != made.values[grid[4, 6]])[0]
    assert np.argwhere(faults_in(made, grid)).tolist() == [[4, 6], [4, 7], [5, 6]]


@pytest.mark.parametrize("name", ["triangle", slow("carpet"), slow("w"), "counter", "rule110"])
@pytest.mark.parametrize("scheme", ["plain", "compact", "snake:2"])
def test_an_export_computes_the_rule_that_it_came_from(name, scheme, tmp_path):
    rule = verify.load(name)
    verify.export(rule, tmp_path / "set.tiles", scheme=scheme)
    found, known = sheet(verify.load(tmp_path / "set.tiles")), sheet(verify.tileset(rule, scheme), rule)
    assert (found.by_label, sorted(found.offsets)) == (True, sorted(known.offsets))
    order = [found.offsets.index(offset) for offset in known.offsets]
    assert {tuple(key[i] for i in order): value for key, value in table_of(found).items()} == table_of(known)


def test_a_block_set_is_recognised_without_labels_roles_or_scale():
    system = verify.tileset("triangle", "proofread:3")
    bare = tuple(replace(tile, label=tile.name, role=None) for tile in system.tiles)
    made = sheet(replace(system, tiles=bare, scale=1, labelled=False).mirrored(True, False))
    assert (made.scale, len(made.system.tiles), made.anchors.sum(), len(set(made.values))) == (3, 36, 4, 2)
    assert is_clean(made)


@pytest.mark.parametrize(
    ("file", "scale", "types"),
    [("sierpinski", 1, 4), ("sierpinski2x2", 2, 16), ("sierpinski3x3_wb", 3, 36), ("BinaryCounter", 1, 4)],
)
def test_public_files_and_the_schemes_of_them_have_a_sheet(samples, file, scale, types):
    source = verify.load(samples / "xgrow" / f"{file}.tiles")
    made = sheet(source)
    assert (made.scale, len(made.system.tiles), is_clean(made)) == (scale, types, True)
    schemes = {"compact": 1, "overlay:2x1": 1, "proofread:2": 2, "snake:2": 2}
    for scheme, factor in schemes.items() if scale < 3 else ():  # the 3x3 file's boundary is not rectilinear
        derived = sheet(verify.tileset(source, scheme), source)
        assert (derived.scale, table_of(derived) == table_of(made), is_clean(derived)) == (scale * factor, True, True)


@pytest.mark.parametrize(
    ("rows", "reason"),
    [
        (["s - x2 - -", "t - x2 - x2"], "rectilinear"),
        (["s y2 x2 - -", "X a1 x2 - x2", "Y y2 a1 y2 -"], "no interior types"),
        (["s y2 x2 - -", "X a1 x2 - x2", "Y y2 a1 y2 -", "p a1 a1 a1 a1", "q b1 a1 a1 a1"], "'p' and 'q' fit"),
    ],
)
def test_a_set_with_no_steady_interior_gets_a_reason(rows, reason):
    with pytest.raises(UnsuitableError, match=reason):
        sheet(tiles(*rows))
