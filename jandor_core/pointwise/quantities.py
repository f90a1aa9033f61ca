"""The quantities at one point (a, b) = (P(X), P(Y)).

Arguments broadcast, and scalars give a scalar. A probability outside [0, 1] raises ValueError, and NaN passes
through. Labelled arrays are matched by label. Losses are in nats.
"""

from collections.abc import Callable, Sequence

import numpy as np
from numpy.typing import ArrayLike

from ..common import Array, Values, blockwise, probabilities, unwrap
from .bounds import Interval
from .connectives import connective_named
from .priors import PAPER, Prior, dirichlet, paper, prior_named


def frechet_bounds(
    a: ArrayLike, b: ArrayLike, *more: ArrayLike, connective: str = "and"
) -> tuple[Values, Values]:
    """The least and the greatest value that θ can have.

    Args:
        a, b, *more: Each event's probability, as numbers or as arrays that broadcast.
        connective: Whose probability θ is: "and", "or" or "implies".

    Returns:
        (lo, hi): floats for numbers, otherwise NumPy arrays.

    >>> frechet_bounds(0.5, 0.75)
    (0.25, 0.5)
    >>> frechet_bounds(0.5, 0.75, connective="or")
    (0.75, 1.0)
    """
    events = probabilities(_named(a, b, *more))
    return _at(lambda span: span.lo, events, connective), _at(lambda span: span.hi, events, connective)


def normalizer(a: ArrayLike, b: ArrayLike, *, connective: str = "and") -> Values:
    """Z, the integral of 1/√(θ(1−θ)) between the bounds.

    Args:
        a, b: P(X) and P(Y), as numbers or as arrays that broadcast.
        connective: Whose probability θ is: "and", "or" or "implies".

    Returns:
        Z, which is 0 where θ is determined: a float for numbers, otherwise a NumPy array.

    >>> round(normalizer(0.3, 0.6), 6)
    1.159279
    """
    return _at(paper.normalizer, (a, b), connective)


def kappa(a: ArrayLike, b: ArrayLike, *, connective: str = "and") -> Values:
    """κ, the integral of (θ ln θ + (1−θ) ln(1−θ))/√(θ(1−θ)) between the bounds.

    Args:
        a, b: P(X) and P(Y), as numbers or as arrays that broadcast.
        connective: Whose probability θ is: "and", "or" or "implies".

    Returns:
        κ, which is never positive: a float for numbers, otherwise a NumPy array.

    >>> round(kappa(0.3, 0.6), 6)
    -0.332966
    """
    return _at(lambda span: PAPER.kappa_over_z(span) * paper.normalizer(span) + 0.0, (a, b), connective)


def kappa_over_z(a: ArrayLike, b: ArrayLike, *, connective: str = "and") -> Values:
    """κ/Z, the part of the expected loss that no estimate changes.

    Args:
        a, b: P(X) and P(Y), as numbers or as arrays that broadcast.
        connective: Whose probability θ is: "and", "or" or "implies".

    Returns:
        κ/Z in nats, or its limit where Z is 0: a float for numbers, otherwise a NumPy array.

    >>> round(kappa_over_z(0.3, 0.6), 6)
    -0.287218
    """
    return _at(PAPER.kappa_over_z, (a, b), connective)


def marginal_density(a: ArrayLike, b: ArrayLike) -> Values:
    """P(a, b), the prior density of the marginals, by which a score weighs each point.

    Args:
        a, b: P(X) and P(Y), as numbers or as arrays that broadcast.

    Returns:
        The density, which is infinite on both diagonals: a float for numbers, otherwise a NumPy array.

    >>> round(marginal_density(0.3, 0.6), 6)
    1.023183
    >>> marginal_density(0.3, 0.3)
    inf
    """
    return _at(dirichlet.marginal_density_on, (a, b), "and")


def optimal_and(a: ArrayLike, b: ArrayLike, *more: ArrayLike, prior: str = "paper") -> Values:
    """θ*₁₁, the best guess for P(X and Y and …).

    Args:
        a, b, *more: Each event's probability, as numbers or as arrays that broadcast.
        prior: "paper" or "dirichlet". More than two events need the paper's.

    Returns:
        The guess with the least expected loss: a float for numbers, otherwise a NumPy array.

    >>> round(optimal_and(0.3, 0.6), 6)
    0.104705
    >>> optimal_and([0.3, 0.7], 0.6, prior="dirichlet").round(6)
    array([0.137452, 0.462548])
    """
    return optimum(a, b, *more, prior=prior, connective="and")


def optimal_or(a: ArrayLike, b: ArrayLike, *more: ArrayLike, prior: str = "paper") -> Values:
    """The best guess for P(X or Y or …): 1 − θ*(1−a, 1−b, …).

    Args:
        a, b, *more: Each event's probability, as numbers or as arrays that broadcast.
        prior: "paper" or "dirichlet". More than two events need the paper's.

    Returns:
        The guess with the least expected loss: a float for numbers, otherwise a NumPy array.

    >>> round(optimal_or(0.1, 0.2, 0.3), 6)
    0.448374
    """
    return optimum(a, b, *more, prior=prior, connective="or")


