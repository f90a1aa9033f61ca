"""Text boxes whose result comes at once if it is quick, and through the queue if it is not.

The result lands in the store `{name}-result`, and a refusal in `{name}-error`. assets/joint.js has the rest.
"""

import time
from collections.abc import Callable, Mapping, Sequence
from functools import wraps
from typing import Any, TypeAlias
from urllib.parse import urlencode

from dash import Input, Output, State, callback, clientside_callback, dcc, html, no_update
from dash.development.base_component import Component

from jandor_core.common import DeadlineError, Progress
from jandor_core.joint import KnowledgeError

from ..jobs import job_panel, queued, relay
from ..page import Outdated, Page, View
from ..state.fields import Field
from ..widgets import error_line, in_browser

_QUICK_SECONDS = 1.4

Solve: TypeAlias = Callable[..., Any]
"""Takes a `Progress` and the value of each field."""


def text_area(field: Field[str], view: View, placeholder: str) -> Component:
    return dcc.Textarea(view[field.key], id=field.key, spellCheck=False, placeholder=placeholder)


def examples(path: str, queries: Mapping[str, Mapping[str, str]]) -> Component:
    links = [html.A(title, href=f"{path}?{urlencode(query)}") for title, query in queries.items()]
    return html.P([html.Span("Examples", className="label"), *links], className="examples")


def solver_status(name: str) -> Component:
    stores = [
        dcc.Store(id=f"{name}-{part}") for part in ("typed", "quick", "request", "slow", "solved", "result")
    ]
    job = html.Div(job_panel(name, "Start again"), id=f"{name}-queue", className="queue", hidden=True)
    return html.Div([error_line(f"{name}-error"), job, *stores], className="solver")


def solver_page(
    name: str, title: str, fields: tuple[Field[Any], ...], layout: Callable[[View], Component]
) -> Page:
    """The page at /`name`, whose results are its answer and all of the class `outcome`."""
    unsolved = ".joint:has(> .answer:not(:empty)) :is(.solver .error:not(:empty), .queue:not([hidden]))"
    return Page(
        f"/{name}",
        title,
        fields,
        layout,
        results=".outcome, .answer:not(:empty)",
        outdated=(Outdated(unsolved, "The dimmed results are for an earlier text."),),
        kept=(f"{name}-request.data", f"{name}-solved.data"),
    )


def solver(name: str, fields: Sequence[Field[Any]]) -> Callable[[Solve], Solve]:
    """Declares the function that works out a page's result from its `fields`."""
    typed, quick, request, slow = (f"{name}-{part}" for part in ("typed", "quick", "request", "slow"))
    clientside_callback(
        in_browser("afterTyping"),
        Output(typed, "data"),
        *(each.input for each in fields),
        State(typed, "data"),
        State(request, "data"),
    )
    clientside_callback(
        in_browser("showOutcome"),
        Output(f"{name}-result", "data"),
        Output(f"{name}-error", "children"),
        Output(f"{name}-queue", "hidden"),
        Input(quick, "data"),
        Input(f"{name}-solved", "data"),
        prevent_initial_call=True,
    )
    relay(slow, f"{name}-solved")

    def register(solve: Solve) -> Solve:
        @wraps(solve)  # a job's process finds it by that name
        def outcome(progress: Progress, texts: list[str], *_: object) -> tuple[dict[str, Any]]:
            try:
                values = [field.read(text) for field, text in zip(fields, texts, strict=True)]
                return ({"texts": texts, "result": solve(progress, *values)},)
            except ValueError as error:
                return ({"texts": texts, "error": _explained(error)},)

        queued(name, [Output(slow, "data")], [Input(request, "data"), Input(f"{name}-start", "n_clicks")])(
            outcome
        )

        @callback(
            Output(quick, "data"), Output(request, "data"), Input(typed, "data"), prevent_initial_call=True
        )
        def at_once(texts: list[str]) -> tuple[Any, Any]:
            start = time.thread_time()

            def impatient(fraction: float, message: str) -> None:
                if time.thread_time() - start > _QUICK_SECONDS * min(0.2 + fraction, 1):
                    raise DeadlineError

            try:
                return *outcome(impatient, texts), no_update
            except DeadlineError:
                return {"texts": texts}, texts

        return outcome

    return register


def _explained(error: ValueError) -> list[Any]:
    """The message, and the line at fault with its span marked."""
    if not (isinstance(error, KnowledgeError) and error.span):
        return [str(error)]
    text, (start, end) = error.text, error.span
    before, after = text[:start].rpartition("\n")[2][-50:], text[end:].partition("\n")[0][:50]
    return [str(error), html.Code([before, html.Mark(text[start:end][:100]), after])]
