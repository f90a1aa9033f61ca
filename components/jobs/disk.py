"""A store on disk, in a private folder that one server's processes share."""

import atexit
import os
import shutil
import sqlite3
import stat
import sys
import tempfile
from contextlib import AbstractContextManager
from functools import cached_property
from pathlib import Path

import diskcache
import psutil

_PREFIX = "jandor-queue-" if sys.platform == "win32" else f"jandor-queue-{os.getuid()}-"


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
    folder.mkdir(mode=0o700, exist_ok=True)
    if sys.platform != "win32":
        status = folder.lstat()
        if status.st_uid != os.getuid() or not stat.S_ISDIR(status.st_mode) or status.st_mode & 0o077:
            raise PermissionError(f"{folder} is not a private folder of this user")
    return folder


@atexit.register
def _remove_own_folder() -> None:
    shutil.rmtree(_folder(os.getpid()), ignore_errors=True)


class DiskStore:
    errors: tuple[type[Exception], ...] = (OSError, sqlite3.Error, diskcache.Timeout)

    @cached_property
    def _cache(self) -> diskcache.Cache:
        # Opened on first use, which is in a web worker, after any fork.
        return diskcache.Cache(_private_folder(), timeout=5, eviction_policy="none", sqlite_synchronous=0)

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
