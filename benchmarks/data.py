"""Time and peak memory of ranking a CSV file, and how both grow with ten times the rows."""

import csv
import io
import time
import tracemalloc
from collections import deque
from collections.abc import Iterator

import numpy as np

from jandor_core.data import read_table, score_data

SHAPES = ((100_000, 20), (1_000, 200))


def run() -> Iterator[tuple[str, str]]:
    for rows, columns in SHAPES:
        costs = [_cost(_csv(length, columns)) for length in (rows, 10 * rows)]
        for length, (seconds, peak) in zip((rows, 10 * rows), costs, strict=True):
            yield f"Rank {length:,} × {columns} from CSV", f"{seconds:.1f} s, {peak / 2**20:.0f} MB"
        time_ratio, memory_ratio = np.divide(costs[1], costs[0])
        yield f"Ten times the rows, {columns} columns", f"time ×{time_ratio:.1f}, memory ×{memory_ratio:.1f}"
    yield _reading(1_000_000, 20)


def _reading(rows: int, columns: int) -> tuple[str, str]:
    """What giving the cells a meaning costs, beside only splitting them."""
    file, start = _csv(rows, columns), time.process_time()
    deque(csv.reader(io.TextIOWrapper(io.BytesIO(file), "utf-8")), maxlen=0)
    split = time.process_time()
    read_table(file)
    ratio = (time.process_time() - split) / (split - start)
    return f"Read {rows:,} × {columns}, against csv.reader alone", f"time ×{ratio:.1f}"


def _csv(rows: int, columns: int) -> bytes:
    """Correlated true/false columns, with one cell in fifty missing."""
    rng = np.random.default_rng(0)
    trait = rng.random((rows, 1)) / 2
    codes = (rng.random((rows, columns)) < trait + rng.random(columns) / 2).astype(np.uint8)
    codes[rng.random((rows, columns)) < 0.02] = 2
    cells = np.array(["false", "true", ""], dtype=object)[codes]
    return "\n".join(map(",".join, [[f"q{column}" for column in range(columns)], *cells.tolist()])).encode()


def _cost(file: bytes) -> tuple[float, int]:
    """Seconds, and peak bytes beyond the file's own."""
    start = time.perf_counter()
    score_data(file)
    seconds = time.perf_counter() - start
    # Tracing is slow, so it has a run of its own. One resample's memory is reused by the next.
    tracemalloc.start()
    score_data(file, resamples=2)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return seconds, peak
