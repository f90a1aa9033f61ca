"""Panels for the adaptive rules. Lobatto's nodes include the ends, so no jump can hide between two panels."""

import numpy as np
from numpy.polynomial.legendre import Legendre, legvander

from ...common import Array, Mask


class Lobatto:
    """A rule on [0, 1]."""

    def __init__(self, degree: int, margin: float) -> None:
        """Wherever a jump or kink lies, the error is below `margin` times a top Legendre coefficient."""
        roots = np.concatenate([[-1], Legendre.basis(degree).deriv().roots().real, [1]])
        self.size, self.nodes = degree + 1, (roots + 1) / 2
        self.weights = 1 / (degree * (degree + 1) * Legendre.basis(degree)(roots) ** 2)
        self._top_terms = margin * np.linalg.inv(legvander(roots, degree))[-2:] / self.weights

    def roughness(self, terms: Array) -> Array:
        """A bound on the error of summing these weighted samples along the last axis."""
        first, second = (np.einsum("...i,i", terms, row) for row in self._top_terms)
        return np.asarray(np.maximum(abs(first), abs(second)))


def largest(errors: Array, allowance: float) -> Mask:
    """The fewest entries without which the rest sum to no more than `allowance`."""
    ordered = np.sort(errors, axis=None)
    tolerated = np.searchsorted(np.cumsum(ordered), allowance, side="right")
    return np.asarray(errors >= np.append(ordered, np.inf)[tolerated])


def parts(start: Array, length: Array, count: int) -> tuple[Array, Array]:
    """The starts and lengths of `count` equal parts of each range."""
    starts = start[:, None] + length[:, None] * np.arange(count) / count
    return starts.ravel(), np.repeat(length / count, count)
