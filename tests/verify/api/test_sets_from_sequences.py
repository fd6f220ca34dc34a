"""The answers for sets as laboratories write them: with complements, energies, traces and random inputs."""

from dataclasses import replace
from itertools import pairwise
from pathlib import Path

import numpy as np
import pytest
import yaml
from scipy import stats

import verify
from tests.strategies import tiles
from verify import Glue, Tile, TileSystem
from verify.answers.resistance import blame
from verify.draw.thumbnails import thumbnail

CASES = Path(__file__).parents[2] / "cases"


def numbers(source):
    audit = verify.audit(source).tilesets[0]
    record = {key: value for key, value in audit._record().items() if key != "name"}
    checks = [(check.name, check.status, check.value) for check in audit.checks]
    return record, checks, audit.counted.to_dict(), (audit.budget.order, audit.budget.constant)


@pytest.mark.parametrize("name", ["star_xor.yaml", "strengths_in_kT.yaml"])
def test_complements_and_energies_give_every_number_of_the_plain_set(name):
    found = record, _, counted, _ = numbers(CASES / name)
    assert found == numbers(CASES / "star_xor_twin.yaml")
    assert (record["error_distance"], counted["faults"]["order"], counted["faults"]["constant"]) == (1, 1, 2)


def test_complements_give_the_runs_of_the_plain_set():
    star, twin = (verify.simulate(CASES / f"star_xor{end}.yaml", size=32, runs=4).runs for end in ("", "_twin"))
    assert [run.mismatches for run in star] == [run.mismatches for run in twin]
    assert all(10 <= run.mismatches < 100 for run in star)


def test_a_threshold_in_energies_leaves_the_order_in_ordinary_bonds():
    for threshold in (16, 15.8):
        result = verify.audit(CASES / "strengths_in_kT.yaml", temperature=threshold)
        assert result.ok and "unprotected: 1 mismatch can corrupt it (2ε faults per cell)" in str(result)
        assert "An ordinary bond is taken to have strength 8, and 2 of them hold a tile" in str(result)
    assert result.tilesets[0].counted.faults.at(1) == pytest.approx(2 * np.exp(-8))


@pytest.mark.slow
def test_a_scheme_takes_complements_and_energies():
    for name, gse in (("star_xor.yaml", 5), ("strengths_in_kT.yaml", 8)):
        result = verify.audit(CASES / name, scheme="compact,proofread:2,overlay:2x2")
        assert result.ok and all(audit.forced_mismatches_interior == 1 for audit in result.tilesets)
        assert result.tilesets[0].system.options.gse == gse


def test_a_file_whose_wrong_pairs_would_hold_a_tile_gets_one_mend_from_every_command(tmp_path):
    document = yaml.safe_load((CASES / "strengths_in_kT.yaml").read_text())
    options = next(value for key, value in document.items() if key in ("options", "xgrowargs"))
    options |= {key: 9 for key in options if key.lower() == "gse"}
    (path := tmp_path / "hot.yaml").write_text(yaml.safe_dump(document))
    for command in (verify.audit, verify.nucleate):
        result = command(path)
        assert result.exit_status == 3 and result.answer.advice[0].command.endswith("hot.yaml --temperature 16")
    with pytest.raises(verify.InputError, match=r"for hot, what holds a tile is unclear: .* give --temperature 16$"):
        verify.rate(path)


def test_a_gse_beyond_any_sticky_end_does_not_give_all_the_blame_to_the_cheapest_defect():
    system = verify.load(CASES / "copier_uneven.yaml")
    bare, absurd = (replace(system, options=replace(system.options, gse=gse, gmc=None)) for gse in (None, 80))
    shares = [[kind.share for kind in verify.audit(each).tilesets[0].budget.defects] for each in (bare, absurd)]
    assert shares[0] == shares[1] and shares[0][0] < 0.6


def test_a_rate_warns_if_most_tiles_grow_far_faster_than_the_gap_says():
    system = verify.load("ribbon")
    rich = replace(system, tiles=tuple(replace(t, concentration=5 * t.concentration) for t in system.tiles))
    usual, hasty = (" ".join(verify.rate(each, gse=5, precision=0.5).warnings) for each in (system, rich))
    assert "as at a gap of 1.7, and the count" in hasty and "as at a gap" not in usual


def test_a_perfect_rod_of_complements_has_no_mismatch():
    grown = verify.grow(CASES / "star_rod.yaml")
    assert (grown.tile_count, grown.mismatches()) == (3, [])


