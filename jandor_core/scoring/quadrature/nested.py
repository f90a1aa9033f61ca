"""Adaptive quadrature of a surveyed formula: strips of depth, each summed from lines that are cut to fit.

A strip ends wherever an edge of the formula meets a diagonal or runs along the lines, and at each feature
that the survey found. What is left, such as a disc's tangent, shows in the lines, and the strip is halved.
"""

from collections.abc import Callable, Sequence
from itertools import chain
from typing import TypeAlias

import numpy as np

from ...common import Array
from ...formula import Effort
from ...pointwise import Prior
from .cuts import SHORTEST, Lines, Panels, cut
from .lobatto import Lobatto, largest
from .square import ALL_SIDES, Integral, Integrand, Nodes
from .survey import Cells, Survey
from .tanh_sinh import GRID, nodes

Spread: TypeAlias = Callable[[Nodes, Array, Array], Array]
"""How much the integrand can differ at each node while the formula stays between two bounds."""

_RULE = Lobatto(16, margin=3.5)
_EXTENT = GRID[-1] - GRID[0]
_NOISE = 2e-13
"""A panel's error below this may be the rounding of its samples."""
_EXAMINING = 8
"""The cost of examining a piece, in samples."""
_MOST_STRIPS = 400
_BATCH = 1024


def integrate(
    integrand: Integrand,
    spread: Spread,
    prior: Prior,
    sides: Sequence[int],
    tolerance: float,
    survey: Survey,
    effort: Effort,
) -> Integral:
    """The integral over P(a, b), to `tolerance` or as far as `effort` goes."""
    allowance = tolerance * len(sides) / len(ALL_SIDES)
    work = _Work(integrand, spread, prior, survey, effort, allowance / 100 / len(sides))
    strips = _first_strips(sides, survey)
    unseen = sum(work.unseen(cells, *value) for cells, value in survey.unseen)
    results = work.across(strips)
    while True:
        value, inner, outer, rim = results.sum(axis=1)
        unsettled = largest(results[2], max(allowance / 2, unseen, inner / 4)) & (strips.length > SHORTEST)
        unsettled &= results[2] > _NOISE
        if not unsettled.any() or effort.left <= 0:
            # The rules stop 1e-14 short of the edges. What has not died away by then may have no integral.
            beyond = rim if rim < 1e-3 * abs(value) + allowance else np.inf
            return Integral.from_sides(value, inner + outer + unseen + beyond, sides)
        halves = strips.only(unsettled).split(2)
        results = np.concatenate([results[:, ~unsettled], work.across(halves)], axis=1)
        strips = Panels.joined([strips.only(~unsettled), halves])


def _first_strips(sides: Sequence[int], survey: Survey) -> Panels:
    """As panels whose `line` is their side."""
    diagonals = np.array([(side, GRID[0], v) for side in sides for v in GRID[[0, -1]]])
    crosswise = np.concatenate([diagonals, *survey.curves.values()])
    lines = Lines(crosswise[:, 0].astype(int), crosswise[:, 2], crosswise=True)
    marks = cut(lines, survey, 2 * _MOST_STRIPS * len(crosswise), searching=True).marks
    found = np.concatenate([crosswise, *chain.from_iterable(survey.features.values())])
    strips = []
    for side in sides:
        ends = np.unique(
            [*marks.start[lines.side[marks.line] == side], *found[found[:, 0] == side, 1], *GRID]
        )
        ends = ends[np.diff(ends, append=np.inf) > SHORTEST / 10]
        if len(ends) > _MOST_STRIPS:
            ends = np.union1d(ends[:: 1 + len(ends) // _MOST_STRIPS], ends[[0, -1]])
            survey.give_up(side)
        strips.append(Panels(np.full(len(ends) - 1, side), ends[:-1], np.diff(ends)))
    return Panels.joined(strips)


class _Work:
    def __init__(
        self,
        integrand: Integrand,
        spread: Spread,
        prior: Prior,
        survey: Survey,
        effort: Effort,
        tolerance: float,
    ) -> None:
        self.integrand, self.spread, self.prior = integrand, spread, prior
        self.survey, self.effort, self.tolerance = survey, effort, tolerance

    def across(self, strips: Panels) -> Array:
        """Four rows: each strip's integral, its errors along and across the lines, and its rim's density."""
        lines = Lines(strips.line.repeat(_RULE.size), strips.places(_RULE.nodes[:, None]).T.ravel())
        thickness = (strips.length[:, None] * _RULE.weights).ravel()
        panels, _, unseen, value, examined, _ = cut(lines, self.survey, self.effort.left / _EXAMINING / 16)
        self.effort.left -= _EXAMINING * examined

        count, at = len(thickness), unseen.line
        cells = Cells(
            lines.side[at], lines.level[at] - thickness[at] / 2, unseen.start, thickness[at], unseen.length
        )
        values, rim = np.zeros((2, count))
        errors = np.bincount(at, self._unseen(cells, *value), count) + 0.0
        while panels.line.size:
            terms = self._terms(lines, thickness, panels)
            error = _RULE.roughness(terms)
            wanted = np.maximum(self.tolerance * thickness[panels.line] / _EXTENT, _NOISE)
            again = (error > wanted) & (panels.length > SHORTEST)
            again &= again.sum() * 4 * _RULE.size < self.effort.left
            kept, terms = panels.only(~again), terms[~again]
            values += np.bincount(kept.line, terms.sum(axis=1), count)
            errors += np.bincount(kept.line, error[~again], count)
            rim += np.bincount(kept.line, _at_the_rim(kept, terms), count)
            panels = panels.only(again).split(4)
        by_strip = np.reshape([values, errors, rim], (3, -1, _RULE.size))
        total, inner, rims = by_strip.sum(axis=2)
        return np.array([total, inner, _RULE.roughness(by_strip[0]), rims + _at_the_rim(strips, by_strip[0])])

    def unseen(self, cells: Cells, low: Array, high: Array) -> float:
        return float(self._unseen(cells, low, high).sum())

    def _unseen(self, cells: Cells, low: Array, high: Array) -> Array:
        """A bound on what each cell that was given up on can add. The weight at its centre is doubled."""
        side, u, v = cells.centres().T
        centres = nodes(side.astype(int), u, v, 2 * cells.height * cells.width, self.prior)
        return self.spread(centres, low, high) * centres.weight

    def _terms(self, lines: Lines, thickness: Array, panels: Panels) -> Array:
        """The weighted samples of each panel."""
        v, area = panels.places(_RULE.nodes[:, None]).T, thickness[panels.line] * panels.length
        terms = []
        for start in range(0, len(v), _BATCH):
            at = np.s_[start : start + _BATCH]
            line = panels.line[at, None]
            rule = nodes(
                lines.side[line], lines.level[line], v[at], area[at, None] * _RULE.weights, self.prior
            )
            terms.append(self.integrand(rule) * rule.weight)
        self.effort.left -= v.size
        return np.concatenate(terms).reshape(v.shape)


def _at_the_rim(panels: Panels, terms: Array) -> Array:
    """The integrand per unit of length, at those ends of the panels that are ends of the whole range."""
    first, last = panels.start < GRID[0] + SHORTEST, panels.start + panels.length > GRID[-1] - SHORTEST
    return np.asarray(
        (first * abs(terms[:, 0]) + last * abs(terms[:, -1])) / (_RULE.weights[0] * panels.length)
    )
