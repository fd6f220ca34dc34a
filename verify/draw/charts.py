"""Each plot of a result by its name, as a picture or as its numbers. Importing this loads matplotlib, which is slow."""

from functools import partial

from model.errors import InputError, excerpt
from verify.draw import figures, nucleation_plot, protocol_plot, rate_plot
from verify.draw.csv_text import csv_text
from verify.draw.plots import PLOTS
from verify.results import Result

_WITH_NUMBERS = {"rates": rate_plot, "nucleation": nucleation_plot, "protocol": protocol_plot}


def chart(result: Result, name: str, suffix: str) -> bytes:
    """As `.png`, `.pdf` or `.svg`. All but those of a sweep can also be had as `.csv`."""
    module, suffix = _WITH_NUMBERS.get(name), suffix.lower()
    if suffix not in (known := (*figures.SUFFIXES, ".csv") if module else figures.SUFFIXES):
        raise InputError(f"cannot draw this plot as {excerpt(suffix)}", f"use {' or '.join(known)}")
    if not module:
        return figures.rendered(partial(PLOTS[name], figures.styled(result.curves)), suffix)
    subject = getattr(result, name)
    if suffix != ".csv":
        return figures.rendered(partial(module.draw, subject), suffix)
    columns, rows = module.numbers(subject)
    return csv_text([columns, *(map(row.get, columns) for row in rows)]).encode()
