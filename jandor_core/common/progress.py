"""How long work reports on itself."""

from collections.abc import Callable
from typing import TypeAlias

Progress: TypeAlias = Callable[[float, str], None]
"""Told the fraction done, and what is being worked on."""


def silent(fraction: float, message: str) -> None:
    """For a caller who is not watching."""


def stage(progress: Progress, start: float, end: float) -> Progress:
    """For the part of the work that runs from `start` to `end` of the whole."""
    return lambda fraction, message: progress(start + (end - start) * fraction, message)
