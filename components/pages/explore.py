"""Explore: the surfaces of the paper, and the inspector."""

from dash import html
from dash.development.base_component import Component

from ..page import Page, View
from ..panels import cross_section, inspector, maps
from ..panels.surfaces import EXPLORE
from ..state.fields import choice
from ..widgets import plot_card

SURFACE = choice("surface", EXPLORE)


def layout(view: View) -> Component:
    stage = html.Div(
        [maps.toolbar(SURFACE, EXPLORE, view), maps.plots(view), plot_card("slice", cross_section.TITLE)],
        className="stage",
    )
    return html.Div([stage, inspector.panel(view)], className="workbench explore")


PAGE = Page("/", "Explore", (SURFACE, *inspector.FIELDS, *maps.FIELDS), layout)
