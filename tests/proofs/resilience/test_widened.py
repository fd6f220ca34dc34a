import pytest
from hypothesis import given, settings

import verify
from proofs.resilience import strengthen
from proofs.resilience.distance import distance_at_least
from proofs.resilience.widened import least_windows, theorem_applies
from proofs.smt.solver import Deadline
from proofs.verdict import Check, Status
from tests.strategies import rules


@pytest.mark.slow
@settings(max_examples=12)
@given(rules(((2, 2, 2), (3, 2, 2), (2, 3, 2))))
def test_a_closed_set_meets_the_premise_and_the_solver_confirms_its_distance(rule):
    ((width, height),) = least_windows(rule)
    assert theorem_applies(rule.widened(width, height))
    assert distance_at_least(verify.tileset(rule, f"compact:{width}x{height}"), 3, 2, Deadline()).status == "proved"


@pytest.mark.parametrize(
    ("name", "size", "which"), [("triangle", (3, 3), "all"), ("triangle", (4, 2), "closed"), ("w", (3, 3), "closed")]
)
def test_a_set_that_misses_a_condition_is_not_covered(name, size, which):
    assert not theorem_applies(verify.load(name).widened(*size), which)


def test_a_window_past_the_largest_side_still_gets_distance_three():
    search = strengthen.strengthen(verify.load("counter"), 3, 2, 2, Deadline(), tiles="closed")
    assert (search.verdict.status, search.found.scheme) == ("proved", "compact:3x3")
    assert search.verdict.scope.endswith("up to 2x2, and compact:3x3")


def test_an_undecided_search_gives_the_theorems_set_and_does_not_call_it_the_smallest(monkeypatch):
    monkeypatch.setattr(strengthen, "distance_at_least", lambda *_, **__: Check("", Status.UNKNOWN, "", "no time"))
    search = strengthen.strengthen(verify.load("triangle"), 3, 2, 4, Deadline(), tiles="closed")
    assert (search.verdict.status, search.found.scheme) == ("proved", "compact:3x3")
    assert search.verdict.detail.endswith("A smaller set may too: minimal is undecided: no time")
    assert strengthen.strengthen(verify.load("triangle"), 3, 1, 4, Deadline()).verdict.status == "unknown"
