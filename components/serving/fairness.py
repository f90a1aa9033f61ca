"""Keeps one visitor's heavy request from holding up the others."""

import itertools
import math
import threading
import time
from collections.abc import Callable
from typing import Any

from flask import Flask

from jandor_core import common

from .. import settings
from .security import CALLBACK_PATH

_LIGHT_SECONDS = 0.05
_PAUSE_SECONDS = 0.2
_MOST_PAUSED_SECONDS = 10


class Turns:
    """The requests under way in this process, ranked by how much they have computed and then by arrival.

    Light ones run freely. Of the others only the first runs, and only while there is no light one.
    """

    def __init__(self) -> None:
        self._ranks: dict[int, tuple[float, int]] = {}
        self._arrivals = itertools.count()
        self._changed = threading.Condition()

    def __enter__(self) -> Callable[[float], None]:
        """What the request calls from time to time, with the seconds that it has computed."""
        me, arrival, patience = threading.get_ident(), next(self._arrivals), float(_MOST_PAUSED_SECONDS)

        def give_way(used: float) -> None:
            nonlocal patience
            doublings = int(used / _LIGHT_SECONDS).bit_length()
            with self._changed:
                if self._ranks.get(me) != (doublings, arrival):
                    self._ranks[me] = doublings, arrival
                    self._changed.notify_all()
                while doublings and patience > 0 and not self._wait_for_turn((doublings, arrival)):
                    patience -= _PAUSE_SECONDS

        give_way(0)
        return give_way

    def __exit__(self, *_: object) -> None:
        with self._changed:
            del self._ranks[threading.get_ident()]
            self._changed.notify_all()

    def _wait_for_turn(self, rank: tuple[float, int]) -> bool:
        """Pause once at most, and say whether the request may go on."""

        def ahead() -> list[int]:
            return [thread for thread, theirs in self._ranks.items() if theirs < rank]

        before = time.process_time()
        if self._changed.wait_for(lambda: not ahead(), _PAUSE_SECONDS):
            return True
        if time.process_time() - before < _PAUSE_SECONDS / 100:
            # They are waiting too, perhaps for a lock of ours, so they lose their place until they report.
            self._ranks |= dict.fromkeys(ahead(), (math.inf, 0))
        return False


def limit_work(server: Flask) -> None:
    """Give every callback REQUEST_SECONDS of computing. `report_callback_error` words the refusal."""
    dispatch, turns = server.view_functions[CALLBACK_PATH], Turns()

    def dispatch_in_time() -> Any:
        with turns as give_way, common.deadline(settings.REQUEST_SECONDS, give_way):
            return dispatch()

    server.view_functions[CALLBACK_PATH] = dispatch_in_time
