"""One interface to catalogue entries, formulas and Python functions, and what can be said of one unscored."""

from .axioms import Axiom, check_axioms, truth_table_of
from .estimates import LogEstimates, check_floor, log_estimates
from .interface import (
    ROUNDING,
    CatalogueOperator,
    FormulaOperator,
    Operator,
    Source,
    from_formula,
    is_probability,
    operator,
    starting_values,
)
from .matching import catalogue_match
from .saved import LONGEST_NAME, MOST_BYTES, MOST_OPERATORS, Saved, dump_saved, load_saved, merge_saved

__all__ = [
    "LONGEST_NAME",
    "MOST_BYTES",
    "MOST_OPERATORS",
    "ROUNDING",
    "Axiom",
    "CatalogueOperator",
    "FormulaOperator",
    "LogEstimates",
    "Operator",
    "Saved",
    "Source",
    "catalogue_match",
    "check_axioms",
    "check_floor",
    "dump_saved",
    "from_formula",
    "is_probability",
    "load_saved",
    "log_estimates",
    "merge_saved",
    "operator",
    "starting_values",
    "truth_table_of",
]
