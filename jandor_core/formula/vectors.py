"""Sums and products over the two inputs, written out: `∑_{i=1}^2 u_i` and `sum(u^-θ)`."""

from collections.abc import Callable
from dataclasses import replace

from .expression.names import function_name
from .limits import MAX_SIZE, TOO_LARGE
from .syntax import Syntax

_REDUCTIONS = ("sum", "prod", "mean", "min", "max")
# A vector's usual names, each with the name that would make it the first of two numbers instead.
_VECTORS = {"u": "v", "U": "V", "x": "y", "X": "Y"}


def indexed(name: str, index: str, term: Syntax) -> Syntax:
    """The sum or the product of `term` as `index` takes the values 1 and 2."""

    def is_item(node: Syntax) -> bool:
        return node.kind == "name" and node.text.endswith(f"_{index}")

    if not all(any(map(is_item, factor.walk())) for factor in _factors(term)):
        raise term.error(f"It is not clear how much of this the {name} covers. Add brackets.")
    return Syntax("call", term.span, name, (_both(term, is_item, lambda item: item.removesuffix(index)),))


def _factors(term: Syntax) -> list[Syntax]:
    """A coefficient in front is plainly covered, and so is a numerator."""
    if term.kind != "chain":
        return [term]
    return [part for link in term.children[1:] for part in _factors(link.children[0])]


def with_items(arguments: tuple[Syntax, ...], body: Syntax) -> Syntax:
    """The body with u as (u_1, u_2), if u is the first argument and stands only inside reductions."""
    names = [argument.text for argument in arguments]
    if not names or names[0] not in _VECTORS or _VECTORS[names[0]] in names:
        return body

    def is_vector(node: Syntax) -> bool:
        return (node.kind, node.text) == ("name", names[0])

    def reduces(node: Syntax) -> bool:
        operands = [part.kind for part in node.children if part.kind != "assign"]
        is_reduction = node.kind == "call" and function_name(node.text) in _REDUCTIONS
        return is_reduction and len(operands) == 1 and any(map(is_vector, node.children[0].walk()))

    def spread(call: Syntax) -> Syntax:
        operand, *options = call.children
        if any(map(reduces, operand.walk())):
            return call
        return replace(call, children=(_both(operand, is_vector, lambda vector: f"{vector}_"), *options))

    written_out = body.rewritten(reduces, spread)
    return body if any(map(is_vector, written_out.walk())) else written_out


def _both(term: Syntax, is_item: Callable[[Syntax], bool], stem: Callable[[str], str]) -> Syntax:
    if sum(1 for _ in term.walk()) > MAX_SIZE:
        raise term.error(TOO_LARGE)

    def numbered(digit: str) -> Syntax:
        return term.rewritten(is_item, lambda item: replace(item, text=stem(item.text) + digit))

    return Syntax("list", term.span, "", (numbered("1"), numbered("2")))
