"""Properties of audits and of rates. Each takes the number of a random case, and returns what kind of case it was.

`python -m tests.hunt.properties MINUTES [FIRST]` tries one number after another, and prints those that fail.
"""

import math
import random
import re
import sys
import time
import traceback
from collections import Counter
from dataclasses import replace
from itertools import count, product

import pytest
from scipy import stats

import verify
from model.growth import analysis
from model.growth.analysis import analyse
from model.growth.placing import on_canvas
from tests.hunt import brute_force
from tests.hunt.brute_force import Board
from tests.hunt.systems import TUBE_WAYS, disguised, random_case, scaled, split, turned, with_a_trace
from verify.api.auditing import Auditor

SIDES = ("north", "east", "south", "west")


def audit(system, size, radius=1):
    """Of the seed as it is, and without the slips, which `tests/proofs/slips` hunts."""
    system, side = on_canvas(system, size)
    return Auditor(side, radius, slips=False).audit(system, system)


def numbers(found):
    """All that must not depend on how a system is shown. Of a scope, that is its numbers in any order."""
    checks = [(c.name, c.status, c.value, sorted(re.findall(r"\d+", c.scope))) for c in found.checks]
    listed = found.inventory
    unique = found.check("unique-result").status != "refuted"
    unused = sorted(listed.never_placed), sorted(listed.not_seen), len(listed.unpartnered_glues)
    if found.system.options.tube_rows:  # the ends of a file's tube are not symmetric, so only the verdicts are
        return [check[:3] for check in checks], listed.final_tiles, unused[0]
    grown = (found.pattern.tile_count, len(listed.stalls)) if unique else None
    return checks, listed.final_tiles, listed.canvas, listed.direction is None, unused, grown


def is_the_same_however_shown(number):
    (system, size), chance = random_case(number), random.Random(number)
    radius = chance.choice([1, 1, 2])
    expected = numbers(audit(system, size, radius))
    for way in TUBE_WAYS if system.options.tube_rows else range(8):
        shown = numbers(audit(disguised(turned(system, way), chance), size, radius))
        assert shown == expected, (way, shown, expected)
    return ["shown every way"]


SPELLINGS = {
    "with complementary glues": lambda system, chance: (split(system), 1),
    "in other units": lambda system, chance: (scaled(system, factor := chance.choice([0.25, 4, 8])), factor),
    "with a trace": lambda system, chance: (with_a_trace(system, chance), 1),
}


def findings(system, size):
    """Every status and number of a whole audit."""
    found = verify.audit(system, size=size, radius=1).tilesets[0]
    budget, listed = found.budget, found.inventory
    rates = [(rate.order, rate.constant) for rate in (found.counted.mismatches, found.counted.faults)]
    shares = Counter()  # a glue and its complement make two kinds of one exchange
    for kind in budget.defects if budget else ():
        shares[kind.right, kind.wrong] += kind.share
    blame = budget and (budget.order, budget.constant, {pair: round(share, 4) for pair, share in shares.items()})
    sizes = found.interior_types, found.glues, listed.final_tiles, len(listed.stalls), listed.never_placed
    return [(c.name, c.status, c.value) for c in found.checks], rates, blame, sizes, found.pattern.mismatches()


def audit_is_the_same_however_spelt(number, spellings=tuple(SPELLINGS)):
    (system, size), chance = random_case(number), random.Random(number)
    system = replace(system, bonds=())  # once split, an extra bond would be two pairs to design
    expected = findings(system, size)
    for name in spellings:
        spelt, factor = SPELLINGS[name](system, chance)
        if spelt.strengths.unit != pytest.approx(factor * system.strengths.unit):
            continue  # among whole strengths the ordinary bond is 1, however rare
        assert findings(spelt, size) == expected, name
    return [f"audited {name}" for name in spellings]


