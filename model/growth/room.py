"""Where growth needs room, and so where a canvas goes round the seed."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from model.errors import InputError
from model.growth.survey import Survey
from model.tiles.assembly import Box
from model.tiles.system import EAST, NORTH, SOUTH, WEST


def reach(seed: Box, box: Box) -> tuple[int, int, int, int]:
    """How many sites a box goes past the seed to the north, east, south and west."""
    south, west = seed.y - box.y, seed.x - box.x
    return box.height - seed.height - south, box.width - seed.width - west, south, west


@dataclass(frozen=True)
class Room:
    """How far growth goes past the seed on each side; infinite where it was still spreading."""

    seed: Box
    needs: tuple[float, ...]

    @classmethod
    def seen_in(cls, survey: Survey, seed: Box) -> Room:
        """Growth is still spreading on a side if it only got that far in the outer half of the survey.

        To ask whether it touches that edge is not enough: a slanting front leaves the survey by another one.
        """
        ys, xs = np.nonzero(survey.filled)
        xs, ys = xs + survey.box.x - seed.x, ys + survey.box.y - seed.y
        past = np.array([ys - seed.height + 1, xs - seed.width + 1, -ys, -xs])
        distance = past.max(axis=0)
        spreading = [not survey.ended and distance[row == row.max()].min() > survey.reach // 2 for row in past]
        return cls(
            seed, tuple(math.inf if on else max(0, int(row.max())) for on, row in zip(spreading, past, strict=True))
        )

    def widened(self, survey: Survey) -> Room:
        """With more room on each side where a longer survey went further."""
        sides = zip(self.needs, reach(self.seed, survey.box), strict=True)
        needs = (need if went <= need else went if survey.ended else math.inf for need, went in sides)
        return Room(self.seed, tuple(needs))

    def canvas(self, width: int, height: int) -> Box:
        """A box of just this size. A row or column that neither side has the better claim to goes south or west."""
        _, _, south, west = map(math.ceil, self._shares(width, height))
        return Box(self.seed.x - west, self.seed.y - south, width, height)

    def impartial_canvas(self, width: int, height: int) -> Box:
        """The canvas, with such a row or column on both sides, and one at least wherever growth goes."""
        shares = zip(self._shares(width, height), self.needs, strict=True)
        north, east, south, west = (max(math.ceil(share), int(need > 0)) for share, need in shares)
        x, y, seed_width, seed_height = self.seed
        return Box(x - west, y - south, west + seed_width + east, south + seed_height + north)

    def _shares(self, width: int, height: int) -> tuple[float, float, float, float]:
        seed = self.seed
        if seed.width > width or seed.height > height:
            size = width if width == height else f"{width}x{height}"
            mend = f"give a size of {max(seed.width, seed.height)} or more"
            raise InputError(f"the seed does not fit a canvas of {size}", mend)
        south, north = _share(height - seed.height, self.needs[SOUTH], self.needs[NORTH])
        west, east = _share(width - seed.width, self.needs[WEST], self.needs[EAST])
        return north, east, south, west


def _share(spare: int, one: float, other: float) -> tuple[float, float]:
    """Split the spare sites between two opposite needs. Each side gets all that it needs, or at least half."""
    if one + other <= spare:
        first = one + (spare - one - other) / 2
    else:
        first = min(one, spare / 2) if one <= other else spare - min(other, spare / 2)
    return first, spare - first
