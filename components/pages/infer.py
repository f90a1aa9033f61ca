"""Infer: what some statements about events say of any other probability."""

import math
from typing import Any

from dash import Input, Output, clientside_callback, html
from dash.development.base_component import Component

from jandor_core.common import Progress
from jandor_core.joint import MOST_CHARACTERS, MOST_EVENTS, MOST_STATEMENTS, Answer, answer_all

from ..figures.joint import answer_density
from ..page import View
from ..panels.solver import examples, solver, solver_page, solver_status, text_area
from ..state.fields import Field, whole_number
from ..widgets import (
    answer,
    attributes,
    card,
    fact_list,
    number,
    percent,
    plot_card,
    quantity,
    store,
    table,
    term,
)

EXAMPLES = {
    "Two tests": """# A rare illness, and two imperfect tests for it
P(ill) = 1%
P(first | ill) = 0.9
P(first | not ill) = 0.05
P(second | ill) = 0.8
P(second | not ill) = 0.1

P(ill | first and second) = ?""",
    "Fault tree": """# Two pumps share one power supply
P(pump1) = 0.02
P(pump2) = 0.03
P(power) = 0.001

line1 = pump1 or power
line2 = pump2 or power
down = line1 and line2

P(down) = ?""",
    "Three doors": """# You pick door 1, and the host opens door 3
P(car1) = 1/3
P(car2) = 1/3
P(car1 and car2) = 0
car3 = not car1 and not car2

# He never opens your door or the car’s.
# Given a choice, his habit is unknown.
P(opens3 | car2) = 1
P(opens3 | car3) = 0

P(car2 | opens3) = ?""",
}

KNOWN = Field("known", EXAMPLES["Two tests"], str, label="The text", longest=MOST_CHARACTERS)
ASKED = Field("asked", "0", whole_number, "data")

_LANGUAGE = {
    "Know": "P(a and not b) = 30%",
    "Given": "P(a | b or c) = 1/3",
    "Limit": "0.1 <= P(a) <= 0.2",
    "Name": "down = a and (b or c)",
    "Ask": "P(down | a) = ?",
}
_USUAL = (
    "Maximum entropy: as much independence as the statements allow. It is the product if only single events "
    "are known, and naive Bayes if each sign is known given its cause."
)


def layout(view: View) -> Component:
    entry = card(
        html.Label("What you know, and what you ask", htmlFor=KNOWN.key),
        examples("/infer", {title: {KNOWN.key: text} for title, text in EXAMPLES.items()}),
        text_area(KNOWN, view, "P(rain) = 70%\nP(wet | rain) = 0.9\nP(wet) = ?"),
        solver_status("infer"),
        html.Ul(id="infer-notes", className="remarks outcome"),
        fact_list({name: html.Code(line) for name, line in _LANGUAGE.items()}),
        html.P(
            f"One a line, for up to {MOST_EVENTS} events and {MOST_STATEMENTS} statements.", className="hint"
        ),
        name="knowledge",
    )
    result = plot_card("infer-density", "Where it may lie", html.Div(id="infer-numbers", className="numbers"))
    prior = card(
        "What this assumes",
        html.P(
            "The bounds assume nothing but your statements. The best guess uses the paper’s prior, "
            "Jeffreys’ prior on the one probability that you ask for, because it needs only that "
            "probability’s range. Each question has its own best guess, so several need not fit one joint "
            "table."
        ),
        html.P(
            [
                "It is a best guess under ignorance. If you have data, estimate from them. If you have "
                "good reason to believe in independence, take that figure. ",
                html.A("More in Method", href="/method"),
            ]
        ),
        name="assumptions",
    )
    return html.Div(
        [answer(id="infer-answer"), entry, html.Div(result, className="outcome"), prior, store(ASKED, view)],
        className="joint infer",
    )


@solver("infer", [KNOWN])
def solve(progress: Progress, known: str) -> list[list[Any]]:
    """For each question its sentence, plot and numbers, and the notes on all of them."""
    answers = answer_all(known, progress)
    notes = [html.Li(note) for note in dict.fromkeys(note for each in answers for note in each.notes)]
    return [[_sentence(each), answer_density(each), _numbers(each, answers), notes] for each in answers]


def _shares(found: Answer, *values: float) -> list[str]:
    """In per cent unless the event is very rare, with figures enough to tell the bounds apart."""
    figures = 3 if found.lo == found.hi else max(3, 2 + int(math.log10(found.hi / (found.hi - found.lo))))
    shown = number if 0 < found.hi < 1e-5 else percent
    return [shown(value, min(figures, 15)) for value in values]


def _sentence(found: Answer) -> list[Any]:
    lo, hi, best, usual = _shares(found, found.lo, found.hi, found.optimal, found.max_entropy)
    if found.lo == found.hi:
        return [
            quantity(_name(found)),
            " is ",
            quantity(best, "optimum"),
            ". The statements leave nothing to guess.",
        ]
    return [
        quantity(_name(found)),
        f" may be anywhere from {lo} to {hi}. The best guess is ",
        quantity(best, "optimum"),
        "; ",
        term("independence", explanation=_USUAL),
        " would say ",
        quantity(usual, "product"),
        ".",
    ]


def _name(found: Answer) -> str:
    return found.question if len(found.question) <= 100 else f"{found.question[:98]}…)"


def _numbers(found: Answer, answers: list[Answer]) -> list[Component]:
    guesses = [
        ("best guess θ*", "optimum", found.optimal, 0.0),
        ("independence (maximum entropy)", "product", found.max_entropy, found.regret),
    ]
    rows = [
        (
            html.Span(name, className=f"mark {role}"),
            *_shares(found, value),
            number(found.loss + regret, 4),
            number(regret, 4),
        )
        for name, role, value, regret in guesses
    ]
    parts = [
        table(["", "guess", term("loss", "loss (nats)"), term("regret")], rows),
    ]
    if len(answers) > 1:
        rows = [
            (
                html.Button(
                    _name(each),
                    value=str(place),
                    className="link",
                    **attributes(data_field=ASKED.key, aria_pressed=str(each is found).lower()),
                ),
                *_shares(each, each.lo, each.hi, each.optimal, each.max_entropy),
            )
            for place, each in enumerate(answers)
        ]
        parts.append(table(["question", "from", "to", "best guess", "independence"], rows))
    return [html.Div(each, className="scrolls") for each in parts]


clientside_callback(
    "(answers, asked) => answers?.[asked] ?? answers?.[0] ?? window.dash_clientside.no_update",
    Output("infer-answer", "children"),
    Output("infer-density", "figure"),
    Output("infer-numbers", "children"),
    Output("infer-notes", "children"),
    Input("infer-result", "data"),
    ASKED.input,
    prevent_initial_call=True,
)

PAGE = solver_page("infer", "Infer", (KNOWN, ASKED), layout)
