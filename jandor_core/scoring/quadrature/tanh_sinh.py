"""Coordinates (u, v) that stretch depth and along double-exponentially, and the trapezoid rule in them.

Its 21,000 nodes give 12 digits if the integrand is smooth in each triangle.
"""

from collections.abc import Sequence
from functools import cache
from typing import Any

import numpy as np

from ...common import Array
from ...pointwise import Prior
from .square import Integral, Integrand, Nodes, nodes_at, point_at

# To about 1e-14 from both ends, and off centre, so that no node lands on a round number.
_AXIS, _STEP = np.linspace(-3.017, 3.038, 73, retstep=True)
GRID = _AXIS[::9]
"""Where cells and panels start from. Every rule samples these, so it sees whatever their corners show."""


def stretched(t: Array) -> tuple[Array, Array]:
    """The image of `t` in (0, 1), and the map's slope there."""
    odds = np.exp(-np.pi * np.sinh(t))
    x = 1 / (1 + odds)
    return x, np.pi * np.cosh(t) * odds * x * x


def point(side: Any, u: Array, v: Array) -> tuple[Array, Array]:
    return point_at(side, stretched(u)[0] / 2, stretched(v)[0])


def nodes(side: Any, u: Array, v: Array, area: Any, prior: Prior) -> Nodes:
    """The nodes at these coordinates, where `area` is each one's share of du dv."""
    (depth, down), (along, across) = stretched(u), stretched(v)
    return nodes_at(side, depth / 2, along, area * down / 2 * across, prior)


def integrate(integrand: Integrand, prior: Prior, sides: Sequence[int]) -> Integral:
    """The integral over P(a, b), with an error that is a bound only when it is tiny."""
    rule = _rule(prior, tuple(sides))
    terms = (integrand(rule) * rule.weight).reshape(len(sides), _AXIS.size, _AXIS.size)
    lines = terms.sum(axis=2)
    # The distance from the rules on every other node, line by line so that a kink's marks cannot cancel.
    error = sum(abs(x[..., ::2].sum(axis=-1) - x[..., 1::2].sum(axis=-1)).sum() for x in (terms, lines))
    return Integral.from_sides(lines.sum(), error, sides)


@cache
def _rule(prior: Prior, sides: tuple[int, ...]) -> Nodes:
    return nodes(np.array(sides)[:, None, None], _AXIS[:, None], _AXIS, _STEP**2, prior)
