"""Small pieces that several pages share."""

import base64
from collections.abc import Iterable, Mapping, Sequence
from typing import Any
from urllib.parse import urlencode

from dash import ClientsideFunction, dcc, html
from dash.development.base_component import Component

from jandor_core.common import typeset
from jandor_core.formula import symbol
from jandor_core.pointwise import CONNECTIVES

from .figures.style import blank
from .page import View
from .state.fields import CONNECTIVE, FLOOR, Field, params_text


def in_browser(name: str) -> ClientsideFunction:
    """A function that a script in assets/ adds to `dash_clientside.jandor`."""
    return ClientsideFunction("jandor", name)


def attributes(**values: str) -> dict[str, Any]:
    """`aria_label=…` as `aria-label`, to unpack into an HTML component."""
    return {name.replace("_", "-"): value for name, value in values.items()}


def number(value: float, figures: int = 6) -> str:
    return typeset(f"{value + 0.0:.{figures}g}")


def member_value(row: Mapping[str, Any]) -> Component | None:
    """The fitted parameter of a family's row."""
    return (
        html.Span(f" {symbol(row['parameter'])} = {number(row['value'], 4)}", className="member")
        if row["parameter"]
        else None
    )


def compare_link(formula: str, params: Mapping[str, float], **others: str) -> str:
    query = {"formula": formula, "params": params_text(params), **others}
    return "/compare?" + urlencode({key: value for key, value in query.items() if value})


def switch(
    field: Field[Any], view: View, label: str, titles: Mapping[str, str], show_label: bool = True
) -> Component:
    """One choice among a few, as joined buttons. Dash's own radio items fail accessibility checks."""
    buttons = [
        html.Button(
            title,
            value=value,
            **attributes(data_field=field.key, aria_pressed=str(value == view[field.key]).lower()),
        )
        for value, title in titles.items()
    ]
    return html.Div(
        [
            html.Span(label, className="label") if show_label else None,
            html.Div(buttons, className="switch"),
            store(field, view),
        ],
        className="control",
        role="group",
        **attributes(aria_label=label),
    )


def connective_switch(view: View) -> Component:
    return switch(
        CONNECTIVE, view, "Connective", {name: name.upper() for name in CONNECTIVES}, show_label=False
    )


def text_box(
    field: Field[Any], view: View, label: str | Component, placeholder: str = "", pause: float = 0.4
) -> Component:
    """`pause` is the seconds of no typing after which the value counts."""
    box = dcc.Input(
        view[field.key],
        id=field.key,
        placeholder=placeholder,
        debounce=pause or False,
        autoComplete="off",
        spellCheck=False,
    )
    return html.Label([html.Span(label, className="label"), box], className=f"control control-{field.key}")


def store(field: Field[Any], view: View) -> Component:
    """Holds a field that the scripts in assets/ set."""
    text: Any = view[field.key]
    return dcc.Store(id=field.key, data=text)


def select(field: Field[Any], view: View, label: str, titles: Mapping[str, str]) -> Component:
    """One choice among many, as the browser's own list box."""
    options = [html.Option(title, value=value) for value, title in titles.items()]
    box = html.Select(options, **attributes(data_field=field.key))
    return html.Label([html.Span(label, className="label"), box, store(field, view)], className="control")


def upload_button(id: str, label: str, look: str, most_bytes: int) -> Component:
    """assets/controls.js explains a file that is too large, which Dash would drop without a word."""
    upload = dcc.Upload(html.Span(label, className=look), id=id, max_size=most_bytes, disable_click=True)
    return html.Label(upload, className="upload", **attributes(data_most_bytes=str(most_bytes)))


def uploaded_bytes(contents: str) -> bytes:
    return base64.b64decode(contents.partition(",")[2])


def floor_box(view: View, pause: float = 0) -> Component:
    """Without a pause by default, so that a job started at once gets what was typed."""
    return text_box(
        FLOOR, view, html.Abbr("Floor", title="Clips every estimate to [floor, 1 − floor]"), "none", pause
    )


def button(label: str, id: str, **options: Any) -> Component:
    return html.Button(label, id=id, className="button", **options)


def error_line(id: str) -> Component:
    return html.Div(id=id, className="error", role="alert")


def card(
    title: str | Component, *children: Component | None, name: str = "", tools: Sequence[Component] = ()
) -> Component:
    return html.Section([card_head(title, tools), *children], className=f"card {name}".strip())


def card_head(title: str | Component, tools: Sequence[Component]) -> Component:
    return html.Div([html.H2(title), html.Div(list(tools), className="tools")], className="card-head")


def fact_list(facts: Mapping[str, Any]) -> Component:
    return html.Dl([part for name, fact in facts.items() for part in (html.Dt(name), html.Dd(fact))])


def graph(id: str, label: str, **config: Any) -> Component:
    settings: Any = {"showSendToCloud": False, "displayModeBar": False, "showTips": False, **config}
    plot = dcc.Graph(id=id, figure=blank("Drawing…"), config=settings, responsive=True, className="graph")
    return html.Div(plot, className=f"frame frame-{id}", role="figure", **attributes(aria_label=label))


def export_buttons(
    graph_id: str, name: str, formats: Iterable[str] = ("PNG", "SVG", "CSV")
) -> list[Component]:
    """Buttons that assets/exports.js answers."""
    return [
        html.Button(
            form,
            className="tool",
            **attributes(
                data_export=form.lower(), data_graph=graph_id, aria_label=f"Download {name} as {form}"
            ),
        )
        for form in formats
    ]


def plot_card(id: str, title: str, *below: Component, **config: Any) -> Component:
    return card(
        title, graph(id, title, **config), *below, name=f"plot card-{id}", tools=export_buttons(id, title)
    )


def table(head: Sequence[Any], rows: Iterable[Sequence[Any]], **options: Any) -> Component:
    """A table whose first column names its rows."""
    body = [html.Tr([html.Th(name, scope="row"), *map(html.Td, cells)]) for name, *cells in rows]
    heading = html.Tr([html.Th(cell, scope="col") if cell else html.Td() for cell in head])
    return html.Table([html.Thead(heading), html.Tbody(body)], **options)
