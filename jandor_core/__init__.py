"""The optimal AND of Richard Rohwer's paper, and a fair score for any other guess."""

import importlib
from typing import TYPE_CHECKING

from .errors import DataError, OperatorError
from .pointwise import (
    expected_loss,
    frechet_bounds,
    kappa,
    kappa_over_z,
    marginal_density,
    normalizer,
    optimal_and,
    optimal_implies,
    optimal_loss,
    optimal_or,
    regret,
    theta_density,
)

# These packages are slow to import, so each loads when it is first used. A name of theirs stands in three
# places: the import that type checkers read, `_LAZY` and `__all__`.
if TYPE_CHECKING:
    from .data import score_data
    from .joint import Answer, KnowledgeError, OptimalTable, infer, optimal_table
    from .operators import Operator, operator
    from .scoring import Fit, Score, fit, league_table, score

_LAZY = {
    "data": ["score_data"],
    "joint": ["Answer", "KnowledgeError", "OptimalTable", "infer", "optimal_table"],
    "operators": ["Operator", "operator"],
    "scoring": ["Fit", "Score", "fit", "league_table", "score"],
}

__all__ = [
    "Answer",
    "DataError",
    "Fit",
    "KnowledgeError",
    "Operator",
    "OperatorError",
    "OptimalTable",
    "Score",
    "expected_loss",
    "fit",
    "frechet_bounds",
    "infer",
    "kappa",
    "kappa_over_z",
    "league_table",
    "marginal_density",
    "normalizer",
    "operator",
    "optimal_and",
    "optimal_implies",
    "optimal_loss",
    "optimal_or",
    "optimal_table",
    "regret",
    "score",
    "score_data",
    "theta_density",
]


if not TYPE_CHECKING:  # a type checker would accept any misspelt name

    def __getattr__(name):
        for package, names in _LAZY.items():
            if name in names:
                globals()[name] = getattr(importlib.import_module(f".{package}", __name__), name)
                return globals()[name]
        if name in (*_LAZY, "catalogue", "differentiable", "formula"):
            return importlib.import_module(f".{name}", __name__)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __dir__():
        return sorted({*globals(), *__all__})
