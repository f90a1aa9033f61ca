"""AND, OR and implication. Each is an AND with some of its inputs, and perhaps its result, negated."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

from ..common import Array
from . import bounds


@dataclass(frozen=True)
class Connective:
    name: str
    title: str
    event: str
    """The event whose probability is estimated."""
    interval: Callable[..., bounds.Interval]
    negates_a: bool
    negates_b: bool
    negates_result: bool
    own_titles: Mapping[str, str] = field(default_factory=dict, compare=False)
    """The catalogue's operators that go by another name under this connective."""

    def __reduce__(self) -> tuple[Callable[[str], "Connective"], tuple[str]]:
        return connective_named, (self.name,)

    @property
    def is_commutative(self) -> bool:
        """Only then does it extend to more than two events."""
        return self.negates_a == self.negates_b

    def inputs(self, a: Array, b: Array) -> tuple[Array, Array]:
        """The AND's inputs for this connective's, and the other way round."""
        return 1 - a if self.negates_a else a, 1 - b if self.negates_b else b

    def dual(self, function: Callable[[Array, Array], Array], a: Array, b: Array) -> Array:
        """An AND as this connective, and the other way round."""
        values = function(*self.inputs(a, b))
        return 1 - values if self.negates_result else values


AND = Connective("and", "AND", "X and Y", bounds.conjunction, False, False, False)
_OR_TITLES = {
    "optimal": "Optimal OR",
    "product": "Probabilistic sum",
    "minimum": "Maximum",
    "hamacher_product": "Hamacher sum",
    "nilpotent_minimum": "Nilpotent maximum",
}
OR = Connective("or", "OR", "X or Y", bounds.disjunction, True, True, True, _OR_TITLES)
_IMPLIES_TITLES = {
    "optimal": "Optimal implication",
    "product": "Reichenbach",
    "minimum": "Kleene–Dienes",
    "nilpotent_minimum": "Fodor",
}
IMPLIES = Connective(
    "implies", "implication", "X implies Y", bounds.implication, False, True, True, _IMPLIES_TITLES
)
CONNECTIVES = {connective.name: connective for connective in (AND, OR, IMPLIES)}


def connective_named(name: str) -> Connective:
    if name not in CONNECTIVES:
        raise ValueError(f"connective must be one of {', '.join(map(repr, CONNECTIVES))}, not {name!r}")
    return CONNECTIVES[name]
