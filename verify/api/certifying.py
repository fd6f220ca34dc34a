"""A certificate for one tile set, which Coq checks without tileproof."""

import os
from collections.abc import Iterable
from dataclasses import replace
from functools import partial
from pathlib import Path

from model import limits
from model.errors import InputError
from model.patterns.rules import Rule
from model.schemes.recasting import as_rule
from model.schemes.windows import occurring
from model.tiles.system import TileSystem
from proofs.coq import runner
from proofs.coq.certificate import certifiable, certificate
from proofs.coq.distance import distance_claim
from proofs.coq.syntax import HEADING
from proofs.growth.scopes import QUADRANT, departures
from proofs.resilience.forcing import forced_mismatches
from proofs.smt.solver import DEFAULT_TIMEOUT, Deadline
from proofs.verdict import Check, Status, counted
from verify.api.calls import FilePath, Progress, quiet, recorded
from verify.api.sources import Source, load, tileset, warnings_of
from verify.api.writing import write_into
from verify.results import Result, TileSetAudit


@recorded
def certify(
    source: Source,
    out: FilePath,
    *,
    scheme: str | None = None,
    tiles: str = "closed",
    distance: int | None = None,
    timeout: float = DEFAULT_TIMEOUT,
    progress: Progress = quiet,
) -> Result:
    """Write a proof that this tile set grows its pattern into the folder `out`, and have Coq check it if installed.

    The proof also says that a mismatch forces another, where that holds, and that the error distance is at least
    `distance`. By default that is the one which an audit finds, if Coq can check it. `timeout` is the seconds allowed
    to each file, and a third of those allowed if Coq must try every patch. With none, as here, the proof is written but
    stays undecided.

    >>> result = certify("triangle", folder, timeout=0)
    >>> result.ok, (folder / "Certificate.v").exists()
    (False, True)
    """
    if distance is not None:
        limits.require_between("the distance", distance, 2, limits.RADIUS + 1)
    loaded, deadline = load(source), Deadline(timeout)
    system = tileset(loaded, scheme, tiles=tiles)
    certifiable(system)
    rule = loaded if isinstance(loaded, Rule) else _own_growth(loaded)
    progress("Writing the certificate", 0, 0)
    forced = forced_mismatches(system, deadline=deadline)
    made_of = None if system is loaded else rule
    claim, resists = distance_claim(system, made_of, tiles, distance, Deadline(timeout), bool(forced.value))
    made = certificate(system, rule, system.scale // getattr(loaded, "scale", 1), bool(forced.value), claim)
    _require_room(Path(out), made.files)
    files = write_into(out, made.files.items())

    doubt = f"Coq was not found; {runner.INSTALL}"
    if runner.installed():
        seconds = min(3 * timeout, 1e6) if claim and claim.searched else timeout
        doubt = runner.objection(made.files, seconds, partial(progress, "Checking in Coq"))
    growth, others = _growth(system, rule, made.cases), [_forcing(forced), resists]
    if doubt:
        growth = replace(growth, status=Status.UNKNOWN, detail=doubt)
        unchecked = partial(replace, status=Status.UNKNOWN, detail="the certificate was not checked", value=None)
        others = [unchecked(each) if each.status == Status.PROVED else each for each in others]
    return Result(
        "certify",
        theorems=(growth, *others),
        tilesets=(TileSetAudit(system),),
        settings={"tiles": tiles, "out": os.fspath(out)},
        warnings=warnings_of(loaded),
        files=tuple(files),
    )


def _own_growth(system: TileSystem) -> Rule:
    """A set that lacks some types still fills its quadrant if a substitution shows that they are never wanted."""
    rule = as_rule(certifiable(system))
    return replace(rule, partial=False) if rule.partial and occurring(rule) else rule


def _growth(system: TileSystem, rule: Rule, cases: int) -> Check:
    gaps = ", which may leave sites empty" if rule.partial else ""
    detail = (
        f"From its seed, in any order, the set grows one pattern{gaps}. The induction has {counted(cases, 'case')}."
    )
    return Check("certified-growth", Status.PROVED, QUADRANT + departures(system), detail)


def _forcing(forced: Check) -> Check:
    """What the certificate claims, given the audit's forced count."""
    name, scope = "certified-forcing", "every full 3x3 patch of the seed and the types in solution"
    if forced.value:
        return Check(name, Status.PROVED, scope, "A mismatch on an input side of the centre forces another.")
    if forced.status == Status.UNKNOWN:
        return Check(name, Status.UNKNOWN, scope, f"the forced count is undecided ({forced.detail})")
    return Check(name, Status.NOT_APPLICABLE, scope, forced.detail)


def _require_room(folder: Path, names: Iterable[str]) -> None:
    """An earlier certificate may be replaced. Somebody's own Makefile or README may not."""
    try:
        with (folder / "Certificate.v").open("rb") as earlier:
            if earlier.read(len(HEADING)) == HEADING.encode():
                return
    except OSError:
        pass
    for name in names:
        if os.path.lexists(folder / name):
            raise InputError("the certificate would replace this file", "choose a new folder", folder / name)
