import doctest
import re
import runpy

import numpy as np
import pytest
import torch
from torch.func import grad, jacfwd, jacrev, vmap
from torch.testing import assert_close

import jandor_core as jc
from jandor_core.differentiable import optimal_and
from tests.gradients import CASES, function
from tests.samples import ROOT, manual


def uniform(*shape):
    return torch.tensor(np.random.default_rng(0).uniform(0.02, 0.98, shape))


@pytest.mark.parametrize(("connective", "count"), CASES)
def test_gradcheck(connective, count):
    first, *rest = uniform(count, 6)
    events = [x.clone().requires_grad_() for x in (first[:2, None], *rest)]
    assert torch.autograd.gradcheck(
        function(connective), events, check_forward_ad=True, check_batched_grad=True
    )
    assert torch.autograd.gradgradcheck(function(connective), events, check_fwd_over_rev=True, fast_mode=True)


def test_every_way_to_a_second_derivative_agrees():
    def at(x):
        return optimal_and(x[0], x[1])

    point = torch.tensor([0.7, 0.8], dtype=torch.float64)
    steps = 1e-6 * torch.eye(2, dtype=torch.float64)
    expected = (vmap(grad(at))(point + steps) - vmap(grad(at))(point - steps)) / 2e-6
    for outer in (jacfwd, jacrev):
        for inner in (jacfwd, jacrev):
            assert_close(outer(inner(at))(point), expected)


def test_a_large_tensor_is_worked_in_blocks():
    a, b = uniform(400, 1).requires_grad_(), uniform(500)
    value = optimal_and(a, b)
    assert_close(value, torch.tensor(jc.optimal_and(a.detach(), b)), rtol=1e-13, atol=0)
    by_row = vmap(grad(lambda x: optimal_and(x, b).sum()))(a.detach())
    assert_close(torch.autograd.grad(value.mul_(1).sum(), a)[0], by_row)


@pytest.mark.parametrize("dtype", [torch.float16, torch.bfloat16, torch.float32])
def test_the_dtype_and_device_are_kept(dtype):
    a = torch.tensor([0, 0.25, 0.5, 1], dtype=dtype, requires_grad=True)
    value = optimal_and(a, 0.5)
    assert_close(value, torch.tensor(jc.optimal_and(a.tolist(), 0.5), dtype=dtype))
    assert torch.autograd.grad(value.sum(), a)[0].isfinite().all()
    assert optimal_and(a.to("meta"), 0.5).device.type == "meta"


def test_the_manual():
    text = "\n".join(re.findall(r"```pycon\n(.*?)```", manual("differentiable.md"), re.DOTALL))
    result = doctest.DocTestRunner().run(doctest.DocTestParser().get_doctest(text, {}, "manual", None, 0))
    assert result.attempted
    assert not result.failed


def test_the_example_learns_from_the_rule():
    example = runpy.run_path(str(ROOT / "examples" / "ltn_training.py"))
    conjunction = example["CONJUNCTIONS"]["optimal"]
    before, after = (example["train"](conjunction, seed=0, steps=steps) for steps in (0, 150))
    assert before < 0.7
    assert after > 0.9
