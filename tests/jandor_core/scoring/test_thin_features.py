"""Discs, slivers, bands and spikes, against rules that are fitted to each one's shape."""

import re

import numpy as np
import pytest
from numpy.polynomial.legendre import leggauss

import jandor_core as jc

pytestmark = pytest.mark.slow

PRIORS = ["paper", "dirichlet"]


def gauss(count, low, high):
    nodes, weights = leggauss(count)
    return low + (high - low) * (nodes + 1) / 2, (high - low) * weights / 2


def gain_on(a, b, area, prior):
    """What scaling the product by 0.3 on a patch adds to its score, from a rule fitted to that patch."""
    extra = jc.regret(a, b, 0.3 * a * b, prior=prior) - jc.regret(a, b, a * b, prior=prior)
    return (extra * jc.marginal_density(a, b) * area).sum()


def patches():
    """Seeded discs and thin triangles clear of the diagonals, as (indicator, a, b, area)."""
    rng = np.random.default_rng(5)
    for size in (0.0025, 0.0025, 0.0025, 0.01, 0.07):
        x, y = rng.permutation([rng.uniform(0.42, 0.58), rng.choice([0.12, 0.85]) + rng.uniform(0, 0.05)])
        (radius, radial), angle = gauss(24, 0, size), np.linspace(0, 2 * np.pi, 64, endpoint=False)[:, None]
        yield (
            lambda a, b, x=x, y=y, size=size: np.hypot(a - x, b - y) < size,
            *(x + radius * np.cos(angle), y + radius * np.sin(angle), radius * radial * 2 * np.pi / 64),
        )
        edges = 0.07 * rng.uniform(-1, 1, (2, 2))
        inverse, (s, weights) = np.linalg.inv(edges), gauss(24, 0, 1)
        u, v = s[:, None], (1 - s[:, None]) * s

        def inside(a, b, x=x, y=y, inverse=inverse):
            u, v = (row[0] * (a - x) + row[1] * (b - y) for row in inverse)
            return (u > 0) & (v > 0) & (u + v < 1)

        area = abs(np.linalg.det(edges)) * (1 - u) * weights[:, None] * weights
        yield inside, x + edges[0, 0] * u + edges[0, 1] * v, y + edges[1, 0] * u + edges[1, 1] * v, area


@pytest.mark.parametrize("prior", PRIORS)
@pytest.mark.parametrize("patch", list(patches()))
def test_small_features_are_found_and_the_error_is_honest(patch, prior):
    inside, *rule = patch
    result = jc.score(lambda a, b: np.where(inside(a, b), 0.3, 1) * a * b, prior=prior)
    assert abs(result.loss - jc.score("a*b", prior).loss - gain_on(*rule, prior)) <= result.error <= 1e-7


@pytest.mark.parametrize(
    "condition",
    ["a < 0.3137", "abs(b - 0.71) < 0.0025", "a^2 + b^2 < 0.5", "b < a^3", "abs(a - b - 0.2) < 0.0025"],
)
def test_a_jump_and_its_complement_add_up(condition):
    halves = [
        jc.score(f"where({condition}, {x}, {y})") for x, y in [("a*b", "min(a,b)"), ("min(a,b)", "a*b")]
    ]
    whole = jc.score("a*b").loss + jc.score("min(a,b)").loss
    assert abs(sum(half.loss for half in halves) - whole) <= sum(half.error for half in halves) <= 1e-7
    assert abs(halves[0].loss - jc.score("min(a,b)").loss) > 1e-5


def test_a_narrow_smooth_bump():
    bump = "a*b*(1 - 0.7*exp(-((a - 0.52)^2 + (b - 0.17)^2)/0.002^2))"
    offsets, weights = gauss(80, -0.012, 0.012)
    a, b = 0.52 + offsets[:, None], 0.17 + offsets
    extra = jc.regret(a, b, jc.operator(bump)(a, b)) - jc.regret(a, b, a * b)
    gain = (extra * jc.marginal_density(a, b) * weights[:, None] * weights).sum()
    assert jc.score(bump).loss == pytest.approx(jc.score("a*b").loss + gain, abs=1e-10)


def test_work_is_capped_and_the_result_says_so():
    result = jc.score("a*b*(0.6 + 0.4*sin(100000*a*b))")
    averaged = np.mean([jc.score(f"a*b*(0.6 + 0.4*sin({t}))").loss for t in np.arange(16) * np.pi / 8])
    assert not result.converged
    assert "did not converge" in result.note
    assert abs(result.loss - averaged) < result.error


