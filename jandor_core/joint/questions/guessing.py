"""The simplex method in floats, by column generation. It only proposes a basis, and may be wrong."""

import numpy as np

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
    """Bring the basic values `x` into line if any is `wrong` (too high 1, too low −1); else lower the `costs`.

    Each round prices all the columns, and then pivots among a pool of the promising ones.
    """
    basis, wrong, mending = basis.copy(), wrong.astype(float), wrong.any()
    costs = np.zeros_like(costs) if mending else np.minimum(costs, 1e5)
    noise = _SMALL
    for _ in range(_ROUNDS):
        inverse = np.linalg.inv(system.rough_columns(basis))
        prices = (wrong + costs[basis]) @ inverse
        reduced = costs + system.totals(-prices @ system.rough_mix, prices)
        reduced[basis] = 0
        gain = _SMALL * max(1, 1e-3 * abs(prices).max())
        pool = np.flatnonzero(allowed & (reduced < -gain))
        # The very best columns are much alike, so the pool is drawn with some chance in it.
        if len(pool) > (size := 3 * len(basis) + 100):
            pool = pool[np.argpartition(reduced[pool] * random.random(len(pool)), size)[:size]]
        if not len(pool):
            break
        tableau = inverse @ system.rough_columns(pool)
        for pivots in range(len(basis) + 20):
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
            tableau -= rate[:, None] * row
            tableau[leaving] = row
            basis[leaving], pool[entering] = pool[entering], basis[leaving]
            if mending and not wrong.any():
                return basis
    return basis
