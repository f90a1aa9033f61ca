"""The server's log, which gets one line for each failure."""

import logging
import traceback
from pathlib import Path

log = logging.getLogger("jandor")


class _OneLine(logging.Formatter):
    """Laid out as gunicorn's lines, with a library's traceback cut down to its cause."""

    def format(self, record: logging.LogRecord) -> str:
        time = self.formatTime(record, "%Y-%m-%d %H:%M:%S %z")
        error = record.exc_info[1] if record.exc_info else None
        message = f"{record.getMessage()} {describe(error) if error else ''}"
        return f"[{time}] [{record.process}] [{record.levelname}] {' '.join(message.split())}"


def log_to_stderr() -> None:
    handler = logging.StreamHandler()
    handler.setFormatter(_OneLine())
    logging.basicConfig(handlers=[handler])


def describe(error: BaseException) -> str:
    """What was raised and where, on one short line whatever a client put in the message."""
    frames = traceback.extract_tb(error.__traceback__)[-3:]
    places = " < ".join(f"{Path(frame.filename).name}:{frame.lineno}" for frame in reversed(frames))
    return f"{type(error).__name__}({str(error)[:200]!r}) at {places}"
