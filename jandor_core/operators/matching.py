"""Recognising a formula as a member of the catalogue."""

from collections.abc import Iterator
from functools import cache

import numpy as np
from scipy.optimize import brentq

from ..catalogue import CATALOGUE, Entry, Parameter
from ..common import Array
from .interface import CatalogueOperator, Operator

_TOLERANCE = 1e-9
_MEMBERS_OF_MANY = {"product", "minimum", "lukasiewicz"}

_PROBE_A, _PROBE_B = np.concatenate(
    [np.random.default_rng(1).beta(0.6, 0.6, (2, 60)), [[0.013, 0.991], [0.017, 0.994]]], axis=1
)
_AXIS = (np.arange(290) + 0.382) / 290
_NOWHERE = np.empty((2, 0))
_PROBES = (_PROBE_A, _PROBE_B)
_EVERYWHERE = (np.tile(_AXIS, _AXIS.size), np.repeat(_AXIS + 0.0007, _AXIS.size))


def catalogue_match(op: Operator, also: Array = _NOWHERE) -> str | None:
    """What `op` equals inside the square, such as "Hamacher with γ = 2 (Einstein)", to within 1e-9.

    `also` holds further points to compare at, as a row of a and a row of b.
    """
    a, b = np.concatenate([_EVERYWHERE, also], axis=1)
    with np.errstate(all="ignore"):
        probed = op.connective.dual(op.values, *_PROBES)
        for entry, value in _candidates(probed):
            if _agree(entry.value(*_PROBES, value), probed) and _agree(
                entry.value(a, b, value), op.connective.dual(op.values, a, b)
            ):
                return _describe(op, entry, value)
    return None


def _agree(one: Array, other: Array) -> bool:
    return bool(np.all(abs(one - other) <= _TOLERANCE))


def _candidates(probed: Array) -> Iterator[tuple[Entry, float]]:
    """The fixed entries, then each family's members whose values at the probes have the right sum."""
    yield from ((entry, np.nan) for entry in CATALOGUE.values() if not entry.parameter)
    for entry in CATALOGUE.values():
        if entry.parameter:
            yield from ((entry, value) for value in _members_with_sum(entry, entry.parameter, probed.sum()))


def _members_with_sum(entry: Entry, parameter: Parameter, total: float) -> Iterator[float]:
    scan, sums = _scanned(entry, parameter)
    yield from scan[abs(sums - total) < _TOLERANCE]
    for left in np.flatnonzero((sums[:-1] - total) * (sums[1:] - total) < 0):
        root = brentq(
            lambda p: entry.value(*_PROBES, p).sum() - total, scan[left], scan[left + 1], disp=False
        )
        yield from (float(f"{root:.6g}"), root)


@cache
def _scanned(entry: Entry, parameter: Parameter) -> tuple[Array, Array]:
    scan = parameter.scan()
    return scan, np.array([entry.value(*_PROBES, value).sum() for value in scan])


def _describe(op: Operator, entry: Entry, value: float) -> str:
    if entry.parameter:
        return f"{entry.title} with {entry.parameter.symbol} = {value:.6g}".replace("= -", "= −")
    title = CatalogueOperator(entry=entry, connective=op.connective).title
    for family in () if entry.name in _MEMBERS_OF_MANY else CATALOGUE.values():
        if family.parameter:
            for special, name in family.parameter.limits.items():
                if name == entry.name and special in family.parameter.scan():
                    return f"{_describe(op, family, special)} ({title})"
    return title
