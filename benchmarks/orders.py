"""Sets the order that an audit gives beside the exponent that simulation measures, and its "1 in N" beside the rate.

Run as `python -m benchmarks.orders`. It exits with 1 if an exponent is more than 0.35 from its order and the set's own
answers give no warning, or if a printed figure is wrong by more than a factor of 5. Set TILEPROOF_SAMPLES to include
rgrow's example sets. The rows are saved in `benchmarks/data/orders.json`.
"""

import math
import os
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import verify
from benchmarks.laboratory import copier, random_set
from model.tiles.strengths import UNITS
from proofs.slips.counting import usual_gse
from verify.answers.resistance import cautions, figure_of, resistance

CASES = Path(__file__).parents[1] / "tests" / "cases"
_CLOSE, _FACTOR = 0.35, 5
_GSES = {1: (7, 8.5, 10), 2: (5, 6, 7), 3: (5, 6, 7)}  # of an ordinary bond, by the order
_LONGER = 15  # seconds for a point
_SHAPE_GAP = 0.5  # nearer to melting, a large shape is never whole
_OWN = "copier_plain copier_proofread copier_uneven out_of_turn lid side_rod strong_turn running_xor star_xor"
_SCHEMES = {
    "triangle": ("plain", "compact", "compact:3x2", "proofread:2", "snake:2"),
    "carpet": ("plain", "compact"),
    "ribbon": ("as-is", "proofread:2"),
    "tube": ("as-is", "proofread:2"),
}


def sets() -> Iterator[tuple[str, Any, str | None]]:
    """A name, a source and a scheme."""
    yield from ((f"{name} {scheme}", name, scheme) for name, own in _SCHEMES.items() for scheme in own)
    yield from ((name, CASES / f"{name}.yaml", None) for name in _OWN.split())
    yield from ((name, CASES / f"{name}.tiles", None) for name in ("side_shoot", "bare_shoot", "staircase"))
    yield "running_xor proofread:4", CASES / "running_xor.yaml", "proofread:4"
    yield "copier of 3 rows", copier((0, 1), 3), None
    yield from ((f"random {number}", random_set(number)[0], None) for number in range(12))
    if folder := os.environ.get("TILEPROOF_SAMPLES"):
        files = sorted(path for path in Path(folder, "xgrow").iterdir() if path.suffix in (".tiles", ".yaml"))
        yield from ((path.name, path, None) for path in files)
        yield "UnarySquare.tiles proofread:2", Path(folder, "xgrow", "UnarySquare.tiles"), "proofread:2"


def measured_well(source: Any, **options: Any) -> verify.Result:
    """With more time if the exponent is too uncertain to be judged. That does not depend on how near it is."""
    result = verify.rate(source, **options)
    fit = getattr(result.rates[0], result.rates[0].chief).exponent
    if fit.value is None or (fit.low is not None and fit.high - fit.low < _CLOSE):
        return result
    return verify.rate(source, **options | {"max_seconds": _LONGER})


def row(name: str, source: Any, scheme: str | None) -> dict[str, Any] | None:
    """None if the audit finds no defect, as for a set that does not grow."""
    (audit,) = verify.audit(source, scheme=scheme).tilesets
    if not (audit.budget and audit.budget.defects):
        return None
    unit, gap = audit.system.strengths.unit / UNITS, _SHAPE_GAP if audit.budget.kind == "finite" else 0.1
    order = float(resistance(audit).order)
    found: dict[str, Any] = {"set": name, "order": order, "status": audit.budget.status.value}
    found["warnings"] = [each.text for each in cautions([audit]) if not audit.facet]
    options = {"scheme": scheme, "precision": 0.2, "max_seconds": 2.5 * min(order, 3)}
    try:
        result = measured_well(source, gse=[gse / unit for gse in _GSES[min(math.ceil(order), 3)]], gap=gap, **options)
    except verify.InputError as error:
        return found | {"exponent": None, "warnings": [*found["warnings"], error.cause]}
    (rate,) = result.rates
    fit = getattr(rate, rate.chief).exponent
    found["exponent"] = fit and fit.value is not None and [fit.value, fit.low, fit.high]
    told = (warning.partition(": ")[2] for warning in result.warnings if "Gse" in warning)
    found["warnings"] += [warning for warning in told if not warning.startswith("time ran out before the precision")]
    if not found["exponent"] and not found["warnings"]:
        found["warnings"].append(rate.verdict)
    if figure := figure_of(audit):
        options["max_seconds"] *= 4  # a short run with splitting comes out too low
        (rate,) = verify.rate(source, gse=usual_gse(audit.system), **options | {"precision": 0.3}).rates
        measured = getattr(rate.points[0], rate.chief)
        found["over_figure"] = [each and each / figure for each in (measured.value, measured.low, measured.high)]
    return found


def misses(found: dict[str, Any]) -> list[str]:
    """What a row has against the product."""
    near = found["exponent"] and abs(found["exponent"][0] - found["order"]) <= _CLOSE
    ratio = found.get("over_figure", [1])[0]
    met = {"exponent": near or found["warnings"], "figure": 1 / _FACTOR <= (ratio or 0) <= _FACTOR}
    return [target for target, is_met in met.items() if not is_met]


def orders(only: tuple[str, ...] = ()) -> list[dict[str, Any]]:
    rows = []
    for name, source, scheme in sets():
        if (not only or name in only) and (found := row(name, source, scheme)):
            rows.append(found)
            numbers = (" ".join(f"{n or 0:.2f}" for n in found.get(key) or ()) for key in ("exponent", "over_figure"))
            print(
                f"{name:36} {found['order']:<5.3g}", *numbers, *misses(found), *found["warnings"], sep=" | ", flush=True
            )
    return rows


if __name__ == "__main__":
    from benchmarks.figures import save

    measured = orders(tuple(sys.argv[1:]))
    if not sys.argv[1:]:
        save("orders", measured)
    raise SystemExit(any(map(misses, measured)))
