"""The syntax tree that both readers produce: what was written, whatever the notation."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal, TypeAlias

from ..errors import OperatorError

Span: TypeAlias = tuple[int, int]

Kind: TypeAlias = Literal[
    "number",  # text
    "name",  # text
    "string",
    "list",  # the items
    "operation",  # text names a primitive; the operands
    "chain",  # an operand, then operations that each lack their left operand: a + b - c
    "call",  # text names the function; the arguments, keywords as assignments
    "member",  # an element and a set
    "interval",  # text holds the two brackets; the ends
    "assign",  # text names the variable; the value, and perhaps a mask
    "function",  # text is its name, if any; the list of arguments, and the body
    "block",  # the statements
    "if",  # the condition, the value where it holds, and perhaps the value elsewhere
    "return",  # the value
    "case",  # a value and perhaps its condition: one row, until the rows are joined into an "if"
]

RELATIONS = frozenset({"lt", "le", "gt", "ge", "eq", "ne"})


@dataclass(frozen=True, eq=False)
class Syntax:
    kind: Kind
    span: Span
    text: str = ""
    children: tuple["Syntax", ...] = ()

    def walk(self) -> Iterator["Syntax"]:
        """This node and all below it, in reading order."""
        pending = [self]
        while pending:
            yield (node := pending.pop())
            pending.extend(reversed(node.children))

    def mentions(self) -> set[str]:
        return {node.text for node in self.walk() if node.kind in ("name", "call")}

    @property
    def is_condition(self) -> bool:
        return self.kind == "member" or (
            self.kind == "operation" and self.text in (*RELATIONS, "and", "or", "not")
        )

    def error(self, message: str) -> OperatorError:
        return OperatorError(message, self.span)


def operation(name: str, *operands: Syntax) -> Syntax:
    return Syntax("operation", covering(*operands), name, operands)


def covering(*parts: Syntax) -> Span:
    return min(part.span[0] for part in parts), max(part.span[1] for part in parts)


def first_match(rows: list[tuple[Syntax, Syntax]], fallback: Syntax | None, span: Span) -> Syntax:
    """The value in the first (condition, value) row whose condition holds."""
    rest = (fallback,) if fallback else ()
    for row in reversed(rows):
        rest = (Syntax("if", span, "", row + rest),)
    return rest[0]
