"""MATLAB and Octave."""

from dataclasses import replace
from itertools import pairwise
from typing import ClassVar

from ...expression.names import KNOWN_FUNCTIONS, function_name
from ...syntax import Habits, Span, Syntax, block, covering, unread
from .. import forms
from ..language import Language
from ..parser import SIGNED, signs
from .keywords import ENDS, KeywordParser

_OPENERS = ("if", "for", "parfor", "while", "switch", "try", "function", "classdef", "methods", "properties")


class _Matlab(KeywordParser):
    PREFIXES: ClassVar = signs(SIGNED, neg="-", plus="+", not_="! ~")
    PUNCTUATION = (".'",)

    def __init__(self, text: str, language: Language) -> None:
        super().__init__(text, language)
        self._result: tuple[Syntax, ...] = ()
        self._counters: set[str] = set()
        unclosed = position = 0
        while (token := self.token_at(position)).kind != "end":
            unclosed += token.is_any(*_OPENERS, "arguments") - token.is_any(*ENDS)
            position = self.past(position)
        self._functions_end = unclosed <= 0

    def statement(self) -> Syntax:
        first = self.peek()
        if self.accept("function"):
            return self._function(first.span)
        if self.accept("return"):
            return Syntax("return", first.span, "", self._result)
        if self.accept("switch"):
            return self._switch(first.span)
        if self.at("classdef", "methods") and not self.peek(1).is_any("="):
            self.skip_line()
            return self.body()
        if self.at("properties", "arguments") and not self.peek(1).is_any("="):
            self.position = self.find("end")
            return block(self.take().span)
        if self.at("hold", "grid", "close", "format", "warning", "clear") and self.peek(1).kind == "name":
            self.skip_line()
            return block(first.span)
        return self.expression()

    def _function(self, span: Span) -> Syntax:
        outputs: list[Syntax] = []
        if self.token_at(self.past(self.position)).is_any("="):
            outputs = self.items(self.atom, "matrix") if self.at("[") else [self.atom()]
            self.expect("=")
        name = self.word().text
        while self.accept("."):
            name = self.word().text
        arguments = self.items(self._parameter) if self.at("(") and not self.peek().starts_line else []
        outer, self._result = self._result, tuple(outputs[:1])
        body = self.statements(*ENDS, *([] if self._functions_end else ["function"]))
        self.accept(*ENDS)
        # The output has no value until it is given one, unless it is an argument too.
        fresh = [x for x in self._result if x.text not in {argument.text for argument in arguments}]
        unset = [forms.keyword(x.text, forms.call("std.empty", [], x.span)) for x in fresh]
        ending = [Syntax("return", x.span, "", (x,)) for x in self._result]
        self._result = outer
        whole = span[0], body.span[1]
        return forms.function(name, arguments, block(whole, *unset, *body.children, *ending), whole)

    def _parameter(self) -> Syntax:
        if self.at("~"):
            return Syntax("option", self.peek().span, f"unused{self.take().span[0]}")
        node = self.argument()
        return replace(node, kind="spread") if node.text == "varargin" else node

    def _switch(self, span: Span) -> Syntax:
        subject, cases = self.expression(), []
        self.accept(";", ",")
        while self.at("case", "otherwise"):
            labels = [self.expression()] if self.take().text == "case" else []
            labels = list(labels[0].children) if labels and labels[0].kind == "list" else labels
            cases.append((labels, self.statements("case", "otherwise", *ENDS)))
        self.expect(*ENDS)
        return forms.switch(subject, cases, span)

    def primary(self) -> Syntax:
        first = self.peek()
        if self.accept("@"):
            if not self.at("("):
                return self.atom()
            return forms.function("", self.items(self._parameter), self.expression(), self.since(first))
        if self.at("{"):
            items = self.items(self.item, "matrix")
            return Syntax("list", self.since(first), "", tuple(items))
        node = super().primary()
        is_epsilon = (node.kind, node.text) == ("name", "eps") and not self.is_assigned("eps")
        return replace(node, text="std.eps") if is_epsilon else node

    def counter(self) -> tuple[Syntax, Syntax]:
        target, values = super().counter()
        self._counters.add(target.text)
        return target, values

    def assign(self, target: Syntax, value: Syntax) -> Syntax:
        """A script declares no arrays. In `z(i) = x(i) * y(i)`, what is subscripted as z is must be one."""
        counters = [(x.kind, x.text) for x in target.children]
        is_element = target.kind == "call" and counters and all(x in self._counters for _, x in counters)

        def is_array(node: Syntax) -> bool:
            is_unknown = node.kind == "call" and function_name(node.text) not in KNOWN_FUNCTIONS
            return is_unknown and [(x.kind, x.text) for x in node.children] == counters

        if is_element and not self._result:
            target, value = (x.rewritten(is_array, _subscripted) for x in (target, value))
        return super().assign(target, value)

    def item(self) -> Syntax:
        if self.at("~") and self.peek(1).is_any(",", "]"):
            return Syntax("name", self.take().span, "_")
        return self.expression()

    def suffix(self, node: Syntax) -> Syntax | None:
        if self.at("{") and not self.peek().is_spaced:
            subscripts = self.items(self.subscript)
            return Syntax("index", self.reach(node), "", (node, *subscripts))
        return None if self.at("[") else super().suffix(node)

    def binary(self, name: str, left: Syntax, right: Syntax) -> Syntax:
        if name == "pow" and right.unsigned.is_a("pow"):
            reason = "MATLAB reads x^y^z as (x^y)^z, and mathematics as x^(y^z). Add brackets."
            return unread(covering(left, right), reason)
        return super().binary(name, left, right)

    def call(self, callee: Syntax, arguments: list[Syntax], span: Span) -> Syntax:
        if callee.kind == "name" and any(part.kind == "slice" for part in arguments):
            return Syntax("index", span, "", (callee, *arguments))
        if callee.kind == "name" and len(arguments) == 1 and self._is_found(callee, arguments[0]):
            return Syntax("index", span, "", (callee, *arguments[0].children))
        if len(arguments) == 3 and arguments[1].kind == "list" and not arguments[1].children:  # min(U, [], 2)
            arguments = [arguments[0], forms.keyword("axis", arguments[2])]
        if callee.text == "error" and [part.kind for part in arguments] == [
            "call"
        ]:  # error(nargchk(…)) may pass
            return block(span)
        return forms.with_axis(super().call(callee, arguments, span))

    def _is_found(self, callee: Syntax, argument: Syntax) -> bool:
        """`x(find(x < 0))` is `x(x < 0)`, where x is a variable of the text."""
        is_mask = (argument.kind, argument.text) == ("call", "find") and [
            x.is_condition for x in argument.children
        ] == [True]
        return is_mask and any(
            x.text == callee.text and not after.is_any("(") for x, after in pairwise(self.tokens)
        )


