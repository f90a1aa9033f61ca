"""The statements as linear constraints on the atoms' probabilities x.

A row says `P(event and given) − p·P(given) = 0`, or `≥ 0` with either sign; without a condition, p is the
right-hand side. Row 0 says Σx = 1. The columns are the atoms, then one slack for each row, which an equality
holds at zero. The matrix is never built: it is `mix` times a table of which atoms lie in which set.
"""

from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ...common import Array, check_deadline
from .atoms import Atoms
from .reading import Probability

Exact: TypeAlias = NDArray[Any]
"""An array of Python objects: whole numbers, fractions or decimals."""
Indices: TypeAlias = NDArray[np.intp]

_BYTE = (np.arange(256)[:, None] >> np.arange(8) & 1).astype(float)
_LIMB = 40  # bits: a float holds the sum of thousands of such digits exactly


class Row(NamedTuple):
    event: int
    given: int
    """Both are places in `System.sets`."""
    p: Fraction
    sign: int
    is_equality: bool
    statement: Probability | None


class System:
    def __init__(self, atoms: Atoms, statements: Sequence[Probability], asked: Iterable[int] = ()) -> None:
        """`asked` are further sets of atoms, for objectives."""
        self.atoms, self.sets = atoms, {atoms.all: 0}
        self.rows = [Row(0, 0, Fraction(1), 1, True, None)]
        for statement in statements:
            event, given = (self.sets.setdefault(each, len(self.sets)) for each in atoms.of(statement))
            low, high = statement.low, statement.high
            sides = [(low, 1)] if low == high else [(low, 1)] * (low > 0) + [(high, -1)] * (high < 1)
            self.rows += [Row(event, given, p, sign, low == high, statement) for p, sign in sides]
        for each in asked:
            self.sets.setdefault(each, len(self.sets))

        # Each row is multiplied by its `scale`, which makes it whole.
        self.scale = np.array([row.p.denominator if row.given else 1 for row in self.rows], object)
        self.target = np.array([Fraction(0) if row.given else row.sign * row.p for row in self.rows])
        self.mix = np.zeros((len(self.rows), len(self.sets)), object)
        for place, row in enumerate(self.rows):
            self.mix[place, row.event] += row.sign * self.scale[place]
            self.mix[place, row.given] -= row.sign * row.p.numerator if row.given else 0
        self.rough_mix = (self.mix / self.scale[:, None]).astype(float)
        self.allowed = np.array([True] * atoms.count + [not row.is_equality for row in self.rows])
        self._bytes = np.zeros((-(-len(self.sets) // 8), len(self.allowed)), np.uint8)
        for chosen, place in self.sets.items():
            self._bytes[place // 8, : atoms.count] |= atoms.mask(chosen).view(np.uint8) << place % 8

    def members(self, columns: Indices) -> NDArray[np.uint8]:
        """Whether each set holds each of these columns."""
        return np.unpackbits(
            self._bytes.take(columns, axis=1), axis=0, count=len(self.sets), bitorder="little"
        )

    def mixed(self, by_set: Exact) -> Exact:
        """`mix @ by_set`, using that a row has two entries at most."""
        return np.array([row[row != 0] @ by_set[row != 0] for row in self.mix], object)

    def columns(self, chosen: Indices) -> Exact:
        return np.asarray(
            self.mixed(self.members(chosen).astype(object)) - self.scale[:, None] * self._slacks(chosen)
        )

    def rough_columns(self, chosen: Indices) -> Array:
        """As floats, and without the rows' scales."""
        return np.asarray(self.rough_mix @ self.members(chosen) - self._slacks(chosen))

    def _slacks(self, chosen: Indices) -> NDArray[np.bool_]:
        return np.asarray(np.arange(len(self.rows))[:, None] == chosen - self.atoms.count)

    def totals(self, by_set: Array, by_slack: Array) -> Array:
        """For each atom the sum of its sets' weights, looked up eight sets at a time; then `by_slack`."""
        check_deadline()
        tables = np.pad(by_set, (0, -len(by_set) % 8)).reshape(-1, 8) @ _BYTE.T
        total = np.zeros(len(self.allowed))
        for table, row in zip(tables, self._bytes, strict=True):
            total += table.take(row)
        total[self.atoms.count :] = by_slack
        return total

    def exact_totals(self, by_set: Exact, by_slack: Exact) -> Iterator[tuple[Array, int]]:
        """`totals` of whole numbers of any size, ever finer: the totals over 2^shift, and that shift.

        Each is low by less than the number of sets. The last is right in sign, and as precise as a float.
        """
        weights = np.concatenate([by_set, by_slack])
        top = int(abs(weights).max()).bit_length() // _LIMB * _LIMB
        total = np.zeros(len(self.allowed))
        for shift in range(top, -1, -_LIMB):
            digits = weights >> shift if shift == top else (weights >> shift) % 2**_LIMB
            total = np.clip(total, -1e200, 1e200) * 2.0**_LIMB
            total += self.totals(*np.split(digits.astype(float), [len(by_set)]))
            yield total, shift
