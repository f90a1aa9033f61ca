"""The least loss along one parameter, where some values lose infinitely."""

import math
from collections.abc import Callable

import numpy as np

from .arrays import Array


def along_line(
    rough: Callable[[float], float], exact: Callable[[float], float], scan: Array, precision: float = 1e-7
) -> tuple[float, str]:
    """The best value, and which range it ends, if any.

    The `rough` loss brackets the best value of `scan`, and Brent's method closes in with the `exact` one,
    to this share of the bracket.
    """
    from scipy.optimize import minimize_scalar  # slow to import, and only a fit needs it

    place = int(np.argmin([rough(value) for value in scan]))
    middle = scan[place]
    if math.isinf(rough(middle)):
        return middle, ""
    neighbours = scan[max(place - 1, 0)], scan[min(place + 1, len(scan) - 1)]
    low, high = (_last_finite(rough, middle, neighbour) for neighbour in neighbours)
    for end, other, neighbour in ((low, high, neighbours[0]), (high, low, neighbours[1])):
        cut_short = end != neighbour
        if (cut_short or end == middle) and exact(end) <= min(
            exact(end + 1e-4 * (other - end)), exact(middle)
        ):
            return end, "range with a finite loss" if cut_short else "range"
    with np.errstate(invalid="ignore"):  # an infinite loss inside the bracket only costs a parabolic step
        found = minimize_scalar(exact, bounds=(low, high), options={"xatol": precision * (high - low)})
    return min(middle, float(found.x), key=exact), ""


def _last_finite(loss: Callable[[float], float], finite: float, far: float) -> float:
    """The value nearest to `far`, going from `finite`, that has a finite loss."""
    if math.isfinite(loss(far)):
        return far
    for _ in range(30):
        halfway = (finite + far) / 2
        finite, far = (halfway, far) if math.isfinite(loss(halfway)) else (finite, halfway)
    return finite
