"""Sentences, numbers, and words that explain themselves."""

import math
from collections.abc import Mapping
from typing import Any

from dash import html
from dash.development.base_component import Component

from jandor_core.common import typeset
from jandor_core.formula import symbol

from .wiring import attributes

TERMS = {
    "nats": "The unit of loss: information, measured with the natural logarithm. One nat is 1.44 bits.",
    "loss": "What a guess costs on average: the Kullback–Leibler divergence from the true probability "
    "to the guess. Lower is better.",
    "regret": "What a guess loses beyond the best possible guess. The optimum’s regret is 0.",
    "floor": "Keeps every guess between floor and 1 − floor. A guess of exactly 0 or 1 can lose "
    "infinitely, and a floor such as 1e-8 makes that loss finite.",
    "prior": "How likely each overlap of the two events is taken to be, when only a and b are known. "
    "“Paper” puts Jeffreys’ prior on the overlap θ₁₁ alone; “Dirichlet” puts it on the whole 2×2 table.",
    "more": "The probabilities of up to six further events, such as 0.9, 80%. "
    "The answer is then for all the events at once.",
    "optimum": "θ*, the guess with the least expected loss: the mean, under the prior, "
    "of all the values that a and b allow.",
    "independence": "The assumption that one event says nothing about the other, so that P(X and Y) = ab.",
    "bounds": "The Fréchet bounds: whatever ties the events, P(X and Y) lies between "
    "max(0, a + b − 1) and min(a, b).",
    "t-norm": "An AND of fuzzy logic: commutative, associative, never decreasing, and with f(a, 1) = a.",
    "copula": "An AND that is a joint distribution of two uniform variables: f(a, 0) = 0, f(a, 1) = a, "
    "likewise for b, and no rectangle has a negative probability.",
}


def answer(*children: Any, id: str = "answer") -> Component:
    """The sentence that opens a page, which a screen reader announces when it changes.

    Give it text, `term`s and `quantity`s, here or through `Output(id, "children")`.
    """
    return html.P(list(children), id=id, className="answer", role="status")


def quantity(text: str, role: str = "") -> Component:
    """A number or a name that stands out in a sentence. `role` is a key of `figures.style.COLOURS`."""
    return html.Strong(text, className=f"quantity {role}".strip())


def term(key: str, label: str | None = None, explanation: str | None = None) -> Component:
    """A word that explains itself on hover, focus and tap, through assets/popups.js.

    `term("nats")` and `term("loss", "Mean loss")` take the explanation from TERMS, and
    `term("odds", explanation="…")` brings its own. It takes the focus, so put it beside a button or a link,
    never inside one.
    """
    return html.Span(
        label or key,
        className="term",
        tabIndex=0,
        role="term",
        **attributes(data_explanation=explanation or TERMS[key]),
    )


def number(value: float, figures: int = 6) -> str:
    return typeset(f"{value + 0.0:.{figures}g}")


def percent(fraction: float, figures: int = 3, unit: bool = True) -> str:
    """0.104705 as "10.5 %". Near 1 it takes more figures, so that only certainty reads as 100 %."""
    if 0.9 < fraction < 1:
        figures = min(max(figures, 3 - math.floor(math.log10(100 * (1 - fraction)) + 1e-9)), 17)
    rounded = float(f"{100 * fraction:.{figures}g}")
    text = f"{rounded:.0f}" if 10**figures <= abs(rounded) < 1e6 else f"{100 * fraction + 0.0:.{figures}g}"
    return typeset(text) + ("\N{NO-BREAK SPACE}%" if unit and not math.isnan(fraction) else "")


def member_value(row: Mapping[str, Any]) -> Component | None:
    """The fitted parameter of a family's row."""
    return (
        html.Span(f" {symbol(row['parameter'])} = {number(row['value'], 4)}", className="member")
        if row["parameter"]
        else None
    )
