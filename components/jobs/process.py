"""A job's own process, which can be killed at any moment because it shares nothing but a pipe."""

import atexit
import json
import multiprocessing
import os
import signal
import sys
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from multiprocessing import forkserver
from multiprocessing.connection import Connection
from typing import Any, TypedDict

import psutil
from dash._callback_context import context_value
from dash._utils import AttributeDict
from dash.exceptions import PreventUpdate
from plotly.io.json import to_json_plotly

from .. import settings
from ..logs import describe, log, log_to_stderr
from . import reports

Job = Callable[..., Sequence[Any]]

JOBS: dict[str, Job] = {}
"""Every queued function, by name."""


class Call(TypedDict):
    values: list[Any]
    triggers: list[str]


# A plain fork of a server with threads can inherit a held lock, and hang.
if sys.platform == "win32":
    _CONTEXT = multiprocessing.get_context("spawn")
    _LOW_PRIORITY = psutil.BELOW_NORMAL_PRIORITY_CLASS
else:
    _CONTEXT = multiprocessing.get_context("forkserver")
    _LOW_PRIORITY = min(19, os.nice(0) + 5)

# Starting a process reaps the others, which is not safe beside a thread that is reaping one.
_BOOKKEEPING = threading.Lock()


def warm_up() -> None:
    """Start the process that jobs are forked from, so that they find their modules imported."""
    if sys.platform != "win32":
        # All of our package, because every job's process imports the main script again.
        package = __name__.partition(".")[0]
        modules = [name for name in list(sys.modules) if name.partition(".")[0] == package]
        _CONTEXT.set_forkserver_preload([*modules, *(job.__module__ for job in JOBS.values())])
        with _BOOKKEEPING, suppress(OSError):  # pages work without it; a job tries again and reports
            others = set(psutil.Process().children())
            forkserver.ensure_running()
            atexit.register(_kill, set(psutil.Process().children()) - others)


def _kill(helpers: set[psutil.Process]) -> None:
    """Leave nothing to outlive the server, even for a moment."""
    for job in multiprocessing.active_children():
        job.kill()
        job.join()
    for helper in helpers:
        with suppress(psutil.NoSuchProcess):
            helper.kill()
            helper.wait()


@contextmanager
def started(name: str, call: Call) -> Iterator[Connection]:
    """Run a job for as long as the block lasts. Its reports arrive on the pipe."""
    ours, theirs = _CONTEXT.Pipe()
    process = _CONTEXT.Process(target=_work, args=(name, JOBS[name], theirs), daemon=True)
    with ours:
        with theirs, _BOOKKEEPING:
            process.start()
        try:
            ours.send(call)
            yield ours
        finally:
            with _BOOKKEEPING:
                process.kill()
                process.join()


def _work(name: str, job: Job, pipe: Connection) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the server, which then ends its jobs
    threading.Thread(target=_exit_with_parent, daemon=True).start()
    if sys.platform != "win32":
        signal.alarm(settings.JOB_SECONDS + 30)  # ends an orphan too busy to let that thread run
    psutil.Process().nice(_LOW_PRIORITY)
    log_to_stderr()
    with suppress(EOFError, ConnectionError):
        pipe.send(_outcome(name, job, pipe.recv(), pipe))


def _exit_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


def _outcome(name: str, job: Job, call: Call, pipe: Connection) -> reports.Report:
    triggered = [{"prop_id": trigger, "value": None} for trigger in call["triggers"]]
    context_value.set(AttributeDict(triggered_inputs=triggered))  # for `dash.ctx.triggered_id`
    try:
        outputs = job(lambda fraction, task: pipe.send(reports.running(fraction, task)), *call["values"])
        return reports.done(json.loads(to_json_plotly(list(outputs))))
    except PreventUpdate:
        return reports.IDLE
    except ValueError as error:
        return reports.failed(str(error)[:1000])
    except Exception as error:
        log.error("The %s job raised %s", name, describe(error))
        return reports.CRASHED
