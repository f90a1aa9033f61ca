"""Operators in plain NumPy, apart from the product's code, and the points at which readings are compared."""

import numpy as np
import pytest
from scipy import special, stats

from jandor_core.errors import OperatorError
from jandor_core.formula import read

a, b = np.random.default_rng(0).uniform(0.001, 0.999, (2, 300))

PRODUCT = a * b
MINIMUM = np.minimum(a, b)
MAXIMUM = np.maximum(a, b)
LUKASIEWICZ = np.maximum(a + b - 1, 0)
NILPOTENT = np.where(a + b > 1, MINIMUM, 0)
PROBABILISTIC_SUM = a + b - a * b
GOEDEL_IMPLIES = np.where(a <= b, 1, b)
LUKASIEWICZ_IMPLIES = np.minimum(1, 1 - a + b)
ZERO = 0 * a
LEANING = a * b**2

C = "double f(double a, double b) "
"""The head of a function in C."""


def hamacher(gamma):
    return a * b / (gamma + (1 - gamma) * PROBABILISTIC_SUM)


def frank(theta):
    return -np.log1p(np.expm1(-theta * a) * np.expm1(-theta * b) / np.expm1(-theta)) / theta


def clayton(theta):
    return np.maximum(a**-theta + b**-theta - 1, 0) ** (-1 / theta)


def gumbel(theta):
    return np.exp(-(((-np.log(a)) ** theta + (-np.log(b)) ** theta) ** (1 / theta)))


def yager(p):
    return np.maximum(1 - ((1 - a) ** p + (1 - b) ** p) ** (1 / p), 0)


def dombi(p):
    return 1 / (1 + ((1 / a - 1) ** p + (1 / b - 1) ** p) ** (1 / p))


def weber(weight):
    return np.maximum((a + b - 1 + weight * a * b) / (1 + weight), 0)


def fgm(theta):
    return a * b * (1 + theta * (1 - a) * (1 - b))


def joe(theta):
    return 1 - ((1 - a) ** theta + (1 - b) ** theta - ((1 - a) * (1 - b)) ** theta) ** (1 / theta)


def plackett(theta):
    total = 1 + (theta - 1) * (a + b)
    return (total - np.sqrt(total**2 - 4 * a * b * theta * (theta - 1))) / (2 * (theta - 1))


def mayor_torrens(limit):
    return np.where(limit >= MAXIMUM, np.maximum(a + b - limit, 0), MINIMUM)


def gaussian(rho):
    normal = stats.multivariate_normal(cov=[[1, rho], [rho, 1]])
    return normal.cdf(np.column_stack([special.ndtri(a), special.ndtri(b)]))


def check(text, expected, params=None):
    """`text` has no parameters but its defaults and `params`, and the expected values in every form."""
    formula = read(text)
    defaults = {name: value for name, value in formula.parameters.items() if value is not None}
    values = defaults | (params or {})
    assert formula.parameters.keys() == values.keys()
    for result in (
        formula.evaluate(a, b, values),
        np.exp(formula.log(a, b, values)),
        read(formula.text).evaluate(a, b, values),
    ):
        np.testing.assert_allclose(result, expected, rtol=1e-9, atol=1e-12)
    assert formula.latex.count("{") == formula.latex.count("}")


def check_refused(text, said):
    with pytest.raises(OperatorError) as refusal:
        read(text)
    assert said in str(refusal.value), refusal.value


def case_id(value):
    return " ".join(value.split())[:60] if isinstance(value, str) else ""
