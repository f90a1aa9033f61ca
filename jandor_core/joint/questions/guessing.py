"""The simplex method in floats, by column generation. It only proposes a basis, and may be wrong."""

import numpy as np
from scipy.linalg.blas import dger

from ...common import Array, Mask, check_deadline
from .rough import rarities, scaled
from .system import Indices, System

_SMALL = 1e-9
_NOISE = 1e-7
_PIVOT = 1e-6
_ROUNDS = 100


class Guesser:
    """Each column is measured in its own size, and each row in its slack's, so a rare event is not noise."""

    def __init__(self, system: System, random: np.random.Generator) -> None:
        self._system, self._random, atoms = system, random, system.atoms.count
        logs, _ = scaled(system, np.arange(atoms), system.allowed[atoms:], 2)
        self.rarities = rarities(system, logs)
        self.sizes = 0.5**self.rarities
        self._row_sizes = self.sizes[atoms:]
        # The first pool is drawn from the rough solution, each atom by how much of its size it fills.
        self._likeliest = np.argsort(np.log(self.sizes[:atoms]) - logs - random.gumbel(size=atoms))

    def better(self, basis: Indices, allowed: Mask, x: Array, wrong: Indices, costs: Array) -> Indices:
        """Mend the basic values `x` that are `wrong` (too high 1, too low −1). If none is, lower the `costs`.

        Each round prices all the columns, and then pivots among a pool of the promising ones.
        """
        atoms = self._system.atoms.count
        basis, wrong, mending = basis.copy(), wrong.astype(float), wrong.any()
        costs = np.zeros_like(costs) if mending else np.minimum(costs, 1e5)
        noise, pool, size = _NOISE, basis[:0], 2 * len(basis) + 100
        for _ in range(_ROUNDS):
            inverse = np.asarray(np.linalg.inv(self._columns(basis)), float)
            prices = (wrong + costs[basis]) @ inverse
            reduced = costs + self._totals(prices)
            reduced[basis], reduced[~allowed] = np.inf, np.inf
            gain = _SMALL * max(1, 1e-3 * abs(prices).max())
            if not reduced.min() < -gain:
                break
            if basis.min() >= atoms > size and not len(pool):
                pool = self._likeliest[: 2 * size]
            else:  # the best columns are much alike, so the pool also keeps the best of what it had
                kept = pool[reduced[pool] < np.inf]
                kept = kept[np.argsort(reduced[kept])[:size]]
                pool = np.union1d(kept, self._steepest(inverse, reduced, size))
            tableau = inverse @ self._columns(pool)
            for pivots in range(size):
                check_deadline()
                reduced = (costs[pool] - (wrong + costs[basis]) @ tableau) * allowed[pool]
                steepness = (reduced < -gain) * reduced / np.sqrt(1 + np.einsum("ij,ij->j", tableau, tableau))
                entering = steepness.argmin()
                rate, fixed = tableau[:, entering].copy(), ~allowed[basis]
                # Values that are zero but for rounding are made distinct, or the steps would stall on ties.
                x = np.where(
                    (wrong == 0) & (x < noise / 10),
                    ~fixed * 10 * noise * (1 + self._random.random(len(x))),
                    x,
                )
                pressure = np.where(wrong, wrong * rate, np.where(fixed, abs(rate), rate))
                # Harris's rule: of the rows that block at about the same step, take the largest pivot.
                blocking = pressure > _PIVOT * abs(rate).max()
                longest = ((abs(x) + noise) / pressure).min(initial=np.inf, where=blocking)
                leaving = (pressure * (blocking & (abs(x) <= longest * pressure))).argmax()
                if not (steepness[entering] < 0 and blocking.any()):
                    if not pivots and basis.min() < atoms:
                        return basis
                    break
                step = abs(x[leaving] / rate[leaving])
                x -= step * rate
                x[leaving], wrong[leaving], noise = step, 0, max(noise, _NOISE * step)
                wrong[wrong * x < noise] = 0
                tableau[:, entering] = np.arange(len(basis)) == leaving
                row = tableau[leaving] / rate[leaving]
                tableau = dger(-1.0, row, rate, a=tableau.T, overwrite_a=True).T  # −= rate·rowᵀ, in place
                tableau[leaving] = row
                basis[leaving], pool[entering] = pool[entering], basis[leaving]
                if mending and not wrong.any():
                    return basis
        return basis

    def _columns(self, chosen: Indices) -> Array:
        return np.asarray(self._system.rough_columns(chosen) * self.sizes[chosen] / self._row_sizes[:, None])

    def _totals(self, prices: Array) -> Array:
        """−prices·column, for every column."""
        prices = prices / self._row_sizes
        return np.asarray(self.sizes * self._system.totals(-prices @ self._system.rough_mix, prices))

    def _steepest(self, inverse: Array, reduced: Array, count: int) -> Indices:
        """The columns that gain most for the length of their edge, which random projections estimate."""
        gaining = np.flatnonzero(reduced < 0)
        if len(gaining) <= count:
            return gaining
        directions = self._random.normal(size=(3, len(inverse))) @ inverse
        squares = sum(self._totals(each)[gaining] ** 2 for each in directions)
        return gaining[np.argpartition(reduced[gaining] / np.sqrt(squares), count)[:count]]
