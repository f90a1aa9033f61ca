"""Coordinates on the unit square that put every singularity of P(a, b) at the end of a range.

The diagonals cut the square into four triangles, one on each side. In a triangle, `depth` ∈ (0, ½) is the
distance from its side, and `along` ∈ (0, 1) runs parallel to that side from one diagonal to the other.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ...common import Array, Mask
from ...pointwise import Prior, conjunction, marginal_density_on, neg_entropy

ALL_SIDES = (0, 1, 2, 3)
HALF_THE_SIDES = (0, 1)
"""b = 0 and b = 1. Swapping a and b gives the other two, so these suffice for a symmetric integrand."""
SPACING = 0.0035
"""The widest gap between nodes: a disc 0.005 across holds at least one."""

Indices: TypeAlias = NDArray[np.intp]


class Nodes(NamedTuple):
    """Points of a rule, with all that does not depend on the operator. Flat and read-only."""

    a: Array
    b: Array
    weight: Array
    """The prior mass that each point stands for."""
    optimum: Array
    neg_entropy: Array
    """Of the optimum."""
    stake: Array
    """The weight times the optimum's distance from 0 or 1: how much a wrong estimate here could matter."""

    def only(self, chosen: Mask | Indices) -> "Nodes":
        return Nodes._make(array[chosen] for array in self)


class Integral(NamedTuple):
    value: float
    error: float

    @classmethod
    def from_sides(cls, value: float, error: float, sides: Sequence[int]) -> "Integral":
        """For the whole square, from the sums over `sides`."""
        copies = len(ALL_SIDES) / len(sides)
        return cls(float(copies * value), float(copies * error))


Integrand: TypeAlias = Callable[[Nodes], Array]


@dataclass(frozen=True)
class Stretch:
    """A smooth map of [0, extent] onto (0, 1): linear in the middle, double-exponential towards the ends.

    The middle is `bulk` units long. The ends stop about 1e-14 short of 0 and 1.
    """

    bulk: float

    @property
    def extent(self) -> float:
        return self.bulk + 2 * _END

    def __call__(self, u: Array) -> tuple[Array, Array]:
        """The image of `u`, and the map's slope there."""
        from_end = np.minimum(u, self.extent - u)  # by symmetry, so that 1 − x is as good as x
        near = _PULL * np.exp(-from_end / 2)
        far = _PULL**2 * np.exp(-self.extent / 2) / near
        rising = np.exp(from_end - _END - near + far)
        falling = rising * np.exp(-self.bulk)
        x = np.log1p((rising - falling) / (1 + falling)) / self.bulk
        slope = (rising - falling) / ((1 + rising) * (1 + falling)) * (1 + (near + far) / 2) / self.bulk
        return np.where(from_end == u, x, 1 - x), slope


_END = 8.0
_PULL = 20.0


def point_at(side: Indices | int, depth: Array, along: Array) -> tuple[Array, Array]:
    position, level = depth + (1 - 2 * depth) * along, np.where(side % 2, 1 - depth, depth)
    return np.where(side // 2, level, position), np.where(side // 2, position, level)


def nodes_at(side: Indices | int, depth: Array, along: Array, area: Array, prior: Prior) -> Nodes:
    """The nodes at these coordinates, where `area` is each one's share of d(depth) d(along)."""
    a, b = point_at(side, depth, along)
    area = np.broadcast_to(area * (1 - 2 * depth), a.shape)
    a, b = a.ravel(), b.ravel()
    interval = conjunction(a, b)
    with np.errstate(all="ignore"):
        density, optimum = marginal_density_on(interval), prior.optimum_on(interval)
    # A node that rounds onto a diagonal stands for less than 1e-16 of the mass.
    weight = np.where(np.isinf(density), 0, density) * area.ravel()
    nodes = Nodes(
        a, b, weight, optimum, neg_entropy(optimum, 1 - optimum), weight * np.minimum(optimum, 1 - optimum)
    )
    for array in nodes:
        array.flags.writeable = False
    return nodes
