"""Builds the Dash app."""

from collections.abc import Callable, Collection
from pathlib import Path
from typing import TYPE_CHECKING

from dash import Dash
from dash.development.base_component import Component
from flask import Response, request

from .. import settings
from ..jobs.embedded import EmbeddedManager
from ..jobs.supervisor import prepare
from ..logs import log_to_stderr
from .compression import compress_and_cache
from .errors import handle_errors, limit_responses, report_callback_error
from .fairness import limit_work
from .security import limit_requests, send_security_headers

if TYPE_CHECKING:
    from ..jobs.distributed import DistributedManager

ROOT = Path(__file__).resolve().parents[2]


def create_app(layout: Callable[[], Component], index: str, paths: Collection[str]) -> Dash:
    """Call this once every callback is registered. An address outside `paths` gets the page with a 404."""
    log_to_stderr()
    app = Dash(
        __name__,
        title="jandor",
        update_title=None,
        index_string=index,
        meta_tags=[{"name": "viewport", "content": "width=device-width, initial-scale=1"}],
        include_pages_meta=False,
        assets_folder=str(ROOT / "assets"),
        suppress_callback_exceptions=True,
        background_callback_manager=distributed_manager() if settings.REDIS_URL else EmbeddedManager(),
        on_error=report_callback_error,
        add_log_handler=False,
        health_endpoint="healthz",
        # Spelled out, or environment variables could switch them on.
        compress=False,
        enable_mcp=False,
        shared_storage=None,
    )
    app.layout = layout
    if not settings.REDIS_URL:
        app.server.before_request(prepare)

    def mark_unknown_address(response: Response) -> Response:
        if request.endpoint == "/<path:path>" and request.path not in paths:
            response.status_code = 404
        return response

    compress_and_cache(app.server)
    app.server.after_request(mark_unknown_address)
    handle_errors(app.server)
    limit_responses(app.server)
    limit_requests(app)
    limit_work(app.server)
    send_security_headers(app)
    return app


def distributed_manager() -> "DistributedManager":
    try:
        from ..jobs.distributed import DistributedManager
    except ModuleNotFoundError as error:
        raise SystemExit(
            f"REDIS_URL is set, but {error.name} is missing: install the `redis` extra."
        ) from None
    try:
        return DistributedManager(settings.REDIS_URL)
    except ValueError as error:
        raise SystemExit(f"REDIS_URL cannot be read: {error}") from None
