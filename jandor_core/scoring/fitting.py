"""The parameters with which a family, or a formula, loses least."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np
from scipy.optimize import minimize

from ..common import Array, Progress, along_line, silent, typeset
from ..errors import OperatorError
from ..formula import read_with
from ..operators import CatalogueOperator, Operator, check_floor, operator, starting_values
from ..pointwise import prior_named
from .scores import REFERENCE_FLOOR, TOLERANCE, Score, rough_loss, score

# 1 is left out: pasted families often read 0/0 there, which would cut the search in two.
_MAGNITUDES = np.array([1e-3, 0.03, 0.15, 0.4, 0.7, 0.9, 1.2, 1.6, 2.5, 4, 8, 20, 100, 1e3])
_MOST_STEPS = 1500


@dataclass(frozen=True)
class Fit:
    operator: Operator
    score: Score
    at_end: bool
    """Whether the best value lies at the end of the range, or of the values with a finite loss."""
    note: str

    @property
    def params(self) -> dict[str, float]:
        return dict(self.operator.params)

    @property
    def loss(self) -> float:
        return self.score.loss

    @property
    def error(self) -> float:
        return self.score.error


def fit(
    family: str | Operator,
    prior: str = "paper",
    floor: float | None = None,
    *,
    start: Mapping[str, float] | None = None,
    connective: str | None = None,
    tolerance: float = TOLERANCE,
    progress: Progress = silent,
) -> Fit:
    """The best member of a catalogue family, or the best values of a formula's free parameters.

    One parameter is searched over its whole range. Several are searched locally, starting from `start`.

    Args:
        family: A family's name, a formula with free parameters, or an operator.
        prior, floor, connective, tolerance: As for `score`.
        start: Values to start from, by name.
        progress: Called with the fraction done and a message.

    Returns:
        A `Fit`. If every member loses infinitely, it is the best one at a floor of 1e-8.

    >>> best = fit("hamacher")
    >>> round(best.params["gamma"], 4), round(best.loss, 9)
    (1.6663, 0.025810067)
    """
    check_floor(floor)
    if isinstance(family, str):
        formula, given = read_with(family, start or {})
        start = starting_values(formula) | given
    first = operator(family, start, connective=connective)
    if not first.params:
        raise OperatorError("The operator has no free parameter to fit.")

    best, at_end = _search(first, prior, floor, tolerance, progress)
    # The search does not look for holes, which only the full score finds.
    result = score(best, prior, floor, tolerance=tolerance) if best else None
    if floor is None and (result is None or math.isinf(result.loss)):
        result = None
        best, at_end = _search(first, prior, REFERENCE_FLOOR, tolerance, progress)
        note = f"Every member loses infinitely; this is the best at floor {typeset(str(REFERENCE_FLOOR))}. "
    else:
        note = ""
    best = best or first  # no value can be scored, and scoring the first one says why
    if at_end:
        note += f"The best lies at the end of the {at_end}."
    return Fit(best, result or score(best, prior, floor, tolerance=tolerance), bool(at_end), note.strip())


def _search(
    first: Operator, prior: str, floor: float | None, tolerance: float, progress: Progress
) -> tuple[Operator | None, str]:
    """The best operator if any has a finite loss, and the range whose end it lies at, if any."""
    names = list(first.params)
    expected, done = 70 * len(names) ** 2, 0

    def at(*values: float) -> Operator:
        nonlocal done
        done += 1
        progress(done / (done + expected / 2), "Fitting")
        return first.with_params(dict(zip(names, map(float, values), strict=True)))

    @cache
    def rough(*values: float) -> float:
        return rough_loss(at(*values), prior_named(prior), floor)

    @cache
    def exact(value: float) -> float:
        try:
            return score(at(value), prior, floor, tolerance=tolerance).loss
        except OperatorError:
            return math.inf

    if len(names) > 1:
        values, at_end = _downhill(rough, list(first.params.values()), int(_MOST_STEPS / first.cost)), ""
    else:
        # A floor puts a kink into the integrand, and the noise of that hides any finer step.
        value, at_end = along_line(rough, exact, _scan(first), 1e-7 if floor is None else 1e-4)
        values = [value]
    if (start := list(first.params.values())) != values and rough(*start) == rough(*values):
        values, at_end = start, ""  # the parameters make no difference
    return (at(*values) if math.isfinite(rough(*values)) else None), at_end


def _scan(op: Operator) -> Array:
    if isinstance(op, CatalogueOperator) and op.entry.parameter:
        return op.entry.parameter.scan()
    return np.unique([*-_MAGNITUDES, 0, *_MAGNITUDES, *op.params.values()])


def _downhill(loss: Callable[..., float], start: list[float], most_steps: int) -> list[float]:
    """Nelder–Mead, restarted once because a simplex can collapse against invalid values."""
    if math.isinf(loss(*start)):
        start = min(([float(value)] * len(start) for value in _MAGNITUDES), key=lambda values: loss(*values))

    def objective(values: Array, /, *_: Any, **__: Any) -> float:
        return loss(*values)

    options: Any = {"xatol": 1e-5, "fatol": 1e-11, "maxfev": most_steps // 2}
    for _ in range(2 if math.isfinite(loss(*start)) else 0):
        with np.errstate(invalid="ignore"):
            start = minimize(objective, start, method="Nelder-Mead", options=options).x.tolist()
    return start
