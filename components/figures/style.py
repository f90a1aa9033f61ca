"""The look that all figures share. Colours work on light and dark pages; assets/plots.css tunes the text."""

import html
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from jandor_core.pointwise import PRIORS

Figure: TypeAlias = dict[str, Any]

INK = "#737b88"  # assets/plots.css knows it by its value
GRID = "rgba(128,136,150,0.18)"
# One colour means one thing on every page. assets/base.css has the same as --optimum, --product and so on.
COLOURS = {
    "optimum": "#2f7de1",
    "product": "#c98200",  # independence
    "formula": "#d6409f",  # the user's own
    "rival": "#12a594",  # the second operator
    "observed": "#8e5fd9",
    "other": "#8a93a3",
}
WASH = "rgba(47,125,225,0.14)"
MARGIN = {"l": 56, "r": 14, "t": 8, "b": 42}
FONT = "system-ui, -apple-system, 'Segoe UI', Roboto, sans-serif"

MARKER = "marker"
"""The `name` of a trace, shape or annotation that marks the chosen point, which an image can leave out."""
ON_SCREEN = "on screen"
"""The `name` of an annotation that an image leaves out, as its legend says the same."""


def figure(traces: list[dict[str, Any]], **layout: Any) -> Figure:
    base = {
        "font": {"family": FONT, "size": 12, "color": INK},
        "paper_bgcolor": "rgba(0,0,0,0)",
        "plot_bgcolor": "rgba(0,0,0,0)",
        "margin": MARGIN,
        "showlegend": False,
        "hovermode": "closest",
        "hoverlabel": {
            "bgcolor": "#1c2129",
            "bordercolor": "#1c2129",
            "font": {"family": FONT, "color": "#fff"},
        },
        "dragmode": False,
    }
    return {"data": traces, "layout": base | layout}


def captioned(drawn: Figure, *sentences: str) -> Figure:
    """`drawn` with a caption, in plain text, that shows under its exported image and not on the page.

    Say what is plotted, then the settings: `captioned(drawn, "Mean loss.", settings_text("paper", "and"))`.
    The image's legend lists each named trace, unless it has `showlegend=False`, and each shape that has
    a `name` and `showlegend=True`.
    """
    caption = " ".join(filter(None, sentences))
    return drawn | {"layout": drawn["layout"] | {"meta": {"caption": caption}}}


def settings_text(prior: str, connective: str = "and", floor: float | None = None) -> str:
    """The settings as a caption's sentence, from the names of the prior and the connective."""
    floored = f"{floor:.12g}" if floor else "none"
    return f"Prior: {PRIORS[prior].title}. Connective: {connective.upper()}. Floor: {floored}."


def axis(title: str, **options: Any) -> dict[str, Any]:
    return {
        "title": {"text": title, "standoff": 6, "font": {"size": 12}},
        "gridcolor": GRID,
        "zeroline": False,
        "ticklabelstandoff": 3,
        "automargin": True,
        "exponentformat": "power",
        "hoverformat": ".6~g",
        **options,
    }


def line(name: str, x: ArrayLike, y: ArrayLike, colour: str, **options: Any) -> dict[str, Any]:
    """A curve. Its numbers are sent as plain lists, so that its CSV download has every digit."""
    return {
        "type": "scatter",
        "mode": "lines",
        "name": name,
        "x": np.asarray(x).tolist(),
        "y": np.asarray(y).tolist(),
        "line": {"color": colour, "width": 2, "dash": options.pop("dash", "solid")},
        "marker": {"color": colour, "size": 8},
        "hovertemplate": "%{x}, %{y}<extra></extra>",
        **options,
    }


def blank(message: str = "") -> Figure:
    hidden = {"visible": False}
    return figure([], xaxis=hidden, yaxis=hidden, annotations=[remark(message)] if message else [])


def remark(text: str, x: float = 0.5, y: float = 0.5, **options: Any) -> dict[str, Any]:
    return {"text": text, "x": x, "y": y, "xref": "paper", "yref": "paper", "showarrow": False, **options}


def plain(text: str) -> str:
    """A user's text, which Plotly would otherwise read as markup."""
    return html.escape(text, quote=False)
