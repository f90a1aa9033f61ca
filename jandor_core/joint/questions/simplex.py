"""Linear programs over the atoms, in exact arithmetic.

Floats find a basis that is nearly right (`guessing`). It is solved and tested in fractions, against every
atom, so no tolerance enters a result. What remains wrong goes back to the floats, magnified; where they
cannot mend it, the exact simplex method takes the steps itself.
"""

from fractions import Fraction
from itertools import count
from typing import cast

import numpy as np
from flint import fmpq, fmpq_mat, fmpz_mat

from ...common import Array, Mask, check_deadline
from .guessing import Guesser
from .system import Exact, Indices, System

_GUESSES = 40


class Simplex:
    """Each problem starts from the basis at which the last one ended."""

    def __init__(self, system: System) -> None:
        self.system, self.target, self.allowed = system, system.target, system.allowed.copy()
        self._random = np.random.default_rng(0)
        self._guesser = Guesser(system, self._random)
        self._move_to(system.atoms.count + np.arange(len(system.rows)))

    def refutation(self) -> Exact | None:
        """None if some distribution meets every row. Else the rows' multipliers in a proof that none does."""
        return None if self._optimise(None) else self._prices

    def extreme(self, event: int, given: int, sign: int) -> Fraction | None:
        """The least (`sign` 1) or greatest (−1) P(event) / P(given). None if `given` cannot happen.

        Dinkelbach's method: minimise P(event) − ratio·P(given) until the ratio stays. Unlike rescaling x to
        P(given) = 1, it keeps the rows, and with them the basis.
        """
        if not self._probability(given):
            self._optimise(self._costs({given: -1}))
        if not self._probability(given):
            return None
        while True:
            ratio = self._probability(event) / self._probability(given)
            self._optimise(
                self._costs({event: sign * ratio.denominator}) - self._costs({given: sign * ratio.numerator})
            )
            if self._probability(event) == ratio * self._probability(given):
                return ratio

    def _probability(self, chosen: int) -> Fraction:
        inside = self.system.members(self._basis)[self.system.sets[chosen]] > 0
        return Fraction(self._x[inside].sum(), self._unit)

    def _costs(self, weights: dict[int, int]) -> Exact:
        return np.array([weights.get(chosen, 0) for chosen in self.system.sets], object)

    def possible(self) -> Mask:
        """The columns that some solution makes positive. The rows must have one. Call it last.

        All are possible if the rows can still be met after a little of each is set aside. If they cannot, the
        proof shows either columns that must be zero, or that the little was too much.
        """
        system = self.system
        little = Fraction(int(self._x[self._x > 0].min()), self._unit * 2**60)
        while True:
            one_of_each = system.mixed(
                system.members(np.flatnonzero(self.allowed)).sum(axis=1).astype(object)
            )
            one_of_each -= system.scale * self.allowed[system.atoms.count :]
            self.target = system.target - one_of_each * Fraction(1, 2 ** (1 // little).bit_length())
            self._move_to(self._basis)
            if (proof := self.refutation()) is None:
                return self.allowed
            if margin := proof @ system.target:
                little = margin / (proof @ one_of_each) / 2**30
            else:
                *_, (against, _) = system.exact_totals(-proof @ system.mix, proof * system.scale)
                self.allowed &= against <= 0

    def _optimise(self, costs: Exact | None) -> bool:
        """Minimise Σ costs·P(set), or with None only meet the rows. False if they cannot be met."""
        system = self.system
        for attempt in count():
            check_deadline()
            fixed = ~self.allowed[self._basis]
            # First the basic variables that are negative, or should be zero, are brought into line.
            wrong = (fixed & (self._x > 0)).astype(int) - (self._x < 0)
            if wrong.any():
                reduced = self._reduced(wrong.astype(object) << self._rarities(), self._costs({}))
            elif costs is None:
                break
            else:
                reduced = self._reduced(costs @ system.members(self._basis), costs)
            if reduced is None:
                return not wrong.any()
            if not (attempt < _GUESSES and self._guess(wrong, reduced)):
                self._pivot(int(reduced.argmin()), wrong, fixed)
        return True

    def _reduced(self, basic_costs: Exact, costs: Exact) -> Array | None:
        """What each column would add to the objective, the least being −1. None if none would lower it."""
        system = self.system
        self._prices, unit = _solve(self._matrix.transpose(), basic_costs)
        for totals, _ in system.exact_totals(
            unit * costs - self._prices @ system.mix, self._prices * system.scale
        ):
            reduced = totals * self._guesser.sizes * self.allowed
            if reduced.min() < -(2.0**60):
                break
        return reduced / -reduced.min() if reduced.min() < 0 else None

    def _rarities(self) -> Exact:
        return self._guesser.rarities[self._basis].astype(object)

    def _guess(self, wrong: Indices, reduced: Array) -> bool:
        """Move to the basis that floats propose, if it is a new one."""
        x = self._x << self._rarities()
        size = abs(x[wrong != 0]).max() if wrong.any() else x[x > 0].min()
        x = (np.clip(x, -size << 300, size << 300) / size).astype(float)
        try:
            with np.errstate(all="ignore"):
                basis = self._guesser.better(self._basis, self.allowed, x, wrong, reduced)
            if set(basis) == set(self._basis):
                return False
            self._move_to(basis)
        except (np.linalg.LinAlgError, ZeroDivisionError):  # a singular basis, to floats or in truth
            return False
        return True

    def _pivot(self, entering: int, wrong: Indices, fixed: Mask) -> None:
        rate, _ = _solve(self._matrix, self.system.columns(np.array([entering]))[:, 0])
        blocking = np.flatnonzero(np.where(wrong, wrong * rate > 0, (rate > 0) | (fixed & (rate != 0))))
        # Ties are broken at random, which rules out an endless cycle.
        leaving = min(
            self._random.permutation(blocking), key=lambda i: Fraction(int(self._x[i]), int(rate[i]))
        )
        self._move_to(np.where(np.arange(len(rate)) == leaving, entering, self._basis))

    def _move_to(self, basis: Indices) -> None:
        matrix = fmpz_mat(self.system.columns(basis).tolist())
        self._x, self._unit = _solve(matrix, self.target)
        self._basis, self._matrix = basis, matrix


def _solve(matrix: fmpz_mat, right: Exact) -> tuple[Exact, int]:
    """The solution's numerators, and their common denominator."""
    column, unit = fmpq_mat([[fmpq(each.numerator, each.denominator)] for each in right]).numer_denom()
    numerators, denominator = cast(fmpq_mat, matrix.solve(column)).numer_denom()
    return np.array([int(each) for each in numerators.entries()], object), int(unit * denominator)
