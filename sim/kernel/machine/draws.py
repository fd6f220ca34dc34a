"""Random numbers for the kernel: SplitMix64 and wyrand words, and exponential variates by the ziggurat method."""

import math
from typing import Any

import numpy as np

from sim.kernel.machine.bits import high_product
from sim.kernel.machine.compiled import inlined

_GOLDEN = np.uint64(0x9E3779B97F4A7C15)
_MIX = (np.uint64(0xBF58476D1CE4E5B9), np.uint64(0x94D049BB133111EB))
_WYRAND = (np.uint64(0xA0761D6478BD642F), np.uint64(0xE7037ED1A0B428DB))
_TAIL = 7.69711747013104972  # where the tail starts when 256 layers of equal area cover exp(-x)


def _layer_widths() -> Any:
    area = (_TAIL + 1) * math.exp(-_TAIL)
    widths = [_TAIL + 1, _TAIL]
    while len(widths) < 256:
        widths.append(-math.log(area / widths[-1] + math.exp(-widths[-1])))
    return np.array([*widths, 0.0])


_WIDTHS = _layer_widths()
_HEIGHTS = np.exp(-_WIDTHS)


@inlined
def draw(state: Any) -> tuple[Any, Any]:
    """The next state, and 64 random bits."""
    state += _GOLDEN
    word = (state ^ (state >> np.uint64(30))) * _MIX[0]
    word = (word ^ (word >> np.uint64(27))) * _MIX[1]
    return state, word ^ (word >> np.uint64(31))


@inlined
def draw_quickly(state: Any) -> tuple[Any, Any]:
    """The same by wyrand, which takes half the instructions. The exact kernel keeps SplitMix64, and so its runs."""
    state += _WYRAND[0]
    other = state ^ _WYRAND[1]
    return state, high_product(state, other) ^ state * other


@inlined
def uniform(word: Any) -> Any:
    """A number in [0, 1), from the top 53 bits."""
    return np.int64(word >> np.uint64(11)) * 2.0**-53


@inlined
def candidate(word: Any) -> tuple[Any, Any]:
    """A point in a random layer of the ziggurat, and whether it surely lies under the curve."""
    layer = word & np.uint64(255)
    x = uniform(word) * _WIDTHS[layer]
    return x, x < _WIDTHS[layer + np.uint64(1)]


@inlined
def exponential_from(state: Any, word: Any) -> tuple[Any, Any]:
    """The next state, and an exponential variate of mean 1 whose first candidate comes from `word`."""
    offset = 0.0
    while True:
        x, inside = candidate(word)
        if inside:
            return state, offset + x
        layer = word & np.uint64(255)
        if layer == 0:
            offset += _TAIL
        else:
            state, word = draw(state)
            if _HEIGHTS[layer] + uniform(word) * (_HEIGHTS[layer + np.uint64(1)] - _HEIGHTS[layer]) < math.exp(-x):
                return state, offset + x
        state, word = draw(state)


@inlined
def exponential(state: Any) -> tuple[Any, Any]:
    """The next state, and an exponential variate of mean 1."""
    state, word = draw(state)
    return exponential_from(state, word)
