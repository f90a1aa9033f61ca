from functools import cache
from itertools import permutations

import mpmath as mp
import numpy as np
import pytest
from scipy.integrate import quad

import jandor_core as jc
from tests.samples import reference

POINTS = reference("points.json")
QUANTITIES = {
    "normalizer": (jc.normalizer, 1e-12),
    "kappa_over_z": (jc.kappa_over_z, 1e-12),
    "optimal_and": (jc.optimal_and, 1e-12),
    "optimal_loss": (jc.optimal_loss, 1e-8),
    "marginal_density": (jc.marginal_density, 1e-12),
    "dirichlet_optimal_and": (lambda a, b: jc.optimal_and(a, b, prior="dirichlet"), 1e-11),
    "dirichlet_optimal_loss": (lambda a, b: jc.optimal_loss(a, b, prior="dirichlet"), 1e-8),
}


def close(value, tolerance):
    return pytest.approx(float(value), rel=tolerance, abs=0)


def samples(count):
    """Seeded points: uniform, logarithmically near each edge and corner, and beside both diagonals."""
    rng = np.random.default_rng(11)
    kinds = [
        rng.random,
        lambda: 10 ** rng.uniform(-18, 0),
        lambda: 1 - 10 ** rng.uniform(-13, 0),
        lambda: 0.5 + rng.uniform(-0.4, 0.4) * 10 ** rng.uniform(-14, 0),
    ]
    for _ in range(count):
        for kind in kinds:
            yield from ((kind(), other()) for other in kinds)
            a, nudge = kind(), rng.choice([-1, 1]) * 10 ** rng.uniform(-14, -1)
            step = nudge * min(a, 1 - a)
            yield from ((a, b) for b in (a + step, 1 - a + step) if b not in (a, 1 - a, 1))


def neg_entropy(x):
    return sum(p * mp.log(p) for p in (x, 1 - x) if p > 0)


def paper_exact(lo, hi):
    def antiderivative(phi):
        if phi == 0:
            return 0
        return 2 * phi * (1 - mp.log(4)) - mp.clsin(2, 4 * phi) / 2 - mp.sin(2 * phi) * mp.log(mp.tan(phi))

    low, high = mp.asin(mp.sqrt(lo)), mp.asin(mp.sqrt(hi))
    z = 2 * (high - low)
    mean = 0.5 - (mp.sin(2 * high) - mp.sin(2 * low)) / (2 * z)
    kappa = antiderivative(high) - antiderivative(low)
    loss = kappa / z - neg_entropy(mean)
    return {"normalizer": z, "kappa_over_z": kappa / z, "optimal_and": mean, "optimal_loss": loss}


def dirichlet_exact(a, b):
    """Straight from the four cells, with θ = lo + width sin²t."""
    lo, hi = max(a + b - 1, 0), min(a, b)
    width, below, above = hi - lo, abs(a + b - 1), abs(a - b)
    cuts = [mp.mpf(10) ** -k for k in (8, 6, 4, 2, 1)]

    @cache  # the three integrals have the same nodes
    def weighted_points(t):
        x, y = (width * side**2 for side in mp.cos_sin(t))
        return [(lo + u, 1 / mp.sqrt((u + below) * (v + above))) for u, v in ((x, y), (y, x))]

    def average(function):
        def from_both_ends(t):
            return sum(function(theta) * weight for theta, weight in weighted_points(t))

        return 2 * mp.quad(from_both_ends, [0, *cuts, mp.pi / 4], maxdegree=4)

    mass = average(lambda _: 1)
    mean = lo + width * average(lambda x: (x - lo) / width) / mass
    slope, at_mean = mp.log(mean / (1 - mean)), neg_entropy(mean)
    loss = width**2 * average(lambda x: (neg_entropy(x) - at_mean - slope * (x - mean)) / width**2) / mass
    return {
        "marginal_density": mass / mp.pi**2,
        "dirichlet_optimal_and": mean,
        "dirichlet_optimal_loss": loss,
    }


