"""A failure gets one line in the log, and the client a plain message without a traceback."""

import json

from dash import ctx, set_props
from dash.exceptions import DependencyException, InvalidCallbackReturnValue
from flask import Flask, Response, request
from werkzeug.exceptions import BadRequest, HTTPException, InternalServerError, NotFound

from jandor_core.common import DeadlineError

from .. import settings
from ..jobs.reports import too_large
from ..logs import describe, log
from .security import CALLBACK_PATH, SCRIPTS_PATH

_BROKEN = "Something went wrong, so the page was not updated."
_OVERDUE = (
    f"The page was not updated: this needs more than the {settings.REQUEST_SECONDS} s of computing that the "
    "server gives one request. Try something simpler, or use the jandor command, which has no such limit."
)


def report_callback_error(error: Exception) -> None:
    """The callback's outputs keep their values."""
    log.error(
        "The callback for %.200r raised %s", list(ctx.triggered_prop_ids) or ctx.outputs_list, describe(error)
    )
    set_props("notice", {"children": _OVERDUE if isinstance(error, DeadlineError) else _BROKEN})


def limit_responses(server: Flask) -> None:
    """Hold a callback's answer to RESPONSE_BYTES before compression. Other answers are fixed files."""

    @server.after_request
    def check_size(response: Response) -> Response:
        if request.path == CALLBACK_PATH and (size := response.content_length or 0) > settings.RESPONSE_BYTES:
            log.error(
                "The callback for %.200r answered %d bytes (JANDOR_RESPONSE_MB)",
                request.get_json()["output"],
                size,
            )
            notice = {"children": f"The page was not updated: {too_large(size)}"}
            response.set_data(json.dumps({"multi": True, "response": {}, "sideUpdate": {"notice": notice}}))
        return response


def handle_errors(server: Flask) -> None:
    @server.errorhandler(Exception)
    def answer(error: Exception) -> Response:
        refusal = _as_http(error)
        if refusal.code != 404:
            cause = refusal.description if refusal is error else describe(error)
            log.warning("%s %.200r got %s: %s", request.method, request.path, refusal.code, cause)
        response = Response(f"{refusal.description}\n", refusal.code, refusal.get_headers())
        response.mimetype = "text/plain"
        return response


def _as_http(error: Exception) -> HTTPException:
    if isinstance(error, HTTPException):
        return error
    if isinstance(error, DependencyException | FileNotFoundError) and request.path.startswith(SCRIPTS_PATH):
        return NotFound()
    # What a callback raises goes to `report_callback_error`. This is Dash failing to read the request.
    if request.path == CALLBACK_PATH and not isinstance(error, InvalidCallbackReturnValue):
        return BadRequest("This is not a valid callback request.")
    return InternalServerError("The server met an unexpected error.")
