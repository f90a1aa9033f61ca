"""The Dash app around the pages, and the command that serves it."""

from .application import create_app
from .command import run

__all__ = ["create_app", "run"]
