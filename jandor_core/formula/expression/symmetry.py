"""Whether a tree is the same with its inputs swapped, going by its form alone."""

from typing import TypeAlias

from .tree import Node

# Chains whose terms may come in any order: each operation's chain, and the sign it gives its second term.
_CHAINS = {
    "add": ("sum", 1),
    "sub": ("sum", -1),
    "mul": ("product", 1),
    "div": ("product", -1),
    **{op: (op, 1) for op in ("min", "max", "and", "or")},
}

_Terms: TypeAlias = list[tuple[int, int]]


def is_commutative(root: Node) -> bool:
    """True is certain. False only means that reordering sums, products and extremes does not show it."""
    numbers: dict[object, int] = {}
    return _number(root, numbers, swapped=False) == _number(root, numbers, swapped=True)


def _number(root: Node, numbers: dict[object, int], swapped: bool) -> int:
    """The tree's entry in `numbers`, which trees that differ only in the order of terms share."""
    found: dict[Node, int] = {}
    chains: dict[tuple[Node, str], _Terms] = {}
    for node in root.steps():
        args = [found[arg] for arg in node.args]
        if node.op in _CHAINS:
            chain, second = _CHAINS[node.op]
            terms = chains[node, chain] = sorted(
                (sign * inner, term)
                for sign, arg in zip((1, second), node.args, strict=True)
                for inner, term in chains.get((arg, chain), [(1, found[arg])])
            )
            form: object = (chain, *terms)
        elif node.op == "input":
            form = (node.op, node.label != swapped)
        elif node.op == "catalogue":
            form = (node.op, node.label, *sorted(args[:2]), *args[2:])
        else:
            form = (node.op, node.label, *args)
        found[node] = numbers.setdefault(form, len(numbers))
    return found[root]
