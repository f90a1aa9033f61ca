"""What a Formula says of itself, and how it evaluates."""

import mpmath
import numpy as np
import pytest

from jandor_core.errors import OperatorError
from jandor_core.formula import MAX_DEPTH, read, symbol
from tests.jandor_core.formula.expected import case_id


@pytest.mark.parametrize(
    ("text", "inputs"),
    [
        ("y^2 x", ("x", "y")),
        ("0.25", ("a", "b")),
        ("P(B)P(A)", ("P(A)", "P(B)")),
        (r"\mu_A(x)\mu_B(x)", ("μ_A(x)", "μ_B(x)")),
        ("lambda q, p: p*q", ("q", "p")),
        ("=B$1*$A2", ("$A2", "B$1")),
        ("frank(u, v, 2)", ("u", "v")),
    ],
)
def test_inputs(text, inputs):
    assert read(text).inputs == inputs


def test_parameters_keep_their_order_and_defaults():
    formula = read("def f(x, y, k, unused=1, θ=-1/2): return x * y * c * θ * k")
    assert list(formula.parameters.items()) == [("k", None), ("theta", -0.5), ("c", None)]
    assert [symbol(name) for name in formula.parameters] == ["k", "θ", "c"]


@pytest.mark.parametrize(
    ("text", "name", "parameters"),
    [
        ("frank", "frank", {"theta": None}),
        ("Frank(theta=2)", "frank", {"theta": 2}),
        ("frank(a, b, -2)", "frank", {"theta": -2}),
        ("frank(x, y, θ), where θ = 3", "frank", {"theta": 3}),
        ("Łukasiewicz", "lukasiewicz", {}),
        ("nilpotent minimum", "nilpotent_minimum", {}),
        ("product(a, b)", "product", {}),
        ("minimum(a, b)", "minimum", {}),
        ("a*b", None, {}),
        ("frank(a, b, theta=t)", None, {"t": None}),
        ("frank(a, 1 - b, 2)", None, {}),
    ],
)
def test_catalogue_entry(text, name, parameters):
    formula = read(text)
    assert (formula.entry and formula.entry.name, formula.parameters) == (name, parameters)


@pytest.mark.parametrize(
    ("text", "note"),
    [
        ("uv + kuv", "k·u·v"),
        ("1/2 (a + b)", "divisor"),
        ("log(1 + ab, 2)", "second argument"),
        ("T(a,b) = a ∧ b = min(a,b)", "last"),
        ("m*n", "m and n"),
        ("=A1*B1*C1^C1", "A1 and B1"),
    ],
)
def test_a_guess_is_noted(text, note):
    (said,) = read(text).notes
    assert note in said


@pytest.mark.parametrize(
    ("text", "latex"),
    [
        ("xy/(γ + (1-γ)(x+y-xy))", r"\frac{a b}{\gamma + \left(1 - \gamma\right) \left(a + b - a b\right)}"),
        ("(u^-θ + v)^(-1/θ)", r"\left(a^{-\theta} + b\right)^{-1/\theta}"),
        ("a - (b - -a*b)", r"a - \left(b - \left(-a b\right)\right)"),
        ("a*2*0.5", r"a \cdot 2 \cdot 0.5"),
        ("(-a)^2 + ln(b)^2", r"\left(-a\right)^{2} + \left(\ln\left(b\right)\right)^{2}"),
        ("a*expm1(b) + 1e-6", r"a \left(\exp\left(b\right) - 1\right) + 10^{-6}"),
        ("a if a < b else b", r"\begin{cases} a & \text{if } a \lt b \\ b & \text{otherwise} \end{cases}"),
        ("T(x, y) = x^a y", r"a^{\tilde{a}} b"),
        ("lambda a, b, my_w: a**my_w * b", r"a^{\,\mathrm{my\_w}\,} b"),
        ("frank(a, b, 2)/2", r"\frac{\operatorname{frank}\left(a, b, 2\right)}{2}"),
    ],
    ids=case_id,
)
def test_latex(text, latex):
    assert read(text).latex == latex


@pytest.mark.parametrize("text", ["0.25", "a", "ab", "frank(theta=2)", "a if b > 0.5 else 0"])
def test_results_have_the_broadcast_shape(text):
    formula, column, row = read(text), np.full((3, 1), 0.3), np.full(4, 0.6)
    for result in (formula.evaluate(column, row, {"theta": 2}), formula.log(column, row, {"theta": 2})):
        assert (result.shape, result.dtype) == ((3, 4), np.float64)


