import copy
import pickle
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import pytest

import verify
from model.growth import analysis as module
from model.growth.analysis import analyse
from model.growth.room import reach
from model.tiles.assembly import Box
from model.tiles.binding import Binding
from model.tiles.system import EAST, NORTH, SOUTH, WEST
from tests.hunt.systems import turned
from tests.marks import slow
from tests.strategies import tiles


def test_a_system_has_one_analysis_which_its_pickles_and_copies_leave_out():
    system = verify.tileset("triangle")
    assert analyse(system) is analyse(system)
    analyse(system).sample(64)
    for other in (pickle.loads(pickle.dumps(system)), copy.copy(system), replace(system)):
        assert other == system and analyse(other).system is other
    assert b"Analysis" not in pickle.dumps(system)


def test_threads_share_one_growth():
    system = verify.tileset("carpet")
    with ThreadPoolExecutor(8) as pool:
        growths = list(pool.map(lambda _: analyse(system).sample(100), range(8)))
    assert all(growth is growths[0] for growth in growths)


def test_old_growths_are_let_go(monkeypatch):
    monkeypatch.setattr(module, "_KEPT_SITES", 150)
    analysis = analyse(verify.tileset("triangle"))
    first, _, third, _ = map(analysis.sample, (9, 10, 11, 12))
    assert analysis.sample(11) is third and analysis.sample(9) is not first


def test_a_caller_may_change_the_assembly_that_it_is_given():
    system = verify.tileset("triangle")
    verify.grow(system).grid[:] = -1
    verify.audit(system).tilesets[0].pattern.grid[:] = -1
    assert verify.grow(system).tile_count == 64 * 64


@pytest.mark.parametrize(("scheme", "sizes"), [("as-is", [64]), slow("snake:2", [64, 256])])
def test_an_audit_builds_one_binding_table_and_grows_once_for_each_canvas(monkeypatch, scheme, sizes):
    system, boxes, tables = verify.tileset("triangle").mirrored(True, False), [], []
    wholes = sorted({(each.scheme, len(each.tiles)) for each in (system, verify.tileset(system, scheme))})
    system, grow, build = replace(system), module.grow, Binding.__init__
    monkeypatch.setattr(module, "grow", lambda system, box, **rest: boxes.append(box) or grow(system, box, **rest))
    monkeypatch.setattr(Binding, "__init__", lambda self, system, *_: tables.append(system) or build(self, system))
    assert verify.audit(system, scheme=scheme, expect="triangle").ok
    assert [canvas.box.width for canvas in boxes] == sizes
    # The interior and each witness are smaller sets, and their mismatches come from tables of their own.
    built = [(each.scheme, len(each.tiles)) for each in tables]
    assert sorted(each for each in built if each[1] >= dict(wholes)[each[0]]) == wholes


@pytest.mark.parametrize("way", range(8))
def test_a_long_tail_does_not_push_the_seed_to_the_edge_that_it_grows_across(way):
    tail = [f"t{i} g{i}_2 - g{i + 1}_2 -" for i in range(20)]
    analysis = analyse(turned(tiles("seed n2 - g0_2 -", "line n2 - n2 -", *tail), way))
    assert sorted(reach(analysis.seed, analysis.canvas(17))) == [8, 8, 8, 8]
    assert sorted(reach(analysis.seed, analysis.canvas(101))) == [20, 50, 50, 80]


def test_growth_that_turns_back_far_from_the_seed_gets_room_on_a_canvas_that_holds_the_turn():
    mast = [f"t{i} g{i + 1}_2 - g{i}_2 -" for i in range(60)]
    hook = tiles("seed g0_2 x2 - -", "X - x2 - x2", *mast, "top - - g60_2 w2", "bend - w2 d2 -", "down d2 - d2 -")
    assert verify.grow(hook, 200).tile_at(-1, 0).name == "down"
    assert analyse(hook).canvas(40) == Box(0, 0, 40, 40)


def test_a_front_that_leaves_the_survey_by_one_side_still_gets_room_on_the_other():
    slope = tiles("A - a2 up2 -", "B - b2 - a2", "C up2 - - b2")
    assert min(reach(analyse(slope).seed, analyse(slope).canvas(201))) == 100


def test_the_canvas_of_a_verdict_favours_no_side_and_never_ends_at_the_seed():
    everywhere = tiles("A a2 a2 a2 a2")
    assert analyse(everywhere).impartial_canvas(10) == Box(-5, -5, 11, 11)
    assert analyse(replace(everywhere, seed=((0, 0, 0), (1, 1, 0)))).impartial_canvas(2) == Box(-1, -1, 4, 4)


def test_each_type_has_the_input_sides_that_it_used():
    bend = analyse(tiles("seed - a2 - -", "A b2 - - a2", "B - - b2 c2", "C - c2 - -", "never - - - -"))
    assert bend.inputs.sides[1:] == ({WEST}, {SOUTH}, {EAST}, {NORTH, EAST, SOUTH, WEST})
    assert (bend.heading, bend.extent) == (None, Box(0, 0, 2, 2))


@pytest.mark.parametrize("scheme", ["snake:2", slow("snake:4")])
def test_snaked_blocks_head_the_way_of_their_blocks(scheme):
    system = verify.tileset("triangle", scheme)
    assert [analyse(turned(system, way)).heading for way in range(4)] == [
        (NORTH, EAST), (SOUTH, EAST), (SOUTH, WEST), (NORTH, WEST),
    ]  # fmt: skip
