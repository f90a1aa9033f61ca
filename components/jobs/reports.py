"""What a job tells its page."""

from typing import Any, Literal, NotRequired, TypedDict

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
    text = f"Running, {fraction:.0%}: {task}" if task else f"Running, {fraction:.0%}"
    return {"state": "running", "text": text, "fraction": fraction}


def done(outputs: list[Any]) -> Report:
    return {"state": "done", "text": "Done.", "fraction": 1, "outputs": outputs}


IDLE: Report = {"state": "idle", "text": "Ready."}
SENDING: Report = {"state": "waiting", "text": "Waiting for the server."}
UNCLAIMED: Report = {"state": "waiting", "text": "Waiting for a worker."}
BUSY: Report = {"state": "busy", "text": "Busy: the queue is full. Try again in a minute."}
CANCELLED: Report = {"state": "cancelled", "text": "Cancelled."}
ABANDONED: Report = {"state": "cancelled", "text": "Cancelled: this page was out of touch for too long."}
CRASHED = failed("the job met an unexpected error.")
DIED = failed("the job stopped unexpectedly.")
INTERRUPTED = failed("the server was stopped.")
LOST = failed("the server refused the job or stopped answering.")
NO_WORKER = failed("no worker is running to take the job.")
WORKER_LOST = failed("the worker that had the job has gone.")
UNREACHABLE = failed("the job queue cannot be reached. Try again later.")
