"""The named operators: fixed ones, one-parameter families, and the families' aliases."""

from .entry import Entry, Parameter
from .names import ALIASES, CATALOGUE, lookup

__all__ = ["ALIASES", "CATALOGUE", "Entry", "Parameter", "lookup"]
