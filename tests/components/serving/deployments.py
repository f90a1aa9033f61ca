"""The sample app as it can be deployed: on its own, or with Redis and a Celery worker."""

import socket
import sys
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass

from tests.servers import Service, running, serve

# Like an installed command, it does not look for modules in the current directory.
SAMPLE = (sys.executable, "-P", "-c", "from tests.components.serving.sample_app import main; main()")


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


def redis_url(port):
    return f"redis://127.0.0.1:{port}"


@contextmanager
def redis_server(port):
    with running(["redis-server", "--bind", "127.0.0.1", "--port", str(port), "--save", ""]) as redis:
        redis.wait_for_log("Ready to accept")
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
    limits = {"JANDOR_RUNNING_JOBS": "2", "JANDOR_WAITING_JOBS": "2", "JANDOR_UPLOAD_MB": "3"}
    settings = {"TMPDIR": str(folder), **limits, **settings}
    with ExitStack() as stack:
        worker = None
        if manager == "celery":
            port = free_port()
            stack.enter_context(redis_server(port))
            settings["REDIS_URL"] = redis_url(port)
            worker = stack.enter_context(celery_worker(**settings))
        web = stack.enter_context(web_server(**settings))
        yield Deployment(web, worker or web, settings)
