"""Facts about rules, the trapping model, and the search for stronger sets."""

import math

import pytest
import sympy
from hypothesis import given

import verify
from model.growth.analysis import analyse
from model.growth.sequence import grow
from model.schemes.windows import windows
from proofs.growth.rule_facts import rule_facts
from proofs.resilience.error_algebra import OFF, ON, predicted_epsilon, trapping_formula
from tests.strategies import rules


def test_a_cell_that_cancels_is_no_dependence():
    facts = rule_facts(verify.rule("(P(x-1,y) + P(x,y-1) + 2 * P(x-2,y-1)) mod 2", 2))
    assert (facts.depends_on, facts.window, facts.smallest_window) == (("P(x-1,y)", "P(x,y-1)"), (3, 2), (2, 2))


@given(rules(((2, 2, 2), (2, 2, 3), (3, 2, 2))))
def test_the_polynomial_is_the_same_rule(rule):
    again = verify.rule(rule_facts(rule).polynomial, len(rule.symbols), window=(rule.width, rule.height))
    inner = [window for window, _ in windows(rule, "all") if None not in window.cells]
    assert list(map(again.value, inner)) == list(map(rule.value, inner))


def test_over_a_composite_alphabet_only_an_affine_rule_has_a_polynomial():
    assert rule_facts(verify.rule("(3 * P(x-1,y) + 1) mod 4", 4)).polynomial == "(3*P(x-1,y) + 1) mod 4"
    assert rule_facts(verify.rule("max(P(x-1,y), P(x,y-1))", 4)).polynomial is None


def test_trapping_gives_winfrees_formula_for_two_rivals():
    f, weak, strong = sympy.symbols("f weak strong", positive=True)
    freeze = f - strong
    right, wrong = 1 / (freeze + strong), 2 / (freeze + weak)
    derived = trapping_formula().subs({**dict.fromkeys(ON, f), OFF[0]: strong, OFF[1]: weak, OFF[2]: weak})
    assert sympy.simplify(derived - wrong / (right + wrong)) == 0


def test_the_prediction_counts_the_rivals_and_needs_growth():
    system = verify.tileset("triangle", "plain")
    growth = grow(system, analyse(system).canvas(16))
    assert predicted_epsilon(growth, 12, 23.9) == pytest.approx(4 * math.exp(12 - 23.9), rel=1e-3)
    assert predicted_epsilon(growth, 12, 24.1) is None


def test_the_triangle_reaches_distance_three_and_every_cheaper_set_has_its_counterexample():
    result = verify.strengthen("triangle", 3, tiles="closed")
    *ruled_out, found = result.search.candidates
    assert (found.interior_types, result.tilesets[0].error_distance, result.ok) == (16, 3, True)
    assert result.tilesets[0].check("pattern").status == "proved"
    assert [(c.tile_types, len(c.example.patches[1].mismatches())) for c in ruled_out] == [
        (7, 1),
        (11, 2),
        (14, 2),
        (14, 2),
    ]


def test_a_family_with_no_such_set_is_refuted_and_running_out_of_time_is_unknown():
    refuted, undecided = verify.strengthen("counter", 4, max_side=2), verify.strengthen("triangle", 3, timeout=0)
    assert (refuted.exit_status, refuted.search.found, len(refuted.search.candidates)) == (1, None, 5)
    assert (undecided.exit_status, undecided.search.found) == (3, None)


@pytest.mark.parametrize("tiles", ["closed", pytest.param(None, marks=pytest.mark.slow)])
def test_a_tile_set_that_grows_another_way_can_be_strengthened(tiles):
    source = verify.boolean_array(6, 8).mirrored(True, False)
    found = verify.strengthen(source, 2, tiles=tiles).search.found
    assert verify.grow(found, 12).labels() == verify.grow(source, 12).labels()
