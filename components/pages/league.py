"""League: every operator ranked, each family's curve, and Recompute."""

import time
from contextlib import suppress
from typing import Any, TypedDict

import pandas as pd
from dash import Input, Output, State, callback, clientside_callback, ctx, dcc, html
from dash.development.base_component import Component

from jandor_core.catalogue import CATALOGUE
from jandor_core.common import Progress
from jandor_core.exports import league_latex, to_csv
from jandor_core.formula import symbol
from jandor_core.operators import Saved, load_saved
from jandor_core.pointwise import PRIORS, Connective
from jandor_core.scoring import Judge, Row, least_loss, ranked

from ..figures import league as figures
from ..figures.style import Figure
from ..jobs import job_panel, queued
from ..page import Page, View
from ..panels import own_operators
from ..panels.league_table import SORT, league_rows
from ..state import standings
from ..state.fields import CONNECTIVE, FLOOR, PRIOR, choice
from ..state.standings import Settings, Standings, pack, unpack
from ..widgets import (
    card,
    compare_link,
    connective_switch,
    floor_box,
    number,
    plot_card,
    select,
    store,
    switch,
)

ACCURACY = choice("accuracy", {text: float(text) for text in ("1e-6", "1e-8", "1e-10")}, "1e-8")
SAMPLES = choice("samples", {text: int(text) for text in ("0", "100000", "1000000")})
FAMILY = choice("family", {name: entry for name, entry in CATALOGUE.items() if entry.parameter})

_SECONDS_FOR_OWN = 5
"""How long a request may spend on the user's operators. Recompute scores the rest in the queue."""


class Recomputed(TypedDict):
    standings: Standings
    own: dict[str, Row]
    """By the saved operator's `repr`, so that a changed one is not taken for the one that was scored."""


def layout(view: View) -> Component:
    settings = [
        floor_box(view),
        switch(ACCURACY, view, "Accuracy", {text: number(float(text)) for text in ("1e-6", "1e-8", "1e-10")}),
        switch(SAMPLES, view, "Monte Carlo check", {"0": "Off", "100000": "10⁵", "1000000": "10⁶"}),
        job_panel("league", "Recompute"),
    ]
    downloads = [
        html.Button(form, id=f"league-{form.lower()}", className="tool") for form in ("CSV", "LaTeX")
    ]
    families = {name: entry.title for name, entry in CATALOGUE.items() if entry.parameter}
    ranking = card(
        "Average loss under the prior",
        html.P(id="league-about", className="hint"),
        html.P(id="league-pending", className="offer"),
        html.Div(id="league-table", className="scrolls"),
        tools=downloads,
    )
    key = html.P(
        [
            html.Span(text, className=f"mark {kind}")
            for kind, text in (
                ("fixed", "fixed"),
                ("family", "best of a family"),
                ("own", "yours"),
                ("least", "optimum"),
            )
        ],
        className="hint key",
    )
    side = [
        plot_card("bars", "Loss", key),
        plot_card("curve", "Loss against the parameter", select(FAMILY, view, "Family", families)),
        own_operators.panel(),
    ]
    stores = [
        store(SORT, view),
        dcc.Store(id="recomputed"),
        dcc.Store(id="league-rows"),
        dcc.Download(id="league-download"),
    ]
    return html.Div(
        [
            html.Div([connective_switch(view), *settings], className="controls wide"),
            ranking,
            html.Div(side, className="stack"),
            *stores,
        ],
        className="columns league",
    )


@queued(
    "league",
    [Output("recomputed", "data")],
    [
        Input("league-start", "n_clicks"),
        PRIOR.state,
        FLOOR.state,
        ACCURACY.state,
        SAMPLES.state,
        State("saved", "data"),
    ],
)
def recompute(
    progress: Progress, _: int, prior: str, floor: str, accuracy: str, samples: str, stored: Any
) -> tuple[Recomputed]:
    settings = _settings(prior, floor, accuracy, samples)
    own = {}
    for op in _saved(stored):
        progress(0, op.name)
        own[repr(op)] = pack(_own_row(op, settings))
    return (Recomputed(standings=standings.compute(settings, progress), own=own),)


def _settings(prior: str, floor: str, accuracy: str, samples: str) -> Settings:
    return Settings(
        prior=PRIOR.read(prior).name,
        floor=FLOOR.read(floor),
        tolerance=ACCURACY.read(accuracy),
        samples=SAMPLES.read(samples),
    )


def _saved(stored: Any) -> list[Saved]:
    with suppress(ValueError):  # the list of operators shows why
        return load_saved(stored)
    return []


def _own_row(op: Saved, settings: Settings) -> Row:
    return Judge(connective=op.connective, **settings).own_row(op.name, op.formula, op.params)


def _current(prior: str, recomputed: Recomputed | None) -> Recomputed:
    if recomputed and recomputed["standings"]["settings"]["prior"] == prior:
        return recomputed
    return Recomputed(standings=standings.stored(PRIOR.read(prior).name), own={})


