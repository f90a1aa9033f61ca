"""Long work as Dash background callbacks, on a bounded first-come, first-served queue.

A page declares a job (`panel`). Dash starts, polls and cancels it through the `manager`, which
gives it a place in the `line`. Its `supervisor`, a thread of the web server (`embedded`) or of a
Celery worker (`distributed`), waits for its turn and runs it in a `process` of its own.
In the browser, assets/jobs.js carries the requests.
"""

from .panel import job_panel, queued, relay

__all__ = ["job_panel", "queued", "relay"]
