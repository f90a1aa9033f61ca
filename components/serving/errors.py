"""A failure gets one line in the log, and the client a plain message without a traceback."""

from dash import ctx, set_props
from dash.exceptions import DependencyException, InvalidCallbackReturnValue
from flask import Flask, Response, request
from werkzeug.exceptions import BadRequest, HTTPException, InternalServerError, NotFound

from ..logs import describe, log
from .security import CALLBACK_PATH

_SCRIPTS_PATH = "/_dash-component-suites/"


def report_callback_error(error: Exception) -> None:
    """The callback's outputs keep their values."""
    log.error(
        "The callback for %.200r raised %s", list(ctx.triggered_prop_ids) or ctx.outputs_list, describe(error)
    )
    set_props("notice", {"children": "Something went wrong, so the page was not updated."})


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
    if isinstance(error, DependencyException | FileNotFoundError) and request.path.startswith(_SCRIPTS_PATH):
        return NotFound()
    # What a callback raises goes to `report_callback_error`. This is Dash failing to read the request.
    if request.path == CALLBACK_PATH and not isinstance(error, InvalidCallbackReturnValue):
        return BadRequest("This is not a valid callback request.")
    return InternalServerError("The server met an unexpected error.")
