"""The `jandor-dashboard` command."""

import argparse
import errno
import signal
import socket
import sys
from importlib.util import find_spec

from flask import Flask

from .. import settings
from .application import ROOT, distributed_manager


def run(server: Flask) -> None:
    parser = argparse.ArgumentParser(prog="jandor-dashboard", description="Serve the jandor dashboard.")
    parser.add_argument("--host", default="127.0.0.1", help="address to listen on (default: %(default)s)")
    parser.add_argument("--port", type=int, default=8050, help="0 takes a free one (default: %(default)s)")
    parser.add_argument("--worker", action="store_true", help="be a Celery worker for the queue at REDIS_URL")
    options = parser.parse_args()

    if options.worker:
        if not settings.REDIS_URL:
            sys.exit("A worker needs REDIS_URL. Without it the dashboard runs its jobs itself.")
        distributed_manager().work()
        return

    serve = (
        _serve_with_gunicorn if sys.platform != "win32" and find_spec("gunicorn") else _serve_with_waitress
    )
    if serve is _serve_with_waitress and not find_spec("waitress"):
        sys.exit("There is no web server to run: install gunicorn or waitress.")
    listener = _listen(options.host, options.port)
    host = f"[{options.host}]" if listener.family == socket.AF_INET6 else options.host
    print(f"jandor is at http://{host}:{listener.getsockname()[1]}/ (Ctrl-C stops it)", flush=True)
    serve(server, listener)


def _listen(host: str, port: int) -> socket.socket:
    """Bound here because gunicorn meets a busy port with five seconds of retries."""
    if not 0 <= port <= 65535:
        sys.exit(f"--port must be from 0 to 65535, not {port}.")
    try:
        return socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET)
    except OSError as error:
        if error.errno == errno.EADDRINUSE:
            sys.exit(f"Port {port} is already in use on {host}. Choose another with --port.")
        sys.exit(f"Cannot listen on {host}, port {port}: {error.strerror}")


def _serve_with_gunicorn(server: Flask, listener: socket.socket) -> None:
    from gunicorn.app.base import Application

    from .worker import Worker

    class Gunicorn(Application):  # type: ignore[misc]
        def load_config(self) -> None:
            self.load_config_from_file(str(ROOT / "gunicorn.conf.py"))
            self.cfg.set("bind", f"fd://{listener.detach()}")
            self.cfg.set("worker_class", Worker)  # which has another name once installed
            self.cfg.set("loglevel", "warning")

        def load(self) -> Flask:
            return server

    Gunicorn().run()


def _serve_with_waitress(server: Flask, listener: socket.socket) -> None:
    import waitress

    signal.signal(signal.SIGTERM, lambda *_: sys.exit())  # so that exit handlers end the jobs
    waitress.serve(
        server, sockets=[listener], threads=16, max_request_body_size=server.config["MAX_CONTENT_LENGTH"]
    )
