from itertools import combinations_with_replacement

import numpy as np
import pytest

from jandor_core.catalogue import ALIASES, CATALOGUE, lookup
from tests.jandor_core.catalogue import textbook
from tests.samples import reference

ENTRIES = {**CATALOGUE, **ALIASES}
FAMILIES = [name for name, entry in ENTRIES.items() if entry.parameter]
REFERENCE = reference("families.json")
HUGE = np.finfo(float).max

GRID = [1e-18, 1e-13, 1e-6, 0.01, 0.3, 0.5, 0.7, 0.93, 1 - 1e-6, 1 - 1e-13]
POINTS = list(combinations_with_replacement(GRID, 2))
SIZES = [1e-12, 1e-6, 0.03, 0.45, 0.9, 1 - 1e-12, 1 + 1e-12, 1.0005, 2.5, 50, 800, 1e6]


def hard_parameters(entry):
    if entry.parameter is None:
        return [np.nan]
    low, high = entry.parameter.low, entry.parameter.high
    return [sign * size for sign in (-1, 1) for size in SIZES if low < sign * size < high]


def every_parameter(entry):
    return [*hard_parameters(entry), *(entry.parameter.scan() if entry.parameter else [])]


def assert_matches_textbook(name, points, p, tolerance):
    a, b = np.transpose(points)
    logs = [textbook.log_value(name, *point, p) for point in points]
    values = [float(textbook.exp(log)) if log > -800 else 0 for log in logs]
    logs = [float(log if textbook.mp.isinf(log) else max(log, -HUGE)) for log in logs]
    np.testing.assert_allclose(ENTRIES[name].value(a, b, p), values, tolerance, 1e-310, err_msg=f"p = {p}")
    np.testing.assert_allclose(ENTRIES[name].log(a, b, p), logs, tolerance, tolerance, err_msg=f"p = {p}")


@pytest.mark.parametrize("case", REFERENCE, ids=lambda case: f"{case['name']}{case['params']}")
def test_reference_values(case):
    entry = lookup(case["name"])
    value = entry.value(case["a"], case["b"], case["params"][entry.parameter.name])
    assert value == pytest.approx(case["value"], rel=1e-9, abs=0)


@pytest.mark.parametrize("name", sorted(ENTRIES.keys() - {"optimal", "dirichlet_optimal", "gaussian"}))
def test_sweep_against_mpmath(name):
    for p in hard_parameters(ENTRIES[name]):
        assert_matches_textbook(name, POINTS, p, 1e-9)


@pytest.mark.parametrize("rho", [-1 + 1e-12, -1 + 1e-7, -0.9, -1e-12, 1e-6, 0.5, 0.999, 1 - 1e-12])
@pytest.mark.slow
def test_gaussian_against_mpmath(rho):
    tails = [(1e-18, 1e-18), (1e-18, 0.5), (1e-13, 1 - 1e-13), (1e-6, 0.93), (1e-200, 1e-100), (0.999, 0.999)]
    assert_matches_textbook("gaussian", [*tails, (0.5, 0.5), (0.3, 0.7), (0.3, 0.699999)], rho, 1e-6)


@pytest.mark.parametrize("rho", [-0.9, -0.3, 0.4, 0.9])
def test_gaussian_is_smooth_where_its_methods_meet(rho):
    values = CATALOGUE["gaussian"].value(np.linspace(0.01, 0.99, 20_001), [[0.02], [0.5], [0.9]], rho)
    assert abs(np.diff(values, 5)).max() < 1e-12


@pytest.mark.parametrize("name", FAMILIES)
def test_a_family_tends_to_its_limits(name):
    entry = ENTRIES[name]
    a, b = np.meshgrid([0.05, 0.33, 0.8], [0.1, 0.6, 0.97])
    for p, fixed in entry.parameter.limits.items():
        expected = CATALOGUE[fixed].value(a, b)
        np.testing.assert_array_equal(entry.value(a, b, p), expected)
        step = -1 if p == entry.parameter.high else 1
        nearby = np.sign(p) * 1e300 if np.isinf(p) else p + step * (1e-12 if p else 1e-300)
        np.testing.assert_allclose(entry.value(a, b, nearby), expected, atol=1e-6)


@pytest.mark.parametrize(
    ("alias", "p", "family_p"),
    [
        ("ali_mikhail_haq", 0.25, 0.75),
        ("clayton", 2, -2),
        ("frank_base", 3, -np.log(3)),
        ("gumbel", 2, 2),
        ("yu", 3, -0.75),
    ],
)
def test_an_alias_reparametrises_its_family(alias, p, family_p):
    entry = ALIASES[alias]
    assert entry.value(0.7, 0.8, p) == pytest.approx(CATALOGUE[entry.family].value(0.7, 0.8, family_p))


@pytest.mark.parametrize("name", sorted(ENTRIES.keys() - {"geometric_mean", "zimmermann"}))
def test_edges_are_exact(name):
    entry, side = ENTRIES[name], np.array([0, *GRID, 1])
    for p in every_parameter(entry):
        np.testing.assert_array_equal([entry.value(side, 1, p), entry.value(1, side, p)], [side, side])
        np.testing.assert_array_equal([entry.value(side, 0, p), entry.value(0, side, p)], 0)
        np.testing.assert_array_equal(entry.log(side, 0, p), -np.inf)


def test_edges_of_the_operators_without_a_unit():
    assert CATALOGUE["geometric_mean"].value([0, 0.25, 1], 1).tolist() == [0, 0.5, 1]
    assert CATALOGUE["zimmermann"].value([0, 0.25, 1], 1, 0.5).tolist() == [0, 0.5, 1]
    assert CATALOGUE["zimmermann"].value([0, 0.25, 1], 0, 1).tolist() == [0, 0.25, 1]


@pytest.mark.parametrize("name", ENTRIES)
def test_values_are_probabilities_that_agree_with_their_logarithms(name):
    entry, side = ENTRIES[name], np.array([0, 5e-324, 1e-300, 1e-160, *GRID, 1 - 2**-53, 1])
    for p in every_parameter(entry):
        values = entry.value(side[:, None], side, p)
        assert ((values >= 0) & (values <= 1)).all(), p
        np.testing.assert_allclose(np.exp(entry.log(side[:, None], side, p)), values, 1e-12, 1e-310)


@pytest.mark.parametrize("name", sorted(ENTRIES.keys() - {"optimal", "dirichlet_optimal", "gaussian"}))
def test_underflow_is_not_a_zero(name):
    for p in hard_parameters(ENTRIES[name])[::3]:
        for point in [(1e-250, 1e-200), (1e-300, 0.4)]:
            with textbook.mp.workdps(700):
                assert_matches_textbook(name, [point], p, 1e-9)


@pytest.mark.parametrize("name", ENTRIES)
def test_nan_passes_through(name):
    entry = ENTRIES[name]
    p = entry.parameter.default if entry.parameter else np.nan
    assert np.isnan([entry.value(np.nan, [0, 0.5, 1], p), entry.log([0, 0.5, 1], np.nan, p)]).all()
    assert np.isnan(entry.value(0.5, 1)) == (entry.parameter is not None)


@pytest.mark.parametrize("name", FAMILIES)
def test_a_member_said_to_vanish_is_zero_near_the_origin(name):
    entry = ENTRIES[name]
    for p in hard_parameters(entry):
        if abs(p) > 0.01:  # nearer to 0, the region can lie below the smallest float
            assert entry.vanishes(p) == (entry.log(1e-100, 2e-100, p) == -np.inf), p
