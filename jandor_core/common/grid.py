"""The points at which a surface is drawn."""

import math

import numpy as np

from .arrays import Array


def plotting_axis(low: float, high: float, points: int, staggered: bool = False) -> Array:
    """About `points` round numbers that cover [low, high] within [0, 1].

    A staggered axis lies half a step off, so that a grid with a plain one keeps off both diagonals.
    """
    ideal = (high - low) / (points - 1)
    decade = math.floor(math.log10(ideal))
    step = min(
        (size * 10.0**decade for size in (1, 2, 2.5, 4, 5, 10)), key=lambda size: abs(math.log(size / ideal))
    )
    counts = np.arange(math.floor(low / step + 1e-6), math.ceil(high / step - 1e-6) + 1 + staggered)
    return np.unique(np.clip((counts - staggered / 2) * step, 0, 1).round(2 - decade))
