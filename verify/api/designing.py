"""Choosing a scheme: all of them side by side, or a search for the cheapest that is strong enough."""

import math
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

from model import limits
from model import schemes as scheme_table
from model.errors import TooLargeError, UnsuitableError, refuse
from model.growth.analysis import analyse
from model.growth.kinds import Quadrant
from model.patterns.rules import Rule
from model.schemes.common_scale import on_one_scale
from model.schemes.windows import require_choice
from model.tiles.system import TileSystem
from proofs.resilience import strengthen as search_for
from proofs.resilience.choices import Choice, unbeaten
from proofs.resilience.counting import rates_of
from proofs.resilience.distance import DEFAULT_RADIUS
from proofs.slips.budget import plain
from proofs.slips.facets import facet_barriers
from proofs.smt.solver import DEFAULT_TIMEOUT, Deadline
from proofs.verdict import Status
from sim.kernel.machine.clock import clock
from sim.runs.conditions import DEFAULT_GSE, UsualSweep, gse_values_for, require_number
from sim.sweeps.workplace import Workplace
from verify.answers.statements import of_each
from verify.api.auditing import Auditor
from verify.api.calls import Progress, UsualTime, quiet, recorded, search_seconds
from verify.api.mending import mend
from verify.api.sources import SchemeNames, Source, load, scheme_names, warnings_of
from verify.results import Result, TileSetAudit

if TYPE_CHECKING:
    from verify.answers.rates import Rate

_SECONDS = UsualTime(20)
_COMMON = ("overlay:2x1", "overlay:2x2", "proofread:2", "snake:2")


@recorded
def schemes(
    source: Source,
    *,
    scheme: SchemeNames = None,
    tiles: str = "closed",
    radius: int = DEFAULT_RADIUS,
    timeout: float = DEFAULT_TIMEOUT,
    measure: bool = False,
    gse: float = DEFAULT_GSE,
    size: int = 96,
    runs: int = 12,
    seed: int = 0,
    workers: int | None = None,
    boundary: float = 1,
    max_seconds: float = _SECONDS,
    progress: Progress = quiet,
) -> Result:
    """Audit the usual schemes that suit a source, or those named. With `measure`, simulate each as well.

    Each is then grown from its seed at `gse`, and also as a steady front, for up to `max_seconds`, at the Gse that
    makes it as fast as the first set is at `gse`. Those `rates` say which makes the fewest faults at one speed.
    A `max_seconds` that is given also shortens the checks and the runs from the seed, and their time comes off it.

    >>> [(a.scale, a.error_distance) for a in schemes("triangle", scheme=["minimal", "proofread:2"]).tilesets]
    [(1, 1), (2, 2)]
    """
    hurried = measure and max_seconds is not _SECONDS
    shared = search_seconds(timeout, max_seconds) if hurried and timeout is DEFAULT_TIMEOUT else None
    timeout = timeout if shared is None else shared / 2  # a set has several checks that may be slow
    loaded, auditor = load(source), Auditor(radius=radius, timeout=timeout)
    systems: dict[str, TileSystem] = {}
    unsuited: dict[str, str] = {}
    for name in scheme_names(loaded, scheme or _usual(loaded)):
        try:
            systems[name] = scheme_table.apply(loaded, name, tiles)
        except (UnsuitableError, TooLargeError) as error:
            if scheme or name == "plain":
                raise
            unsuited[name] = "is left out: " + error.cause.replace(f"{name} needs", "it needs")
    notes = of_each(unsuited)
    rates: tuple[Rate, ...] = ()
    began = clock()
    if measure:
        from sim.sweeps.sweep import run_sweep
        from verify.api.comparing import Family, measured, sweep_of
        from verify.api.equal_speed import at_equal_speed

        scaled = on_one_scale(loaded, systems)
        families = [Family.balanced(loaded, scaled, boundary)]
        (gse,) = gse_values_for(families[0].systems[0], UsualSweep(gse) if gse is DEFAULT_GSE else [gse])
        sweep = sweep_of(families, [gse], size, seed)
        require_number("the time for a set", max_seconds, 0, 1e9)
        place = Workplace(workers=workers, progress=partial(progress, "Simulating"))
        finished = run_sweep(
            sweep, runs, place, seconds=max(1, max_seconds / 5) * len(systems) if hurried else math.inf
        )
        if len(finished) < runs * len(systems):
            notes.append(f"Time ran out after {len(finished)} of {runs * len(systems)} runs from the seed.")
            grown = {run.scheme for run in finished}
            families = [Family(loaded, tuple(each for each in families[0].systems if each.scheme in grown))]
            sweep = replace(sweep, series=tuple(each for each in sweep.series if each.system.scheme in grown))
    audits = []
    for done, system in enumerate(systems.values()):
        progress("Auditing", done, len(systems))
        audits.append(replace(auditor, shared=Deadline(shared) if shared else None).audit(system, loaded))
    if measure:
        spent = clock() - began if hurried else 0
        rates, said = at_equal_speed(scaled, loaded, gse, max_seconds, spent, timeout, seed, workers, progress)
        notes = said + notes
    result = Result(
        "schemes",
        tilesets=tuple(audits),
        rates=rates,
        settings={"radius": radius} | ({"boundary": boundary} if measure else {}),
        notes=tuple(notes),
        warnings=warnings_of(loaded),
    )
    return (
        measured(result, families, sweep, finished, dict(zip(systems, audits, strict=True)))
        if measure and finished
        else result
    )