def test_uneven_bonds_grow_one_result_and_wrong_pairs_make_errors_commoner():
    result = verify.audit(CASES / "copier_uneven.yaml")
    audit = result.tilesets[0]
    assert result.ok and "infinite ribbon" in audit.check("unique-result").scope and not audit.pattern.mismatches()
    ideal = verify.audit(replace(audit.system, bonds=())).tilesets[0].budget
    assert (ideal.order, audit.budget.slips) == (2, 2) and 1.4 < audit.budget.order < 1.6
    assert audit.budget.at(7) > 10 * ideal.at(7)


def test_traces_are_named_and_are_no_rivals():
    result = verify.audit(CASES / "trace_seed.yaml")
    assert result.ok and "without left and right" in str(result)
    assert result.tilesets[0].to_dict()["trace_types"] == ["left", "right"]
    plenty = replace(result.source, tiles=tuple(replace(tile, concentration=1) for tile in result.source.tiles))
    assert verify.audit(plenty).exit_status == 1


RANDOM_ROW = ("seed y2 x2 - -", "Y y2 a1 y2 -", "zero a1 x2 - x2", "one b1 x2 - x2")
XOR = ("aa a1 a1 a1 a1", "ab b1 b1 a1 b1", "ba b1 b1 b1 a1", "bb a1 a1 b1 b1")


def test_a_random_input_needs_no_mending():
    result = verify.audit(tiles(*RANDOM_ROW, *XOR))
    audit = result.tilesets[0]
    assert result.exit_status == 1 and audit.choosers == ("zero", "one")
    assert str(result).startswith("test draws a random input along its boundary, where the types zero and one choose.")
    assert "mend" not in str(result) and audit.check("random-input").status == "checked"
    assert (audit.budget.order, audit.budget.constant) == (1, 2) and "averaged over" in audit.budget.scope


def test_a_choice_inside_is_not_excused_by_a_random_input():
    result = verify.audit(tiles(*RANDOM_ROW, *XOR, "rival b1 a1 b1 b1"))
    assert result.tilesets[0].check("random-input").status == "refuted" and result.tilesets[0].budget is None
    assert "not all else follows" in str(result) and "mend it first" in str(result)


@pytest.mark.parametrize("name", ["coin.tiles", "spur.tiles"])
def test_rivals_that_draw_no_input_must_be_mended(name):
    result = verify.audit(CASES / name)
    assert not result.tilesets[0].choosers and "mend it first" in str(result)


def test_one_result_comes_first_and_local_determinism_is_a_footnote():
    result = verify.audit(tiles("seed - r3 - -", "rod - r3 - r3"))
    assert result.exit_status == 1 and str(result).startswith("test grows the same pattern every time")
    assert "deterministic" not in str(result) and "not locally deterministic" in result.answer.remarks[-1].text


@pytest.mark.slow
def test_a_large_set_with_a_type_for_each_site_is_answered_without_the_solver(monkeypatch):
    def glue(kind, x, y, inside):
        return Glue(f"{kind}{x}.{y}", 1) if inside else Glue("", 0)

    def brick(x, y):
        north, east = glue("v", x, y, y < 19), glue("h", x, y, x < 23)
        return Tile(f"{x}.{y}", "", north, east, glue("v", x, y - 1, y), glue("h", x - 1, y, x))

    bricks = (brick(x, y) for y in range(20) for x in range(24))
    monkeypatch.setattr("proofs.resilience.patch_problem.solve", lambda *_: pytest.fail("the solver was asked"))
    result = verify.audit(TileSystem("bricks", tuple(bricks)))
    assert result.ok and str(result).startswith("bricks does not grow")


@pytest.mark.slow
def test_glues_that_share_one_partner_but_not_another_get_exact_patches():
    system = tiles("seed y2 x2 - -", "X a1 x2 - x2", "Y y2 a1 y2 -", "A a1 a1 a1 a1", "B b1 b1 b1 b1", "C c1 c1 c1 c1")
    a, b, c = (Glue(name, 1) for name in "abc")
    apart, chained = (verify.audit(replace(system, bonds=bonds)).tilesets[0] for bonds in ((), ((a, b, 1), (b, c, 1))))
    assert (apart.forced_mismatches_interior, chained.forced_mismatches_interior) == (2, 0)


@pytest.mark.slow
def test_the_samples_from_the_laboratory_get_their_answers(samples):
    counter, drawn = (
        verify.audit(samples / "xgrow" / name) for name in ("barish-perfect.yaml", "Rule110Drandom.tiles")
    )
    assert str(counter).startswith("barish-perfect grows the same 972 tiles every time (proved).")
    assert counter.tilesets[0].interior_types == 16
    heaviest = {frozenset([each.right, each.wrong]) for each in counter.tilesets[0].budget.defects[:4]}
    assert heaviest == {frozenset(["Z9", "ZF"]), frozenset(["ZB", "ZG"])}
    assert drawn.tilesets[0].choosers == ("3", "4") and "mend" not in str(drawn)


