"""Counting, for every pair of columns, the rows where both are present."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, fields
from typing import TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ...common import Array
from ...errors import DataError
from ..meaning.table import Table
from ..reading.cells import MISSING, NO, YES, Codes

Words: TypeAlias = NDArray[np.uint64]
Indices: TypeAlias = NDArray[np.intp]
Sums: TypeAlias = NDArray[np.int64] | Array

GROUP = 64
"""Rows to a machine word."""
MOST_SINGLE_ROWS = 512 * GROUP
"""A longer table is resampled in random groups of rows."""
_BLOCK_CELLS = 2**17


@dataclass(frozen=True)
class Pairs:
    """Each pair of columns that share a row, once, with first < second."""

    first: Indices
    second: Indices
    rows: NDArray[np.int64]
    a: Array
    b: Array
    observed: Array

    @classmethod
    def joined(cls, parts: Sequence["Pairs"]) -> "Pairs":
        return cls(*(np.concatenate([getattr(part, each.name) for part in parts]) for each in fields(cls)))


def observed_pairs(table: Table) -> pd.DataFrame:
    """Count how often each pair of columns is yes together.

    Args:
        table: What `read_table` gave.

    Returns:
        A row for each ordered pair: its columns `first` and `second`, the `rows` in which both are present,
        and over those the shares `a` and `b` of yeses and the `observed` share θ₁₁ of both.

    >>> from jandor_core.data import read_table
    >>> observed_pairs(read_table(b"tea,cake\\n1,1\\n1,0\\n1,0\\n0,0"))
      first second  rows     a     b  observed
    0   tea   cake     4  0.75  0.25      0.25
    1  cake    tea     4  0.25  0.75      0.25
    """
    if not isinstance(table, Table):
        raise DataError(f"observed_pairs takes what read_table gives, not {type(table).__name__}.")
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
    if table.weights is None:
        pairs = _count(*_pack(table.values, np.arange(table.rows)))
    else:
        pairs = _weigh(table.values, table.weights, table.counted)
    if not len(pairs.rows):
        raise DataError("No two yes/no columns have a value in the same row.")
    return pairs


def resampled_pairs(table: Table, rng: np.random.Generator) -> Iterator[Pairs]:
    """The pairs of endless bootstrap resamples of the rows.

    Random groups of independent rows are themselves independent, so resampling a long table's groups
    estimates the same spread as resampling its rows, and spares packing them again.
    A table of counts is resampled as the cases that it counts, and other weights go with their rows.
    """
    if table.weights is not None:
        cases, counted, length = table.rows, table.counted, len(table.values)
        chances = table.weights / cases if counted else np.full(length, 1 / length)
        while True:
            drawn = rng.multinomial(cases, chances)
            yield _weigh(table.values, drawn.astype(float) * (1 if counted else table.weights), True)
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

    rows, count_a, count_b = shared(known, known), shared(yes, known), shared(known, yes)
    return _shares(len(yes), rows, rows, count_a, count_b, shared(yes, yes), count_a + count_b == rows)


def _weigh(values: Codes, weights: Array, counted: bool) -> Pairs:
    """From the four cells of each pair, so that an empty cell is exactly empty."""
    width = values.shape[1]
    cells, rows = np.zeros((2 * width, 2 * width)), np.zeros((width, width))
    step = _BLOCK_CELLS // width
    for start in range(0, len(values), step):
        block = values[start : start + step]
        sides = np.hstack([block == YES, block == NO], dtype=float)
        cells += (sides.T * weights[start : start + step]) @ sides
        if not counted:
            known = (block != MISSING).astype(float)
            rows += known.T @ known
    i, j = np.triu_indices(width, 1)
    both, only_a, only_b, neither = (
        cells[i + down, j + right] for down in (0, width) for right in (0, width)
    )
    total = (both + only_a) + (only_b + neither)
    count = (total if counted else rows[i, j]).astype(np.int64)
    return _shares(width, count, total, both + only_a, both + only_b, both, both == neither)


def _shares(
    width: int,
    rows: NDArray[np.int64],
    total: Sums,
    count_a: Sums,
    count_b: Sums,
    both: Sums,
    complementary: NDArray[np.bool_],
) -> Pairs:
    first, second = np.triu_indices(width, 1)
    met = total > 0
    a, b, observed = (np.minimum(count[met] / total[met], 1.0) for count in (count_a, count_b, both))
    # Where the counts make a + b exactly 1 the floats must too: many operators fall to zero on that line.
    complementary = complementary[met]
    a, b = np.where(complementary & (a < b), 1 - b, a), np.where(complementary & (b < a), 1 - a, b)
    return Pairs(first[met], second[met], rows[met], a, b, np.minimum(observed, np.minimum(a, b)))
