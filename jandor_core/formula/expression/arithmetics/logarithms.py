"""Signs and logarithms of magnitudes, where nothing underflows or overflows, with a bound on the error.

A number near 1 is held as its tiny logarithm, so 1 + 1e-40 keeps its last term too. Conditions are `Rounded`.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from scipy import special

from ....catalogue import Entry
from ..evaluation import Arithmetic, call_entry
from ..tree import FUNCTIONS, PRIMITIVES, RELATIONS
from .rounded import CATALOGUE_ERROR, EPSILON, LOGIC, ROUNDED, TINY, Rounded, perturbed

LARGEST = float(np.finfo(float).max)
"""Stands for every logarithm that is finite but beyond the floats."""
# Below this logarithm, f(x) = x to the last bit for any smooth f through 0 with slope 1.
_LINEAR = -40.0


class Signed(NamedTuple):
    """sign · exp(log). Zero has the logarithm −∞, and an undefined number NaN."""

    sign: Any
    log: Any
    error: Any
    """Of the logarithm. Where it is infinite, not even the sign is known."""


def encode(x: Rounded) -> Signed:
    size = np.abs(x.value)
    relative = np.where(x.error == 0, 0.0, x.error / size)
    error = np.where(
        relative < 0.25, 1.5 * relative, np.where(np.isnan(size + x.error - x.error), x.error, np.inf)
    )
    return _rounded(np.copysign(1.0, x.value), np.log(size), error)


def decode(x: Signed) -> Rounded:
    size = np.exp(x.log)
    finite = np.isfinite(x.log)
    error = np.where(x.error < 1, size * (2 * x.error + EPSILON), np.exp(x.log + x.error))
    error = np.where(finite, np.where(x.log == 0, 2 * x.error, error + TINY * (size < TINY)), 0.0)
    # exp(log 3) misses 3 by an ulp, which would spoil (-2)^3.
    whole = np.round(size)
    size = np.where(abs(size - whole) <= 1e-15 * whole, whole, size)
    return Rounded(x.sign * size, np.where(x.error < np.inf, error, np.inf))


def _rounded(sign: Any, log: Any, error: Any, finite: Any = False) -> Signed:
    """Adds the rounding of `log` itself, which is known not to be infinite where `finite`."""
    log = np.where(finite, np.clip(log, -LARGEST, LARGEST), log)
    return Signed(sign, log, error + np.where(np.isfinite(log), EPSILON * abs(log), 0.0))


def _ln(x: Signed) -> Rounded:
    return Rounded(np.where((x.sign < 0) & (x.log > -np.inf), np.nan, x.log), x.error)


def _select(chosen: Any, x: Signed, y: Signed) -> Signed:
    return Signed(*(np.where(chosen, one, other) for one, other in zip(x, y, strict=True)))


def _where(condition: Rounded, x: Signed, y: Signed) -> Signed:
    sign, log, error = _select(condition.value, x, y)
    return Signed(sign, log, np.where(condition.error, np.inf, error))


def _negate(x: Signed) -> Signed:
    return Signed(-x.sign, x.log, x.error)


def _add(x: Signed, y: Signed) -> Signed:
    first = x.log >= y.log
    large, small = _select(first, x, y), _select(first, y, x)
    gap = np.where(small.log == large.log, 0.0, small.log - large.log)
    direction, ratio = x.sign * y.sign, np.exp(gap)
    # The share of the sum that the larger term has, inverted. 1 − ratio would lose digits near 1.
    total = np.where(direction < 0, abs(np.expm1(gap)), 1 + ratio)
    change = np.where(gap > -1, np.log(total), np.log1p(direction * ratio))
    # A term far below the other stays negligible, however vague its own logarithm is.
    reach = np.exp(np.minimum(gap + small.error + large.error, 0))
    inherited = large.error + reach * (small.error - EPSILON * np.fmax(gap, -1e4))
    error = np.where(
        (inherited == 0) & (total == 0), 0.0, inherited / total + 2 * EPSILON * abs(change) + TINY
    )
    error = np.where((direction < 0) & (error * reach > 0.25), np.inf, error)
    plain = np.isfinite(x.log) & np.isfinite(y.log)
    # With a 0, an ∞ or a NaN, the other term is all that can be in doubt.
    error = np.where(plain, error, x.error + y.error)
    return _rounded(large.sign, np.where(small.log == -np.inf, large.log, large.log + change), error)


def _multiply(x: Signed, y: Signed) -> Signed:
    error = x.error + y.error
    log = x.log + y.log
    finite = np.isfinite(x.log) & np.isfinite(y.log)
    return _rounded(x.sign * y.sign, log, np.where(finite | (error == np.inf), error, 0.0), finite)


def _divide(x: Signed, y: Signed) -> Signed:
    return _multiply(x, Signed(y.sign, -y.log, y.error))


def _exp(x: Signed) -> Signed:
    value, error = decode(x)
    beyond = np.isinf(value) & (x.error < np.inf)
    return _rounded(1.0, value, np.where(beyond, 0.0, error), np.isfinite(x.log))


def _power(x: Signed, y: Signed) -> Signed:
    exponent, vagueness = decode(y)
    sign = np.where(np.isinf(x.log), 1.0, np.power(x.sign, exponent))
    log = np.where((exponent == 0) | (x.log == 0), 0.0, exponent * x.log)
    finite = np.isfinite(x.log) & np.isfinite(y.log)
    error = np.where(finite, abs(exponent) * x.error + vagueness * abs(x.log), 0.0)
    error = np.where(np.isinf(log) & (x.error < abs(x.log)), 0.0, error)
    error = error + TINY * (finite & (x.log != 0) & (abs(log) < TINY))
    error = np.where(np.isnan(error) | (x.error + y.error == np.inf), np.inf, error)
    return _rounded(sign, np.where(np.isnan(sign), np.nan, log), error, finite)


def _relation(name: str) -> Callable[[Signed, Signed], Rounded]:
    def compare(x: Signed, y: Signed) -> Rounded:
        left, right = (np.where(z.log == -np.inf, 0.0, z.sign) for z in (x, y))
        by_size = (left == right) & (left != 0) | np.isnan(x.log) | np.isnan(y.log)
        sizes = ROUNDED.primitives[name](*(Rounded(z.sign * z.log, z.error) for z in (x, y)))
        holds = np.where(by_size, sizes.value, PRIMITIVES[name](left, right))
        return Rounded(holds, (x.error + y.error == np.inf) | (by_size & sizes.error & (x is not y)))

    return compare


def _extreme(name: str) -> Callable[[Signed, Signed], Signed]:
    def apply(x: Signed, y: Signed) -> Signed:
        wins = _relation(name)(x, y)
        sign, log, error = _select(wins.value | np.isnan(x.log), x, y)
        return Signed(sign, log, np.where(wins.error, np.maximum(x.error, y.error), error))

    return apply


def _through_floats(name: str) -> Callable[[Signed], Signed]:
    return lambda x: encode(ROUNDED.primitives[name](decode(x)))


def _linear_near_zero(function: Callable[[Signed], Signed]) -> Callable[[Signed], Signed]:
    return lambda x: _select(x.log < _LINEAR, x, function(x))


def _normcdf(x: Signed) -> Signed:
    log, error = perturbed(special.log_ndtr, decode(x))
    return _rounded(1.0, log, error + TINY * np.isfinite(x.log), np.isfinite(x.log))


def _catalogue(entry: Entry, *args: Signed) -> Signed:
    a, b, *settings = map(decode, args)
    p = settings[0].value if settings else np.nan
    log, error = perturbed(
        lambda a, b: call_entry(Entry.log, entry, a, b, p), a, b, own_error=CATALOGUE_ERROR
    )
    return Signed(1.0, log, error)


_ONE = Signed(1.0, 0.0, 0.0)
_SLOPE_ONE = ("sin", "tan", "arcsin", "arctan", "sinh", "tanh", "arsinh", "artanh")

_PRIMITIVES: dict[str, Callable[..., Any]] = {
    **{name: _through_floats(name) for name in FUNCTIONS},
    **{name: _linear_near_zero(_through_floats(name)) for name in _SLOPE_ONE},
    **{name: _relation(name) for name in RELATIONS},
    **LOGIC,
    "e": lambda: Signed(1.0, 1.0, 0.0),
    "pi": lambda: encode(ROUNDED.primitives["pi"]()),
    "neg": _negate,
    "add": _add,
    "sub": lambda x, y: _add(x, _negate(y)),
    "mul": _multiply,
    "div": _divide,
    "pow": _power,
    "min": _extreme("le"),
    "max": _extreme("ge"),
    "abs": lambda x: Signed(1.0, x.log, x.error),
    "sign": lambda x: Signed(
        x.sign, np.where(x.log > -np.inf, 0.0, x.log), np.where(x.error < np.inf, 0.0, np.inf)
    ),
    "sqrt": lambda x: Signed(1.0, _ln(x).value / 2, x.error / 2),
    "cbrt": lambda x: _rounded(x.sign, x.log / 3, x.error / 3),
    "exp": _exp,
    "expm1": _linear_near_zero(lambda x: _add(_exp(x), _negate(_ONE))),
    "ln": lambda x: encode(_ln(x)),
    "log1p": _linear_near_zero(lambda x: encode(_ln(_add(_ONE, x)))),
    "normcdf": _normcdf,
    "norminv": lambda x: encode(perturbed(special.ndtri_exp, _ln(x))),
    "isfinite": lambda x: Rounded(x.log < np.inf, np.isinf(x.error)),
    "indicator": lambda condition: _where(condition, _ONE, Signed(1.0, -np.inf, 0.0)),
    "where": _where,
}

LOGARITHMS = Arithmetic(
    lambda x: _rounded(np.copysign(1.0, x), np.log(abs(x)), 0.0),
    lambda number: encode(ROUNDED.decimal(number)),
    _PRIMITIVES,
    _catalogue,
)
