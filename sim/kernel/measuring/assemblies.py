"""One assembly after another from the seed. Each is judged when it is first whole, or when it has stopped growing."""

import math

from sim.kernel.lattice.state import EMPTY, State, site_at
from sim.kernel.machine.compiled import called
from sim.kernel.measuring.defects import LASTING, count_defect, first_defect, is_filled, is_overdue, start_again
from sim.kernel.measuring.front import GOING, STALLED, Front

_MOST_STALLS = 3


@called
def judge_assembly(state: State, front: Front) -> int:
    """If the assembly is finished, count its first corrupting defect and start the next."""
    overdue = is_overdue(state, front)
    whole = state.tiles >= front.awaited_tiles and is_filled(state, front, 0, front.followed) != 0
    if not (whole or overdue):
        return GOING
    before = math.inf if whole else state.now - LASTING * front.patience
    defect = first_defect(state, front, front.counted, front.followed, before)
    if defect >= 0:
        count_defect(state, front, defect)
    elif 2 * front.most_tiles < front.awaited_tiles:  # too little grew to say anything of it
        front.stalls += 1
        start_again(state, front)
        return STALLED if front.stalls > _MOST_STALLS else GOING
    if not front.born:
        front.at_risk += not front.per_site
        for index in range(defect + 1 if defect >= 0 else front.counted):
            site = site_at(state, index)
            if site.wanted != EMPTY and not site.fixed:
                front.at_risk += front.per_site
                front.holes += site.tile == EMPTY and defect < 0
    front.frozen, front.stalls = front.frozen + 1, 0
    start_again(state, front)
    return GOING
