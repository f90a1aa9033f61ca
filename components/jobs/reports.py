"""What a job tells its page."""

import math
from typing import Any, Literal, NotRequired, TypedDict

from .. import settings

State = Literal["idle", "waiting", "running", "done", "cancelled", "failed", "busy"]


class Report(TypedDict):
    state: State
    text: str
    fraction: NotRequired[float]
    outputs: NotRequired[list[Any]]


def failed(reason: str) -> Report:
    return {"state": "failed", "text": f"Failed: {reason}"}


def waiting(place: int) -> Report:
    return {"state": "waiting", "text": f"Waiting: number {place} in line."}


def running(fraction: float, task: str) -> Report:
    fraction = min(1.0, max(0.0, float(fraction)))
    text = f"Running, {fraction:.0%}: {task:.200}" if task else f"Running, {fraction:.0%}"
    return {"state": "running", "text": text, "fraction": fraction}


def done(outputs: list[Any]) -> Report:
    return {"state": "done", "text": "Done.", "fraction": 1, "outputs": outputs}


def too_large(size: int) -> str:
    """Why a result of `size` bytes is not sent."""
    megabytes, limit = math.ceil(size / settings.MEGABYTE), settings.RESPONSE_BYTES // settings.MEGABYTE
    return f"the result has {megabytes} MB, and this server sends {limit} MB at most."


IDLE: Report = {"state": "idle", "text": "Ready."}
SENDING: Report = {"state": "waiting", "text": "Waiting for the server."}
RETRYING: Report = {"state": "waiting", "text": "No answer from the server. Trying again."}
UNCLAIMED: Report = {"state": "waiting", "text": "Waiting for a worker."}
BUSY: Report = {"state": "busy", "text": "Busy: the queue is full. Try again in a minute."}
CANCELLED: Report = {"state": "cancelled", "text": "Cancelled."}
ABANDONED: Report = {"state": "cancelled", "text": "Cancelled: this page was out of touch for too long."}
CRASHED = failed("the job met an unexpected error.")
DIED = failed("the job stopped unexpectedly.")
INTERRUPTED = failed("the server was stopped.")
LOST = failed("the server refused the job or stopped answering.")
REQUEST_TOO_LARGE = failed("the server refused the job, as the request is too large.")
UNDISPATCHED = failed("the job could not be started. The server's log has the cause.")
NO_WORKER = failed("no worker is running to take the job.")
WORKER_LOST = failed("the worker that had the job has gone.")
UNREACHABLE = failed("the job queue cannot be reached. Try again later.")
