"""The region that makes a loss infinite: its mass, a point of it, and both in words."""

from typing import NamedTuple

import numpy as np

from ..common import Array, per_cent, typeset
from ..formula import Certainty
from ..operators import log_estimates
from .integrand import NEGLIGIBLE, Regret
from .quadrature.square import Nodes

SLIGHT = 1e-6
"""A region of less mass moves a floored score by under 2e-5, so it is called negligible."""


class Region(NamedTuple):
    mass: float
    point: tuple[float, float]
    """In the operator's own inputs."""
    note: str


def region(regret: Regret, found: Certainty) -> Region:
    """Raises OperatorError if the operator is also no probability somewhere."""
    heaviest = 0.0

    def share(nodes: Nodes) -> Array:
        nonlocal found, heaviest
        certain = regret.is_certain(nodes)
        weights = nodes.weight * certain
        if weights.max() > heaviest and found.a * found.b == 0:
            heaviest, place = weights.max(), weights.argmax()
            found = found._replace(a=nodes.a[place], b=nodes.b[place])
        return certain.astype(float)

    mass, error = regret.measure(share, 1e-6)
    regret.refuse_if_invalid()
    mass, connective = min(mass, 1), regret.op.connective
    a, b = (x.item() for x in connective.inputs(*_rounded(regret, found)))
    value = 1 - found.value if connective.negates_result else found.value
    place = f"a = {typeset(f'{a:.12g}')}, b = {typeset(f'{b:.12g}')}"
    note = f"It is exactly 0 or 1 on {_in_words(mass, error)} of the prior’s mass."
    note += f" It is {value} around {place}."
    if mass < SLIGHT:
        note += " That region is negligible, so go by the score at a floor."
    return Region(mass, (a, b), note)


def _in_words(mass: float, error: float) -> str:
    if error > max(mass / 5, 1e-4):
        return "part"
    if mass >= 1e-4 or error > max(mass / 5, NEGLIGIBLE):
        return per_cent(mass, error)
    return f"about {typeset(f'{mass:.0e}')}" if mass > NEGLIGIBLE else f"less than {typeset(str(NEGLIGIBLE))}"


def _rounded(regret: Regret, found: Certainty) -> tuple[Array, Array]:
    """The point with the fewest digits that is still in the region, or else the nearest with six."""
    a, b = (np.array([float(f"{x:.{digits}g}") for digits in range(1, 13)]) for x in found[:2])
    logs = log_estimates(regret.op, a, b, None)
    inside = np.flatnonzero(np.isneginf(logs[found.value]) & (abs(a - 0.5) < 0.5) & (abs(b - 0.5) < 0.5))
    return (a[inside[:1]], b[inside[:1]]) if inside.size else (a[5:6].round(6), b[5:6].round(6))
