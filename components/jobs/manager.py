"""The queue as a Dash background-callback manager.

Dash's own managers bound neither the running nor the waiting jobs, and cannot tell a dead job
from a cancelled one. Here every job ends in an outcome, which the page shows.
"""

import secrets
from abc import abstractmethod
from collections.abc import Callable
from contextlib import suppress
from typing import Any

import flask
from dash import no_update
from dash.background_callback.managers import BaseBackgroundCallbackManager

from ..logs import describe, log
from . import reports
from .disk import DISK
from .line import Line, Store, job_name
from .process import JOBS, Call, Job
from .reports import Report

# A job that never joined the line has its outcome for a handle, which needs no store.
_REFUSALS = {
    "untriggered": reports.IDLE,
    "busy": reports.BUSY,
    "unreachable": reports.UNREACHABLE,
    "undispatched": reports.UNDISPATCHED,
}


class QueueManager(BaseBackgroundCallbackManager):
    """A job's ticket serves as both of Dash's handles, the cache key and the job id."""

    def __init__(self, store: Store) -> None:
        self.line = Line(store)
        self._secret = secrets.token_bytes(32)
        super().__init__(cache_by=None)  # type: ignore[no-untyped-call]

    @abstractmethod
    def dispatch(self, ticket: str, call: Call) -> None:
        """Have a supervisor take the job."""

    def withdraw(self, ticket: str) -> None:
        self.line.cancel(ticket)

    def get_or_create_signing_secret(self, generate: Callable[[], bytes]) -> bytes | None:
        # On disk under either manager, so that pages load while Redis is down.
        # Workers forked from one process all offer the same, so they agree even if the folder is removed.
        DISK.add("secret", self._secret, None)
        return DISK.get("secret")

    def make_job_fn(self, fn: Job, progress: bool, key: str | None = None) -> Job:
        return fn

    def build_cache_key(self, fn: Job, *_args: Any, **_kwargs: Any) -> str:
        name = next(name for name, job in JOBS.items() if job is fn)
        return f"{name}.{secrets.token_hex(16)}"

    def call_job_fn(self, key: str, job_fn: Job, args: list[Any], context: Any) -> str:
        try:
            # Dash also fires a callback when its inputs are mounted or cleared.
            triggers = [trigger["prop_id"] for trigger in context.triggered_inputs if trigger["value"]]
            if not triggers:
                return "untriggered"
            if not self.line.join(key):
                log.warning("A %s job was turned away: the queue is full", job_name(key))
                return "busy"
            self.dispatch(key, {"values": list(args), "triggers": triggers})
        except Exception as error:  # Dash would answer without handles, and the page start the job anew
            log.error("A %s job could not be queued: %s", job_name(key), describe(error))
            with suppress(Exception):  # what is left lapses
                self.line.drop(key)
                self.withdraw(key)
            return "unreachable" if isinstance(error, self.line.store.errors) else "undispatched"
        return key

    def terminate_job(self, job: str) -> None:
        if job not in _REFUSALS:
            with suppress(*self.line.store.errors):  # the next poll says so
                self.withdraw(job)

    def job_running(self, job: str) -> bool:
        """Keep Dash polling until `get_result` has an outcome."""
        return True

    def get_progress(self, key: str) -> list[Report] | None:
        with suppress(*self.line.store.errors):  # `get_result` comes next, and says so
            if progress := self.line.watch(key):
                return [progress]
        return None

    def get_result(self, key: str, job: str | None) -> object:
        outcome = _REFUSALS.get(job or "") or self._collect(key)
        if outcome is None:
            return self.UNDEFINED
        shown = {field: value for field, value in outcome.items() if field != "outputs"}
        flask.g.job_updates = {f"{job_name(key)}-outcome": {"data": shown}}
        return outcome.get("outputs", no_update)

    def get_updated_props(self, key: str | None) -> dict[str, Any]:
        """The outcome that `get_result` found earlier in this request."""
        updates: dict[str, Any] = flask.g.get("job_updates", {})
        return updates

    def _collect(self, ticket: str) -> Report | None:
        try:
            outcome = self.line.collect(ticket)
        except self.line.store.errors as error:
            log.error("A %s job could not be polled: %s", job_name(ticket), describe(error))
            return reports.UNREACHABLE
        if outcome is reports.NO_WORKER or outcome is reports.WORKER_LOST:
            log.error("A %s job lapsed. %s", job_name(ticket), outcome["text"])
        return outcome
