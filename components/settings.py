"""What the environment may set. docs/deployment.md describes each variable."""

import os

MEGABYTE = 2**20


def _whole_number(variable: str, default: int, least: int = 1, most: int = 10**6) -> int:
    text = os.environ.get(variable, "").strip() or str(default)
    if not (text.isdecimal() and least <= int(text) <= most):
        raise SystemExit(f"{variable} must be a whole number from {least} to {most}, not {text!r}.")
    return int(text)


REDIS_URL = os.environ.get("REDIS_URL", "")
RUNNING_JOBS = _whole_number("JANDOR_RUNNING_JOBS", 2, most=256)
WAITING_JOBS = _whole_number("JANDOR_WAITING_JOBS", 8, least=0, most=256)
JOB_SECONDS = _whole_number("JANDOR_JOB_SECONDS", 600)
REQUEST_SECONDS = _whole_number("JANDOR_REQUEST_SECONDS", 2)
STALL_SECONDS = _whole_number("JANDOR_STALL_SECONDS", 10)
RESPONSE_BYTES = _whole_number("JANDOR_RESPONSE_MB", 16) * MEGABYTE
# Chromium's tab crashes while Dash turns a file of 200 MB into a request.
UPLOAD_BYTES = _whole_number("JANDOR_UPLOAD_MB", 128, most=128) * MEGABYTE
"""The largest file that a job accepts: the `max_size` of a dcc.Upload."""
