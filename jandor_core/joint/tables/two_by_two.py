"""A 2×2 table needs no sampling: its mean is the optimal AND under the Dirichlet prior."""

from dataclasses import replace
from fractions import Fraction

import numpy as np

from ...pointwise import DIRICHLET, conjunction
from .estimate import BINS, Estimate, divergence


def two_by_two(a: Fraction, b: Fraction, notes: list[str]) -> Estimate:
    """The loss is a trapezoid rule in ln z, where z is the odds of θ₁₁ between its bounds."""
    least = np.maximum(np.array([[a + b - 1, a - b], [b - a, 1 - a - b]], float), 0)
    width = float(min(a, b, 1 - a, 1 - b))
    below, above = (gap * (gap > 1e-15 * width) for gap in (float(abs(a + b - 1)), float(abs(a - b))))
    span = replace(conjunction(np.zeros(1), np.zeros(1)), width=np.array([width]))
    with np.errstate(all="ignore"):
        # Swapping the roles of the diagonals gives the distance from the other bound.
        fall, rise = (
            DIRICHLET.shortfall(replace(span, below=np.array([one]), above=np.array([other]))).item()
            for one, other in ((below, above), (above, below))
        )
    mean = least + np.array([[rise, fall], [fall, rise]])
    if below and above:
        odds = np.exp(np.arange(-100, 100, 1 / 256))
        weight = 1 / np.sqrt((1 + below / (width + below) / odds) * (1 + odds / (1 + width / above)))
    else:
        odds, weight = np.array([1e-300, 1e300]), np.array([below == 0, above == 0], float)
        notes.append(
            "A row total equals a column total. In a 2×2 table the prior then puts all its weight on tables "
            "with two empty cells. Totals that differ even slightly give a much less extreme guess."
        )
    weight /= weight.sum()
    up, down = 1 / (1 + 1 / odds), 1 / (1 + odds)
    shares, filled = np.array([[up, down], [down, up]]), mean > 0
    losses = divergence((least[..., None] + width * shares)[filled], mean[filled][:, None])
    mass = np.array([[np.histogram(cell, BINS, (0, 1), weights=weight)[0] for cell in row] for row in shares])
    edges = least[..., None] + np.linspace(0, width, BINS + 1)
    return Estimate(mean, np.zeros(1), edges, mass, float((losses * weight).sum()))
