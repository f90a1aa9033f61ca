"""Interval arithmetic on cells: the range of a value over each cell, and of its slope along each edge.

An interval is an array whose first axis holds its two ends. NaN at both means undefined throughout.
"""

from collections.abc import Callable
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from scipy import special

from ....common import Array
from ..tree import FUNCTIONS

Function: TypeAlias = Callable[[Array], Array]

_ANYTHING = np.array([-np.inf, np.inf])[:, None, None]
_STEEP = 0.8
"""A function is steep on a cell if its slope loses this share of its greatest size there."""


class Range(NamedTuple):
    value: Array
    """Ends × cells."""
    slope: Array
    """Ends × directions × cells, with the cell's edge as the unit of length."""
    steep: Any = False
    """Whether something in it turns or changes quickly within the cell. Only then can it hold a surprise."""

    @property
    def is_constant(self) -> bool:
        return self.slope is _FLAT


_FLAT = np.zeros((2, 1, 1))


def constant(value: float) -> Range:
    return Range(np.full((2, 1), value), _FLAT)


def of_corners(corners: Array) -> Range:
    """A value that is linear along each edge, from its 2 or 2 × 2 corners."""
    edges = [np.diff(corners, axis=axis).reshape(-1, corners.shape[-1]) for axis in range(corners.ndim - 1)]
    return Range(hull(corners.reshape(-1, corners.shape[-1])), hull(np.stack(edges, axis=1)))


def hull(values: Any) -> Array:
    """The least interval around the values along the first axis, passing over NaN."""
    return np.array([np.fmin.reduce(values), np.fmax.reduce(values)])


def tightened(x: Range, corners: Array) -> Range:
    """A value strays from its corners only as far as it can both rise and fall: if monotone, not at all."""
    stray = np.maximum(np.minimum(x.slope[1], -x.slope[0]), 0).sum(axis=0)
    low, high = corners[0] - stray, corners[1] + stray
    return x._replace(value=np.array([np.fmax(x.value[0], low), np.fmin(x.value[1], high)]))


def negate(x: Range) -> Range:
    return Range(-x.value[::-1], -x.slope[::-1], x.steep)


def add(x: Range, y: Range) -> Range:
    return Range(x.value + y.value, x.slope + y.slope, x.steep | y.steep)


def multiply(x: Range, y: Range) -> Range:
    terms = [_times(p.value[:, None], q.slope) for p, q in ((x, y), (y, x)) if not q.is_constant]
    return Range(_times(x.value, y.value), sum(terms[1:], terms[0]), x.steep | y.steep)


def choose(first: Any, second: Any, x: Range, y: Range, jumps: bool) -> Range:
    """x on the cells where only `first` may hold, y where only `second` may, and else either."""
    both = first & second
    value, slope = (
        np.where(both, hull(np.concatenate(np.broadcast_arrays(one, other))), np.where(first, one, other))
        for one, other in ((x.value, y.value), (x.slope, y.slope))
    )
    steep = both | np.where(first, x.steep, y.steep)
    return Range(value, np.where(both, _ANYTHING, slope) if jumps else slope, steep)


def extreme(function: Callable[..., Array], first: Any, second: Any, x: Range, y: Range) -> Range:
    chosen = choose(first, second, x, y, jumps=False)
    return chosen._replace(value=np.where(first & second, function(x.value, y.value), chosen.value))


def monotone(corners: Array, *args: Range) -> Range:
    """A function known only by its `corners`, which rises with each of its arguments."""
    moves = hull(np.concatenate(np.broadcast_arrays(*(x.slope for x in args))))
    return Range(hull(corners), np.where(moves == 0, 0.0, moves * np.inf), True)


def power(x: Range, exponent: float) -> tuple[Range, Any]:
    """x to a constant power, and where that step is steep."""
    domain = (-np.inf, np.inf) if exponent.is_integer() else (0, np.inf)
    return _chained(x, lambda x: x**exponent, lambda x: exponent * x ** (exponent - 1), domain)


