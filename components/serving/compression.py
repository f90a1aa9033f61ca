"""Compresses responses, and lets browsers keep static files."""

from dash.fingerprint import check_fingerprint
from flask import Flask, Request, Response, request
from flask_compress import Compress

_YEAR = 365 * 24 * 3600


class _Bundles:
    """Compressed scripts of Dash and Plotly: few, large, and the same for as long as the server runs."""

    def __init__(self) -> None:
        self._kept: dict[str, bytes] = {}

    @staticmethod
    def key(request: Request) -> str:
        """Empty for any other response. A client can vary the fingerprint, so that is left out."""
        path = (request.view_args or {}).get("fingerprinted_path")
        return f"{request.path.removesuffix(path)}{check_fingerprint(path)[0]}" if path else ""

    def get(self, key: str) -> bytes | None:
        return self._kept.get(key)

    def set(self, key: str, value: bytes) -> None:
        _encoding, _, path = key.partition(";")
        if path:
            self._kept[key] = value


def compress_and_cache(server: Flask) -> None:
    server.config.update(COMPRESS_CACHE_BACKEND=_Bundles, COMPRESS_CACHE_KEY=_Bundles.key)
    Compress(server)

    @server.after_request
    def cache_assets(response: Response) -> Response:
        if request.path.startswith("/assets/") and response.status_code == 200:
            response.direct_passthrough = False
            response.make_sequence()  # a stream would not be offered as gzip
            if "m" in request.args:  # Dash adds the file's time, so a new version has a new address
                response.headers["Cache-Control"] = f"public, max-age={_YEAR}, immutable"
        return response
