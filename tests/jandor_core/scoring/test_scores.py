import math

import numpy as np
import pytest
from numpy.polynomial.legendre import leggauss

import jandor_core as jc
from jandor_core.common import bound, per_cent, supported, typeset
from jandor_core.pointwise import PAPER
from jandor_core.scoring.quadrature import fixed
from jandor_core.scoring.quadrature.square import ALL_SIDES
from tests.samples import reference

ROWS = reference("scores.json")
PRIORS = ["paper", "dirichlet"]


@pytest.mark.parametrize("prior", PRIORS)
@pytest.mark.parametrize("row", ROWS, ids=lambda row: row["name"])
def test_reference_scores(row, prior):
    tolerance, printed_to = (1e-10, 1e-12) if row["kind"] == "smooth" else (1e-7, 1e-9)
    result = jc.score(row["formula"], prior=prior, floor=row["floor"])
    assert abs(result.loss - row[prior]) <= result.error + printed_to
    assert result.error <= tolerance
    assert result.converged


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


FRANK = "-log(1 + (exp(-t*a) - 1)*(exp(-t*b) - 1)/(exp(-t) - 1))/t"
PLACKETT = "(1 + (t-1)*(a+b) - sqrt((1 + (t-1)*(a+b))^2 - 4*t*(t-1)*a*b))/(2*(t-1))"


@pytest.mark.parametrize(
    ("formula", "family", "value"),
    [
        (FRANK, "frank", 5),
        (FRANK, "frank", -60),
        (PLACKETT, "plackett", 0.3),
        (PLACKETT, "plackett", 4),
        ("exp(-((-log(a))^t + (-log(b))^t)^(1/t))", "aczel_alsina", 0.1),
        ("(a^-t + b^-t - 1)^(-1/t)", "clayton", 500),
        ("1 - ((1-a)^t + (1-b)^t - (1-a)^t*(1-b)^t)^(1/t)", "joe", 3),
    ],
)
def test_rounding_and_underflow_are_not_zeros(formula, family, value):
    pasted, named = jc.score(jc.operator(formula, {"t": value})), jc.score(f"{family}(a, b, {value})")
    assert math.isfinite(named.loss)
    assert abs(pasted.loss - named.loss) <= pasted.error + named.error <= 1e-7 * max(1, named.loss)


def test_a_steep_sigmoid_keeps_its_digits_at_both_ends():
    rising, falling = (jc.score(f"1/(1 + exp({sign}100*(a + b - 1.5)))") for sign in "-+")
    assert rising.converged
    assert falling.converged
    assert rising.loss < falling.loss < math.inf


def test_underflow_counts_even_where_the_weights_are_tiny():
    def by_hand(nodes):
        log = -1 / (nodes.a * nodes.b)
        return nodes.neg_entropy - nodes.optimum * log - (1 - nodes.optimum) * np.log1p(-np.exp(log))

    expected = fixed.integrate(by_hand, PAPER, ALL_SIDES).value
    assert jc.score("exp(-1/(a*b))").regret == pytest.approx(expected, abs=1e-6)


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
    ("connective", "formula", "conjunction"),
    [
        ("or", "a + b - a*b", "product"),
        ("or", "max(a, b)", "minimum"),
        ("or", "einstein", "einstein"),
        ("or", "1 - exp(-((-log(1-a))^0.5 + (-log(1-b))^0.5)^2)", "aczel_alsina(p=0.5)"),
        ("or", "1 - exp(-((-log(1-a))^2 + (-log(1-b))^2)^0.5)", "aczel_alsina(p=2)"),
        ("implies", "1 - a + a*b", "product"),
        ("implies", "1 - a*(1-b)^2", "a*b^2"),
    ],
)
def test_other_connectives_score_as_their_and(connective, formula, conjunction):
    assert jc.score(formula, connective=connective).loss == pytest.approx(
        jc.score(conjunction).loss, abs=1e-10
    )


def test_an_or_that_rounds_to_one_is_not_infinite():
    conorm = jc.score("1 - exp(-((-log(1-a))^0.1 + (-log(1-b))^0.1)^10)", connective="or")
    assert conorm.loss == pytest.approx(jc.score("aczel_alsina(p=0.1)").loss, rel=1e-8)


def test_a_costly_formula_returns_early_with_an_honest_error():
    padding = "+".join(f"0*a^1.{k}1" for k in range(250))
    result = jc.score(f"where(a+b>1.3, min(a,b), a*b) + {padding}")
    assert not result.converged
    assert abs(result.loss - 0.029630324) < result.error < 1e-3


def test_functions_for_arrays_or_scalars():
    def in_place(a, b):
        a *= b
        return a

    assert jc.score(jc.optimal_and).regret < 1e-14
    for function in (np.multiply, in_place, lambda a, b: math.exp(math.log(a) + math.log(b))):
        assert jc.score(function).loss == pytest.approx(0.027188736535, abs=1e-10)


@pytest.mark.parametrize("options", [{"floor": 0.5}, {"floor": -1}, {"floor": math.nan}, {"tolerance": 0}])
def test_bad_settings(options):
    with pytest.raises(ValueError, match=next(iter(options))):
        jc.score("a*b", **options)


def test_only_supported_digits_are_shown():
    assert supported(0.0271887365, 4e-9) == "0.02718874"
    assert supported(0.0271887365, 6e-9) == "0.0271887"
    assert supported(1.23456789e30, 2e26) == "1.235e+30"
    assert [bound(error) for error in (3.2e-9, 9.5e-5, 0)] == ["4e-9", "1e-4", "0"]
    assert [per_cent(0.5, 1e-6), per_cent(1e-9, 1e-9)] == ["50.00 %", "less than 0.01 %"]
    assert [typeset(text) for text in ("-1.5e-09", "1e-08", "inf")] == ["−1.5×10⁻⁹", "10⁻⁸", "∞"]
