"""Operators: a catalogue entry, a formula or a Python function, with its parameters and its connective."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, fields, replace
from functools import cached_property
from typing import Any, Self, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from ..catalogue import Entry
from ..common import Array, Mask, Values, probabilities, unwrap
from ..errors import OperatorError
from ..formula import Exact, Formula, read_with, symbol
from ..pointwise import AND, Connective, connective_named

ROUNDING = 1e-9
"""How far rounding may take a formula outside [0, 1], and the size below which its digits are in doubt."""


def is_probability(values: Array) -> Mask:
    """In [0, 1] but for rounding. NaN is not."""
    return abs(values - 0.5) <= 0.5 + ROUNDING


@dataclass(frozen=True, kw_only=True, repr=False)
class Operator(ABC):
    """A guess for P(X and Y), P(X or Y) or P(X implies Y). Call it as `op(a, b)`."""

    params: Mapping[str, float] = field(default_factory=dict)
    connective: Connective = AND

    def __call__(self, a: ArrayLike, b: ArrayLike) -> Values:
        return unwrap(self.values(*np.broadcast_arrays(*probabilities({"a": a, "b": b}))))

    def __repr__(self) -> str:
        params = f", {dict(self.params)!r}" if self.params else ""
        connective = "" if self.connective == AND else f", connective={self.connective.name!r}"
        return f"operator({self._source}{params}{connective})"

    def _repr_latex_(self) -> str:
        """For a notebook."""
        values = "".join(rf", \quad \text{{{symbol(name)}}} = {value}" for name, value in self.params.items())
        return f"$f(a, b) = {self.latex}{values}$"

    def __getstate__(self) -> dict[str, Any]:
        """Without what was only remembered."""
        return {field.name: getattr(self, field.name) for field in fields(self)}

    @property
    def _source(self) -> str:
        """The first argument of `operator` that gives it again."""
        return self.title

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


@dataclass(frozen=True, kw_only=True, repr=False)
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
    def _source(self) -> str:
        return repr(self.entry.name)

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


@dataclass(frozen=True, kw_only=True, repr=False)
class _WrittenOperator(Operator):
    """An operator as its author wrote it, which may read 0/0 here and there."""

    @abstractmethod
    def _as_written(self, a: Array, b: Array) -> Array: ...

    def as_and(self, a: Array, b: Array) -> Array:
        return self.connective.dual(self._as_written, a, b)

    def values(self, a: Array, b: Array) -> Array:
        with np.errstate(all="ignore"):
            values = np.where(np.isnan(a + b), np.nan, self._as_written(a, b))
            holes = np.isnan(values) & ~np.isnan(a + b)
            if holes.any():
                values[holes] = self._limit(a[holes], b[holes])
        return values

    def _limit(self, a: Array, b: Array) -> Array:
        """The value that fills a removable 0/0, or NaN if the points around have none."""
        inward = self._as_written(np.clip(a, 1e-100, 1 - 1e-13), np.clip(b, 1e-100, 1 - 1e-13))
        step_a, step_b = 1e-6 * a * (1 - a), 0.6e-6 * b * (1 - b)
        one_side, other = (self._as_written(a + sign * step_a, b - sign * step_b) for sign in (1, -1))
        across = np.where(abs(one_side - other) < 1e-4, (one_side + other) / 2, np.nan)
        return np.where(np.isfinite(inward), inward.round(12), across)


@dataclass(frozen=True, kw_only=True, repr=False)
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

    @property
    def _source(self) -> str:
        return repr(self.formula.text)

    @cached_property
    def exact_and(self) -> Exact:
        """`as_and`, with nothing rounded on the way from the formula to it."""
        dual = self.connective
        if dual == AND:
            return self._exact
        return self._exact.negated(dual.negates_a, dual.negates_b, dual.negates_result)

    @cached_property
    def _exact(self) -> Exact:
        return self.formula.exact(self.params)

    def as_and(self, a: Array, b: Array) -> Array:
        return self.exact_and.values(a, b)

    def log_as_and(self, a: Array, b: Array) -> Array:
        return self.exact_and.logs(a, b)

    def _as_written(self, a: Array, b: Array) -> Array:
        return self._exact.values(a, b)


@dataclass(frozen=True, kw_only=True, repr=False)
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

    Args:
        source: Text, a function, or an operator to change.
        params: The free parameters' values, Greek ones by their ASCII names.
        connective: What it is scored as: "and" (the default), "or" or "implies".

    Returns:
        An `Operator`, to call as `op(a, b)` or to score. Raises OperatorError for text that cannot be read,
        and for a parameter that is missing, unknown or out of range.

    >>> op = operator("xy^k", {"k": 2})
    >>> op(0.5, 0.5), op
    (0.125, operator('a*b^k', {'k': 2.0}))
    """
    if isinstance(source, str):
        built = from_formula(*read_with(source, params or {}))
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
