"""What the plots share: their style, how each curve is told apart, and marks for estimates."""

from __future__ import annotations

import io
import math
import threading
from collections.abc import Callable, Sequence
from functools import cache
from itertools import cycle
from typing import Any, Literal, NamedTuple

import matplotlib.style
from matplotlib import font_manager
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.markers import MarkerStyle
from matplotlib.path import Path
from matplotlib.ticker import FixedLocator, FuncFormatter, NullLocator

from sim.sweeps.estimate import Estimate
from verify.answers.curves import Curve
from verify.answers.rates import Rate
from verify.draw.text import clipped, spelled_out

WIDTH = 6.8  # inches: the text width of a journal page
GREY = "#555555"
# Okabe and Ito's colours, less the yellow that is lost on white.
COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000", "#882255")
_MARKERS = "os^DvPXph<>*"
_ARROW = Path([(-0.5, 0), (0.5, 0), (0, 0), (0, -2), (-0.45, -1.3), (0, -2), (0.45, -1.3)], [1, 2, 1, 2, 1, 2, 2])
_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_MOST_TICKS = 8
_ROUND = ((1,), (1, 3), (1, 2, 5), range(1, 10), [n / 10 for n in range(10, 100)])  # ever finer ticks in a decade
_STYLE: dict[str, Any] = {
    "font.size": 9,
    "axes.titlesize": 9,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.grid": True,
    "axes.axisbelow": True,
    "grid.color": "#ebebeb",
    "legend.frameon": False,
    "legend.fontsize": 8,
    "lines.linewidth": 1.1,
    "lines.markersize": 4.5,
    "savefig.dpi": 200,
    "pdf.fonttype": 42,  # journals refuse Type 3 fonts
    "svg.hashsalt": "tileproof",  # with no date either, equal curves give equal bytes
}
_UNDATED: dict[str, dict[str, Any]] = {".png": {}, ".pdf": {"CreationDate": None}, ".svg": {"Date": None}}
SUFFIXES = tuple(_UNDATED)
_styling = threading.Lock()  # matplotlib's settings are one for all threads

Line = Literal["none", "-", "--", ":"]
Key = tuple[Artist, str]  # an entry of a legend


class StyledCurve(NamedTuple):
    """A curve and how it is drawn, the same in every plot."""

    curve: Any  # a Curve, or a Rate
    colour: str
    marker: str
    hollow: bool

    @property
    def label(self) -> str:
        return f"{literal(self.curve.name, 28)} ({literal(self.curve.scheme, 20)})"

    @property
    def look(self) -> dict[str, Any]:
        face = "white" if self.hollow else self.colour
        return {"color": self.colour, "marker": self.marker, "markerfacecolor": face}


def styled(curves: Sequence[Curve | Rate]) -> list[StyledCurve]:
    """Shape tells schemes apart, in grey too. Of several patterns, the first two schemes share a colour."""
    schemes = list(dict.fromkeys(curve.scheme for curve in curves))
    paired = schemes[:2] if len({curve.name for curve in curves}) > 1 else []
    kin = [(curve.name, "" if curve.scheme in paired else curve.scheme) for curve in curves]
    colours = dict(zip(dict.fromkeys(kin), cycle(COLOURS)))
    markers = dict(zip(schemes, cycle(_MARKERS)))
    return [
        StyledCurve(curve, colours[key], markers[curve.scheme], hollow=curve.proven_order == 1)
        for curve, key in zip(curves, kin, strict=True)
    ]


def rendered(draw: Callable[[Figure], None], suffix: str) -> bytes:
    """A figure's file. The caller's own matplotlib settings neither affect it nor are changed."""
    stream = io.BytesIO()
    with _styling, matplotlib.style.context(["default", _STYLE]):
        figure = Figure((WIDTH, 4), layout="constrained")
        draw(figure)
        figure.savefig(stream, format=suffix[1:], metadata=_UNDATED[suffix])
    return stream.getvalue()


def literal(text: str, columns: int) -> str:
    """A user's text as matplotlib will print it: never as mathematics, and no letter as an empty box."""
    spelled = "".join(c if ord(c) in _glyphs() else spelled_out(c) for c in text[: 2 * columns])
    return clipped(spelled, columns).replace("$", r"\$")


@cache
def _glyphs() -> frozenset[int]:
    return frozenset(font_manager.get_font(font_manager.findfont("DejaVu Sans")).get_charmap())


