"""Running an expression tree on arrays, in floats or in another arithmetic."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ...catalogue import ALIASES, CATALOGUE, Entry
from ...common import Array, blockwise
from ...errors import OperatorError
from .tree import PRIMITIVES, A, B, Node

ENTRIES = {**CATALOGUE, **ALIASES}

# A sum such as 1 - a + a may leave [0, 1] by rounding, and is still a probability.
_ROUNDING = 1e-12


@dataclass(frozen=True)
class Arithmetic:
    """A way to hold numbers, and to compute with them."""

    binary: Callable[[Any], Any]
    """From floats that mean their own value, as inputs do."""
    decimal: Callable[[float], Any]
    """From a float that means the decimal which it prints as."""
    primitives: Mapping[str, Callable[..., Any]]
    catalogue: Callable[..., Any]

    def step(self, node: Node, values: Mapping[Node, Any]) -> Any:
        args = [values[arg] for arg in node.args]
        match node.op:
            case "number":
                return self.decimal(float(node.label))
            case "binary":
                return self.binary(np.float64(node.label))
            case "catalogue":
                return self.catalogue(ENTRIES[str(node.label)], *args)
        return self.primitives[node.op](*args)


def call_entry(method: Callable[..., Array], entry: Entry, a: Array, b: Array, p: float = np.nan) -> Array:
    """`Entry.value` or `Entry.log`, and NaN wherever an argument is out of its range."""
    if entry.parameter:
        try:
            entry.parameter.check(float(p))
        except OperatorError:
            return np.asarray(np.nan)
    a, b = (np.where(np.abs(x - 0.5) <= 0.5 + _ROUNDING, np.clip(x, 0, 1), np.nan) for x in (a, b))
    return method(entry, a, b, float(p))


FLOATS = Arithmetic(np.asarray, np.float64, PRIMITIVES, partial(call_entry, Entry.value))


class Program:
    """A tree's steps in order: the constant ones, run once a call, and those that depend on the inputs."""

    def __init__(self, root: Node) -> None:
        steps = root.steps()
        last_use = {arg: node for node in steps for arg in node.args}
        self._root = root
        self._constant = [node for node in steps if not node.varies]
        self._varying = [
            (node, {arg for arg in node.args if last_use[arg] is node})
            for node in steps
            if node.varies and node.op != "input"
        ]

    def run(self, a: ArrayLike, b: ArrayLike, params: Mapping[str, float]) -> Array:
        """The values in plain floats, however they round."""
        return blockwise(self.on(FLOATS, params), np.asarray(a, np.float64), np.asarray(b, np.float64))

    def on(self, arithmetic: Arithmetic, params: Mapping[str, float]) -> Callable[[Any, Any], Any]:
        """The tree as a function of a and b that gives a number of this arithmetic."""
        constants: dict[Node, Any] = {}
        with np.errstate(all="ignore"):
            for node in self._constant:
                constants[node] = arithmetic.step(valued(node, params), constants)

        def function(a: Any, b: Any) -> Any:
            values = {**constants, A: arithmetic.binary(a), B: arithmetic.binary(b)}
            for node, spent in self._varying:
                values[node] = arithmetic.step(node, values)
                for arg in spent:
                    del values[arg]
            return values[self._root]

        return function


def valued(node: Node, params: Mapping[str, float]) -> Node:
    """A parameter as its number, and any other node as it is."""
    if node.op != "parameter":
        return node
    if node.label not in params:
        raise OperatorError(f"The parameter {node.label} has no value.")
    return Node("number", label=float(params[str(node.label)]))


def constant(node: Node) -> float | None:
    """The value of a tree that has neither inputs nor parameters."""
    return None if node.varies or node.parameters() else float(Program(node).run(0, 0, {}))
