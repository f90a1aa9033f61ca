"""The contour and the 3D surface, which Explore and Compare share. assets/maps.js adds the point to both."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
from dash import Input, Output, State, callback, clientside_callback, dcc, html, no_update
from dash.development.base_component import Component

from jandor_core.exports import to_csv

from ..figures.maps import Sheet
from ..figures.style import blank
from ..page import View
from ..state.accepted import Accepted, Contest
from ..state.fields import CAMERA, CONNECTIVE, PRIOR, RESOLUTION, WINDOW, Field, choice
from ..widgets import (
    attributes,
    card,
    connective_switch,
    export_buttons,
    graph,
    in_browser,
    menu,
    menu_item,
    store,
    switch,
)
from .surfaces import COMPARE, EXPLORE, NothingToDraw, Setting, Surface

FIELDS = (CONNECTIVE, RESOLUTION, WINDOW, CAMERA)

_HOW = "Click to inspect a point; drag to zoom or rotate."
_NO_WEBGL = "This browser has no WebGL, which the 3D surface needs. The contour shows the same values."
_SURFACE = choice("surface", EXPLORE | COMPARE)
_SOURCES: tuple[Field[Any], ...] = (_SURFACE, PRIOR, CONNECTIVE, WINDOW, RESOLUTION)


def toolbar(
    field: Field[Surface], surfaces: Mapping[str, Surface], view: View, *extra: Component
) -> Component:
    tabs = {key: surface.tab for key, surface in surfaces.items()}
    sizes = {size: size for size in ("51", "101", "201", "401")}
    return html.Div(
        [
            switch(field, view, "Surface", tabs, show_label=False),
            *extra,
            html.Div(
                [switch(RESOLUTION, view, "Grid", sizes), connective_switch(view)], className="controls"
            ),
            html.Div([html.P(id="surface-about"), html.P(_HOW, className="hint")], className="about"),
        ],
        className="toolbar",
    )


def plots(view: View) -> Component:
    zoom = [
        html.Button(label, className="tool", **attributes(data_zoom=factor))
        for label, factor in (("Zoom in", "0.25"), ("Reset", "Infinity"))
    ]
    csv = menu_item("Download CSV", id="map-csv", **attributes(aria_label="Download the surface as CSV"))
    keys = html.Div(
        graph("contour", "Contour plot", doubleClick="autosize"),
        id="contour-keys",
        tabIndex=0,
        role="group",
        **attributes(aria_label="Contour plot. The arrow keys move the point."),
    )
    return html.Div(
        [
            card(
                "Contour",
                keys,
                name="plot",
                tools=[
                    *zoom,
                    menu("the contour", *export_buttons("contour", "the contour", ("PNG", "SVG")), csv),
                ],
            ),
            card(
                "Surface",
                graph("surface-3d", "3D surface", scrollZoom=False),
                html.P(_NO_WEBGL, className="needs-webgl"),
                name="plot",
                tools=[menu("the surface", *export_buttons("surface-3d", "the surface", ("PNG",)))],
            ),
            dcc.Store(id="map-figures"),
            dcc.Download(id="map-download"),
            store(WINDOW, view),
            store(CAMERA, view),
        ],
        className="maps",
    )


def _read(accepted: Accepted | None, *texts: str) -> tuple[Surface, Setting, tuple[float, ...], int]:
    values = [field.read(text) for field, text in zip(_SOURCES, texts, strict=True)]
    surface, prior, connective, window, points = values
    contest = Contest.of(accepted, connective.name) if accepted else None
    return surface, Setting(prior, connective, contest), window, points


@callback(
    Output("map-figures", "data"),
    Output("surface-about", "children"),
    Input("accepted", "data", allow_optional=True),
    *(field.input for field in _SOURCES),
)
def draw(accepted: Accepted | None, *texts: str) -> tuple[dict[str, Any], str]:
    surface, setting, window, points = _read(accepted, *texts)
    try:
        sheet = Sheet(*surface.sample(setting, window, points), window, surface.quantity, surface.diverging)
        figures = {"contour": sheet.contour(), "surface": sheet.surface()}
    except NothingToDraw as reason:
        figures = dict.fromkeys(("contour", "surface"), blank(str(reason)))
    return figures, surface.about.format(event=setting.connective.event)


@callback(
    Output("map-download", "data"),
    Input("map-csv", "n_clicks"),
    State("accepted", "data", allow_optional=True),
    *(field.state for field in _SOURCES),
    prevent_initial_call=True,
)
def download(_: int, accepted: Accepted | None, *texts: str) -> Any:
    surface, setting, window, points = _read(accepted, *texts)
    try:
        a, b, values = surface.sample(setting, window, points)
    except NothingToDraw:
        return no_update
    table = pd.DataFrame({"a": np.tile(a, b.size), "b": b.repeat(a.size), texts[0]: values.ravel()})
    return {"content": to_csv(table, index=False), "filename": f"jandor-{texts[0]}.csv"}


_DRAWN_FROM = (Input("map-figures", "data"), Input("point", "data"))
clientside_callback(in_browser("contour"), Output("contour", "figure"), *_DRAWN_FROM)
clientside_callback(in_browser("surface"), *_DRAWN_FROM)
clientside_callback(in_browser("pick"), Input("contour", "clickData"), prevent_initial_call=True)
clientside_callback(in_browser("zoomed"), Input("contour", "relayoutData"), prevent_initial_call=True)
clientside_callback(in_browser("rotated"), Input("surface-3d", "relayoutData"), prevent_initial_call=True)
