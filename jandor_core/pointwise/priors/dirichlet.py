"""Jeffreys' prior on the whole 2×2 table, Dirichlet(½, ½, ½, ½).

Given the marginals, θ has density ∝ 1/√(the product of the four cells). In the odds z = (θ − lo)/(hi − θ)
that is dz / √(z (z + y₀)(z + y₁)), Carlson's form, with y₀ ≤ 1 ≤ y₁ from `_knees`.
"""

import numpy as np
import scipy  # which loads `special`, the slow part, at its first use

from ...common import Array
from ..bounds import Interval
from ..divergence import kl_from_parts
from .base import Prior

_STEP = 0.6
"""The trapezoid rule's step in ln z, good for about 10 digits."""
_TAIL = 11


class DirichletPrior(Prior):
    name = "dirichlet"
    title = "Dirichlet"
    takes_many_events = False
    jumps_on_diagonals = True

    def density(self, theta: Array, interval: Interval) -> Array:
        up, down = theta - interval.lo, interval.hi - theta
        root_of_cells = np.sqrt(up) * np.sqrt(up + interval.below) * np.sqrt(down + interval.above)
        return np.asarray(1 / (np.pi**2 * marginal_density_on(interval) * root_of_cells) / np.sqrt(down))

    def certain_ends(self, interval: Interval) -> tuple[Array, Array]:
        # On a diagonal two cells empty together, and the pole at that end takes all the mass.
        at_lo, at_hi = 1.0 * (interval.below == 0), 1.0 * (interval.above == 0)
        poles = np.maximum(at_lo + at_hi, 1)
        return at_lo / poles, at_hi / poles

    def shortfall(self, interval: Interval) -> Array:
        low, high = _knees(interval)
        at_lo, at_hi = self.certain_ends(interval)
        spread = scipy.special.elliprj(0, low, high, 1) / (3 * scipy.special.elliprf(0, low, high))
        share = np.where(at_lo + at_hi > 0, at_lo, spread)
        return np.where(interval.width == 0, 0.0, interval.width * share)

    def optimal_loss(self, interval: Interval) -> Array:
        at_lo, at_hi = self.certain_ends(interval)
        loss, wide = 0 * interval.width, interval.width > np.finfo(float).tiny
        spread, split = wide & (at_lo + at_hi == 0), wide & (at_lo * at_hi > 0)
        low, high = _knees(interval)
        # Points beside a diagonal need a longer rule; grouping them spares the others.
        spans = 2 * _TAIL + 8 * np.ceil(np.log(high / low) / 8)
        for span in np.unique(spans[spread]):
            chosen = spread & (spans == span)
            loss[chosen] = self._loss_by_trapezoids(interval[chosen], span)
        centre = interval[split]
        loss[split] = sum(_loss_at(odds, centre, centre.width / 2) for odds in np.array([0, np.inf])) / 2
        return loss

    def draw(self, tables: Array, rng: np.random.Generator) -> Array:
        return tables[:, 0]

    def _loss_by_trapezoids(self, interval: Interval, span: float) -> Array:
        # In ln z the density is flat between the knees and decays outside, where the nodes spread out.
        low, high = _knees(interval)
        shortfall = self.shortfall(interval)
        middle = np.sqrt(low * high)
        total, mass = np.zeros_like(low), np.zeros_like(low)
        spreading = 100 * np.exp(-span / 4)
        for step in np.arange(-span / 2, span / 2, _STEP):
            odds = middle * np.exp(step + spreading * np.sinh(step / 2))
            weight = (2 + spreading * np.cosh(step / 2)) / np.sqrt((1 + low / odds) * (1 + odds / high))
            total += weight * _loss_at(odds, interval, shortfall)
            mass += weight
        return total / mass


def marginal_density_on(interval: Interval) -> Array:
    """P(a, b): this prior with θ integrated out. Infinite on the diagonals."""
    variance = (interval.width + interval.below) * (interval.width + interval.above)
    elliptic = scipy.special.ellipkm1(interval.below * interval.above / variance)
    density = 2 * elliptic / (np.pi**2 * np.sqrt(variance))
    return np.where(variance == 0, np.inf, density)


def _knees(interval: Interval) -> tuple[Array, Array]:
    return interval.below / (interval.width + interval.below), 1 + interval.width / interval.above


def _loss_at(odds: Array, interval: Interval, shortfall: Array) -> Array:
    """KL(θ ‖ E θ) at the θ with these odds."""
    rise, drop = interval.width / (1 + 1 / odds), interval.width / (1 + odds)
    mean, not_mean = interval.hi - shortfall, interval.room + shortfall
    return kl_from_parts(interval.lo + rise, interval.room + drop, mean, not_mean, shortfall - drop)
