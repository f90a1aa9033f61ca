"""The user's saved formulas. They live in the browser's storage; the server only checks each change."""

import json
from dataclasses import replace
from typing import Any

from dash import ALL, Input, Output, State, callback, ctx, dcc, html, set_props
from dash.development.base_component import Component

from jandor_core.operators import LONGEST_NAME, MOST_BYTES, Saved, dump_saved, load_saved, merge_saved
from jandor_core.pointwise import CONNECTIVES

from ..state import saved
from ..widgets import attributes, card, error_line, upload_button, uploaded_bytes


def panel() -> Component:
    tools = [
        upload_button("import", "Import", "tool", MOST_BYTES),
        html.Button("Export", id="export", className="tool"),
    ]
    return card(
        "Your operators",
        html.Div(id="own-list"),
        error_line("own-error"),
        html.Button(id="undo", className="link"),
        dcc.Store(id="removed"),
        dcc.Download(id="own-download"),
        tools=tools,
    )


@callback(Output("own-list", "children"), Input("saved", "data"))
def show(stored: Any) -> Any:
    try:
        operators = load_saved(stored)
    except ValueError as error:
        return html.P(f"{error} They are left untouched, and Export still saves them.", className="error")
    if not operators:
        return html.P(
            ["None yet. Add one on ", html.A("Compare", href="/compare"), "; it stays in this browser."],
            className="hint",
        )
    return [
        html.Ul([_item(op) for op in operators], className="own-list"),
        html.P(
            f"They are kept in this browser only. {saved.MAY_BE_CLEARED} Export keeps a copy.",
            className="hint",
        ),
    ]


def _key(op: Saved) -> str:
    """By name and not by place, as another tab may have changed the list."""
    return op.name.encode(errors="replace").hex()


def _item(op: Saved) -> Component:
    name = dcc.Input(
        op.name, id={"rename": _key(op)}, debounce=True, maxLength=LONGEST_NAME, autoComplete="off"
    )
    return html.Li(
        [
            html.Label([html.Span(f"Rename {op.name}", className="unseen"), name]),
            html.Code(f"{CONNECTIVES[op.connective].title}: {op.formula[:200]}"),
            html.Button(
                "Remove",
                id={"remove": _key(op)},
                className="tool",
                **attributes(aria_label=f"Remove {op.name}"),
            ),
        ]
    )


@callback(
    Output("own-error", "children"),
    Output("import", "contents"),
    Input({"rename": ALL}, "value"),
    Input({"remove": ALL}, "n_clicks"),
    Input("import", "contents"),
    Input("undo", "n_clicks"),
    State("removed", "data"),
    State("saved", "data"),
    prevent_initial_call=True,
)
def edit(
    _names: Any, _clicks: Any, upload: str | None, _undo: Any, removed: Any, stored: Any
) -> tuple[str, None]:
    """Apply all that the list's controls ask for, as a rename and a click can arrive together."""
    names = {box["id"]["rename"]: (box.get("value") or "").strip() for box in ctx.inputs_list[0]}
    unwanted = {button["id"]["remove"] for button in ctx.inputs_list[1] if button.get("value")}
    try:
        before = load_saved(stored)
        gone = [op for op in before if _key(op) in unwanted]
        renamed = [(op, replace(op, name=names.get(_key(op), op.name))) for op in before if op not in gone]
        undoing = ctx.triggered_id == "undo"
        incoming = load_saved(uploaded_bytes(upload) if upload else removed if undoing else None)
        added = merge_saved([new for _, new in renamed], incoming)[len(renamed) :]
        changes: list[saved.Change] = [
            *((op, None) for op in gone),
            *((old, new) for old, new in renamed if new != old),
            *((None, op) for op in added),
        ]
        if changes:
            saved.write(stored, changes)
            set_props("removed", {"data": dump_saved(gone)})
            set_props("undo", {"children": f"Undo removing “{gone[0].name}”" if gone else ""})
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
        "content": json.dumps(stored or dump_saved([]), indent=2, ensure_ascii=False),
        "filename": "jandor-operators.json",
    }
