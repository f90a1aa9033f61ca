"""Operators: a catalogue entry, a formula or a Python function, with its parameters and its connective."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, Self, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from ..catalogue import Entry
from ..common import Array, Mask, Values, probability, unwrap
from ..errors import OperatorError
from ..formula import Formula, read
from ..pointwise import AND, Connective, connective_named

ROUNDING = 1e-9
"""How far rounding may take a formula outside [0, 1], and the size below which its digits are in doubt."""


def is_probability(values: Array) -> Mask:
    """In [0, 1] but for rounding. NaN is not."""
    return abs(values - 0.5) <= 0.5 + ROUNDING


@dataclass(frozen=True, kw_only=True)
class Operator(ABC):
    """A guess for P(X and Y), P(X or Y) or P(X implies Y). Call it as `op(a, b)`."""

    params: Mapping[str, float] = field(default_factory=dict)
    connective: Connective = AND

    def __call__(self, a: ArrayLike, b: ArrayLike) -> Values:
        return unwrap(self.values(*np.broadcast_arrays(probability("a", a), probability("b", b))))

    @property
    @abstractmethod
    def title(self) -> str: ...

    @property
    @abstractmethod
    def latex(self) -> str:
        """The right-hand side, in a and b."""

    @abstractmethod
    def values(self, a: Array, b: Array) -> Array:
        """The operator on checked arrays of one shape."""

    @abstractmethod
    def as_and(self, a: Array, b: Array) -> Array:
        """The AND that is scored in this operator's place."""

    def log_as_and(self, a: Array, b: Array) -> Array:
        """ln of `as_and`, by a slower way that survives underflow where the operator has one."""
        return np.log(self.as_and(a, b))

    @property
    def vanishes(self) -> bool:
        """Whether it is known to be 0 on a region, even one too small to sample."""
        return False

    @property
    def is_commutative(self) -> bool:
        """Whether `as_and` is known to be, so that half the square gives its score."""
        return False

    @property
    def cost(self) -> float:
        """The work of one evaluation, where an ordinary formula's is 1."""
        return 1

    def with_params(self, params: Mapping[str, float]) -> Self:
        return replace(self, params={**self.params, **params})


@dataclass(frozen=True, kw_only=True)
class CatalogueOperator(Operator):
    """A catalogue entry. As an OR or an implication it is the dual of that AND."""

    entry: Entry

    def __post_init__(self) -> None:
        if self.entry.parameter:
            self.entry.parameter.check(self._parameter)

    @property
    def _parameter(self) -> float:
        return next(iter(self.params.values()), math.nan)

    @property
    def title(self) -> str:
        return self.connective.own_titles.get(self.entry.name, self.entry.title)

    @property
    def latex(self) -> str:
        if not self.connective.negates_result:
            return self.entry.latex
        first = "1-a" if self.connective.negates_a else "a"
        return rf"1 - T({first},\, 1-b), \quad T(a,b) = {self.entry.latex}"

    @property
    def vanishes(self) -> bool:
        return self.entry.vanishes(self._parameter)

    @property
    def is_commutative(self) -> bool:
        return True  # an entry's kernel is given only the smaller and the larger input

    def values(self, a: Array, b: Array) -> Array:
        return self.connective.dual(self.as_and, a, b)

    def as_and(self, a: Array, b: Array) -> Array:
        return self.entry.value(a, b, self._parameter)

    def log_as_and(self, a: Array, b: Array) -> Array:
        return self.entry.log(a, b, self._parameter)


@dataclass(frozen=True, kw_only=True)
class _WrittenOperator(Operator):
    """An operator as its author wrote it, which may read 0/0 here and there."""

    @abstractmethod
    def _as_written(self, a: Array, b: Array) -> Array: ...

    def _mended(self, a: Array, b: Array) -> Array:
        return self._as_written(a, b)

    def as_and(self, a: Array, b: Array) -> Array:
        return self.connective.dual(self._as_written, a, b)

    def values(self, a: Array, b: Array) -> Array:
        with np.errstate(all="ignore"):
            values = np.where(np.isnan(a + b), np.nan, self._mended(a, b))
            holes = np.isnan(values) & ~np.isnan(a + b)
            if holes.any():
                values[holes] = self._limit(a[holes], b[holes])
        return values

    def _limit(self, a: Array, b: Array) -> Array:
        """The value that fills a removable 0/0, or NaN if the points around have none."""
        inward = self._mended(np.clip(a, 1e-100, 1 - 1e-13), np.clip(b, 1e-100, 1 - 1e-13))
        step_a, step_b = 1e-6 * a * (1 - a), 0.6e-6 * b * (1 - b)
        one_side, other = (self._mended(a + sign * step_a, b - sign * step_b) for sign in (1, -1))
        across = np.where(abs(one_side - other) < 1e-4, (one_side + other) / 2, np.nan)
        return np.where(np.isfinite(inward), inward.round(12), across)


