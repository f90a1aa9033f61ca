"""Where jobs' processes come from: a plain fork of a server with threads can inherit a held lock."""

import atexit
import multiprocessing
import os
import sys
import threading
from collections.abc import Iterable
from contextlib import suppress
from multiprocessing import forkserver, resource_tracker
from pathlib import Path
from typing import Any

import psutil

from .disk import make_private

if sys.platform == "win32":
    CONTEXT = multiprocessing.get_context("spawn")
else:
    CONTEXT = multiprocessing.get_context("forkserver")

BOOKKEEPING = threading.Lock()
"""Starting a process reaps the others, which is not safe beside a thread that is reaping one."""

_helpers: set[psutil.Process] = set()


def warm_up(modules: Iterable[str]) -> None:
    """Start the process that jobs are forked from, so that they find `modules` and ours imported."""
    # multiprocessing starts `python -c`, which would look for modules in the current directory first.
    os.environ["PYTHONSAFEPATH"] = "1"
    os.environ["PYTHONPATH"] = os.pathsep.join(map(os.path.abspath, sys.path))
    if sys.platform != "win32":
        # All of our package, because every job's process imports the main script again.
        package = __name__.partition(".")[0]
        ours = [name for name in list(sys.modules) if name.partition(".")[0] == package]
        CONTEXT.set_forkserver_preload([*ours, *modules])
        with BOOKKEEPING, suppress(OSError):  # pages work without it; a job tries again and reports
            ensure_fork_server()
        atexit.register(_kill_all)


def ensure_fork_server() -> None:
    """Replace a fork server that has died, or has lost its socket to a cleaner of temporary files."""
    if sys.platform != "win32":
        server: Any = forkserver._forkserver
        if server._forkserver_address and not os.path.exists(server._forkserver_address):
            make_private(Path(server._forkserver_address).parent)
            os.close(server._forkserver_alive_fd)  # the old one ends when its last job has
            server._forkserver_address = server._forkserver_alive_fd = server._forkserver_pid = None
        forkserver.ensure_running()
        tracker: Any = resource_tracker._resource_tracker
        _helpers.update(map(psutil.Process, (server._forkserver_pid, tracker._pid)))


def _kill_all() -> None:
    """Leave nothing to outlive the server, even for a moment."""
    for job in multiprocessing.active_children():
        job.kill()
        job.join()
    for helper in _helpers:
        with suppress(psutil.NoSuchProcess):
            helper.kill()
            helper.wait()
