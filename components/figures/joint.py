"""The plots of Infer and Table."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from jandor_core.common import Array, typeset
from jandor_core.joint import Answer, OptimalTable, with_error
from jandor_core.pointwise import AND, PAPER, inspect

from . import point
from .style import COLOURS, MARKER, Figure, axis, captioned, figure, plain

_MOST_WRITTEN = 7
"""Columns whose numbers fit into the cells of a heat map."""
_TABLE_PRIOR = "Prior: Dirichlet(½) on the whole table."


def answer_density(answer: Answer) -> Figure:
    """The paper's density between the bounds."""
    lo, hi = answer.lo, answer.hi
    theta = np.unique(lo + (hi - lo) * np.sin(np.linspace(0, np.pi / 2, 161)) ** 2)[1:-1]
    theta = theta[theta < hi]
    angle = (
        math.asin(min((hi - lo) / (math.sqrt(hi * (1 - lo)) + math.sqrt(lo * (1 - hi))), 1)) if lo < hi else 1
    )
    density = 1 / (2 * angle * np.sqrt(theta * (1 - theta)))
    poles = tuple({lo, hi} & {0, 1})
    drawn = _density(
        _short(answer.question, 70), (lo, hi), theta, density, answer.optimal, answer.max_entropy, poles
    )
    drawn["layout"]["xaxis"]["nticks"] = 0  # as many as fit
    return captioned(drawn, f"The density of {answer.question} between its bounds. Prior: Paper.")


def cell_density(
    name: str, ends: Sequence[float], mass: Sequence[float], mean: float, independent: float
) -> Figure:
    """A histogram between the `ends`, as steps."""
    start, end = ends
    edges = np.linspace(start, end, len(mass) + 1)
    steps = np.repeat(edges, 2)[1:-1] if start < end else edges[:0]
    density = np.repeat(mass, 2) * len(mass) / ((end - start) or 1)
    drawn = _density(f"share of {_short(name, 50)}", (start, end), steps, density, mean, independent)
    if start < end:
        drawn["layout"]["yaxis"]["range"] = [0, 1.15 * density.max()]
    return captioned(drawn, f"The density of the cell {name}.", _TABLE_PRIOR)


def _density(
    title: str,
    ends: tuple[float, float],
    theta: Array,
    density: Array,
    best: float,
    independent: float,
    poles: tuple[float, ...] = (),
) -> Figure:
    """The inspector's plot, of a θ that is fixed at `best` unless there is a curve."""
    seen = inspect([best, 1], PAPER, AND, {"indep.": independent})
    if len(theta):
        reach = np.array([*ends, independent])
        trial = np.array([np.nanmin(reach), np.nanmax(reach)])
        seen = replace(
            seen, lo=ends[0], hi=ends[1], theta=theta, density=density, poles=poles, atoms={}, trial=trial
        )
    return point.density(seen, title)


def heat_maps(table: OptimalTable) -> list[Figure]:
    """The best guess and independence on one scale, and their difference, in per cent."""
    mean, independent, error = 100 * table.mean, 100 * table.independent, 100 * table.error
    gap = np.where(abs(mean - independent) > 1e-12 * mean, mean - independent, 0)
    shared = {"colorscale": "Viridis", "zmin": 0, "zmax": max(mean.max(), independent.max())}
    reach = abs(gap).max() or 1
    sides = [[0, COLOURS["product"]], [0.5, "#eceef1"], [1, COLOURS["optimum"]]]
    diverging = {"colorscale": sides, "zmin": -reach, "zmax": reach}
    return [
        _heat_map(table, "The best guess", mean, error, shared),
        _heat_map(table, "Independence", independent, 0 * error, shared),
        _heat_map(table, "The best guess minus independence", gap, error * (gap != 0), diverging),
    ]


def _heat_map(table: OptimalTable, title: str, values: Array, errors: Array, scale: dict[str, Any]) -> Figure:
    rows, columns = table.row_labels, table.column_labels
    texts = [
        [measured(value, error) for value, error in zip(*row, strict=True)]
        for row in zip(values, errors, strict=True)
    ]
    places = 2 if 100 * table.error.max() < 0.03 else 1
    trace = {
        "type": "heatmap",
        "z": values.tolist(),
        "text": [[_cell_text(value, places) for value in row] for row in values],
        "texttemplate": "%{text}" if len(columns) <= _MOST_WRITTEN and len(rows) <= 2 * _MOST_WRITTEN else "",
        "hovertext": [
            [
                f"{_short(name, 20)}, {_short(column, 20)}<br>{text} %"
                for column, text in zip(columns, row, strict=True)
            ]
            for name, row in zip(rows, texts, strict=True)
        ],
        "hovertemplate": "%{hovertext}<extra></extra>",
        "xgap": 1,
        "ygap": 1,
        "colorbar": {
            "thickness": 8,
            "outlinewidth": 0,
            "ticksuffix": " %",
            "exponentformat": "power",
            "xpad": 4,
        },
        **scale,
    }
    # assets/joint.js moves this frame to the chosen cell.
    frame = [
        {"type": "rect", "name": MARKER, "line": {"color": colour, "width": width}}
        for colour, width in (("#fff", 4), ("#14181f", 1.5))
    ]
    drawn = figure(
        [trace],
        xaxis=_labelled(columns) | {"range": [-0.5, len(columns) - 0.5]},
        yaxis=_labelled(rows) | {"range": [len(rows) - 0.5, -0.5]},
        shapes=frame,
        margin={"l": 10, "r": 10, "t": 4, "b": 24},
    )
    return captioned(drawn, f"{title}, in per cent of the whole table.", _TABLE_PRIOR)


def _cell_text(value: float, places: int) -> str:
    return typeset(f"{value:.{places}f}" if abs(value) >= 10.0**-places else f"{value:.1g}")


def _labelled(labels: Sequence[str]) -> dict[str, Any]:
    ticks = {"tickvals": list(range(len(labels))), "ticktext": [_short(label, 14) for label in labels]}
    return axis("", showgrid=False, ticks="", fixedrange=True, **ticks)


def measured(value: float, error: float) -> str:
    return " ± ".join(map(typeset, with_error(value, error, 4).split(" ± ")))


def _short(text: str, most: int) -> str:
    return plain(text if len(text) <= most else f"{text[: most - 1]}…")
