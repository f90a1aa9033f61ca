"""The default manager, which needs no service: jobs are supervised by threads of the web server."""

import threading

from .disk import DISK
from .manager import QueueManager
from .process import Call
from .supervisor import supervise


class EmbeddedManager(QueueManager):
    def __init__(self) -> None:
        super().__init__(DISK)

    def dispatch(self, ticket: str, call: Call) -> None:
        # The arguments stay in memory, so an upload never reaches the disk.
        threading.Thread(target=supervise, args=(self.line, ticket, lambda: call), daemon=True).start()
