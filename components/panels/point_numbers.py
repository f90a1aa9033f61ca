"""The lower half of the inspector: the 2×2 table as areas, and the numbers."""

from collections.abc import Mapping
from typing import Any

from dash import html
from dash.development.base_component import Component

import jandor_core as jc
from jandor_core.pointwise import PAPER, Inspection, chained, implied_table

from ..figures.point import ESTIMATES
from ..widgets import attributes, number, term
from .sentences import figures_for
from .setting import Setting

_ROOM_BESIDE_WORDS = 27
"""The characters that a row's three numbers may have before its name shrinks to a symbol."""


def layout() -> Component:
    """All that does not change with the point, so that a drag has little to draw."""
    areas = html.Div(
        [html.Div(className=f"cell-{cell}") for cell in ("11", "10", "01", "00")],
        id="areas",
        role="img",
        **attributes(aria_label="The cells of the table, as areas of the unit square"),
    )
    about = (
        "Each area is the probability of one outcome if the best guess is right. The columns are X and "
        "not X, with Y at the bottom. The event in question is blue. Independence would cut both "
        "columns at the dashed line."
    )
    implied = html.Table(
        [
            html.Thead(html.Tr([html.Td(), html.Th("X", scope="col"), html.Th("not X", scope="col")])),
            html.Tbody(id="implied"),
        ]
    )
    heads: list[Any] = ["guess", [term("loss"), " in ", term("nats")], term("regret")]
    return html.Div(
        [
            html.Div(
                [areas, html.H2(term("The 2×2 table at θ*", explanation=about)), implied], className="pair"
            ),
            html.P(id="chains"),
            html.Table(
                [
                    html.Thead(html.Tr([html.Td(), *(html.Th(head, scope="col") for head in heads)])),
                    html.Tbody(id="estimates"),
                ]
            ),
            html.P(id="constants"),
        ],
        className="point-numbers",
    )


def estimate_rows(seen: Inspection) -> list[Component]:
    figures = figures_for(seen, 6)
    rows = {
        each.name: [number(each.value, figures), number(each.loss, 4), number(each.regret, 4)]
        for each in seen.estimates
    }
    in_words = sum(max(map(len, column)) for column in zip(*rows.values(), strict=True)) <= _ROOM_BESIDE_WORDS
    return [
        _row(ESTIMATES[name].title if in_words else name, cells, className=f"mark {ESTIMATES[name].role}")
        for name, cells in rows.items()
    ]


def of_pair(a: float, b: float, setting: Setting) -> Mapping[str, Any]:
    connective = setting.connective.name
    (both, x_only), (y_only, neither) = implied_table(a, b, setting.prior, setting.connective).tolist()
    z, entropy = jc.normalizer(a, b, connective=connective), jc.kappa_over_z(a, b, connective=connective)
    whose = "" if setting.prior is PAPER else "in the paper’s prior "
    constants = (
        f"P(a,b) = {number(float(jc.marginal_density(a, b)), 4)}; "
        f"{whose}Z = {number(float(z), 4)} and κ/Z = {number(float(entropy), 4)}."
    )
    shares = {"--a": a, "--b": b, "--y-if-x": _share(both, x_only), "--y-if-not-x": _share(y_only, neither)}
    return {
        "areas": {name: f"{share:.3%}" for name, share in shares.items()},
        "event": connective,
        "implied": [
            _row("not Y", [number(x_only, 4), number(neither, 4)]),
            _row("Y", [number(both, 4), number(y_only, 4)]),
        ],
        "chains": "",
        "constants": constants.replace(" = ", "\N{NO-BREAK SPACE}=\N{NO-BREAK SPACE}"),
    }


def of_many(events: list[float], setting: Setting) -> Mapping[str, Any]:
    answers = chained(events, setting.connective.name)
    sentences = [
        "θ* is the direct optimum. Chaining the two-input optimum gives "
        f"{number(answers.min())} to {number(answers.max())}, depending on the order.",
        *(["Your formula is chained from left to right."] if setting.contest else []),
        "The maps and the slice show X and Y alone.",
    ]
    return {"areas": {}, "event": "", "implied": [], "chains": " ".join(sentences), "constants": ""}


def _row(name: str, cells: list[str], **options: Any) -> Component:
    return html.Tr([html.Th(name, scope="row", **options), *map(html.Td, cells)])


def _share(part: float, rest: float) -> float:
    return part / (part + rest) if part else 0.0
