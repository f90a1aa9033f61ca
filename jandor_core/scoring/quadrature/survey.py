"""Closing in on whatever a formula may hide inside a cell, until it is found or ruled out.

This only says where lines must be drawn. What runs along a curve is left to the lines that cross it.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from ...common import Array, Mask
from ...formula import Findings, Scout
from .square import Indices
from .tanh_sinh import GRID, point, stretched

_LEVELS = 34
"""Cells are then 4e-11 wide."""
_MOST_ON_A_CURVE, _MOST_IN_A_REGION = 600, 12_000
"""The cells that one watch of an ordinary formula may have at once."""
_CURVE_GAP = 0.002
_WEIGHTLESS = 1e-14


class Cells(NamedTuple):
    """Rectangles in (u, v)."""

    side: Indices
    u: Array
    v: Array
    height: Array
    width: Array

    def only(self, chosen: Mask | Indices) -> "Cells":
        return Cells._make(part[chosen] for part in self)

    def corners(self) -> tuple[Array, Array]:
        """u and v, which broadcast to 2 × 2 × cells."""
        return np.array([[self.u], [self.u + self.height]]), np.array([self.v, self.v + self.width])

    def centres(self) -> Array:
        return np.array([self.side, self.u + self.height / 2, self.v + self.width / 2]).T


@dataclass
class Survey:
    """Places are rows of side, u and v."""

    scout: Scout
    is_crossed: bool = False
    """Whether a guard changes its sign between two corners."""
    features: dict[int, list[Array]] = field(default_factory=dict)
    """Places that a line must pass through, by the watch that found them."""
    curves: dict[int, Array] = field(default_factory=dict)
    """Places where a curve ends or runs, perhaps parallel to the lines. Likewise by watch."""
    conditions: set[int] = field(default_factory=set)
    """Those of these watches that are on an "and" or an "or"."""
    cleared: set[int] = field(default_factory=set)
    """Watches whose ranges are wide along a curve on which lines found nothing."""
    specks: list[tuple[float, float]] = field(default_factory=list)
    """Points (a, b) beside which the formula may be 0 or 1 on too little for floats to hit."""
    unseen: list[tuple[Cells, Array]] = field(default_factory=list)
    """What was given up on, with the formula's range there."""

    @property
    def is_clear(self) -> bool:
        return not (self.is_crossed or self.features or self.curves or self.unseen)

    def give_up(self, side: int) -> None:
        cells = _tiled([side], np.linspace(GRID[0], GRID[-1], 65))
        self.unseen.append((cells, _examine(self.scout, cells).value))

    def note_specks(self, chosen: Mask, findings: Findings, a: Array, b: Array) -> None:
        low, high = findings.value
        chosen = chosen & ((low <= 0) | (high >= 1))
        self.specks += zip(a[chosen].tolist(), b[chosen].tolist(), strict=True)


def survey(scout: Scout, sides: Sequence[int], cost: float) -> Survey:
    cells = _tiled(sides, GRID)
    findings = _examine(scout, cells)
    found = Survey(scout, any(watch.crossed.any() for watch in findings.watches))
    if not any(watch.hidden.any() for watch in findings.watches):
        return found

    switches = np.array([[watch.is_switch] for watch in findings.watches])
    hidden = np.array([watch.hidden for watch in findings.watches])
    counts = areas = np.zeros(len(switches))
    for _ in range(_LEVELS):
        area = _area(cells)
        hidden &= switches | (area > _WEIGHTLESS)
        # Halving the cells doubles the number of those on a curve, and halves their area.
        multiplies, thins = hidden.sum(axis=1) > 1.5 * counts, (hidden * area).sum(axis=1) < 0.75 * areas
        counts, areas = hidden.sum(axis=1), (hidden * area).sum(axis=1)
        most = np.maximum(
            np.where(thins, _MOST_ON_A_CURVE, _MOST_IN_A_REGION) / cost, len(sides) * GRID.size**2
        )
        for place in np.flatnonzero(multiplies & (counts > most)).tolist():
            left = cells.only(hidden[place])
            if thins[place]:
                places = np.concatenate([left.centres(), *found.features.pop(place, [])])
                found.curves[place] = _few(places, _CURVE_GAP)
                found.conditions |= {place} if findings.watches[place].node.is_condition else set()
            else:
                found.unseen.append((left, findings.value[:, hidden[place]]))
            hidden[place] = False
        parents = np.flatnonzero(hidden.any(axis=0)).repeat(4)
        if not parents.size:
            return found
        expected = [watch.expected[:, parents] for watch in findings.watches]
        cells, hidden = _quarters(cells, parents), hidden[:, parents]
        findings = _examine(scout, cells)
        places = np.array(np.broadcast_arrays(cells.side, *cells.corners())).reshape(3, 4, -1)
        for place, (watch, bounds) in enumerate(zip(findings.watches, expected, strict=True)):
            new = hidden[place] & outside(watch.corners, bounds)
            # What is too small to weigh anything can only be a zero, and one line through it shows that.
            if new.any() and (cells.height[0] ** 2 > 100 * _WEIGHTLESS or place not in found.features):
                found.features.setdefault(place, []).append(_few(places[:, new].T, cells.height[0]))
            hidden[place] &= watch.hidden
    found.note_specks((hidden & switches).any(axis=0), findings, *point(*cells.centres().T))
    return found


def outside(values: Array, bounds: Array) -> Mask:
    return np.asarray((values < bounds[0]) | (values > bounds[1]))


def _examine(scout: Scout, cells: Cells) -> Findings:
    return scout.examine(*point(cells.side, *cells.corners()))


def _tiled(sides: Sequence[int], axis: Array) -> Cells:
    side, row, column = np.indices((len(sides), len(axis) - 1, len(axis) - 1)).reshape(3, -1)
    size = np.full(len(side), axis[1] - axis[0])
    return Cells(np.array(sides)[side], axis[row], axis[column], size, size)


def _quarters(cells: Cells, parents: Indices) -> Cells:
    side, u, v, height, width = cells.only(parents)
    down, across = np.divmod(np.arange(len(parents)) % 4, 2)
    return Cells(side, u + down * height / 2, v + across * width / 2, height / 2, width / 2)


def _area(cells: Cells) -> Array:
    u, v = cells.corners()
    return np.asarray(np.diff(stretched(u[:, 0])[0], axis=0)[0] * np.diff(stretched(v)[0], axis=0)[0])


def _few(places: Array, spacing: float) -> Array:
    """Of each run of places at neighbouring depths, the first, the middle and the last.

    Many runs close together are the samples of one thin curve, and are joined.
    """
    places = places[np.lexsort(places.T[::-1])]
    steps = np.diff(places, axis=0, prepend=-np.inf)
    for gap in (2.5, 10, 40, 160):
        if len(first := np.flatnonzero((steps[:, 0] > 0) | (steps[:, 1] > gap * spacing))) <= 4:
            break
    last = np.append(first[1:], len(places)) - 1
    return places.take(np.unique([first, (first + last) // 2, last]), axis=0)
