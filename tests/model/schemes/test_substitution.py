import random
from dataclasses import replace

import numpy as np
import pytest

import verify
from model.schemes.substitution import substitution_of
from model.schemes.windows import Overlaps, occurring

LATE = verify.rule("(P(x-1,y) + P(x,y-1) + P(x-2,y-1)) mod 3", x_axis=[1], y_axis=[1])


@pytest.mark.parametrize(
    ("source", "size", "counts"),
    [
        ("triangle", (3, 2), [11, 20]),
        ("carpet", (3, 2), [26, 64]),
        ("w", (4, 3), [46, 81]),
        ("pascal5", (3, 2), [104, 178]),
        (LATE, (4, 3), [124, 425]),
    ],
    ids=str,
)
def test_the_exact_windows_are_counted_and_their_set_is_proved(source, size, counts):
    rule = verify.load(source)
    assert [len(occurring(each)) for each in (rule, rule.widened(*size))] == counts
    assert len(verify.tileset(rule, "compact:{}x{}".format(*size), tiles="seen").tiles) == counts[1]


def test_a_square_of_256_misses_two_windows():
    seen = {}
    LATE.widened(4, 3).evaluate(256, seen)
    assert len(seen) == 423


def test_every_change_to_one_image_is_refuted_unless_the_pattern_is_the_same():
    rule = verify.load("carpet")
    found, wanted, refuted = substitution_of(Overlaps(rule), 3), np.array(rule.evaluate(81, {})), 0
    for place in np.ndindex(found.images.shape):
        images = found.images.copy()
        images[place] = (images[place] + 1) % len(images)
        if not replace(found, images=images).generates(Overlaps(rule)):
            refuted += 1
            continue
        grid = np.ones((1, 1), dtype=int)
        for _ in range(4):
            grid = images[grid].transpose(0, 2, 1, 3).reshape(3 * len(grid), -1)
        assert (np.array([0, *(value for _, value in found.states[1:])])[grid] == wanted).all()
    assert refuted > 0.9 * found.images.size


def test_the_substitution_of_one_rule_does_not_generate_another():
    found = substitution_of(Overlaps(verify.load("carpet")), 3)
    assert not found.generates(Overlaps(verify.load("pascal3")))


@pytest.mark.parametrize("source", ["(P(x-1,y) + P(x,y-1)) mod 4", "(P(x-1,y) + P(x,y-1)) mod 9", "rule18"])
def test_prime_powers_and_a_rule_that_is_not_linear_have_substitutions(source):
    rule, seen = verify.load(source), {}
    rule.evaluate(128, seen)
    assert set(occurring(rule)) >= set(seen.items())


def test_a_pattern_that_is_not_self_similar_has_none():
    assert occurring(verify.load("counter")) is None


def windows_of_a_sum(weights, modulus, axes, shape, size):
    """By arithmetic on whole diagonals, with no code of the product. Off the pattern is -1, and counts as 0."""
    (w, h), grid = shape, np.full((size + shape[1] - 1, size + shape[0] - 1), -1)
    grid[h - 1, w - 1 :], grid[h - 1 :, w - 1] = (np.resize(axis, size) for axis in axes)
    for diagonal in range(2, 2 * size - 1):
        xs = np.arange(max(1, diagonal - size + 1), min(diagonal, size))
        ys, xs = diagonal - xs + h - 1, xs + w - 1
        grid[ys, xs] = sum(c * grid[ys - dy, xs - dx].clip(0) for (dx, dy), c in weights.items()) % modulus
    codes = sum((grid[y : y + size, x : x + size] + 1) << 3 * (y * w + x) for y in range(h) for x in range(w))
    return set(np.unique(codes).tolist())


@pytest.mark.slow
@pytest.mark.parametrize("seed", [0, 1, *(pytest.param(n, marks=pytest.mark.slow) for n in range(2, 12))])
def test_the_proved_windows_of_a_random_sum_hold_those_of_a_square_of_2048(seed):
    chance = random.Random(seed)
    modulus = chance.choice([2, 3, 4, 5])
    others = [(1, 1), (2, 0), (2, 1), (0, 2), (1, 2)] if modulus < 4 else [(1, 1)]
    weights = {offset: chance.randrange(1, modulus) for offset in [(1, 0), (0, 1), chance.choice(others)]}
    axes = [chance.choice([[1], [1, 0]]) for _ in "xy"]
    text = " + ".join(f"{c} * P(x-{dx},y-{dy})" for (dx, dy), c in weights.items())
    rule = verify.rule(f"({text}) mod {modulus}", x_axis=axes[0], y_axis=axes[1])
    proved = {
        sum((0 if cell is None else cell + 1) << 3 * place for place, cell in enumerate((*window.cells, value)))
        for window, value in occurring(rule)
    }
    assert proved >= windows_of_a_sum(weights, modulus, axes, (rule.width, rule.height), 2048)
