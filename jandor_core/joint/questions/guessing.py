"""The simplex method in floats, by column generation. It only proposes a basis, and may be wrong."""

import numpy as np
from scipy.linalg.blas import dger

from ...common import Array, Mask, check_deadline
from .system import Indices, System

_SMALL = 1e-9
_ROUNDS = 200


def better_basis(
    system: System,
    basis: Indices,
    allowed: Mask,
    x: Array,
    wrong: Indices,
    costs: Array,
    random: np.random.Generator,
) -> Indices:
    """Mend the basic values `x` that are `wrong` (too high 1, too low −1), or if none is, lower the `costs`.

    Each round prices all the columns, and then pivots among a pool of the promising ones.
    """
    basis, wrong, mending = basis.copy(), wrong.astype(float), wrong.any()
    costs = np.zeros_like(costs) if mending else np.minimum(costs, 1e5)
    noise, pool, size = _SMALL, basis[:0], 2 * len(basis) + 100
    for _ in range(_ROUNDS):
        inverse = np.linalg.inv(system.rough_columns(basis))
        prices = (wrong + costs[basis]) @ inverse
        reduced = costs + system.totals(-prices @ system.rough_mix, prices)
        reduced[basis], reduced[~allowed] = np.inf, np.inf
        gain = _SMALL * max(1, 1e-3 * abs(prices).max())
        if not reduced.min() < -gain:
            break
        # The best columns are much alike, so the pool also keeps the best of what it had.
        kept = pool[reduced[pool] < np.inf]
        pool = np.union1d(
            kept[np.argsort(reduced[kept])[:size]], _steepest(system, inverse, reduced, size, random)
        )
        tableau = inverse @ system.rough_columns(pool)
        for pivots in range(size):
            check_deadline()
            reduced = (costs[pool] - (wrong + costs[basis]) @ tableau) * allowed[pool]
            steepness = (reduced < -gain) * reduced / np.sqrt(1 + np.einsum("ij,ij->j", tableau, tableau))
            entering = steepness.argmin()
            rate, fixed = tableau[:, entering].copy(), ~allowed[basis]
            # Values that rounding cannot tell from zero are made distinct, or the method would stall on ties.
            x = np.where((wrong == 0) & (x < noise), ~fixed * noise * (1 + random.random(len(x))), x)
            pressure = np.where(wrong, wrong * rate, np.where(fixed, abs(rate), rate))
            steps = np.where(pressure > _SMALL * abs(rate).max(), (abs(x) + noise / 1e3) / pressure, np.inf)
            leaving = steps.argmin()
            if not (steepness[entering] < 0 and steps[leaving] < np.inf):
                if not pivots:
                    return basis
                break
            step = abs(x[leaving] / rate[leaving])
            x -= step * rate
            x[leaving], wrong[leaving], noise = step, 0, max(noise, _SMALL * step)
            wrong[wrong * x < noise / 1e3] = 0
            tableau[:, entering] = np.arange(len(basis)) == leaving
            row = tableau[leaving] / rate[leaving]
            tableau = dger(-1.0, row, rate, a=tableau.T, overwrite_a=True).T  # −= rate·rowᵀ, in place
            tableau[leaving] = row
            basis[leaving], pool[entering] = pool[entering], basis[leaving]
            if mending and not wrong.any():
                return basis
    return basis


def _steepest(
    system: System, inverse: Array, reduced: Array, count: int, random: np.random.Generator
) -> Indices:
    """The columns that gain most for the length of their edge, which a few random projections estimate."""
    gaining = np.flatnonzero(reduced < 0)
    if len(gaining) <= count:
        return gaining
    directions = random.normal(size=(3, len(inverse))) @ inverse
    squares = sum(system.totals(-each @ system.rough_mix, each)[gaining] ** 2 for each in directions)
    return gaining[np.argpartition(reduced[gaining] / np.sqrt(squares), count)[:count]]
