"""From the grammar's tree to the syntax tree: one method for each rule.

Conventions are applied here, and what they leave open is refused.
"""

from dataclasses import replace
from functools import reduce
from itertools import pairwise
from typing import Any

from lark import Token, Tree

from ..errors import OperatorError
from .dialects import EXCEL, LATEX, MATHEMATICA, Dialect
from .limits import MAX_DEPTH, TOO_DEEP
from .names import INVERSES, function_name
from .statements import definition, join_cases, special_form, with_result
from .syntax import Span, Syntax, covering, first_match, operation


def _span(token: Token) -> Span:
    return token.start_pos or 0, token.end_pos or 0


def _from(start: Token, node: Syntax) -> Syntax:
    return replace(node, span=(_span(start)[0], node.span[1]))


def _chain(first: Syntax, links: list[tuple[str, Syntax]], label: str = "") -> Syntax:
    steps = [operation(name, operand) for name, operand in links]
    return Syntax("chain", covering(first, *steps), label, (first, *steps)) if steps else first


def _product(factors: list[Syntax]) -> Syntax:
    return _chain(factors[0], [("mul", factor) for factor in factors[1:]], "implied")


def _is(node: Syntax, name: str) -> bool:
    return node.kind in ("operation", "chain") and node.text == name


def _unsigned(node: Syntax) -> Syntax:
    return _unsigned(node.children[0]) if _is(node, "neg") else node


def _opened(node: Syntax) -> Syntax:
    """What a bracket holds."""
    return _opened(node.children[0]) if node.kind == "block" and len(node.children) == 1 else node


