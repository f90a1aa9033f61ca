"""Events as sets of atoms. An atom is one way for all n events to turn out, so there are 2ⁿ."""

from collections.abc import Iterable, Mapping
from graphlib import CycleError, TopologicalSorter

import numpy as np

from ...common import Mask, check_deadline
from .reading import MOST_EVENTS, Event, KnowledgeError, Probability


class Atoms:
    """The atoms of the events that `probabilities` mention. A set of them is an int, with a bit for each."""

    def __init__(self, probabilities: Iterable[Probability], gates: Mapping[str, Event]) -> None:
        reached = _reached(probabilities, gates)
        self.names = [name for name in reached if name not in gates]
        if len(self.names) > MOST_EVENTS:
            raise KnowledgeError(
                f"There are {len(self.names)} events, and the limit is {MOST_EVENTS}. Gates do not count."
            )
        self.count = 2 ** len(self.names)
        self.all: int = (1 << self.count) - 1
        self._sets = {}
        for place, name in enumerate(self.names):
            happens = np.packbits(np.arange(self.count) >> place & 1, bitorder="little")
            self._sets[name] = int.from_bytes(happens.tobytes(), "little")
        try:
            order = TopologicalSorter({name: _names(event) for name, event in gates.items()}).static_order()
            for name in filter(lambda name: name in gates and name in reached, order):
                self._sets[name] = self._set(gates[name])
        except CycleError as error:
            circle = " → ".join(error.args[1][::-1][:10])
            raise KnowledgeError(f"A gate is defined in terms of itself: {circle}.") from None

    def of(self, probability: Probability) -> tuple[int, int]:
        """The two sets whose probabilities have it as their ratio."""
        given = self._set(probability.given)
        return self._set(probability.event) & given, given

    def mask(self, chosen: int) -> Mask:
        packed = np.frombuffer(chosen.to_bytes(-(-self.count // 8), "little"), np.uint8)
        return np.unpackbits(packed, count=self.count, bitorder="little").view(bool)

    def _set(self, event: Event) -> int:
        check_deadline()
        stack = [self.all]
        for token in event:
            if token.kind == "name":
                stack.append(self._sets[token.text])
            elif token.kind == "not":
                stack[-1] ^= self.all
            else:
                stack.append(stack.pop() | stack.pop() if token.kind == "or" else stack.pop() & stack.pop())
        return stack[-1]


def events_in(probabilities: Iterable[Probability], gates: Mapping[str, Event]) -> list[str]:
    """The names in them that are not gates, looking through those that are."""
    return [name for name in _reached(probabilities, gates) if name not in gates]


def _reached(probabilities: Iterable[Probability], gates: Mapping[str, Event]) -> dict[str, None]:
    waiting = [name for each in probabilities for name in _names(each.event + each.given)]
    reached: dict[str, None] = {}
    for name in waiting:
        if name not in reached:
            reached[name] = None
            waiting += _names(gates.get(name, ()))
    return reached


def _names(event: Event) -> list[str]:
    return [token.text for token in event if token.kind == "name"]
