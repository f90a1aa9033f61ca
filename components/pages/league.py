"""League: every operator ranked, each family's curve, and Recompute."""

import math
import time
from contextlib import suppress
from typing import Any, TypedDict

import pandas as pd
from dash import Input, Output, State, callback, ctx, dcc, html
from dash.development.base_component import Component

from jandor_core.catalogue import CATALOGUE
from jandor_core.common import DeadlineError, Progress
from jandor_core.exports import league_float, league_settings, spreadsheet_csv
from jandor_core.formula import symbol
from jandor_core.operators import Saved, check_axioms, load_saved
from jandor_core.scoring import Judge, Row, landmarks, least_loss, ranked

from ..figures import league as figures
from ..figures.style import Figure, captioned, settings_text
from ..jobs import job_panel, queued, relay
from ..page import Outdated, Page, View
from ..panels import own_operators
from ..panels.league_table import DIGITS, ONLY, SORT, folded, league_rows, listed
from ..panels.league_verdict import verdict
from ..settings import REQUEST_SECONDS
from ..state import standings
from ..state.fields import CONNECTIVE, FLOOR, PRIOR, choice
from ..state.standings import Settings, Standings, pack, params_of, unpack
from ..widgets import (
    answer,
    card,
    compare_link,
    connective_switch,
    floor_box,
    menu,
    menu_item,
    number,
    plot_card,
    select,
    store,
    switch,
    term,
)

ACCURACY = choice("accuracy", {text: float(text) for text in ("1e-6", "1e-8", "1e-10")}, "1e-8")
SAMPLES = choice("samples", {text: int(text) for text in ("0", "100000", "1000000")})
FAMILY = choice("family", {name: entry for name, entry in CATALOGUE.items() if entry.parameter})

_SECONDS_FOR_OWN = 0.75 * REQUEST_SECONDS
"""How long a request may spend on the user's operators. Recompute scores the rest in the queue."""


class Recomputed(TypedDict):
    standings: Standings
    own: dict[str, Row]
    """By the saved operator's `repr`, so that a changed one is not taken for the one that was scored."""


def layout(view: View) -> Component:
    families = {name: entry.title for name, entry in CATALOGUE.items() if entry.parameter}
    key = [html.Span(text, className=f"mark {role}") for role, text in figures.ROLES.items()]
    side = [
        plot_card("bars", "Loss", html.P(key, className="hint key")),
        plot_card("curve", "Loss against the parameter", select(FAMILY, view, "Family", families)),
        own_operators.panel(),
    ]
    return html.Div(
        [
            html.Div([answer(id="verdict"), _controls(view)], className="wide"),
            _ranking(view),
            html.Div(side, className="stack", id="league-side"),
            store(SORT, view),
            *(dcc.Store(id=name) for name in ("recomputed", "league-rows", "league-settings")),
            dcc.Download(id="league-download"),
        ],
        className="columns league",
    )


def _controls(view: View) -> Component:
    kinds = {"": "All", "t-norm": "t-norms", "copula": "Copulas"}
    settings = [
        floor_box(view),
        switch(ACCURACY, view, "Accuracy", {text: number(float(text)) for text in ("1e-6", "1e-8", "1e-10")}),
        switch(SAMPLES, view, "Monte Carlo check", {"0": "Off", "100000": "10⁵", "1000000": "10⁶"}),
        job_panel("league", "Recompute"),
    ]
    return html.Div(
        [
            switch(ONLY, view, "Show", kinds, show_label=False),
            connective_switch(view),
            html.Div(settings, className="controls recompute"),
        ],
        className="controls",
    )


