"""The pairs of columns of a user's table."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from jandor_core.common import Array

from .style import COLOURS, Figure, axis, figure, line, plain


def against_observed(names: Sequence[str], observed: Array, estimates: Array, chosen: int) -> Figure:
    top = float(np.nanmax([*observed, *estimates]))
    exact = line(
        "exact", [0, top], [0, top], COLOURS["other"], dash="dot", hoverinfo="skip", hovertemplate=None
    )
    dots = _dots(
        names, observed, estimates, "observed %{x:.4f}, estimate %{y:.4f}", {"color": COLOURS["optimum"]}
    )
    return figure(
        [exact, dots],
        xaxis=axis("observed θ₁₁"),
        yaxis=axis("estimated θ₁₁"),
        shapes=_ring(observed[chosen], estimates[chosen]),
        dragmode="zoom",
    )


def on_square(names: Sequence[str], a: Array, b: Array, losses: Array, chosen: int) -> Figure:
    """Each pair at its marginals, coloured by its loss. A cross marks a loss that is not finite."""
    finite = np.isfinite(losses)
    bar = {
        "title": {"text": "loss (nats)", "side": "right"},
        "thickness": 10,
        "outlinewidth": 0,
        "exponentformat": "power",
    }
    marker = {
        "color": np.where(finite, losses, losses[finite].max(initial=0)).tolist(),
        "symbol": np.where(finite, "circle", "x").tolist(),
        "colorscale": "Viridis",
        "cmin": 0,
        "colorbar": bar,
    }
    dots = _dots(names, a, b, "a = %{x:.4f}, b = %{y:.4f}", marker)
    ends = [-0.02, 1.02]
    return figure(
        [dots],
        xaxis=axis("a = P(first)", range=ends),
        yaxis=axis("b = P(second)", range=ends),
        shapes=_ring(a[chosen], b[chosen]),
        dragmode="zoom",
    )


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
        marker=look | marker,
        hovertext=[plain(name) for name in names],
        hovertemplate=f"%{{hovertext}}<br>{hover}<extra></extra>",
    )


def _ring(x: float, y: float) -> list[dict[str, Any]]:
    size = {"xsizemode": "pixel", "ysizemode": "pixel", "x0": -8, "x1": 8, "y0": -8, "y1": 8}
    ring = {
        "type": "circle",
        "xanchor": x,
        "yanchor": y,
        **size,
        "line": {"color": COLOURS["formula"], "width": 2},
    }
    return [ring] if np.isfinite(y) else []
