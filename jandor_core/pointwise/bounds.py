"""The Fréchet bounds: what the marginals leave open about a joint probability."""

from dataclasses import dataclass, fields

import numpy as np

from ..common import Array, Mask


@dataclass(frozen=True)
class Interval:
    """The range [lo, hi] of an unknown probability θ.

    Every length is stored, because subtracting the ends would lose the digits of a short one.
    """

    lo: Array
    hi: Array
    width: Array
    room: Array
    """1 − hi."""
    below: Array
    """Two cells of the 2×2 table grow with θ. One is empty at lo, where the other holds this much."""
    above: Array
    """The same for the two cells that shrink, at hi."""

    def __getitem__(self, chosen: Mask) -> "Interval":
        return Interval(*(getattr(self, field.name)[chosen] for field in fields(self)))


def excess(*terms: Array, over: float = 1.0) -> Array:
    """Σ terms − `over`, carrying each addition's rounding error so that a tiny result keeps its digits."""
    total, lost = np.asarray(-over), np.asarray(0.0)
    for term in terms:
        before, total = total, total + term
        added = total - before
        lost = lost + ((before - (total - added)) + (term - added))
    return np.asarray(total + lost)


def conjunction(a: Array, b: Array, *more: Array) -> Interval:
    """The range of P(X and Y and …). `below` and `above` mean something for two events only."""
    events = (a, b, *more)
    surplus = excess(*events, over=len(events) - 1)
    hi, doubt = np.minimum(a, b), 1 - np.maximum(a, b)
    for p in more:
        hi, doubt = np.minimum(hi, p), doubt + (1 - np.maximum(hi, p))
    return Interval(np.maximum(surplus, 0), hi, np.minimum(hi, doubt), 1 - hi, abs(surplus), abs(a - b))


def disjunction(a: Array, b: Array, *more: Array) -> Interval:
    """The range of P(X or Y or …)."""
    surplus = excess(a, b, *more)
    lo, others = np.maximum(a, b), np.minimum(a, b)
    for p in more:
        lo, others = np.maximum(lo, p), others + np.minimum(lo, p)
    width = np.minimum(others, 1 - lo)
    return Interval(lo, np.minimum(lo + others, 1), width, np.maximum(-surplus, 0), abs(a - b), abs(surplus))


def implication(a: Array, b: Array) -> Interval:
    """The range of P(not X or Y)."""
    width = np.minimum(np.minimum(a, b), 1 - np.maximum(a, b))
    lo, hi = np.maximum(1 - a, b), np.minimum(1 - a + b, 1)
    return Interval(lo, hi, width, np.maximum(a - b, 0), abs(excess(a, b)), abs(a - b))
