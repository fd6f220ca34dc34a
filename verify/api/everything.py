"""The whole paper in one call."""

from dataclasses import replace
from functools import partial
from itertools import product
from typing import Any

from model.patterns import catalogue
from proofs.resilience import boolean_arrays as arrays
from proofs.smt.solver import DEFAULT_TIMEOUT
from proofs.verdict import Check
from sim.runs.conditions import DEFAULT_GSE, GAP, sweep_at
from sim.sweeps.driver import Stopping
from sim.sweeps.sweep import run_sweep
from sim.sweeps.workers import pool
from sim.sweeps.workplace import Workplace
from verify.api.auditing import Auditor
from verify.api.calls import Progress, quiet, recorded
from verify.api.comparing import Family, measured, sweep_of
from verify.api.proving import prove
from verify.api.rating import measured_rates
from verify.api.sheet_rates import Interior
from verify.results import Result

_SIZE, _RUNS = 64, 20
_FRONT_GSE, _FRONT_STOPPING = 5.9, Stopping(precision=0.3, seconds=30, most_repeats=16)


@recorded
def all_tilesets(
    *,
    tiles: str = "closed",
    boolean_arrays: bool = False,
    seed: int = 0,
    workers: int | None = None,
    timeout: float = DEFAULT_TIMEOUT,
    progress: Progress = quiet,
) -> Result:
    """Prove the theorems, audit the catalogue, and measure the error rates of the paper's three patterns briefly.

    Every compact set is required to force 1. `boolean_arrays` adds the audit of all 256 of those.

    >>> result = all_tilesets()
    >>> result.ok, len(result.tilesets), len(result.curves)
    (True, 16, 6)
    """
    families = [Family.of(name, tiles=tiles) for name in catalogue.names()]
    simulated = families[: len(catalogue.PAPER)]
    sweep, auditor = sweep_of(simulated, [DEFAULT_GSE], _SIZE, seed), Auditor(timeout=timeout, slips=False)
    runs = run_sweep(sweep, _RUNS, Workplace(workers=workers, progress=partial(progress, "Simulating")))
    interiors = [Interior.of(system, f.source, system.scheme) for f in simulated for system in f.systems]
    tasks = [[each.task(at, "direct") for at in sweep_at(each.system, _FRONT_GSE, GAP)] for each in interiors]
    place = Workplace(workers=workers, progress=partial(progress, "Measuring"))
    rates = measured_rates(interiors, tasks, _FRONT_STOPPING, seed, place)
    theorems = prove(timeout=timeout, progress=progress).theorems

    audits = []
    for done, family in enumerate(families):
        progress("Auditing", done, len(families))
        plain, compact = family.systems
        audits += [
            auditor.audit(plain, family.source),
            replace(auditor, required=1).audit(compact, family.source),
        ]

    records: tuple[dict[str, Any], ...] = ()
    if boolean_arrays:
        records, verdict = _boolean_arrays(workers, timeout, progress)
        theorems += (verdict,)
    result = Result(
        "all-tilesets",
        theorems=theorems,
        tilesets=tuple(audits),
        arrays=records,
        settings={"tiles": tiles},
        rates=rates,
    )
    return measured(result, simulated, sweep, runs)


def _boolean_arrays(
    workers: int | None, timeout: float, progress: Progress
) -> tuple[tuple[dict[str, Any], ...], Check]:
    operators = list(product(range(16), repeat=2))
    audits = []
    with pool(workers) as computer:
        for audit in computer.unordered(lambda ops, stop: arrays.audit_array(ops[0], ops[1], timeout), operators):
            audits.append(audit)
            progress("Boolean arrays", len(audits), len(operators))
    audits.sort(key=lambda audit: (audit[0]["op1"], audit[0]["op2"]))
    return tuple(record for record, _ in audits), arrays.summary(audits)
