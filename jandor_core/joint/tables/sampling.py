"""Tables with given margins and density ∝ Π θᵢⱼ^(−½), drawn by many Markov chains at once.

Any two rows and two columns, given the rest, are a 2×2 table with one degree of freedom. A sweep pairs up the
rows and the columns, and redraws every such block.
"""

from collections.abc import Iterator
from itertools import islice
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from ...common import Array, Progress, check_deadline
from .estimate import BINS, Estimate

Indices: TypeAlias = NDArray[np.intp]

_CELLS_AT_ONCE = 25_000
_FEWEST_CHAINS, _MOST_CHAINS = 256, 2048
_SWEEPS_A_DRAW = 3
_SCATTERING = 20


def sampled(
    a: Array, b: Array, random: np.random.Generator, tolerance: float, progress: Progress
) -> Estimate:
    """The chains are independent, so the spread of their averages gives the errors."""
    chains = min(max(_CELLS_AT_ONCE // (len(a) * len(b)), _FEWEST_CHAINS), _MOST_CHAINS)
    draws = islice(_sweeps(a, b, chains, random), 0, None, _SWEEPS_A_DRAW)
    # A chain takes up to 50 sweeps to forget a factor of e, and a few in the smallest tables.
    burn_in = min(30 * (len(a) + len(b) - 1), 480) // _SWEEPS_A_DRAW
    for done, _ in enumerate(islice(draws, burn_in)):
        progress(done / (2 * burn_in), "Drawing tables")
    tables = next(draws)
    start = tables.min(axis=2, keepdims=True)
    bin_width = np.maximum(np.ptp(tables, axis=2, keepdims=True), 1e-15 * start) / BINS
    first_bins = (BINS + 2) * np.arange(start.size).reshape(start.shape) + 1
    sums, entropies, counts = np.zeros_like(tables), np.zeros(chains), np.zeros(start.size * (BINS + 2))
    # Equal rows have the same mean, and so have equal columns.
    alike_rows, alike_columns = ((x[:, None] == x) / (x[:, None] == x).sum(axis=1) for x in (a, b))
    taken, needed = 0, burn_in
    while taken < needed:
        for tables in islice(draws, needed - taken):
            taken += 1
            progress((burn_in + taken) / (burn_in + needed), "Drawing tables")
            sums += tables
            entropies += (tables * np.log(tables)).sum(axis=(0, 1))
            if taken <= burn_in:  # plenty for a histogram
                bins = first_bins + np.clip(np.floor((tables - start) / bin_width), -1, BINS).astype(int)
                counts += np.bincount(bins.ravel(), minlength=len(counts))
        means = np.einsum("ik,kjc->ijc", alike_rows, np.einsum("jl,klc->kjc", alike_columns, sums / taken))
        mean = means.mean(axis=2, keepdims=True)
        losses = entropies / taken - (means * np.log(mean)).sum(axis=(0, 1))
        error, loss_error = mean[..., 0] * np.maximum(_error(means / mean), 1e-14), float(_error(losses))
        if (excess := max(error.max(), loss_error) / tolerance) > 1:
            needed = int(1.1 * taken * excess**2)
    regrets = (means * np.log(mean / np.outer(a, b)[..., None])).sum(axis=(0, 1))
    return Estimate(
        mean[..., 0],
        error,
        start + bin_width * np.arange(BINS + 1),
        counts.reshape(len(a), len(b), -1)[..., 1:-1] / (burn_in * chains),
        max(float(losses.mean()), 0),
        max(loss_error, 1e-15),
        # Noise in the mean also adds to the regret, which matters where that is next to nothing.
        float(_error(regrets) + (error * (error / mean[..., 0])).sum() / 2),
    )


def _error(by_chain: Array) -> Array:
    return np.asarray(by_chain.std(axis=-1, ddof=1) / np.sqrt(by_chain.shape[-1]))


def _sweeps(rows: Array, columns: Array, chains: int, random: np.random.Generator) -> Iterator[Array]:
    """The same array, rows × columns × chains, after each sweep."""
    tables = np.repeat(np.outer(rows, columns)[..., None], chains, axis=2)
    # Independence has exact ties, at which a block's density has no integral. Some plain draws break them.
    for _ in range(_SCATTERING):
        _sweep(tables, np.argsort(-rows), np.argsort(-columns), random, plain=True)
    # The largest cells have the largest errors, so their rows and columns also get sweeps of their own.
    parts = {
        (len(down), len(across)): (down, across)
        for down, across in (
            (_largest(rows, share), _largest(columns, share)) for share in (0, 1 / 16, 1 / 3)
        )
        if len(down) * len(across) <= tables[..., 0].size / 2 or (len(down), len(across)) == tables.shape[:2]
    }
    while True:
        for down, across in parts.values():
            _sweep(tables, down, across, random)
        yield tables


def _largest(totals: Array, share: float) -> Indices:
    """Those that are at least this share of the second largest, from the largest down."""
    order = np.argsort(-totals)
    return order[: np.count_nonzero(totals >= share * totals[order[1]])]


def _sweep(
    tables: Array, rows: Indices, columns: Indices, random: np.random.Generator, plain: bool = False
) -> None:
    check_deadline()
    (top, bottom), (left, right) = _pairs(rows, random)[..., None], _pairs(columns, random)
    a, b, c, d = tables[top, left], tables[top, right], tables[bottom, left], tables[bottom, right]
    up, down = np.minimum(a, d), np.minimum(b, c)
    odds = random.exponential(size=a.shape) if plain else _redrawn(up, down, abs(a - d), abs(b - c), random)
    # Each cell is its least value plus a share of the width, so that a small one keeps its digits.
    fall = (up + down) / (1 + odds)
    rise = fall * odds
    tables[top, left], tables[bottom, right] = a - up + rise, d - up + rise
    tables[top, right], tables[bottom, left] = b - down + fall, c - down + fall


def _pairs(ranked: Indices, random: np.random.Generator) -> Indices:
    """Random pairs, often of similar rank. Two large rows must meet for much to move between their cells."""
    count = len(ranked)
    closeness = (0, 1, 4)[random.integers(3)]
    order = ranked[np.argsort(closeness * np.log(np.arange(count) + 2) + random.normal(size=count))]
    order = np.delete(order, 2 * random.integers(count // 2 + 1)) if count % 2 else order
    return order.reshape(-1, 2).T


def _redrawn(up: Array, down: Array, below: Array, above: Array, random: np.random.Generator) -> Array:
    """A Metropolis step for the odds z = up / down, whose logarithm has density ∝ 1/√((1 + y₀/z)(1 + z/y₁)).

    That is level between the knees y₀ and y₁, and falls exponentially outside. The proposal is that outline,
    which is never off by more than a factor of two, so a chain cannot stick in a pole.
    """
    width = up + down
    low, high = np.maximum(below / (width + below), 1e-30), 1 + width / np.maximum(above, 1e-30 * width)
    level = np.log(high / low)
    draw, chance = random.random((2, *up.shape))
    place = (draw + 2.0**-54) * (level + 4)
    odds = low * np.exp(np.clip(place - 2, 0, level))
    odds *= (np.minimum(place, 2) / np.clip(level + 4 - place, 1e-16, 2)) ** 2

    def misfit(z: Array) -> Array:
        """(proposal / density)²."""
        near, far = low / z, z / high
        return np.asarray((1 + np.minimum(near, 1 / near)) * (1 + np.minimum(far, 1 / far)))

    now = up / down
    return np.where(chance**2 * misfit(odds) < misfit(now), odds, now)