def estimates(
    axes: Axes, xs: Sequence[float | None], ys: Sequence[Estimate], series: StyledCurve, line: Line = "none"
) -> None:
    """Values with their intervals, and a downward arrow from each upper bound."""
    pairs = [(x, y) for x, y in zip(xs, ys, strict=True) if x is not None]
    if values := [(x, y.value) for x, y in pairs if y.value is not None]:
        axes.plot(*zip(*values, strict=True), linestyle=line, zorder=3, **series.look)
    if spans := [(x, y.low, y.high) for x, y in pairs if None not in (y.value, y.low, y.high)]:
        at, low, high = zip(*spans, strict=True)
        axes.vlines(at, low, high, color=series.colour, linewidth=0.8)
    if bounds := [(x, y.high) for x, y in pairs if y.value is None and y.high]:
        axes.plot(*zip(*bounds, strict=True), **_bound_look(series.colour))


def _bound_look(colour: str) -> dict[str, Any]:
    return {"marker": MarkerStyle(_ARROW, "none"), "markersize": 20, "color": colour, "linestyle": "none"}


def series_key(series: StyledCurve, line: Line = "none") -> Key:
    """The legend's entry for a curve."""
    return Line2D([], [], linestyle=line, **series.look), series.label


def line_key(line: Line, label: str) -> Key:
    """The legend's entry for a kind of line."""
    return Line2D([], [], linestyle=line, color=GREY), label


def bound_keys(rates: Sequence[Estimate]) -> list[Key]:
    """The legend's entry for upper bounds, if there are any."""
    look: dict[str, Any] = _bound_look(GREY) | {"markersize": 11}
    handle = Line2D([], [], **look)
    return [(handle, "no errors seen: upper bound")] if any(r.value is None and r.high for r in rates) else []


def legend(owner: Figure | Axes, keys: Sequence[Key], **options: Any) -> None:
    """A legend, by default under the figure, which grows to hold it."""
    if isinstance(owner, Figure):
        columns = max(1, min(4, len(keys), 116 // (8 + max(len(label) for _, label in keys))))
        options = {"loc": "outside lower center", "ncols": columns} | options
        owner.set_figheight(owner.get_figheight() + 0.18 * -(-len(keys) // columns))
    made = owner.legend([handle for handle, _ in keys], ["x"] * len(keys), **options)
    # Set afterwards, since a label that begins with an underscore would be left out.
    for text, (_, label) in zip(made.get_texts(), keys, strict=True):
        text.set_text(label)


def logarithmic(axes: Axes, x: int = 0, nothing: str = "Nothing was measured") -> None:
    """Log scales with room for the arrows, or a note if nothing has been drawn.

    The x axis has one too if `x` is given, which is how many labels there is room for along it.
    """
    if not axes.has_data():
        note(axes, nothing)
        return
    axes.set_yscale("log")
    axes.margins(y=0.09)
    _log_ticks(axes.yaxis, _MOST_TICKS)
    if x:
        axes.set_xscale("log")
        _log_ticks(axes.xaxis, x)


def _log_ticks(axis: Axis, most: int) -> None:
    """The roundest ticks of which there are a few, thinned so that no two are nearer than a label is long."""
    low, high = axis.get_view_interval()
    decades = range(math.floor(math.log10(low)), math.ceil(math.log10(high)) + 1)
    for steps in _ROUND:
        ticks = [tick for decade in decades for step in steps if low <= (tick := step * 10.0**decade) <= high]
        if len(ticks) >= min(3, most - 1):
            break
    kept: list[float] = []
    for tick in ticks:
        if not kept or tick / kept[-1] >= (high / low) ** (1 / most):
            kept.append(tick)
    axis.set_minor_locator(NullLocator())
    axis.set_major_locator(FixedLocator(kept))
    short = low > 1e-4 and high < 100 * low
    axis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:g}" if short else _power(value)))


def _power(value: float) -> str:
    digits, exponent = f"{value:.1e}".split("e")
    return (f"{float(digits):g}×" if digits != "1.0" else "") + "10" + str(int(exponent)).translate(_RAISED)


def note(axes: Axes, text: str) -> None:
    """Say why a panel is empty."""
    axes.text(0.5, 0.5, text, transform=axes.transAxes, ha="center", va="center", color=GREY)
    axes.tick_params(left=False, bottom=False, labelleft=False, labelbottom=False)
    axes.grid(False)
