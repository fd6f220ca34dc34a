"""The measurements behind the manual's figures and tables. Each gives plain data, which `benchmarks.figures` keeps."""

import statistics
from collections.abc import Callable
from typing import Any

import verify
from benchmarks.laboratory import copier, uneven
from sim.sweeps.estimate import Tally, rate

Rows = list[dict[str, Any]]

FRONTS = {
    "plain": "4.9:10.9:2",
    "compact": "4.9:10.9:2",
    "compact:3x2": "4.9:7.9:1",
    "proofread:2": "4.9:8.9:2",
    "snake:2": "4.9:8.9:2",
}
BLOCKS = ("proofread:2", "proofread:4", "snake:2", "snake:4")
GAPS, WIDTHS = (0.4, 0.2, 0.1, 0.05, 0.025), (8, 32, 128)
BOUNDARIES = ((1, False), (0.85, False), (0.5, False), (1, True))


def _ends(estimate: Any) -> dict[str, float | None]:
    return {end: getattr(estimate, end, None) for end in ("value", "low", "high")}


def _front(found: verify.Rate) -> dict[str, Any]:
    law = found.faults
    points = [{"gse": p.gse, "counted": p.faults.predicted} | _ends(p.faults) for p in found.points]
    sizes = {"pattern": found.name, "scheme": found.scheme, "types": found.tile_types, "scale": found.scale}
    return sizes | {"order": law.order, "constant": law.constant, "exponent": _ends(law.exponent), "points": points}


def fronts() -> Rows:
    """The faults of each scheme on a steady front."""
    asked = [*(("triangle", scheme) for scheme in FRONTS), ("carpet", "plain"), ("carpet", "compact")]
    return [
        _front(verify.rate(name, scheme=scheme, gse=FRONTS[scheme], precision=0.25, max_seconds=45).rates[0])
        for name, scheme in asked
    ]


def gaps() -> Rows:
    """The triangle's faults as growth slows, and as the front widens."""
    asked = [{"gap": gap, "width": 32} for gap in GAPS] + [{"gap": 0.1, "width": w} for w in WIDTHS if w != 32]
    return [
        options | _front(found)
        for options in asked
        for found in verify.rate("triangle", gse=5.4, method="direct", max_seconds=30, **options).rates
    ]


def equal_speed() -> Rows:
    """The triangle's faults when each set grows as fast as the plain one does at Gse 6.4."""
    return list(map(_front, verify.schemes("triangle", scheme=list(FRONTS), measure=True).rates))


def boundaries() -> Rows:
    """The compact triangle grown from its seed, with more or less of the boundary types."""
    return [_from_seed({"boundary": share, "two_stage": first}) for share, first in BOUNDARIES]


def _from_seed(options: dict[str, Any]) -> dict[str, Any]:
    def grown(**more: Any) -> verify.Result:
        return verify.simulate("triangle", gse=6.9, size=256, **options, **more)

    def longest_facet(seed: int) -> int:
        filled = grown(fill=0.1, seed=seed).assemblies[0][1].grid >= 0
        return max(int((grid[:-1] & ~grid[1:]).sum(axis=1).max()) for grid in (filled, filled.T))

    runs = grown(runs=30).runs
    mismatches = Tally.of([run.settled_mismatches for run in runs], [run.settled_tiles for run in runs])
    firsts = Tally.of([run.first_errors for run in runs], [run.at_risk for run in runs])
    errors = {"mismatches": _ends(rate(mismatches)), "first_errors": _ends(rate(firsts))}
    facet, seconds = statistics.median(map(longest_facet, range(15))), statistics.median(run.time for run in runs)
    return options | errors | {"facet": facet, "seconds": seconds}


def ribbons() -> Rows:
    """The corrupting defects of ribbons that copy two bits, and of a circuit on a tube."""
    asked = [(f"ribbon, {rows} to a bit", copier((0, 1), rows), 15 * rows) for rows in (1, 2, 3)]
    asked += [(f"`tube`, `{scheme}`", verify.tileset("tube", scheme), 20) for scheme in ("as-is", "proofread:2")]
    return [
        {"set": name, "slower": _defects(system, "4", seconds, min(GAPS))} | _defects(system, "4:7:1", seconds)
        for name, system, seconds in asked
    ]


def facets() -> Rows:
    """How often a row starts on each straight edge of the triangle's blocks."""
    return [
        {"scheme": found.scheme, "edge": found.edge, "order": found.defects.order}
        | {
            "exponent": _ends(found.defects.exponent),
            "points": [{"gse": p.gse} | _ends(p.defects) for p in found.points],
        }
        for found in verify.rate("triangle", scheme=BLOCKS, facet=True, max_seconds=45).rates
    ]


def wrong_pairs() -> Rows:
    """The first two of those ribbons, if all glues that can meet bind a little."""
    return [_defects(uneven(copier((0, 1), rows), spread=0), "4", 15 * rows) for rows in (1, 2)]


def _defects(system: verify.TileSystem, gse: str, seconds: float, gap: float = 0.1) -> dict[str, Any]:
    (found,) = verify.rate(system, gse=gse, gap=gap, precision=0.2, max_seconds=seconds).rates
    law, points = (
        found.defects,
        [{"gse": p.gse, "counted": p.defects.predicted} | _ends(p.defects) for p in found.points],
    )
    return {"order": law.order, "constant": law.constant, "exponent": _ends(law.exponent), "points": points}


EXPERIMENTS: dict[str, Callable[[], Rows]] = {
    "fronts": fronts,
    "gaps": gaps,
    "equal-speed": equal_speed,
    "boundaries": boundaries,
    "ribbons": ribbons,
    "wrong-pairs": wrong_pairs,
    "facets": facets,
}
