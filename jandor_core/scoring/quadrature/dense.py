"""A trapezoid rule for what can only be sampled, with nodes close enough to hit any feature 0.005 wide."""

from collections.abc import Sequence
from functools import cache

import numpy as np

from ...common import Array
from ...pointwise import Prior
from .square import SPACING, Indices, Integral, Integrand, Nodes, Stretch, nodes_at

_STEP = 0.4


def integrate(integrand: Integrand, prior: Prior, sides: Sequence[int]) -> Integral:
    """The integral over P(a, b), with its distance from the rules that use every other node.

    That distance is taken line by line, so that the marks a kink leaves on different lines cannot cancel.
    It bounds the error only when it is tiny.
    """
    line_starts = _lines()[3]
    value = error = 0.0
    for side in sides:
        nodes = triangle(prior, side)
        terms = integrand(nodes) * nodes.weight
        even, odd = (np.add.reduceat(terms[first::2], line_starts // 2) for first in (0, 1))
        lines = even + odd
        value += lines.sum()
        error += abs(even - odd).sum() + abs(lines[0::2].sum() - lines[1::2].sum())
    return Integral.from_sides(value, error, sides)


@cache
def triangle(prior: Prior, side: int) -> Nodes:
    return nodes_at(side, *_lines()[:3], prior)


@cache
def _lines() -> tuple[Array, Array, Array, Indices]:
    """The depth, place along and area of a triangle's nodes, line after line, and where each line starts."""
    depths, depth_weights = _trapezoids(0.5)
    lines = [_trapezoids(1 - depth) for depth in depths]
    counts = np.array([len(along) for along, _ in lines])
    along, along_weights = map(np.concatenate, zip(*lines, strict=True))
    depth, area = np.repeat(depths / 2, counts), np.repeat(depth_weights / 2, counts) * along_weights
    return depth, along, area, np.cumsum(counts) - counts


def _trapezoids(length: float) -> tuple[Array, Array]:
    """An even number of nodes in (0, 1), at most SPACING apart once stretched to `length`."""
    stretch = Stretch(max(length / SPACING * _STEP, 4))
    count = 2 * int(stretch.extent / _STEP / 2 + 1)
    step = stretch.extent / count
    # Off centre, so that no node lands on a round number where a formula might read 0/0.
    x, slope = stretch((np.arange(count) + 0.382) * step)
    return x, slope * step
