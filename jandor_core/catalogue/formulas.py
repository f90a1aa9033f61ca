"""The families' formulas, rearranged so that they neither overflow nor cancel.

Each takes low = min(a, b) and high = max(a, b), and its docstring says what it returns; "the ratio" is
value / low. The edges (see kernel.py) and the special parameter values (see entry.py) are settled elsewhere.
"""

import numpy as np
from scipy.special import xlogy

from ..common import Array
from ..pointwise import excess

_HUGE = float(np.finfo(float).max)
_LARGE_EXPONENT = 600.0
# For p this close to 1, powers are taken as corrections to a + b − 1, which would otherwise cancel.
_NEAR_ONE = 1e-3


def hamacher(low: Array, high: Array, gamma: float) -> Array:
    """The ratio, with a denominator of positive terms."""
    return high / (high + (1 - high) * (low + gamma * (1 - low)))


def frank(low: Array, high: Array, theta: float) -> Array:
    """The log ratio. Every exponential is scaled to decay."""
    rate = abs(theta)
    # (1 − e^(−rate·low)) (1 − e^(−rate·high)) / (1 − e^(−rate)) is `quotient`; `scaled` survives tiny inputs.
    scaled = _exprel(-rate * low) * (high * _exprel(-rate * high) * (rate / -np.expm1(-rate)))
    quotient = rate * low * scaled
    if theta > 0:
        # As the quotient nears 1, measure the shortfall from the minimum instead.
        shortfall = np.expm1(-rate * low) * np.expm1(-rate * (1 - high)) * np.exp(-rate * (high - low))
        near_minimum = 1 - np.log1p(shortfall / -np.expm1(-rate)) / (rate * low)
        return np.asarray(np.log(np.where(quotient < 0.5, scaled * _log1prel(-quotient), near_minimum)))
    tilt = rate * excess(low, high)
    growth = np.exp(-np.abs(tilt))
    above = (tilt + np.log(quotient + growth)) / (rate * low)
    below = scaled * _log1prel(np.where(tilt > 0, quotient / growth, quotient * growth))
    return np.asarray(np.where(tilt > 1, np.log(above), tilt + np.log(below)))


def schweizer_sklar(low: Array, high: Array, p: float) -> Array:
    """The log ratio: ln(1 + (high^p − 1) / low^p) / p."""
    log_low, log_high = np.log(low), np.log(high)
    if abs(p - 1) < _NEAR_ONE:
        correction = low * np.expm1((p - 1) * log_low) + high * np.expm1((p - 1) * log_high)
        return np.log(np.maximum(excess(low, high) + correction, 0.0)) / p - log_low
    if p < 0:
        return np.asarray(np.log1p(-np.exp(p * (log_high - log_low)) * np.expm1(-p * log_high)) / p)
    return np.asarray(np.log1p(np.maximum(np.exp(-p * log_low) * np.expm1(p * log_high), -1.0)) / p)


def aczel_alsina(low: Array, high: Array, p: float) -> Array:
    """The log ratio."""
    depth = -np.log(low)
    gain = _log_norm(np.log(-np.log(high) / depth), p)
    drop = np.where(gain < _LARGE_EXPONENT, depth * np.expm1(gain), np.exp(gain + np.log(depth)))
    return -np.minimum(drop, _HUGE)


def yager(low: Array, high: Array, p: float) -> Array:
    """The ratio."""
    log_low, log_high = np.log1p(-low), np.log1p(-high)
    if abs(p - 1) < _NEAR_ONE:
        correction = (1 - low) * np.expm1((p - 1) * log_low) + (1 - high) * np.expm1((p - 1) * log_high)
        return -np.expm1(np.log1p(np.maximum(correction - excess(low, high), -1.0)) / p) / low
    return 1 - (1 - low) * np.expm1(_log_norm(log_high - log_low, p)) / low


def dombi(low: Array, high: Array, p: float) -> Array:
    """The log ratio."""
    gain = _log_norm(np.log(low / high) + np.log((1 - high) / (1 - low)), p)
    return -np.where(gain < _LARGE_EXPONENT, np.log1p((1 - low) * np.expm1(gain)), gain + np.log1p(-low))


def sugeno_weber(low: Array, high: Array, lam: float) -> Array:
    """The ratio."""
    return _sugeno_weber(low, high, lam, 1 + lam)


