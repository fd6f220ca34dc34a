"""Dividing the cases of one test between the quick suite and the slow one."""

import pytest


def slow(*values):
    """One case of `parametrize` that runs only with `-m slow`."""
    return pytest.param(*values, marks=pytest.mark.slow)


def mostly_slow(cases, *quick):
    """The cases of `parametrize`, of which only the `quick` ones run without `-m slow`."""
    cases = list(cases)
    assert all(case in cases for case in quick)
    return [case if case in quick else slow(*case) if isinstance(case, tuple) else slow(case) for case in cases]
