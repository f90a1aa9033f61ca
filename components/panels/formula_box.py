"""The formula box: what was typed, how it was understood, and a slider for each parameter."""

import math
import re
from typing import Any

from dash import Input, Output, State, callback, clientside_callback, dcc, html, no_update
from dash.development.base_component import Component

from jandor_core import Operator, OperatorError, fit, operator
from jandor_core.catalogue import ALIASES, CATALOGUE, Parameter
from jandor_core.common import Progress
from jandor_core.formula import Formula, read, read_with, symbol
from jandor_core.operators import from_formula, starting_values

from ..jobs import job_panel, queued
from ..page import View
from ..state.accepted import Accepted, Contest
from ..state.fields import AGAINST, AGAINST_PARAMS, CONNECTIVE, FLOOR, FORMULA, PARAMS, PRIOR, params_text
from ..widgets import attributes, card, error_line, in_browser, number, store, text_box

FIELDS = (FORMULA, PARAMS, AGAINST, AGAINST_PARAMS, FLOOR)

EXAMPLES = {
    "Plain: Hamacher": FORMULA.default,
    "Plain: with a condition": "min(x, y) if x + y > 1.3, xy otherwise",
    "LaTeX: Frank": r"T(x,y) = \log_s\left(1 + \frac{(s^x - 1)(s^y - 1)}{s - 1}\right)",
    "Python: Dombi": "def dombi(x, y, p=2):\n    s = (1/x-1)**p + (1/y-1)**p\n    return 1/(1 + s**(1/p))",
    "torch: Łukasiewicz": "torch.clamp(x + y - 1, min=0)",
    "Excel: Einstein": "=A2*B2/(2-(A2+B2-A2*B2))",
    "Names: a mixture": "0.5*optimal(a,b) + 0.5*a*b",
}


def formula_card(view: View) -> Component:
    names = {entry.title: name for name, entry in (*CATALOGUE.items(), *ALIASES.items())}
    box = dcc.Textarea(
        view["formula"], id="formula", spellCheck=False, placeholder="Paste plain maths, LaTeX or code"
    )
    return card(
        html.Label("Your formula", htmlFor="formula"),
        box,
        error_line("formula-error"),
        html.Div(id="typeset", className="typeset"),
        html.P([html.Span(id="reading"), " ", html.Span(id="fit-note")], className="hint"),
        html.Div([html.Div(id="parameters"), job_panel("fit", "Fit")], className="fitting"),
        store(PARAMS, view),
        dcc.Store(id="typed"),
        dcc.Store(id="fitted"),
        dcc.Store(id="accepted"),
        name="entry",
        tools=[_picker("Examples", EXAMPLES), _picker("Catalogue", names)],
    )


def rival_box(view: View) -> Component:
    return text_box(AGAINST, view, "Second operator g =", "frank, or a formula")


def rival_details(view: View) -> Component:
    parts = [error_line("against-error"), html.Div(id="against-parameters"), html.P(id="duel")]
    return html.Div([*parts, store(AGAINST_PARAMS, view)], className="duel")


def _picker(title: str, texts: dict[str, str]) -> Component:
    options = [html.Option(label, value=text) for label, text in texts.items()]
    return html.Select(
        [html.Option(title, value=""), *options], className="picker", **attributes(aria_label=title)
    )


@callback(
    output={
        "error": Output("formula-error", "children"),
        "against_error": Output("against-error", "children"),
        "floor_error": Output("floor-error", "children"),
        "accepted": Output("accepted", "data"),
        "typeset": Output("typeset", "children"),
        "reading": Output("reading", "children"),
        "sliders": Output("parameters", "children"),
        "against_sliders": Output("against-parameters", "children"),
    },
    inputs=[
        Input("typed", "data"),
        AGAINST.input,
        AGAINST_PARAMS.input,
        FLOOR.input,
        CONNECTIVE.input,
        State("accepted", "data"),
    ],
)
def understand(
    typed: dict[str, Any],
    against: str,
    against_params: str,
    floor: str,
    connective: str,
    before: Accepted | None,
) -> dict[str, Any]:
    """Accept what was typed. On an error only the message changes, so the last good plots stay."""
    shown: dict[str, Any] = dict.fromkeys(
        ("accepted", "typeset", "reading", "sliders", "against_sliders"), no_update
    )
    shown |= {"error": "", "against_error": "", "floor_error": ""}
    against = against if against.strip() else ""
    try:
        rival_values, rival_sliders = _rival(against, against_params)
    except ValueError as error:
        shown["against_error"], rival_sliders = _explained(error, against), []
        against, rival_values = (before["against"], before["against_params"]) if before else ("", {})
    try:
        FLOOR.read(floor)
    except ValueError as error:
        shown["floor_error"], floor = str(error), before["floor"] if before else ""
    try:
        formula, params = read_with(FORMULA.read(typed["formula"]), PARAMS.read(typed["params"]))
        params = _still_meant(params, formula, before if typed["edited"] else None)
        op = operator(from_formula(formula, starting_values(formula) | params), connective=connective)
    except ValueError as error:
        return shown | {"error": _explained(error, typed["formula"])}

    accepted = Accepted(
        formula=typed["formula"],
        params=dict(op.params),
        floor=floor,
        against=against,
        against_params=rival_values,
    )
    if accepted != before:
        shown["accepted"] = accepted
    if not before or before["formula"] != typed["formula"]:
        shown |= {"reading": _with_code(_reading(formula)), "sliders": _sliders(formula, op, PARAMS.key)}
    if not before or before["against"] != against:
        shown["against_sliders"] = rival_sliders
    # MathJax takes over the Markdown's nodes, so only a new key makes a new formula appear.
    latex = f"$$\nf = {op.latex}\n$$"
    return shown | {"typeset": html.Div(dcc.Markdown(latex, mathjax=True), key=latex)}


