"""gunicorn's threaded worker, with a limit on how long a client can keep one of its threads waiting."""

import errno
import socket
import time
from collections.abc import Callable
from contextlib import suppress
from typing import Any, TypeVar

from gunicorn.workers.gthread import ThreadWorker

from .. import settings
from ..logs import log

_LEAST_BYTES_A_SECOND = 4096

_T = TypeVar("_T")


class _Connection(socket.socket):
    """Waiting for the client uses up its patience and bytes restore it, so a trickle ends like a stall."""

    patience = 0.0

    def recv(self, size: int, flags: int = 0, /) -> bytes:
        try:
            data = self._patiently(super().recv, size, flags)
        except BrokenPipeError:
            return b""
        self._restore(len(data))
        return data

    def sendall(self, data: Any, flags: int = 0, /) -> None:
        rest = memoryview(data)
        while rest:
            sent = self._patiently(self.send, rest, flags)
            self._restore(sent)
            rest = rest[sent:]

    def _restore(self, count: int) -> None:
        self.patience = min(settings.STALL_SECONDS, self.patience + count / _LEAST_BYTES_A_SECOND)

    def _patiently(self, transfer: Callable[..., _T], *arguments: Any) -> _T:
        if self.gettimeout() is not None:  # gunicorn has set a limit of its own
            return transfer(*arguments)
        start = time.monotonic()
        self.settimeout(max(self.patience, 0.001))
        try:
            return transfer(*arguments)
        except TimeoutError:
            log.warning("A client that stalled was cut off (JANDOR_STALL_SECONDS)")
            with suppress(OSError):  # or the worker's main loop would wait for it to close its end
                self.shutdown(socket.SHUT_RDWR)
            raise BrokenPipeError(errno.EPIPE, "the client stalled") from None
        finally:
            self.patience -= time.monotonic() - start
            self.settimeout(None)


class Worker(ThreadWorker):  # type: ignore[misc]
    def enqueue_req(self, conn: Any) -> None:
        """Called for each request, with its connection."""
        if type(conn.sock) is socket.socket:
            conn.sock = _Connection(fileno=conn.sock.detach())
        if isinstance(conn.sock, _Connection):  # with gunicorn's own TLS it is not
            conn.sock.patience = settings.STALL_SECONDS
        super().enqueue_req(conn)
