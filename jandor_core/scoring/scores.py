"""An operator's score: its expected loss averaged over P(a, b), or the optimum's plus the mean regret."""

import math
from dataclasses import dataclass
from functools import cache

import numpy as np

from ..common import Array, Mask, blockwise, per_cent
from ..errors import OperatorError
from ..operators import Operator, Source, check_floor, is_probability, log_estimates, operator
from ..pointwise import Prior, conjunction, prior_named
from .quadrature import adaptive, fixed
from .quadrature.square import ALL_SIDES, HALF_THE_SIDES, Integral, Integrand, Nodes

TOLERANCE = 1e-8
REFERENCE_FLOOR = 1e-8
"""The floor that puts infinite losses in order. It gives the paper's figure for Łukasiewicz."""

_FINEST = 1e-10
_ROUNDING_ERROR = 2e-12
"""Covers the slivers that the rules leave out along the edges and diagonals, and the rounding of the sums."""
_NEGLIGIBLE = 1e-12
"""Points that weigh less than this in all may be 0, 1 or NaN through rounding, and are left out."""
_BUDGET = 4_000_000
_TOO_COSTLY = 15
"""An operator this slow gets the fixed rule alone, with a wide margin on its error."""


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


def score(
    op: Source,
    prior: str = "paper",
    floor: float | None = None,
    *,
    connective: str | None = None,
    tolerance: float = TOLERANCE,
) -> Score:
    """Score an operator, a catalogue name, a formula or a function of (a, b).

    `floor` clips estimates to [floor, 1 − floor]. `tolerance` is the error to aim for, relative once the loss
    exceeds 1. Raises OperatorError if the operator is undefined or outside [0, 1] on a real region.
    """
    if not _FINEST <= tolerance < 1:
        raise ValueError(f"tolerance must be at least {_FINEST} and below 1, not {tolerance!r}")
    regret = _Regret(operator(op, connective=connective), prior_named(prior), floor)
    try:
        found = regret.by_fixed_rule()
        tolerance *= max(1, found.value)
        # The fixed rule's error estimate is trusted only when it is as small as a smooth integrand's.
        if not found.error <= _FINEST * max(1, found.value):
            found = regret.refined(regret, tolerance)
    except _TrueZero:
        return _infinite(regret)
    except _BeyondFloats:
        note = "The operator is positive, but so small that its loss is beyond the range of a float."
        return Score(math.inf, math.inf, 0.0, note=note)
    value = max(found.value, 0.0)
    error = found.error + _ROUNDING_ERROR * max(1, value) + 100 * regret.left_out
    converged = found.error <= tolerance
    note = (
        "" if converged else "The integral did not converge within the cap on work, so its error is larger."
    )
    return Score(least_loss(regret.prior) + value, value, error, converged, note=note)


def rough_loss(op: Operator, prior: Prior, floor: float | None) -> float:
    """By the fixed rule alone: good to about 1e-5 across a jump, and infinite if it cannot be scored."""
    try:
        return least_loss(prior) + _Regret(op, prior, floor).by_fixed_rule().value
    except (_TrueZero, _BeyondFloats, OperatorError):
        return math.inf


def per_cent_above(regret: float, prior: Prior) -> float:
    return 100 * regret / least_loss(prior)


@cache
def least_loss(prior: Prior) -> float:
    """The optimum's score."""
    return fixed.integrate(
        lambda nodes: blockwise(lambda a, b: prior.optimal_loss(conjunction(a, b)), nodes.a, nodes.b),
        prior,
        HALF_THE_SIDES,
    ).value


class _TrueZero(Exception):
    pass


class _BeyondFloats(Exception):
    pass


