"""Infer against a general solver on all the atoms, and how the time of a table grows with its cells."""

import time
from collections.abc import Callable, Iterator
from functools import partial
from itertools import combinations
from typing import TypeVar

import numpy as np
from scipy.optimize import linprog

from jandor_core import infer, optimal_table
from jandor_core.common import Array, Mask

from .timing import verdict

EVENTS = 16
QUESTION = " or ".join(f"e{i} and e{i + 1} and not e{i + 4}" for i in (0, 5, 11))

T = TypeVar("T")


def run() -> Iterator[tuple[str, str]]:
    happens = (np.arange(2**EVENTS) >> np.arange(EVENTS)[:, None] & 1).astype(bool)
    asked = np.any([happens[i] & happens[i + 1] & ~happens[i + 4] for i in (0, 5, 11)], axis=0)
    known, rows, values = _knowledge(happens, 2 * EVENTS)
    ours, answer = _timed(partial(infer, QUESTION, known, max_entropy=False))
    theirs, (lo, hi) = _timed(
        lambda: [sign * (linprog(sign * asked, A_eq=rows, b_eq=values).fun or 0) for sign in (1.0, -1.0)]
    )
    np.testing.assert_allclose([answer.lo, answer.hi], [lo, hi], atol=1e-6)
    ratio = f"1/{theirs / ours:.0f} of linprog's {theirs:.1f} s {verdict(ours < theirs / 10, '1/10')}"
    yield f"Bounds, {EVENTS} events and {2 * EVENTS} statements", f"{ours:.2f} s, {ratio}"
    for statements in (2 * EVENTS, 200):
        whole = _timed(partial(infer, QUESTION, _knowledge(happens, statements)[0]))[0]
        yield (
            f"With maximum entropy, {statements} statements",
            f"{whole:.2f} s, ×{whole / ours:.1f} those bounds",
        )

    times = {n: _timed(partial(optimal_table, range(1, n + 1), range(2, n + 2)))[0] for n in (5, 10, 20)}
    for n, seconds in times.items():
        yield (
            f"Table of {n} × {n}",
            f"{seconds:.2f} s, ×{seconds / times[5]:.1f} for ×{n * n // 25} the cells",
        )


def _knowledge(happens: Mask, count: int) -> tuple[str, Array, list[float]]:
    """Each event, then pairs from the nearest outwards, then triples, of a mixture of four populations."""
    chances = np.random.default_rng(0).uniform(0.05, 0.7, (4, EVENTS, 1))
    truth = np.where(happens, chances, 1 - chances).prod(axis=1).mean(axis=0)
    groups = [
        group
        for size in (1, 2, 3)
        for group in sorted(combinations(range(EVENTS), size), key=lambda g: g[-1] - g[0])
    ][:count]
    rows = np.array([happens[list(group)].all(axis=0) for group in [*groups, ()]], float)
    values = (rows @ truth).round(6).tolist()
    lines = (
        f"P({' and '.join(f'e{i}' for i in group)}) = {p}" for group, p in zip(groups, values, strict=False)
    )
    return "\n".join(lines), rows, values


def _timed(work: Callable[[], T]) -> tuple[float, T]:
    start = time.process_time()
    result = work()
    return time.process_time() - start, result
