"""What `jandor_core.differentiable` must give in every library: mpmath's values, and the conventions."""

from functools import cache
from itertools import product

import mpmath as mp
import numpy as np

from jandor_core import differentiable

TOLERANCES = {"float64": 1e-9, "float32": 1e-4}
CASES = [("and", 2), ("and", 3), ("or", 2), ("or", 3), ("implies", 2)]

_CENTRE = 4 / np.pi**2 / 2  # half of ∂θ*/∂hi = sinc²(π/4)/2 on [0, ½]
CONVENTIONS = {  # the AND's value and gradient
    (0.5, 0.5): (0.5 - 1 / np.pi, _CENTRE, _CENTRE),
    (0.0, 0.25): (0, 1 / 3, 0),
    (0.0, 0.0): (0, 1 / 6, 1 / 6),
    (0.0, 1.0): (0, 1 / 3, 0),
    (1.0, 0.25): (0.25, 0.5, 1),
    (1.0, 1.0): (1, 0.75, 0.75),
}


def function(connective):
    return getattr(differentiable, f"optimal_{connective}")


def closed_square(dtype):
    """Every pair of the edges, the centre, their neighbouring floats and some powers of ten."""
    info, marks = np.finfo(dtype), np.array([0, 0.25, 0.5, 0.75, 1], dtype)
    axis = [*marks, *np.nextafter(marks, 0), *np.nextafter(marks, 1), info.tiny, 1e-30, 1e-15, 1e-7, 0.1, 0.9]
    return np.array(list(product(axis, repeat=2)), dtype).T


@cache
def exact_cases(connective, count, dtype):
    """Seeded inputs, one row an event, and the exact value and gradient, one row each."""
    rng = np.random.default_rng(count)
    kinds = np.array(
        [
            rng.random(8),
            10 ** rng.uniform(-25, 0, 8),
            1 - 10 ** rng.uniform(-7, 0, 8),
            0.5 + rng.uniform(-0.4, 0.4, 8) * 10 ** rng.uniform(-8, 0, 8),
        ],
        dtype,
    ).ravel()
    points = [rng.choice(kinds, count) for _ in range(100)]
    for x in kinds:  # on and beside both diagonals
        rest = (count - 1) * [x]
        for first in (x, 1 - sum(rest), (count - 1) - sum(rest)):
            points += [[np.nextafter(first, first + step), *rest] for step in (-1, 0, 1)]
    points = np.array(points, dtype)
    points = points[((points > 1e-30) & (points < 1)).all(axis=1)]
    return points.T.copy(), np.array([_exact(connective, point.tolist()) for point in points], float).T


@mp.workdps(200)
def _exact(connective, point):
    signs = {"and": [1] * len(point), "or": [-1] * len(point), "implies": [1, -1]}[connective]
    events = [mp.mpf(x) if sign > 0 else 1 - mp.mpf(x) for x, sign in zip(point, signs, strict=True)]
    lo, hi = max(sum(events) - (len(events) - 1), 0), min(events)
    low, high = mp.asin(mp.sqrt(lo)), mp.asin(mp.sqrt(hi))
    z = 2 * (high - low)
    mean = 0.5 - (mp.sin(2 * high) - mp.sin(2 * low)) / (2 * z)
    by_hi = (hi - mean) / (z * mp.sqrt(hi * (1 - hi)))
    by_lo = (mean - lo) / (z * mp.sqrt(lo * (1 - lo))) if lo else 0
    slopes = [(by_lo + (p == hi) * by_hi / events.count(hi)) * s for p, s in zip(events, signs, strict=True)]
    return [mean, *slopes] if connective == "and" else [1 - mean, *(-slope for slope in slopes)]