def _usual(source: Rule | TileSystem) -> tuple[str, ...]:
    if isinstance(source, TileSystem):
        return (scheme_table.AS_IS, "compact", *_COMMON)
    wider = f"compact:{min(source.width + 1, limits.WINDOW_SIDE)}x{source.height}"
    return ("minimal", "plain", "compact", wider, *_COMMON)


@recorded
def strengthen(
    source: Source,
    distance: int,
    *,
    tiles: str | None = None,
    radius: int | None = None,
    max_side: int = 4,
    timeout: float = 2 * DEFAULT_TIMEOUT,
    progress: Progress = quiet,
) -> Result:
    """Find the tile set with the fewest types whose error distance is at least `distance`, and audit it.

    Windows, overlays and blocks up to `max_side` are tried for at most `timeout` seconds. Without `tiles`, the windows
    are the exact ones where those are proved, and glues are then joined. The radius is by default `distance` - 1, and
    at least 2. For a ribbon or a shape, `distance` is the order of its defects, unless `tiles` or `radius` is given.

    `result.search.found` is the set that is recommended: of scale 1, if there is one. `result.search.choices` are
    those that no other beats.

    >>> strengthen("triangle", 3).search.found
    <TileSystem 'triangle' (compact:3x2+merged:3): 18 tile types>
    """
    limits.require_between("the distance", distance, 1, limits.RADIUS + 1)
    limits.require_between("the largest side", max_side, 2, limits.WINDOW_SIDE)
    require_choice("closed" if tiles is None else tiles)
    of_the_distance = {"tiles": tiles, "radius": radius}
    loaded, radius = load(source), max(DEFAULT_RADIUS, distance - 1) if radius is None else radius
    auditor, deadline = Auditor(radius=radius, timeout=timeout), Deadline(timeout)

    def trying(name: str) -> None:
        progress(f"Trying {name}", 0, 0)

    if isinstance(loaded, TileSystem) and not _goes_by_distance(loaded, any(of_the_distance.values())):
        refuse(of_the_distance, "on a set that is strengthened by its order")
        search, audits = mend(loaded, distance, max_side, deadline, trying)
    else:
        search = search_for.strengthen(loaded, distance, radius, max_side, deadline, trying, tiles)
        progress("Auditing", 0, 0)
        audits = (auditor.audit(search.found, loaded),) if search.found else ()
        weighed = [_weighed(choice, loaded, audit, timeout) for audit in audits for choice in search.choices]
        search = replace(search, choices=unbeaten(weighed))
    return Result(
        "strengthen",
        tilesets=audits,
        search=search,
        settings={"distance": distance, "radius": radius, "max_side": max_side} | ({"tiles": tiles} if tiles else {}),
        warnings=warnings_of(loaded),
    )


def _goes_by_distance(system: TileSystem, asked: bool) -> bool:
    """It says nothing of the edges of a shape or a ribbon, so a rectilinear one goes by it only if that is `asked`."""
    if system.not_audited:
        return True
    analysis = analyse(system)
    return not system.doubles and bool(analysis.rectilinear) and (asked or isinstance(analysis.kind, Quadrant))


def _weighed(choice: Choice, source: Rule | TileSystem, audit: TileSetAudit, timeout: float) -> Choice:
    """With the rate of its faults and its facet barrier, which `audit` already has for the recommended set."""
    system = choice.system
    rates = audit.counted if system is audit.system else None
    faults = (rates or rates_of(system, source, Deadline(timeout))).faults
    order, constant = (None if each is None else plain(float(each)) for each in (faults.order, faults.constant))
    shape = analyse(system).rectilinear
    facet = audit.facet if system is audit.system else facet_barriers(system, Deadline(timeout))
    barriers = facet.barriers if facet and facet.status != Status.UNKNOWN else None
    return replace(choice, order=order, constant=constant, facet=barriers, may_stall=bool(shape and shape.stalls))