def assert_matches(a, b, expected):
    for name in QUANTITIES.keys() & expected.keys():
        function, tolerance = QUANTITIES[name]
        assert function(a, b) == close(expected[name], tolerance), (name, a, b)


@pytest.mark.parametrize("point", POINTS, ids=lambda point: f"{point['a']},{point['b']}")
def test_reference_points(point):
    assert_matches(point["a"], point["b"], point)


@mp.workdps(90)
@pytest.mark.slow
def test_paper_prior_against_mpmath():
    for a, b in samples(8):
        assert_matches(a, b, paper_exact(max(mp.mpf(a) + b - 1, 0), mp.mpf(min(a, b))))


@mp.workdps(60)
@pytest.mark.slow
def test_dirichlet_prior_against_mpmath():
    for a, b in samples(1):
        assert_matches(a, b, dirichlet_exact(mp.mpf(a), mp.mpf(b)))


@mp.workdps(90)
def test_or_and_implication_keep_their_digits():
    for a, b in samples(2):
        x, y = mp.mpf(a), mp.mpf(b)
        either = paper_exact(max(1 - x - y, 0), 1 - max(x, y))
        implied = paper_exact(max(x - y, 0), min(x, 1 - y))
        assert jc.optimal_or(a, b) == close(1 - either["optimal_and"], 1e-12)
        assert jc.optimal_implies(a, b) == close(1 - implied["optimal_and"], 1e-12)
        assert jc.optimal_loss(a, b, connective="or") == close(either["optimal_loss"], 1e-8)
        assert jc.optimal_loss(a, b, connective="implies") == close(implied["optimal_loss"], 1e-8)


@mp.workdps(90)
def test_regret_keeps_its_digits_on_narrow_intervals():
    for a, b in samples(2):
        mean = paper_exact(max(mp.mpf(a) + b - 1, 0), mp.mpf(min(a, b)))["optimal_and"]
        x = mp.mpf(min(a, b))
        exact = mean * mp.log(mean / x) + (1 - mean) * mp.log((1 - mean) / (1 - x))
        assert jc.regret(a, b, min(a, b)) == close(exact, 1e-9), (a, b)


@pytest.mark.parametrize(
    "events", [(0.3, 0.6, 0.9), (0.9, 0.8, 0.95, 0.99), (0.1, 0.2, 0.7), (1e-9, 2e-9, 1e-12)]
)
@mp.workdps(60)
def test_many_events(events):
    total = mp.fsum(events)
    every = paper_exact(max(total - len(events) + 1, 0), mp.mpf(min(events)))
    none = paper_exact(max(1 - total, 0), 1 - mp.mpf(max(events)))
    for order in permutations(events):
        assert jc.optimal_and(*order) == close(every["optimal_and"], 1e-12)
        assert jc.optimal_loss(*order) == close(every["optimal_loss"], 1e-8)
        assert jc.optimal_or(*order) == close(1 - none["optimal_and"], 1e-12)


@mp.workdps(40)
def test_a_hundred_events():
    exact = paper_exact(mp.mpf(0.999) * 100 - 99, mp.mpf(0.999))["optimal_and"]
    assert jc.optimal_and(*[0.999] * 100) == close(exact, 1e-12)


def test_dirichlet_or_is_inclusion_exclusion():
    a, b = np.random.default_rng(2).random((2, 50))
    both = jc.optimal_and(a, b, prior="dirichlet")
    assert jc.optimal_or(a, b, prior="dirichlet") == pytest.approx(a + b - both, rel=1e-12)
    assert jc.optimal_implies(a, b, prior="dirichlet") == pytest.approx(1 - a + both, rel=1e-12)


