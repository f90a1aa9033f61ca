"""A formula once it is read: its tree, and the ways to run and to show it."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property

from numpy.typing import ArrayLike

from ...catalogue import Entry
from ...common import Array
from .exact import Exact
from .printing import as_latex, as_text
from .symmetry import is_commutative
from .tree import FUNCTIONS, Node

_WORK = {**dict.fromkeys(FUNCTIONS, 10), "pow": 20, "catalogue": 200}


@dataclass(frozen=True, eq=False)
class Formula:
    """A function of a and b, and of any free parameters."""

    _root: Node = field(repr=False)
    inputs: tuple[str, str]
    """The names that were taken as a and b."""
    parameters: Mapping[str, float | None]
    """The free parameters, each with the default that the text gives it."""
    notes: tuple[str, ...] = ()
    """The decisions made in reading that the user should know of."""
    entry: Entry | None = None
    """The catalogue's operator, if the text is nothing but that."""

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Formula) and self.text == other.text

    def __hash__(self) -> int:
        return hash(self.text)

    @cached_property
    def latex(self) -> str:
        """The right-hand side, in a and b."""
        return self.entry.latex if self.entry else as_latex(self._root)

    @cached_property
    def text(self) -> str:
        """Plain text that reads back to the same function."""
        return as_text(self._root, self.parameters)

    @cached_property
    def is_commutative(self) -> bool:
        """Whether its form shows that a and b can be swapped."""
        return is_commutative(self._root)

    @cached_property
    def work(self) -> int:
        """The cost of one evaluation, roughly in additions."""
        return sum(_WORK.get(node.op, 1) for node in self._root.steps() if node.varies)

    def evaluate(self, a: ArrayLike, b: ArrayLike, params: Mapping[str, float]) -> Array:
        """The exact values, rounded, where `a` and `b` broadcast, and NaN where there is none."""
        return self.exact(params).values(a, b)

    def log(self, a: ArrayLike, b: ArrayLike, params: Mapping[str, float]) -> Array:
        """ln of the values, free of underflow and overflow: −∞ at a true zero, NaN below it."""
        return self.exact(params).logs(a, b)

    def log_complement(self, a: ArrayLike, b: ArrayLike, params: Mapping[str, float]) -> Array:
        """The same for 1 minus the values."""
        return self.exact(params).complement.logs(a, b)

    def exact(self, params: Mapping[str, float]) -> Exact:
        """The function of a and b that these values make of it."""
        return Exact.of(self._root, params)
