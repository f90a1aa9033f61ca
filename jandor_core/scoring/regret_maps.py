"""An operator against the optimum, point by point."""

from typing import NamedTuple

import numpy as np

from ..common import Array
from ..operators import Operator, is_probability, log_estimates
from ..pointwise import marginal_density, neg_entropy, optimum, prior_named, regret
from .features import landmarks
from .quadrature import dense
from .quadrature.square import ALL_SIDES
from .scores import Score


class Worst(NamedTuple):
    a: float
    b: float
    regret: float


def estimates(op: Operator, a: Array, b: Array, floor: float | None = None) -> Array:
    """The operator's values as probabilities: clipped by the floor, and NaN where they are none."""
    values = op.values(*np.broadcast_arrays(a, b))
    clipped = np.clip(values, floor or 0, 1 - (floor or 0))
    return np.where(is_probability(values), clipped, np.nan)


def regrets(op: Operator, a: Array, b: Array, prior: str, floor: float | None = None) -> Array:
    """The operator's regret at each point: infinite only at a true 0 or 1, not where a value underflows."""
    a, b = np.broadcast_arrays(a, b)
    found = np.array(regret(a, b, estimates(op, a, b, floor), prior=prior, connective=op.connective.name))
    doubtful = np.isinf(found)
    if doubtful.any():
        x, y = op.connective.inputs(a[doubtful], b[doubtful])
        best = np.asarray(optimum(x, y, prior=prior))
        with np.errstate(all="ignore"):
            again = neg_entropy(best, 1 - best) + log_estimates(op, x, y, floor).cross_entropy(best)
        found[doubtful] = np.where(np.isnan(again), np.inf, again)
    return found


def worst_regret(op: Operator, prior: str, floor: float | None = None, score: Score | None = None) -> Worst:
    """The largest regret on a grid of step 0.01 that is refined to 0.0001, or at a formula's landmarks.

    Where the regret is infinite on a region, the point is the one nearest to its middle. The operator's
    `score` knows of such a region even if it is too small for the grid.
    """
    a = b = 0.5
    for step, reach in ((0.01, 50), (0.001, 10), (0.0001, 10)):
        offsets = step * np.arange(-reach, reach + 1)
        xs, ys = (np.clip(centre + offsets, 0.0001, 0.9999).round(4) for centre in (a, b))
        grid_a, grid_b = np.meshgrid(xs, ys, indexing="ij")
        values = regrets(op, grid_a, grid_b, prior, floor)
        if (infinite := np.isinf(values)).any():
            xs, ys = grid_a[infinite], grid_b[infinite]
            middle = np.hypot(xs - xs.mean(), ys - ys.mean()).argmin()
            return Worst(float(xs[middle]), float(ys[middle]), np.inf)
        place = np.nan_to_num(values, nan=-1).argmax()
        a, b, largest = (float(array.flat[place]) for array in (grid_a, grid_b, values))
    if score and np.isinf(score.loss):
        return Worst(*(score.infinite_at or (a, b)), np.inf)
    xs, ys = op.connective.inputs(*landmarks(op))
    others = (Worst(*map(float, row)) for row in zip(xs, ys, regrets(op, xs, ys, prior, floor), strict=True))
    return max(
        [Worst(a, b, largest), *(other for other in others if other.regret < np.inf)], key=lambda x: x.regret
    )


def advantage(
    op: Operator, rival: Operator, a: Array, b: Array, prior: str, floor: float | None = None
) -> Array:
    """How much less `op` loses than `rival` at each point: 0 where they agree, even on an infinite loss."""
    own, other = (regrets(each, a, b, prior, floor) for each in (op, rival))
    with np.errstate(invalid="ignore"):
        return np.where(np.isclose(own, other, rtol=1e-9, atol=1e-18), 0.0, other - own)


def shares_won(op: Operator, rival: Operator, prior: str, floor: float | None = None) -> tuple[float, float]:
    """The prior mass on which each of the two loses less, to about 0.001."""
    won = np.zeros(2)
    # P(a, b) is unchanged by negating an input, so the same nodes serve every connective.
    for side in ALL_SIDES:
        nodes = dense.triangle(prior_named(prior), side)
        ahead = advantage(op, rival, nodes.a, nodes.b, prior, floor)
        won += nodes.weight[ahead > 0].sum(), nodes.weight[ahead < 0].sum()
    return float(won[0]), float(won[1])


def weighted(regret: Array, a: Array, b: Array) -> Array:
    """`regret` × P(a, b). No regret stays none even where P is infinite."""
    return np.where(regret == 0, 0, marginal_density(a, b)) * regret