@dataclass(frozen=True, kw_only=True)
class FormulaOperator(_WrittenOperator):
    formula: Formula

    @property
    def title(self) -> str:
        return self.formula.text

    @property
    def latex(self) -> str:
        return self.formula.latex

    @property
    def cost(self) -> float:
        return max(1, self.formula.work / 300)

    @property
    def is_commutative(self) -> bool:
        return self.formula.is_commutative and self.connective.is_commutative

    def log_as_and(self, a: Array, b: Array) -> Array:
        log = self.formula.log_complement if self.connective.negates_result else self.formula.log
        return log(*self.connective.inputs(a, b), self.params)

    def _as_written(self, a: Array, b: Array) -> Array:
        return self.formula.evaluate(a, b, self.params)

    def _mended(self, a: Array, b: Array) -> Array:
        """The formula, recomputed through logarithms where a step may have overflowed."""
        values = np.array(self._as_written(a, b))
        doubtful = (values == 0) | ~np.isfinite(values)
        if doubtful.any():
            again = np.exp(self.formula.log(a[doubtful], b[doubtful], self.params))
            values[doubtful] = np.where(again > ROUNDING, again, values[doubtful])
        return values


@dataclass(frozen=True, kw_only=True)
class FunctionOperator(_WrittenOperator):
    function: Callable[..., Any]

    @property
    def title(self) -> str:
        return getattr(self.function, "__name__", "function")

    @property
    def latex(self) -> str:
        return "f(a,b)"

    def _as_written(self, a: Array, b: Array) -> Array:
        try:
            values = np.asarray(self.function(a, b, **self.params))
        except (TypeError, ValueError):  # written for scalars, with `if`, `min` or the math module
            values = np.array([self._at_point(*point) for point in zip(a.flat, b.flat, strict=True)])
            values = values.reshape(a.shape)
        if np.iscomplexobj(values):
            values = np.where(values.imag == 0, values.real, np.nan)
        return np.broadcast_to(values.astype(np.float64, copy=False), a.shape)

    def _at_point(self, a: float, b: float) -> Any:
        try:
            return self.function(a, b, **self.params)
        except (ArithmeticError, ValueError):
            return math.nan


Source: TypeAlias = Operator | str | Callable[..., Any]


def operator(
    source: Source, params: Mapping[str, float] | None = None, *, connective: str | None = None
) -> Operator:
    """The operator for a catalogue name, a pasted formula or a function of (a, b).

    `params` sets free parameters, Greek ones by their ASCII names. Raises OperatorError for text that cannot
    be read, and for a parameter that is missing, unknown or out of range.
    """
    if isinstance(source, str):
        built = from_formula(read(source), params or {})
    elif isinstance(source, Operator):
        built = source.with_params(_checked(params or {}, source.params))
    elif callable(source):
        built = FunctionOperator(function=source, params=params or {})
    else:
        raise TypeError(f"an operator is text or a function of (a, b), not {type(source).__name__}")
    return built if connective is None else replace(built, connective=connective_named(connective))


def from_formula(formula: Formula, params: Mapping[str, float]) -> Operator:
    chosen = {**formula.parameters, **_checked(params, formula.parameters)}
    values = {name: value for name, value in chosen.items() if value is not None}
    if missing := [name for name in chosen if name not in values]:
        raise OperatorError(f"No value was given for the parameter {' or '.join(missing)}.")
    if formula.entry:
        return CatalogueOperator(entry=formula.entry, params=values)
    return FormulaOperator(formula=formula, params=values)


def starting_values(formula: Formula) -> dict[str, float]:
    """A value for every free parameter: its default in the text, or else one that makes the formula valid."""
    if formula.entry and (parameter := formula.entry.parameter):
        guesses = [parameter.default]
    else:
        guesses = [2.0, 0.5, -0.5, 1.0]
    candidates = [
        {name: guess if default is None else default for name, default in formula.parameters.items()}
        for guess in guesses
    ]
    a = np.array([1e-4, 0.02, 0.3, 0.55, 0.8, 0.99])[:, None]
    b = 0.999 * a.T
    span = AND.interval(a, b)

    def faults(params: dict[str, float]) -> tuple[Any, Any]:
        """How many values are no probability, and how many break the Fréchet bounds."""
        values = formula.evaluate(a, b, params)
        return np.sum(~(abs(values - 0.5) <= 0.5)), np.sum(
            abs(values - values.clip(span.lo, span.hi)) > ROUNDING
        )

    return min(candidates, key=faults)


def _checked(params: Mapping[str, float], known: Mapping[str, object]) -> dict[str, float]:
    for name, value in params.items():
        if name not in known:
            has = f"its parameters are {', '.join(known)}" if known else "it has none"
            raise OperatorError(f"The operator has no parameter {name}: {has}.")
        if not math.isfinite(value):
            raise OperatorError(f"The parameter {name} must be a finite number, not {value}.")
    return {name: float(value) for name, value in params.items()}
