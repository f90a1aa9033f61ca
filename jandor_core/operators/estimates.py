"""An operator's estimates in the form that a loss needs, with rounding told apart from true zeros."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..common import Array, Mask
from .interface import ROUNDING, Operator, is_probability

_SAMPLE_STEP = 37


class LogEstimates(NamedTuple):
    """ln f and ln(1 − f) for an operator's AND: −∞ where f is 0 or 1, and NaN where it is no probability."""

    yes: Array
    no: Array

    def cross_entropy(self, p: Array) -> Array:
        return -p * self.yes - (1 - p) * self.no


def check_floor(floor: float | None) -> None:
    if floor is not None and not 0 < floor < 0.5:
        raise ValueError(f"floor must lie strictly between 0 and 0.5, not {floor!r}")


def log_estimates(
    op: Operator, a: Array, b: Array, floor: float | None, matters: Mask | bool = True
) -> LogEstimates:
    """The estimates at flat `a` and `b`, clipped to [floor, 1 − floor]. Leaves float warnings to the caller.

    A value of 0 or 1 may be underflow, so it is computed again through logarithms. So is one close to
    either, at the points where it `matters`.
    """
    values = op.as_and(a, b)
    yes, no = np.log(values), np.log(1 - values)
    inside = (values > 0) & (values < 1)
    doubtful = np.flatnonzero(~inside | (matters & (abs(values - 0.5) > 0.5 - ROUNDING)))
    if doubtful.size:
        plain = values[doubtful]
        log = np.where(is_probability(plain), np.log(np.clip(plain, 0, 1)), np.nan)
        log = _through_logarithms(op, a[doubtful], b[doubtful], log)
        yes[doubtful], no[doubtful] = log, np.log(-np.expm1(log))
    if floor is None:
        return LogEstimates(yes, no)
    return LogEstimates(*(np.clip(log, np.log(floor), np.log1p(-floor), out=log) for log in (yes, no)))


def _through_logarithms(op: Operator, a: Array, b: Array, log: Array) -> Array:
    """`log`, replaced wherever the operator's own logarithm gives a probability strictly inside (0, 1)."""

    def again(chosen: NDArray[np.intp]) -> Array:
        found = op.log_as_and(a[chosen], b[chosen])
        return np.where(np.isfinite(found) & (found < 0), found, log[chosen])

    zero = np.isneginf(log)
    # Most large regions of zeros are true ones, and a sample shows that at a fraction of the cost.
    sample = np.flatnonzero(zero)[::_SAMPLE_STEP]
    all_true = sample.size > 50 and np.isneginf(again(sample)).all()
    retry = np.flatnonzero(~(zero & all_true))
    if retry.size:
        log[retry] = again(retry)
    return log