def _subscripted(call: Syntax) -> Syntax:
    return Syntax("index", call.span, "", (Syntax("name", call.span, call.text), *call.children))


MATLAB = Language(
    "MATLAB",
    _Matlab.parse,
    Habits(
        first_index=1, log_base="constant", shares_arrays=False, lists_are_arrays=True, round_subscripts=True
    ),
    marks=(
        r"(?<![\w@])@ *\(",
        r"\bfunction\s*(?:\[[\w ,]*\]|\s\w+) *=",
        r"\bnargin\b|\bend(?:if|function)\b",
    ),
    hints=(
        r"(?m)\A(?!\s*\w+\(\w+(?:, *\w+)*\) *=)(?s:.*?)(?<!\d)\.[*/^]|~=|\bend;?\s*$|\w\(:, *\d\)",
        r"\b(?:ones|zeros)\(size\(\w+\)\);",
        r"\[\], *[12]\)|\A(?!(?s:.*)\b[byv]\b)(?s:.*)\b(?:prod|sum|mean)\([^,\n]+, *[12]\)",
    ),
    comment=r"%\{\s*\n(?s:.*?)(?:%\}|\Z)|[%#].*|\.\.\..*\n?",
    string=r""""[^"\n]*"|(?<![\w)\]}.'])'(?:[^'\n]|'')*'""",
)
