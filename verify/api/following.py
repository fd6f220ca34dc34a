"""A protocol that the user gives, followed for `simulate` and `rate`."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace

from model import limits
from model.amounts import molar, spelt, time_in
from model.errors import InputError, UnsuitableError, refuse
from model.formats.options import IN_TIME
from model.formats.protocol_file import read_chemistry, read_protocol
from model.protocols import Protocol, Thermodynamics, step
from model.tiles.canvases import Canvas
from model.tiles.system import TileSystem
from sim.kernel.machine.clock import clock
from sim.runs.conditions import require_engine, require_number
from sim.runs.wanted import Wanted
from sim.sweeps.sweep import run_seed
from sim.sweeps.workers import pool
from sim.sweeps.yields import Bench, courses, joined
from verify.answers import reservations
from verify.api.calls import FilePath, Progress
from verify.plans import Plan
from verify.results import Result

USUAL_CONCENTRATION, USUAL_HOURS, USUAL_ASSEMBLIES = "100nM", 24.0, 256


@dataclass(frozen=True)
class Asked:
    """The options that describe the bench, as they were given."""

    protocol: FilePath | None = None
    celsius: float | None = None
    hours: float | str | None = None
    concentration: str | None = None
    seeds: str | None = None
    chemistry: str | None = None
    alpha: float | None = None

    def __bool__(self) -> bool:
        return self.protocol is not None or self.celsius is not None

    def settled(self, system: TileSystem) -> Protocol:
        """An option overrules the protocol's file, that the tile file, and that the default."""
        if self.protocol is None:
            hours = USUAL_HOURS if self.hours is None else time_in("h", self.hours)
            found = Protocol(() if self.celsius is None else (step(hours, self.celsius),))
        else:
            refuse({"celsius": self.celsius, "hours": self.hours}, "with --protocol")
            found = read_protocol(self.protocol)
        options, usual = system.options, Thermodynamics()
        alpha = usual.alpha if options.alpha is None else options.alpha
        chemistry = found.chemistry or Thermodynamics(alpha, options.rate_constant or usual.k)
        if self.chemistry is not None:
            chemistry = read_chemistry(self.chemistry, chemistry)
            refuse({"alpha": self.alpha if "alpha" in self.chemistry.lower() else None}, "beside that of --chemistry")
        if self.alpha is not None:
            require_number("alpha", self.alpha, -50, 50)
            chemistry = replace(chemistry, alpha=self.alpha)
        amount = found.concentration if self.concentration is None else molar(self.concentration)
        seeds = found.seeds if self.seeds is None else seeds_in(self.seeds)
        return replace(found, concentration=amount or molar(USUAL_CONCENTRATION), seeds=seeds, chemistry=chemistry)


def seeds_in(text: str) -> float:
    """In mol per litre."""
    return molar(text, "the concentration of seeds")


def require_fewer_seeds(system: TileSystem, seeds: float, concentration: float) -> None:
    """Refuse seeds that could not have one tile each of any type."""
    if seeds > (most := concentration * max(system.concentrations)):
        cause = f"there are more seeds than tiles: {spelt(seeds)} of seeds, and at most {spelt(most)} of a type"
        raise InputError(cause, "give fewer --seeds, or a higher --concentration")


def bench_of(system: TileSystem, protocol: Protocol, canvas: Canvas | None = None) -> Bench:
    """For a protocol that is settled."""
    assert protocol.chemistry and protocol.concentration
    require_fewer_seeds(system, protocol.seeds or 0, protocol.concentration)
    wanted = Wanted(system, protocol.size, canvas, seeds=protocol.seeds is not None)
    return Bench(wanted, protocol.chemistry, protocol.concentration, protocol.seeds)


