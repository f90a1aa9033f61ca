"""A store on disk, in a private folder that one server's processes share."""

import atexit
import os
import shutil
import sqlite3
import stat
import sys
import tempfile
import threading
from contextlib import AbstractContextManager
from pathlib import Path

import diskcache
import psutil

from ..logs import log

_PREFIX = "jandor-queue-" if sys.platform == "win32" else f"jandor-queue-{os.getuid()}-"
_SETTINGS = {
    "timeout": 5,
    "eviction_policy": "none",
    "sqlite_synchronous": 0,
    # Everything in one file, so that a cleaner takes all of it or nothing.
    "sqlite_journal_mode": "delete",
    "disk_min_file_size": 2**30,
}


def _folder(pid: int) -> Path:
    return Path(tempfile.gettempdir(), f"{_PREFIX}{pid}")


def _private_folder() -> Path:
    """The folder of the server that this process answers requests for."""
    for old in Path(tempfile.gettempdir()).glob(f"{_PREFIX}*"):
        pid = old.name.removeprefix(_PREFIX)
        if pid.isdecimal() and not psutil.pid_exists(int(pid)):  # its server was killed
            shutil.rmtree(old, ignore_errors=True)

    under_gunicorn = os.environ.get("SERVER_SOFTWARE", "").startswith("gunicorn")
    folder = _folder(os.getppid() if under_gunicorn else os.getpid())
    make_private(folder)
    return folder


def make_private(folder: Path) -> None:
    """Create `folder` if it is missing. Its name is known to others, so one that is there must be ours."""
    folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    if sys.platform != "win32":
        status = folder.lstat()
        if status.st_uid != os.getuid() or not stat.S_ISDIR(status.st_mode) or status.st_mode & 0o077:
            raise PermissionError(f"{folder} is not a private folder of this user")


@atexit.register
def _remove_own_folder() -> None:
    shutil.rmtree(_folder(os.getpid()), ignore_errors=True)


class DiskStore:
    errors: tuple[type[Exception], ...] = (OSError, sqlite3.Error, diskcache.Timeout)

    def __init__(self) -> None:
        self._opening = threading.Lock()
        self._opened: tuple[diskcache.Cache, int] | None = None

    @property
    def _cache(self) -> diskcache.Cache:
        """Opened on first use, which is after any fork, and again if a cleaner has removed its file."""
        with self._opening:
            if self._opened and not os.fstat(self._opened[1]).st_nlink:
                log.warning("The queue's folder was removed, so the queue starts anew")
                os.close(self._opened[1])
                self._opened = None
            if not self._opened:
                folder = _private_folder()
                cache = diskcache.Cache(folder, **_SETTINGS)
                self._opened = cache, os.open(folder / diskcache.core.DBNAME, os.O_RDONLY)
            return self._opened[0]

    def get(self, key: str) -> bytes | None:
        value: bytes | None = self._cache.get(key)
        return value

    def set(self, key: str, value: bytes, seconds: int | None) -> None:
        self._cache.set(key, value, seconds)

    def add(self, key: str, value: bytes, seconds: int | None) -> None:
        self._cache.add(key, value, seconds)

    def renew(self, key: str, seconds: int) -> bool:
        return bool(self._cache.touch(key, seconds))

    def pop(self, key: str) -> bytes | None:
        value: bytes | None = self._cache.pop(key)
        return value

    def lock(self) -> AbstractContextManager[object]:
        transaction: AbstractContextManager[object] = self._cache.transact()
        return transaction


DISK = DiskStore()
