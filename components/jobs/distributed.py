"""The manager for REDIS_URL: the line is in Redis, and jobs are supervised by Celery workers."""

import json
from contextlib import AbstractContextManager
from typing import cast

from celery import Celery, signals
from kombu.exceptions import OperationalError
from redis import Redis, RedisError

from .. import settings
from ..logs import log_to_stderr
from .line import LEASE_SECONDS
from .manager import QueueManager
from .process import Call
from .redis_url import broker_settings, connection_pool
from .supervisor import prepare, stopping, supervise


class RedisStore:
    errors: tuple[type[Exception], ...] = (RedisError, OperationalError)

    def __init__(self, url: str) -> None:
        self._redis = Redis(connection_pool=connection_pool(url))

    def get(self, key: str) -> bytes | None:
        return cast(bytes | None, self._redis.get(f"jandor:{key}"))

    def set(self, key: str, value: bytes, seconds: int | None) -> None:
        self._redis.set(f"jandor:{key}", value, ex=seconds)

    def add(self, key: str, value: bytes, seconds: int | None) -> None:
        self._redis.set(f"jandor:{key}", value, ex=seconds, nx=True)

    def renew(self, key: str, seconds: int) -> bool:
        return bool(self._redis.expire(f"jandor:{key}", seconds))

    def pop(self, key: str) -> bytes | None:
        return cast(bytes | None, self._redis.getdel(f"jandor:{key}"))

    def lock(self) -> AbstractContextManager[object]:
        lock: AbstractContextManager[object] = self._redis.lock(
            "jandor:lock", timeout=5, sleep=0.005, blocking_timeout=6
        )
        return lock


class DistributedManager(QueueManager):
    def __init__(self, url: str) -> None:
        super().__init__(RedisStore(url))
        self._celery = Celery("jandor")
        self._celery.conf.update(
            broker_settings(url),
            broker_connection_max_retries=None,
            broker_connection_retry_on_startup=True,
            task_default_queue="jandor",
            task_publish_retry=False,
            worker_enable_remote_control=False,
            # A thread for every place in the line: a job that none takes up has no worker.
            worker_concurrency=settings.RUNNING_JOBS + settings.WAITING_JOBS,
        )

        def run(ticket: str) -> None:
            supervise(self.line, ticket, lambda: self._take_call(ticket))

        self._task = self._celery.task(run, name="jandor.run", shared=False)

    def dispatch(self, ticket: str, call: Call) -> None:
        # Kept out of Celery's message, which could be neither withdrawn nor made to expire.
        self.line.store.set(f"call:{ticket}", json.dumps(call).encode(), LEASE_SECONDS)
        self.line.renew_lease(ticket)  # a large upload has used some of it
        self._task.delay(ticket)

    def withdraw(self, ticket: str) -> None:
        super().withdraw(ticket)
        self.line.store.pop(f"call:{ticket}")

    def work(self) -> None:
        """Be a Celery worker until told to stop."""
        prepare()
        signals.setup_logging.connect(lambda **_: log_to_stderr(), weak=False)
        signals.worker_ready.connect(lambda **_: print("The jandor worker is ready.", flush=True), weak=False)
        signals.worker_shutting_down.connect(lambda **_: stopping.set(), weak=False)
        self._celery.worker_main(
            ["--quiet", "worker", "--pool=threads", "--without-gossip", "--without-mingle"]
        )

    def _take_call(self, ticket: str) -> Call | None:
        call: Call | None = json.loads(self.line.store.pop(f"call:{ticket}") or "null")
        return call
