"""The league as a sortable table, with its notes below."""

import math
from collections.abc import Callable, Iterable
from typing import Any

import pandas as pd
from dash import html
from dash.development.base_component import Component

from jandor_core.catalogue import CATALOGUE
from jandor_core.common import bound, typeset
from jandor_core.exports import floored, percent_above, rounded, sampled
from jandor_core.formula import symbol
from jandor_core.scoring import REFERENCE_FLOOR, Row, ranked

from ..state.fields import choice
from ..state.standings import unpack
from ..widgets import attributes, member_value, number

_HEADINGS = {
    "rank": "#",
    "title": "Operator",
    "axioms": "Kind",
    "loss": "Loss (nats)",
    "error": "Error",
    "regret": "Regret",
    "percent_above": "Above optimum",
    "paper": "Paper",
    "sampled_loss": "Monte Carlo ± s.e.",
}
_KINDS = {"both": "t-norm, copula", "t-norm": "t-norm", "copula": "copula"}

SORT = choice("sort", {sign + column: (column, not sign) for column in _HEADINGS for sign in ("", "-")})
ONLY = choice("only", {kind: kind for kind in ("", "t-norm", "copula")})
DIGITS = choice("digits", {"": 4, "all": None})


def listed(packed: Iterable[Row], only: str = "") -> list[Row]:
    """The rows to show, in order of rank. They keep their ranks in the whole league.

    A family whose best member is a fixed operator has no row, and is among that operator's `families`.
    """
    records: list[Any] = ranked(map(unpack, packed)).reset_index().to_dict("records")
    rows = {row["name"]: row | {"families": []} for row in records}
    for row in records:
        parameter = CATALOGUE[row["name"]].parameter if row["kind"] == "family" else None
        if parameter and (fixed := parameter.limits.get(row["value"])):
            rows[fixed]["families"].append(rows.pop(row["name"]))
    return [row for row in rows.values() if not only or row["axioms"] in (only, "both")]


def folded(row: Row) -> str:
    """The rest of a sentence that names the families in a row."""
    members = (
        f"{family['title']} ({symbol(family['parameter'])} = {number(family['value'])})"
        for family in row["families"]
    )
    return f"is also the best member of {', '.join(members)}." if row["families"] else ""


def league_rows(rows: list[Row], sort: tuple[str, bool], figures: int | None) -> list[Component]:
    """The table of the `listed` rows, and its notes. A row's `link` says where it opens."""
    table = pd.DataFrame(rows)
    by, rising = sort if sort[0] in table else ("rank", True)
    # Every measure of loss has the order of the ranks, which also orders the infinite rows.
    column = "rank" if by in ("loss", "regret", "percent_above") else by
    order = table.sort_values(
        column,
        ascending=rising,
        kind="stable",
        key=lambda cells: cells.str.casefold() if by == "title" else cells,
    ).index
    rows = [rows[place] for place in order]
    notes = {row["name"]: note for row in rows if (note := _note(row))}
    marks = {name: "abcdefghijklmnopqrstuvwxyz"[n % 26] * (n // 26 + 1) for n, name in enumerate(notes)}
    cells = {
        key: cell
        for key, cell in _cells(figures, marks).items()
        if key in table and table[key].notna().any() and (key != "error" or figures is None or by == key)
    }
    head = [
        html.Th(
            html.Button(
                _HEADINGS[key],
                className="sorter",
                **attributes(data_sort=f"-{key}" if key == by and rising else key),
            ),
            scope="col",
            className=f"cell-{key}",
            **attributes(aria_sort="none" if key != by else "ascending" if rising else "descending"),
        )
        for key in cells
    ]
    body = [
        html.Tr(
            [
                html.Td(cell(row), className=f"cell-{key}", **attributes(data_label=_HEADINGS[key]))
                for key, cell in cells.items()
            ],
            className=row["kind"],
        )
        for row in rows
    ]
    look = "opens" + " all-digits" * (figures is None)
    footnotes = [html.Li([html.Sup(marks[name]), html.Span(note)]) for name, note in notes.items()]
    return [
        html.Table([html.Thead(html.Tr(head)), html.Tbody(body)], id="standings", className=look),
        html.Ul(footnotes, className="footnotes hint", **attributes(aria_label="Notes")),
    ]


def _note(row: Row) -> str:
    parts = [row["families"] and f"It {folded(row)}", row["note"]]
    return f"{row['title']}. {' '.join(filter(None, parts))}" if any(parts) else ""


def _cells(figures: int | None, marks: dict[str, str]) -> dict[str, Callable[[Row], Any]]:
    def title(row: Row) -> Any:
        count = len(row["families"])
        also = f"and {count} {'families' if count > 1 else 'family'}"
        return [
            html.A(row["title"], href=row["link"]),
            html.Sup(marks[row["name"]]) if row["name"] in marks else None,
            member_value(row),
            html.Span(f" {also}", className="member") if count else None,
        ]

    def loss(row: Row) -> Any:
        if math.isinf(row["loss"]):
            beside = f" {typeset(floored(row, figures))} at floor {number(REFERENCE_FLOOR)}"
            return ["∞", html.Small(beside)]
        return "not scored" if math.isnan(row["loss"]) else typeset(rounded(row, "loss", figures))

    def finite(column: str, text: Callable[[Row], str]) -> Callable[[Row], str | None]:
        return lambda row: text(row) if math.isfinite(row[column]) else None

    return {
        "rank": lambda row: "–" if math.isnan(row["loss"]) else row["rank"],
        "title": title,
        "axioms": lambda row: _KINDS.get(row["axioms"]),
        "loss": loss,
        "error": finite("loss", lambda row: f"±{typeset(bound(row['error']))}"),
        "regret": finite("loss", lambda row: typeset(rounded(row, "regret", figures))),
        "percent_above": finite("loss", lambda row: f"{typeset(percent_above(row))} %"),
        "paper": finite("paper", lambda row: f"{row['paper']:.4f}"),
        "sampled_loss": finite("sampled_loss", sampled),
    }
