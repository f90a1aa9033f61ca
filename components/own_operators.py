"""The user's saved formulas. They live in the browser's storage; the server only checks and returns them."""

import json
from dataclasses import replace
from typing import Any

from dash import ALL, Input, Output, State, callback, ctx, dcc, html, set_props
from dash.development.base_component import Component

from jandor_core import saved
from jandor_core.connectives import CONNECTIVES

from .widgets import attributes, card, error_line, upload_button, uploaded_bytes


def panel() -> Component:
    tools = [
        upload_button("import", "Import", "tool", saved.MOST_BYTES),
        html.Button("Export", id="export", className="tool"),
    ]
    return card(
        "Your operators",
        html.Div(id="own-list"),
        error_line("own-error"),
        dcc.Download(id="own-download"),
        tools=tools,
    )


@callback(Output("own-list", "children"), Input("saved", "data"))
def show(stored: Any) -> Any:
    try:
        operators = saved.load(stored)
    except ValueError as error:
        return html.P(f"{error} They are left untouched, and Export still saves them.", className="error")
    if not operators:
        return html.P(
            ["None yet. Add one on ", html.A("Compare", href="/compare"), "; it stays in this browser."],
            className="hint",
        )
    return html.Ul([_item(place, op) for place, op in enumerate(operators)], className="own-list")


def _item(place: int, op: saved.Saved) -> Component:
    name = dcc.Input(
        op.name, id={"rename": place}, debounce=True, maxLength=saved.LONGEST_NAME, autoComplete="off"
    )
    return html.Li(
        [
            html.Label([html.Span(f"Rename {op.name}", className="unseen"), name]),
            html.Code(f"{CONNECTIVES[op.connective].title}: {op.formula[:200]}"),
            html.Button(
                "Remove", id={"remove": place}, className="tool", **attributes(aria_label=f"Remove {op.name}")
            ),
        ]
    )


@callback(
    Output("own-error", "children"),
    Output("import", "contents"),
    Input({"rename": ALL}, "value"),
    Input({"remove": ALL}, "n_clicks"),
    Input("import", "contents"),
    State("saved", "data"),
    prevent_initial_call=True,
)
def edit(
    names: list[str | None], clicks: list[int | None], upload: str | None, stored: Any
) -> tuple[str, None]:
    try:
        before = saved.load(stored)
        operators = list(before)
        match ctx.triggered_id:
            case "import" if upload:
                operators = saved.merged(before, saved.load(uploaded_bytes(upload)))
            case {"remove": place} if clicks[place]:
                del operators[place]
            # A list that was only just drawn reports all of its inputs at once.
            case {"rename": place} if len(ctx.triggered) == 1:
                operators[place] = replace(before[place], name=(names[place] or "").strip())
        if operators != before:
            set_props("saved", {"data": saved.dump(operators)})
    except ValueError as error:
        return str(error), None
    return "", None


@callback(
    Output("own-download", "data"),
    Input("export", "n_clicks"),
    State("saved", "data"),
    prevent_initial_call=True,
)
def export(_: int, stored: Any) -> dict[str, str]:
    return {
        "content": json.dumps(stored or saved.dump([]), indent=2, ensure_ascii=False),
        "filename": "jandor-operators.json",
    }
