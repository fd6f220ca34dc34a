"""Whether taking a tile away would split the graph of bonds. The seed counts as one rigid piece."""

from typing import Any

import numpy as np

from sim.kernel.exact.lattice import FIRM, SEED, at, step
from sim.kernel.machine.compiled import inlined


@inlined
def splits(lattice: Any, site: Any) -> Any:
    """Look round the eight surrounding sites first, and search further only if that does not settle it."""
    bonds = np.int64(at(lattice.cells, site).bonds)
    if bonds & (bonds - 1) == 0:
        return False
    corners = 0  # bit s: the neighbours on sides s and s + 1 are both bonded to the tile diagonally between
    for side in range(4):
        turn = (side + 1) & 3
        corners |= (_bonds(lattice, site, side) >> turn & _bonds(lattice, site, turn) >> side & 1) << side
    reached = bonds & -bonds
    first = site + step(lattice.stride, (reached > 1) + (reached > 2) + (reached > 4))
    for side in range(4):
        for _ in range(3):
            onward, back = (reached & corners) << 1, (reached >> 1 | reached << 3) & corners
            reached = (reached | onward | onward >> 4 | back) & 15
        if bonds & ~reached == 0:
            return False
        if (bonds & ~reached) >> side & 1:
            if not _connected(lattice, first, site + step(lattice.stride, side), site):
                return True
            reached |= 1 << side
    return False


@inlined
def _bonds(lattice: Any, site: Any, side: Any) -> Any:
    neighbour = site + step(lattice.stride, side)
    return np.int64(at(lattice.cells, neighbour).bonds) if at(lattice.spots, neighbour).until == FIRM else 0


@inlined
def _connected(lattice: Any, one: Any, other: Any, without: Any) -> Any:
    """Search from both ends in turn, so that the cost is that of the smaller piece."""
    marks, queue, clock = lattice.marks, lattice.queue, lattice.clock[0]
    clock.search += 2
    # The two queues fill one array from its two ends. `mark` says whose turn it is.
    mark, head, tail, way = clock.search, 0, 1, 1
    waiting = (mark + 1, len(queue) - 1, len(queue) - 2, -1)
    queue[0], queue[len(queue) - 1], marks[one], marks[other] = one, other, mark, mark + 1
    seed_entered = False
    while head != tail:
        here = queue[head]
        head += way
        whole_seed = not seed_entered and at(lattice.cells, here).group == SEED
        seed_entered |= whole_seed
        for i in range(4 + len(lattice.seeds) * whole_seed):
            there = here + step(lattice.stride, i) if i < 4 else lattice.seeds[i - 4]
            if there == without or (i < 4 and not at(lattice.cells, here).bonds >> i & 1):
                continue
            if marks[there] == mark ^ 1:
                return True
            if marks[there] != mark:
                marks[there], queue[tail] = mark, there
                tail += way
        (mark, head, tail, way), waiting = waiting, (mark, head, tail, way)
    return False
