"""The table with the least expected loss, given its margins: the mean under Jeffreys' prior on the table."""

from dataclasses import dataclass, field
from math import isclose
from numbers import Integral

import numpy as np

from ...common import Array, Progress, silent
from .estimate import BINS, Estimate, divergence
from .sampling import sampled
from .totals import Totals, read_margin
from .two_by_two import two_by_two

TOLERANCE = 5e-4
_FINEST_TOLERANCE = 1e-5


@dataclass(frozen=True, eq=False)
class OptimalTable:
    """Tables are rows × columns, in shares that add up to 1. Losses are in nats."""

    mean: Array
    """The best guess."""
    error: Array
    """The standard error of each cell of `mean`: 0 where nothing was sampled."""
    low: Array
    high: Array
    """The least and the greatest value that the margins allow each cell."""
    independent: Array
    loss: float
    """The expected KL divergence from the true table to `mean`."""
    loss_error: float
    regret: float
    """What `independent` loses beyond that."""
    regret_error: float
    row_labels: tuple[str, ...]
    column_labels: tuple[str, ...]
    total: float
    """The sum of the row totals as given."""
    notes: tuple[str, ...]
    edges: Array = field(repr=False)
    mass: Array = field(repr=False)
    """For each cell a histogram: its probability between each two `edges`."""


def optimal_table(
    rows: Totals, columns: Totals, seed: int = 0, *, tolerance: float = TOLERANCE, progress: Progress = silent
) -> OptimalTable:
    """The best guess for a whole table from the totals of its rows and columns.

    Args:
        rows: Up to 20 counts or shares: a list, a mapping or Series, or text such as "yes 40, no 60".
        columns: The same. Each set of totals is divided by its own sum.
        seed: For the random draws. The same seed gives the same table.
        tolerance: The largest standard error allowed, for each cell and for the loss.
        progress: Is told the fraction done and what is being worked on.

    Returns:
        An `OptimalTable`: `mean` with its standard `error`, the bounds `low` and `high`, the expected `loss`,
        the `regret` of independence, and `notes`.

    Raises:
        ValueError: If the totals cannot be read, or are past the limits.

    >>> table = optimal_table([30, 70], [60, 40])
    >>> table.mean.round(3).tolist(), round(table.regret, 4)
    ([[0.137, 0.163], [0.463, 0.237]], 0.0178)
    """
    if not _FINEST_TOLERANCE <= tolerance <= 1:
        raise ValueError(f"tolerance must be from {_FINEST_TOLERANCE:g} to 1, not {tolerance!r}")
    if not isinstance(seed, Integral) or seed < 0:
        raise ValueError(f"seed must be a whole number, 0 or more, not {seed!r}")
    down, across = read_margin(rows, "row"), read_margin(columns, "column")
    notes = [*down.notes, *across.notes]
    if not isclose(down.total, across.total, rel_tol=1e-6):
        notes.append(
            f"The row totals add up to {float(down.total):.10g} and the column totals to "
            f"{float(across.total):.10g}. Each set is taken as shares of its own sum."
        )
    a, b = np.array(down.shares), np.array(across.shares)
    low, high = np.maximum(a[:, None] + b - 1, 0).astype(float), np.minimum(a[:, None], b).astype(float)
    independent = np.outer(a, b).astype(float)

    used, (a, b) = np.ix_(a > 0, b > 0), (a[a > 0], b[b > 0])
    if min(len(a), len(b)) == 1:
        found = Estimate(independent[used], np.zeros(1), independent[used][..., None], np.zeros(1))
    elif len(a) == len(b) == 2:
        found = two_by_two(a[0], b[0], notes)
    else:
        found = sampled(a.astype(float), b.astype(float), np.random.default_rng(seed), tolerance, progress)
        if max(sum(sorted(x)[:-2]) for x in (a, b)) + abs(max(a) - max(b)) < 1e-13 * (1 - max(a)):
            notes.append(
                "But for shares below 1e-13 this is a 2×2 table whose row and column totals are equal. "
                "Rounding then moves the guess by more than its standard errors say."
            )
    mean, error, edges, mass = (np.zeros(low.shape + last) for last in ((), (), (BINS + 1,), (BINS,)))
    mean[used], error[used], edges[used], mass[used] = found[:4]
    mean = np.clip(mean, low, high)
    return OptimalTable(
        mean=mean,
        error=error,
        low=low,
        high=high,
        independent=independent,
        loss=found.loss,
        loss_error=found.loss_error,
        regret=float(divergence(mean[used], independent[used]).sum()),
        regret_error=found.regret_error,
        row_labels=down.labels,
        column_labels=across.labels,
        total=float(down.total),
        notes=tuple(notes),
        edges=edges,
        mass=mass,
    )
