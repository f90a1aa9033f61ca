"""What the data job sends to the page. The uploaded table itself is dropped when the job ends."""

from typing import Any, TypedDict

import numpy as np
import pandas as pd
from dash import html
from dash.development.base_component import Component

from jandor_core.exports import to_csv
from jandor_core.operators import Saved

from ..widgets import attributes, member_value, number

MOST_DRAWN = 2000
MOST_LISTED = 200_000
_LONGEST_NAME = 60


class Choice(TypedDict):
    title: str
    formula: str
    params: dict[str, float]


class Pairs(TypedDict):
    columns: list[str]
    values: list[list[float]]
    """The first column's place, the second's, the rows in common, a, b and the observed θ₁₁."""
    operators: dict[str, Choice]
    floor: float | None


def drawn_pairs(pairs: pd.DataFrame, ranking: pd.DataFrame, own: list[Saved], floor: float | None) -> Pairs:
    """The pairs to plot, as a seeded sample if they are many, and the operators that can be chosen."""
    if len(pairs) > MOST_DRAWN:
        pairs = pairs.sample(MOST_DRAWN, random_state=0).sort_index()
    columns = list(ranking.attrs["columns"])
    places = {name: place for place, name in enumerate(columns)}
    numbered = pairs.assign(first=pairs["first"].map(places), second=pairs["second"].map(places))
    formulas = {op.name: Choice(title=op.name, formula=op.formula, params=dict(op.params)) for op in own}
    operators = {
        str(name): formulas.get(str(name))
        or Choice(
            title=row["title"],
            formula=str(name),
            params={row["parameter"]: row["value"]} if row["fitted"] else {},
        )
        for name, row in ranking.iterrows()
    }
    short = [name if len(name) <= _LONGEST_NAME else name[: _LONGEST_NAME - 1] + "…" for name in columns]
    return Pairs(columns=short, values=numbered.to_numpy(float).tolist(), operators=operators, floor=floor)


def downloads(pairs: pd.DataFrame, ranking: pd.DataFrame) -> dict[str, str]:
    """The text of each file that the page offers."""
    return {"ranking": to_csv(ranking), "pairs": to_csv(pairs.head(MOST_LISTED), index=False)}


def summary(name: str, ranking: pd.DataFrame, pairs: int, remarks: list[str]) -> list[Component]:
    about, best, optimal = ranking.attrs, ranking[~ranking["fitted"]].iloc[0], ranking["loss"]["optimal"]
    verdict = f"Best with nothing fitted: {best['title']}, losing {best['loss']:.4f} nats"
    verdict += "." if best.name == "optimal" else f" against {optimal:.4f} for the paper’s optimum."
    notes = [
        *remarks,
        *about["notes"],
        *([f"The plots show a random {MOST_DRAWN:,} of the pairs."] if pairs > MOST_DRAWN else []),
        *([f"The download holds the first {MOST_LISTED:,} pairs."] if pairs > MOST_LISTED else []),
        *(f"Left out “{column[:_LONGEST_NAME]}”: {why}." for column, why in about["left_out"].items()),
    ]
    return [
        html.P(
            [
                html.Strong(name),
                f": {about['rows']:,} rows, {len(about['columns'])} yes/no columns, {pairs:,} ordered pairs.",
            ]
        ),
        html.P(verdict, id="data-verdict"),
        html.Ul([html.Li(note) for note in notes], className="hint notes", tabIndex=0),
    ]


def ranking_table(ranking: pd.DataFrame, own: list[Saved]) -> Component:
    yours = {op.name for op in own}

    def cells(place: int, name: Any, row: Any) -> list[Any]:
        pick = html.Button(
            row["title"], className="link", title="Plot this operator", **attributes(data_operator=name)
        )
        origin = html.Small(" fitted in sample" if row["fitted"] else " yours" if name in yours else "")
        interval = (
            ""
            if np.isnan(row["low"]) or np.isinf(row["low"])
            else f"{_loss(row['low'])} to {_loss(row['high'])}"
        )
        return [
            place,
            [pick, member_value(row), origin, html.Small(row["note"], className="note")],
            _loss(row["loss"]),
            interval,
        ]

    head = html.Tr(
        [html.Th(title, scope="col") for title in ("#", "Operator", "Loss (nats)", "95 % interval")]
    )
    body = [
        html.Tr(list(map(html.Td, cells(place, *item)))) for place, item in enumerate(ranking.iterrows(), 1)
    ]
    return html.Table([html.Thead(head), html.Tbody(body)], className="ranking")


def _loss(value: float) -> str:
    return f"{value:.5f}" if 1e-4 <= value < 1e3 else number(value, 2)
