"""What every prior offers."""

from abc import ABC, abstractmethod

import numpy as np

from ...common import Array
from ..bounds import Interval, conjunction
from ..divergence import kl_from_parts


class Prior(ABC):
    """A distribution of θ between its bounds. The methods take flat arrays and leave warnings to callers."""

    name: str
    title: str
    takes_many_events: bool
    jumps_on_diagonals: bool
    """Whether its mean nears its value on a diagonal too slowly for any grid to show."""

    @abstractmethod
    def density(self, theta: Array, interval: Interval) -> Array:
        """The density at `theta`, for lo < θ < hi."""

    @abstractmethod
    def certain_ends(self, interval: Interval) -> tuple[Array, Array]:
        """The probabilities that θ is exactly lo and exactly hi, on an interval with some width."""

    @abstractmethod
    def shortfall(self, interval: Interval) -> Array:
        """hi − E θ. Unlike the mean itself, it keeps its digits on a narrow interval."""

    @abstractmethod
    def optimal_loss(self, interval: Interval) -> Array:
        """E KL(θ ‖ E θ)."""

    @abstractmethod
    def draw(self, tables: Array, rng: np.random.Generator) -> Array:
        """One θ₁₁ for the marginals of each row (θ₁₁, θ₁₀, θ₀₁, θ₀₀) drawn from Jeffreys' prior on tables."""

    def optimum_on(self, interval: Interval) -> Array:
        """E θ, the estimate with the least expected loss."""
        return np.maximum(interval.hi - self.shortfall(interval), interval.lo)

    def mean(self, a: Array, b: Array) -> Array:
        """The optimal AND."""
        return self.optimum_on(conjunction(a, b))

    def regret(self, estimate: Array, interval: Interval) -> Array:
        """KL(E θ ‖ estimate): what `estimate` loses beyond the optimum."""
        shortfall = self.shortfall(interval)
        # Close to 1 the complements hold more digits than hi does.
        to_hi = np.where(interval.hi > 0.5, (1 - estimate) - interval.room, interval.hi - estimate)
        mean = np.maximum(interval.hi - shortfall, interval.lo)
        return kl_from_parts(mean, interval.room + shortfall, estimate, 1 - estimate, to_hi - shortfall)
