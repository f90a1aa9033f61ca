"""Factors written side by side, and how far a slash, an exponent or a function without brackets reaches.

Where conventions differ, the text is refused.
"""

from collections.abc import Callable, Sequence
from itertools import pairwise

from ...errors import OperatorError
from ..cleaning.dialects import LATEX, MATHEMATICA, Dialect
from ..expression.names import GREEK, catalogue_entry, word_set
from ..syntax import Span, Syntax, chain, covering

UNCLEAR_EXPONENT = "It is not clear where this exponent ends. Add brackets."
LABEL_OR_FACTOR = "This may be a label or a factor. Remove it, or write * before it."
_OFTEN_FUNCTIONS = word_set("eta zeta xi chi kappa nu pi omega Lambda Pi Omega Xi")
_UNCLEAR_DIVISOR = "It is not clear how much of this is below the /. Add brackets: a/(bc) or (a/b)c."
_UNCLEAR_ARGUMENT = "It is not clear where this function's argument ends. Add brackets."


class Products:
    def __init__(self, dialect: Dialect, notes: list[str]) -> None:
        self._dialect = dialect
        self._notes = notes
        self.bare: dict[Syntax, Callable[[tuple[Syntax, ...], Span], Syntax]] = {}
        """The functions that have no brackets, each with the way to apply it."""
        self._open_ended: set[Syntax] = set()
        """The same functions, once applied."""

    def implied(self, factors: Sequence[Syntax]) -> Syntax:
        """`2ab ln x`"""
        before_brackets: set[str] = set()
        for left, right in pairwise(factors):
            self._check_neighbours(left, right)
            if left.kind == "name" and left.text in GREEK and right.kind == "block":
                if left.text in before_brackets and self._dialect is not MATHEMATICA:
                    raise left.error(
                        f"{left.text} looks like a function. Add `where {left.text}(x) = …`, "
                        "or write * before the bracket."
                    )
                before_brackets |= {left.text}
        # From the right, so that a function finds its argument complete: ln ln x.
        done: list[Syntax] = []
        for factor in reversed(factors):
            done = self._apply(factor, done) if factor in self.bare and done else [factor, *done]
        return _product(done)

    def _check_neighbours(self, left: Syntax, right: Syntax) -> None:
        glued, both = _are_glued(left, right), covering(left, right)
        if self._dialect.code and not (left.kind == "number" and glued):
            raise OperatorError(
                "A sign such as * is missing between these two. Add it, or paste the formula alone.",
                both,
            )
        if self._dialect is MATHEMATICA or left in self.bare:
            return
        inner = right.unbracketed
        if inner.kind == "number" and (
            inner is right or inner.text.isdigit() or left.kind == "name" or not glued
        ):
            raise right.error(
                "A sign is missing before this number. Is it a power, or an equation's number? "
                "Add the sign, or delete the number."
            )
        if left.kind == "number" and right.is_a("div") and _is_whole(left) and _is_whole(right):
            raise OperatorError(
                "This may be a mixed number or a product. Write + or * between the two.", both
            )
        if right.kind == "block" and inner.kind == "name" and catalogue_entry(inner.text):
            raise right.error(LABEL_OR_FACTOR)
        if right.kind == "block" and left.kind == "name" and _may_be_function(left.text, inner):
            self._notes.append(f"Took {left.text} before the bracket to be a factor, and not a function.")
        if not (left.is_a("pow") and glued):
            return
        base, exponent = left.children
        if right.kind == "block":
            if base.kind == right.unbracketed.kind == "name" and exponent.unbracketed.is_minus_one:
                raise OperatorError(f"The inverse of {base.text} is not known. Write it out.", both)
        elif exponent.kind != "block":
            # TeX raises one symbol only, and x^2y and x^py^p are clear. But e^-θu may mean e^(-θu).
            is_degree = exponent.kind == "number" and base.text != "e"
            if exponent.is_a("neg") or not (self._dialect is LATEX or is_degree or right.is_a("pow")):
                raise OperatorError(UNCLEAR_EXPONENT, both)

    def _apply(self, function: Syntax, following: list[Syntax]) -> list[Syntax]:
        """Without brackets, a function takes the factors that are written together: ln uv, sin πx."""
        count = 1
        for left, right in pairwise(following):
            if not _are_glued(left, right) or left.kind == "block" or right.kind in ("call", "block"):
                break
            count += 1
        argument, rest = _product(following[:count]), following[count:]
        if rest and rest[0].kind != "call" and rest[0] not in self._open_ended:
            raise OperatorError(_UNCLEAR_ARGUMENT, covering(function, rest[0]))
        applied = self.bare[function]((argument,), covering(function, argument))
        if function.text not in ("sqrt", "cbrt"):  # √a/b is clear
            self._open_ended.add(applied)
        return [applied, *rest]

    def explicit(self, first: Syntax, links: Sequence[tuple[str, Syntax]]) -> Syntax:
        """`a * b / c`"""
        steps: list[tuple[str, Syntax]] = []
        before = first
        for sign, operand in links:
            steps += self._divide(before, operand) if sign == "div" else [("mul", operand)]
            before = operand
        return chain(first, steps)

    def _divide(self, numerator: Syntax, below: Syntax) -> list[tuple[str, Syntax]]:
        """`1/2 (a + b)` and `-1/θ ln(…)` begin with a coefficient; `a/bc` and `1/2a` are anyone's guess."""
        if self._ends_open(numerator) and not self._ends_open(below):
            raise numerator.error(_UNCLEAR_ARGUMENT)
        if not below.unsigned.is_a("implied"):
            return [("div", below)]
        if below.is_a("neg"):
            raise below.error(_UNCLEAR_DIVISOR)
        divisor, *factors = below.children[0], *(link.children[0] for link in below.children[1:])
        if self._dialect is not MATHEMATICA:
            apart = not _are_glued(divisor, factors[0]) or factors[0].kind == "call"
            if not apart or numerator.unsigned.kind != "number" or divisor.kind == "block":
                raise OperatorError(_UNCLEAR_DIVISOR, covering(divisor, factors[0]))
            self._notes.append("Only the first factor after / was taken as the divisor.")
        return [("div", divisor), *(("mul", factor) for factor in factors)]

    def _ends_open(self, node: Syntax) -> bool:
        while node.kind == "chain" or node.is_a("neg") or node.is_a("mul"):
            node = node.children[-1]
        return node in self._open_ended


def _may_be_function(name: str, inside: Syntax) -> bool:
    """By its letter, or because a factor would not need the bracket."""
    name = name.partition("_")[0] if "_" in name else name
    is_needless = inside.kind == "call" or inside.text in ("div", "implied")
    return name in _OFTEN_FUNCTIONS or (
        is_needless and (name in GREEK or not name[1:]) and name not in "abuvxy"
    )


def _product(factors: Sequence[Syntax]) -> Syntax:
    return chain(factors[0], (("mul", factor) for factor in factors[1:]), "implied")


def _are_glued(left: Syntax, right: Syntax) -> bool:
    return left.span[1] >= right.span[0]


def _is_whole(node: Syntax) -> bool:
    leaves = (part for part in node.walk() if not part.children or part.kind == "call")
    return all(leaf.kind == "number" and leaf.text.isdigit() for leaf in leaves)
