"""The sample app as it can be deployed: on its own, or with Redis and a Celery worker."""

import socket
import sys
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory

from tests.servers import Service, running, serve

# Like an installed command, it does not look for modules in the current directory.
SAMPLE = (sys.executable, "-P", "-c", "from tests.components.serving.sample_app import main; main()")


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


def redis_url(port):
    return f"redis://127.0.0.1:{port}"


@contextmanager
def redis_server(port, *options):
    with running(
        ["redis-server", "--bind", "127.0.0.1", "--port", str(port), "--save", "", *options]
    ) as redis:
        redis.wait_for_log("[Rr]eady to accept")
        yield redis


@contextmanager
def celery_worker(**settings):
    with running([*SAMPLE, "--worker"], **settings) as worker:
        worker.wait_for_log(r"ready\.")
        yield worker


def web_server(**settings):
    return serve([*SAMPLE, "--port", "0"], **settings)


@dataclass
class Deployment:
    web: Service
    runner: Service
    """The service whose children the jobs are."""
    settings: dict


@contextmanager
def deployed(manager, folder, **settings):
    """With room for two jobs to run and two to wait, and `folder` for its temporary files."""
    limits = {
        "JANDOR_RUNNING_JOBS": "2",
        "JANDOR_WAITING_JOBS": "2",
        "JANDOR_UPLOAD_MB": "3",
        "JANDOR_RESPONSE_MB": "1",
    }
    settings = {"TMPDIR": str(folder), **limits, **settings}
    with ExitStack() as stack:
        # It starts among a user's own files, which have the names of modules.
        home = Path(stack.enter_context(TemporaryDirectory()))
        for name in {*sys.stdlib_module_names, "celery", "components", "dash", "gunicorn", "numpy", "redis"}:
            (home / f"{name}.py").write_text(f"raise SystemExit('{name}.py of the user was imported')")
        worker = None
        if manager == "celery":
            stack.enter_context(
                redis_server(0, "--unixsocket", home / "redis.sock", "--requirepass", "p@ss/")
            )
            settings["REDIS_URL"] = f"unix://:p%40ss%2F@{home}/redis.sock?db=2"
            worker = stack.enter_context(celery_worker(cwd=home, **settings))
        web = stack.enter_context(web_server(cwd=home, **settings))
        yield Deployment(web, worker or web, settings)