def scaled(condition):
    return f"where({condition}, 0.3, 1)*a*b"


def thin_shapes():
    """Seeded, as (formula, a, b, area). Each is 0.3ab on a shape that no fixed rule would hit."""
    rng = np.random.default_rng(11)
    angle, (s, weights) = np.linspace(0, 2 * np.pi, 64, endpoint=False)[:, None], gauss(32, 0, 1)
    for thin in (1e-3, 1e-4, 1e-5):
        x, y = rng.permutation([rng.uniform(0.42, 0.58), rng.choice([0.12, 0.85]) + rng.uniform(0, 0.05)])
        turn = 0 if thin == 1e-4 else rng.uniform(0, np.pi)
        c, d = np.cos(turn), np.sin(turn)
        p, q = f"({c}*(a - {x}) + {d}*(b - {y}))", f"({c}*(b - {y}) - {d}*(a - {x}))"

        def placed(along, across, area, x=x, y=y, c=c, d=d):
            return x + c * along - d * across, y + d * along + c * across, area

        for length in (10 * thin, 0.05):
            area = length * thin * s * weights * 2 * np.pi / 64
            ellipse = placed(length * s * np.cos(angle), thin * s * np.sin(angle), area)
            yield scaled(f"({p}/{length})^2 + ({q}/{thin})^2 < 1"), *ellipse
        sliver = placed(0.08 * s, thin * s * s[:, None], 0.08 * thin * s * weights * weights[:, None])
        yield scaled(f"{q} > 0 and {q} < {thin}*{p}/0.08 and {p} < 0.08"), *sliver


@pytest.mark.parametrize("shape", list(thin_shapes()), ids=lambda shape: "")
def test_a_formula_has_no_feature_too_thin(shape):
    formula, *rule = shape
    result, gain = jc.score(formula), gain_on(*rule, "paper")
    assert abs(result.loss - jc.score("a*b").loss - gain) <= result.error <= 1e-8


def gain_along(offsets, weights, factor, slope):
    """What scaling the product by `factor` adds on the lines a = 0.31 + offset + slope·b."""
    a0 = 0.31 + offsets[:, None, None]
    ends = np.concatenate([0 * a0, a0 / (1 - slope), (1 - a0) / (1 + slope), 1 + 0 * a0], axis=1)
    t = np.linspace(-3, 3, 81)
    x = 1 / (1 + np.exp(-np.pi * np.sinh(t)))
    b = ends[:, :-1] + np.diff(ends, axis=1) * x
    a, area = a0 + slope * b, np.diff(ends, axis=1) * np.pi * np.cosh(t) * x * (1 - x) * (t[1] - t[0])
    extra = jc.regret(a, b, factor[:, None, None] * a * b) - jc.regret(a, b, a * b)
    return (extra * jc.marginal_density(a, b) * area * weights[:, None, None]).sum()


@pytest.mark.parametrize("slope", [0, 0.2])
@pytest.mark.parametrize(
    ("factor", "profile"),
    [
        ("where(abs(x) < w, 0.3, 1)", lambda x: np.where(abs(x) < 1, 0.3, 1)),
        ("1 - 0.7*[x > -w] + 0.7*[x > w]", lambda x: np.where(abs(x) < 1, 0.3, 1)),
        ("where(x > -w, where(x^3 < w^3, 0.99, 1), 1)", lambda x: np.where(abs(x) < 1, 0.99, 1)),
        ("1 - 0.7*exp(-(x/w)^2)", lambda x: 1 - 0.7 * np.exp(-(x**2))),
        (
            "1 - 0.3*(tanh(2*x/w + 2) - tanh(2*x/w - 2))",
            lambda x: 1 - 0.3 * (np.tanh(2 * x + 2) - np.tanh(2 * x - 2)),
        ),
    ],
)
def test_thin_bands(factor, profile, slope):
    offsets, weights = map(
        np.concatenate, zip(*(gauss(30, *ends) for ends in [(-7, -1), (-1, 1), (1, 7)]), strict=True)
    )
    result = jc.score(
        re.sub(r"\bw\b", "0.00002", re.sub(r"\bx\b", f"(a - 0.31 - {slope}*b)", f"a*b*({factor})"))
    )
    gain = gain_along(2e-5 * offsets, 2e-5 * weights, profile(offsets), slope)
    assert abs(result.loss - jc.score("a*b").loss - gain) <= result.error <= 1e-8 < abs(gain)
