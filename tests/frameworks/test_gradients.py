"""What holds under both torch and JAX."""

import jax
import numpy as np
import pytest
import torch
from numpy.testing import assert_allclose

from tests.gradients import CASES, CONVENTIONS, TOLERANCES, closed_square, exact_cases, function
from tests.samples import reference


def under_torch(connective, events):
    leaves = [torch.tensor(event, requires_grad=True) for event in events]
    value = function(connective)(*leaves)
    return [x.detach().numpy() for x in (value, *torch.autograd.grad(value.sum(), leaves))]


def under_jax(connective, events):
    with jax.enable_x64():
        both = jax.value_and_grad(function(connective), argnums=range(len(events)))
        value, slopes = jax.jit(jax.vmap(both))(*events)
    return [value, *slopes]


@pytest.fixture(params=[under_torch, under_jax])
def evaluate(request):
    """The values, and then a row of derivatives for each event."""

    def evaluate(connective, events):
        rows = request.param(connective, events)
        assert {row.dtype for row in rows} == {events.dtype}
        return np.array(rows)

    return evaluate


@pytest.fixture(params=TOLERANCES)
def dtype(request):
    return request.param


def test_the_reference(evaluate, dtype):
    for row in reference("gradients.jsonl"):
        events = np.array(row["inputs"], dtype)[:, None]
        # Rounded to float32 this row is (1, 1), where the gradient depends on the direction.
        expected = CONVENTIONS[1, 1] if (events == 1).all() else [row["value"], *row["gradient"]]
        assert_allclose(evaluate("and", events)[:, 0], expected, rtol=TOLERANCES[dtype])


@pytest.mark.parametrize(("connective", "count"), CASES)
def test_hard_points_to_the_last_digits(evaluate, connective, count, dtype):
    events, expected = exact_cases(connective, count, dtype)
    assert_allclose(evaluate(connective, events), expected, rtol=16 * np.finfo(dtype).eps)


def test_the_conventions(evaluate, dtype):
    a, b = np.array(list(CONVENTIONS), dtype).T
    value, by_a, by_b = np.array(list(CONVENTIONS.values())).T
    for connective, events, expected in [
        ("and", [a, b], [value, by_a, by_b]),
        ("and", [b, a], [value, by_b, by_a]),
        ("or", [1 - a, 1 - b], [1 - value, by_a, by_b]),
        ("implies", [a, 1 - b], [1 - value, -by_a, by_b]),
    ]:
        assert_allclose(evaluate(connective, np.array(events)), expected, rtol=TOLERANCES[dtype])


@pytest.mark.parametrize("connective", ["and", "or", "implies"])
def test_all_is_finite_on_the_closed_square(evaluate, connective, dtype):
    found = evaluate(connective, closed_square(dtype))
    assert np.isfinite(found).all()
    assert ((found[0] >= 0) & (found[0] <= 1)).all()


@pytest.mark.parametrize(("connective", "count"), CASES)
def test_what_is_no_probability_gives_nan(evaluate, connective, count):
    points = [
        np.roll([bad] + [good] * (count - 1), place)
        for bad in (-1e-9, 1 + 1e-7, -3, 7, np.inf, -np.inf, np.nan)
        for good in (0, 0.4, 1)
        for place in range(count)
    ]
    assert np.isnan(evaluate(connective, np.array(points, "float32").T)).all()
