"""The Gaussian copula, to full relative accuracy in its tails.

In whitened coordinates Φ₂(h, k; ρ) is the normal mass of a wedge. The ray from the origin through the wedge's
tip splits it into two pieces (Owen, 1956). A piece whose side lies at distance d from the origin, and starts
c along that side, has the mass

    U(d, c) = (d / 2π) ∫ exp(−(d² + s²) / 2) / (d² + s²) ds over s > c  =  Φ(−d) / 2 − T(d, c / d).

Owen's T gives U for small c. For large c that difference cancels, and a Gauss–Laguerre rule takes over.
"""

import math

import numpy as np
from scipy.special import ndtr, ndtri, owens_t

from ..common import Array
from ..pointwise import excess

_FAR = 2.5
_NODES, _WEIGHTS = (rule[:14] for rule in np.polynomial.laguerre.laggauss(20))  # the rest weigh under 1e-13
_NARROW = 1e-4
_TINY = float(np.finfo(float).smallest_subnormal)


def gaussian(low: Array, high: Array, rho: float) -> Array:
    """ln(value / low), for −1 < ρ < 1."""
    # Above a + b = 1 the value is a + b − 1 more than at (1−a, 1−b). After that reflection h ≤ −|k|.
    over = excess(low, high)
    reflect = over > 0
    tail_h = np.where(reflect, 1 - high, low)
    other = np.where(reflect, low, high)
    h = np.minimum(ndtri(tail_h), -1e-100)  # the centre is a limit, from any side
    k = np.where(reflect, -1.0, 1.0) * ndtri(other)

    sigma = math.sqrt((1 - rho) * (1 + rho))
    sign = math.copysign(1, rho)
    # (ρh − k) / σ and (ρk − h) / σ, formed so that their difference keeps its digits as |ρ| nears 1.
    start_h = (sign * h - k + (rho - sign) * h) / sigma
    start_k = (sign * k - h + (rho - sign) * k) / sigma

    # Where both pieces are far, their common Gaussian factor stays in the exponent.
    log_tip = -(h * h + start_h * start_h) / 2
    deep = start_h > _FAR
    tip = np.where(deep, 1.0, np.exp(log_tip))
    piece_h = _piece(-h, np.abs(start_h), tail_h, tip)
    piece_k = _piece(np.abs(k), start_k, np.minimum(other, 1 - other), tip)
    mass = np.where(start_h < 0, tail_h - piece_h, piece_h) - np.sign(k) * piece_k
    if rho < 0 and sigma < _NARROW:
        mass = np.where(deep, mass, _narrow_wedge(h, k, sigma))

    log_ratio = np.log(np.maximum(mass, _TINY) / low) + np.where(deep, log_tip, 0.0)
    return np.where(reflect, np.log(over / low + np.exp(log_ratio)), log_ratio)


def _piece(distance: Array, start: Array, tail: Array, tip: Array) -> Array:
    """U(distance, start), given tail = Φ(−distance) and the Gaussian factor `tip` for the far rule."""
    mass = np.empty_like(distance)
    near = start <= _FAR
    mass[near] = tail[near] / 2 - owens_t(distance[near], start[near] / distance[near])

    far = ~near
    start_squared = start[far] ** 2
    radius_squared = start_squared + distance[far] ** 2
    total = sum(
        weight / ((radius_squared + 2 * node) * np.sqrt(start_squared + 2 * node))
        for node, weight in zip(_NODES, _WEIGHTS, strict=True)
    )
    mass[far] = total * distance[far] * tip[far] / (2 * np.pi)
    return mass


def _narrow_wedge(h: Array, k: Array, sigma: float) -> Array:
    """The mass to first order in σ = √(1 − ρ²) as ρ nears −1, where the two pieces cancel."""
    gap = np.abs(h + k) / sigma
    overshoot: Array = np.exp(-gap * gap / 2) - gap * math.sqrt(2 * np.pi) * ndtr(-gap)
    return sigma * np.exp(h * k / 2) * overshoot / (2 * np.pi)