def rate_is_the_same_however_spelt(number, spellings=tuple(SPELLINGS)):
    """Runs from the seed are the very same, except that a trace takes some random numbers for itself.

    A front draws its numbers by the set's spelling, so its rates agree within their intervals, taken twice as wide.
    """
    chance = random.Random(number)
    table = [chance.randrange(3) for _ in range(9)]
    rule = verify.rule(lambda P: (P(-1, 0) + table[3 * P(-1, 0) % 9 + P(0, -1)] * (number % 2) + P(0, -1)) % 3, 3)
    system = verify.tileset(rule, chance.choice(["minimal", "plain"]))
    system = replace(system, tiles=tuple(replace(tile, role=None) for tile in system.tiles))

    def measured(system, factor):
        options = {"precision": 0.2, "max_seconds": 10, "workers": 1, "seed": number}  # some make next to no faults
        point = verify.rate(system, gse=5 / factor, **options).rates[0].points[0]
        runs = verify.simulate(system, gse=5 / factor, size=16, runs=60, workers=1, seed=number).runs
        return point, [run.mismatches for run in runs]

    try:
        point, mismatches = measured(system, 1)
    except verify.InputError:
        return ["no steady front"]
    for name in spellings:
        other, others = measured(*SPELLINGS[name](system, chance))
        for mine, theirs in ((point.mismatches, other.mismatches), (point.faults, other.faults)):
            assert theirs.predicted == pytest.approx(mine.predicted), name
            spread = math.hypot(mine.high - mine.low, theirs.high - theirs.low)
            assert abs((theirs.value or 0) - (mine.value or 0)) <= spread, name
        if name == "with a trace":
            assert stats.mannwhitneyu(mismatches, others).pvalue > 1e-5
        else:
            assert others == mismatches, name
    return [f"measured {name}" for name in spellings]


def agrees_with_brute_force(number):
    (system, size), chance = random_case(number), random.Random(number)
    found = audit(system, size)
    kinds = [f"temperature {system.temperature}", *(f"{c.name} {c.status}" for c in found.checks)]
    kinds += ["with double tiles"] * bool(system.doubles) + ["on a tube"] * bool(system.options.tube_rows)
    return kinds + _growth_agrees(found, size, chance) + _patches_agree(found)


def _board(system, north, east, south, west):
    xs, ys, _ = zip(*system.seed, strict=True)
    return Board(
        system, set(product(range(min(xs) - west, max(xs) + east + 1), range(min(ys) - south, max(ys) + north + 1)))
    )


def _board_for(found, check):
    """Where the verdict must hold: on the canvas of its scope, and a proof on one that is larger every way."""
    system, rows = found.system, found.system.options.tube_rows
    length = None
    if "infinite" in check.scope:
        length = 2 * max(analyse(system).kind.repeat.growth.assembly.grid.shape) + 10
    elif check.status == "proved":
        length = max(found.pattern.grid.shape) + 5
    if not rows:
        reach = [length] * 4 if length else [int(re.search(rf"(\d+) {side}", check.scope)[1]) for side in SIDES]
        spare = check.status == "refuted" and bool(system.doubles)  # a rival may stick out
        return _board(system, *(each + spare for each in reach)), reach
    if check.status == "checked":
        ys, xs = found.pattern.canvas.mask().nonzero()
        x, y = found.pattern.origin
        return Board(system, zip((xs + x).tolist(), (ys + y).tolist(), strict=True), rows), None
    length = length or int(re.search(r"(\d+) columns", check.scope)[1])
    return Board(system, ((x, row - x) for x in range(-length, length) for row in range(rows)), rows), None


def _growth_agrees(found, size, chance):
    system, kinds = found.system, []
    for name in ("local-determinism", "unique-result"):
        check = found.check(name)
        board, reach = _board_for(found, check)
        placed, bonds = board.sequence(chance)
        holds = board.locally_deterministic(placed, bonds)
        if name == "local-determinism" and holds and reach and max(reach) <= 48:
            _inputs_agree(system, placed, bonds)
        if name == "unique-result":
            holds, how = board.unique_in_every_order(600), "every order"
            if holds is None:
                holds, how = board.unique_site_by_site(placed, chance, 30_000), "site by site"
            kinds.append("uniqueness too large to search" if holds is None else f"uniqueness by {how}")
            if holds and found.inventory.final_tiles:
                assert board.ends(placed) and len(placed) == found.inventory.final_tiles
        assert check.status != "unknown" and holds in (None, check.status != "refuted"), check
        if "infinite" in check.scope:
            kinds.append(f"{name} proved for an infinite length")
            _repeats_agree(found, board, placed)
        if check.status == "checked":
            assert not board.ends(placed), check
        if check.status == "checked" and reach:
            _has_room(system, reach, size, chance)
    return kinds


