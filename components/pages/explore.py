"""Explore: the surfaces of the paper, and the inspector."""

from dash import html
from dash.development.base_component import Component

from ..page import Page, View
from ..panels import inspector, maps
from ..panels.surfaces import EXPLORE
from ..state.fields import choice
from ..widgets import answer, connective_switch

SURFACE = choice("surface", EXPLORE)


def layout(view: View) -> Component:
    toolbar = html.Div([maps.tabs(SURFACE, EXPLORE, view), maps.about()], className="toolbar")
    return html.Div(
        [
            answer(html.Span(id="point-answer")),
            inspector.controls(view, connective_switch(view)),
            html.Div([toolbar, maps.plots(view)], className="stage"),
            inspector.panel(),
        ],
        className="workbench explore",
    )


PAGE = Page(
    "/",
    "Explore",
    (SURFACE, *inspector.FIELDS, *maps.FIELDS),
    layout,
    results=f"{inspector.RESULTS}, {maps.RESULTS}",
    outdated=(inspector.OUTDATED,),
)
