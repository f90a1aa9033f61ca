"""An operator's loss on the observed pairs."""

import numpy as np

from ...catalogue import Entry
from ...common import Array
from ...errors import OperatorError
from ...operators import ROUNDING, Operator, is_probability
from ...pointwise import neg_entropy
from .pairs import Pairs

_UNDERFLOW = -700.0
_FEW_ULPS = 8 * float(np.finfo(float).eps)


class Losses:
    """KL(observed ‖ estimate) at each pair, from the estimate's logarithm: underflow is no zero."""

    def __init__(self, pairs: Pairs, floor: float | None) -> None:
        self.pairs = pairs
        self._limits = (np.log(floor), np.log1p(-floor)) if floor else (-np.inf, 0.0)
        self._perfect = neg_entropy(pairs.observed, 1 - pairs.observed)

    def of_entry(self, entry: Entry, p: float) -> Array:
        """Catalogue operators are commutative, so one order of each pair stands for both."""
        return self._divergence(entry.log(self.pairs.a, self.pairs.b, p))

    def of_operator(self, op: Operator) -> Array:
        """Both orders of each pair. Raises OperatorError where `op` gives no probability."""
        a, b = self.pairs.a, self.pairs.b
        with np.errstate(all="ignore"):
            return self._divergence(np.array([_log_estimates(op, a, b), _log_estimates(op, b, a)]))

    def _divergence(self, log_estimate: Array) -> Array:
        observed, log_estimate = self.pairs.observed, np.clip(log_estimate, *self._limits)
        with np.errstate(all="ignore"):
            if_yes = np.where(observed > 0, observed * log_estimate, 0.0)
            if_no = np.where(observed < 1, (1 - observed) * np.log(-np.expm1(log_estimate)), 0.0)
        divergence = self._perfect - if_yes - if_no
        return np.where(divergence < _FEW_ULPS, 0.0, divergence)


def mean_loss(losses: Array) -> float:
    """Dividing first keeps the sum of finite losses finite."""
    return float((losses / losses.size).sum()) if losses.size else np.nan


def _log_estimates(op: Operator, a: Array, b: Array) -> Array:
    values = np.array(op.values(a.copy(), b.copy()))  # a caller's function may work in place
    invalid = np.flatnonzero(~is_probability(values))
    if len(invalid):
        at = invalid[0]
        fault = "Undefined" if np.isnan(values[at]) else f"Outside [0, 1] ({values[at]:.6g})"
        raise OperatorError(f"{fault} at a = {a[at]:.6g}, b = {b[at]:.6g}.")
    log = np.log(np.where(values > 1 - _FEW_ULPS, 1.0, np.maximum(values, 0.0)))

    # A tiny value that the inputs' last digits can push to zero is a zero that rounding has hidden.
    if (tiny := (values > 0) & (values < ROUNDING)).any():
        nudged = op.values(a[tiny] * (1 - _FEW_ULPS), b[tiny] * (1 - _FEW_ULPS))
        log[tiny] = np.where(nudged <= 0, -np.inf, log[tiny])
    if (zero := values == 0).any():
        again = op.log_as_and(a[zero], b[zero])
        log[zero] = np.where(again < _UNDERFLOW, again, -np.inf)
    return log
