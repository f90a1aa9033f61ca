"""Beyond two events: any question about many of them, and whole tables of categories."""

from .numbers import with_error
from .questions.answers import Answer, answer_all, infer
from .questions.reading import MOST_CHARACTERS, MOST_EVENTS, MOST_STATEMENTS, KnowledgeError
from .tables.optimum import TOLERANCE, OptimalTable, optimal_table
from .tables.totals import LONGEST_TOTALS, MOST_CATEGORIES

__all__ = [
    "LONGEST_TOTALS",
    "MOST_CATEGORIES",
    "MOST_CHARACTERS",
    "MOST_EVENTS",
    "MOST_STATEMENTS",
    "TOLERANCE",
    "Answer",
    "KnowledgeError",
    "OptimalTable",
    "answer_all",
    "infer",
    "optimal_table",
    "with_error",
]
