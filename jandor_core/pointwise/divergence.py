"""Kullback–Leibler divergence between two yes/no distributions, in nats."""

import numpy as np

from ..common import Array, power_series

_SERIES_REACH = 0.005
_SERIES = np.array([(-1) ** k / (k * (k - 1)) for k in range(2, 8)])


def bernoulli_kl(p: Array, q: Array) -> Array:
    """KL(p ‖ q) = p ln(p/q) + (1−p) ln((1−p)/(1−q)), never negative."""
    return kl_from_parts(p, 1 - p, q, 1 - q, p - q)


def kl_from_parts(p: Array, not_p: Array, q: Array, not_q: Array, gap: Array) -> Array:
    """KL(p ‖ q) for a caller who knows 1 − p, 1 − q and `gap` = p − q better than subtraction does."""
    with np.errstate(all="ignore"):
        return _one_outcome(p, q, gap) + _one_outcome(not_p, not_q, -gap)


def _one_outcome(p: Array, q: Array, gap: Array) -> Array:
    """p ln(p/q) − (p − q), which is never negative; the second terms of the two outcomes cancel."""
    ratio = gap / q
    log_ratio = np.log(p / q)
    overflowed = np.isinf(log_ratio)
    if overflowed.any():
        log_ratio = np.where(overflowed, np.log(p) - np.log(q), log_ratio)
    direct = np.where(p == 0, q, p * log_ratio - gap)
    # Near p = q the two terms agree to first order.
    return np.where(abs(ratio) < _SERIES_REACH, gap * ratio * power_series(ratio, _SERIES), direct)


def neg_entropy(p: Array, not_p: Array) -> Array:
    """p ln p + (1−p) ln(1−p), from whichever of the two is smaller and so holds more digits."""
    small = np.minimum(p, not_p)
    return np.asarray(small * np.log(np.where(small == 0, 1, small)) + (1 - small) * np.log1p(-small))
