"""How a formula becomes both a value and a logarithm.

Every catalogue operator is commutative, so a formula takes flat arrays `low` = min(a, b) and
`high` = max(a, b), and the parameter. It returns whichever form it can compute without losing digits.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import TypeAlias

import numpy as np

from ..common import Array

Formula: TypeAlias = Callable[[Array, Array, float], Array]


@dataclass(frozen=True)
class Kernel:
    """An operator's value and its logarithm, each right on the closed square."""

    value: Formula
    log: Formula


def from_value(formula: Formula) -> Kernel:
    """For a formula that gives the value on the closed square, and does not underflow."""
    return Kernel(formula, partial(_log_of, formula))


def from_ratio(formula: Formula) -> Kernel:
    """For a formula that gives value / low inside the square, of an operator whose unit is 1."""
    ratio = partial(_bounded, formula, 0.0, 1.0)
    return Kernel(partial(_times_low, ratio), partial(_plus_log_low, partial(_log_of, ratio)))


def from_log_ratio(formula: Formula) -> Kernel:
    """For a formula that gives ln(value / low) inside the square, of an operator whose unit is 1."""
    log_ratio = partial(_bounded, formula, -np.inf, 0.0)
    return Kernel(partial(_times_low, partial(_exp_of, log_ratio)), partial(_plus_log_low, log_ratio))


def _bounded(formula: Formula, least: float, most: float, low: Array, high: Array, p: float) -> Array:
    """On the edges the value is `low`, so the ratio is at its greatest."""
    return np.where((low == 0) | (high == 1), most, np.clip(formula(low, high, p), least, most))


def _times_low(ratio: Formula, low: Array, high: Array, p: float) -> Array:
    return low * ratio(low, high, p)


def _plus_log_low(log_ratio: Formula, low: Array, high: Array, p: float) -> Array:
    return np.log(low) + log_ratio(low, high, p)


def _log_of(formula: Formula, low: Array, high: Array, p: float) -> Array:
    return np.log(formula(low, high, p))


def _exp_of(formula: Formula, low: Array, high: Array, p: float) -> Array:
    return np.exp(formula(low, high, p))
