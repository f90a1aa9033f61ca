"""Adaptive quadrature for kinks and jumps anywhere, by sampling alone.

A precomputed mesh of cells shows where the integrand is rough. Each run of rough cells becomes a box, and a
box is integrated line by line. A line closes in on a jump by splitting, far quicker than a cell could; a box
is split when its lines do not vary smoothly. All boxes and lines of a round are evaluated together.
"""

from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

import numpy as np
from scipy.ndimage import binary_dilation

from ...common import Array, Mask
from ...pointwise import Prior
from .lobatto import Lobatto, largest, parts
from .square import ALL_SIDES, SPACING, Indices, Integral, Integrand, Nodes, Stretch, nodes_at

_RULE = Lobatto(8, margin=1)
_NODES, _WEIGHTS = _RULE.nodes, _RULE.weights

_CELL = SPACING / np.diff(_NODES).max()
_DEPTH, _ALONG = Stretch(np.ceil(0.5 / _CELL)), Stretch(np.ceil(1 / _CELL) + 0.382)
_ROWS, _COLUMNS = int(_DEPTH.extent), int(np.ceil(_ALONG.extent))
_COLUMN_WIDTH = _ALONG.extent / _COLUMNS

_SPLIT = 4
_SHORTEST = 1e-11
_FEWEST_PANELS, _MOST_PANELS = 16, 128
"""Lines are sampled more densely each time that a box with a jump is split, to follow a region to its tip."""
_BATCH = 2048


class _Boxes(NamedTuple):
    """Rectangles in stretched coordinates, in which a mesh cell is 1 high."""

    side: Indices
    bottom: Array
    height: Array
    left: Array
    width: Array
    panels: Indices
    """How many each line starts with."""


def integrate(
    integrand: Integrand, prior: Prior, sides: Sequence[int], tolerance: float, budget: int
) -> Integral:
    """The integral over P(a, b), to `tolerance` or as far as `budget` evaluations beyond the mesh go."""
    values, errors = _on_mesh(integrand, prior, sides)
    allowance = tolerance * len(sides) / len(ALL_SIDES)
    rough = binary_dilation(largest(errors, allowance / 4), np.ones((1, 3, 3), dtype=bool))
    best = Integral.from_sides(values.sum(), errors.sum(), sides)
    if best.error <= tolerance:
        return best
    smooth_value, smooth_error = values[~rough].sum(), errors[~rough].sum()

    boxes = _runs(rough, sides)
    lines = _Lines(integrand, prior, allowance / 8 / len(boxes.side), budget)
    results = lines.across(boxes)
    while True:
        value, inner_error, outer_error, _ = results.sum(axis=1)
        found = Integral.from_sides(smooth_value + value, smooth_error + inner_error + outer_error, sides)
        best = min(best, found, key=lambda integral: integral.error)
        unsettled = largest(results[2], allowance / 2) & (boxes.height > _SHORTEST)
        halves = _split(_Boxes._make(field[unsettled] for field in boxes), results[3, unsettled] > 0)
        if not unsettled.any() or halves.panels.sum() * _NODES.size**2 > lines.budget:
            return best
        results = np.concatenate([results[:, ~unsettled], lines.across(halves)], axis=1)
        boxes = _Boxes._make(
            np.concatenate([old[~unsettled], new]) for old, new in zip(boxes, halves, strict=True)
        )


