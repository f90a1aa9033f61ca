"""The operators that Compare has accepted, as the browser holds them between callbacks."""

import json
from dataclasses import dataclass
from functools import lru_cache
from typing import TypedDict

from jandor_core import Operator, Score, operator, score
from jandor_core.pointwise import PRIORS

from .fields import AGAINST, FLOOR, FORMULA


class Accepted(TypedDict):
    formula: str
    params: dict[str, float]
    floor: str
    against: str
    against_params: dict[str, float]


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
        op = _operator(FORMULA.read(accepted["formula"]), json.dumps(accepted["params"]), connective)
        against = AGAINST.read(accepted["against"])
        rival = _operator(against, json.dumps(accepted["against_params"]), connective) if against else None
        return cls(op, rival, FLOOR.read(accepted["floor"]))


def warm_up() -> None:
    """Build the grammar and the quadrature rules now, so that workers share them and no user waits."""
    for prior in PRIORS:
        for text in ("a*b", "a*b^2", "dubois_prade(alpha=0.3)"):
            score(text, prior)


def remembered_score(
    text: str, params: dict[str, float], prior: str, floor: float | None, connective: str
) -> Score:
    return _score(text, json.dumps(params), prior, floor, connective)


@lru_cache(maxsize=256)
def _score(text: str, params: str, prior: str, floor: float | None, connective: str) -> Score:
    return score(_operator(text, params, connective), prior, floor)


@lru_cache(maxsize=32)
def _operator(text: str, params: str, connective: str) -> Operator:
    """Each of a page's callbacks needs it, and a long text takes a while to read."""
    return operator(text, json.loads(params), connective=connective)
