"""The memory of one run: its sites, the kernel's lists and caches, and the record that points to them all."""

import math

import numpy as np
from numpy.typing import NDArray

from model.tiles.system import FISSIONS
from sim.kernel import state as layout
from sim.kernel.groups import NO_GAP
from sim.kernel.memory import zeros
from sim.runs.chemistry import Chemistry
from sim.runs.conditions import Conditions

NEGLECTED = 0.02  # a site hides its weak tiles only if the term that this neglects is below this share
_LARGE = 50_000  # sites, from which huge pages are worth clearing
_LEAST_FALL = 20  # and only if they fall this many times as fast as the most plentiful type attaches


class Board:
    """An empty canvas. `neighbours` has -1 at a wall, and the last of `sites` stands for every wall."""

    def __init__(
        self, chemistry: Chemistry, neighbours: NDArray[np.int32], conditions: Conditions, seed: int, hiding: bool
    ) -> None:
        count, wall = len(neighbours) + 1, len(chemistry.kinds) - 1
        large = count > _LARGE
        self.chemistry, self.sites = chemistry, zeros(count, layout.SITE, large)
        sites = self.sites
        sites["near"][:-1], sites["near"][-1] = neighbours, count - 1
        sites["tile"] = layout.EMPTY
        sites["tile"][-1], sites["fixed"][-1] = wall, True
        for side in range(4):
            walled = np.flatnonzero(neighbours[:, side] < 0)
            sites["near"][walled, side] = count - 1
            sites["key"][walled] |= chemistry.kinds["codes"][wall] & np.uint64(0xFFFF << 16 * side)

        gse = conditions.gse * chemistry.unit
        strongest = max(int(chemistry.faces["strength"].max()), int(chemistry.extras["strength"].max(initial=0)))
        fall_count = min(8 * strongest + 1, 4096)
        self._falls = np.zeros(fall_count + 1, layout.FALL)
        self._falls["rate"] = np.exp(conditions.gmc - gse * np.arange(fall_count + 1))
        bits = min(max((256 * wall).bit_length(), 9), 16)
        caches = {"prospects": zeros(2**bits, layout.PROSPECT, large), "details": zeros(2**bits, layout.DETAIL, large)}
        self.spare_prospects = zeros(2**bits, layout.PROSPECT)  # for the end of the run, when nothing is hidden
        self._lists = caches | {"queue": zeros(count + 8, np.int32), "suspects": zeros(2 * count, np.int32)}
        self._lists |= {"lit_sites": zeros(2 * count + 64, np.int32), "agenda": zeros(count + 2, layout.BOOKING)}
        self._lists |= {"members": zeros(layout.GROUPS * count, np.int32), "shortlist": zeros(wall + 1, np.int32)}
        sites["slot"] = np.arange(count, dtype=np.int32)
        tables = {name: getattr(chemistry, name) for name in ("faces", "kinds", "offers", "facing", "extras")}
        tables |= {"sites": sites, "falls": self._falls, **self._lists}

        self._record = np.zeros(1, dtype=layout.STATE)
        self.state = self._record[0]
        row = neighbours[len(neighbours) // 2, 0] - len(neighbours) // 2
        fission, doubles = FISSIONS.index(conditions.fission), (chemistry.kinds["joint"] >= 0).any()
        values = {name: table.ctypes.data for name, table in tables.items()} | {
            "random": np.random.SeedSequence(seed).generate_state(1, np.uint64)[0],
            "order": range(layout.GROUPS), "groups": 1, "site_count": count, "wall": wall, "weak": -1,
            "due": math.inf,
            "codes": chemistry.facing.shape[1], "extra_count": len(chemistry.extras), "fall_count": fall_count,
            "prospect_shift": 65 - bits, "gse": gse, "gmc": conditions.gmc, "threshold": chemistry.threshold,
            "fission": fission, "doubles": doubles, "compounds": doubles or fission == layout.CHUNK,
            "intricate": doubles or len(chemistry.extras) > 0, "gaps": NO_GAP, "many_keys": large and bits == 16, "row": row,
            **dict.fromkeys(("ends", "tops"), count * np.maximum(np.arange(layout.GROUPS), 1)),
        }  # fmt: skip
        if hiding and can_hide(chemistry, conditions):
            fall = weak_fall(chemistry, conditions)
            most = NEGLECTED * fall / chemistry.kinship if chemistry.kinship else math.inf
            values |= {"weak": chemistry.weak, "weak_fall": fall, "weak_life": 1 / fall, "most_hidden": most}
            values["tear"] = fall * math.exp(-gse * chemistry.weak) * (fission != layout.OFF)
        for name, value in values.items():
            self.state[name] = value


def weak_fall(chemistry: Chemistry, conditions: Conditions) -> float:
    """The rate at which a tile on one weak bond falls off."""
    return math.exp(conditions.gmc - conditions.gse * chemistry.unit * chemistry.weak)


def can_hide(chemistry: Chemistry, conditions: Conditions) -> bool:
    """Whether weak tiles are brief enough to go undrawn. Chunks and the sizes of pieces depend on them all."""
    fall = weak_fall(chemistry, conditions)
    brief = max(_LEAST_FALL * chemistry.kinds["concentration"].max(), chemistry.typical_supply) <= fall < 1e100
    return bool(chemistry.weak > 0 and brief and conditions.fission in ("off", "keep-seeded"))
