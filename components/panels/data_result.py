"""The verdict on a user's table, and the ranking behind it."""

import re
from typing import Any

import numpy as np
import pandas as pd
from dash import html
from dash.development.base_component import Component

from jandor_core.data import Table
from jandor_core.operators import Saved

from ..widgets import answer, attributes, card, member_value, menu, menu_item, number, quantity, term
from .column_reading import shortened
from .data_pairs import Pairs, colour_of

_TIED = (
    "The rows cannot tell this operator from the first in its table: over the bootstrap resamples, "
    "the 95 % interval of the difference between their losses reaches zero."
)
_FITTED = "Each family’s parameter is fitted to the pairs on which it is then scored, which flatters it."


def verdict_panel() -> Component:
    return html.Div([answer(id="data-verdict"), html.P(id="data-reasons")], className="verdict result wide")


def departures_card() -> Component:
    title = html.Span(["Furthest from ", term("independence")])
    return card(title, html.Div(id="data-departures"), name="result ranked departures")


def ranking_card(download_job: Component) -> Component:
    files = [menu_item(f"Download the {name} as CSV", id=f"{name}-csv") for name in ("ranking", "pairs")]
    return card(
        html.Span([term("loss", "Mean loss"), " over the pairs"]),
        download_job,
        html.Div(id="data-table"),
        name="result ranked",
        tools=[menu("the ranking", *files)],
    )


def verdict(ranking: pd.DataFrame) -> dict[str, Any]:
    """The library's sentences, with the winner marked and the unit explained."""
    best, (first, *others) = ranking.attrs["best"], ranking.attrs["verdict"]
    title = ranking["title"][best]
    before, _, after = first.partition(f": {title}")
    parts = [term("nats") if part == "nats" else part for part in re.split(r"\b(nats)\b", after, maxsplit=1)]
    winner = quantity(title, colour_of(best, own=title == best))
    return {"data-verdict": [f"{before}: ", winner, *parts], "data-reasons": " ".join(others)}


def no_verdict(table: Table, error: Exception) -> dict[str, Any]:
    events = len(table.columns)
    lack = f"A ranking needs two yes/no columns, and this file has {'only one' if events else 'none'} so far."
    advice = "Say below what the values mean, and it is ranked."
    return {"data-verdict": lack if events < 2 else str(error), "data-reasons": advice}


def departures(ranking: pd.DataFrame, drawn: Pairs) -> Component:
    columns = ranking.attrs["columns"]
    places = {(first, second): at for at, (first, second, *_) in enumerate(drawn["values"])}
    items = []
    for pair in ranking.attrs["departures"]:
        at = places[columns.index(pair["first"]), columns.index(pair["second"])]
        names = f"{shortened(pair['first'], 40)} and {shortened(pair['second'], 40)}"
        link = html.Button(
            names, className="link", title="Inspect this pair", **attributes(data_pair=str(at))
        )
        doubt = html.Small(" (may be chance)") if pair["by_chance"] else None
        items.append(html.Li([link, html.Span([pair["words"], doubt])]))
    if not items:
        return html.P("Every pair is together exactly as often as independence says.")
    hint = html.P("Against what independence says. The strongest evidence comes first.", className="hint")
    return html.Div([html.Ol(items), hint])


def ranking_tables(ranking: pd.DataFrame, own: list[Saved]) -> list[Component]:
    """The fixed operators, and below them the fits, which are no fair rivals."""
    yours = {op.name for op in own}

    def row_of(place: int, name: Any, row: Any) -> Component:
        pick = html.Button(
            row["title"], className="link", title="Plot this operator", **attributes(data_operator=name)
        )
        is_tied = name in ranking.attrs["tied"]
        tags = [
            html.Small(" yours") if name in yours else None,
            html.Small([" ", term("tied", explanation=_TIED)]) if is_tied else None,
            html.Small(row["note"], className="note"),
        ]
        ends = [html.Span(f"{_loss(row['low'])} to"), " ", html.Span(_loss(row["high"]))]
        cells: list[Any] = [
            place,
            [pick, member_value(row), *tags],
            _loss(row["loss"]),
            ends * int(np.isfinite(row["low"])),
        ]
        return html.Tr(list(map(html.Td, cells)), className="leads" if is_tied or place == 1 else "")

    def table(fitted: bool, title: Any) -> Component:
        head = html.Tr([html.Th(cell, scope="col") for cell in ("#", title, "Loss", "95 % interval")])
        rows = ranking[ranking["fitted"] == fitted].iterrows()
        body = [row_of(place, *item) for place, item in enumerate(rows, 1)]
        return html.Table([html.Thead(head), html.Tbody(body)], className="ranking")

    return [table(False, "Fixed operators"), table(True, term("Fitted to these rows", explanation=_FITTED))]


def _loss(value: float) -> str:
    return f"{value:.5f}" if 1e-4 <= value < 1e3 else number(value, 2)