def sites_of(assembly):
    (x, y), filled = assembly.origin, np.argwhere(assembly.grid >= 0).tolist()
    return {(x + column, y + row): int(assembly.grid[row, column]) for row, column in filled}


@pytest.mark.slow
def test_the_counter_has_the_defects_of_a_search_that_must_reach_column_thirty_and_eleven_more(samples):
    """That search finds 91, and 71 exchanges. A wrong top bit lasts too, but ends the count before that column."""
    audit = verify.audit(samples / "xgrow" / "barish-perfect.yaml").tilesets[0]
    west = [(kind.right, kind.wrong, x, y) for kind in audit.budget.defects for x, y in kind.sites if x < 30]
    top_bit = [(x, y) for right, wrong, x, y in west if (right, wrong, y) == ("Z9", "ZF", -11)]
    exchanges = [each for each in west if {*each[:2]} in ({"Z9", "ZF"}, {"ZB", "ZG"})]
    assert (len(west) - len(top_bit), len(exchanges) - len(top_bit), len(top_bit)) == (91, 71, 11)

    system, grown = audit.system, sites_of(audit.pattern)
    for site in top_bit:
        seed = {(x, y): tile for x, y, tile in system.seed} | {site: [t.name for t in system.tiles].index("ZF")}
        wrong = replace(system, seed=tuple((*at, tile) for at, tile in seed.items()))
        assert site[0] + 16 < max(sites_of(verify.grow(wrong, 128)))[0] < 30 < max(grown)[0]


def test_the_blame_names_a_pair_once_whatever_its_glues():
    audit = verify.audit("ribbon").tilesets[0]
    first, second = audit.budget.defects[:2]
    kinds = (replace(second, share=0.4), replace(first, share=0.35), replace(first, glues=("p", "q"), share=0.25))
    told = blame(replace(audit, budget=replace(audit.budget, defects=kinds))).text
    assert told == f"Most to blame: {first} (60%) and {second} (40%)."


def test_the_first_look_at_a_large_seed_shows_where_growth_leaves_it():
    system = tiles("slab - - - -", "edge - a2 - -", "rod - a2 - a2")
    slab = tuple((x, y, int((x, y) == (39, 30))) for x in range(40) for y in range(40))
    rows, _ = thumbnail(verify.grow(replace(system, seed=slab), 64), 5, 54, ascii_only=True)
    assert max(len(row.rstrip()) for row in rows) > min(len(row.rstrip()) for row in rows) + 20


def edge_by_edge(path, names):
    """The mismatches in a grid of tile names, north first, from nothing but the file."""
    document = yaml.safe_load(path.read_text())
    edges = {tile["name"]: tile["edges"] for tile in document["tiles"]}
    partners = {frozenset(bond[:2]) for bond in document["glues"]}
    sticky = frozenset().union(*partners)
    pairs = [(a, 1, b) for row in names for a, b in pairwise(row)]
    pairs += [(a, 2, b) for rows in pairwise(names) for a, b in zip(*rows, strict=True)]
    met = (frozenset([edges[a][side], edges[b][(side + 2) % 4]]) for a, side, b in pairs if a and b)
    return sum(pair not in partners and bool(pair & sticky) for pair in met)


def test_the_mismatches_of_the_counter_are_those_counted_edge_by_edge(samples):
    path = samples / "xgrow" / "barish-perfect.yaml"
    total = 0
    for seed in range(1, 6):
        run, grown = verify.simulate(path, fill=0.08, seed=seed).assemblies[0]
        names = [[index >= 0 and grown.system.tiles[index].name for index in row] for row in grown.grid[::-1]]
        assert run.mismatches == edge_by_edge(path, names)
        total += run.mismatches
    assert total > 0


@pytest.mark.slow
def test_the_mismatches_of_the_counter_agree_with_rgrow(samples):
    rgrow, path = pytest.importorskip("rgrow.rgrow"), samples / "xgrow" / "barish-perfect.yaml"
    theirs = []
    for _ in range(60):
        system, state = rgrow.TileSet.from_file(str(path)).create_system_and_state()
        system.evolve(state, size_max=300, for_events=10**8)
        names = [[tile and system.tile_names[tile] for tile in row] for row in np.asarray(state.canvas_view).tolist()]
        theirs.append((edge_by_edge(path, names), np.count_nonzero(state.canvas_view)))
    sites = round(np.mean([size for _, size in theirs]))
    ours = verify.simulate(path, fill=sites / (32 * 128), runs=200).runs
    assert np.mean([run.mismatches for run in ours]) > 1
    assert stats.mannwhitneyu([run.mismatches for run in ours], [count for count, _ in theirs]).pvalue > 1e-6
