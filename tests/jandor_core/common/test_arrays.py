import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import jandor_core as jc
from jandor_core.common import blockwise


@pytest.mark.parametrize(
    "shapes",
    [((), ()), ((0, 3), (3,)), ((40_000,), ()), ((300, 1), (200,)), ((2, 1, 20_000), (3, 1))],
    ids=str,
)
def test_blocks_are_flat_and_small_and_cover_everything(shapes):
    def kernel(x, y):
        assert x.shape == y.shape == (x.size,)
        assert 0 < x.size <= 16_384
        return x - y

    rng = np.random.default_rng(0)
    a, b = (np.array(rng.random(shape), order="F") for shape in shapes)
    assert_array_equal(blockwise(kernel, a, b), np.asarray(a - b), strict=True)


@pytest.mark.parametrize("count", [63, 64, 65, 500])
def test_any_number_of_events(count):
    # The bounds depend on the smallest probability and on the sum alone.
    doubt = np.array([1, 2]) * 2.0**-12
    rest = [1 - doubt] * (count - 1)
    assert_allclose(jc.optimal_and(0.5, *rest), jc.optimal_and(0.5, 1 - (count - 1) * doubt), rtol=1e-13)
    assert_allclose(jc.optimal_or(0.5, *[doubt] * (count - 1)), 1 - jc.optimal_and(0.5, *rest), rtol=1e-13)
    assert (jc.theta_density(0.5, 0.5, *rest) > 0).all()
