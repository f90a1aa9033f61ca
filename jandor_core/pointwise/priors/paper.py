"""The paper's prior: Jeffreys' prior on θ alone, cut to its bounds. It is uniform in φ, where θ = sin²φ."""

from functools import cache
from math import factorial, log, pi

import numpy as np
import scipy  # which loads `special`, the slow part, at its first use
from numpy.polynomial.legendre import leggauss

from ...common import Array, power_series
from ..bounds import Interval
from ..divergence import kl_from_parts, neg_entropy
from .base import Prior

_SINC_SERIES = np.array([0.0] + [-((-1) ** k) / factorial(2 * k + 1) for k in range(1, 15)])
_KAPPA_OF_WHOLE_RANGE = pi * (1 - 2 * log(2))
_GAUSS_NODES, _GAUSS_WEIGHTS = leggauss(4)
_NARROW = 0.08
"""An interval this much shorter than its distance from 0 and 1 is integrated by the Gauss rule."""


class PaperPrior(Prior):
    name = "paper"
    title = "Paper"
    takes_many_events = True
    jumps_on_diagonals = False

    def density(self, theta: Array, interval: Interval) -> Array:
        return 1 / (normalizer(interval) * np.sqrt(theta * (1 - theta)))

    def certain_ends(self, interval: Interval) -> tuple[Array, Array]:
        return 0 * interval.width, 0 * interval.width

    def shortfall(self, interval: Interval) -> Array:
        return _shortfall(interval, *_opening(interval))

    def optimal_loss(self, interval: Interval) -> Array:
        return _loss_and_entropy(interval)[0]

    def draw(self, tables: Array, rng: np.random.Generator) -> Array:
        both, first, second, neither = tables.T
        lo, hi = np.maximum(both - neither, 0), np.minimum(both + np.minimum(first, second), 1)
        angle: Array = rng.uniform(np.arcsin(np.sqrt(lo)), np.arcsin(np.sqrt(hi)))
        return np.sin(angle) ** 2

    def kappa_over_z(self, interval: Interval) -> Array:
        """E[θ ln θ + (1−θ) ln(1−θ)]."""
        loss, at_mean = _loss_and_entropy(interval)
        return loss + at_mean


def normalizer(interval: Interval) -> Array:
    """Z = 2(φ_hi − φ_lo)."""
    return np.where(interval.width == 0, 0.0, 2 * _opening(interval)[1])


def _shortfall(interval: Interval, sine: Array, angle: Array) -> Array:
    """The average of sin²φ_hi − sin²φ. The paper's A/(A+B) cancels for small θ."""
    hi, room = interval.hi, interval.room
    value = np.sqrt(hi * room) * (sine / angle) * sine - (room - hi) * _one_minus_sinc(2 * angle) / 2
    return np.where(interval.width == 0, 0.0, value)


def _loss_and_entropy(interval: Interval) -> tuple[Array, Array]:
    """The optimal loss, and θ* ln θ* + (1−θ*) ln(1−θ*). Their sum is κ/Z."""
    sine, angle = _opening(interval)
    shortfall = _shortfall(interval, sine, angle)
    at_mean = neg_entropy(interval.hi - shortfall, interval.room + shortfall)

    # κ is unchanged by θ → 1 − θ, so measure from the pole that is nearer.
    near, far = np.minimum(interval.lo, interval.room), np.maximum(interval.lo, interval.room)
    end, z = near + interval.width, 2 * angle
    to_end = _kappa_from_zero(np.minimum(end, far), z)
    loss = np.where(end > far, _KAPPA_OF_WHOLE_RANGE / z - to_end, to_end) - at_mean
    apart = np.flatnonzero(near > 0)
    loss[apart] -= _kappa_from_zero(near[apart], z[apart])

    # On a narrow interval those terms cancel, and a short rule is exact.
    narrow = np.flatnonzero(interval.width < _NARROW * near)
    loss[narrow] = _loss_by_gauss(*(x[narrow] for x in (interval.hi, interval.room, angle, shortfall)))
    return np.where(interval.width == 0, 0.0, np.maximum(loss, 0)), at_mean


def _loss_by_gauss(hi: Array, room: Array, angle: Array, shortfall: Array) -> Array:
    sine = np.sin(angle * (1 + _GAUSS_NODES[:, None]) / 2)
    drop = sine * (2 * np.sqrt(hi * room * (1 - sine * sine)) - (room - hi) * sine)  # hi − θ at each node
    losses = kl_from_parts(hi - drop, room + drop, hi - shortfall, room + shortfall, shortfall - drop)
    return np.asarray((_GAUSS_WEIGHTS[:, None] / 2 * losses).sum(axis=0))


def _opening(interval: Interval) -> tuple[Array, Array]:
    """The sine of φ_hi − φ_lo and that angle, without subtracting two arcsines."""
    lo, hi, room = interval.lo, interval.hi, interval.room
    not_lo = room + interval.width
    sine = interval.width / (np.sqrt(hi * not_lo) + np.sqrt(lo * room))
    return sine, np.arctan(sine / (np.sqrt(room * not_lo) + np.sqrt(hi * lo)))


def _one_minus_sinc(x: Array) -> Array:
    """1 − sin(x)/x for 0 ≤ x ≤ π."""
    return power_series(x * x, _SINC_SERIES)


@cache
def _kappa_series() -> Array:
    terms = (scipy.special.zeta(2 * k) / k * (1 - 2 / 4**k + 1 / (2 * k + 1)) for k in range(1, 26))
    return np.array([0.0, *terms])


def _kappa_from_zero(theta: Array, z: Array) -> Array:
    """κ over [0, θ], for θ ≤ ½, divided by `z` before its factors can underflow.

    This is the antiderivative in Clausen's function, expanded so that its terms of order φ cancel on paper.
    """
    angle = np.arcsin(np.sqrt(theta))
    log_tan = np.log(theta / (1 - theta)) / 2
    per_angle = _one_minus_sinc(2 * angle) * log_tan - power_series((2 / pi * angle) ** 2, _kappa_series())
    return np.where(theta == 0, 0.0, 2 * angle / z * per_angle)
