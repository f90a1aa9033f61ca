"""The values, on nothing but the Array API. The gradients are tested in tests/frameworks."""

import array_api_strict as xp
import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import jandor_core as jc
from jandor_core.differentiable import optimal_and, optimal_or
from tests.gradients import CASES, TOLERANCES, closed_square, exact_cases, function


@pytest.mark.parametrize("dtype", TOLERANCES)
@pytest.mark.parametrize(("connective", "count"), CASES)
@pytest.mark.slow
def test_values(connective, count, dtype):
    events, expected = exact_cases(connective, count, dtype)
    found = function(connective)(*map(xp.asarray, events))
    assert found.dtype == getattr(xp, dtype)
    assert_allclose(np.from_dlpack(found), expected[0], rtol=10 * np.finfo(dtype).eps)


@pytest.mark.parametrize("connective", ["and", "or", "implies"])
def test_the_closed_square_agrees_with_the_numpy_functions(connective):
    events = closed_square("float64")
    found = np.from_dlpack(function(connective)(*map(xp.asarray, events)))
    assert_allclose(found, getattr(jc, f"optimal_{connective}")(*events), rtol=1e-14, atol=1e-307)


@pytest.mark.parametrize("p", [0.5, 1 - 2**-7, 1 - 2**-9])
def test_many_events(p):
    assert float(optimal_and(*[xp.asarray(p)] * 128)) == pytest.approx(jc.optimal_and(*[p] * 128), rel=1e-13)


def test_numbers_and_integers_take_the_dtype_and_device_of_the_floats():
    device = xp.Device("device1")
    a = xp.asarray([[0.3], [0.7]], dtype=xp.float32, device=device)
    found = optimal_or(0.1, a, xp.asarray([0, 1, 0], device=device), np.float64(0.2))
    assert (found.shape, found.dtype, found.device) == ((2, 3), xp.float32, device)
    assert float(found[0, 0]) == pytest.approx(jc.optimal_or(0.1, 0.3, 0.2))
    assert float(optimal_and(xp.asarray(True), 0.3)) == 0.3


def test_numpy_input_is_checked_and_matched_by_label():
    found = optimal_and(pd.Series({"x": 0.3, "y": 0.7}), pd.Series({"y": 0.8, "x": 0.6}))
    assert found.tolist() == jc.optimal_and([0.3, 0.7], [0.6, 0.8]).tolist()
    assert optimal_and(0.3, 0.6) == jc.optimal_and(0.3, 0.6)
    with pytest.raises(ValueError, match="b must be a probability"):
        optimal_and(0.3, np.array([1.5]))


def test_what_cannot_be_combined_is_refused():
    with pytest.raises(TypeError, match="Multiple namespaces"):
        optimal_and(xp.asarray([0.3]), np.array([0.6]))
    with pytest.raises(TypeError, match="not complex"):
        optimal_and(xp.asarray([0.3j]), 0.6)