@pytest.mark.parametrize(
    ("text", "params"),
    [("sqrt(a - b)", {}), ("(a - a)/(b - b)", {}), ("frank(2a + b, b, 2)", {}), ("yager/2", {"p": -1})],
)
def test_undefined_is_nan(text, params):
    assert np.isnan(read(text).evaluate(0.3, 0.6, params))
    assert np.isnan(read(text).log(0.3, 0.6, params))


def test_a_missing_parameter_is_named():
    with pytest.raises(OperatorError, match="gamma"):
        read("γab").evaluate(0.3, 0.6, {})


def test_a_tower_of_powers_is_only_a_float():
    assert read("9**9**9**9").evaluate(0.3, 0.6, {}) == np.inf


def test_nesting_up_to_the_limit_is_read():
    depth = MAX_DEPTH - 2
    assert read("(1 - " * depth + "a" + ")" * depth).evaluate(0.25, 0.5, {}) == 0.25


def frank(a, b, t):
    return -mpmath.log1p(mpmath.expm1(-t * a) * mpmath.expm1(-t * b) / mpmath.expm1(-t)) / t


def gumbel(a, b, t):
    return mpmath.exp(-(((-mpmath.log(a)) ** t + (-mpmath.log(b)) ** t) ** (1 / t)))


FRANK = "-1/t ln(1 + (e^(-t*a) - 1)(e^(-t*b) - 1)/(e^(-t) - 1))"


@pytest.mark.parametrize(
    ("text", "exact", "t", "a", "b"),
    [
        ("exp(-((-ln a)^t + (-ln b)^t)^(1/t))", gumbel, 0.1, 0.01, 0.02),
        ("gumbel(a, b, t)^1.0 + 0", gumbel, 2, 1e-300, 1e-300),
        ("(a^-t + b^-t - 1)^(-1/t)", lambda a, b, t: (a**-t + b**-t - 1) ** (-1 / t), 500, 0.01, 0.02),
        (FRANK, frank, -60, 0.01, 0.02),
        (FRANK, frank, -2000, 0.1, 0.2),
        (FRANK, frank, 60, 0.9, 0.8),
        (FRANK, frank, 2, 1e-20, 0.5),
        ("1 - (1 - a^t)(1 - b^t)", lambda a, b, t: a**t + b**t - (a * b) ** t, 100, 0.1, 0.2),
        ("1 - (ab)^t", lambda a, b, t: 1 - (a * b) ** t, 50, 0.1, 0.2),
        ("sigmoid(t(a + b - 1))", lambda a, b, t: 1 / (1 + mpmath.exp(-t * (a + b - 1))), 3000, 0.1, 0.2),
        ("Φ(t(a - b))", lambda a, b, t: mpmath.ncdf(t * (a - b)), 1000, 0.1, 0.2),
        ("(a - b)^3 * -t", lambda a, b, t: (a - b) ** 3 * -t, 2, 0.1, 0.2),
    ],
    ids=case_id,
)
def test_log_survives_underflow_overflow_and_absorption(text, exact, t, a, b):
    with mpmath.workdps(200):
        expected = float(mpmath.log(exact(*map(mpmath.mpf, (a, b, t)))))
    assert read(text).log(a, b, {"t": t}) == pytest.approx(expected, rel=1e-11, abs=0)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("max(a + b - 1, 0)", -np.inf),
        ("max(a^2 + b^2 - 1, 0)^(1/2)", -np.inf),
        ("min(a, b) if a + b > 1 else 0", -np.inf),
        ("1 - min(1, 2 - a - b)", -np.inf),
        ("(a + b - 1 + |a + b - 1|)/2", -np.inf),
        ("(a + b - 1 + |1 - a - b|)/2", -np.inf),
        ("(a + b - 1)[a + b > 1]", -np.inf),
        ("lukasiewicz/2", -np.inf),
        ("min(1, 1 - a + b)", 0),
        ("a + b - 1", np.nan),
    ],
)
def test_log_of_true_zeros_and_ones(text, expected):
    a = np.linspace(0.01, 0.3, 50)
    np.testing.assert_equal(read(text).log(a, a + 0.17, {}), np.full(50, expected))


def test_a_logarithm_beyond_the_floats_is_no_true_zero():
    formula = read("exp(-((-ln a)^p + (-ln b)^p)^(1/p))")
    assert -np.inf < formula.log(0.3, 0.6, {"p": 1e-4}) < -1e308
