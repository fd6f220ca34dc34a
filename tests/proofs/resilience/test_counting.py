"""The counted rate, against known values and against a count that shares none of its search."""

import json
import math
import random
from collections import Counter
from dataclasses import replace
from fractions import Fraction

import numpy as np
import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

import verify
from model.patterns.rules import Window
from model.schemes.sheet import sheet
from model.tiles.binding import UNITS
from proofs.resilience import backgrounds
from proofs.resilience.cell_fillings import Effort
from proofs.resilience.counting import counted_rates, rates_of
from proofs.resilience.defects import DefectSearch
from proofs.resilience.linearity import is_linear
from proofs.smt.solver import Deadline
from tests.marks import slow
from tests.model.schemes.faults import faults_in
from tests.strategies import rules, tiles


def sheet_of(source, scheme, which="closed"):
    loaded = verify.load(source)
    return sheet(verify.tileset(loaded, scheme, tiles=which), loaded)


def leading(made):
    rates = counted_rates(made)
    return rates.mismatches.leading, rates.faults.leading


@pytest.mark.parametrize(
    ("name", "scheme", "mismatches", "faults"),
    [
        ("triangle", "plain", "4ε", "3ε"),
        ("triangle", "compact", "12ε^2", "6ε^2"),
        ("triangle", "compact:3x2", "2ε^2", "24ε^3"),
        ("triangle", "compact:3x3", "2ε^2", "6ε^3"),
        ("carpet", "plain", "10ε", "10ε"),
        ("carpet", "compact", "24ε^2", "20ε^2"),
        slow("carpet", "compact:3x2", "132ε^3", "96ε^3"),
        ("triangle", "proofread:2", "6ε^2", "2ε^2"),
        slow("triangle", "proofread:3", "2ε^2", "2ε^3"),
        ("triangle", "snake:2", "24ε^2", "7ε^2"),
        slow("carpet", "proofread:2", "32ε^2", "10ε^2"),
        slow("carpet", "snake:2", "120ε^2", "36ε^2"),
    ],
)
def test_the_known_rates_come_out_with_or_without_the_rule(name, scheme, mismatches, faults):
    assert leading(sheet_of(name, scheme)) == (mismatches, faults)
    assert leading(sheet(verify.tileset(name, scheme).mirrored(True, True))) == (mismatches, faults)


def plane(made, seed):
    """The block at each cell of a random background."""
    numbers = {block.tobytes(): number for number, block in enumerate(made.blocks)}
    band = [numbers[cell.tobytes()] for cell in made.band(9 * made.scale, 700, np.random.default_rng(seed))]
    return lambda x, y: band[350 + 8 * x + 9 * y]


