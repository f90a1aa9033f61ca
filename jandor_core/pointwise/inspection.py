"""Everything about θ at one point, ready to plot."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import permutations
from typing import NamedTuple

import numpy as np

from ..common import Array
from .bounds import excess
from .connectives import Connective
from .priors import Prior
from .quantities import optimal_loss, optimum, theta_density

_SAMPLES = 161


class Estimate(NamedTuple):
    name: str
    value: float
    loss: float
    regret: float


@dataclass(frozen=True)
class Inspection:
    lo: float
    hi: float
    theta: Array
    """Increasing values strictly between the bounds; none if θ is determined."""
    density: Array
    poles: tuple[float, ...]
    """The bounds at which the density is infinite."""
    atoms: Mapping[float, float]
    """Values that θ takes with a positive probability, if all the mass lies on such values."""
    estimates: tuple[Estimate, ...]
    """The optimum first."""
    trial: Array
    """Estimates across the bounds and those above."""
    trial_loss: Array


def inspect(
    events: Sequence[float], prior: Prior, connective: Connective, others: Mapping[str, float]
) -> Inspection:
    """θ given the probabilities of `events`, with the optimum and the `others` as estimates."""
    a, b, *more = events
    best = float(optimum(*events, prior=prior.name, connective=connective.name))
    least = float(optimal_loss(a, b, *more, prior=prior.name, connective=connective.name))
    span = connective.interval(*np.array(events)[:, None])
    lo, hi = span.lo.item(), span.hi.item()
    if hi - lo < 4 * math.ulp(hi):  # no room for a curve: θ is determined as far as floats can tell
        lo = hi

    def density(theta: Array) -> Array:
        return np.asarray(theta_density(theta, a, b, *more, prior=prior.name, connective=connective.name))

    def regret(estimates: Array) -> Array:
        with np.errstate(all="ignore"):
            return prior.regret(estimates, span)

    at_lo, at_hi = (0.0, 1.0) if lo == hi else (share.item() for share in prior.certain_ends(span))
    atoms = {end: share for end, share in ((lo, at_lo), (hi, at_hi)) if share}
    # Crowded towards the bounds, where the density changes fastest.
    theta = np.unique(lo + (hi - lo) * np.sin(np.linspace(0, np.pi / 2, _SAMPLES)) ** 2)
    theta = theta[(lo < theta) & (theta < hi) & (not atoms)]

    values = np.array(list(others.values()))
    estimates = (
        Estimate("θ*", best, least, 0.0),
        *map(Estimate, others, values.tolist(), (least + regret(values)).tolist(), regret(values).tolist()),
    )
    reach = [lo, hi, *values[np.isfinite(values)]]
    first, last = (0.0, 1.0) if min(reach) == max(reach) else (min(reach), max(reach))
    trial = np.union1d(np.linspace(first, last, _SAMPLES), [best, *reach])
    poles = tuple(end for end in (lo, hi) if math.isinf(density(np.array(end))))
    return Inspection(lo, hi, theta, density(theta), poles, atoms, estimates, trial, least + regret(trial))


def as_meant(a: Array, b: Array) -> tuple[Array, Array]:
    """Typed probabilities, moved onto the diagonal a + b = 1 if rounding alone keeps them off it.

    In binary 0.3 + 0.7 falls 6e-17 short of 1, and the Dirichlet prior tells that from 0.25 + 0.75.
    """
    near = (abs(excess(a, b)) <= 2.0**-53) & (np.minimum(a, b) > 1e-9)
    return np.where(near & (a < b), 1 - b, a), np.where(near & (b <= a), 1 - a, b)


def independent(events: Sequence[float], connective: Connective) -> float:
    """θ if the events are independent."""
    if not connective.negates_result:
        return math.prod(events)
    first, *rest = events
    total = first if connective.negates_a else 1 - first
    for p in rest:
        total += (1 - total) * p  # 1 − Π(1 − p) would lose small probabilities
    return total


def chained(events: list[float], connective: str) -> Array:
    """The two-input optimum folded over `events` in every order, of which there are n!."""
    first, *rest = np.array(list(permutations(events))).T
    for following in rest:
        first = optimum(first, following, connective=connective)
    return np.asarray(first)


def implied_table(a: float, b: float, prior: Prior, connective: Connective) -> Array:
    """[[θ₁₁, θ₁₀], [θ₀₁, θ₀₀]] when θ takes its optimal estimate."""
    span = connective.interval(np.array([a]), np.array([b]))
    with np.errstate(all="ignore"):
        shortfall = prior.shortfall(span).item()
    rest = span.width.item() - shortfall
    # Each cell is its least value plus a share of the width, so that a small one keeps its digits.
    # θ₁₁ grows with an AND and with an implication, but shrinks as an OR grows.
    agreeing, differing = (shortfall, rest) if connective.negates_a else (rest, shortfall)
    surplus = math.fsum([a, b, -1])
    return np.array(
        [
            [max(surplus, 0) + agreeing, max(a - b, 0) + differing],
            [max(b - a, 0) + differing, max(-surplus, 0) + agreeing],
        ]
    )
