"""Your data: which AND fits a table of yes/no columns."""

from collections.abc import Mapping
from typing import Any

from dash import Input, Output, State, clientside_callback, dcc, html
from dash.development.base_component import Component

from jandor_core import DataError, OperatorError, score_data
from jandor_core.common import Progress, stage
from jandor_core.data import EXAMPLE, EXAMPLE_CREDIT, Table, TooFewEvents, observed_pairs, read_table
from jandor_core.exports import to_csv
from jandor_core.operators import load_saved
from jandor_core.pointwise import AND

from .. import settings
from ..jobs import job_panel, queued
from ..page import Outdated, Page, View
from ..panels import column_reading, data_pairs, data_result
from ..panels.data_pairs import OPERATOR, PAIR
from ..state.fields import FLOOR, choice
from ..widgets import button, floor_box, in_browser, store, upload_button, uploaded_bytes

SOURCE = choice("source", {"": False, "example": True})

_FILE = [State("upload", "contents"), State("upload", "filename")]
_SHOWN = {
    "data-verdict": "children",
    "data-reasons": "children",
    "data-summary": "children",
    "data-departures": "children",
    "data-table": "children",
    "data-reading": "data",
    "data-pairs": "data",
    "data-ranking": "data",
}


def layout(view: View) -> Component:
    controls = [
        upload_button("upload", "Choose a file", "button primary", settings.UPLOAD_BYTES),
        button("Try the example survey", "example"),
        floor_box(view),
        job_panel("data", "Rank again"),
    ]
    welcome = html.Div(
        [
            html.H2("Which AND fits your data?"),
            html.P(
                "Optimal under a prior does not mean best on given data. For every pair of yes/no columns, "
                "jandor compares each operator’s guess with how often both are really yes."
            ),
            html.P(
                f"Choose a CSV, TSV, xlsx or ARFF file of up to {settings.UPLOAD_BYTES // settings.MEGABYTE} "
                "MB: answers such as 0/1 or yes/no, ticks, a table of counts, or baskets. You see how it is "
                "read, and can correct that. The server does not keep it.",
                className="hint",
            ),
        ],
        className="card welcome wide",
    )
    stores = [
        *(store(field, view) for field in (SOURCE, OPERATOR, PAIR)),
        *(dcc.Store(id=name) for name, prop in _SHOWN.items() if prop == "data"),
        *(dcc.Store(id=name) for name in ("data-request", "data-choices", "pairs-request", "pairs-file")),
    ]
    return html.Div(
        [
            html.Div(controls, className="controls wide"),
            welcome,
            data_result.verdict_panel(),
            data_result.departures_card(),
            column_reading.panel(),
            data_result.ranking_card(job_panel("pairs", "Try again")),
            data_pairs.panel(),
            *stores,
        ],
        className="columns data",
    )


def _file_name(request: Mapping[str, Any], name: str | None) -> str:
    return EXAMPLE.name if request["example"] else str(name)[:200]


def _read(request: Mapping[str, Any], contents: str | None, name: str | None, progress: Progress) -> Table:
    """The browser holds the file, and sends it with each request."""
    if not (request["example"] or contents):
        raise ValueError("Choose a file first, or try the example.")
    source = EXAMPLE if request["example"] else uploaded_bytes(str(contents))
    options = column_reading.options(request.get("choices"))
    return read_table(source, _file_name(request, name), progress, **options)


@queued(
    "data",
    [Output(*shown) for shown in _SHOWN.items()],
    [Input("data-request", "data"), *_FILE, FLOOR.state, State("saved", "data")],
)
def rank(
    progress: Progress,
    request: dict[str, Any],
    contents: str | None,
    name: str | None,
    floor_text: str,
    stored: Any,
) -> list[Any]:
    floor, remarks = FLOOR.read(floor_text), [EXAMPLE_CREDIT] if request["example"] else []
    own, operators = [op for op in load_saved(stored) if op.connective == AND.name], {}
    for op in own:
        try:
            operators[op.name] = op.operator()
        except OperatorError as error:
            remarks.append(f"Left out your “{op.name}”: {error}")

    table = None
    try:
        table = _read(request, contents, name, stage(progress, 0, 0.2))
        ranking = score_data(table, operators=operators, floor=floor, progress=progress)
    except DataError as error:
        table = error.table if isinstance(error, TooFewEvents) else table
        if table is None or not column_reading.can_be_corrected(table):
            raise
        notes, shown = table.notes, data_result.no_verdict(table, error)
    else:
        pairs = observed_pairs(table)
        drawn = data_pairs.drawn(pairs, ranking, own, floor)
        notes = (*ranking.attrs["notes"], *data_pairs.limits(len(pairs)))
        shown = data_result.verdict(ranking) | {
            "data-departures": data_result.departures(ranking, drawn),
            "data-table": data_result.ranking_tables(ranking, own),
            "data-pairs": drawn,
            "data-ranking": to_csv(ranking),
        }
    shown["data-summary"] = column_reading.summary(_file_name(request, name), table, [*remarks, *notes])
    shown["data-reading"] = column_reading.described(table) | {"request": request, "floor": floor}
    return [shown.get(part) for part in _SHOWN]


@queued("pairs", [Output("pairs-file", "data")], [Input("pairs-request", "data"), *_FILE])
def list_pairs(
    progress: Progress, request: dict[str, Any], contents: str | None, name: str | None
) -> list[Any]:
    return [data_pairs.listed(_read(request, contents, name, progress))]


clientside_callback(
    in_browser("requestTable"),
    Output("data-request", "data"),
    Input("upload", "contents"),
    Input("example", "n_clicks"),
    Input("data-start", "n_clicks"),
    SOURCE.input,
    State("data-request", "data"),
    State("data-choices", "data"),
)
clientside_callback(
    in_browser("requestPairs"),
    Output("pairs-request", "data"),
    Input("pairs-csv", "n_clicks"),
    Input("pairs-start", "n_clicks"),
    State("data-reading", "data"),
    State("data-request", "data"),
    prevent_initial_call=True,
)
clientside_callback(in_browser("savePairs"), Input("pairs-file", "data"), prevent_initial_call=True)
clientside_callback(
    in_browser("saveRanking"),
    Input("ranking-csv", "n_clicks"),
    State("data-ranking", "data"),
    prevent_initial_call=True,
)

_RANKED = ".verdict, #data-departures, #data-table, .pair-plots :is(.frame, p)"
_OUTDATED = (
    Outdated(
        '.data:has(#data-summary > *) #data-job:is([data-state="waiting"], [data-state="running"])',
        "The dimmed results are from before the ranking that is under way.",
    ),
    Outdated("[data-other-file]", "The dimmed results are for an earlier file."),
    Outdated(
        "[data-other-floor]",
        "The dimmed results are for another floor. Rank again to apply this one.",
        _RANKED,
    ),
    Outdated(
        "[data-unranked]",
        "The dimmed results lack your changes to the reading. Rank again to apply them.",
        _RANKED,
    ),
    Outdated(
        "[data-other-operators]",
        "Your saved operators have changed. Rank again to include them as they are.",
        _RANKED,
    ),
)

PAGE = Page(
    "/data",
    "Your data",
    (SOURCE, FLOOR, OPERATOR, PAIR),
    layout,
    results=f"{_RANKED}, #data-summary, #data-columns",
    outdated=_OUTDATED,
    kept=(
        "upload.contents",
        "upload.filename",
        "data-request.data",
        "data-choices.data",
        *map(".".join, _SHOWN.items()),
    ),
)