class _Lines:
    """Integrates along lines of constant depth, and keeps count of the work left."""

    def __init__(self, integrand: Integrand, prior: Prior, tolerance: float, budget: int) -> None:
        self.integrand, self.prior, self.tolerance, self.budget = integrand, prior, tolerance, budget

    def across(self, boxes: _Boxes) -> Array:
        """Four rows: each box's integral, its errors along and across the lines, and its number of splits."""
        depth, slope = _DEPTH((boxes.bottom[:, None] + boxes.height[:, None] * _NODES).ravel())
        box = np.repeat(np.arange(len(boxes.side)), _NODES.size)
        counts = boxes.panels[box]
        line = np.repeat(np.arange(len(box)), counts)
        share = (boxes.height[:, None] * _WEIGHTS).ravel()
        width = (boxes.width[box] / counts)[line]
        left = boxes.left[box][line] + width * (np.arange(len(line)) - (np.cumsum(counts) - counts)[line])

        values, errors, splits = np.zeros((3, len(box)))
        while line.size:
            terms = self._terms(
                boxes.side[box[line]], depth[line] / 2, (slope * share)[line] / 2, left, width
            )
            error = _RULE.roughness(terms)
            again = (error > self.tolerance * share[line]) & (width > _SHORTEST)
            if again.sum() * _SPLIT * _NODES.size > self.budget:
                again[:] = False
            values += np.bincount(line[~again], terms[~again].sum(axis=1), len(box))
            errors += np.bincount(line[~again], error[~again], len(box))
            splits += np.bincount(line[again], minlength=len(box))
            line, (left, width) = np.repeat(line[again], _SPLIT), parts(left[again], width[again], _SPLIT)

        by_box = values.reshape(-1, _NODES.size)
        return np.array(
            [by_box.sum(axis=1), np.bincount(box, errors), _RULE.roughness(by_box), np.bincount(box, splits)]
        )

    def _terms(self, side: Indices, depth: Array, thickness: Array, left: Array, width: Array) -> Array:
        """The weighted samples of each panel."""
        self.budget -= side.size * _NODES.size
        terms = []
        for start in range(0, len(side), _BATCH):
            at = np.s_[start : start + _BATCH, None]
            along, slope = _ALONG(left[at] + width[at] * _NODES)
            area = thickness[at] * width[at] * _WEIGHTS * slope
            nodes = nodes_at(side[at], depth[at], along, area, self.prior)
            terms.append(self.integrand(nodes) * nodes.weight)
        return np.concatenate(terms).reshape(-1, _NODES.size)


@cache
def _mesh(prior: Prior, side: int) -> list[Nodes]:
    """A triangle's cells, in blocks of rows that fit the cache."""
    along, along_slope = _ALONG(_COLUMN_WIDTH * (np.arange(_COLUMNS)[:, None, None] + _NODES))
    blocks = []
    for bottoms in np.array_split(np.arange(_ROWS), 14):
        depth, slope = _DEPTH(bottoms[:, None, None, None] + _NODES[:, None])
        area = slope / 2 * _WEIGHTS[:, None] * along_slope * _COLUMN_WIDTH * _WEIGHTS
        blocks.append(nodes_at(side, depth / 2, along, area, prior))
    return blocks


def _on_mesh(integrand: Integrand, prior: Prior, sides: Sequence[int]) -> tuple[Array, Array]:
    """Each cell's integral and error, indexed by side, row and column."""
    values, errors = [], []
    for nodes in (rows for side in sides for rows in _mesh(prior, side)):
        terms = (integrand(nodes) * nodes.weight).reshape(-1, _NODES.size, _NODES.size)
        lines = np.einsum("...i->...", terms)
        values.append(lines.sum(axis=1))
        errors.append(_RULE.roughness(terms).sum(axis=1) + _RULE.roughness(lines))
    shape = (len(sides), _ROWS, _COLUMNS)
    return np.concatenate(values).reshape(shape), np.concatenate(errors).reshape(shape)


def _runs(rough: Mask, sides: Sequence[int]) -> _Boxes:
    """One box for each run of rough cells within a row."""
    steps = np.diff(rough.astype(int), prepend=0, append=0)
    (side, row, first), last = np.nonzero(steps == 1), np.nonzero(steps == -1)[2]
    panels = np.maximum(3 * (last - first) // 2, _FEWEST_PANELS)
    left, width = _COLUMN_WIDTH * np.array([first, last - first], dtype=float)
    return _Boxes(np.array(sides)[side], row.astype(float), np.ones(len(row)), left, width, panels)


def _split(boxes: _Boxes, denser: Mask) -> _Boxes:
    """The lower and upper half of each box."""
    panels = np.where(
        denser, np.minimum(2 * boxes.panels, _MOST_PANELS), np.maximum(boxes.panels // 2, _FEWEST_PANELS // 2)
    )
    bottom, height = parts(boxes.bottom, boxes.height, 2)
    twice = _Boxes._make(np.repeat(field, 2) for field in boxes._replace(panels=panels))
    return twice._replace(bottom=bottom, height=height)
