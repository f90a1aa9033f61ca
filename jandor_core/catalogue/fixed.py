"""The operators without a parameter."""

import numpy as np

from ..common import Array
from ..pointwise import DIRICHLET, PAPER, excess
from .entry import Entry
from .formulas import hamacher
from .kernel import from_ratio, from_value


def _lukasiewicz(low: Array, high: Array, _: float) -> Array:
    return np.maximum(excess(low, high), 0.0)


def _geometric_mean(low: Array, high: Array, _: float) -> Array:
    return np.where(low > 1e-150, np.sqrt(low * high), np.sqrt(low) * np.sqrt(high))


OPTIMAL = Entry(
    "optimal",
    "Optimal AND",
    r"\theta^*_{11}(a, b)",
    from_value(lambda low, high, _: PAPER.mean(low, high)),
)
DIRICHLET_OPTIMAL = Entry(
    "dirichlet_optimal",
    "Dirichlet optimum",
    r"\theta^*_{\mathrm{Dirichlet}}(a, b)",
    from_value(lambda low, high, _: DIRICHLET.mean(low, high)),
)
PRODUCT = Entry("product", "Product", "ab", from_ratio(lambda low, high, _: high))
MINIMUM = Entry("minimum", "Minimum", r"\min(a, b)", from_value(lambda low, high, _: low))
LUKASIEWICZ = Entry("lukasiewicz", "Łukasiewicz", r"\max(a + b - 1, 0)", from_value(_lukasiewicz))
HAMACHER_PRODUCT = Entry(
    "hamacher_product",
    "Hamacher product",
    r"\frac{ab}{a + b - ab}",
    from_ratio(lambda low, high, _: hamacher(low, high, 0)),
)
EINSTEIN = Entry(
    "einstein",
    "Einstein",
    r"\frac{ab}{2 - (a + b - ab)}",
    from_ratio(lambda low, high, _: hamacher(low, high, 2)),
)
DRASTIC = Entry(
    "drastic",
    "Drastic",
    r"\begin{cases} \min(a, b) & \text{if } \max(a, b) = 1 \\ 0 & \text{otherwise} \end{cases}",
    from_value(lambda low, high, _: np.where(high == 1, low, 0.0)),
)
NILPOTENT_MINIMUM = Entry(
    "nilpotent_minimum",
    "Nilpotent minimum",
    r"\begin{cases} \min(a, b) & \text{if } a + b \gt 1 \\ 0 & \text{otherwise} \end{cases}",
    from_value(lambda low, high, _: np.where(excess(low, high) > 0, low, 0.0)),
)
FRECHET_MIDPOINT = Entry(
    "frechet_midpoint",
    "Fréchet midpoint",
    r"\frac{\max(a + b - 1, 0) + \min(a, b)}{2}",
    from_value(lambda low, high, p: (_lukasiewicz(low, high, p) + low) / 2),
)
GEOMETRIC_MEAN = Entry("geometric_mean", "Geometric mean", r"\sqrt{ab}", from_value(_geometric_mean))

FIXED = (
    OPTIMAL,
    DIRICHLET_OPTIMAL,
    PRODUCT,
    MINIMUM,
    LUKASIEWICZ,
    HAMACHER_PRODUCT,
    EINSTEIN,
    DRASTIC,
    NILPOTENT_MINIMUM,
    FRECHET_MIDPOINT,
    GEOMETRIC_MEAN,
)
