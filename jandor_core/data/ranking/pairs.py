"""Counting, for every pair of columns, the rows where both are present."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ...common import Array
from ...errors import DataError
from ..reading.cells import MISSING, YES, Codes
from ..reading.table import Table

Words: TypeAlias = NDArray[np.uint64]
Indices: TypeAlias = NDArray[np.intp]

GROUP = 64
"""Rows to a machine word."""
MOST_SINGLE_ROWS = 512 * GROUP
"""A longer table is resampled in random groups of rows."""


@dataclass(frozen=True)
class Pairs:
    """Each pair of columns that share a row, once, with first < second."""

    first: Indices
    second: Indices
    rows: NDArray[np.int64]
    a: Array
    b: Array
    observed: Array


def observed_pairs(table: Table) -> pd.DataFrame:
    """A row for each ordered pair of columns: `first`, `second`, `rows`, `a`, `b`, `observed` (θ₁₁)."""
    pairs, names = count_pairs(table), np.array(table.columns, dtype=object)
    first, second = np.r_[pairs.first, pairs.second], np.r_[pairs.second, pairs.first]
    frame = pd.DataFrame(
        {
            "first": names[first],
            "second": names[second],
            "rows": np.tile(pairs.rows, 2),
            "a": np.r_[pairs.a, pairs.b],
            "b": np.r_[pairs.b, pairs.a],
            "observed": np.tile(pairs.observed, 2),
        }
    )
    return frame.iloc[np.lexsort((second, first))].reset_index(drop=True)


def count_pairs(table: Table) -> Pairs:
    pairs = _count(*_pack(table.values, np.arange(table.rows)))
    if not len(pairs.rows):
        raise DataError("No two yes/no columns have a value in the same row.")
    return pairs


def resampled_pairs(table: Table, rng: np.random.Generator) -> Iterator[Pairs]:
    """The pairs of endless bootstrap resamples of the rows.

    Random groups of independent rows are themselves independent, so resampling a long table's groups
    estimates the same spread as resampling its rows, and spares packing them again.
    """
    if table.rows <= MOST_SINGLE_ROWS:
        while True:
            yield _count(*_pack(table.values, rng.integers(table.rows, size=table.rows)))
    yes, known = _pack(table.values, rng.permutation(table.rows))
    words: int = yes.shape[1]
    while True:
        groups = rng.integers(words, size=words)
        yield _count(yes.take(groups, axis=1), known.take(groups, axis=1))


def _pack(values: Codes, rows: NDArray[np.int64]) -> tuple[Words, Words]:
    """For the chosen rows, a bit for each yes and a bit for each cell present: columns × words."""
    words = -(-len(rows) // GROUP)
    yes, known = np.zeros((2, values.shape[1], words * 8), np.uint8)
    for start in range(0, len(rows), MOST_SINGLE_ROWS):
        block = np.ascontiguousarray(values.take(rows[start : start + MOST_SINGLE_ROWS], axis=0).T)
        place = slice(start // 8, start // 8 + -(-block.shape[1] // 8))
        yes[:, place] = np.packbits(block == YES, axis=1)
        known[:, place] = np.packbits(block != MISSING, axis=1)
    return yes.view(np.uint64), known.view(np.uint64)


def _count(yes: Words, known: Words) -> Pairs:
    def shared(one: Words, later: Words) -> NDArray[np.int64]:
        counts = [
            np.bitwise_count(one[i] & later[i + 1 :]).sum(axis=1, dtype=np.uint32) for i in range(len(one))
        ]
        return np.concatenate(counts, dtype=np.int64)

    first, second = np.triu_indices(len(yes), 1)
    rows = shared(known, known)
    met = rows > 0
    rows = rows[met]
    count_a, count_b, both = shared(yes, known)[met], shared(known, yes)[met], shared(yes, yes)[met]
    a, b = count_a / rows, count_b / rows
    # Where the counts make a + b exactly 1 the floats must too: many operators fall to zero on that line.
    complementary = count_a + count_b == rows
    a, b = np.where(complementary & (a < b), 1 - b, a), np.where(complementary & (b < a), 1 - a, b)
    return Pairs(first[met], second[met], rows, a, b, np.minimum(both / rows, np.minimum(a, b)))
