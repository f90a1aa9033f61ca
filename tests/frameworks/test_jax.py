import jax
import jax.numpy as jnp
import numpy as np
import pytest

import jandor_core as jc
from jandor_core.differentiable import optimal_or


def test_the_second_derivative_is_the_slope_of_the_first():
    slope = jax.jit(jax.vmap(jax.grad(optimal_or), (0, None)))
    with jax.enable_x64():
        before, after = np.asarray(slope(np.array([0.3 - 1e-6, 0.3 + 1e-6]), 0.2))
        found = float(jax.jit(jax.hessian(optimal_or))(0.3, 0.2))
    assert found == pytest.approx((after - before) / 2e-6, rel=1e-6)


@pytest.mark.parametrize("dtype", [jnp.bfloat16, jnp.float32])
def test_the_dtype_is_kept_beside_a_number(dtype):
    a = jnp.array([0, 0.25, 0.5], dtype)
    for found in (optimal_or(a, 0.5), jax.jit(lambda x: optimal_or(0.5, x))(a)):
        assert isinstance(found, jax.Array)
        assert found.dtype == dtype
        assert found.tolist() == pytest.approx(
            jc.optimal_or(a.tolist(), 0.5), rel=float(jnp.finfo(dtype).eps)
        )
