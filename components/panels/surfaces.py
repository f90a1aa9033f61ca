"""The quantities that can be drawn over the square. A new surface is one entry here."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

import jandor_core as jc
from jandor_core.common import Array, plotting_axis
from jandor_core.pointwise import PAPER, optimum
from jandor_core.scoring import advantage, estimates, regrets, weighted

from ..figures.maps import Sheet
from ..figures.style import Figure, blank, captioned
from ..state.fields import choice
from .setting import NothingToDraw, Setting


@dataclass(frozen=True)
class Surface:
    words: str
    symbol: str
    quantity: str
    """With its unit, for the colour bar."""
    about: str
    values: Callable[[Array, Array, Setting], Any]
    diverging: bool = False
    singular: bool = False
    """Infinite on the diagonals."""
    role: str = "other"
    """The colour of its slice."""
    is_guess: bool = False
    """Then its slice shows the other estimates and the bounds as well."""
    any_prior: bool = False
    """The same under every prior."""
    paper_only: bool = False
    """A term of the paper's derivation, whichever prior is chosen."""

    def quantity_under(self, setting: Setting) -> str:
        foreign = self.paper_only and setting.prior is not PAPER
        return self.quantity.replace(" (", " of the paper’s prior (") if foreign else self.quantity

    def describe(self, setting: Setting) -> str:
        about = self.about.format(event=setting.connective.event)
        if self.paper_only and setting.prior is not PAPER:
            return f"{about} The {setting.prior.title} prior does not use it."
        if setting.prior.jumps_on_diagonals and not self.any_prior:
            return f"{about} Only the slice shows its thin spikes on the diagonals."
        return about

    def caption(self, setting: Setting, point: Sequence[float] = ()) -> str:
        about = self.about.format(event=setting.connective.event)
        return f"{about} {(replace(setting, prior=PAPER) if self.paper_only else setting).caption(point)}"

    def figures(self, setting: Setting, window: tuple[float, ...], points: int) -> dict[str, Figure]:
        try:
            sheet = Sheet(
                *self.sample(setting, window, points), window, self.quantity_under(setting), self.diverging
            )
        except NothingToDraw as reason:
            return dict.fromkeys(("contour", "surface"), blank(str(reason)))
        caption = self.caption(setting)
        return {
            "contour": captioned(sheet.contour(), caption),
            "surface": captioned(sheet.surface(), caption),
        }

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
        "Best guess",
        "θ*",
        "best guess θ* (probability)",
        "The best guess for P({event}) when only a and b are known.",
        lambda a, b, setting: setting.of(optimum, a, b),
        is_guess=True,
    ),
    "optimal_loss": Surface(
        "Its loss",
        "",
        "optimal loss (nats)",
        "What even the best guess expects to lose.",
        lambda a, b, setting: setting.of(jc.optimal_loss, a, b),
        role="optimum",
    ),
    "normalizer": Surface(
        "Normaliser",
        "Z",
        "Z (radians)",
        "How much room the bounds leave: the normaliser of the paper’s prior.",
        lambda a, b, setting: jc.normalizer(a, b, connective=setting.connective.name),
        paper_only=True,
    ),
    "kappa_over_z": Surface(
        "Entropy term",
        "κ/Z",
        "κ/Z (nats)",
        "The part of the expected loss that no guess can change, under the paper’s prior.",
        lambda a, b, setting: jc.kappa_over_z(a, b, connective=setting.connective.name),
        paper_only=True,
    ),
    "marginal_density": Surface(
        "Input weight",
        "P(a,b)",
        "P(a,b) (density)",
        "The weight of each pair of inputs in a score, under either prior. It is infinite on both diagonals.",
        lambda a, b, _: jc.marginal_density(a, b),
        singular=True,
        any_prior=True,
    ),
}

COMPARE = {
    "value": Surface(
        "Your guess",
        "f",
        "f (probability)",
        "The formula’s guess for P({event}).",
        _estimate,
        is_guess=True,
        any_prior=True,
    ),
    "difference": Surface(
        "Gap to the best",
        "f − θ*",
        "f − θ* (probability)",
        "The formula’s guess less the best one: red above it, blue below.",
        lambda a, b, setting: _estimate(a, b, setting) - setting.of(optimum, a, b),
        diverging=True,
        role="formula",
    ),
    "regret": Surface(
        "Regret", "", "regret (nats)", "What the formula loses beyond the optimum.", _regret, role="formula"
    ),
    "weighted_regret": Surface(
        "Weighted regret",
        "× P(a,b)",
        "regret × P(a,b) (nats)",
        "Where the score comes from: the volume under this surface is the mean regret.",
        _weighted_regret,
        singular=True,
        role="formula",
    ),
    "advantage": Surface(
        "Who wins",
        "f or g",
        "loss of g − loss of f (nats)",
        "The lead of the formula f over the second operator g: red where f wins, blue where g does.",
        _advantage,
        diverging=True,
    ),
}

SURFACE = choice("surface", EXPLORE | COMPARE)
"""As the callbacks read it. Each page has a field of the same key with its own surfaces."""
