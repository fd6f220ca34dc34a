"""Writes the manual's measured tables and its main figure from the data in `benchmarks/data/`.

Run as `python -m benchmarks.figures`. With `--renew` it first measures everything again, or the experiments named.
A table stands in its page between `<!-- measured: NAME -->` and `<!-- end -->`.
"""

import argparse
import json
import re
from collections.abc import Callable, Iterator
from itertools import pairwise
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.colors import ListedColormap
from matplotlib.figure import Figure

import verify
from benchmarks.experiments import BLOCKS, EXPERIMENTS, Rows
from model.amounts import roughly
from model.output import write_file
from verify import Estimate
from verify.draw.figures import rendered

DATA = Path(__file__).with_name("data")
DOCS = DATA.parents[1] / "docs"
_TABLE = re.compile(r"(<!-- measured: (\S+) -->\n).*?(<!-- end -->)", re.DOTALL)
_POWERS = {1: "ε", 2: "ε²", 3: "ε³", 4: "ε⁴"}

Table = Iterator[list[Any]]  # the first row is the heading


def saved(name: str) -> Rows:
    return json.loads((DATA / f"{name}.json").read_text())


def save(name: str, rows: Rows) -> None:
    def short(number: str) -> float:
        return float(f"{float(number):.4g}")

    rows = json.loads(json.dumps(rows), parse_float=short)
    write_file(DATA / f"{name}.json", "[\n" + ",\n".join(f" {json.dumps(row)}" for row in rows) + "\n]\n")


def _estimate(numbers: dict[str, Any]) -> Estimate:
    return Estimate(numbers["value"], numbers["low"], numbers["high"])


def _counted(row: dict[str, Any]) -> str:
    return f"{row['constant']:.3g}" + _POWERS.get(row["order"], f"ε^{row['order']:g}")


def _ratios(row: dict[str, Any]) -> str:
    ratios = [point["value"] / point["counted"] for point in row["points"] if point["value"]]
    return " to ".join(dict.fromkeys(f"{pick(ratios):.2g}" for pick in (min, max)))


def _fronts(rows: Rows) -> Table:
    yield ["pattern", "scheme", "types", "scale", "counted faults", "measured exponent", "measured over counted"]
    for row in rows:
        found = [_counted(row), _estimate(row["exponent"]), _ratios(row)]
        yield [row["pattern"], f"`{row['scheme']}`", row["types"], row["scale"], *found]


def _gaps(rows: Rows) -> Table:
    plain, compact = ([row for row in rows if row["scheme"] == scheme] for scheme in ("plain", "compact"))
    yield ["gap", *(row["gap"] for row in plain)]
    yield ["width", *(row["width"] for row in plain)]
    yield ["plain", *map(_ratios, plain)]
    yield ["compact", *map(_ratios, compact)]


def _equal_speed(rows: Rows) -> Table:
    yield ["scheme", "Gse", "faults per cell"]
    for row in sorted(rows, key=lambda row: row["points"][0]["high"]):
        yield [f"`{row['scheme']}`", row["points"][0]["gse"], _estimate(row["points"][0])]


def _boundaries(rows: Rows) -> Table:
    yield ["boundary", "longest facet", "mismatches per tile", "first errors per tile", "time (s)"]
    for row in rows:
        errors = [_estimate(row["mismatches"]), _estimate(row["first_errors"])]
        yield [
            "finished first" if row["two_stage"] else row["boundary"],
            row["facet"],
            *errors,
            f"{row['seconds']:,.0f}",
        ]


def _ribbons(rows: Rows) -> Table:
    yield ["set", "counted defects", "measured exponent", "measured over counted", "in slower growth"]
    for row in rows:
        yield [row["set"], _counted(row), _estimate(row["exponent"]), _ratios(row), _ratios(row["slower"])]


def _wrong_pairs(rows: Rows) -> Table:
    def gains(ribbons: Rows, key: str) -> list[str]:
        """For each bit and column. A ribbon has two rows more than its two bits take."""
        rates = [row["points"][0][key] * (count + 1) for count, row in enumerate(ribbons, 1)]
        found = [roughly(before / after) for before, after in pairwise(rates)]
        return [*found, "-"][:2]

    yield ["bonds", "second row, counted", "third, counted", "second, measured", "third, measured"]
    for name, ribbons in (("ideal", saved("ribbons")[:3]), ("with wrong pairs", rows)):
        yield [name, *gains(ribbons, "counted"), *gains(ribbons, "value")]


