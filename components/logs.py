"""The server's log, which gets one line for each failure."""

import logging
import traceback
from pathlib import Path

log = logging.getLogger("jandor")


def log_to_stderr() -> None:
    handler = logging.StreamHandler()
    layout = "[%(asctime)s] [%(process)d] [%(levelname)s] %(message)s"  # as gunicorn's lines
    handler.setFormatter(logging.Formatter(layout, "%Y-%m-%d %H:%M:%S %z"))
    log.handlers = [handler]
    log.propagate = False


def describe(error: BaseException) -> str:
    """What was raised and where, on one short line whatever a client put in the message."""
    frames = traceback.extract_tb(error.__traceback__)[-3:]
    places = " < ".join(f"{Path(frame.filename).name}:{frame.lineno}" for frame in reversed(frames))
    return f"{type(error).__name__}({str(error)[:200]!r}) at {places}"
