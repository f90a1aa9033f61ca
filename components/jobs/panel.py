"""What a page needs of the queue: the controls of a job, and the decorator that defines it."""

import json
from collections.abc import Callable
from typing import TypeVar

from dash import Input, Output, State, callback, clientside_callback, dcc, html
from dash._utils import create_callback_id
from dash.development.base_component import Component

from . import line, reports
from .process import JOBS, Job

_POLL_MILLISECONDS = 250

_J = TypeVar("_J", bound=Job)

_IN_BROWSER = {
    "idle": reports.IDLE,
    "sending": reports.SENDING,
    "retrying": reports.RETRYING,
    "cancelled": reports.CANCELLED,
    "lost": reports.LOST,
    "tooLarge": reports.REQUEST_TOO_LARGE,
}
"""What assets/jobs.js may say by itself."""


def job_panel(name: str, start: str) -> Component:
    """Start and Cancel buttons, a progress bar and a status line. `data-state` holds the job's state."""
    panel = html.Div(
        [
            html.Button(start, id=f"{name}-start", className="button primary"),
            html.Button("Cancel", id=f"{name}-cancel", className="button", disabled=True),
            html.Progress(id=f"{name}-progress", value="0", max="1", title="Progress"),
            html.Span(reports.IDLE["text"], id=f"{name}-status", role="status"),
            dcc.Store(id=f"{name}-report"),
            dcc.Store(id=f"{name}-outcome", data=dict(reports.IDLE)),
        ],
        id=f"{name}-job",
        className="job",
    )
    setattr(panel, "data-state", "idle")
    return panel


def queued(name: str, outputs: list[Output], inputs: list[Input | State]) -> Callable[[_J], _J]:
    """Run a module-level `job(progress, *values)` in the queue, reporting to `job_panel(name, ...)`.

    The job starts when an Input changes to something other than None, 0 or empty, and can ask
    `dash.ctx.triggered_id` which. The page shows the message of a ValueError. Unless the job
    returns, `outputs` keep their values. Only a job that takes an Upload's `contents`, as Input
    or State, may be sent a large request, whose progress the panel then shows. The job goes on
    while the user is on another page, and its results wait until the first of `outputs` is back.
    """
    report = Output(f"{name}-report", "data")
    declaration = {
        "name": name,
        "output": create_callback_id(outputs, [each for each in inputs if isinstance(each, Input)]),
        "target": outputs[0].component_id,
        "patience": line.WATCH_SECONDS,
        "reports": _IN_BROWSER,
    }
    clientside_callback(
        f"window.dash_clientside.jandor.job({json.dumps(declaration)})",
        Output(f"{name}-job", "data-state"),
        Output(f"{name}-status", "children"),
        Output(f"{name}-progress", "value"),
        Output(f"{name}-start", "disabled"),
        Output(f"{name}-cancel", "disabled"),
        Input(f"{name}-report", "data"),
        Input(f"{name}-outcome", "data"),
    )

    def register(job: _J) -> _J:
        JOBS[name] = job
        callback(
            output=outputs,
            inputs=inputs,
            background=True,
            interval=_POLL_MILLISECONDS,
            running=[(report, reports.SENDING, None)],
            progress=[report],
            cancel=[Input(f"{name}-cancel", "n_clicks")],
            prevent_initial_call=True,
        )(job)
        return job

    return register


def relay(output: str, copy: str) -> None:
    """Pass a job's store on to another. Dash holds back all that follows from `output` while the job runs."""
    clientside_callback(
        f"(data) => window.dash_clientside.set_props({json.dumps(copy)}, {{data}})",
        Input(output, "data"),
        prevent_initial_call=True,
    )
