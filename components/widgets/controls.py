"""Switches, boxes and buttons."""

import base64
from collections.abc import Mapping
from typing import Any

from dash import dcc, html
from dash.development.base_component import Component

from jandor_core.pointwise import CONNECTIVES

from ..page import View
from ..state.fields import CONNECTIVE, FLOOR, Field
from .wiring import attributes
from .words import term


def switch(
    field: Field[Any], view: View, label: str, titles: Mapping[str, Any], show_label: bool = True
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
    return text_box(FLOOR, view, term("floor", "Floor"), "none", pause)


def button(label: str, id: str, **options: Any) -> Component:
    return html.Button(label, id=id, className="button", **options)


def error_line(id: str) -> Component:
    return html.Div(id=id, className="error", role="alert")