@pytest.mark.parametrize(("a", "b", "mean"), [(0.4, 0.4, 0.4), (0.25, 0.75, 0), (0.5, 0.5, 0.25)])
def test_dirichlet_on_the_diagonals(a, b, mean):
    assert jc.optimal_and(a, b, prior="dirichlet") == mean
    split = neg_entropy(0.5) / 2 - neg_entropy(0.25) if a == 0.5 else 0
    assert jc.optimal_loss(a, b, prior="dirichlet") == close(split, 1e-14)
    assert jc.theta_density(0.1, a, b, prior="dirichlet") == 0


@pytest.mark.parametrize("prior", ["paper", "dirichlet"])
@pytest.mark.parametrize("connective", ["and", "or", "implies"])
def test_the_closed_square_has_no_nan_and_no_negative_loss(prior, connective):
    near = np.array([0, 5e-324, 1e-300, 1e-160, 1e-18, 1e-16, 1e-13, 1e-5, 0.25, 0.3, 0.5])
    axis = np.concatenate([near, 1 - near])
    a, b = axis[:, None], axis
    options = {"prior": prior, "connective": connective}
    lo, hi = jc.frechet_bounds(a, b, connective=connective)
    best = jc.pointwise.optimum(a, b, **options)
    assert ((lo <= best) & (best <= hi)).all()
    loss = jc.optimal_loss(a, b, **options)
    assert ((loss >= 0) & (loss < 1)).all()
    for estimate in (0, 1e-320, best, 0.5, 1):
        assert (jc.expected_loss(a, b, estimate, **options) >= loss).all()
        assert (jc.theta_density(estimate, a, b, **options) >= 0).all()
    assert (jc.kappa(a, b, connective=connective) <= 0).all()
    assert (jc.marginal_density(a, b) > 0).all()


@pytest.mark.parametrize("prior", ["paper", "dirichlet"])
@pytest.mark.parametrize(("a", "b"), [(0.3, 0.6), (0.8, 0.7)])
def test_the_density_gives_the_expected_loss(prior, a, b):
    def average(function):
        return quad(lambda t: function(t) * jc.theta_density(t, a, b, prior=prior), *jc.frechet_bounds(a, b))[
            0
        ]

    assert average(lambda _: 1) == pytest.approx(1, rel=1e-8)
    loss = average(lambda t: t * np.log(t / 0.2) + (1 - t) * np.log((1 - t) / 0.8))
    assert jc.expected_loss(a, b, 0.2, prior=prior) == pytest.approx(loss, rel=1e-7)
    assert jc.theta_density(0.9, a, b, prior=prior) == 0


def test_shapes_and_nan():
    assert isinstance(jc.optimal_and(0.3, 0.6), float)
    assert jc.optimal_loss(np.full((3, 1), 0.3), [0.1, 0.2]).shape == (3, 2)
    assert jc.optimal_and([], []).shape == (0,)
    for function, _ in QUANTITIES.values():
        assert np.isnan(function([np.nan, np.nan, 0.3, 1], [0.5, 0, np.nan, np.nan])).all()
    assert np.isnan(jc.theta_density([np.nan, 0.1], [0, np.nan], 0.5)).all()
    assert np.isnan(jc.regret([0, 0.3, np.nan], 0.5, [np.nan, np.nan, 0.1])).all()


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: jc.optimal_and(1.2, 0.5), r"a must be a probability in \[0, 1\], not 1.2"),
        (lambda: jc.optimal_or(0.2, 0.5, [0.1, -1]), "event 3 must be"),
        (lambda: jc.regret(0.2, 0.5, 2), "estimate must be"),
        (lambda: jc.optimal_and(0.2, 0.5, prior="flat"), "'paper' or 'dirichlet'"),
        (lambda: jc.optimal_and(0.2, 0.5, 0.6, prior="dirichlet"), "two events only"),
        (lambda: jc.optimal_loss(0.2, 0.5, 0.6, connective="implies"), "takes two events"),
        (lambda: jc.normalizer(0.2, 0.5, connective="xor"), "connective must be"),
    ],
)
def test_bad_arguments(call, message):
    with pytest.raises(ValueError, match=message):
        call()
