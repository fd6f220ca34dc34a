"""Measured defects of ribbons, tubes and shapes beside their budgets, which are kept in `ribbons.json`.

`python -m benchmarks.ribbons` prints the saved data, and exits 1 if a target is missed. With `--renew` it first
measures all the sets, or those whose names start as given.
"""

import argparse
import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

import verify
from benchmarks.laboratory import copier, uneven
from model.tiles.system import TileSystem

DATA = Path(__file__).with_suffix(".json")
EXPONENT_TARGET, RATIO_TARGET = 0.3, 3
WORD, PRECISION = (0, 1), 0.2


class Case(NamedTuple):
    name: str
    system: TileSystem
    gse: tuple[float, ...]
    scheme: str | None = None
    gap: float = 0.1
    targeted: bool = False  # whether its exponent and its rate are held to the count


def cases(samples: Path | None) -> Iterator[Case]:
    for rows, gse in ((1, (4, 5, 6)), (2, (4, 5, 6)), (3, (4, 4.5, 5)), (4, (3.5, 4))):
        yield Case(f"ideal {rows}", copier(WORD, rows), gse, targeted=rows < 4)
    for rows in (1, 2, 3, 4):
        yield Case(f"wrong pairs {rows}", uneven(copier(WORD, rows), spread=0), (5, 6) if rows < 3 else (5,))
    yield Case("tube", verify.tileset("tube"), (5, 6, 7))
    yield Case("tube proofread:2", verify.tileset("tube"), (4, 5, 6), "proofread:2", targeted=True)
    yield Case("copier proofread:2", copier((0, 1, 1, 0)), (4, 5, 6), "proofread:2")
    if samples:
        square = verify.tileset(samples / "xgrow" / "UnarySquare.tiles")
        yield Case("square", square, (4, 5, 6), gap=0.5)
        yield Case("square proofread:2", square, (4, 5, 6), "proofread:2", gap=0.5)


def measured(case: Case, seconds: float, workers: int | None) -> dict[str, Any]:
    """The numbers that are kept of one set."""
    options = {"precision": PRECISION, "max_seconds": seconds, "workers": workers}
    (rate,) = verify.rate(case.system, scheme=case.scheme, gse=case.gse, gap=case.gap, **options).rates

    def short(numbers: Any, *names: str) -> dict[str, float | None]:
        return {name: (number := getattr(numbers, name)) and float(f"{number:.3g}") for name in names}

    law, ends = rate.defects, ("value", "low", "high")
    points = [{"gse": p.gse, "method": p.method} | short(p.defects, *ends, "predicted") for p in rate.points]
    kept = {"gap": case.gap, "per": rate.per, "targeted": case.targeted} | short(law, "order", "constant")
    return kept | {"exponent": short(law.exponent or verify.Estimate(None), *ends), "points": points}


def misses(found: dict[str, Any]) -> bool:
    """Whether the exponent or a rate is further from the count than the targets allow."""
    ratios = [(point["value"] or 0) / point["predicted"] for point in found["points"]]
    close = abs((found["exponent"]["value"] or 0) - found["order"]) <= EXPONENT_TARGET
    return not (close and all(1 / RATIO_TARGET <= ratio <= RATIO_TARGET for ratio in ratios))


def row(name: str, found: dict[str, Any]) -> str:
    fit = verify.Estimate(**found["exponent"])
    ratios = (f"{p['value'] / p['predicted']:.2g}" if p["value"] and p["predicted"] else "-" for p in found["points"])
    gses = ", ".join(f"{point['gse']:g}" for point in found["points"])
    budget = f"{found['constant']:g}ε^{found['order']:g} per {found['per']}"
    return f"| {name} | {budget} | {fit} | {gses} | {', '.join(ratios)} |"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--renew", nargs="*", metavar="NAME", help='as in "ideal" or "wrong pairs 2"')
    parser.add_argument("--samples", type=Path, help="a folder whose xgrow/ holds rgrow's UnarySquare.tiles")
    parser.add_argument("--max-seconds", type=float, default=120, help="for each point")
    parser.add_argument("--workers", type=int)
    asked, data = parser.parse_args(), json.loads(DATA.read_text()) if DATA.exists() else {}
    for case in cases(asked.samples) if asked.renew is not None else ():
        if case.name.startswith(tuple(asked.renew or [""])):
            data[case.name] = measured(case, asked.max_seconds, asked.workers)
            lines = (f" {json.dumps(name)}: {json.dumps(data[name])}" for name in sorted(data))
            DATA.write_text("{\n" + ",\n".join(lines) + "\n}\n")
    print("| set | budget | exponent | Gse | measured over counted |\n" + "|---" * 5 + "|")
    print("\n".join(row(name, found) for name, found in data.items()))
    return int(any(found["targeted"] and misses(found) for found in data.values()))


if __name__ == "__main__":
    raise SystemExit(main())