@callback(
    Output("league-rows", "data"),
    Output("league-about", "children"),
    Input("kept-league", "data"),
    Input("saved", "data"),
    PRIOR.input,
    CONNECTIVE.input,
)
def gather(
    recomputed: Recomputed | None, stored: Any, prior: str, connective_name: str
) -> tuple[list[Row], str]:
    """The catalogue's rows and the user's, each with the link that opens it in Compare."""
    current, connective = _current(prior, recomputed), CONNECTIVE.read(connective_name)
    settings = current["standings"]["settings"]
    floor = FLOOR.read(str(settings["floor"] or ""))
    shared = {"prior": prior, "connective": connective.name, "floor": f"{floor:g}" if floor else ""}
    rows = []
    for row in current["standings"]["rows"]:
        link = compare_link(
            row["name"], {row["parameter"]: row["value"]} if row["parameter"] else {}, **shared
        )
        rows.append(row | {"title": connective.own_titles.get(row["name"], row["title"]), "link": link})

    deadline, waiting = time.monotonic() + _SECONDS_FOR_OWN, 0
    for op in (op for op in _saved(stored) if op.connective == connective.name):
        if repr(op) not in current["own"] and time.monotonic() > deadline:
            waiting += 1
            continue
        quick = Settings(prior=prior, floor=floor, tolerance=max(settings["tolerance"], 1e-8), samples=0)
        own = current["own"].get(repr(op)) or pack(_own_row(op, quick))
        rows.append(own | {"link": compare_link(op.formula, op.params, **shared)})
    return rows, _about(settings, connective, current is recomputed, waiting)


def _about(settings: Settings, connective: Connective, fresh: bool, waiting: int) -> str:
    floor = f"floor {number(settings['floor'])}" if settings["floor"] else "no floor"
    draws = f", checked by {settings['samples']:,} seeded draws" if settings["samples"] else ""
    return " ".join(
        [
            f"{'Recomputed' if fresh else 'Precomputed'}: {PRIORS[settings['prior']].title} prior, {floor},",
            f"accuracy {number(settings['tolerance'])}{draws}. Each family is at its best parameter.",
            f"Each {connective.title} scores as the AND that it is the dual of." * connective.negates_result,
            f"Recompute to score {waiting} more of your operators." * bool(waiting),
        ]
    ).strip()


@callback(
    Output("league-pending", "children"),
    Input("kept-league", "data"),
    PRIOR.input,
    FLOOR.input,
    ACCURACY.input,
    SAMPLES.input,
)
def show_pending(recomputed: Recomputed | None, *texts: str) -> str:
    try:
        applied = _settings(*texts) == _current(texts[0], recomputed)["standings"]["settings"]
    except ValueError as error:
        return str(error)
    return "" if applied else "Press Recompute to apply the settings above."


def _table(rows: list[Row]) -> pd.DataFrame:
    return ranked(map(unpack, rows))


@callback(Output("league-table", "children"), Input("league-rows", "data"), SORT.input)
def show_table(rows: list[Row], sort: str) -> Component:
    return league_rows(_table(rows), SORT.read(sort))


@callback(Output("bars", "figure"), Input("league-rows", "data"), PRIOR.state)
def show_bars(rows: list[Row], prior: str) -> Figure:
    records: list[Any] = _table(rows).to_dict("records")
    return figures.bars(records, least_loss(PRIOR.read(prior)))


@callback(Output("curve", "figure"), FAMILY.input, PRIOR.input, Input("kept-league", "data"))
def show_curve(family: str, prior: str, recomputed: Recomputed | None) -> Figure:
    entry, current = FAMILY.read(family), _current(prior, recomputed)["standings"]
    best = next(unpack(row) for row in current["rows"] if row["name"] == entry.name)
    values, losses = current["curves"][entry.name]
    return figures.curve(
        values,
        losses,
        symbol(best["parameter"]),
        (best["value"], best["loss"]),
        least_loss(PRIOR.read(prior)),
    )


@callback(
    Output("league-download", "data"),
    Input("league-csv", "n_clicks"),
    Input("league-latex", "n_clicks"),
    State("league-rows", "data"),
    prevent_initial_call=True,
)
def download(_csv: int | None, _latex: int | None, rows: list[Row]) -> dict[str, str]:
    table = _table(rows).drop(columns="link")
    if ctx.triggered_id == "league-csv":
        return {"content": to_csv(table), "filename": "jandor-league.csv"}
    return {"content": league_latex(table), "filename": "jandor-league.tex"}


# A job's output must be on its page. The shell's copy outlives a visit to Compare.
clientside_callback(
    '(result) => dash_clientside.set_props("kept-league", {data: result})',
    Input("recomputed", "data"),
    prevent_initial_call=True,
)

PAGE = Page("/league", "League", (CONNECTIVE, FLOOR, ACCURACY, SAMPLES, SORT, FAMILY), layout)
