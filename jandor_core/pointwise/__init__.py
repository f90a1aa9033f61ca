"""θ at one point: its bounds, its distribution under each prior, its best guess and the losses."""

from .bounds import Interval, conjunction, excess
from .connectives import AND, CONNECTIVES, Connective, connective_named
from .divergence import bernoulli_kl, neg_entropy
from .inspection import Inspection, as_meant, chained, implied_table, independent, inspect
from .priors import DIRICHLET, PAPER, PRIORS, Prior, prior_named
from .priors.dirichlet import marginal_density_on
from .quantities import (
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
    optimum,
    regret,
    theta_density,
)

__all__ = [
    "AND",
    "CONNECTIVES",
    "DIRICHLET",
    "PAPER",
    "PRIORS",
    "Connective",
    "Inspection",
    "Interval",
    "Prior",
    "as_meant",
    "bernoulli_kl",
    "chained",
    "conjunction",
    "connective_named",
    "excess",
    "expected_loss",
    "frechet_bounds",
    "implied_table",
    "independent",
    "inspect",
    "kappa",
    "kappa_over_z",
    "marginal_density",
    "marginal_density_on",
    "neg_entropy",
    "normalizer",
    "optimal_and",
    "optimal_implies",
    "optimal_loss",
    "optimal_or",
    "optimum",
    "prior_named",
    "regret",
    "theta_density",
]
