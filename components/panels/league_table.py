"""The league as a sortable table."""

import math
from collections.abc import Callable
from typing import Any

import pandas as pd
from dash import html
from dash.development.base_component import Component

from jandor_core.common import bound, supported, typeset
from jandor_core.exports import percent_above, sampled
from jandor_core.scoring import REFERENCE_FLOOR, Row

from ..state.fields import choice
from ..widgets import attributes, member_value, number


def _loss(row: Row) -> Any:
    text = "not scored" if math.isnan(row["loss"]) else typeset(supported(row["loss"], row["error"]))
    if math.isinf(row["loss"]):
        floored = typeset(supported(row["floored_loss"], row["floored_error"], most=6))
        return [text, html.Small(f" ({floored} at floor {number(REFERENCE_FLOOR)})")]
    return text


def _when_finite(column: str, text: Callable[[Row], str]) -> Callable[[Row], str]:
    return lambda row: text(row) if math.isfinite(row[column]) else ""


_COLUMNS: dict[str, tuple[str, Callable[[Row], Any]]] = {
    "rank": ("#", lambda row: "–" if math.isnan(row["loss"]) else row["rank"]),
    "title": (
        "Operator",
        lambda row: [
            html.A(row["title"], href=row["link"]),
            member_value(row),
            html.Small(row["note"], className="note"),
        ],
    ),
    "loss": ("Loss (nats)", _loss),
    "error": ("Error", _when_finite("loss", lambda row: f"±{typeset(bound(row['error']))}")),
    "regret": (
        "Regret",
        _when_finite("loss", lambda row: typeset(supported(row["regret"], row["error"], most=6))),
    ),
    "percent_above": ("Above optimum", _when_finite("loss", lambda row: f"{typeset(percent_above(row))} %")),
    "paper": ("Paper", _when_finite("paper", lambda row: f"{row['paper']:.4f}")),
    "sampled_loss": ("Monte Carlo ± s.e.", _when_finite("sampled_loss", sampled)),
}

SORT = choice("sort", {sign + column: (column, not sign) for column in _COLUMNS for sign in ("", "-")})


def league_rows(table: pd.DataFrame, sort: tuple[str, bool]) -> Component:
    """`table` is in order of rank. Its `link` column says where each row opens."""
    by, rising = sort if sort[0] in table else ("rank", True)
    # Every measure of loss has the order of the ranks, which also orders the infinite rows.
    column = "rank" if by in ("loss", "regret", "percent_above") else by
    table = table.sort_values(
        column,
        ascending=rising,
        kind="stable",
        key=lambda cells: cells.str.casefold() if by == "title" else cells,
    )
    columns = {key: value for key, value in _COLUMNS.items() if key in table and table[key].notna().any()}
    head = [
        html.Th(
            html.Button(
                title, className="sorter", **attributes(data_sort=f"-{key}" if key == by and rising else key)
            ),
            scope="col",
            **attributes(aria_sort="none" if key != by else "ascending" if rising else "descending"),
        )
        for key, (title, _) in columns.items()
    ]
    rows: list[Any] = table.to_dict("records")
    body = [
        html.Tr([html.Td(cell(row)) for _, cell in columns.values()], className=row["kind"]) for row in rows
    ]
    return html.Table([html.Thead(html.Tr(head)), html.Tbody(body)], className="ranking opens")
