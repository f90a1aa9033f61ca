"""What is 0, 1 or no probability on a region, and what only seems to be."""

import math

import numpy as np
import pytest

import jandor_core as jc

PRIORS = ["paper", "dirichlet"]


@pytest.mark.parametrize(
    ("source", "mass"),
    [
        ("max(a+b-1, 0)", 0.5),
        ("lukasiewicz", 0.5),
        ("drastic", 1),
        ("min(a+b, 1)", 0.5),
        ("where(a < 0.2, 0, a*b)", 0.2),  # a is Beta(1, 1) under the prior
        (lambda a, b: max(a + b - 1, 0), 0.5),
    ],
)
def test_true_zeros_lose_infinitely(source, mass):
    result = jc.score(source)
    assert result.loss == result.regret == math.inf
    assert result.infinite_mass == pytest.approx(mass, abs=2e-6)
    assert "exactly 0 or 1" in result.note


@pytest.mark.parametrize(
    "source", ["schweizer_sklar(p=1e-5)", "yager(p=1e6)", "where(hypot(a-0.3, b-0.4) < 0.0025, 0, a*b)"]
)
def test_even_a_tiny_zero_region_is_infinite(source):
    assert jc.score(source).loss == math.inf


def test_a_loss_beyond_floats_is_not_called_a_zero():
    result = jc.score("aczel_alsina(p=1e-5)")
    assert (result.loss, result.infinite_mass) == (math.inf, 0)
    assert "beyond the range of a float" in result.note


@pytest.mark.parametrize("floor", [None, 1e-8])
@pytest.mark.parametrize(
    ("formula", "cause"),
    [
        ("sqrt(a - b)", "not a real number"),
        ("a + b", "exceeds 1"),
        ("a + b - 1", "is negative"),
        ("where(hypot(a-0.3, b-0.4) < 0.0025, 2, a*b)", "exceeds 1"),
        ("where(a < 0.5, 0, a + b)", "exceeds 1"),
    ],
)
def test_what_is_no_probability_is_refused_with_a_point(formula, cause, floor):
    with pytest.raises(jc.OperatorError, match=cause) as refusal:
        jc.score(formula, floor=floor)
    assert not 0 <= jc.operator(formula)(*refusal.value.point) <= 1
    assert f"a = {refusal.value.point[0]}" in str(refusal.value)


@pytest.mark.parametrize(
    ("condition", "value", "point"),
    [
        ("a + b < 1e-12", 0, (0, 0)),
        ("a < 1e-300", 0, (0, None)),
        ("1 - b < 1e-30", 1, (None, 1)),
        ("a < 1e-20 and abs(b - 0.3) < 1e-4", 0, (0, 0.3)),
        ("hypot(a - 0.3, b - 0.52) < 1e-40", 1, (0.3, 0.52)),
        ("abs(a - 0.3) < 1e-14", 0, (0.3, None)),
        ("abs(a - b) < 1e-20", 0, (None, None)),
        ("b > 0.3 + (a - 0.5)^2 and b < 0.3 + 1e-8", 0, (0.5, 0.3)),
    ],
)
@pytest.mark.slow
def test_no_region_is_too_small(condition, value, point):
    formula = f"where({condition}, {value}, a*b)"
    result = jc.score(formula)
    assert result.loss == math.inf
    assert f"It is {value} around" in result.note
    assert "negligible" in result.note
    assert all(
        wanted is None or abs(x - wanted) < 1e-3 for x, wanted in zip(result.infinite_at, point, strict=True)
    )
    assert jc.score(formula, floor=1e-8).loss == pytest.approx(jc.score("a*b", floor=1e-8).loss, abs=1e-8)


@pytest.mark.parametrize(
    "formula",
    [
        "where(a == b, 0, a*b)",
        "where(a + b == 1 or a == 0, 1, a*b)",
        "where(abs(a - 0.3) <= 0, 0, a*b)",
        "where(a + b <= 1.3, a*b, where(a + b > 1.3, b*a, 0))",
        "[a + b > 1.3]*a*b + [a + b <= 1.3]*a*b",
        "min(a*b, b*a*1.0)",
        "(a*b + 1e9) - 1e9",
        "where(hypot(a - 0.3, b - 0.52) < 1e-8, 2, a*b)",
    ],
)
@pytest.mark.slow
def test_a_curve_a_dead_branch_or_rounding_is_no_region(formula):
    result = jc.score(formula)
    assert abs(result.loss - 0.027188736535) <= result.error + 1e-12 <= 1e-8


@pytest.mark.parametrize(
    ("formula", "connective", "value"),
    [
        ("(a + b - 1 + abs(a + b - 1))/2", "and", 0),
        ("0.3*min(1, a + b) + 0.7", "and", 1),
        ("min(a + b, 1)", "or", 1),
        ("min(1, 1 - a + b)", "implies", 1),
    ],
)
def test_the_region_is_named_in_the_formulas_own_terms(formula, connective, value):
    result = jc.score(formula, connective=connective)
    assert f"50.00 % of the prior’s mass. It is {value} around" in result.note
    assert "negligible" not in result.note
    assert jc.operator(formula)(*result.infinite_at) == value


def test_a_tiny_regions_mass_is_measured():
    result = jc.score("where((a - 0.31)^2 + (b - 0.52)^2 < 1e-8, 0, a*b)")
    assert result.infinite_mass == pytest.approx(np.pi * 1e-8 * jc.marginal_density(0.31, 0.52), rel=0.05)
    assert "about 3×10⁻⁸" in result.note


@pytest.mark.slow
def test_a_small_undefined_region_is_refused():
    with pytest.raises(jc.OperatorError, match=r"not a real number.*a = 0\.3, b = 0\.52"):
        jc.score("a*b*sqrt((a - 0.3)^2 + (b - 0.52)^2 - 1e-8)")


def test_a_fit_does_not_exploit_zeros_that_no_float_reaches():
    best = jc.fit("max(a^p + b^p - 1, 0)^(1/p)")
    assert best.params["p"] < 0
    assert best.loss == pytest.approx(jc.score("product").loss, abs=1e-10)