def yu(low: Array, high: Array, lam: float) -> Array:
    """The ratio."""
    return _sugeno_weber(low, high, -lam / (1 + lam), 1 / (1 + lam))


def _sugeno_weber(low: Array, high: Array, lam: float, one_plus_lam: float) -> Array:
    if lam < -0.5:
        return high - (1 - low) * (1 - high) / low / one_plus_lam
    return (excess(low, high) / low + lam * high) / one_plus_lam


def dubois_prade(low: Array, high: Array, alpha: float) -> Array:
    """The ratio."""
    return high / np.maximum(high, alpha)


def mayor_torrens(low: Array, high: Array, lam: float) -> Array:
    """The value. λ − high is exact wherever the result is positive."""
    return np.maximum(low - np.maximum(lam - high, 0.0), 0.0)


def joe(low: Array, high: Array, theta: float) -> Array:
    """The ratio. With g(x) = 1 − (1−x)^θ, the value is 1 − (1 − g(a) g(b))^(1/θ)."""
    log_low, log_high = np.log1p(-low), np.log1p(-high)
    g_low, g_high = -np.expm1(theta * log_low), -np.expm1(theta * log_high)
    both = g_low * g_high
    # −ln(1 − value) / low, from the product where it is small and from (1−low)^θ where it nears 1.
    depth = np.where(
        both < 0.5,
        g_low / (theta * low) * g_high * _log1prel(-both),
        -(log_low + np.log1p(g_low * np.exp(theta * (log_high - log_low))) / theta) / low,
    )
    return depth * _exprel(-depth * low)


def plackett(low: Array, high: Array, theta: float) -> Array:
    """The ratio: a quadratic's root, in whichever form adds terms of one sign."""
    if theta > 1:
        inverse, rest = 1 / theta, (theta - 1) / theta
        differ = low * (1 - high) + high * (1 - low)
        root = np.sqrt(inverse * (inverse + 2 * rest * differ) + (rest * (high - low)) ** 2)
        return 2 * high / (inverse + rest * (low + high) + root)
    linear = theta * (low + high) - excess(low, high)
    root = np.sqrt(linear**2 + 4 * theta * (1 - theta) * low * high)
    return np.where(linear > 0, 2 * theta * high / (linear + root), (root - linear) / (2 * (1 - theta) * low))


def fgm(low: Array, high: Array, theta: float) -> Array:
    """The log ratio. At θ = −1 the textbook factor cancels near the origin."""
    return np.log(high) + np.log(1 + theta - theta * _either(low, high))


def cuadras_auge(low: Array, high: Array, theta: float) -> Array:
    """The ratio."""
    return high ** (1 - theta)


def correlated(low: Array, high: Array, rho: float) -> Array:
    """The ratio."""
    both, neither = np.sqrt(low) * np.sqrt(high), np.sqrt((1 - low) * (1 - high))
    over = excess(low, high)
    # Near ρ = −1 the two terms cancel along a + b = 1; both² − neither² is a + b − 1.
    total = both + rho * neither if rho > -0.5 else over / (both + neither) + (1 + rho) * neither
    return np.asarray(np.maximum(total * (np.sqrt(high) / np.sqrt(low)), over / low))


def zimmermann(low: Array, high: Array, gamma: float) -> Array:
    """The value."""
    return low ** (1 - gamma) * high ** (1 - gamma) * _either(low, high) ** gamma


def zimmermann_log(low: Array, high: Array, gamma: float) -> Array:
    """The logarithm of the value."""
    return xlogy(1 - gamma, low) + xlogy(1 - gamma, high) + xlogy(gamma, _either(low, high))


def _either(low: Array, high: Array) -> Array:
    """a + b − ab, exact on the edges."""
    return high + low * (1 - high)


def _log_norm(log_x: Array, p: float) -> Array:
    """ln of the p-norm of (1, x), for x ≤ 1."""
    return np.minimum(np.log1p(np.exp(p * log_x)) / p, _HUGE)


def _exprel(x: Array) -> Array:
    """(eˣ − 1) / x. SciPy's is not vectorised in hardware, and takes several times as long."""
    return np.where(x == 0, 1.0, np.expm1(x) / x)


def _log1prel(x: Array) -> Array:
    """ln(1 + x) / x."""
    return np.where(x == 0, 1.0, np.log1p(x) / x)
