"""What a view computes with: the prior, the connective and the entered operators."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial, reduce
from typing import Any

import numpy as np

from jandor_core.common import Array
from jandor_core.pointwise import AND, Connective, Inspection, Prior, independent, inspect
from jandor_core.scoring import estimates

from ..figures.style import settings_text
from ..state.accepted import Accepted, Contest
from ..state.fields import CONNECTIVE, PRIOR

_LONGEST_IN_CAPTION = 400


class NothingToDraw(Exception):
    """Says what the user must enter first."""


@dataclass(frozen=True)
class Setting:
    prior: Prior
    connective: Connective
    contest: Contest | None = None

    @classmethod
    def read(cls, prior: str, connective: str, accepted: Accepted | None) -> "Setting":
        chosen = CONNECTIVE.read(connective)
        return cls(PRIOR.read(prior), chosen, Contest.of(accepted, chosen.name) if accepted else None)

    def caption(self, point: Sequence[float] = ()) -> str:
        """The sentences that an exported plot needs to be drawn again."""
        floor = self.contest.floor if self.contest else None
        sentences = [settings_text(self.prior.name, self.connective.name, floor)]
        for letter, op in self.contest.operators.items() if self.contest else ():
            text = op.title.partition(", where ")[0]  # the values in force follow, in place of the defaults
            title = text if len(text) <= _LONGEST_IN_CAPTION else text[:_LONGEST_IN_CAPTION] + "…"
            values = "".join(f", {name} = {value:.12g}" for name, value in op.params.items())
            sentences.append(f"Formula {letter}: {title}{values}.")
        if point:
            a, b, *more = (f"{p:.15g}" for p in point)
            sentences.append(
                f"Point: a = {a}, b = {b}{', further events ' if more else ''}{', '.join(more)}."
            )
        return " ".join(sentences)

    def inspect(self, events: list[float]) -> Inspection:
        """With independence and the entered operators as estimates."""
        usual = "ab" if self.connective is AND and len(events) == 2 else "indep."
        others = {usual: independent(events, self.connective)}
        if contest := self.contest:
            for name, op in contest.operators.items():
                others[name] = float(reduce(partial(estimates, op, floor=contest.floor), np.array(events)))
        return inspect(events, self.prior, self.connective, others)

    def of(self, function: Callable[..., Any], a: Array, b: Array) -> Array:
        return np.asarray(function(a, b, prior=self.prior.name, connective=self.connective.name))

    @property
    def entered(self) -> Contest:
        if self.contest is None:
            raise NothingToDraw("Enter a formula to see it here.")
        return self.contest
