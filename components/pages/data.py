"""Your data: which AND fits a table of yes/no columns."""

from typing import Any

import numpy as np
from dash import Input, Output, State, callback, clientside_callback, dcc, html, no_update
from dash.development.base_component import Component

from jandor_core import OperatorError, operator, score_data
from jandor_core.common import Progress, stage
from jandor_core.data import EXAMPLE, EXAMPLE_CREDIT, observed_pairs, read_table
from jandor_core.operators import load_saved
from jandor_core.pointwise import AND, bernoulli_kl, inspect
from jandor_core.scoring import estimates

from .. import settings
from ..figures import data as figures
from ..figures import point
from ..figures.style import COLOURS
from ..jobs import job_panel, queued
from ..page import Page, View
from ..panels import data_result
from ..panels.data_result import Pairs
from ..state.fields import FLOOR, PRIOR, Field, choice, whole_number
from ..widgets import (
    attributes,
    button,
    card,
    floor_box,
    in_browser,
    number,
    plot_card,
    store,
    upload_button,
    uploaded_bytes,
)

SOURCE = choice("source", {"": False, "example": True})
OPERATOR = Field("operator", "", str, "data")
PAIR = Field("pair", "0", whole_number, "data")

_COLOURS = {"θ*": COLOURS["optimum"], "f": COLOURS["formula"], "observed": COLOURS["rival"]}


def layout(view: View) -> Component:
    controls = [
        upload_button("upload", "Choose a file", "button primary", settings.UPLOAD_BYTES),
        button("Try the example survey", "example"),
        floor_box(view),
        job_panel("data", "Rank again"),
    ]
    welcome = html.Div(
        [
            html.H2("Which AND fits your data?"),
            html.P(
                "Optimal under a prior does not mean best on given data. For every pair of yes/no columns, "
                "jandor compares each operator’s guess with how often both are really yes."
            ),
            html.P(
                f"Choose a CSV, TSV or xlsx file of up to {settings.UPLOAD_BYTES // settings.MEGABYTE} MB, "
                "with cells such as 0/1, true/false or yes/no. It is not kept after use.",
                className="hint",
            ),
        ],
        className="card welcome wide",
    )
    files = [
        html.Button(f"{name.title()} CSV", className="tool", id=f"{name}-csv")
        for name in ("ranking", "pairs")
    ]
    ranking = card(
        "Mean loss over the pairs",
        html.Div(id="data-summary"),
        html.Div(id="data-table", className="scrolls"),
        name="result",
        tools=files,
    )
    steps = [
        html.Button(label, className="tool", **attributes(data_step=step))
        for label, step in (("Previous pair", "-1"), ("Next pair", "1"))
    ]
    plots = [
        html.P(id="data-plotted", className="wide"),
        plot_card("observed", "Estimate against observed"),
        plot_card("square", "Pairs on the square"),
        plot_card(
            "pair-density",
            "The chosen pair",
            html.P(id="pair-about", role="status"),
            html.Div(steps, className="tools"),
        ),
    ]
    stores = [
        *(store(field, view) for field in (SOURCE, OPERATOR, PAIR)),
        *(dcc.Store(id=name) for name in ("data-request", "data-pairs", "data-files")),
    ]
    return html.Div(
        [
            html.Div(controls, className="controls wide"),
            welcome,
            ranking,
            html.Div(plots, className="pair-plots result"),
            *stores,
        ],
        className="columns data",
    )


@queued(
    "data",
    [
        Output("data-summary", "children"),
        Output("data-table", "children"),
        Output("data-pairs", "data"),
        Output("data-files", "data"),
    ],
    [
        Input("data-request", "data"),
        State("upload", "contents"),
        State("upload", "filename"),
        FLOOR.state,
        State("saved", "data"),
    ],
)
def rank(
    progress: Progress,
    request: dict[str, Any],
    contents: str | None,
    name: str | None,
    floor_text: str,
    stored: Any,
) -> tuple[Any, ...]:
    floor, is_example = FLOOR.read(floor_text), bool(request["example"])
    if not (is_example or contents):
        raise ValueError("Choose a file first, or try the example.")
    name = EXAMPLE.name if is_example else str(name)[:200]
    source = EXAMPLE if is_example else uploaded_bytes(str(contents))
    table = read_table(source, name, progress=stage(progress, 0, 0.2))
    own = [op for op in load_saved(stored) if op.connective == AND.name]
    operators, remarks = {}, [EXAMPLE_CREDIT] if is_example else []
    for op in own:
        try:
            operators[op.name] = op.operator()
        except OperatorError as error:
            remarks.append(f"Left out your “{op.name}”: {error}")
    ranking = score_data(table, operators=operators, floor=floor, progress=progress)
    pairs = observed_pairs(table)
    return (
        data_result.summary(name, ranking, len(pairs), remarks),
        data_result.ranking_table(ranking, own),
        data_result.drawn_pairs(pairs, ranking, own, floor),
        data_result.downloads(pairs, ranking),
    )


@callback(
    Output("data-plotted", "children"),
    Output("observed", "figure"),
    Output("square", "figure"),
    Output("pair-density", "figure"),
    Output("pair-about", "children"),
    Input("data-pairs", "data"),
    OPERATOR.input,
    PAIR.input,
    PRIOR.input,
)
def show_pairs(pairs: Pairs | None, name: str, pair: str, prior: str) -> Any:
    if not pairs:
        return no_update
    chosen = pairs["operators"].get(OPERATOR.read(name), pairs["operators"]["optimal"])
    first, second, rows, a, b, observed = np.array(pairs["values"][: data_result.MOST_DRAWN]).T
    names = [
        f"{pairs['columns'][int(i)]} and {pairs['columns'][int(j)]}"
        for i, j in zip(first, second, strict=True)
    ]
    guesses = estimates(operator(chosen["formula"], chosen["params"]), a, b, pairs["floor"])
    at = PAIR.read(pair) % len(names)
    seen = inspect(
        [a[at], b[at]],
        PRIOR.read(prior),
        AND,
        {"observed": observed[at]}
        | ({} if chosen["formula"] == "optimal" and prior == "paper" else {"f": guesses[at]}),
    )
    facts = (
        f": a = {number(a[at], 4)}, b = {number(b[at], 4)}, observed θ₁₁ = {number(observed[at], 4)}, "
        f"estimate {number(guesses[at], 4)}, over {rows[at]:,.0f} rows."
    )
    return (
        [
            "Plotted: ",
            html.Strong(chosen["title"]),
            html.Span(" Choose another in the table. Click a dot to inspect its pair.", className="hint"),
        ],
        figures.against_observed(names, observed, guesses, at),
        figures.on_square(names, a, b, bernoulli_kl(observed, guesses), at),
        point.density(seen, "θ₁₁", _COLOURS),
        [html.Strong(names[at]), facts],
    )


clientside_callback(
    in_browser("requestRanking"),
    Output("data-request", "data"),
    Input("upload", "contents"),
    Input("example", "n_clicks"),
    Input("data-start", "n_clicks"),
    SOURCE.input,
    State("data-request", "data"),
)
clientside_callback(
    in_browser("pickPair"),
    Input("observed", "clickData"),
    Input("square", "clickData"),
    prevent_initial_call=True,
)
clientside_callback(
    in_browser("downloadResult"),
    Input("ranking-csv", "n_clicks"),
    Input("pairs-csv", "n_clicks"),
    State("data-files", "data"),
    prevent_initial_call=True,
)

PAGE = Page("/data", "Your data", (SOURCE, FLOOR, OPERATOR, PAIR), layout)
