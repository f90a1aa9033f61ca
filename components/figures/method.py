"""The small figures of the Method page. Their captions, in method.md, give the inputs that are fixed here."""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from jandor_core.common import Array
from jandor_core.joint import infer, optimal_table
from jandor_core.pointwise import (
    CONNECTIVES,
    expected_loss,
    frechet_bounds,
    marginal_density,
    optimal_loss,
    optimum,
    theta_density,
)

from .style import COLOURS, GRID, MARGIN, WASH, Figure, axis, figure, line, remark

_A, _B = 0.3, 0.6
_BEST, _PRODUCT, _OTHER = COLOURS["optimum"], COLOURS["product"], COLOURS["other"]
_CLEAR = "rgba(0,0,0,0)"
_TWO_TESTS = """
P(ill) = 1%
P(first | ill) = 90%
P(first | not ill) = 5%
P(second | ill) = 80%
P(second | not ill) = 10%
"""


def _overlaps() -> Figure:
    lo, hi = frechet_bounds(_A, _B)
    cases = {"least": (lo, _OTHER), "independent": (_A * _B, _PRODUCT), "most": (hi, _OTHER)}
    shapes, labels = [], []
    for row, (name, (both, colour)) in enumerate(cases.items()):
        start = _A - both
        shapes += [
            _box(0, 1, row, row + 0.6, "rgba(128,136,150,0.1)"),
            _box(0, _A, row, row + 0.3, "rgba(128,136,150,0.35)"),
            _box(start, start + _B, row + 0.3, row + 0.6, "rgba(128,136,150,0.35)"),
            _box(start, _A, row, row + 0.6, colour),
        ]
        labels += [
            _label(f"{name}: both {100 * both:.0f} %", 0, row, xanchor="left", yanchor="bottom"),
            _label("X", 0.01, row + 0.15, xanchor="left", font={"color": "#fff"} if both == hi else {}),
            _label("Y", start + _B - 0.01, row + 0.45, xanchor="right"),
        ]
    return _diagram([0, 1], [2.65, -0.35], shapes=shapes, annotations=labels)


def _density() -> Figure:
    theta = _inside(*frechet_bounds(_A, _B))
    marks = {"θ*": (optimum(_A, _B), _BEST), "product": (_A * _B, _PRODUCT)}
    return _densities(theta, [theta_density(theta, _A, _B)], marks, "θ₁₁", top=10)


def _loss() -> Figure:
    guesses = _inside(*frechet_bounds(_A, _B))
    best, least = float(optimum(_A, _B)), float(optimal_loss(_A, _B))
    product, loss = _A * _B, float(expected_loss(_A, _B, _A * _B))
    traces = [
        line("loss", guesses, expected_loss(_A, _B, guesses), _OTHER),
        line("least", [best, product], [least, least], _BEST, dash="dot"),
        line("regret", [product, product], [least, loss], _PRODUCT),
        line("θ*", [best], [least], _BEST, mode="markers"),
        line("product", [product], [loss], _PRODUCT, mode="markers"),
    ]
    labels = [
        _label("θ*", best, least, yanchor="bottom", yshift=4, font={"color": _BEST}),
        _label("product", product, loss, xanchor="right", yanchor="bottom", font={"color": _PRODUCT}),
        _label("regret", product, (least + loss) / 2, xanchor="left", xshift=3),
    ]
    y_axis = axis("expected loss (nats)", range=[0, 0.16], dtick=0.05)
    return figure(traces, xaxis=axis("guess x", range=[0, _A], dtick=0.1), yaxis=y_axis, annotations=labels)


def _weight() -> Figure:
    # Different steps along a and b keep every point off the diagonals.
    a, b = (np.arange(80) + 0.5) / 80, (np.arange(81) + 0.5) / 81
    heat = {
        "type": "heatmap",
        "x": a.tolist(),
        "y": b.tolist(),
        "z": np.round(marginal_density(a, b[:, None]), 3).tolist(),
        "zmin": 0.6,
        "zmax": 2.4,
        "zsmooth": "best",
        "colorscale": "Viridis",
        "colorbar": {"thickness": 10, "outlinewidth": 0, "tickvals": [1, 1.5, 2], "x": 0.78},
    }
    side = {"range": [0, 1], "dtick": 0.5, "showgrid": False, "constrain": "domain"}
    return figure([heat], xaxis=axis("a", **side), yaxis=axis("b", **side, scaleanchor="x"))


def _priors() -> Figure:
    theta = _inside(*frechet_bounds(_A, _B))
    marks = {"Paper": (optimum(_A, _B), _BEST), "Dirichlet": (optimum(_A, _B, prior="dirichlet"), _OTHER)}
    densities = [theta_density(theta, _A, _B, prior=name.lower()) for name in marks]
    return _densities(theta, densities, marks, "θ₁₁", top=10)