def _repeats_agree(found, board, placed):
    """Growth does not end, follows the forecast, and places no type but those in the part that was examined."""
    assert not board.ends(placed)
    for arm in analyse(found.system).kind.repeat.arms:
        for (x, y), arrival in arm.tiles.items():
            copies = [placed.get(board.fold((x + n * arm.step[0], y + n * arm.step[1]))) for n in (1, 7, 30)]
            assert copies[0] == arrival.tile and set(copies) <= {arrival.tile, None}
    assert {found.system.tiles[tile].name for tile in placed.values()}.isdisjoint(found.inventory.never_placed)


def _has_room(system, reach, size, chance):
    """The canvas holds whatever grows within three sites of the seed, if that is under half its size."""
    near = min(3, (size - 3) // 2)
    board, canvas = _board(system, *[near] * 4), _board(system, *reach)
    placed, _ = board.sequence(chance)
    assert set(placed) <= canvas.sites or not board.unique_site_by_site(placed, chance, 10_000)


def _inputs_agree(system, placed, bonds):
    """A locally deterministic system has the same inputs in every order, so the analysis must list these."""
    analysis, used = analyse(system), set()
    for site in bonds:
        halves = Board(system, ()).whole(placed, [site]) if system.doubles else [site]
        sides = frozenset(side for side in range(4) for half in halves if bonds[half][side])
        assert sides <= analysis.inputs.sides[placed[site]]
        if placed[site] in _interior(system):
            used.add(sides)
    corners = {frozenset(region.corner) for region in analysis.inputs.regions}
    assert used <= corners or analysis.inputs.irregular or analysis.inputs.strips


def _interior(system):
    joints = brute_force.joints(system)

    def weak(tile):
        outer = (g for side, g in enumerate(system.tiles[tile].glues) if side != joints.get(tile, [None])[0])
        return all(0 < brute_force.strongest(system, glue) < system.temperature for glue in outer)

    types = (tile for tile in range(len(system.tiles)) if brute_force.in_solution(system, tile))
    return [tile for tile in types if weak(tile) and weak(joints.get(tile, (None, tile))[1])]


def _patches_agree(found):
    system, inputs, interior = found.system, analyse(found.system).inputs, _interior(found.system)
    if system.options.tube_rows == 4:
        assert all(found.check(name).status == "not-applicable" for name in ("forced-mismatches", "error-distance"))
        return []
    for name, types in (("forced-mismatches", range(len(system.tiles))), ("forced-mismatches-interior", interior)):
        assert found.check(name).value == brute_force.forced(system, types, inputs.sides), found.check(name)
    check = found.check("error-distance")
    if not interior or inputs.irregular or not inputs.regions or not all(region.types for region in inputs.regions):
        assert check.status == "not-applicable"
        return []
    if len(interior) > 5:
        return ["distance too large to search"]
    each = [brute_force.distance(system, interior, *region) for region in inputs.regions]
    assert check.value == (min(each) if all(each) else None), (check, each)
    assert ("do not fix the label" in check.detail) == (0 in each)
    return [f"distance searched in {len(each)} regions"]


def _tests(number):
    tests = [agrees_with_brute_force, audit_is_the_same_however_spelt]
    return (
        tests + [is_the_same_however_shown] * (number % 8 == 0) + [rate_is_the_same_however_spelt] * (number % 7 == 0)
    )


def hunt(tests, minutes, first="0"):
    """Surveys are cut short, as in the tests, so that more cases fit."""
    analysis.FAR_SITES = 12_000
    tally, end = Counter(), time.monotonic() + 60 * float(minutes)
    for number in count(int(first)):
        if time.monotonic() > end:
            break
        tally["cases"] += 1
        for test in tests(number):
            try:
                tally.update(test(number))
            except Exception:
                tally["failures"] += 1
                print(f"{test.__name__}({number}):\n{traceback.format_exc(-2)}", flush=True)
    print(*(f"{times:8,} {kind}" for kind, times in sorted(tally.items())), sep="\n")
    return int(tally["failures"] > 0)


if __name__ == "__main__":
    raise SystemExit(hunt(_tests, *sys.argv[1:]))
