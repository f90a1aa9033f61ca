"""The quantities at one point (a, b) = (P(X), P(Y)).

Arguments broadcast, and scalars give a scalar. A probability outside [0, 1] raises ValueError, and NaN passes
through. Losses are in nats. `connective` says whose probability θ is: "and", "or" or "implies".
"""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from ..common import Array, Values, blockwise, probability, unwrap
from .bounds import Interval
from .connectives import connective_named
from .priors import PAPER, Prior, dirichlet, paper, prior_named


def frechet_bounds(
    a: ArrayLike, b: ArrayLike, *more: ArrayLike, connective: str = "and"
) -> tuple[Values, Values]:
    """The least and the greatest value that θ can have."""
    events = (a, b, *more)
    return _at(lambda span: span.lo, events, connective), _at(lambda span: span.hi, events, connective)


def normalizer(a: ArrayLike, b: ArrayLike, *, connective: str = "and") -> Values:
    """Z, the integral of 1/√(θ(1−θ)) between the bounds."""
    return _at(paper.normalizer, (a, b), connective)


def kappa(a: ArrayLike, b: ArrayLike, *, connective: str = "and") -> Values:
    """κ, the integral of (θ ln θ + (1−θ) ln(1−θ))/√(θ(1−θ)) between the bounds."""
    return _at(lambda span: PAPER.kappa_over_z(span) * paper.normalizer(span) + 0.0, (a, b), connective)


def kappa_over_z(a: ArrayLike, b: ArrayLike, *, connective: str = "and") -> Values:
    """κ/Z, the part of the expected loss that no estimate changes."""
    return _at(PAPER.kappa_over_z, (a, b), connective)


def marginal_density(a: ArrayLike, b: ArrayLike) -> Values:
    """P(a, b), the prior density of the marginals. Infinite on both diagonals."""
    return _at(dirichlet.marginal_density_on, (a, b), "and")


def optimal_and(a: ArrayLike, b: ArrayLike, *more: ArrayLike, prior: str = "paper") -> Values:
    """θ*₁₁, the best guess for P(X and Y and …). More than two events need the paper's prior."""
    return optimum(a, b, *more, prior=prior, connective="and")


def optimal_or(a: ArrayLike, b: ArrayLike, *more: ArrayLike, prior: str = "paper") -> Values:
    """The best guess for P(X or Y or …): 1 − θ*(1−a, 1−b, …)."""
    return optimum(a, b, *more, prior=prior, connective="or")


def optimal_implies(a: ArrayLike, b: ArrayLike, *, prior: str = "paper") -> Values:
    """The best guess for P(not X or Y): 1 − θ*(a, 1−b)."""
    return optimum(a, b, prior=prior, connective="implies")


def optimum(*events: ArrayLike, prior: str = "paper", connective: str = "and") -> Values:
    """The best guess for any connective."""
    return _at(_prior_for(prior, len(events)).optimum_on, events, connective)


def optimal_loss(
    a: ArrayLike, b: ArrayLike, *more: ArrayLike, prior: str = "paper", connective: str = "and"
) -> Values:
    """The expected loss of the best guess."""
    return _at(_prior_for(prior, 2 + len(more)).optimal_loss, (a, b, *more), connective)


def regret(
    a: ArrayLike, b: ArrayLike, estimate: ArrayLike, *, prior: str = "paper", connective: str = "and"
) -> Values:
    """What `estimate` loses beyond the best guess: KL(θ* ‖ estimate)."""
    return _at(prior_named(prior).regret, (a, b), connective, probability("estimate", estimate))


def expected_loss(
    a: ArrayLike, b: ArrayLike, estimate: ArrayLike, *, prior: str = "paper", connective: str = "and"
) -> Values:
    """E KL(θ ‖ estimate)."""
    beyond = regret(a, b, estimate, prior=prior, connective=connective)
    return optimal_loss(a, b, prior=prior, connective=connective) + beyond


def theta_density(
    theta: ArrayLike,
    a: ArrayLike,
    b: ArrayLike,
    *more: ArrayLike,
    prior: str = "paper",
    connective: str = "and",
) -> Values:
    """The density of θ: 0 outside its bounds, and infinite at a pole or where θ is determined."""
    chosen = _prior_for(prior, 2 + len(more))

    def density(theta: Array, span: Interval) -> Array:
        at_lo, at_hi = chosen.certain_ends(span)
        certain = (span.width == 0) | ((theta == span.lo) & (at_lo > 0)) | ((theta == span.hi) & (at_hi > 0))
        inside = np.where(certain, np.inf, np.where(at_lo + at_hi > 0, 0.0, chosen.density(theta, span)))
        return np.where((theta < span.lo) | (theta > span.hi), 0.0, inside) + 0 * (theta + span.width)

    return _at(density, (a, b, *more), connective, probability("theta", theta))


def _prior_for(name: str, events: int) -> Prior:
    prior = prior_named(name)
    if events > 2 and not prior.takes_many_events:
        raise ValueError(f"the {prior.title} prior is defined for two events only; use the paper's for more")
    return prior


def _at(
    kernel: Callable[..., Array], events: tuple[ArrayLike, ...], connective: str, *first: Array
) -> Values:
    """`kernel(*first, interval)` at every point."""
    chosen = connective_named(connective)
    if len(events) > 2 and not chosen.is_commutative:
        raise ValueError(f"an {chosen.title} takes two events")
    names = ("a", "b", *(f"event {place}" for place in range(3, len(events) + 1)))
    marginals = [probability(name, event) for name, event in zip(names, events, strict=True)]
    count = len(first)
    return unwrap(blockwise(lambda *x: kernel(*x[:count], chosen.interval(*x[count:])), *first, *marginals))
