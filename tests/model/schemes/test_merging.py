import random
from dataclasses import replace

import pytest

import verify
from model import schemes
from model.growth.analysis import analyse
from model.schemes.joins import Flaw, Joins
from proofs.resilience import enumeration, patch_problem
from proofs.resilience.distance import distance_at_least, error_distance
from proofs.smt.solver import Deadline


@pytest.fixture
def z3_alone(monkeypatch):
    monkeypatch.setattr(enumeration, "suits", lambda *_: False)


@pytest.mark.parametrize(
    ("name", "scheme", "size"),
    [
        ("triangle", "compact:3x2+merged:3", (18, 19)),
        pytest.param("tall", "compact+merged:3", (18, 15), marks=pytest.mark.slow),
        pytest.param("rule110", "compact+merged:2", (25, 19), marks=pytest.mark.slow),
    ],
)
def test_a_merged_set_is_smaller_and_keeps_its_pattern_and_distance(z3_alone, name, scheme, size):
    audit = verify.audit(name, scheme=scheme).tilesets[0]
    assert (audit.tile_types, audit.glues) <= size
    assert (audit.check("pattern").status, audit.error_distance) == ("proved", int(scheme[-1]))
    assert audit.counted.faults.order == audit.error_distance


@pytest.mark.slow
def test_no_joining_beats_the_one_that_is_called_least():
    joins = Joins(verify.tileset("triangle", "compact:3x2+exact"), 3)
    kept = {joins.none.tobytes(): (joins.none, True)}
    for pair in joins.pairs():
        for larger in [joins.joined(joining, [pair]) for joining, _ in kept.values()]:
            if larger is not None and larger.tobytes() not in kept:
                flaw = joins.flaw(larger, 10**7)
                if flaw is True or flaw.apart:  # a wrong label stays, whatever else is joined
                    kept[larger.tobytes()] = larger, flaw
    sizes = [joins.size(joining) for joining, flaw in kept.values() if flaw is True]
    found = verify.tileset("triangle", "compact:3x2+merged:3")
    assert schemes.is_least(verify.load("triangle"), found.scheme)
    assert len(sizes) > 1 and (len(found.tiles), found.glue_count) == min(sizes)


def test_a_join_that_lets_a_cheap_error_through_has_a_flaw(z3_alone):
    joins = Joins(verify.tileset("triangle", "compact:3x2+exact"), 3)
    joinings = (joins.joined(joins.none, [pair]) for pair in joins.pairs())
    flaws = ((joining, joins.flaw(joining, 10**7)) for joining in joinings if joining is not None)
    bad = next(joining for joining, flaw in flaws if isinstance(flaw, Flaw) and not flaw.apart)
    assert distance_at_least(joins.applied(bad), 3, 2, Deadline()).status == "refuted"


@pytest.mark.parametrize("seed", [0, 1, 2, *(pytest.param(n, marks=pytest.mark.slow) for n in range(3, 12))])
def test_the_exhaustive_search_finds_the_distance_that_z3_does(monkeypatch, seed):
    chance = random.Random(seed)
    joins = Joins(verify.tileset("triangle", chance.choice(["compact", "compact:3x2", "compact:2x3"])), 2)
    joinings = (joins.joined(joins.none, [pair]) for pair in chance.sample(joins.pairs(), len(joins.pairs())))
    system = joins.applied(next(each for each in joinings if each is not None)).mirrored(seed % 2, seed % 3 == 0)
    shape, types = analyse(system).rectilinear, system.interior
    least = next(n for n in range(5) if enumeration.corruption(system, types, 2, shape.corner, n))
    monkeypatch.setattr(patch_problem, "_HEAD_START", 0)
    assert error_distance(system).value == least  # the witness is replayed
    monkeypatch.setattr(enumeration, "suits", lambda *_: False)
    assert error_distance(system).value == least


@pytest.mark.slow
def test_a_tile_file_is_merged_in_its_own_direction():
    source = replace(verify.tileset("triangle", "minimal").mirrored(True, False), scheme="as-is")
    assert verify.grow(source, 16, scheme="compact+merged:2").labels() == verify.grow(source, 16).labels()


@pytest.mark.parametrize(
    ("scheme", "reason"),
    [
        ("compact+merged:3", "fewer than 3 mismatches"),
        ("compact+merge", "unknown ending"),
        ("proofread:2+merged:2", "takes no"),
    ],
)
def test_what_cannot_be_merged_is_refused(scheme, reason):
    with pytest.raises(verify.InputError, match=reason):
        verify.tileset("triangle", scheme)
