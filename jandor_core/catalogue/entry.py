"""What the catalogue knows of an operator, and of a family's parameter."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from importlib import import_module
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..common import Array, blockwise
from ..errors import OperatorError
from .kernel import Formula, Kernel

_SYMBOLS = {"alpha": "α", "gamma": "γ", "lambda": "λ", "rho": "ρ", "theta": "θ"}

# Where a fit starts: close steps where operators change quickly, decades beyond.
_SCAN_REACH = 1e6
_SCAN_FROM_ZERO = (0.1, 0.3, 0.6, 1, 2, 3, 5, 10, 30, 100, 1e3, _SCAN_REACH)
_SCAN_FROM_END = (
    1e-6,
    1e-4,
    1e-3,
    0.01,
    0.03,
    0.1,
    0.2,
    0.35,
    0.5,
    0.75,
    1,
    1.5,
    2,
    3,
    5,
    10,
    30,
    100,
    1e3,
    1e4,
)
_SCAN_FRACTIONS = (0.001, 0.01, *(step / 20 for step in range(21)), 0.99, 0.999)


@dataclass(frozen=True)
class Parameter:
    """A family's parameter. Its range is the real line, a half-line from `low`, or a closed interval."""

    name: str
    low: float
    high: float
    default: float
    slider: tuple[float, float]
    """A finite part of the range that shows the family's variety on a linear scale."""
    limit_entries: Mapping[float, "Entry"] = field(compare=False, repr=False)
    open_low: bool = False
    vanishes: Callable[[float], bool] = field(default=lambda _: False, compare=False, repr=False)
    """Whether the member is 0 on a region. That region can be too small for any float to lie in it."""

    @property
    def symbol(self) -> str:
        return _SYMBOLS.get(self.name, self.name)

    @property
    def low_included(self) -> bool:
        return math.isfinite(self.low) and not self.open_low

    @property
    def high_included(self) -> bool:
        return math.isfinite(self.high)

    @property
    def limits(self) -> Mapping[float, str]:
        """The fixed entry that the family equals, or tends to, at each special value."""
        return {float(value): entry.name for value, entry in self.limit_entries.items()}

    @property
    def range_text(self) -> str:
        if self.high_included:
            text = f"{self.low:g} ≤ {self.symbol} ≤ {self.high:g}"
        elif math.isfinite(self.low):
            text = f"{self.symbol} {'≥' if self.low_included else '>'} {self.low:g}"
        else:
            text = f"-∞ < {self.symbol} < ∞"
        return text.replace("-", "−")

    def check(self, value: float) -> None:
        """Raise OperatorError unless `value` is in the range."""
        if not self._allows(value):
            raise OperatorError(f"{self.name} = {float(value)!r} is outside its range, {self.range_text}.")

    def scan(self) -> Array:
        """About 25 increasing values that span the range, with its included ends and special values."""
        if self.high_included:
            values = [self.low + (self.high - self.low) * fraction for fraction in _SCAN_FRACTIONS]
        elif math.isfinite(self.low):
            values = [self.low, *(self.low + step for step in _SCAN_FROM_END), _SCAN_REACH]
        else:
            values = [sign * step for sign in (-1, 1) for step in _SCAN_FROM_ZERO]
        return np.unique([float(round(p, 9)) for p in (*values, *self.limits) if self._allows(p)])

    def _allows(self, value: float) -> bool:
        return (
            self.low < value < self.high
            or (value == self.low and self.low_included)
            or (value == self.high and self.high_included)
        )


@dataclass(frozen=True)
class Entry:
    """A fixed operator, or a family with one parameter."""

    name: str
    title: str
    latex: str
    """The right-hand side, in a and b."""
    kernel: Kernel = field(compare=False, repr=False)
    parameter: Parameter | None = None
    alias_of: str | None = None

    def __reduce__(self) -> Any:
        """By its name, as a kernel is no data."""
        return _named, (self.name,)

    @property
    def family(self) -> str:
        """Its own name, or for an alias that of the entry which it reparametrises."""
        return self.alias_of or self.name

    def value(self, a: ArrayLike, b: ArrayLike, p: float = math.nan) -> Array:
        """The operator at the parameter value `p`. `a` and `b` broadcast, and nothing is validated."""
        return self._apply(self._kernel_at(p).value, a, b, p)

    def log(self, a: ArrayLike, b: ArrayLike, p: float = math.nan) -> Array:
        """ln of the value, without underflow: −∞ only at a true zero, and otherwise at least −1.8e308."""
        return self._apply(self._kernel_at(p).log, a, b, p)

    def vanishes(self, p: float = math.nan) -> bool:
        """Whether a family's member is known to be 0 on a region, however small."""
        return self.parameter is not None and self.parameter.vanishes(p)

    def _kernel_at(self, p: float) -> Kernel:
        """Special values go to their fixed entry, so no formula meets its own removable singularity."""
        return (self.parameter.limit_entries.get(float(p), self) if self.parameter else self).kernel

    def _apply(self, formula: Formula, a: ArrayLike, b: ArrayLike, p: float) -> Array:
        unset = self.parameter is not None and math.isnan(p)

        def block(a: Array, b: Array) -> Array:
            low, high = np.minimum(a, b), np.maximum(a, b)
            return np.where(np.isnan(low) | unset, np.nan, formula(low, high, float(p)))

        return blockwise(block, np.asarray(a, dtype=np.float64), np.asarray(b, dtype=np.float64))


def _named(name: str) -> Any:
    return import_module(".names", __package__).lookup(name)  # which imports this module
