"""The short version of the hunt for wrong verdicts."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from model.growth import analysis
from tests.hunt import properties

cases = st.integers(0, 10**6)


@pytest.fixture(autouse=True)
def _shorter_surveys(monkeypatch):
    monkeypatch.setattr(analysis, "FAR_SITES", 12_000)


@pytest.mark.slow
@settings(max_examples=8)
@given(cases)
def test_turning_mirroring_renaming_and_reordering_change_no_status_and_no_number(number):
    properties.is_the_same_however_shown(number)


@pytest.mark.slow
@settings(max_examples=40)
@given(cases)
def test_whole_audits_agree_with_brute_force(number):
    properties.agrees_with_brute_force(number)


@pytest.mark.slow
@pytest.mark.parametrize("spelling", properties.SPELLINGS)
@settings(max_examples=6)
@given(cases)
def test_complements_other_units_and_traces_change_nothing_in_an_audit(spelling, number):
    properties.audit_is_the_same_however_spelt(number, [spelling])


@pytest.mark.slow
@settings(max_examples=2)
@given(cases)
def test_complements_other_units_and_traces_change_no_measured_rate(number):
    properties.rate_is_the_same_however_spelt(number)


@pytest.mark.parametrize("hunt", [properties.agrees_with_brute_force, properties.audit_is_the_same_however_spelt])
def test_one_case_for_the_quick_suite(hunt):
    hunt(1)


@pytest.mark.slow
@pytest.mark.parametrize(
    "number",
    [121, 131, 5007],
    ids=["a double tile in the seed of a tube", "one exchange of two kinds", "a weak pair that binds nothing else"],
)
def test_the_cases_that_a_long_hunt_found(number):
    properties.audit_is_the_same_however_spelt(number, ["with complementary glues"])
