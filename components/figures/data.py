"""The pairs of columns of a user's table."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from jandor_core.common import Array

from .style import COLOURS, MARKER, Figure, axis, figure, line, plain

_SMALLEST_SCALE = 1e-6
"""Plotly would centre a colour scale without extent on zero, and show negative losses."""


def against_observed(
    names: Sequence[str], observed: Array, estimates: Array, chosen: int, colour: str
) -> Figure:
    ends = _extent(observed, estimates)
    exact = line("exact", ends, ends, COLOURS["other"], dash="dot", hoverinfo="skip", hovertemplate=None)
    dots = _dots(names, observed, estimates, "observed %{x:.4f}, estimate %{y:.4f}", {"color": colour})
    return figure(
        [exact, dots],
        xaxis=axis("observed θ₁₁", range=ends),
        yaxis=axis("estimated θ₁₁", range=ends),
        shapes=_ring(observed[chosen], estimates[chosen]),
        dragmode="zoom",
    )


def on_square(names: Sequence[str], a: Array, b: Array, losses: Array, chosen: int) -> Figure:
    """Each pair at its marginals, coloured by its loss. A cross marks a loss that is not finite."""
    finite = np.isfinite(losses)
    worst = float(losses[finite].max(initial=_SMALLEST_SCALE))
    bar = {
        "title": {"text": "loss (nats)", "side": "right"},
        "thickness": 10,
        "outlinewidth": 0,
        "exponentformat": "power",
    }
    marker = {
        "color": np.where(finite, np.maximum(losses, 0), worst).tolist(),
        "symbol": np.where(finite, "circle", "x").tolist(),
        "colorscale": "Viridis",
        "cmin": 0,
        "cmax": worst,
        "colorbar": bar,
    }
    dots = _dots(names, a, b, "a = %{x:.4f}, b = %{y:.4f}", marker)
    ends = _extent(a, b)
    return figure(
        [dots],
        xaxis=axis("a = P(first)", range=ends),
        yaxis=axis("b = P(second)", range=ends),
        shapes=_ring(a[chosen], b[chosen]),
        dragmode="zoom",
    )


def _extent(*values: Array) -> list[float]:
    """The probabilities' range, with a margin."""
    low, high = float(np.nanmin(values)), float(np.nanmax(values))
    margin = max(0.06 * (high - low), 0.02 * high) or 0.1
    return [max(low - margin, 0), min(high + margin, 1)]


def _dots(names: Sequence[str], x: Array, y: Array, hover: str, marker: dict[str, Any]) -> dict[str, Any]:
    look = {
        "size": 8 if len(x) < 500 else 4,
        "opacity": 0.85,
        "line": {"width": 1, "color": COLOURS["other"]},
    }
    return line(
        "pair",
        x,
        y,
        COLOURS["optimum"],
        mode="markers",
        cliponaxis=False,
        marker=look | marker,
        hovertext=[plain(name) for name in names],
        hovertemplate=f"%{{hovertext}}<br>{hover}<extra></extra>",
    )


def _ring(x: float, y: float) -> list[dict[str, Any]]:
    size = {"xsizemode": "pixel", "ysizemode": "pixel", "x0": -8, "x1": 8, "y0": -8, "y1": 8}
    ring = {
        "name": MARKER,
        "type": "circle",
        "xanchor": x,
        "yanchor": y,
        **size,
        "line": {"color": COLOURS["observed"], "width": 2},
    }
    return [ring] if np.isfinite(y) else []