def simulated(
    system: TileSystem,
    asked: Asked,
    canvas: Canvas | None,
    runs: int,
    seed: int,
    workers: int | None,
    fission: str | None,
    engine: str,
    progress: Progress,
) -> Result:
    """So many assemblies, each of which is a run."""
    protocol = asked.settled(system)
    bench = replace(bench_of(system, protocol, canvas), fission=fission, engine=engine)
    if bench.wanted.unseeded:
        refuse({"fission": fission}, "on a shape that forms with no seed")
    progress("Simulating", 0, 0)
    with pool(workers) as computer:
        (course,) = courses(bench, [protocol.steps], runs, seed, computer, with_runs=not bench.wanted.unseeded)
    assert course
    result = result_of("simulate", Plan(bench, protocol.steps, course), {"seed": seed, "engine": engine})
    return replace(result, runs=course.runs, assemblies=((course.runs[0], course.shown),) if course.shown else ())


def rated(
    sets: Mapping[str, TileSystem],
    asked: Asked,
    unused: Mapping[str, object],
    precision: float,
    max_seconds: float,
    engine: str,
    seed: int,
    workers: int | None,
    progress: Progress,
) -> Result:
    """The yield, until its interval is within `precision` of it."""
    refuse(unused, "with a temperature in °C")
    if len(sets) > 1:
        raise InputError("a protocol is followed for one set at a time", "name one with --scheme")
    (system,), seed = sets.values(), limits.require_between("the seed", seed, 0, 2**64 - 1)
    protocol = asked.settled(system)
    bench, course = replace(bench_of(system, protocol), engine=require_engine(engine)), None
    progress("Measuring", 0, 0)
    until, close = clock() + max_seconds, False
    with pool(workers) as computer:
        while not close and clock() < until:
            more = course.assemblies if course else USUAL_ASSEMBLIES
            if found := courses(bench, [protocol.steps], more, run_seed(seed, more, not course), computer, until)[0]:
                course = joined(course, found)
                share = course.estimate()
                close = ((share.high or 0) - (share.low or 0)) / 2 <= precision * max(share.value or 0, 0.01)
    if course is None:
        raise UnsuitableError("time ran out before the protocol could be followed to its end", "raise --max-seconds")
    settings = {"seed": seed, "engine": engine, "precision": precision, "max_seconds": max_seconds}
    result = result_of("rate", Plan(bench, protocol.steps, course), settings)
    late = () if close else (reservations.ROUGH,)
    return replace(result, warnings=(*result.warnings, *late))


def result_of(command: str, plan: Plan, settings: dict[str, object]) -> Result:
    """A protocol takes the place of a file's own anneal, and seeds that of its Gfc."""
    bench, system = plan.bench, plan.bench.wanted.system
    canvas, end = bench.wanted.simulator.canvas, bench.conditions(plan.steps[-1].last)
    settings = settings | {"gse": end.gse, "gmc": end.gmc, "concentration": bench.concentration, "canvas": str(canvas)}
    warnings = list(system.warnings)
    if bench.wanted.several:
        warnings.append(f"{system.name} can grow in several ways, so a whole assembly with no mismatch counts as right")
    if plan.steps[-1].last > plan.steps[0].first:
        warnings.append("the protocol ends warmer than it begins; an anneal runs from warm to cold")
    if (seeds := bench.seeds) and seeds > (most := bench.concentration * bench.wanted.most_seeds(bench.wanted.needs)):
        warnings.append(
            f"the tiles suffice for only {spelt(most)} of whole assemblies, or {most / seeds:.0%} of the seeds"
        )
    replaced = {IN_TIME["gfc"]} if bench.seeds else set()
    left_out = tuple(feature for feature in system.not_simulated if feature not in replaced)
    return Result(command, protocol=plan, settings=settings, warnings=tuple(warnings), left_out=left_out)


def depletion(system: TileSystem, seeds: str | None, gmc: float) -> float:
    """The concentration of the seeds over that of a type: by `seeds`, or else by the file's Gfc."""
    each, gfc = math.exp((system.options.alpha or 0) - gmc), system.options.gfc
    amount = seeds_in(seeds) if seeds is not None else 0 if gfc is None else each * math.exp(gmc - gfc)
    require_fewer_seeds(system, amount, each)
    return amount / each
