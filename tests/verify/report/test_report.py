import re
from dataclasses import fields, replace
from types import SimpleNamespace

import numpy as np

from model import schemes
from model.growth.sequence import grow
from model.patterns import catalogue
from model.patterns.rule_files import read_rule
from model.tiles.assembly import Box
from proofs.verdict import Check, Example, Status
from sim.runs.experiment import Run
from verify.api.summaries import summarise
from verify.report import report_html
from verify.results import Result, TileSetAudit

RULE = read_rule(catalogue.path("triangle"))
RUN = Run(
    **dict.fromkeys((f.name for f in fields(Run)), 9) | {"name": "triangle", "scheme": "plain", "outcome": "filled"}
)


def audit(scheme, status=Status.PROVED):
    system = schemes.apply(RULE, scheme)
    example = Example(f"a patch of {scheme}", (grow(system, Box(0, 0, 3, 3)).assembly,), ("its caption",), (1, 1))
    kind = "counterexample" if status == Status.REFUTED else "witness"
    check = Check("some-claim", status, "some scope", "some detail", **{kind: example})
    return TileSetAudit(system, (check,), grow(system, Box(0, 0, 32, 32)).assembly)


def sections(page):
    first = re.search(r'<section id="answer">(.*?)</section>', page, re.DOTALL)[1]
    return {"Answer": first} | dict(re.findall(r"<h2>(.*?)</h2>(.*?)</section>", page, re.DOTALL))


def measured(command, *gses):
    runs = tuple(replace(RUN, gse=gse, seed=123456 + n) for n, gse in enumerate(gses))
    return Result(command, runs=runs, curves=(summarise(runs, 1, 1, [0.01] * len(gses)),), settings={"size": 8})


def test_the_answer_comes_first_and_the_command_last():
    result = Result(
        "audit", "verify audit triangle", tilesets=(audit("plain"),), notes=("A note.",), warnings=("Care.",)
    )
    parts = sections(report_html(result))
    assert list(parts) == [
        "Answer",
        "Tables",
        "Verdicts",
        "Patterns",
        "Tile sets",
        "Counterexamples and witnesses",
        "To reproduce",
    ]
    assert "A note." in parts["Answer"] and "Care." in parts["Answer"]
    for words in (
        "some-claim",
        "some detail",
        "Scope: some scope",
    ):
        assert words in parts["Verdicts"]
    assert "verify audit triangle" in parts["To reproduce"] and f"numpy {np.__version__}" in parts["To reproduce"]


def test_theorems_alone_leave_out_the_empty_sections():
    page = report_html(Result("prove", theorems=(Check("lemma", Status.UNKNOWN, "all", "timed out"),)))
    assert list(sections(page)) == ["Answer", "Tables", "Verdicts", "To reproduce"]
    assert "lemma is undecided: timed out" in sections(page)["Answer"]


def test_schemes_with_the_same_pattern_share_one_picture():
    unpictured = replace(audit("minimal"), pattern=None)
    page = report_html(Result("audit", tilesets=(audit("plain"), audit("compact"), unpictured)))
    assert sections(page)["Patterns"].count("<img") == 1 and "(plain, compact)" in page


def test_among_many_tile_sets_only_one_in_trouble_is_unfolded():
    audits = (audit("plain"), audit("compact", Status.REFUTED), audit("minimal"), audit("proofread:2"))
    page = report_html(Result("schemes", tilesets=audits))
    assert re.findall(r"<details open><summary>(triangle .*?\))", page) == ["triangle (compact)"] * 2
    assert set(re.findall(r'href="#(.*?)"', page)) <= set(re.findall(r' id="(.*?)"', page))


def test_a_search_shows_its_verdict_and_what_ruled_out_each_candidate():
    (verdict,) = audit("plain").checks
    candidates = [
        SimpleNamespace(scheme=scheme, example=example, row=lambda: ("a", "b", "c", "d"))
        for scheme, example in (("plain", verdict.witness), ("compact", None))
    ]
    parts = sections(
        report_html(
            Result("strengthen", search=SimpleNamespace(verdict=verdict, found=None, candidates=candidates, choices=()))
        )
    )
    assert "Scope: some scope" in parts["Verdicts"]
    assert re.findall("Candidate (.*?)<", parts["Counterexamples and witnesses"]) == ["plain"]


def test_a_sweep_has_its_verdict_every_plot_and_its_seeds():
    result = measured("compare", 5.0, 6.0)
    parts = sections(report_html(result))
    assert result.curves[0].verdict in parts["Answer"]
    assert [parts[name].count('src="data:image/svg+xml') for name in ("Answer", "More plots")] == [1, 4]
    assert "123457" in parts["To reproduce"]


def test_a_single_gse_has_no_plot_or_verdict_that_needs_a_sweep():
    page = report_html(measured("schemes", 5.0))
    assert re.findall('alt="Plot: (.*?)"', page) == ["error-rates", "speed", "causes"]
    assert "to fit an exponent" not in page
