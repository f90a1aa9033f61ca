"""The optimal AND of Richard Rohwer's paper, and a fair score for any other guess."""

from .data import score_data
from .errors import DataError, OperatorError
from .operators import Operator, operator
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
from .scoring import Fit, Score, fit, league_table, score

__all__ = [
    "DataError",
    "Fit",
    "Operator",
    "OperatorError",
    "Score",
    "expected_loss",
    "fit",
    "frechet_bounds",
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
    "regret",
    "score",
    "score_data",
    "theta_density",
]