def searched(made, background, budget):
    found = Counter()
    for defect in DefectSearch(made, Effort(Deadline(), 10**8)).defects(background, budget * UNITS):
        found[defect.cost // UNITS, defect.mismatches, len(defect.faults())] += 1
    return found


def brute_force(rule, made, background, budget):
    """Try every type at every site of a square, comparing glues and asking the rule itself about the labels.

    It keeps the fillings whose first flawed cell, diagonal by diagonal, is (0, 0), and whose flawed cells touch.
    """
    k, types, low = made.scale, made.system.tiles, 1 - budget
    cells = [(x, y) for x in range(low, budget + rule.width) for y in range(low, budget + rule.height)]
    cells = sorted((cell for cell in cells if (sum(cell), cell[0]) >= (0, 0)), key=lambda cell: (sum(cell), cell[0]))
    sites = [(k * x + i, k * y + j) for x, y in cells for j in range(k) for i in range(k)]
    placed, found = {}, Counter()

    def at(x, y):
        return placed.get((x, y)) or types[made.blocks[background(x // k, y // k), y % k, x % k]]

    def is_fault(x, y):
        columns, rows = range(x + 1 - rule.width, x + 1), range(y + 1 - rule.height, y + 1)
        *below, top = (tuple(int(at(k * i + k - 1, k * j + k - 1).label) for i in columns) for j in rows)
        return rule.value(Window(tuple(below), top[:-1])) != top[-1]

    def fill(step, cost, flawed):
        if step == k * k and not flawed:
            return
        if step == len(sites):
            joined = {(0, 0)}
            for _ in flawed:
                joined |= {cell for cell in flawed if any(math.dist(cell, other) < 1.5 for other in joined)}
            if joined == set(flawed):
                found[cost, len(flawed), sum(is_fault(*cell) for cell in cells)] += 1
            return
        x, y = sites[step]
        west, south = at(x - 1, y).east, at(x, y - 1).north
        for tile in (types[index] for index in made.blocks[:, y % k, x % k]):
            lost = [own.strength for own, met in ((tile.west, west), (tile.south, south)) if own.mismatches(met)]
            if cost + sum(lost) <= budget and not (lost and max(x, y) >= k * budget):
                placed[x, y] = tile
                fill(step + 1, cost + sum(lost), flawed + [(x // k, y // k)] * len(lost))
                del placed[x, y]

    fill(0, 0, [])
    return found


@pytest.mark.slow
@settings(max_examples=25)
@given(
    rules(((2, 2, 2), (2, 2, 3), (3, 2, 2))),
    st.sampled_from([("plain", 1), ("compact", 2), ("compact", 2), ("overlay:2x1", 2), ("proofread:2", 2)]),
    st.integers(0, 99),
)
def test_brute_force_finds_the_same_defects_for_a_random_rule(rule, choice, seed):
    made = sheet_of(rule, choice[0], "all")
    background = plane(made, seed)
    assert searched(made, background, choice[1]) == brute_force(rule, made, background, choice[1])


@pytest.mark.parametrize(
    ("name", "scheme", "budget"),
    [
        slow("triangle", "compact", 3),
        slow("triangle", "compact:3x2", 3),
        slow("triangle", "snake:2", 2),
        ("counter", "plain", 2),
        slow("counter", "compact", 3),
        slow("counter", "snake:2", 1),
        ("rule110", "compact", 2),
    ],
)
def test_brute_force_finds_the_same_dearer_defects(name, scheme, budget):
    made = sheet_of(name, scheme)
    background = plane(made, 3)
    expected = brute_force(verify.load(name), made, background, budget)
    assert expected
    assert searched(made, background, budget) == expected


@pytest.mark.parametrize("seed", range(12))
def test_a_rule_is_called_linear_only_if_every_background_gives_the_same_count(seed):
    rng = random.Random(seed)
    modulus, (a, b, c, d) = rng.choice([2, 3, 4]), (rng.choice([1, 5]) for _ in range(4))
    text = f"({a} * P(x-1,y) + {b} * P(x,y-1) + {c} * P(x-1,y-1) + {d} + {seed % 2} * P(x-1,y) * P(x,y-1))"
    made = sheet_of(verify.rule(f"{text} mod {modulus}", modulus), "compact", "all")
    assert is_linear(made) == (seed % 2 == 0)
    if is_linear(made):
        assert all(searched(made, plane(made, n), 2) == searched(made, plane(made, 0), 2) for n in range(1, 5))


def test_a_sampled_average_is_not_called_exact_and_names_the_worst_types():
    rate = counted_rates(sheet_of("rule110", "compact")).faults
    assert (rate.status, rate.exact, rate.order, rate.leading[:5]) == ("checked", False, 2, "about")
    assert f"{rate.samples} sites" in rate.scope
    assert 0 < rate.standard_error < 0.2 * rate.constant
    assert rate.blame[0][1] >= rate.blame[-1][1] > 0


def test_a_pattern_that_cannot_close_round_the_helix_still_has_a_count():
    # In a chequerboard the only other type mismatches on all four sides.
    rule = verify.rule("1 - P(x-1,y)", 2, x_axis=[0, 1], y_axis=[0, 1])
    made = sheet_of(rule, "plain")
    with pytest.raises(verify.InputError, match="round a helix"):
        made.band(32, 100, np.random.default_rng(0))
    assert counted_rates(made).mismatches.leading == "4ε^4"


def test_a_set_that_lacks_a_type_is_counted_on_the_pattern_of_its_seed():
    rate = counted_rates(sheet_of("carpet", "compact", "seen")).mismatches
    assert (rate.status, rate.order, "of the seed" in rate.scope) == ("checked", 2, True)
    assert 0 < rate.constant < 24  # the closed set's, some of whose defects need the missing type


@pytest.mark.parametrize("scheme", ["compact", "snake:2"])
@pytest.mark.parametrize("flips", [(False, False), (True, False), (False, True)])
def test_a_linear_set_has_the_same_count_on_the_pattern_of_its_seed(scheme, flips, monkeypatch):
    made = sheet(verify.tileset("triangle", scheme).mirrored(*flips))
    on_helix = counted_rates(made).to_dict()
    monkeypatch.setattr(backgrounds, "_on_helix", lambda sheet, _, rng: backgrounds._from_seed(sheet, rng))
    assert counted_rates(made).to_dict() == on_helix


def test_a_pattern_that_dies_out_is_said_to():
    assert "died out" in counted_rates(sheet_of(verify.rule("P(x-1,y) and P(x,y-1)", 2), "plain", "all")).faults.scope


def test_the_next_order_is_given_only_where_no_pair_of_defects_reaches_it():
    epsilon = sympy.Symbol("epsilon", positive=True)
    plain, compact = (counted_rates(sheet_of("triangle", scheme)).mismatches for scheme in ("plain", "compact"))
    assert plain.expression == 4 * epsilon + sympy.Order(epsilon**2)
    assert compact.expression == 12 * epsilon**2 + 54 * epsilon**3 + sympy.Order(epsilon**4)
    assert compact.at(5) == pytest.approx(12 * math.exp(-10))


def test_a_wrong_type_is_weighed_by_its_concentration():
    # Every site has two rivals, one of which is twice or half as plentiful as the type that fits.
    rows = ["s y2 x2 - -", "X a1 x2 - x2", "Y y2 a1 y2 -"]
    system = tiles(*rows, "p a1 a1 a1 a1", "q a1 a1 b1 a1", "r a1 a1 a1 b1")
    more = replace(system, tiles=tuple(replace(t, concentration=0.25) if t.name == "q" else t for t in system.tiles))
    assert [counted_rates(sheet(each)).mismatches.constant for each in (system, more)] == [2, Fraction(5, 4)]


def test_a_mismatch_costs_the_strength_that_it_loses():
    system = verify.tileset("triangle", "minimal")
    firmer = tuple(
        replace(tile, north=tile.north._replace(strength=1.5), south=tile.south._replace(strength=1.5))
        for tile in system.tiles
    )
    rate = counted_rates(sheet(replace(system, tiles=firmer), verify.load("triangle"))).mismatches
    assert rate.formula == "1ε + 1ε^1.5 + O(ε^2)"


def checks_of(rates):
    return rates.mismatches.check(), rates.faults.check()


def test_a_count_that_is_cut_short_is_unknown():
    made = sheet_of("triangle", "compact:3x2")
    assert {check.status for check in checks_of(counted_rates(made, Deadline(0)))} == {"unknown"}
    rates = counted_rates(made, steps=400)
    assert (rates.mismatches.order, rates.faults.status, rates.faults.at(5)) == (2, "unknown", None)
    assert "order 2 or less" in rates.faults.reason


@pytest.mark.parametrize("flips", [(False, False), (True, False), (False, True)])
def test_the_drawn_defects_have_the_mismatches_and_faults_that_were_counted(flips):
    made = sheet(verify.tileset("triangle", "compact:3x2").mirrored(*flips))
    rate, names = counted_rates(made).faults, [tile.name for tile in made.system.tiles]
    assert len(rate.examples) == 4
    for defect in rate.examples:
        grid = np.array([names.index(tile.name) for tile in defect.patch.system.tiles])[defect.patch.grid]
        turn = np.s_[:: -1 if flips[1] else 1, :: -1 if flips[0] else 1]
        faults = {(x, y) for y, x in np.argwhere(faults_in(made, grid[turn])[turn]).tolist()}
        touched = {defect.patch.tile_at(*site).name for edge in defect.patch.mismatches() for site in edge}
        assert (len(defect.patch.mismatches()), faults) == (3, set(defect.faults))
        assert set(defect.blamed) <= touched


def test_the_checks_give_the_order_or_a_reason():
    checks = checks_of(rates_of(verify.tileset("triangle", "compact:3x2"), verify.load("triangle")))
    assert [(c.name, c.status, c.value) for c in checks] == [
        ("counted-mismatches", "proved", 2),
        ("counted-faults", "proved", 3),
    ]
    assert json.loads(json.dumps(checks[1].to_dict()))["witness"]["rate"]["constant"] == 24
    assert {check.status for check in checks_of(rates_of(tiles("s - x2 - -", "t - x2 - x2")))} == {"not-applicable"}


@pytest.mark.parametrize(
    ("file", "scheme"),
    [("sierpinski", "minimal"), ("sierpinski2x2", "proofread:2"), ("sierpinski3x3_wb", "proofread:3")],
)
def test_the_public_sierpinski_files_count_as_our_own_sets_do(samples, file, scheme):
    assert leading(sheet(verify.load(samples / "xgrow" / f"{file}.tiles"))) == leading(sheet_of("triangle", scheme))
