"""The operators that Compare has accepted, as the browser holds them between callbacks."""

import json
from dataclasses import dataclass
from functools import lru_cache
from typing import TypedDict

from jandor_core import Operator, Score, operator, score
from jandor_core.formula import read
from jandor_core.operators import from_formula, starting_values

from .fields import AGAINST, FLOOR, FORMULA


class Accepted(TypedDict):
    formula: str
    params: dict[str, float]
    floor: str
    against: str


@dataclass(frozen=True)
class Contest:
    op: Operator
    rival: Operator | None
    floor: float | None

    @property
    def operators(self) -> dict[str, Operator]:
        """By the letters that the page calls them."""
        return {"f": self.op} | ({"g": self.rival} if self.rival else {})

    @classmethod
    def of(cls, accepted: Accepted, connective: str) -> "Contest":
        op = operator(FORMULA.read(accepted["formula"]), accepted["params"], connective=connective)
        rival = (
            operator(read_rival(accepted["against"]), connective=connective) if accepted["against"] else None
        )
        return cls(op, rival, FLOOR.read(accepted["floor"]))


def read_rival(text: str) -> Operator:
    """The second operator has no sliders, so a catalogue family starts at its default."""
    formula = read(AGAINST.read(text))
    return from_formula(formula, starting_values(formula) if formula.entry else {})


def warm_up() -> None:
    """Build the grammar and the quadrature rules now, so that workers share them and no user waits."""
    score("max(a*b^2, 0.1)")


def remembered_score(
    text: str, params: dict[str, float], prior: str, floor: float | None, connective: str
) -> Score:
    return _score(text, json.dumps(params), prior, floor, connective)


@lru_cache(maxsize=256)
def _score(text: str, params: str, prior: str, floor: float | None, connective: str) -> Score:
    return score(operator(text, json.loads(params), connective=connective), prior, floor)
