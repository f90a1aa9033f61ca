"""The two priors on θ. Both average over the same P(a, b)."""

from .base import Prior
from .dirichlet import DirichletPrior
from .paper import PaperPrior

PAPER = PaperPrior()
DIRICHLET = DirichletPrior()
PRIORS: dict[str, Prior] = {prior.name: prior for prior in (PAPER, DIRICHLET)}


def prior_named(name: str) -> Prior:
    if name not in PRIORS:
        raise ValueError(f"prior must be {' or '.join(map(repr, PRIORS))}, not {name!r}")
    return PRIORS[name]


__all__ = ["DIRICHLET", "PAPER", "PRIORS", "Prior", "prior_named"]
