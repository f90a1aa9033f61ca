"""The contour, the 3D surface and the slice, which Explore and Compare share. Scripts add the point."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
from dash import Input, Output, State, callback, clientside_callback, dcc, html, no_update
from dash.development.base_component import Component

from jandor_core.exports import to_csv

from ..page import View
from ..state.accepted import Accepted
from ..state.fields import CAMERA, CONNECTIVE, PRIOR, RESOLUTION, WINDOW, Field
from ..widgets import (
    attributes,
    card,
    export_buttons,
    graph,
    hinted,
    in_browser,
    marker_option,
    menu,
    menu_item,
    plot_card,
    store,
    switch,
)
from .setting import NothingToDraw, Setting
from .surfaces import SURFACE, Surface

FIELDS = (CONNECTIVE, RESOLUTION, WINDOW, CAMERA)

RESULTS = "#surface-about, .maps .frame"

_NO_WEBGL = "This browser has no WebGL, which the 3D surface needs. The contour shows the same values."
_SOURCES: tuple[Field[Any], ...] = (SURFACE, PRIOR, CONNECTIVE, WINDOW, RESOLUTION)


def tabs(field: Field[Surface], surfaces: Mapping[str, Surface], view: View) -> Component:
    titles = {
        key: [surface.words, " ", html.Span(surface.symbol, className="symbol")]
        if surface.symbol
        else surface.words
        for key, surface in surfaces.items()
    }
    return switch(field, view, "Surface", titles, show_label=False)


def about() -> Component:
    return html.P(id="surface-about")


def plots(view: View) -> Component:
    surface_menu = menu(
        "the surface", *export_buttons("surface-3d", "the surface", ("PNG",)), marker_option()
    )
    return html.Div(
        [
            _contour_card(view),
            card(
                hinted("Surface", "drag to turn it"),
                graph("surface-3d", "3D surface", scrollZoom=False),
                html.P(_NO_WEBGL, className="needs-webgl"),
                name="plot card-surface",
                tools=[surface_menu],
            ),
            plot_card("slice", "Slice at this b", items=[marker_option()]),
            dcc.Store(id="map-figures"),
            dcc.Store(id="map-download"),
            store(WINDOW, view),
            store(CAMERA, view),
        ],
        className="maps",
    )


def _contour_card(view: View) -> Component:
    zoom = [
        html.Button(label, className="tool", **attributes(data_zoom=factor))
        for label, factor in (("Zoom in", "0.25"), ("Reset", "Infinity"))
    ]
    items = [
        *export_buttons("contour", "the contour", ("PNG", "SVG")),
        menu_item("Download CSV", id="map-csv", **attributes(aria_label="Download the surface as CSV")),
        marker_option(),
        switch(RESOLUTION, view, "Grid", {size: size for size in ("51", "101", "201", "401")}),
    ]
    square = [
        graph("contour", "Contour plot", doubleClick="autosize"),
        html.Div(id="handle", disable_n_clicks=True),
    ]
    keys = html.Div(
        html.Div(square, className="contour-box"),
        id="contour-keys",
        tabIndex=0,
        role="group",
        disable_n_clicks=True,
        **attributes(aria_label="Contour plot. The arrow keys move the point."),
    )
    tools = [*zoom, menu("the contour", *items)]
    return card(hinted("Map", "drag the point"), keys, name="plot card-contour", tools=tools)


def _read(
    accepted: Accepted | None, surface: str, prior: str, connective: str, window: str, resolution: str
) -> tuple[Surface, Setting, tuple[float, ...], int]:
    setting = Setting.read(prior, connective, accepted)
    return SURFACE.read(surface), setting, WINDOW.read(window), RESOLUTION.read(resolution)


@callback(
    Output("map-figures", "data"),
    Output("surface-about", "children"),
    Input("accepted", "data", allow_optional=True),
    *(field.input for field in _SOURCES),
)
def draw(accepted: Accepted | None, *texts: str) -> tuple[dict[str, Any], str]:
    surface, setting, window, points = _read(accepted, *texts)
    return surface.figures(setting, window, points), surface.describe(setting)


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
    return {"name": f"{texts[0]}.csv", "text": to_csv(table, index=False)}


clientside_callback(in_browser("drawMaps"), Output("contour", "figure"), Input("map-figures", "data"))
clientside_callback(in_browser("inspected"), Input("point", "data"))
clientside_callback(in_browser("saveFile"), Input("map-download", "data"), prevent_initial_call=True)
clientside_callback(in_browser("zoomed"), Input("contour", "relayoutData"), prevent_initial_call=True)
clientside_callback(in_browser("rotated"), Input("surface-3d", "relayoutData"), prevent_initial_call=True)
