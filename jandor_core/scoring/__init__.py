"""Averages over P(a, b), and what is built on them: scores, fits and the league."""

from .features import landmarks
from .fitting import Fit, fit
from .league import Judge, Row, league_table, loss_curve, ranked
from .regret_maps import advantage, estimates, regrets, shares_won, weighted, worst_regret
from .scores import REFERENCE_FLOOR, TOLERANCE, Score, least_loss, per_cent_above, score

__all__ = [
    "REFERENCE_FLOOR",
    "TOLERANCE",
    "Fit",
    "Judge",
    "Row",
    "Score",
    "advantage",
    "estimates",
    "fit",
    "landmarks",
    "league_table",
    "least_loss",
    "loss_curve",
    "per_cent_above",
    "ranked",
    "regrets",
    "score",
    "shares_won",
    "weighted",
    "worst_regret",
]
