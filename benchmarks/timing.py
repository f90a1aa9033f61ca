"""What the benchmarks share."""

import timeit
from collections.abc import Callable


def best_time(work: Callable[[], object], repeat: int) -> float:
    return min(timeit.repeat(work, number=1, repeat=repeat))


def verdict(met: bool, target: str) -> str:
    return f"({'meets' if met else 'MISSES'} {target})"
