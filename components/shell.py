"""The frame around every page, and the link between the address bar and the controls."""

from dataclasses import asdict
from typing import Any

from dash import Input, Output, callback, clientside_callback, dcc, html
from dash.development.base_component import Component

from jandor_core.pointwise import PRIORS

from .page import Page, View
from .pages import MISSING, PAGES
from .state import saved
from .state.fields import PRIOR
from .widgets import attributes, in_browser, switch, term

PATHS = {page.path: page for page in PAGES}

INDEX = """<!DOCTYPE html>
<html lang="en">
<head>
{%metas%}
<meta name="color-scheme" content="light dark">
<title>{%title%}</title>
<link rel="icon" href="/assets/favicon.svg" type="image/svg+xml">
{%css%}
</head>
<body>
<noscript><p class="empty">jandor needs JavaScript to draw its plots.</p></noscript>
{%app_entry%}
{%config%}{%scripts%}{%renderer%}
</body>
</html>"""


def layout() -> Component:
    dismiss = html.Button("Dismiss", id="dismiss", className="button")
    retry = html.Button("Try again", id="retry", className="button")
    messages = [
        html.P(id="outdated", role="status"),
        html.Div([html.Div(id="failure", role="alert"), retry], className="toast"),
        html.Div([html.Div(id="notice", role="alert"), dismiss], className="toast"),
    ]
    return html.Div(
        [
            dcc.Store(id="address"),
            dcc.Store(id="kept-league"),
            *saved.stores(),
            html.Div(html.P("Loading…", className="empty"), id="page", disable_n_clicks=True),
            html.Div(messages, className="messages"),
        ],
        id="shell",
        disable_n_clicks=True,  # or Dash would do a round of work for every click on the page
    )


@callback(Output("page", "children"), Output("notice", "children"), Input("address", "data"))
def open_page(address: dict[str, Any]) -> tuple[Component, str]:
    page = PATHS.get(address["path"], MISSING)
    view, faults = _checked_view(page, address["query"])
    description = {
        "title": page.title,
        "visit": address["visit"],
        "path": address["path"],
        "props": {f.key: f.prop for f in (PRIOR, *page.fields)},
        "results": page.results,
        "outdated": list(map(asdict, page.outdated)),
        "kept": page.kept,
    }
    content = [
        dcc.Store(id="view", data=description),
        dcc.Store(id="remembered"),
        _header(page, view),
        html.Main([html.H1(page.title, className="unseen"), page.layout(view)]),
    ]
    notice = (
        f"Part of this link could not be used, so its default is shown: {' '.join(faults)}" if faults else ""
    )
    # A new key makes each visit start from fresh controls.
    return html.Div(content, key=str(address["visit"]), className="screen"), notice


def _checked_view(page: Page, query: dict[str, str]) -> tuple[View, list[str]]:
    view, faults = {}, []
    for field in (PRIOR, *page.fields):
        view[field.key] = query.get(field.key, field.default)
        try:
            field.read(view[field.key])
        except ValueError as error:
            view[field.key] = field.default
            faults.append(str(error))
    return view, faults


def _header(current: Page, view: View) -> Component:
    links = [
        html.A(page.title, href=page.path, **attributes(aria_current="page" if page is current else "false"))
        for page in PAGES
    ]
    titles = {name: prior.title for name, prior in PRIORS.items()}
    prior = [term("prior", "Prior"), switch(PRIOR, view, "Prior", titles, show_label=False)]
    copy = [html.Button("Copy link", className="button copy-link"), html.Span(id="copied", role="status")]
    return html.Header(
        [
            html.A([html.Img(src="/assets/favicon.svg", alt=""), "jandor"], href="/", className="brand"),
            html.Nav(links, **attributes(aria_label="Pages")),
            html.Div(prior, className="prior"),
            html.Div(copy, className="copy"),
        ]
    )


_FIELDS = {field.key: field for page in PAGES for field in (PRIOR, *page.fields)}
clientside_callback(in_browser("address"), Output("address", "data"), Input("shell", "id"))
clientside_callback(
    in_browser("remember"),
    Output("remembered", "data"),
    Input("view", "data"),
    *(field.input for field in _FIELDS.values()),
)
clientside_callback(
    "() => ''",
    Output("notice", "children", allow_duplicate=True),
    Input("dismiss", "n_clicks"),
    prevent_initial_call=True,
)
