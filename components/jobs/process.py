"""A job's own process, which can be killed at any moment because it shares nothing but a pipe."""

import gc
import json
import multiprocessing
import os
import signal
import sys
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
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
from .forking import BOOKKEEPING, CONTEXT, ensure_fork_server

Job = Callable[..., Sequence[Any]]

_ENVELOPE_BYTES = 10_000  # room for what Dash sends around a result

JOBS: dict[str, Job] = {}
"""Every queued function, by name."""


class Call(TypedDict):
    values: list[Any]
    triggers: list[str]


class DiedError(Exception):
    """A job's process ended, or could not be started, without an outcome."""


if sys.platform == "win32":
    _LOW_PRIORITY = psutil.BELOW_NORMAL_PRIORITY_CLASS
else:
    _LOW_PRIORITY = min(19, os.nice(0) + 5)


@contextmanager
def started(name: str, call: Call) -> Iterator[Connection]:
    """Run a job for as long as the block lasts. Its reports arrive on the pipe."""
    ours, theirs = CONTEXT.Pipe()
    process = CONTEXT.Process(target=_work, args=(name, JOBS[name], theirs), daemon=True)
    with ours:
        try:
            with theirs, BOOKKEEPING:
                ensure_fork_server()
                process.start()
        except (EOFError, OSError) as error:
            raise DiedError(f"could not be started: {describe(error)}") from None
        try:
            ours.send(call)
            yield ours
        except (EOFError, OSError):
            with BOOKKEEPING:
                process.join(1)
            killed = process.exitcode == -9  # as the system does when memory runs out
            cause = "killed, perhaps for lack of memory" if killed else f"exit code {process.exitcode}"
            raise DiedError(f"died: {cause}") from None
        finally:
            with BOOKKEEPING:
                process.kill()
                process.join()


def _work(name: str, job: Job, pipe: Connection) -> None:
    gc.freeze()  # a sweep of all that was imported would copy it, page by page, from the fork server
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
        text = to_json_plotly(list(outputs))
        if (size := len(text.encode())) > settings.RESPONSE_BYTES - _ENVELOPE_BYTES:
            log.error("The %s job's result had %d bytes (JANDOR_RESPONSE_MB)", name, size)
            return reports.failed(reports.too_large(size + _ENVELOPE_BYTES))
        return reports.done(json.loads(text))
    except PreventUpdate:
        return reports.IDLE
    except ValueError as error:
        return reports.failed(str(error)[:1000])
    except Exception as error:
        log.error("The %s job raised %s", name, describe(error))
        return reports.CRASHED
