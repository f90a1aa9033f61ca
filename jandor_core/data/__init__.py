"""Which AND fits a table of yes/no columns."""

from pathlib import Path

from .meaning.assembly import TooFewEvents, read_table
from .meaning.choices import Place
from .meaning.table import Column, Suggestion, Table
from .ranking.pairs import observed_pairs
from .ranking.scores import score_data
from .reading.limits import MAX_BYTES, MAX_CELLS, MAX_COLUMNS, MAX_ROWS, MAX_UNPACKED_BYTES

__all__ = [
    "EXAMPLE",
    "EXAMPLE_CREDIT",
    "MAX_BYTES",
    "MAX_CELLS",
    "MAX_COLUMNS",
    "MAX_ROWS",
    "MAX_UNPACKED_BYTES",
    "Column",
    "Place",
    "Suggestion",
    "Table",
    "TooFewEvents",
    "observed_pairs",
    "read_table",
    "score_data",
]

EXAMPLE = Path(__file__).with_name("anes96.csv")
EXAMPLE_CREDIT = (
    "944 answers to the 1996 American National Election Studies survey (public domain, "
    "as distributed with statsmodels), recoded as ten yes/no columns."
)
