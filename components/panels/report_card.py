"""The report card of the accepted formula: its score and rank, what it equals, and the axioms."""

import math
import re
from typing import Any

from dash import Input, Output, callback, dcc, html
from dash.development.base_component import Component

from jandor_core import OperatorError, Score
from jandor_core.common import bound, supported, typeset
from jandor_core.formula import symbol
from jandor_core.operators import (
    LONGEST_NAME,
    Axiom,
    CatalogueOperator,
    catalogue_match,
    check_axioms,
    truth_table_of,
)
from jandor_core.pointwise import AND, Prior
from jandor_core.scoring import REFERENCE_FLOOR, landmarks, per_cent_above, shares_won, worst_regret

from ..page import View
from ..state import standings
from ..state.accepted import Accepted, Contest, remembered_score
from ..state.fields import CONNECTIVE, PRIOR
from ..widgets import (
    attributes,
    button,
    card,
    error_line,
    fact_list,
    floor_box,
    hinted,
    number,
    quantity,
    term,
)

_EMPTY = html.P("Enter a formula to score it.", className="hint")


def score_card(view: View) -> Component:
    name = dcc.Input(id="new-name", placeholder="A name", autoComplete="off", maxLength=LONGEST_NAME)
    keep = [
        html.Label([html.Span("Name in the league", className="unseen"), name]),
        button("Add to league", "add"),
    ]
    return card(
        "Score",
        error_line("floor-error"),
        html.Div(id="score", role="status"),
        html.Div(keep, className="controls keep"),
        html.P(id="added", className="hint", role="status"),
        name="score",
        tools=[floor_box(view, pause=0.4)],
    )


def axioms_card() -> Component:
    return card(hinted("Axioms", "checked numerically"), html.Div(id="axioms"), name="axioms")


@callback(
    Output("score", "children"),
    Output("score-answer", "children"),
    Input("accepted", "data"),
    PRIOR.input,
    CONNECTIVE.input,
)
def show_score(accepted: Accepted | None, prior_name: str, connective: str) -> tuple[Any, Any]:
    """The card, and the first sentence of the page."""
    if not accepted:
        return _EMPTY, "Enter a formula to compare it with the optimum."
    prior, contest = PRIOR.read(prior_name), Contest.of(accepted, connective)
    subject = f"Your {contest.op.connective.title}"

    def scored(floor: float | None) -> Score:
        return remembered_score(accepted["formula"], accepted["params"], prior.name, floor, connective)

    try:
        result = scored(contest.floor)
        floored = scored(REFERENCE_FLOOR) if math.isinf(result.loss) else result
    except OperatorError as error:
        place = _inspect_button("Inspect it", error.point) if error.point else None
        refusal = [_offer(contest), html.P([str(error), " ", place], className="error")]
        return refusal, f"{subject} cannot be scored."

    loss: list[Any] = [_leading_digits(typeset(supported(result.loss, result.error))), " ", term("nats")]
    facts: dict[str | Component, Any] = {"Rank": _rank(prior, contest.floor, result, floored)}
    if math.isfinite(result.loss):
        loss.append(f" ±\N{NO-BREAK SPACE}{typeset(bound(result.error))}")
        above = supported(per_cent_above(result.regret, prior), per_cent_above(result.error, prior), most=1)
        regret = typeset(supported(result.regret, result.error, most=6))
        facts[term("regret", "Regret")] = f"{regret} (+{typeset(above)} %)"
        amount = quantity(f"{typeset(above)}\N{NO-BREAK SPACE}% more", "formula")
        verdict = [f"{subject} ", term("loss", "loses"), " ", amount, " than the optimum overall."]
    else:
        label = term("floor", f"Floor {number(REFERENCE_FLOOR)}")
        facts[label] = typeset(supported(floored.loss, floored.error, most=6))
        verdict = [f"{subject} ", term("loss", "loses"), " ", quantity("infinitely", "formula"), " overall"]
        verdict.append(", but only on a negligible region." if result.is_negligible else ".")
    worst = worst_regret(contest.op, prior.name, contest.floor, result)
    if worst.regret > 1e-15:
        where = _inspect_button(f"({number(worst.a)}, {number(worst.b)})", worst[:2])
        facts["Worst regret"] = [f"{number(worst.regret, 3)} at ", where]
    lines = [html.P(loss, className="headline"), fact_list(facts), html.P(result.note, className="hint")]
    return [_offer(contest), *lines], verdict


