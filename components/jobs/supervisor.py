"""Sees one job through: waits for its turn, runs it, and ends it when it is unwanted or overdue."""

import atexit
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import cache
from typing import cast

from .. import settings
from ..logs import describe, log
from . import forking, process, reports
from .line import Line, job_name
from .reports import Report

_TICK_SECONDS = 0.1

stopping = threading.Event()
"""Set when the server shuts down."""


@cache
def prepare() -> None:
    """Get this process ready to supervise jobs. Not before a fork: its children cannot be shared."""
    forking.warm_up(job.__module__ for job in process.JOBS.values())
    atexit.register(stopping.set)


def supervise(line: Line, ticket: str, fetch: Callable[[], process.Call | None]) -> None:
    """`fetch` hands over the job's arguments, or None if they have been withdrawn."""
    try:
        with _lease_kept(line, ticket):
            call = fetch()
            outcome = (_wait(line, ticket) or _run(line, ticket, call)) if call else reports.NO_WORKER
        line.leave(ticket, outcome)
    except Exception as error:  # the lease now lapses, which tells the page
        log.error("The %s job was dropped: %s", job_name(ticket), describe(error))


@contextmanager
def _lease_kept(line: Line, ticket: str) -> Iterator[None]:
    """Renew from a thread of its own: a cold start or a large upload can outlast the lease."""
    over = threading.Event()

    def renew() -> None:
        with suppress(*line.store.errors):
            while line.renew_lease(ticket) and not over.wait(1):
                pass

    threading.Thread(target=renew, daemon=True).start()
    try:
        yield
    finally:
        over.set()


def _reason_to_stop(line: Line, ticket: str) -> Report | None:
    if stopping.is_set():
        return reports.INTERRUPTED
    return None if line.is_wanted(ticket) else reports.ABANDONED


def _wait(line: Line, ticket: str) -> Report | None:
    """None when the job's turn has come, or else its outcome."""
    while place := line.place(ticket):
        if outcome := _reason_to_stop(line, ticket):
            return outcome
        line.publish(ticket, reports.waiting(place))
        time.sleep(_TICK_SECONDS)
    return _reason_to_stop(line, ticket)


def _run(line: Line, ticket: str, call: process.Call) -> Report:
    name = job_name(ticket)
    report = reports.running(0, "")
    line.publish(ticket, report)
    try:
        with process.started(name, call) as pipe:
            deadline = time.monotonic() + settings.JOB_SECONDS
            while (now := time.monotonic()) < deadline:
                if outcome := _reason_to_stop(line, ticket):
                    return outcome
                # However often a job reports, the store hears of it once a tick.
                while (left := now + _TICK_SECONDS - time.monotonic()) > 0 and pipe.poll(left):
                    report = cast(Report, pipe.recv())
                    if report["state"] != "running":
                        return report
                line.publish(ticket, report)
    except process.DiedError as error:
        if stopping.is_set():
            return reports.INTERRUPTED
        log.error("The %s job's process %s", name, error)
        return reports.DIED
    log.error("The %s job was stopped after %d s (JANDOR_JOB_SECONDS)", name, settings.JOB_SECONDS)
    return reports.failed(f"the job ran past this server's limit of {settings.JOB_SECONDS} s.")
