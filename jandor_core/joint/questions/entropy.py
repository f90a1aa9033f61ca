"""The distribution of greatest entropy that meets the rows: ln x = Σ multiplier·row, on the possible atoms.

Leaving out the impossible atoms keeps the multipliers finite. Iterative scaling finds the magnitudes, and
Newton's method the digits: first in floats, then in long decimals, because a rare event may show only as
the difference of two common ones.
"""

from decimal import Context, Decimal, localcontext
from math import log
from typing import Any

import numpy as np

from ...common import Array, Mask, Progress, check_deadline
from .rough import TINY, scaled
from .system import Exact, Indices, System

_BLOCK = 4096


def greatest_entropy(system: System, possible: Mask, progress: Progress) -> Array | None:
    """The logarithm of each atom's probability. None if the search does not settle."""
    atoms, one_sided = np.flatnonzero(possible[: system.atoms.count]), possible[system.atoms.count :]
    logs, multipliers = scaled(system, atoms, one_sided, 3)
    for newton, most_steps in ((_step_in_floats, 40), (_step_in_decimals, 400)):
        last = np.inf
        for _ in range(most_steps):
            x = np.maximum(np.exp(logs), TINY)
            step, change = newton(system, atoms, x, np.where(one_sided, -multipliers, -np.inf))
            size = abs(change).max()
            if not np.isfinite(size):
                break
            progress(min(max(-log(size + TINY) / 25, 0), 1), "Maximising the entropy")
            length = _step_length(x, change)
            logs += length * change
            multipliers += length * step
            if size < 1e-8 and newton is _step_in_decimals:
                everywhere = np.full(system.atoms.count, -np.inf)
                everywhere[atoms] = logs
                return everywhere
            if newton is _step_in_floats and (size < 1e-6 or last / 2 < size < 1e-2):
                break
            last = size
    return None


def _step_length(x: Array, change: Array) -> float:
    """Halved until the curvature along the step is about what Newton's method took it to be."""
    length = 8 / max(change.max(), 8)
    while length * change.max() > 0.5:
        moved = length * change
        if (x * (np.expm1(moved) - moved)).sum() < 0.75 * (x * moved * change).sum():
            break
        length /= 2
    return float(length)


def _step_in_floats(system: System, atoms: Indices, x: Array, least: Array) -> tuple[Array, Array]:
    """The change of each multiplier, which is at least `least`, and with it the change of each ln x."""
    overlaps, mix = _overlaps(system, atoms, x), system.rough_mix
    shortfall = system.target.astype(float) - mix @ overlaps[0]
    with np.errstate(all="ignore"):
        step = _bounded_solution(mix @ overlaps @ mix.T, shortfall, least, 1e-11)
        return step, system.totals(step @ mix, step)[atoms]


def _step_in_decimals(system: System, atoms: Indices, x: Array, least: Array) -> tuple[Array, Array]:
    """The same with no rounding that matters: sums over x are exact, 32 bits at a time."""
    overlaps, unit, rest = np.zeros((len(system.sets),) * 2, object), 1, x
    while rest.any():
        rest, digits = np.modf(rest * 2**32)
        more = _overlaps(system, atoms[digits > 0], digits[digits > 0])
        overlaps, unit = (overlaps << 32) + more.astype(np.int64).astype(object), unit << 32
    places = 20 - int(np.log10(x.min())) + 2 * len(str(system.scale.max()))
    with localcontext(Context(prec=places + 30)):
        decimal = np.vectorize(lambda value: Decimal(value.numerator) / value.denominator, [object])
        step = _bounded_solution(
            decimal(system.mixed(system.mixed(overlaps).T)),
            decimal(system.target * unit - system.mixed(overlaps[0])),
            np.array([Decimal(each) for each in least]) / system.scale,
            Decimal(10) ** -places,
        )
        weights = np.array([int(each * 2**80) for each in step @ system.mix], object)
        *_, (change, _) = system.exact_totals(weights, 0 * system.scale)
        return (step * system.scale).astype(float), change[atoms] / 2**80


def _overlaps(system: System, atoms: Indices, x: Array) -> Array:
    """The total of x over the intersection of every two sets."""
    total = np.zeros((len(system.sets),) * 2)
    for start in range(0, len(atoms), _BLOCK):
        check_deadline()
        members = system.members(atoms[start : start + _BLOCK]).astype(float)
        total += members * x[start : start + _BLOCK] @ members.T
    return total


def _bounded_solution(curvature: Exact, pull: Exact, least: Exact, ridge: Any) -> Exact:
    """Minimise ½ stepᵀ·curvature·step − pull·step over step ≥ least. `ridge` is for redundant rows."""
    diagonal = curvature.diagonal()
    curvature = curvature + np.diag(np.where(diagonal > 0, ridge * diagonal, 1))
    step, free = 0 * pull, (least < 0) | (pull > 0)
    for _ in range(3 * len(pull)):
        move = 0 * pull
        move[free] = _solve(curvature[np.ix_(free, free)], (pull - curvature @ step)[free])
        if len(blocked := np.flatnonzero(free & (step + move < least))):
            first = min(blocked, key=lambda i: (least[i] - step[i]) / move[i])
            step = np.maximum(step + move * ((least[first] - step[first]) / move[first]), least)
            step[first], free[first] = least[first], False
            continue
        step = step + move
        freed = ~free & (pull - curvature @ step > ridge * diagonal)
        if not freed.any():
            break
        free |= freed
    return step


def _solve(matrix: Exact, right: Exact) -> Exact:
    """Elimination on the upper triangle of a positive definite matrix, of floats or of decimals."""
    if matrix.dtype == float:
        return np.linalg.solve(matrix, right)
    rows = np.column_stack([matrix, right])
    for i in range(len(right)):
        check_deadline()
        rows[i, i:] -= (rows[:i, i] / rows.diagonal()[:i]) @ rows[:i, i:]
    solution = 0 * right
    for i in reversed(range(len(right))):
        solution[i] = (rows[i, -1] - rows[i, :-1] @ solution) / rows[i, i]
    return solution
