"""The point inspector: the density of θ at the chosen point, each estimate's loss, and the implied table."""

import math
from functools import partial, reduce
from typing import Any

import numpy as np
from dash import Input, Output, callback, dcc, html, no_update
from dash.development.base_component import Component

import jandor_core as jc
from jandor_core.pointwise import (
    AND,
    Connective,
    Inspection,
    Prior,
    chained,
    implied_table,
    independent,
    inspect,
)
from jandor_core.scoring import estimates

from ..figures import point
from ..figures.style import COLOURS
from ..page import View
from ..state.accepted import Accepted, Contest
from ..state.fields import CONNECTIVE, MORE, PRIOR, A, B
from ..widgets import (
    attributes,
    card_head,
    error_line,
    export_buttons,
    fact_list,
    graph,
    menu,
    number,
    table,
    text_box,
)

FIELDS = (A, B, MORE)

_ROLES = {
    "θ*": "optimum",
    "ab": "product",
    "independent": "product",
    "product": "product",
    "f": "formula",
    "g": "rival",
}
MARK_COLOURS = {name: COLOURS[role] for name, role in _ROLES.items()}


def panel(view: View, *extra: Component) -> Component:
    inputs = [text_box(A, view, "a"), text_box(B, view, "b"), text_box(MORE, view, "more", "0.9, 0.8, …")]
    return html.Aside(
        [
            html.Div(inputs, className="point-inputs"),
            error_line("point-error"),
            html.P(id="point-summary", role="status"),
            small_plot("density", "Density"),
            small_plot("loss", "Expected loss"),
            *extra,
            html.Div(id="point-numbers"),
            dcc.Store(id="point"),
        ],
        className="card inspector",
        **attributes(aria_label="Point inspector"),
    )


def small_plot(id: str, title: str) -> Component:
    return html.Div(
        [card_head(title, [menu(title, *export_buttons(id, title))]), graph(id, title)],
        className="small-plot",
    )


@callback(
    Output("point-error", "children"),
    Output("point", "data"),
    Output("point-summary", "children"),
    Output("density", "figure"),
    Output("loss", "figure"),
    Output("point-numbers", "children"),
    *(field.input for field in (A, B, MORE, PRIOR, CONNECTIVE)),
    Input("accepted", "data", allow_optional=True),
)
def show(
    a: str, b: str, more: str, prior_name: str, connective_name: str, accepted: Accepted | None
) -> tuple[Any, ...]:
    prior, connective = PRIOR.read(prior_name), CONNECTIVE.read(connective_name)
    try:
        events = [A.read(a), B.read(b), *MORE.read(more)]
    except ValueError as error:
        return str(error), *[no_update] * 5
    fault = ""
    if len(events) > 2 and not (prior.takes_many_events and connective.is_commutative):
        events, fault = events[:2], "Further events need the paper’s prior, and AND or OR. They are left out."

    usual = "independent" if connective is not AND else "ab" if len(events) == 2 else "product"
    others = {usual: independent(events, connective)}
    if accepted:
        contest = Contest.of(accepted, connective.name)
        for name, op in contest.operators.items():
            others[name] = float(reduce(partial(estimates, op, floor=contest.floor), np.array(events)))
    seen = inspect(events, prior, connective, others)
    symbol = "θ₁₁" if connective is AND and len(events) == 2 else "θ"
    details = (
        _chains(events, connective, bool(accepted))
        if len(events) > 2
        else _pair(events[0], events[1], prior, connective)
    )
    return (
        fault,
        events[:2],
        _summary(
            seen,
            symbol,
            connective.event
            if len(events) == 2
            else f"{'all' if connective is AND else 'any'} of {len(events)}",
        ),
        point.density(seen, symbol, MARK_COLOURS),
        point.loss(seen, MARK_COLOURS),
        [_estimates(seen), details],
    )


def _summary(seen: Inspection, symbol: str, event: str) -> str:
    subject, figures = f"{symbol} = P({event})", _figures(seen)
    if seen.lo == seen.hi:
        return f"{subject} is determined: it must be {number(seen.hi, 15)}."
    if seen.atoms:
        places = " and ".join(number(at, figures) for at in seen.atoms)
        return f"On a diagonal, this prior puts all the mass of {symbol} at {places}."
    # 0.1 + 0.9 − 1 is 3e-17 in binary, which is no bound that the user meant.
    lo = 0 if seen.lo < 1e-15 * seen.hi else seen.lo
    return f"{subject} lies in [{number(lo, figures)}, {number(seen.hi, figures)}]."


def _figures(seen: Inspection) -> int:
    """Enough to tell the bounds apart."""
    width = seen.hi - seen.lo
    return min(max(6, 2 + math.ceil(math.log10(seen.hi / width))), 15) if width else 6


def _estimates(seen: Inspection) -> Component:
    rows = [
        (
            html.Span(each.name, className="mark", style={"--mark": MARK_COLOURS[each.name]}),
            number(each.value, _figures(seen)),
            number(each.loss, 5),
            number(each.regret, 5),
        )
        for each in seen.estimates
    ]
    return table(["", "estimate", "loss (nats)", "regret"], rows, id="estimates")


def _pair(a: float, b: float, prior: Prior, connective: Connective) -> Component:
    cells = [[number(cell, 4) for cell in row] for row in implied_table(a, b, prior, connective)]
    facts = {
        "Z": jc.normalizer(a, b, connective=connective.name),
        "κ/Z": jc.kappa_over_z(a, b, connective=connective.name),
        "P(a,b)": jc.marginal_density(a, b),
    }
    implied = table(["at θ*", "Y", "not Y"], [("X", *cells[0]), ("not X", *cells[1])], id="implied")
    return html.Div(
        [fact_list({name: number(float(value)) for name, value in facts.items()}), implied], className="pair"
    )


def _chains(events: list[float], connective: Connective, has_formula: bool) -> Component:
    answers = chained(events, connective.name)
    spread = f"{number(answers.min())} to {number(answers.max())}"
    text = f"θ* is the direct optimum. Chaining the two-input optimum gives {spread}, depending on the order."
    return html.P(text + (" Your formula is chained from left to right." if has_formula else ""), id="chains")