def _connectives() -> Figure:
    a = np.linspace(0, 1, 101)
    traces, labels = [], []
    for name, at, place in (("and", 0.8, 0.27), ("or", 0.14, 0.92)):
        span = CONNECTIVES[name].interval(a, np.full_like(a, _B))
        traces += [
            line("lower bound", a, span.lo, _CLEAR),
            line("upper bound", a, span.hi, _CLEAR, fill="tonexty", fillcolor=WASH),
            line(name, a, optimum(a, _B, connective=name), _BEST),
        ]
        labels.append(_label(name.upper(), at, place))
    y_axis = axis("probability", range=[0, 1.02], dtick=0.5)
    return figure(traces, xaxis=axis("a", range=[0, 1], dtick=0.5), yaxis=y_axis, annotations=labels)


def _question() -> Figure:
    answer = infer("P(ill | first and second)", _TWO_TESTS)
    theta = _inside(answer.lo, answer.hi)
    normalizer = 2 * (np.arcsin(np.sqrt(answer.hi)) - np.arcsin(np.sqrt(answer.lo)))
    marks = {"naive Bayes": (answer.max_entropy, _PRODUCT), "best guess": (answer.optimal, _BEST)}
    density = 1 / (normalizer * np.sqrt(theta * (1 - theta)))
    return _densities(theta, [density], marks, "P(ill | both positive)", top=3)


def _table() -> Figure:
    table = optimal_table([70, 30], [60, 30, 10], tolerance=2e-3)
    shapes, labels = [], []
    for (row, column), share in np.ndenumerate(table.mean):
        text = f"<b>{100 * share:.0f} %</b><br>({100 * table.independent[row, column]:.0f} %)"
        shapes.append(
            _box(column, column + 0.96, row, row + 0.94, f"rgba(47,125,225,{0.05 + 0.6 * share:.2f})")
        )
        labels.append(_label(text, column + 0.48, row + 0.47))
    rows, columns = table.mean.sum(axis=1), table.mean.sum(axis=0)
    labels += [_label(f"{100 * total:.0f} %", 3.25, n + 0.47) for n, total in enumerate(rows)]
    labels += [_label(f"{100 * total:.0f} %", n + 0.48, 2.12) for n, total in enumerate(columns)]
    return _diagram([0, 3.5], [2.3, 0], shapes=shapes, annotations=labels)


def _correlation() -> Figure:
    rho = _inside(-1, 1)
    weight = np.sqrt(1 + rho**2) / (1 - rho**2)
    curve = line("prior", rho, weight, _OTHER, fill="tozeroy", fillcolor=GRID)
    return figure(
        [curve],
        xaxis=axis("correlation ρ", range=[-1.04, 1.04], dtick=0.5),
        yaxis=axis("weight", range=[0, 20], dtick=10),
        annotations=[remark("↑∞", end, 1, xref="x", yanchor="bottom", borderpad=0) for end in (-0.96, 0.96)],
        margin=MARGIN | {"t": 18},
    )


def _inside(lo: Any, hi: Any) -> Array:
    """Points crowded towards the ends, where a density has its poles."""
    return np.asarray(lo + (hi - lo) * np.sin(np.linspace(0, np.pi / 2, 121)[1:-1]) ** 2)


def _densities(
    theta: Array, densities: list[Any], marks: Mapping[str, tuple[Any, str]], title: str, top: float
) -> Figure:
    """A density, and perhaps a second to compare, with two values marked. The smaller comes first."""
    first, *others = densities
    traces = [line("density", theta, first, _BEST, fill="tozeroy", fillcolor=WASH)]
    traces += [line("density", theta, other, _OTHER) for other in others]
    labels = []
    for (name, (x, colour)), side in zip(marks.items(), ("right", "left"), strict=True):
        traces.append(line(name, [x, x], [0, 0.9 * top], colour, dash="dot"))
        text = f"{name}<br>{x:.3f}"
        labels.append(
            _label(text, x, 0.8 * top, xanchor=side, align=side, borderpad=3, font={"color": colour})
        )
    x_axis = axis(title, range=[0, 1.03 * theta[-1]], nticks=6, tickangle=0)
    return figure(traces, xaxis=x_axis, yaxis=axis("density", range=[0, top], nticks=4), annotations=labels)


def _diagram(x: list[float], y: list[float], **layout: Any) -> Figure:
    x_axis, y_axis = ({"visible": False, "range": reach} for reach in (x, y))
    return figure([], xaxis=x_axis, yaxis=y_axis, margin=dict.fromkeys("lrtb", 4), **layout)


def _box(x0: Any, x1: Any, y0: float, y1: float, colour: str) -> dict[str, Any]:
    return {"type": "rect", "x0": x0, "x1": x1, "y0": y0, "y1": y1, "fillcolor": colour, "line": {"width": 0}}


def _label(text: str, x: Any, y: Any, **options: Any) -> dict[str, Any]:
    return remark(text, x, y, xref="x", yref="y", **options)


FIGURES: dict[str, Callable[[], Figure]] = {
    "overlaps": _overlaps,
    "density": _density,
    "loss": _loss,
    "weight": _weight,
    "priors": _priors,
    "connectives": _connectives,
    "question": _question,
    "table": _table,
    "correlation": _correlation,
}
