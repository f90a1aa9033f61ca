"""Compare: a pasted formula against the optimum."""

from typing import Any

from dash import Input, Output, State, callback, html
from dash.development.base_component import Component

from jandor_core.operators import Saved

from ..page import Outdated, Page, View
from ..panels import formula_box, inspector, maps, report_card
from ..panels.surfaces import COMPARE
from ..state import saved
from ..state.accepted import Accepted
from ..state.fields import CONNECTIVE, FORMULA, choice
from ..widgets import answer, connective_switch

SURFACE = choice("surface", COMPARE, "difference")


def layout(view: View) -> Component:
    cards = [formula_box.formula_card(view), report_card.score_card(view), report_card.axioms_card()]
    toolbar = [
        maps.tabs(SURFACE, COMPARE, view),
        connective_switch(view),
        html.Div([maps.about(), formula_box.rival_box(view)], className="about"),
    ]
    stage = [
        html.Div(cards, className="report"),
        html.Div(toolbar, className="toolbar"),
        formula_box.rival_details(view),
        maps.plots(view),
    ]
    return html.Div(
        [
            answer(html.Span(id="score-answer"), " ", html.Span(id="point-answer")),
            html.Div(stage, className="stage"),
            inspector.panel(inspector.controls(view)),
        ],
        className="workbench compare",
    )


@callback(
    Output("added", "children"),
    Input("add", "n_clicks"),
    Input("new-name", "n_submit"),
    State("new-name", "value"),
    FORMULA.state,
    State("accepted", "data"),
    CONNECTIVE.state,
    State("saved", "data"),
    prevent_initial_call=True,
)
def add_to_league(
    _clicks: int | None,
    _submits: int | None,
    name: str | None,
    text: str,
    accepted: Accepted | None,
    connective: str,
    stored: Any,
) -> Any:
    try:
        if not accepted or accepted["formula"] != text:
            raise ValueError("Enter a formula that can be read first.")
        new = Saved(
            (name or "").strip(), accepted["formula"], accepted["params"], CONNECTIVE.read(connective).name
        )
        saved.add(stored, new)
    except ValueError as error:
        return html.Span(str(error), className="error")
    return [
        f"“{new.name}” is kept in this browser. ",
        html.A("See the league", href="/league"),
        f". {saved.MAY_BE_CLEARED} League can export it.",
    ]


_DRAWN = f"{inspector.RESULTS}, {maps.RESULTS}, #duel"
_SCORED = f"{_DRAWN}, #score, #score-answer"
_OUTDATED = (
    Outdated(
        ".entry:has(#typeset > *) #formula-error:not(:empty)",
        "The dimmed results are for the last formula that could be read.",
    ),
    Outdated(
        "#floor-error:not(:empty)", "The dimmed results are for the last floor that could be read.", _SCORED
    ),
    Outdated(
        "#against-error:not(:empty) ~ #duel:not(:empty)",
        "The dimmed results are for the last second operator that could be read.",
        _DRAWN,
    ),
    inspector.OUTDATED,
)

PAGE = Page(
    "/compare",
    "Compare",
    (*formula_box.FIELDS, SURFACE, *inspector.FIELDS, *maps.FIELDS),
    layout,
    results=f"{_SCORED}, #axioms, #typeset",
    outdated=_OUTDATED,
)
