"""Each kind of growth is told from the others, and comes with its evidence."""

import verify
from model.growth.analysis import analyse
from model.growth.kinds import Finite, Open, Periodic, Quadrant
from model.tiles.canvases import Box
from tests.strategies import tiles


def test_growth_that_ends_is_finite_even_if_it_is_rectilinear():
    corner = analyse(tiles("seed n2 e2 - -", "up - - n2 -", "right - - - e2"))
    assert corner.rectilinear and corner.kind == corner.rough_kind == Finite(Box(0, 0, 2, 2))


def test_a_rod_is_periodic_with_one_arm():
    rod = analyse(tiles("start - r2 - -", "rod - r2 - r2"))
    assert [(arm.period, arm.step) for arm in rod.kind.repeat.arms] == [(1, (1, 0))]
    assert rod.rough_kind == rod.kind and rod.clash is None


def test_a_rule_fills_a_quadrant_but_its_snaked_blocks_are_open():
    plain, snaked = (analyse(verify.tileset("triangle", scheme)) for scheme in ("plain", "snake:2"))
    assert (plain.kind, snaked.kind) == (Quadrant(plain.rectilinear), Open())


def test_two_bare_axes_are_periodic_and_only_roughly_a_quadrant():
    axes = analyse(tiles("seed n2 e2 - -", "up n2 - n2 -", "right - e2 - e2"))
    assert isinstance(axes.kind, Periodic) and axes.rough_kind == Quadrant(axes.rectilinear)


def test_endless_growth_with_rivals_is_open_and_says_where_they_clash():
    rivals = analyse(tiles("start - r2 - -", "one - r2 - r2", "other x1 r2 - r2"))
    assert rivals.kind == Open() and rivals.clash.holds(1, 0)


def test_rounds_go_on_until_so_many_tiles_have_attached_or_growth_ends():
    rod, stub = (analyse(tiles("start - r2 - -", last)).rounds(5) for last in ("rod - r2 - r2", "end - - - r2"))
    assert [(len(each.tiles), each.going) for each in (rod, stub)] == [(6, True), (2, False)]
