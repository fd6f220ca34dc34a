"""Temperature, size and yield against time."""

from __future__ import annotations

from itertools import accumulate
from typing import Any

from matplotlib.figure import Figure

from verify.draw import figures
from verify.plans import Plan


def numbers(plan: Plan) -> tuple[list[str], list[dict[str, Any]]]:
    """The columns of a table, and its rows."""
    rows = plan.to_dict()["course"]
    return list(rows[0]), rows


def draw(plan: Plan, figure: Figure) -> None:
    figure.set_figheight(4.4)
    temperature, size, share = figure.subplots(3, 1, sharex=True)
    course, colour, ends = plan.course, figures.COLOURS[0], list(accumulate(step.hours for step in plan.steps))
    times = [time for step, end in zip(plan.steps, ends, strict=True) for time in (end - step.hours, end)]
    degrees = [end for step in plan.steps for end in (step.first, step.last)]
    temperature.plot(times, degrees, color=figures.COLOURS[1])
    temperature.set(ylabel="°C", ylim=(min(degrees) - 2, max(degrees) + 2))
    size.plot(course.hours, [tiles / course.assemblies for tiles in course.tiles], color=colour, label="grown")
    size.axhline(plan.bench.wanted.size, color=figures.GREY, linewidth=0.9, linestyle="--", label="wanted")
    size.set(ylabel="mean tiles", ylim=(0, 1.08 * size.get_ylim()[1]))
    size.legend(frameon=False, loc="lower right", ncols=2)
    found = [course.estimate(mark) for mark in range(len(course.hours))]
    lows, highs = [each.low or 0 for each in found], [each.high or 0 for each in found]
    share.fill_between(course.hours, lows, highs, color=colour, alpha=0.25, linewidth=0)
    share.plot(course.hours, [each.value for each in found], color=colour)
    share.set(xlabel="hours", ylabel="whole and right", xlim=(0, ends[-1]), ylim=(-0.03, 1.03))
    figure.align_ylabels()
