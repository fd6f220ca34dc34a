"""Choosing a scheme: all of them side by side, or a search for the cheapest that is strong enough."""

from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

from model import limits
from model import schemes as scheme_table
from model.errors import TooLargeError, UnsuitableError
from model.patterns.rules import Rule
from model.schemes.boundary import with_boundary
from model.tiles.system import TileSystem
from proofs.resilience import strengthen as search_for
from proofs.resilience.distance import DEFAULT_RADIUS
from proofs.smt.solver import DEFAULT_TIMEOUT, Deadline
from sim.runs.conditions import DEFAULT_GSE, gse_values
from sim.sweeps.workplace import Workplace
from verify.api.auditing import Auditor
from verify.api.calls import Progress, quiet, recorded
from verify.api.sources import SchemeNames, Source, load, scheme_names, warnings_of
from verify.results import Result

if TYPE_CHECKING:
    from sim.sweeps.front_rates import Rate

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
    max_seconds: float = 20,
    progress: Progress = quiet,
) -> Result:
    """Audit the usual schemes that suit a source, or those named. With `measure`, simulate each as well.

    Each is then grown from its seed at `gse`, and also as a steady front, for up to `max_seconds`, at the Gse that
    makes it as fast as the first set is at `gse`. Those `rates` say which makes the fewest faults at one speed.

    >>> [(a.scale, a.error_distance) for a in schemes("triangle", scheme=["minimal", "proofread:2"]).tilesets]
    [(1, 1), (2, 2)]
    """
    loaded, auditor = load(source), Auditor(radius=radius, timeout=timeout)
    systems: dict[str, TileSystem] = {}
    notes: list[str] = []
    for name in scheme_names(loaded, scheme or _usual(loaded)):
        try:
            systems[name] = scheme_table.apply(loaded, name, tiles)
        except (UnsuitableError, TooLargeError) as error:
            if scheme or name == "plain":
                raise
            notes.append(f"{name} is left out: {error.cause}.")
    rates: tuple[Rate, ...] = ()
    if measure:
        from sim.sweeps.sweep import run_sweep
        from verify.api.comparing import Family, measured, sweep_of
        from verify.api.equal_speed import at_equal_speed

        balanced = (replace(with_boundary(system, boundary), scheme=name) for name, system in systems.items())
        families = [Family(loaded, tuple(balanced))]
        sweep = sweep_of(families, gse_values([gse]), size, seed)
        rates, said = at_equal_speed(systems, loaded, gse, max_seconds, seed, workers, progress)
        notes = said + notes
        finished = run_sweep(sweep, runs, Workplace(workers=workers, progress=partial(progress, "Simulating")))
    audits = []
    for done, system in enumerate(systems.values()):
        progress("Auditing", done, len(systems))
        audits.append(auditor.audit(system, loaded))
    result = Result(
        "schemes",
        tilesets=tuple(audits),
        rates=rates,
        settings={"radius": radius} | ({"boundary": boundary} if measure else {}),
        notes=tuple(notes),
        warnings=warnings_of(loaded),
    )
    return measured(result, families, sweep, finished) if measure else result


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
    radius: int | None = None,
    max_side: int = 4,
    timeout: float = 2 * DEFAULT_TIMEOUT,
    progress: Progress = quiet,
) -> Result:
    """Find the tile set of scale 1 with the fewest types whose error distance is at least `distance`, and audit it.

    Windows and overlays up to `max_side` are tried for at most `timeout` seconds. The radius is by default
    `distance` - 1, and at least 2. The set is `result.search.found`.

    >>> strengthen("triangle", 3).search.found
    <TileSystem 'triangle' (compact:3x2): 22 tile types>
    """
    limits.require_between("the distance", distance, 1, limits.RADIUS + 1)
    loaded, radius = load(source), max(DEFAULT_RADIUS, distance - 1) if radius is None else radius
    auditor = Auditor(radius=radius, timeout=timeout)
    search = search_for.strengthen(
        loaded, distance, radius, max_side, Deadline(timeout), lambda name: progress(f"Trying {name}", 0, 0)
    )
    return Result(
        "strengthen",
        tilesets=(auditor.audit(search.found, loaded),) if search.found else (),
        search=search,
        settings={"distance": distance, "radius": radius, "max_side": max_side},
        warnings=warnings_of(loaded),
    )