def optimal_implies(a: ArrayLike, b: ArrayLike, *, prior: str = "paper") -> Values:
    """The best guess for P(not X or Y): 1 − θ*(a, 1−b).

    Args:
        a, b: P(X) and P(Y), as numbers or as arrays that broadcast.
        prior: "paper" or "dirichlet".

    Returns:
        The guess with the least expected loss: a float for numbers, otherwise a NumPy array.

    >>> round(optimal_implies(0.3, 0.6), 6)
    0.895295
    """
    return optimum(a, b, prior=prior, connective="implies")


def optimum(*events: ArrayLike, prior: str = "paper", connective: str = "and") -> Values:
    """The best guess for any connective."""
    return _at(_prior_for(prior, len(events)).optimum_on, events, connective)


def optimal_loss(
    a: ArrayLike, b: ArrayLike, *more: ArrayLike, prior: str = "paper", connective: str = "and"
) -> Values:
    """The expected loss of the best guess.

    Args:
        a, b, *more: Each event's probability, as numbers or as arrays that broadcast.
        prior: "paper" or "dirichlet". More than two events need the paper's.
        connective: Whose probability θ is: "and", "or" or "implies".

    Returns:
        E KL(θ ‖ θ*) in nats: a float for numbers, otherwise a NumPy array.

    >>> round(optimal_loss(0.3, 0.6), 6)
    0.048081
    """
    return _at(_prior_for(prior, 2 + len(more)).optimal_loss, (a, b, *more), connective)


def regret(
    a: ArrayLike, b: ArrayLike, estimate: ArrayLike, *, prior: str = "paper", connective: str = "and"
) -> Values:
    """What `estimate` loses beyond the best guess.

    Args:
        a, b: P(X) and P(Y), as numbers or as arrays that broadcast.
        estimate: The guess for θ.
        prior: "paper" or "dirichlet".
        connective: Whose probability θ is: "and", "or" or "implies".

    Returns:
        KL(θ* ‖ estimate) in nats: a float for numbers, otherwise a NumPy array.

    >>> round(regret(0.3, 0.6, estimate=0.18), 6)
    0.021921
    """
    a, b, estimate = probabilities({"a": a, "b": b, "estimate": estimate})
    return _at(prior_named(prior).regret, (a, b), connective, estimate)


def expected_loss(
    a: ArrayLike, b: ArrayLike, estimate: ArrayLike, *, prior: str = "paper", connective: str = "and"
) -> Values:
    """The expected loss of any guess: the best guess's, plus the regret.

    Args:
        a, b: P(X) and P(Y), as numbers or as arrays that broadcast.
        estimate: The guess for θ.
        prior: "paper" or "dirichlet".
        connective: Whose probability θ is: "and", "or" or "implies".

    Returns:
        E KL(θ ‖ estimate) in nats: a float for numbers, otherwise a NumPy array.

    >>> round(expected_loss(0.3, 0.6, estimate=0.18), 6)
    0.070002
    """
    a, b, estimate = probabilities({"a": a, "b": b, "estimate": estimate})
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
    """The density of θ: 0 outside its bounds, and infinite at a pole or where θ is determined.

    Args:
        theta: Where to take the density.
        a, b, *more: Each event's probability, as numbers or as arrays that broadcast.
        prior: "paper" or "dirichlet". More than two events need the paper's.
        connective: Whose probability θ is: "and", "or" or "implies".

    Returns:
        The density: a float for numbers, otherwise a NumPy array.

    >>> theta_density([0.1, 0.2, 0.4], 0.3, 0.6).round(6)
    array([2.875349, 2.156512, 0.      ])
    """
    chosen = _prior_for(prior, 2 + len(more))

    def density(theta: Array, span: Interval) -> Array:
        at_lo, at_hi = chosen.certain_ends(span)
        certain = (span.width == 0) | ((theta == span.lo) & (at_lo > 0)) | ((theta == span.hi) & (at_hi > 0))
        inside = np.where(certain, np.inf, np.where(at_lo + at_hi > 0, 0.0, chosen.density(theta, span)))
        return np.where((theta < span.lo) | (theta > span.hi), 0.0, inside) + 0 * (theta + span.width)

    theta, *events = probabilities({"theta": theta, **_named(a, b, *more)})
    return _at(density, events, connective, theta)


def _prior_for(name: str, events: int) -> Prior:
    prior = prior_named(name)
    if events > 2 and not prior.takes_many_events:
        raise ValueError(f"the {prior.title} prior is defined for two events only; use the paper's for more")
    return prior


def _named(a: ArrayLike, b: ArrayLike, *more: ArrayLike) -> dict[str, ArrayLike]:
    return {"a": a, "b": b} | {f"event {place}": event for place, event in enumerate(more, 3)}


def _at(kernel: Callable[..., Array], events: Sequence[ArrayLike], connective: str, *first: Array) -> Values:
    """`kernel(*first, interval)` at every point."""
    chosen = connective_named(connective)
    if len(events) > 2 and not chosen.is_commutative:
        raise ValueError(f"an {chosen.title} takes two events")
    marginals = probabilities(_named(*events))
    count = len(first)
    return unwrap(blockwise(lambda *x: kernel(*x[:count], chosen.interval(*x[count:])), *first, *marginals))
