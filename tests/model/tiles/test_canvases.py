import numpy as np
import pytest

import verify
from model.tiles.assembly import Box
from model.tiles.canvases import Canvas, Torus, Tube


@pytest.mark.parametrize(
    ("canvas", "sites", "walls"),
    [
        (Canvas(Box(-2, 1, 5, 3)), 15, 16),
        (Torus(Box(-2, 1, 5, 3)), 15, 0),
        (Tube.of(4, 32, False, (0, 3)), 120, 8),
        (Tube.of(6, 20, True, (3, 9)), 60, 20),
    ],
    ids=str,
)
def test_a_step_and_the_opposite_step_lead_back(canvas, sites, walls):
    table = canvas.neighbours()
    assert (len(table), np.count_nonzero(table < 0)) == (sites, walls)
    for side in range(4):
        (inside,) = np.nonzero(table[:, side] >= 0)
        assert (table[table[inside, side], side ^ 2] == inside).all()


@pytest.mark.parametrize("diagonals", [False, True])
def test_a_tube_closes_along_the_diagonal_and_keeps_its_numbering(diagonals):
    tube = Tube.of(6, 20, diagonals, (3, 9), (5, 7))
    assert tube.fold(5 + 3, 7 + 3) == tube.fold(5 - 6, 7 - 6) == (5, 7) == tube.site(3, 9)
    assert all(tube.place(*tube.site(row, 8)) == (row, 8) for row in range(6))


def test_an_odd_tube_is_refused():
    with pytest.raises(verify.InputError, match="even number of rows round it, not 5; give 6"):
        Tube.of(5, 20, False, None)
