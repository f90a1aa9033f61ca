"""Making the nodes of one formula, so that equal parts are the same node."""

import math
import re
from collections.abc import Sequence
from functools import reduce

from .names import KNOWN_FUNCTIONS, function_name
from .syntax import Syntax
from .tree import Node

# An operand that changes nothing, as the defaults of clip and softplus leave behind.
_IDLE_BOUND = {"min": math.inf, "max": -math.inf}


class Builder:
    def __init__(self, inputs: tuple[str, str], notes: list[str]) -> None:
        self.inputs = inputs
        self.notes = notes
        self._nodes: dict[tuple[object, ...], Node] = {}

    def node(self, op: str, *args: Node, label: float | str = "") -> Node:
        if op == "pow" and args[0].op == "e":
            op, args = "exp", args[1:]
        if op == "neg" and args[0].is_number(math.inf):
            return self.number(-math.inf)
        if op in _IDLE_BOUND and args[1].is_number(_IDLE_BOUND[op]):
            return args[0]
        key = op, args, label
        if key not in self._nodes:
            self._nodes[key] = Node(op, args, label)
        return self._nodes[key]

    def fold(self, op: str, operands: Sequence[Node]) -> Node:
        return reduce(lambda left, right: self.node(op, left, right), operands)

    def number(self, value: float) -> Node:
        return self.node("number", label=value)

    def parameter(self, syntax: Syntax) -> Node:
        """A name that nothing defines, unless it is more likely something else."""
        name = syntax.text.removeprefix("self.").replace("$", "")
        first, second = self.inputs
        if not re.fullmatch(r"[A-Za-z_][\w.]*", name, re.ASCII):
            raise syntax.error(f"{name} is not defined, and cannot be a parameter. Write it out.")
        if name in (first + second, second + first):
            raise syntax.error(f"{name} is not defined. For the product, write {first}*{second}.")
        if name in (f"{first}2", f"{second}2"):
            raise syntax.error(f"{name} is not defined. For the square, write {name[:-1]}^2.")
        if len(name) > 1 and name == name.lower() == function_name(name) and name in KNOWN_FUNCTIONS:
            raise syntax.error(f"{name} is a function, and needs its arguments.")
        return self.node("parameter", label=name.replace(".", "_"))

    def as_number(self, node: Node) -> Node:
        return self.node("indicator", node) if node.is_condition else node

    def as_condition(self, node: Node, syntax: Syntax) -> Node:
        if node.op == "indicator":
            return node.args[0]
        if node.op == "number":
            return self.node("ne", node, self.number(0))
        if not node.is_condition:
            raise syntax.error(
                "A condition, such as a > 0, is needed here. On numbers, “and”, “or” and “not” have no one "
                "meaning: write min(a, b), max(a, b) or 1 - a."
            )
        return node