class Notation:
    """A bracketed expression is kept as a block of one, so that the rules can tell a/(bc) from a/bc."""

    def __init__(self, dialect: Dialect, notes: list[str]) -> None:
        self._dialect = dialect
        self._notes = notes
        self._bare: dict[Syntax, tuple[Any, ...]] = {}

    def read(self, tree: Tree[Token], depth: int = 0) -> Any:
        if depth > 2 * MAX_DEPTH:
            first = next(
                token for part in tree.iter_subtrees() for token in part.children if isinstance(token, Token)
            )
            raise OperatorError(TOO_DEEP, _span(first))
        parts = [self.read(part, depth + 1) if isinstance(part, Tree) else part for part in tree.children]
        return getattr(self, f"_{tree.data}")(*parts)

    # Statements

    def _body(self, *statements: Syntax) -> Syntax:
        return Syntax("block", covering(*statements), "", join_cases(statements))

    _start = _body

    def _only(self, node: Syntax) -> Syntax:
        return node

    def _assign(self, target: Syntax, value: Syntax) -> Syntax:
        if value.kind in ("assign", "function") and value.text and not self._dialect.code:
            return self._assign(target, self._last_of_equals(value))
        return definition(target, value, self._dialect)

    def _last_of_equals(self, value: Syntax) -> Syntax:
        last = value.children[-1]
        if not last.mentions():
            raise value.error("There is a second = here. Put a comma or “where” before a definition.")
        self._notes.append("Of the expressions joined by =, the last was taken.")
        return last

    def _update(self, name: Token, sign: Token, value: Syntax) -> Syntax:
        updated = operation(str(sign), self._name(name), value)
        return Syntax("assign", updated.span, str(name), (updated,))

    def _returning(self, keyword: Token, *value: Syntax) -> Syntax:
        return Syntax("return", _span(keyword), "", value)

    def _braced_function(self, head: Syntax, body: Syntax) -> Syntax:
        return definition(head, body, self._dialect)

    def _block_function(self, head: Syntax, body: Syntax) -> Syntax:
        if head.kind == "assign":
            head, body = head.children[0], with_result(body, Syntax("name", head.span, head.text))
        return definition(head, body, self._dialect)

    def _anonymous(self, head: Syntax, body: Syntax) -> Syntax:
        arguments = Syntax("list", head.span, "", head.children or (head,))
        return Syntax("function", covering(head, body), "", (arguments, body))

    # Conditions

    def _case(self, value: Syntax, condition: Syntax | Token) -> Syntax:
        parts = (value, condition) if isinstance(condition, Syntax) else (value,)
        return Syntax("case", covering(*parts), "", parts)

    def _branch(self, *parts: Syntax) -> Syntax:
        return Syntax("if", covering(*parts), "", parts)

    def _postfix_if(self, value: Syntax, condition: Syntax, fallback: Syntax) -> Syntax:
        return first_match([(condition, value)], fallback, covering(value, fallback))

    def _disjunction(self, *parts: Syntax) -> Syntax:
        return reduce(lambda left, right: operation("or", left, right), parts)

    def _conjunction(self, *parts: Syntax) -> Syntax:
        return reduce(lambda left, right: operation("and", left, right), parts)

    def _negation(self, sign: Token, condition: Syntax) -> Syntax:
        return _from(sign, operation("not", condition))

    def _comparison(self, *parts: Any) -> Syntax:
        for middle in parts[2:-1:2]:
            if self._dialect.code:
                raise middle.error(f"{self._dialect.name} does not chain comparisons. Join two with “and”.")
            if _is(middle, "lattice"):
                raise middle.error("Between two comparisons, ∧ and ∨ are ambiguous. Add brackets.")
        pairs = zip(parts[1::2], pairwise(parts[::2]), strict=True)
        return self._conjunction(*(operation(str(sign), *sides) for sign, sides in pairs))

    def _member(self, element: Syntax, region: Syntax) -> Syntax:
        return Syntax("member", covering(element, region), "", (element, region))

    def _interval(self, lower: Token, low: Syntax, high: Syntax, upper: Token) -> Syntax:
        return Syntax("interval", (_span(lower)[0], _span(upper)[1]), lower + upper, (low, high))

    def _set_operation(self, left: Syntax, sign: Token, right: Syntax) -> Syntax:
        return operation(str(sign), left, right)

    def _square(self, region: Syntax, _power: object) -> Syntax:
        return region

    # Arithmetic

    def _lattice(self, first: Syntax, *rest: Any) -> Syntax:
        signs, operands = rest[::2], (first, *rest[1::2])
        whole = _chain(first, list(zip(map(str, signs), operands[1:], strict=True)), "lattice")
        loose_sum = any(_is(x, "sum") for x in operands) and not any(x.kind == "number" for x in operands)
        if len(set(signs)) > 1 or loose_sum:
            raise whole.error("Authors differ on how tightly ∧ and ∨ bind. Add brackets.")
        return whole

    def _sum(self, first: Syntax, *rest: Any) -> Syntax:
        return _chain(first, list(zip(map(str, rest[::2]), rest[1::2], strict=True)), "sum")

    def _term(self, first: Syntax, *rest: Any) -> Syntax:
        links: list[tuple[str, Syntax]] = []
        for before, sign, operand in zip((first, *rest[1::2]), rest[::2], rest[1::2], strict=False):
            if sign == "div" and _is(operand, "implied"):
                divisor, *factors = operand.children
                self._check_divisor(before, divisor, factors[0].children[0])
                links += [("div", divisor), *(("mul", factor.children[0]) for factor in factors)]
            elif sign == "div" and _is(_unsigned(operand), "implied"):
                raise operand.error(_UNCLEAR_DIVISOR)
            elif sign == "div" and _ends_bare(before) and not _ends_bare(operand):
                raise before.error(_UNCLEAR_ARGUMENT)
            else:
                links.append(("div" if sign == "div" else "mul", operand))
        return _chain(first, links)

    def _check_divisor(self, numerator: Syntax, divisor: Syntax, factor: Syntax) -> None:
        """`1/2 (a + b)` and `-1/θ ln(…)` begin with a coefficient; `a/bc` and `1/2a` are anyone's guess."""
        if self._dialect is MATHEMATICA:
            return
        apart = divisor.span[1] < factor.span[0] or factor.kind == "call"
        if not apart or _unsigned(numerator).kind != "number" or divisor.kind == "block":
            raise OperatorError(_UNCLEAR_DIVISOR, covering(divisor, factor))
        self._notes.append("Only the first factor after / was taken as the divisor.")

    def _signed(self, sign: Token, operand: Syntax) -> Syntax:
        if sign == "sub" and self._dialect is EXCEL and _is(operand, "pow"):
            raise _from(sign, operand).error(
                "Excel reads -x^2 as (-x)^2, and mathematics as -(x^2). Add brackets to say which."
            )
        return _from(sign, operation("neg", operand)) if sign == "sub" else operand

    def _run(self, *factors: Syntax) -> Syntax:
        for left, right in pairwise(factors):
            self._check_neighbours(left, right)
        # From the right, so that a function finds its argument complete: ln ln x.
        done: list[Syntax] = []
        for factor in reversed(factors):
            done = self._apply_bare(factor, done) if factor in self._bare else [factor, *done]
        return _product(done)

    def _check_neighbours(self, left: Syntax, right: Syntax) -> None:
        glued = left.span[1] == right.span[0]
        both = covering(left, right)
        if self._dialect.code and not (left.kind == "number" and glued):
            raise OperatorError("A sign such as * is missing between these two.", both)
        if self._dialect is MATHEMATICA or left in self._bare:
            return
        if right.kind == "number" or (
            right.kind == "block" and _opened(right).kind == "number" and not glued
        ):
            raise right.error("A sign is missing before this number. Is it a power, or an equation's number?")
        if _is(left, "pow") and glued:
            base, exponent = left.children
            # TeX raises one symbol only, and x^2y is clear. But e^-θu may mean e^(-θu).
            clear = (
                self._dialect is LATEX
                or (exponent.kind == "number" and base.text != "e")
                or _is(right, "pow")
            )
            if exponent.kind != "block" and (_is(exponent, "neg") or not clear) and right.kind != "block":
                raise OperatorError("It is not clear where this exponent ends. Add brackets.", both)

    def _apply_bare(self, function: Syntax, following: list[Syntax]) -> list[Syntax]:
        """Without brackets, a function takes the factors that are written together: ln uv, sin πx."""
        count = 1
        while count < len(following) and following[count - 1].span[1] == following[count].span[0]:
            if following[count].kind in ("call", "block") or following[0].kind == "block":
                break
            count += 1
        if not following:
            return [function]
        argument, rest = _product(following[:count]), following[count:]
        if rest and not _ends_bare(rest[0]) and rest[0].kind != "call":
            raise OperatorError(_UNCLEAR_ARGUMENT, covering(function, rest[0]))
        name, *scripts = self._bare[function]
        return [self._applied(name, scripts, (argument,), covering(function, argument)), *rest]

    def _power(self, base: Syntax, exponent: Syntax) -> Syntax:
        if self._dialect.powers_from_left and _is(_unsigned(exponent), "pow"):
            raise operation("pow", base, exponent).error(
                f"{self._dialect.name} reads x^y^z as (x^y)^z, and mathematics as x^(y^z). Add brackets."
            )
        return operation("pow", base, exponent)

    def _positive_part(self, operand: Syntax, sign: Token) -> Syntax:
        return operation("max", operand, Syntax("number", _span(sign), "0"))

    def _fraction(self, *parts: Any) -> Syntax:
        quotient = operation("div", *parts[-2:])
        return _from(parts[0], quotient) if isinstance(parts[0], Token) else quotient

    def _root(self, sign: Token, degree: Syntax, radicand: Syntax) -> Syntax:
        return _from(sign, Syntax("call", radicand.span, "root", (radicand, degree)))

    # Atoms

    def _number(self, token: Token) -> Syntax:
        return Syntax("number", _span(token), str(token))

    def _name(self, token: Token) -> Syntax:
        return Syntax("name", _span(token), str(token))

    def _string(self, token: Token) -> Syntax:
        return Syntax("string", _span(token))

    def _group(self, opener: Token, *rest: Any) -> Syntax:
        span = _span(opener)[0], _span(rest[-1])[1]
        items = join_cases(rest[:-1], unmarked=opener == "cases")
        if opener in ("abs", "floor", "ceil"):
            return Syntax("block", span, "", (Syntax("call", span, str(opener), items),))
        return Syntax("block" if len(items) == 1 else "list", span, "", items)

    def _subscript(self, script: Syntax) -> tuple[str, Syntax]:
        return "sub", _opened(script)

    def _superscript(self, script: Syntax) -> tuple[str, Syntax]:
        return "super", _opened(script)

    def _bare_function(self, name: Token, *scripts: tuple[str, Syntax]) -> Syntax:
        end = max([_span(name)[1], *(script.span[1] for _, script in scripts)])
        function = Syntax("call", (_span(name)[0], end), str(name))
        self._bare[function] = name, *scripts
        return function

    def _call(self, name: Token, *rest: Any) -> Syntax:
        *scripts, group = rest
        arguments = group.children
        if len(arguments) == 1 and _opened(arguments[0]).kind == "list":
            arguments = (_opened(arguments[0]),)
        return self._applied(name, scripts, arguments, (_span(name)[0], group.span[1]))

    def _applied(
        self, name: Token, scripts: list[tuple[str, Syntax]], arguments: tuple[Syntax, ...], span: Span
    ) -> Syntax:
        word, marks = str(name), dict(scripts)
        base, power = marks.get("sub"), marks.get("super")
        if power and _is(power, "neg") and power.children[0].text == "1":
            if function_name(word) not in INVERSES:
                raise OperatorError(f"The inverse of {word} is not known. Write it out.", span)
            word, power = INVERSES[function_name(word)], None
        if word == "Phi" and len(arguments) > 1:
            word, arguments = "binormal", (*arguments, *([base] if base and len(arguments) == 2 else []))
        elif base and word == "log":
            word, arguments = "log_base", (*arguments, base)
        elif base:
            raise base.error(f"{word} takes no subscript.")
        call = special_form(Syntax("call", span, word, arguments), self._dialect)
        return Syntax("operation", span, "pow", (call, power)) if power else call


_UNCLEAR_DIVISOR = "It is not clear how much of this is below the /. Add brackets: a/(bc) or (a/b)c."
_UNCLEAR_ARGUMENT = "It is not clear where this function's argument ends. Add brackets."


def _ends_bare(node: Syntax) -> bool:
    """Whether the node ends in a function whose argument has no brackets."""
    while node.kind == "chain" or _is(node, "neg") or _is(node, "mul"):
        node = node.children[-1]
    if node.kind != "call" or not node.children or node.text in ("root", "sqrt"):
        return False
    return node.children[0].span[1] == node.span[1]