def _rival(text: str, params: str) -> tuple[dict[str, float], list[Component]]:
    """The values of the second operator's parameters, and their sliders."""
    if not text:
        return {}, []
    formula = read(AGAINST.read(text))
    values = starting_values(formula) | _still_meant(AGAINST_PARAMS.read(params), formula, None)
    op = from_formula(formula, values)
    return dict(op.params), _sliders(formula, op, AGAINST_PARAMS.key)


def _still_meant(
    params: dict[str, float], formula: Formula, edited_from: Accepted | None
) -> dict[str, float]:
    """The values that apply to `formula`. An edit keeps those whose default in the text it left alone."""
    old = read(edited_from["formula"]) if edited_from else formula
    kept = dict(formula.parameters.items() & old.parameters.items()) if old.entry is formula.entry else {}
    return {name: value for name, value in params.items() if name in kept}


def _explained(error: ValueError, text: str) -> list[Any]:
    """The message, and the text around the fault with the fault marked."""
    if not (isinstance(error, OperatorError) and error.span and text.strip()):
        return _with_code(str(error))
    start, end = error.span
    before = text[max(0, start - 24) : start].rpartition("\n")[2]
    after = text[end : end + 24].partition("\n")[0]
    return [*_with_code(str(error)), html.Code([before, html.Mark(text[start:end][:40] or " "), after])]


def _with_code(message: str) -> list[Any]:
    """The reader's messages put code between backticks."""
    parts = re.split(r"`([^`]+)`", message)
    return [html.Samp(part) if place % 2 else part for place, part in enumerate(parts)]


def _reading(formula: Formula) -> str:
    if formula.entry is None:
        return " ".join(
            [
                "Inputs: {} as a, {} as b.".format(*formula.inputs).replace("a as a, b as b", "a and b"),
                *formula.notes,
            ]
        )
    if not (parameter := formula.entry.parameter):
        return f"{formula.entry.title}, from the catalogue."
    limits = (f"{number(value)}: {CATALOGUE[name].title}" for value, name in parameter.limits.items())
    return f"{formula.entry.title}, {parameter.range_text}. At {'; '.join(limits)}."


def _sliders(formula: Formula, op: Operator, field: str) -> list[Component]:
    """assets/formula.js keeps each slider, its box and the `field` in step."""
    prefix, whose = ("", "") if field == PARAMS.key else ("g-", " of g")
    rows: list[Component] = []
    for name, value in op.params.items():
        low, high = _slider_range(formula.entry.parameter if formula.entry else None, value)
        step = 10.0 ** math.floor(math.log10((high - low) / 100))
        slider = dcc.Input(value, "range", id=f"slider-{prefix}{name}", min=low, max=high, step=step)
        box = dcc.Input(f"{value:.15g}", id=f"box-{prefix}{name}", autoComplete="off")
        labelled = [
            html.Label([html.Span(symbol(name) + whose, className="label"), slider]),
            html.Label([html.Span(f"Value of {symbol(name)}{whose}", className="unseen"), box]),
        ]
        rows.append(
            html.Div(
                labelled,
                className="parameter",
                **attributes(data_of=field, data_name=name, data_low=str(low), data_high=str(high)),
            )
        )
    return rows


def _slider_range(parameter: Parameter | None, value: float) -> tuple[float, float]:
    if parameter:
        return min(parameter.slider[0], value), max(parameter.slider[1], value)
    reach = 10.0 ** min(max(math.ceil(math.log10(1.01 * abs(value))), -300), 300) if value else 1.0
    return (0 if value > 0 else -reach), reach


@queued(
    "fit",
    [Output("fitted", "data")],
    [Input("fit-start", "n_clicks"), State("accepted", "data"), PRIOR.state, CONNECTIVE.state],
)
def fit_parameters(
    progress: Progress, _: int, accepted: Accepted, prior: str, connective: str
) -> tuple[dict[str, Any]]:
    contest = Contest.of(accepted, connective)
    best = fit(contest.op, prior, contest.floor, progress=progress)
    # Rounding could step over the end of the valid values.
    params = (
        best.params if best.at_end else {name: float(f"{value:.6g}") for name, value in best.params.items()}
    )
    fields = {
        "formula": accepted["formula"],
        "floor": accepted["floor"],
        "prior": prior,
        "connective": connective,
    }
    return ({"fields": fields, "params": params_text(params), "note": best.note},)


clientside_callback(in_browser("settled"), Output("typed", "data"), FORMULA.input, PARAMS.input)
clientside_callback(in_browser("showParameters"), Input("accepted", "data"), prevent_initial_call=True)
clientside_callback(in_browser("applyFit"), Input("fitted", "data"), prevent_initial_call=True)
