"""The line of jobs, kept in a store that all server processes share.

A job holds its place through two entries that lapse unless renewed: its page renews `watched` by
polling, and its supervisor renews `lease`. Whoever disappears, the line moves on.
"""

import json
from contextlib import AbstractContextManager
from typing import Protocol

from .. import settings
from . import reports
from .reports import Report

LEASE_SECONDS = 10
WATCH_SECONDS = 30
REPORT_SECONDS = 300


class Store(Protocol):
    """Entries that expire after `seconds`."""

    errors: tuple[type[Exception], ...]
    """What the methods raise when the store is out of order."""

    def get(self, key: str) -> bytes | None: ...

    def set(self, key: str, value: bytes, seconds: int | None) -> None: ...

    def add(self, key: str, value: bytes, seconds: int | None) -> None:
        """Set an entry unless it exists."""

    def renew(self, key: str, seconds: int) -> bool:
        """Extend an entry's life, and say whether it exists."""

    def pop(self, key: str) -> bytes | None: ...

    def lock(self) -> AbstractContextManager[object]: ...


def job_name(ticket: str) -> str:
    return ticket.partition(".")[0]


class Line:
    """Tickets in order of arrival. The first few run, and the others wait."""

    def __init__(self, store: Store) -> None:
        self.store = store

    def join(self, ticket: str) -> bool:
        """Take the last place, if there is one."""
        with self.store.lock():
            tickets = self._tickets()
            if len(tickets) >= settings.RUNNING_JOBS + settings.WAITING_JOBS:
                return False
            self.store.set(f"lease:{ticket}", b"1", LEASE_SECONDS)
            self.store.set(f"watched:{ticket}", b"1", WATCH_SECONDS)
            self.store.set("line", json.dumps([*tickets, ticket]).encode(), None)
        return True

    def place(self, ticket: str) -> int:
        """1 for the next job to run, 2 for the one after it; 0 when it is this job's turn."""
        tickets = self._tickets()
        ahead = tickets.index(ticket) if ticket in tickets else len(tickets)
        return max(0, ahead + 1 - settings.RUNNING_JOBS)

    def renew_lease(self, ticket: str) -> bool:
        return self.store.renew(f"lease:{ticket}", LEASE_SECONDS)

    def is_wanted(self, ticket: str) -> bool:
        return self._has("watched", ticket) and self._has("lease", ticket)

    def publish(self, ticket: str, progress: Report) -> None:
        self.store.set(f"progress:{ticket}", json.dumps(progress).encode(), settings.JOB_SECONDS + 60)

    def leave(self, ticket: str, outcome: Report) -> None:
        self._conclude(ticket, outcome)
        self.store.pop(f"lease:{ticket}")
        self.store.pop(f"progress:{ticket}")

    def drop(self, ticket: str) -> None:
        """Free the place of a job that no supervisor has."""
        self.store.pop(f"lease:{ticket}")
        self.store.pop(f"watched:{ticket}")

    def cancel(self, ticket: str) -> None:
        """Tell the page at once. The place is free when the supervisor has ended the process."""
        if self._has("watched", ticket):
            self._conclude(ticket, reports.CANCELLED)
            self.store.pop(f"watched:{ticket}")

    def watch(self, ticket: str) -> Report | None:
        """Note that the page is still there, and give it the job's progress if that is under way."""
        self.store.renew(f"watched:{ticket}", WATCH_SECONDS)
        progress = self.store.get(f"progress:{ticket}")
        if not self.is_wanted(ticket):
            return None
        return _decode(progress) if progress else reports.UNCLAIMED

    def collect(self, ticket: str) -> Report | None:
        """The job's outcome; None while there is none. It is kept a while, as the answer may get lost."""
        # A job concludes before it lets go of its lease, so in this order no outcome is missed.
        leased = self._has("lease", ticket)
        outcome = self.store.get(f"outcome:{ticket}")
        if leased and not outcome:
            return None
        watched = self.store.pop(f"watched:{ticket}")
        if outcome:
            self.store.renew(f"outcome:{ticket}", WATCH_SECONDS)
            return _decode(outcome)
        if not watched:
            return reports.ABANDONED
        lapse = reports.WORKER_LOST if self.store.pop(f"progress:{ticket}") else reports.NO_WORKER
        self._conclude(ticket, lapse)
        return lapse

    def _conclude(self, ticket: str, outcome: Report) -> None:
        self.store.add(f"outcome:{ticket}", json.dumps(outcome).encode(), REPORT_SECONDS)

    def _has(self, entry: str, ticket: str) -> bool:
        return self.store.get(f"{entry}:{ticket}") is not None

    def _tickets(self) -> list[str]:
        return [ticket for ticket in json.loads(self.store.get("line") or "[]") if self._has("lease", ticket)]


def _decode(data: bytes) -> Report:
    report: Report = json.loads(data)
    return report
