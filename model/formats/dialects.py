"""What Xgrow and rgrow each assume where a file is silent, and what we assume."""

from typing import NamedTuple


class Dialect(NamedTuple):
    """One program's defaults."""

    gse: float
    gmc: float
    size: int


XGROW = Dialect(8.6, 17, 256)
RGROW = Dialect(8.1, 16, 64)


def our_energies(temperature: float, gse: float | None = None, gmc: float | None = None) -> tuple[float, float]:
    """The Gse and Gmc of a run here, for a system that lacks one or both."""
    gse = 6.4 if gse is None else gse
    return gse, round(temperature * gse - 0.1, 9) if gmc is None else gmc


def xgrow_torus(size: int) -> int:
    """The side of the torus that Xgrow makes when asked for this one: a power of two, and at least 32."""
    return max(32, 1 << (size - 1).bit_length())
