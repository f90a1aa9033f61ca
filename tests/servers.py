"""Starts real servers on free loopback ports, for the tests and the benchmarks."""

import fcntl
import os
import re
import signal
import subprocess
import sys
import tempfile
import time
import urllib.request
from collections.abc import Callable, Iterator, Sequence
from contextlib import AbstractContextManager, ExitStack, contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import TypeVar

import psutil

ROOT = Path(__file__).resolve().parents[1]
DASHBOARD = (sys.executable, "app.py", "--port", "0")

# Servers start often: they keep their bytecode, and start no idle threads for linear algebra.
_QUICK = {"PYTHONDONTWRITEBYTECODE": "", "OPENBLAS_NUM_THREADS": "1"}

_T = TypeVar("_T")


def wait_for(condition: Callable[[], _T | None], seconds: float = 120) -> _T:
    """The first true value of `condition`."""
    start = time.monotonic()
    while not (value := condition()):
        waited = time.monotonic() - start
        if waited > seconds:
            raise TimeoutError(f"still false after {seconds} s: {condition}")
        time.sleep(min(0.03 + waited / 8, 0.25))  # asking often would slow a machine that is slow already
    return value


@dataclass
class Service:
    process: subprocess.Popen[bytes]
    log_file: Path
    url: str = ""

    def log(self) -> str:
        return self.log_file.read_text()

    def wait_for_log(self, pattern: str) -> re.Match[str]:
        def logged() -> re.Match[str] | None:
            if self.process.poll() is not None:
                raise RuntimeError(f"{self.process.args!r} ended:\n{self.log()}")
            return re.search(pattern, self.log())

        return wait_for(logged)

    def processes(self) -> list[psutil.Process]:
        """Every living process that the service started, orphans included."""
        found = []
        for pid in psutil.pids():
            with suppress(OSError, psutil.Error):
                if os.getsid(pid) != self.process.pid:
                    continue
                if (process := psutil.Process(pid)).status() != psutil.STATUS_ZOMBIE:
                    found.append(process)
        return found


@contextmanager
def running(command: Sequence[str | Path], cwd: Path = ROOT, **environment: str) -> Iterator[Service]:
    """Run `command` for the length of the block, with no settings but those given."""
    inherited = {k: v for k, v in os.environ.items() if not k.startswith(("JANDOR_", "REDIS_URL", "DASH_"))}
    environment = inherited | _QUICK | {"PYTHONPATH": str(ROOT)} | environment
    with tempfile.NamedTemporaryFile("ab", suffix=".log") as log:
        process = subprocess.Popen(
            command, cwd=cwd, env=environment, stdout=log, stderr=log, start_new_session=True
        )
        try:
            yield Service(process, Path(log.name))
        finally:
            process.terminate()
            with suppress(subprocess.TimeoutExpired):
                process.wait(20)
            with suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL)
            process.wait()


@contextmanager
def serve(
    command: Sequence[str | Path] = DASHBOARD, cwd: Path = ROOT, **environment: str
) -> Iterator[Service]:
    """The dashboard under gunicorn, or any server that prints its address. `.url` has no final slash."""
    with running(command, cwd, **environment) as server:
        server.url = server.wait_for_log(r"(http://127\.0\.0\.1:\d+)\D")[1]
        urllib.request.urlopen(f"{server.url}/healthz", timeout=120).close()
        yield server


@contextmanager
def shared(folder: Path, server: AbstractContextManager[Service]) -> Iterator[str]:
    """The URL of one server for all who name `folder`. The first starts it, and stops it after the last."""
    address = folder / "server.url"
    with ExitStack() as stack:
        with (folder / "server.starting").open("w") as starting:
            fcntl.flock(starting, fcntl.LOCK_EX)
            users = stack.enter_context((folder / "server.users").open("w"))
            fcntl.flock(users, fcntl.LOCK_SH)
            if not address.exists():
                address.write_text(stack.enter_context(server).url)
                stack.callback(address.unlink)
                stack.callback(fcntl.flock, users, fcntl.LOCK_EX)
        yield address.read_text()
