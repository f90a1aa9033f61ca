"""Making the nodes of one formula, so that equal parts are the same node."""

import math
import re
from collections.abc import Sequence
from functools import reduce

from ..cleaning.dialects import PLAIN
from ..expression.names import KNOWN_FUNCTIONS
from ..expression.tree import Node
from ..syntax import Syntax

# A second operand that changes nothing, such as the bound that a call of clip leaves out.
_IDLE = {"min": math.inf, "max": -math.inf, "pow": 1}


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
        if op in _IDLE and args[1].is_number(_IDLE[op]):
            return args[0]
        key = op, args, label
        if key not in self._nodes:
            self._nodes[key] = Node(op, args, label)
        return self._nodes[key]

    def fold(self, op: str, operands: Sequence[Node]) -> Node:
        return reduce(lambda left, right: self.node(op, left, right), operands)

    def number(self, value: float) -> Node:
        return self.node("number", label=value)

    def parameter(self, syntax: Syntax, declared: bool = False) -> Node:
        """A name that nothing defines, unless it is more likely a slip."""
        name = syntax.text.removeprefix("self.").replace("$", "")
        first, second = self.inputs
        if not re.fullmatch(r"[A-Za-z][\w.]*", name, re.ASCII) or name.lower() in PLAIN.tokens:
            raise syntax.error(f"{name} is not defined, and cannot be a parameter. Write it out.")
        slips = {
            **dict.fromkeys([first + second, second + first], f"For the product, write {first}*{second}."),
            **{f"{x}2": f"For the square, write {x}^2." for x in self.inputs},
        }
        if name in slips and not declared:
            raise syntax.error(f"{name} is not defined. {slips[name]}")
        if name in KNOWN_FUNCTIONS and not declared:
            raise syntax.error(f"{name} is a function, and needs its arguments.")
        return self.node("parameter", label=name.replace(".", "_"))

    def as_number(self, node: Node) -> Node:
        return self.node("indicator", node) if node.is_condition else node

    def truth(self, node: Node) -> Node:
        """What `if` makes of any value: a number holds unless it is 0."""
        if node.op == "indicator":
            return node.args[0]
        return node if node.is_condition else self.node("ne", node, self.number(0))

    def as_condition(self, node: Node, syntax: Syntax) -> Node:
        if not node.is_condition and node.op != "indicator":
            raise syntax.error(
                "A condition, such as a > 0, is needed here. On numbers, “and”, “or” and “not” have no one "
                "meaning: write min(a, b), max(a, b) or 1 - a."
            )
        return self.truth(node)
