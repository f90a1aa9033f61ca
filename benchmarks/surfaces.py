"""The surfaces against one `quad` of κ at every point, and their cost at ten million points."""

import math
import tracemalloc
import warnings
from collections.abc import Iterator
from functools import partial

import numpy as np
from scipy.integrate import IntegrationWarning, quad

import jandor_core as jc

from .timing import best_time, verdict

SURFACES = (jc.normalizer, jc.kappa_over_z, jc.optimal_and, jc.optimal_loss)
AXIS = np.linspace(0, 1, 201)


def run() -> Iterator[tuple[str, str]]:
    baseline = best_time(_kappa_by_quad, 1)
    yield "quad of κ at 201×201 points", f"{baseline:.1f} s"
    for surface in SURFACES:
        seconds = best_time(partial(surface, AXIS[:, None], AXIS), 9)
        ratio = baseline / seconds
        yield (
            surface.__name__,
            f"{1e3 * seconds:.1f} ms, {ratio:,.0f} times faster {verdict(ratio >= 500, '500')}",
        )

    a, b = np.random.default_rng(0).random((2, 10_000_000))
    for surface in SURFACES:
        small, large = (best_time(partial(surface, a[:count], b[:count]), 2) for count in (10**6, 10**7))
        tracemalloc.start()
        surface(a, b)
        peak = tracemalloc.get_traced_memory()[1] / a.nbytes
        tracemalloc.stop()
        memory = f"peak memory {peak:.2f} outputs {verdict(peak <= 10, '10')}"
        yield (
            f"{surface.__name__} at 10⁷ points",
            f"{large:.1f} s, {large / small:.1f} times 10⁶ points, {memory}",
        )


def _kappa_by_quad() -> None:
    def integrand(x: float) -> float:
        return float((x * np.log(x) + (1 - x) * np.log(1 - x)) / np.sqrt(x * (1 - x)))

    with warnings.catch_warnings(action="ignore", category=IntegrationWarning):
        for a in AXIS:
            for b in AXIS:
                if not math.isclose(lo := max(a + b - 1, 0), hi := min(a, b)):
                    quad(integrand, lo, hi)
