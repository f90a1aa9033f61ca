"""Scores by seeded Monte Carlo: a check that shares no quadrature and no closed form with `score`."""

import numpy as np

from ..operators import Operator, log_estimates
from ..pointwise import Prior, neg_entropy

_BATCH = 100_000


def sampled_loss(
    op: Operator, prior: Prior, floor: float | None, samples: int, seed: int
) -> tuple[float, float]:
    """The mean of KL(θ ‖ estimate) over tables drawn from the prior, and its standard error."""
    rng = np.random.default_rng(seed)
    total = squares = np.float64(0)
    with np.errstate(all="ignore"):
        for start in range(0, samples, _BATCH):
            tables = rng.dirichlet([0.5] * 4, min(_BATCH, samples - start))
            a, b = (np.minimum(tables[:, 0] + tables[:, cell], 1) for cell in (1, 2))
            theta = prior.draw(tables, rng)
            losses = neg_entropy(theta, 1 - theta) + log_estimates(op, a, b, floor).cross_entropy(theta)
            total, squares = total + losses.sum(), squares + (losses**2).sum()
        mean = total / samples
        return float(mean), float(np.sqrt((squares / samples - mean**2) / (samples - 1)))