def function(name: str, x: Range) -> tuple[Range, Any]:
    """A function of one number, and where that step is steep."""
    if name in ("sin", "cos"):
        turn = np.pi / 2 * (name == "cos")
        return _composed(x, _sine(x.value + turn), _sine(x.value + turn + np.pi / 2))
    if name in ("sign", "floor", "ceil"):
        value = FUNCTIONS[name](x.value)
        return _composed(x, value, np.array([0 * value[0], np.where(value[0] == value[1], 0, np.inf)]))
    return _chained(x, FUNCTIONS[name], _SLOPES[name], DOMAINS.get(name, (-np.inf, np.inf)))


def _chained(x: Range, function: Function, slope: Function, domain: tuple[float, float]) -> tuple[Range, Any]:
    """For a function that is monotone on each side of 0, and whose slope is too."""
    low, high = np.where((x.value[1] < domain[0]) | (x.value[0] > domain[1]), np.nan, x.value.clip(*domain))
    points = np.array([low, high])
    if (across := (low < 0) & (high > 0)).any():
        points = np.array([low, high, np.where(across, -0.0, low), np.where(across, 0.0, low)])
    return _composed(x, hull(function(points)), hull(slope(points)))


def _composed(x: Range, value: Array, slope: Array) -> tuple[Range, Any]:
    steep = (slope[0] < (1 - _STEEP) * slope[1]) & (slope[1] > (1 - _STEEP) * slope[0])
    return Range(value, _times(slope[:, None], x.slope), x.steep | steep), steep


def _times(x: Array, y: Array) -> Array:
    products = x[:, None] * y
    products = products.reshape(4, *products.shape[2:])
    if np.isnan(products).any():  # 0 · ∞ is 0 here, as an infinite end is never reached
        products = np.where(np.isnan(products) & ~np.isnan(x[0]) & ~np.isnan(y[0]), 0.0, products)
    return hull(products)


def _sine(x: Array) -> Array:
    low, high = hull(np.sin(x))
    trough, peak = (np.diff(np.floor(x / (2 * np.pi) + shift), axis=0)[0] != 0 for shift in (0.25, -0.25))
    return np.array([np.where(trough, -1.0, low), np.where(peak, 1.0, high)])


DOMAINS: dict[str, tuple[float, float]] = {
    **dict.fromkeys(["sqrt", "ln"], (0, np.inf)),
    **dict.fromkeys(["arcsin", "arccos", "artanh", "erfinv"], (-1, 1)),
    "log1p": (-1, np.inf),
    "arcosh": (1, np.inf),
}
_SLOPES: dict[str, Function] = {
    "abs": np.sign,
    "sqrt": lambda x: 0.5 / np.sqrt(x),
    "cbrt": lambda x: 1 / (3 * np.cbrt(x) ** 2),
    "exp": np.exp,
    "expm1": np.exp,
    "ln": lambda x: 1 / abs(x),
    "log1p": lambda x: 1 / (1 + x),
    "arcsin": lambda x: 1 / np.sqrt(1 - x * x),
    "arccos": lambda x: -1 / np.sqrt(1 - x * x),
    "arctan": lambda x: 1 / (1 + x * x),
    "sinh": np.cosh,
    "cosh": np.sinh,
    "tanh": lambda x: np.cosh(x) ** -2,
    "arsinh": lambda x: 1 / np.hypot(x, 1),
    "arcosh": lambda x: 1 / np.sqrt(x * x - 1),
    "artanh": lambda x: 1 / (1 - x * x),
    "erf": lambda x: 2 / np.sqrt(np.pi) * np.exp(-x * x),
    "erfinv": lambda x: np.sqrt(np.pi) / 2 * np.exp(special.erfinv(x) ** 2),
    "normcdf": lambda x: np.exp(-x * x / 2) / np.sqrt(2 * np.pi),
}
