"""A limit on how long a thread may compute, which long loops keep by calling `check_deadline`."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar


class DeadlineError(Exception):
    """The work ran past its deadline.

    Not a ValueError: it says nothing of the input, so it must never be handled, or kept, as a fault of it.
    """


_CHECK: ContextVar[Callable[[], None] | None] = ContextVar("deadline", default=None)


@contextmanager
def deadline(seconds: float, on_check: Callable[[float], None] = lambda used: None) -> Iterator[None]:
    """Within the block, `check_deadline` raises once this thread has computed for `seconds`.

    The clock is the thread's processor time, so a busy machine takes nothing from the allowance.
    `on_check` is told the seconds used so far, and may pause the work.
    """
    start = time.thread_time()

    def check() -> None:
        used = time.thread_time() - start
        if used > seconds:
            raise DeadlineError(f"The work took more than {seconds:g} s.")
        on_check(used)

    token = _CHECK.set(check)
    try:
        yield
    finally:
        _CHECK.reset(token)


def check_deadline() -> None:
    """Raise DeadlineError if the work is overdue. Without a `deadline` it does nothing."""
    if check := _CHECK.get():
        check()
