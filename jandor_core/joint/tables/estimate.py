"""What each way of finding the mean table gives."""

from typing import NamedTuple

import numpy as np
from scipy.special import xlogy

from ...common import Array

BINS = 40


class Estimate(NamedTuple):
    mean: Array
    error: Array
    edges: Array
    mass: Array
    loss: float = 0.0
    loss_error: float = 0.0
    regret_error: float = 0.0


def divergence(p: Array, q: Array) -> Array:
    """Each cell's p ln(p/q) − (p − q). The second terms keep it positive, and cancel over a table."""
    gap = p - q
    close = abs(gap) < q / 2
    log_ratio = np.log1p(np.where(close, gap / q, 0))
    return np.asarray(np.maximum(np.where(close, p * log_ratio, xlogy(p, p / q)) - gap, 0))
