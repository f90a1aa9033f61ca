"""Forward and backward on a million float32 pairs in torch, against the textbook formula under autograd."""

from collections.abc import Callable, Iterator
from functools import partial
from importlib import import_module
from importlib.util import find_spec
from operator import mul
from typing import Any

from jandor_core.differentiable import optimal_and, optimal_implies, optimal_or

from .timing import best_time, verdict


def run() -> Iterator[tuple[str, str]]:
    if not find_spec("torch"):
        yield "not measured", 'needs torch: pip install ".[frameworks]"'
        return
    torch = import_module("torch")
    torch.manual_seed(0)
    pairs = [torch.rand(10**6, requires_grad=True) for _ in "ab"]

    def both_ways(function: Callable[[Any, Any], Any]) -> None:
        torch.autograd.grad(function(*pairs).sum(), pairs)

    functions = (_textbook, mul, optimal_and, optimal_or, optimal_implies)
    rounds = [[best_time(partial(both_ways, function), 2) for function in functions] for _ in range(4)]
    baseline, product, *ours = map(min, zip(*rounds, strict=True))
    yield "the textbook formula under autograd", f"{1e3 * baseline:.1f} ms"
    yield "the product", f"{1e3 * product:.1f} ms"
    for function, seconds in zip(functions[2:], ours, strict=True):
        ratio = seconds / baseline
        yield (
            function.__name__,
            f"{1e3 * seconds:.1f} ms, {ratio:.2f} of the textbook {verdict(ratio <= 1, '1')}",
        )


def _textbook(a: Any, b: Any) -> Any:
    """The paper's A/(A+B), in as few operations as it allows."""
    lo, hi = (a + b - 1).clamp(min=0), a.minimum(b)
    z = 2 * (hi.sqrt().asin() - lo.sqrt().asin())
    return 0.5 - ((hi * (1 - hi)).sqrt() - (lo * (1 - lo)).sqrt()) / z
