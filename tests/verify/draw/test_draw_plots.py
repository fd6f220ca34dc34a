import subprocess
import sys
from dataclasses import replace
from itertools import pairwise

import matplotlib
import numpy as np
import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg

from model.errors import InputError
from sim.sweeps.estimate import Estimate
from verify.answers.curves import Curve, Point
from verify.draw import figures
from verify.draw.charts import chart
from verify.draw.plots import plots_of
from verify.results import Result

pytestmark = pytest.mark.filterwarnings("error::UserWarning", "error::RuntimeWarning")

NAMES = ["error-rates", "exponent", "clean-rectangle", "speed", "causes"]
NOTHING = Estimate(None)


def point(gse, rate):
    epsilon = 10 ** (3 - gse)
    return Point(
        gse, 2 * gse, 8, 0, rate, rate, Estimate(gse**3), Estimate(epsilon), epsilon, epsilon, None, epsilon**2
    )


CURVE = Curve(
    "triangle", "compact", 1,
    (point(5, Estimate(1e-3, 5e-4, 2e-3)), point(6, Estimate(2e-5, 1e-5, 4e-5)),
     point(7, Estimate(None, 0, 3e-6))),
    2, "measured", Estimate(1.7, 1.5, 1.9), NOTHING, {"growth": 1, "facet": 3, "boundary": 0},
)  # fmt: skip


@pytest.fixture
def figure_of(monkeypatch):
    """Draws one plot, and gives the figure in place of its bytes."""
    kept, render = [], figures.rendered
    monkeypatch.setattr(figures, "rendered", lambda draw, suffix: render(lambda f: (kept.append(f), draw(f)), suffix))

    def drawn(name, *curves):
        chart(Result("compare", curves=curves), name, ".svg")
        return kept[-1]

    return drawn


def heights(axes):
    return [list(line.get_ydata()) for line in axes.lines]


@pytest.mark.parametrize(("suffix", "start"), [(".png", b"\x89PNG"), (".pdf", b"%PDF"), (".svg", b"<?xml")])
def test_equal_curves_give_equal_files_in_each_format(suffix, start):
    first, second = (chart(Result("compare", curves=(CURVE,)), "causes", suffix) for _ in range(2))
    assert first.startswith(start) and first == second


def test_another_suffix_is_refused():
    with pytest.raises(InputError, match=r"use \.png"):
        chart(Result("compare", curves=(CURVE,)), "speed", ".csv")


def test_rates_bounds_and_both_theories_are_drawn_apart(figure_of):
    figure = figure_of("error-rates", CURVE)
    expected = [[1e-3, 2e-5], [3e-6], [1e-4, 1e-6, 1e-8], [1e-2, 1e-3, 1e-4]]
    assert heights(figure.axes[0]) == [pytest.approx(line) for line in expected]
    assert "no errors seen: upper bound" in [text.get_text() for text in figure.legends[0].texts]


def test_the_lines_have_the_fitted_and_the_proven_slope(figure_of):
    (axes,) = figure_of("exponent", CURVE).axes
    slopes = [np.polyfit(*np.log(line.get_data()), 1)[0] for line in axes.lines[-2:]]
    assert slopes == pytest.approx([1.7, 2])
    assert (axes.get_xscale(), axes.get_yscale()) == ("log", "log")


def test_the_clean_rectangle_is_drawn_on_the_linear_scale_of_the_paper(figure_of):
    axes = figure_of("clean-rectangle", CURVE).axes[0]
    assert (axes.get_yscale(), heights(axes)) == ("linear", [[125, 216, 343]])


def test_causes_are_shares(figure_of):
    assert [bar.get_width() for bar in figure_of("causes", CURVE).axes[0].patches] == [0.25, 0.75]


def test_the_seven_curves_of_the_paper_all_look_different():
    kinds = [(name, scheme) for name in ("triangle", "carpet", "w") for scheme in ("plain", "compact")]
    curves = [replace(CURVE, name=name, scheme=scheme) for name, scheme in [*kinds, ("triangle", "overlay:2x2")]]
    assert len({(series.colour, series.marker) for series in figures.styled(curves)}) == 7


@pytest.mark.parametrize("rate", [Estimate(0.01), Estimate(None, 0, 1e-4), NOTHING])
def test_one_run_at_one_point_gives_every_plot(rate):
    lone = Point(5, 10, 1, 0, rate, rate, Estimate(0), NOTHING, None, rate.high, None)
    causes = dict.fromkeys(CURVE.causes, 0)
    curve = replace(CURVE, points=(lone,), proven_order=None, against="predicted", exponent=NOTHING, causes=causes)
    assert plots_of([curve]) == NAMES
    assert all(chart(Result("compare", curves=(curve,)), name, ".svg").startswith(b"<?xml") for name in NAMES)


@pytest.mark.parametrize("name", ["$x_{", "$x_{$", "_a", "\\$%}", "漢\x1b"])
def test_a_name_is_printed_as_it_is(figure_of, name):
    with matplotlib.rc_context({"text.usetex": True}):
        (text, *_) = figure_of("speed", replace(CURVE, name=name)).legends[0].texts
        assert matplotlib.rcParams["text.usetex"]
    assert not matplotlib.cbook.is_math_text(text.get_text()) and not text.get_usetex()
    spelled = name if name.isascii() else ascii(name)[1:-1]
    assert text.get_text().replace("\\$", "$") == f"{spelled} (compact)"


@pytest.mark.slow
def test_matplotlib_is_imported_only_for_a_plot_and_pyplot_never():
    code = (
        "import sys, verify.report, verify.notebook, verify.draw.pictures, verify.draw.terminal\n"
        "assert 'matplotlib' not in sys.modules\n"
        "import verify.draw.plots\n"
        "assert 'matplotlib.pyplot' not in sys.modules"
    )
    assert subprocess.run([sys.executable, "-c", code], check=False, timeout=300).returncode == 0


@pytest.mark.slow
@pytest.mark.parametrize("panels", [1, 2, 3, 7])
@pytest.mark.parametrize("ends", [(0.011, 0.014), (0.004, 0.04), (0.0011, 0.06), (2e-5, 9e-4), (1e-9, 0.1)])
def test_the_ticks_of_the_exponent_plot_stand_apart(figure_of, panels, ends):
    points = tuple(replace(CURVE.points[0], epsilon=epsilon) for epsilon in ends)
    figure = figure_of("exponent", *(replace(CURVE, scheme=f"s{n}", points=points) for n in range(panels)))
    renderer = FigureCanvasAgg(figure).get_renderer()
    for axes in figure.axes:
        boxes = [label.get_window_extent(renderer) for label in axes.get_xticklabels()]
        assert len(boxes) >= 2 and all(left.x1 + 2 < right.x0 for left, right in pairwise(boxes))
