"""Limits on what a client may send, and on what a page may load."""

from pathlib import PurePosixPath

from dash import Dash
from flask import Flask, Response, abort, request

from .. import settings

CALLBACK_PATH = "/_dash-update-component"
SCRIPTS_PATH = "/_dash-component-suites/"
REQUEST_BYTES = settings.MEGABYTE
_ENCODED_UPLOAD_BYTES = settings.UPLOAD_BYTES * 4 // 3
# Python asks the system for these, and Windows may answer text/plain, which `nosniff` makes browsers refuse.
_FILE_TYPES = {".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml"}


def limit_requests(app: Dash) -> None:
    """Hold requests to REQUEST_BYTES, not counting one uploaded file on its way to a job."""
    server: Flask = app.server
    server.config["MAX_CONTENT_LENGTH"] = REQUEST_BYTES + _ENCODED_UPLOAD_BYTES

    def takes_upload(output: str) -> bool:
        callback = app.callback_map[output]
        properties = {source["property"] for source in callback["inputs"] + callback["state"]}
        return bool(callback["background"]) and "contents" in properties

    @server.before_request
    def check_size() -> None:
        if request.path != CALLBACK_PATH:
            return
        if request.content_encoding:
            abort(415, "Compressed requests are not accepted.")
        body = request.get_data()
        if len(body) <= REQUEST_BYTES:
            return
        # Measured before parsing, as JSON of many small values swells thirtyfold in memory.
        if len(body) - _upload_length(body) > REQUEST_BYTES or not takes_upload(request.get_json()["output"]):
            abort(413, "The request is too large.")


def _upload_length(body: bytes) -> int:
    """The length of the first data URL's content."""
    start = body.find(b";base64,")
    return max(0, body.find(b'"', start) - start) if start >= 0 else 0


def send_security_headers(app: Dash) -> None:
    server: Flask = app.server
    policy = "; ".join(
        [
            "default-src 'self'",
            f"script-src 'self' {' '.join(app.csp_hashes())}",
            "style-src 'self' 'unsafe-inline'",  # Dash, Plotly and MathJax all write styles
            "img-src 'self' data: blob:",  # Plotly exports images through these
            "object-src 'none'",
            "base-uri 'none'",
            "form-action 'self'",
            "frame-ancestors 'none'",
        ]
    )

    @server.after_request
    def add_headers(response: Response) -> Response:
        response.headers["X-Content-Type-Options"] = "nosniff"
        if response.status_code < 300 and request.path.startswith(("/assets/", SCRIPTS_PATH)):
            response.mimetype = _FILE_TYPES.get(PurePosixPath(request.path).suffix, response.mimetype or "")
        if response.mimetype != "application/json":
            response.headers["Content-Security-Policy"] = policy
            response.headers["Referrer-Policy"] = "no-referrer"
        return response