def _rank(prior: Prior, floor: float | None, result: Score, floored: Score) -> Any:
    """The stored league has no floor, so a floored score has no place in it."""
    if floor is not None:
        link = html.A("this floor", href=f"/league?prior={prior.name}&floor={floor!r}")
        return ["None. Recompute the league at ", link, "."]
    rank, count = standings.rank_of(prior.name, result.loss, floored.loss)
    return [
        f"{rank} of {count}",
        html.Span(f" in the league: {prior.title} prior, no floor", className="hint"),
    ]


def _leading_digits(loss: str) -> Component:
    """The first four figures large, and the rest small."""
    first = re.match(r"[0.]*(\d\.?){0,3}\d(?=[\d.]*$)|.*", loss)
    split = first.end() if first else 0
    return html.Span([html.Strong(loss[:split]), loss[split:]], id="loss-value")


def _offer(contest: Contest) -> Component | None:
    """A t-conorm pasted as an AND is offered its own connective, and so on."""
    other = truth_table_of(contest.op)
    if other is None or other is contest.op.connective:
        return None
    action = html.Button(
        f"Score it as an {other.title}", className="link", **attributes(data_connective=other.name)
    )
    return html.P([f"This looks like an {other.title}. ", action], className="offer")


@callback(Output("duel", "children"), Input("accepted", "data"), PRIOR.input, CONNECTIVE.input)
def show_duel(accepted: Accepted | None, prior: str, connective: str) -> str:
    if not accepted:
        return ""
    contest = Contest.of(accepted, connective)
    if contest.rival is None:
        return ""
    won, lost = shares_won(contest.op, contest.rival, prior, contest.floor)
    try:
        result = remembered_score(
            accepted["against"], dict(contest.rival.params), prior, contest.floor, connective
        )
        overall = f"loses {typeset(supported(result.loss, result.error, most=6))} nats"
    except OperatorError:
        overall = "cannot be scored"
    values = "".join(f", {symbol(name)} = {number(value)}" for name, value in contest.rival.params.items())
    shares = f"f wins on {100 * won:.0f} % of the prior’s mass, and g on {100 * lost:.0f} %."
    return f"g ({contest.rival.title[:80]}{values}) {overall}. {shares}"


@callback(Output("axioms", "children"), Input("accepted", "data"), CONNECTIVE.input)
def show_axioms(accepted: Accepted | None, connective: str) -> Any:
    if not accepted:
        return _EMPTY
    op = Contest.of(accepted, connective).op
    points = landmarks(op)
    axioms, match = check_axioms(op, points), catalogue_match(op, points)
    first = "1−a" if op.connective.negates_a else "a"
    subject = "" if op.connective is AND else f"As the AND T(a, b) = 1 − f({first}, 1−b): "
    if isinstance(op, CatalogueOperator) and match and match.startswith(op.title) and "(" not in match:
        match = None  # it would only repeat the name that was typed
    return [
        html.P([subject, html.Strong(_with_terms(axioms.sentence)), "."], id="verdict"),
        html.P(f"This equals {match}.", id="match") if match else None,
        html.Ul([_axiom(check) for check in axioms.checks], className="checks"),
    ]


def _with_terms(sentence: str) -> list[Any]:
    parts = re.split(r"\b(t-norm|copula)\b", sentence)
    return [term(part) if place % 2 else part for place, part in enumerate(parts)]


def _axiom(check: Axiom) -> Component:
    if check.point is None:
        return html.Li([check.name, html.Span(": holds", className="unseen")], className="holds")
    return html.Li([f"{check.name}: ", _inspect_button(check.counterexample, check.point)], className="fails")


def _inspect_button(label: str, point: tuple[float, ...]) -> Component:
    return html.Button(
        label,
        className="link",
        title="Inspect this point",
        **attributes(data_point=f"{point[0]:.15g},{point[1]:.15g}"),
    )
