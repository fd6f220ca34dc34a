"""A result as a Python program meets it."""

import traceback

import pytest

import verify


@pytest.fixture(scope="module")
def swept():
    return verify.compare("triangle", gse="4.9:5.5:0.6", size=24, runs=3)


@pytest.fixture(scope="module")
def rated():
    return verify.rate("triangle", scheme="plain", gse=4.9, precision=0.4)


def test_a_result_is_true_only_when_it_is_ok():
    results = [verify.audit("triangle", **options) for options in ({}, {"require_forced": 1}, {"timeout": 0})]
    assert [(bool(result), result.exit_status) for result in results] == [(True, 0), (False, 1), (False, 3)]
    assert [audit.ok for audit in results[1].tilesets] == [False, True]


def test_a_result_prints_as_its_answer_and_lists_its_checks():
    result = verify.audit("triangle", scheme="compact")
    (audit,) = result.tilesets
    assert "takes 2 mismatches" in str(result) and "verify strengthen triangle --distance 3" in str(result)
    assert (result.checks, audit.glues, audit.interior_types) == (audit.checks, 10, 8)
    assert result.to_dict()["advice"][0]["command"] == "verify strengthen triangle --distance 3"


def test_a_source_that_no_shell_can_name_gets_advice_with_no_command():
    result = verify.audit(verify.rule(lambda P: P(-1, 0) ^ P(0, -1), 2), scheme="plain")
    assert "The compact scheme" in str(result) and "verify " not in str(result)


def test_a_constant_interior_is_among_the_warnings():
    (warning,) = verify.audit("(P(x-1,y)*P(x,y-1)) mod 3").warnings
    assert "every cell off the axes is 0" in warning


@pytest.mark.parametrize("function", [verify.audit, verify.simulate, verify.rate, verify.load])
def test_a_typo_in_a_rule_has_a_short_traceback(function):
    with pytest.raises(verify.InputError) as caught:
        function("P(x-1,y) +* P(x,y-1) mod 2")
    assert len(traceback.extract_tb(caught.value.__traceback__)) <= 2
    assert "^" in "".join(traceback.format_exception(caught.value)[-2:])


def test_a_picture_is_written_of_what_assemblies_holds(tmp_path, swept):
    pair, one = swept.assemblies[0], verify.simulate("triangle", size=8)
    pictures = [verify.write_picture(each, tmp_path / "a.png").read_bytes() for each in (pair, pair[1], one.assemblies)]
    assert pictures[0] == pictures[1] != pictures[2]
    with pytest.raises(verify.InputError, match="there are 2 assemblies"):
        verify.write_picture(swept.assemblies, tmp_path / "a.png")
    with pytest.raises(verify.InputError, match="cannot draw 'triangle'"):
        verify.write_picture("triangle", tmp_path / "a.png")


@pytest.mark.slow
def test_a_picture_is_written_of_rates_and_of_curves(tmp_path, swept, rated):
    for subject in (swept.curves, swept.curves[0], rated.rates, rated.rates[0]):
        assert verify.write_picture(subject, tmp_path / "a.pdf").read_bytes().startswith(b"%PDF")
    assert "faults_predicted" in verify.write_picture(rated.rates, tmp_path / "a.csv").read_text()


@pytest.mark.slow
def test_counterexamples_curves_and_rates_draw_themselves(swept, rated):
    (refuted,) = [c for c in verify.audit("triangle", require_forced=1).checks if c.counterexample]
    assert "<svg" in refuted.counterexample._repr_html_()
    for value in (swept, swept.curves[0], rated, rated.rates[0]):
        assert '<img src="data:image/png' in value._repr_html_() and "<table" in value._repr_html_()
    assert "nine times in ten" in rated.rates[0]._repr_html_()


def test_a_users_construction_that_fails_does_not_refute_the_paper():
    def unprotected(tuples, below, row, label):
        return verify.Sides(tuples.shift(below, tuples.append(row, label)), tuples.shift(row, label), below, row)

    assert str(verify.prove_construction(unprotected)).startswith("For this construction, Theorem 4 is refuted.")
