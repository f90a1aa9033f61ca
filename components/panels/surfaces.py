"""The quantities that can be drawn over the square. A new surface is one entry here."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

import jandor_core as jc
from jandor_core.common import Array, plotting_axis
from jandor_core.pointwise import Connective, Prior, optimum
from jandor_core.scoring import advantage, estimates, regrets, weighted

from ..state.accepted import Contest


class NothingToDraw(Exception):
    """Says what the user must enter first."""


@dataclass(frozen=True)
class Setting:
    prior: Prior
    connective: Connective
    contest: Contest | None = None

    def of(self, function: Callable[..., Any], a: Array, b: Array) -> Array:
        return np.asarray(function(a, b, prior=self.prior.name, connective=self.connective.name))

    @property
    def entered(self) -> Contest:
        if self.contest is None:
            raise NothingToDraw("Enter a formula to see it here.")
        return self.contest


@dataclass(frozen=True)
class Surface:
    tab: str
    quantity: str
    """With its unit, for the colour bar."""
    about: str
    values: Callable[[Array, Array, Setting], Any]
    diverging: bool = False
    singular: bool = False
    """Infinite on the diagonals."""

    def sample(self, setting: Setting, window: tuple[float, ...], points: int) -> tuple[Array, Array, Array]:
        """The a axis, the b axis, and the values with a row for each b."""
        a = plotting_axis(window[0], window[1], points)
        # On a diagonal a formula's branch is often picked by rounding alone.
        off_diagonals = self.singular or setting.prior.jumps_on_diagonals or setting.contest is not None
        b = plotting_axis(window[2], window[3], points, staggered=off_diagonals)
        return a, b, np.asarray(self.values(a, b[:, None], setting))


def _estimate(a: Array, b: Array, setting: Setting) -> Array:
    return estimates(setting.entered.op, a, b, setting.entered.floor)


def _regret(a: Array, b: Array, setting: Setting) -> Array:
    return regrets(setting.entered.op, a, b, setting.prior.name, setting.entered.floor)


def _weighted_regret(a: Array, b: Array, setting: Setting) -> Array:
    return weighted(_regret(a, b, setting), a, b)


def _advantage(a: Array, b: Array, setting: Setting) -> Array:
    contest = setting.entered
    if contest.rival is None:
        raise NothingToDraw("Enter a second operator in the box for g.")
    return advantage(contest.op, contest.rival, a, b, setting.prior.name, contest.floor)


EXPLORE = {
    "optimal_and": Surface(
        "θ*₁₁",
        "θ* (probability)",
        "The best guess for P({event}) when only a and b are known.",
        lambda a, b, setting: setting.of(optimum, a, b),
    ),
    "optimal_loss": Surface(
        "Optimal loss",
        "optimal loss (nats)",
        "What even the best guess expects to lose.",
        lambda a, b, setting: setting.of(jc.optimal_loss, a, b),
    ),
    "normalizer": Surface(
        "Z",
        "Z (radians)",
        "How much room the bounds leave: the normaliser of the paper’s prior.",
        lambda a, b, setting: jc.normalizer(a, b, connective=setting.connective.name),
    ),
    "kappa_over_z": Surface(
        "κ/Z",
        "κ/Z (nats)",
        "The part of the expected loss that no guess can change, under the paper’s prior.",
        lambda a, b, setting: jc.kappa_over_z(a, b, connective=setting.connective.name),
    ),
    "marginal_density": Surface(
        "P(a,b)",
        "P(a,b) (density)",
        "The weight of each pair of inputs in a score. It is infinite on both diagonals.",
        lambda a, b, _: jc.marginal_density(a, b),
        singular=True,
    ),
}

COMPARE = {
    "value": Surface("f", "f (probability)", "Your formula’s guess for P({event}).", _estimate),
    "difference": Surface(
        "f − θ*",
        "f − θ* (probability)",
        "Red where your formula guesses above the optimum, blue where below.",
        lambda a, b, setting: _estimate(a, b, setting) - setting.of(optimum, a, b),
        diverging=True,
    ),
    "regret": Surface("Regret", "regret (nats)", "What your formula loses beyond the optimum.", _regret),
    "weighted_regret": Surface(
        "Regret × P(a,b)",
        "regret × P(a,b) (nats)",
        "Where the score comes from: the volume under this surface is the mean regret.",
        _weighted_regret,
    ),
    "advantage": Surface(
        "f against g",
        "loss of g − loss of f (nats)",
        "Red where your formula f wins, blue where the second operator g does.",
        _advantage,
        diverging=True,
    ),
}
