"""An operator's estimates in the form that a loss needs, with rounding told apart from true zeros."""

from typing import NamedTuple

import numpy as np

from .arrays import Array, Mask
from .operators import ROUNDING, Operator

_SAMPLE = 200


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

    Where a value may have underflowed, and the point `matters`, it is computed again through logarithms.
    """
    values = op.as_and(a, b)
    yes, no = np.log(values), np.log(1 - values)
    doubtful = np.flatnonzero(~((values > 0) & (values < 1)) | ((values < ROUNDING) & matters))
    if doubtful.size:
        plain = values[doubtful]
        log = np.where(abs(plain - 0.5) <= 0.5 + ROUNDING, np.log(np.clip(plain, 0, 1)), np.nan)
        retry = np.flatnonzero(np.broadcast_to(matters, a.shape)[doubtful])
        # Most zeros are true ones, and a sample shows that at a fraction of the cost.
        if retry.size > 4 * _SAMPLE:
            sample = retry[:: retry.size // _SAMPLE]
            if np.allclose(
                _again(op, a[doubtful[sample]], b[doubtful[sample]], log[sample]), log[sample], 1e-12, 0
            ):
                retry = retry[log[retry] != -np.inf]
        if retry.size:
            log[retry] = _again(op, a[doubtful[retry]], b[doubtful[retry]], log[retry])
        yes[doubtful], no[doubtful] = log, np.log(-np.expm1(log))
    if floor is None:
        return LogEstimates(yes, no)
    return LogEstimates(*(np.clip(log, np.log(floor), np.log1p(-floor), out=log) for log in (yes, no)))


def _again(op: Operator, a: Array, b: Array, plain_log: Array) -> Array:
    log = op.log_as_and(a, b)
    return np.where(np.isfinite(log) & (log < 0), log, plain_log)