_TABLES: dict[str, Callable[[Rows], Table]] = {
    "fronts": _fronts,
    "gaps": _gaps,
    "equal-speed": _equal_speed,
    "boundaries": _boundaries,
    "ribbons": _ribbons,
    "wrong-pairs": _wrong_pairs,
}


def filled(page: str) -> str:
    """A page with each of its measured tables written anew."""

    def table(place: re.Match[str]) -> str:
        heading, *rows = (f"| {' | '.join(map(str, row))} |\n" for row in _TABLES[place[2]](saved(place[2])))
        return place[1] + heading + "|---" * (heading.count("|") - 1) + "|\n" + "".join(rows) + place[3]

    return _TABLE.sub(table, page)


def _draw_fronts(figure: Figure) -> None:
    figure.set_size_inches(6, 3.8)
    axes = figure.subplots()
    for row, marker in zip(saved("fronts")[:3], "os^", strict=True):
        gses, values, lows, highs, counts = (
            [p[key] for p in row["points"]] for key in ("gse", "value", "low", "high", "counted")
        )
        (line,) = axes.plot(gses, counts, linewidth=0.9)
        axes.vlines(gses, lows, highs, color=line.get_color())
        axes.plot(gses, values, marker, color=line.get_color(), label=f"{row['scheme']}, counted as {_counted(row)}")
    axes.set(xlabel="$G_{se}$, the energy of a bond", ylabel="faults per cell", yscale="log")
    axes.legend(frameon=False, loc="upper right")


def _draw_facets(figure: Figure) -> None:
    """Above, each scheme grown between finished axes. Below, its rows on a fixed edge."""
    figure.set_size_inches(9, 5)
    shades = ListedColormap(["white", "#e4e4e4", "#555555", "#f6b9b0", "#c0281a"])
    for (above, below), scheme in zip(figure.subplots(2, len(BLOCKS), sharey="row").T, BLOCKS, strict=True):
        right, pictures = np.array(verify.grow("triangle", 128, scheme=scheme).labels(), dtype=object), []
        for seed in range(11):
            options = {"gse": 7, "gmc": 13.5, "size": 128, "fill": 0.4, "two_stage": True, "seed": seed}
            run = verify.simulate("triangle", scheme=scheme, **options).assemblies[0][1]
            labels = np.array(run.labels(), dtype=object)
            pictures.append(np.where(run.grid < 0, 0, 1 + (labels == "1") + 2 * (labels != right)))
        cells = sorted(pictures, key=lambda picture: np.count_nonzero(picture > 2))[len(pictures) // 2]
        above.imshow(cells, cmap=shades, vmin=0, vmax=4, origin="lower", interpolation="nearest")
        above.set(title=scheme, xticks=[], yticks=[])
        for row, marker in zip((row for row in saved("facets") if row["scheme"] == scheme), "os", strict=True):
            gses, values = ([point[key] for point in row["points"]] for key in ("gse", "value"))
            told = f"{row['edge']}: {row['order']}, measured {row['exponent']['value']:.2f}"
            below.plot(gses, values, marker, linestyle="-", linewidth=0.9, markersize=4, label=told)
        below.set(xlabel="$G_{se}$", yscale="log", xlim=(3, 16), ylim=(1e-11, 1e-4))
        below.legend(frameon=False, fontsize=7, loc="lower left")
    figure.axes[len(BLOCKS)].set_ylabel("rows per site and arrival")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--renew", nargs="*", choices=list(EXPERIMENTS), metavar="NAME")
    if (names := parser.parse_args().renew) is not None:
        for name in names or EXPERIMENTS:
            save(name, EXPERIMENTS[name]())
    for page in DOCS.glob("*.md"):
        if (text := page.read_text("utf-8")) != (new := filled(text)):
            write_file(page, new)
    write_file(DOCS / "images" / "steady-front.png", rendered(_draw_fronts, ".png"))
    write_file(DOCS / "images" / "facets.png", rendered(_draw_facets, ".png"))


if __name__ == "__main__":
    main()