def _ranking(view: View) -> Component:
    downloads = [menu_item(f"Download {form}", id=f"league-{form.lower()}") for form in ("CSV", "LaTeX")]
    words: list[Any] = [
        *["The ", term("loss"), " is in ", term("nats"), ", and ", term("regret")],
        *[" is what exceeds the optimum’s. An operator may be a ", term("t-norm"), ", a ", term("copula")],
        ", both or neither. A row opens in Compare.",
    ]
    return card(
        "Average loss",
        html.P(id="league-about", className="hint"),
        html.P(id="league-pending", className="offer"),
        html.Div(id="league-table"),
        html.P(words, className="hint"),
        tools=[switch(DIGITS, view, "Digits", {"": "4", "all": "All"}), menu("the league", *downloads)],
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
    row = Judge(connective=op.connective, **settings).own_row(op.name, op.formula, op.params)
    scored = None if math.isnan(row["loss"]) else op.operator()
    return row | {"axioms": check_axioms(scored, landmarks(scored)).verdict if scored else ""}


def _current(prior: str, recomputed: Recomputed | None) -> Recomputed:
    if recomputed and recomputed["standings"]["settings"]["prior"] == prior:
        return recomputed
    return Recomputed(standings=standings.stored(PRIOR.read(prior).name), own={})


@callback(
    Output("league-rows", "data"),
    Output("league-settings", "data"),
    Output("league-about", "children"),
    Input("kept-league", "data"),
    Input("saved", "data"),
    PRIOR.input,
    CONNECTIVE.input,
)
def gather(
    recomputed: Recomputed | None, stored: Any, prior: str, connective_name: str
) -> tuple[list[Row], dict[str, Any], Component]:
    """The catalogue's rows and the user's, each with the link that opens it in Compare."""
    current, connective = _current(prior, recomputed), CONNECTIVE.read(connective_name)
    settings = current["standings"]["settings"]
    floor = FLOOR.read(str(settings["floor"] or ""))
    shared = {"prior": prior, "connective": connective.name, "floor": repr(floor) if floor else ""}
    rows = []
    for row in current["standings"]["rows"]:
        link = compare_link(row["name"], params_of(row), **shared)
        rows.append(row | {"title": connective.own_titles.get(row["name"], row["title"]), "link": link})

    deadline, waiting = time.thread_time() + _SECONDS_FOR_OWN, 0
    quick = Settings(prior=prior, floor=floor, tolerance=max(settings["tolerance"], 1e-8), samples=0)
    for op in (op for op in _saved(stored) if op.connective == connective.name):
        own = current["own"].get(repr(op))
        if not own and time.thread_time() < deadline:
            with suppress(DeadlineError):
                own = pack(_own_row(op, quick))
        if own:
            rows.append(own | {"link": compare_link(op.formula, op.params, **shared)})
        else:
            waiting += 1
    applied: dict[str, Any] = {**settings, "connective": connective.name}
    fresh = current is recomputed
    return rows, applied, html.Span(_about(Judge(**applied), fresh, waiting), className="recomputed" * fresh)


def _about(judge: Judge, fresh: bool, waiting: int) -> str:
    connective = judge.connective
    return " ".join(
        [
            f"{'Recomputed' if fresh else 'Precomputed'}: {league_settings(judge)}",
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


# The rows travel with the settings that gave them, so that no caption can speak of others.
_LEAGUE = (Input("league-rows", "data"), State("league-settings", "data"))


@callback(
    Output("verdict", "children"),
    Output("league-table", "children"),
    *_LEAGUE,
    ONLY.input,
    SORT.input,
    DIGITS.input,
)
def show_table(
    rows: list[Row], settings: dict[str, Any], only: str, sort: str, digits: str
) -> tuple[list[Any], list[Component]]:
    table = league_rows(listed(rows, ONLY.read(only)), SORT.read(sort), DIGITS.read(digits))
    return verdict(rows, ONLY.read(only), Judge(**settings)), table


def _selection(only: str) -> str:
    return f"Only those that are a {only} as an AND are shown." * bool(only)


@callback(Output("bars", "figure"), Output("league-side", "style"), *_LEAGUE, ONLY.input)
def show_bars(rows: list[Row], settings: dict[str, Any], only: str) -> tuple[Figure, dict[str, int]]:
    shown, judge = listed(rows, ONLY.read(only)), Judge(**settings)
    drawn = figures.bars(shown, least_loss(judge.prior), judge.prior.name)
    caption = ("Average loss of each operator.", league_settings(judge), _selection(only))
    return captioned(drawn, *caption), {"--bars": len(shown)}


@callback(
    Output("curve", "figure"), FAMILY.input, PRIOR.input, CONNECTIVE.input, Input("kept-league", "data")
)
def show_curve(family: str, prior: str, connective: str, recomputed: Recomputed | None) -> Figure:
    entry, current = FAMILY.read(family), _current(prior, recomputed)["standings"]
    best = next(unpack(row) for row in current["rows"] if row["name"] == entry.name)
    values, losses = current["curves"][entry.name]
    letter = symbol(best["parameter"])
    drawn = figures.curve(
        values, losses, letter, (best["value"], best["loss"]), least_loss(PRIOR.read(prior))
    )
    settings = settings_text(prior, CONNECTIVE.read(connective).name, current["settings"]["floor"])
    return captioned(drawn, f"Average loss of the {entry.title} family against {letter}.", settings)


@callback(
    Output("league-download", "data"),
    Input("league-csv", "n_clicks"),
    Input("league-latex", "n_clicks"),
    State("league-rows", "data"),
    State("league-settings", "data"),
    ONLY.state,
    DIGITS.state,
    prevent_initial_call=True,
)
def download(
    _csv: int | None, _latex: int | None, rows: list[Row], settings: dict[str, Any], only: str, digits: str
) -> dict[str, str]:
    """The CSV has every row and digit. The LaTeX has those on the page."""
    if ctx.triggered_id == "league-csv":
        table = ranked(map(unpack, rows)).drop(columns=["link", "axioms"])
        return {"content": spreadsheet_csv(table), "filename": "jandor-league.csv"}
    shown = listed(rows, ONLY.read(only))
    remarks = [_selection(only), *(f"{row['title']} {folded(row)}" for row in shown if row["families"])]
    latex = league_float(
        pd.DataFrame(shown), Judge(**settings), DIGITS.read(digits), " ".join(remarks).strip()
    )
    return {"content": latex, "filename": "jandor-league.tex"}


relay("recomputed", "kept-league")

PAGE = Page(
    "/league",
    "League",
    (CONNECTIVE, FLOOR, ACCURACY, SAMPLES, SORT, FAMILY, ONLY, DIGITS),
    layout,
    results="#verdict, #league-table, .league .frame",
    outdated=(
        Outdated(
            "#league-pending:not(:empty)",
            "The dimmed results are for other settings until Recompute has run.",
        ),
    ),
)
