"""Running an expression tree on arrays."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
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

    encode: Callable[[Any], Any]
    primitives: Mapping[str, Callable[..., Any]]
    catalogue: Callable[..., Any]
    result: Callable[[Any], Any]


def call_entry(method: Callable[..., Array], entry: Entry, a: Array, b: Array, p: float = np.nan) -> Array:
    """`Entry.value` or `Entry.log`, and NaN wherever an argument is out of its range."""
    if entry.parameter:
        try:
            entry.parameter.check(float(p))
        except OperatorError:
            return np.asarray(np.nan)
    a, b = (np.where(np.abs(x - 0.5) <= 0.5 + _ROUNDING, np.clip(x, 0, 1), np.nan) for x in (a, b))
    return method(entry, a, b, float(p))


FLOATS = Arithmetic(
    encode=lambda x: x,
    primitives=PRIMITIVES,
    catalogue=lambda entry, *args: call_entry(Entry.value, entry, *args),
    result=lambda x: x,
)


class Program:
    """A tree's steps in order: the constant ones, run once a call, and those that run on each block."""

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

    def run(
        self, a: ArrayLike, b: ArrayLike, params: Mapping[str, float], arithmetic: Arithmetic = FLOATS
    ) -> Array:
        def step(node: Node, values: Mapping[Node, Any]) -> Any:
            args = [values[arg] for arg in node.args]
            match node.op:
                case "number":
                    return arithmetic.encode(np.float64(node.label))
                case "parameter":
                    if node.label not in params:
                        raise OperatorError(f"The parameter {node.label} has no value.")
                    return arithmetic.encode(np.float64(params[str(node.label)]))
                case "catalogue":
                    return arithmetic.catalogue(ENTRIES[str(node.label)], *args)
            return arithmetic.primitives[node.op](*args)

        def block(a: Array, b: Array) -> Any:
            values = {**constants, A: arithmetic.encode(a), B: arithmetic.encode(b)}
            for node, spent in self._varying:
                values[node] = step(node, values)
                for arg in spent:
                    del values[arg]
            return arithmetic.result(values[self._root])

        constants: dict[Node, Any] = {}
        with np.errstate(all="ignore"):
            for node in self._constant:
                constants[node] = step(node, constants)
        return blockwise(block, np.asarray(a, dtype=np.float64), np.asarray(b, dtype=np.float64))


def constant(node: Node) -> float | None:
    """The value of a tree that has neither inputs nor parameters."""
    return None if node.varies or node.parameters() else float(Program(node).run(0, 0, {}))
