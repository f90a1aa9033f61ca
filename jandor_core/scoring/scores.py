"""An operator's score: its expected loss averaged over P(a, b), or the optimum's plus the mean regret."""

import math
from dataclasses import dataclass
from functools import cache

import numpy as np

from ..common import blockwise
from ..errors import OperatorError
from ..operators import Operator, Source, operator
from ..pointwise import Prior, conjunction, prior_named
from .integrand import FINEST, BeyondFloats, Regret, TrueZero
from .quadrature import tanh_sinh
from .quadrature.square import HALF_THE_SIDES
from .zeros import SLIGHT, region

TOLERANCE = 1e-8
REFERENCE_FLOOR = 1e-8
"""The floor that puts infinite losses in order. It gives the paper's figure for Łukasiewicz."""

_ROUNDING_ERROR = 2e-12
"""Covers the slivers that the rules leave out along the edges and diagonals, and the rounding of the sums."""


@dataclass(frozen=True)
class Score:
    loss: float
    """In nats."""
    regret: float
    """The loss beyond the optimum's."""
    error: float
    """A bound on the error of both."""
    converged: bool = True
    """Whether `error` met the tolerance before the cap on work."""
    infinite_mass: float = 0.0
    """The prior mass of the region where the operator is exactly 0 or 1, if that makes the loss infinite."""
    note: str = ""
    infinite_at: tuple[float, float] | None = None
    """A point (a, b) of that region, or the nearest one if it is too small to hold a float."""

    @property
    def is_negligible(self) -> bool:
        """Whether the loss is infinite through a region so small that the score at a floor says more."""
        return self.infinite_at is not None and self.infinite_mass < SLIGHT


def score(
    op: Source,
    prior: str = "paper",
    floor: float | None = None,
    *,
    connective: str | None = None,
    tolerance: float = TOLERANCE,
) -> Score:
    """Score an operator, a catalogue name, a formula or a function of (a, b).

    Args:
        op: Anything that `operator` takes.
        prior: "paper" or "dirichlet".
        floor: Clips estimates to [floor, 1 − floor], which makes every loss finite.
        connective: What to score it as: "and", "or" or "implies". By default the operator's own.
        tolerance: The error to aim for, relative once the loss exceeds 1.

    Returns:
        A `Score`. Raises OperatorError if the operator is undefined or outside [0, 1] on a real region.

    >>> round(score("a*b").loss, 9)
    0.027188737
    >>> score("max(a + b - 1, 0)").loss
    inf
    """
    if not FINEST <= tolerance < 1:
        raise ValueError(f"tolerance must be at least {FINEST} and below 1, not {tolerance!r}")
    regret = Regret(operator(op, connective=connective), prior_named(prior), floor)
    with np.errstate(all="ignore"):
        try:
            found = regret.integral(tolerance)
        except TrueZero as zero:
            mass, point, note = region(regret, zero.found)
            return Score(math.inf, math.inf, 0.0, infinite_mass=mass, note=note, infinite_at=point)
        except BeyondFloats:
            note = "The operator is positive, but so small that its loss is beyond the range of a float."
            return Score(math.inf, math.inf, 0.0, note=note)
    value, error = max(found.value, 0.0), found.error + regret.rounding
    converged = error <= tolerance * max(1, value)
    note = (
        "" if converged else "The integral did not converge within the cap on work, so its error is larger."
    )
    error += _ROUNDING_ERROR * max(1, value)
    return Score(least_loss(regret.prior) + value, value, error, converged, note=note)


def rough_loss(op: Operator, prior: Prior, floor: float | None) -> float:
    """By a fixed rule alone: good to about 1e-5 across a jump, and infinite if it cannot be scored."""
    regret = Regret(op, prior, floor)
    try:
        with np.errstate(all="ignore"):
            value = regret.by_fixed_rules(rough=True).value
            regret.refuse_if_invalid(measuring=False)
    except (TrueZero, BeyondFloats, OperatorError):
        return math.inf
    return least_loss(prior) + value if regret.rounding < 1e-5 * max(1, value) else math.inf


def per_cent_above(regret: float, prior: Prior) -> float:
    return 100 * regret / least_loss(prior)


@cache
def least_loss(prior: Prior) -> float:
    """The optimum's score."""
    return tanh_sinh.integrate(
        lambda nodes: blockwise(lambda a, b: prior.optimal_loss(conjunction(a, b)), nodes.a, nodes.b),
        prior,
        HALF_THE_SIDES,
    ).value