class _Regret:
    """The integrand. It stops the integration as soon as it meets a region that settles the score."""

    def __init__(self, op: Operator, prior: Prior, floor: float | None) -> None:
        check_floor(floor)
        self.op, self.prior, self.floor = op, prior, floor
        self.sides = HALF_THE_SIDES if op.is_commutative else ALL_SIDES
        self.left_out = 0.0

    def by_fixed_rule(self) -> Integral:
        if self.op.vanishes and self.floor is None:
            raise _TrueZero
        with np.errstate(all="ignore"):
            return fixed.integrate(self, self.prior, self.sides)

    def refined(self, integrand: Integrand, tolerance: float) -> Integral:
        """The integral of something that may jump, with as much work as the operator's cost allows."""
        with np.errstate(all="ignore"):
            if self.op.cost < _TOO_COSTLY:
                return adaptive.integrate(
                    integrand, self.prior, self.sides, tolerance, int(_BUDGET / self.op.cost)
                )
            value, error = fixed.integrate(integrand, self.prior, self.sides)
        return Integral(value, 10 * error)

    def __call__(self, nodes: Nodes) -> Array:
        logs = log_estimates(self.op, nodes.a, nodes.b, self.floor, nodes.stake > 1e-19)
        regret = nodes.neg_entropy + logs.cross_entropy(nodes.optimum)
        lost = np.flatnonzero(~(regret < 1e290))
        if lost.size:
            self._judge(Nodes(*(array[lost] for array in nodes)), logs.yes[lost], logs.no[lost])
            regret[lost] = 0
        return regret

    def is_certain(self, nodes: Nodes) -> Array:
        """1 where the operator is exactly 0 or 1."""
        logs = log_estimates(self.op, nodes.a, nodes.b, None)
        self.refuse_if_real(nodes, np.isnan(logs.yes))
        return 1.0 * np.isinf(logs.yes + logs.no)

    def refuse_if_real(self, nodes: Nodes, invalid: Mask) -> None:
        stake = np.where(invalid, nodes.stake, 0)
        if stake.sum() > _NEGLIGIBLE:
            raise _refusal(self.op, nodes.a[stake.argmax()], nodes.b[stake.argmax()])

    def _judge(self, nodes: Nodes, yes: Array, no: Array) -> None:
        """Raise if these points, at which the regret is not finite, are more than rounding."""
        self.refuse_if_real(nodes, np.isnan(yes))
        wrong_side = np.where(np.isneginf(no), 1 - nodes.optimum, nodes.optimum)
        mass = np.where(np.isnan(yes), nodes.stake, nodes.weight * wrong_side)
        if mass[np.isinf(yes + no)].sum() > _NEGLIGIBLE:
            raise _TrueZero
        if mass[np.isfinite(yes + no)].sum() > _NEGLIGIBLE:
            raise _BeyondFloats
        self.left_out += float(mass.sum())


def _infinite(regret: _Regret) -> Score:
    mass = regret.refined(regret.is_certain, 1e-6)
    share = per_cent(min(mass.value, 1), mass.error)
    note = f"It is exactly 0 or 1 on {share} of the prior’s mass."
    return Score(math.inf, math.inf, 0.0, infinite_mass=min(mass.value, 1), note=note)


def _refusal(op: Operator, a: float, b: float) -> OperatorError:
    """The error for an operator whose AND is no probability at (a, b), naming a round point that shows it."""
    exact = op.connective.inputs(np.array([a]), np.array([b]))
    for decimals in range(1, 18):
        x, y = (coordinate.round(decimals) for coordinate in exact)
        inside = 0 < x[0] < 1 and 0 < y[0] < 1
        value = op.values(x, y)[0]
        if inside and not is_probability(value):
            break
    fault = (
        "is undefined (not a real number)" if np.isnan(value) else "exceeds 1" if value > 1 else "is negative"
    )
    gives = "" if np.isnan(value) else f" gives {value:.10g}, outside [0, 1]"
    example = f"for example, a = {x[0]:.15g}, b = {y[0]:.15g}{gives}"
    return OperatorError(
        f"The formula {fault} on a region of the square: {example}.", point=(x.item(), y.item())
    )
