"""From syntax to the expression tree: locals, branches and helper functions are written out."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TypeAlias

from ...errors import OperatorError
from ..expression.names import (
    CONSTANTS,
    DEFINITIONS,
    KEYWORD_SYNONYMS,
    LIST_LENGTHS,
    catalogue_entry,
    function_name,
)
from ..expression.tree import PRIMITIVES, RELATIONS, Node
from ..limits import MAX_DEPTH, MAX_SIZE, TOO_DEEP, TOO_LARGE
from ..mathematics.parser import parse_definition
from ..syntax import Span, Syntax
from .builder import Builder
from .calls import ACROSS_A_LIST, Value, apply_builtin, call_catalogue, conditional, flattened
from .outline import WITHOUT_EFFECT

Scope: TypeAlias = "dict[str, Value | Closure | Callable[[], Value]]"

_NOTHING_RUNS = "Strings and file access are not part of a formula; nothing is executed."
_MASK = "[]"


@dataclass(frozen=True)
class Closure:
    function: Syntax
    scope: Scope


class Expander:
    def __init__(self, build: Builder) -> None:
        self.build = build
        self.gaps: list[tuple[Node, Span]] = []
        """The conditions under which the text gives no value."""
        self._path: list[Node] = []
        self._depth = 0
        self._steps = 0

    def number(self, syntax: Syntax, scope: Scope) -> Node:
        return self.build.as_number(self._single(syntax, scope))

    def condition(self, syntax: Syntax, scope: Scope) -> Node:
        return self.build.as_condition(self._single(syntax, scope), syntax)

    def _single(self, syntax: Syntax, scope: Scope) -> Node:
        value = self.value(syntax, scope)
        if not isinstance(value, Node):
            raise syntax.error("One number is needed here." if value is None else "A list cannot stand here.")
        return value

    def value(self, syntax: Syntax, scope: Scope) -> Value:
        self._depth += 1
        self._steps += 1
        if self._depth + len(self._path) > MAX_DEPTH:
            raise syntax.error(TOO_DEEP)
        value = self._value(syntax.unbracketed, scope)
        if self._steps > 5 * MAX_SIZE or (isinstance(value, Node) and value.size > MAX_SIZE):
            raise syntax.error(TOO_LARGE)
        self._depth -= 1
        return value

    def _value(self, syntax: Syntax, scope: Scope) -> Value:
        parts = syntax.children
        match syntax.kind:
            case "number":
                return self.build.number(float(syntax.text))
            case "name":
                return self._name(syntax, scope)
            case "list":
                return [self._single(part, scope) for part in parts]
            case "chain":
                total = self.number(parts[0], scope)
                for link in parts[1:]:
                    if link.text not in PRIMITIVES:
                        raise syntax.error(
                            "The sign here names an operator without defining it. Write it out."
                        )
                    total = self.build.node(link.text, total, self.number(link.children[0], scope))
                return total
            case "operation" if syntax.text in RELATIONS:
                return self._compare(syntax, *(self._items(part, scope) for part in parts))
            case "operation" if syntax.is_condition:
                return self.build.node(syntax.text, *(self.condition(part, scope) for part in parts))
            case "operation":
                return self.build.node(syntax.text, *(self.number(part, scope) for part in parts))
            case "member":
                return self._member(self._items(parts[0], scope), parts[1], scope)
            case "call":
                return self._call(syntax, scope)
            case "block" | "if" | "return" | "assign":
                return self._run([syntax], dict(scope), syntax)
            case "string":
                raise syntax.error(_NOTHING_RUNS)
        raise syntax.error("This cannot stand inside a formula.")

    def _name(self, syntax: Syntax, scope: Scope) -> Value:
        name = syntax.text
        if name in scope:
            found = scope[name]
            if isinstance(found, Closure):
                raise syntax.error(f"{name} is a function, and needs its arguments.")
            return found() if callable(found) else found
        if name in CONSTANTS:
            meaning = CONSTANTS[name]
            return self.build.node(meaning) if meaning in PRIMITIVES else self.build.number(float(meaning))
        if entry := catalogue_entry(name):
            return call_catalogue(self.build, syntax, entry, [], {})
        return None if name in ("None", "NULL") else self.build.parameter(syntax)

    # Statements

    def _run(self, statements: Sequence[Syntax], scope: Scope, whole: Syntax) -> Value:
        """The value that is returned, or else that of the last statement."""
        pending = list(reversed(statements))
        while pending:
            statement = pending.pop()
            if statement.kind == "block":
                pending.extend(reversed(statement.children))
            elif statement.kind == "return" and statement.children:
                return self.value(statement.children[0], scope)
            elif statement.kind == "if" and (
                not pending or any(x.kind == "return" for x in statement.walk())
            ):
                return self._branch(statement, pending[::-1], scope)
            elif pending or statement.kind == "assign":
                self.execute(statement, scope)
                if not pending:
                    return self._name(statement, scope)
            elif statement.kind != "return":
                return self.value(statement, scope)
        return self._gap(whole)

    def _branch(self, branch: Syntax, rest: list[Syntax], scope: Scope) -> Node:
        def arm(statements: tuple[Syntax, ...]) -> Callable[[], Node]:
            block = Syntax("block", branch.span, "", (*statements, *rest))
            return lambda: self.number(block, scope)

        test, *arms = branch.children
        holds, fails = arm(tuple(arms[:1])), arm(tuple(arms[1:]))
        value = self._single(test, scope)
        if value.op == "number":  # the True of a last case
            return fails() if value.is_number(0) else holds()
        has_else = arms[1:] or rest
        return self._choose(
            self.build.truth(value) if has_else else self.build.as_condition(value, test), holds, fails
        )

    def _choose(self, condition: Node, holds: Callable[[], Node], fails: Callable[[], Node]) -> Node:
        values = []
        for test, arm in ((condition, holds), (self.build.node("not", condition), fails)):
            self._path.append(test)
            values.append(arm())
            self._path.pop()
        return self.build.node("where", condition, *values)

    def _gap(self, syntax: Syntax) -> Node:
        if not self._path:
            raise syntax.error("This gives no value.")
        self.gaps.append((self.build.fold("and", self._path), syntax.span))
        return self.build.number(math.nan)

    def execute(self, statement: Syntax, scope: Scope) -> None:
        """Carry out a statement that defines something."""
        name, parts = statement.text, statement.children
        match statement.kind:
            case "function":
                scope[name] = Closure(statement, scope)
            case "assign" if name == "=":
                raise parts[0].error("The left of = must be a name, or a function with its inputs: T(a, b).")
            case "assign" if len(parts) == 2:
                mask = self.condition(parts[1], scope)
                inside = self.number(parts[0], {**scope, _MASK: mask})
                outside = self.number(Syntax("name", statement.span, name), scope)
                scope[name] = self.build.node("where", mask, inside, outside)
            case "assign":
                scope[name] = self.value(parts[0], scope)
            case "block":
                for part in parts:
                    self.execute(part, scope)
            case "if":
                self._merge(statement, scope)
            case _ if statement.kind != "call" or name not in WITHOUT_EFFECT:
                raise statement.error("This line has no effect. Is a sign, a comma or `return` missing?")

    def defer(self, definition: Syntax, scope: Scope) -> None:
        """A definition after the formula is written out when it is used, so its place does not matter."""
        if definition.kind == "assign" and definition.text not in ("=", *self.build.inputs):
            scope[definition.text] = lambda: self.value(definition.children[0], scope)
        elif definition.kind == "assign":
            raise definition.error("This defines neither a new name nor a function.")
        else:
            self.execute(definition, scope)

    def restrict(self, clause: Syntax, scope: Scope) -> None:
        """A range clause on the inputs leaves a gap where it fails. One on parameters changes nothing."""
        names_set = clause.kind == "member" and clause.children[1].kind == "name"
        if clause.mentions() & set(self.build.inputs) and not names_set:
            self.gaps.append((self.build.node("not", self.condition(clause, scope)), clause.span))

    def _merge(self, branch: Syntax, scope: Scope) -> None:
        """After an `if`, a variable is the one arm's value or the other's. It is chosen when it is used."""
        condition = self.build.truth(self._single(branch.children[0], scope))
        scopes = dict(scope), dict(scope)
        for arm, inner in zip(branch.children[1:], scopes, strict=False):
            self.execute(arm, inner)

        def merged(name: str) -> Callable[[], Value]:
            def arm(inner: Scope) -> Callable[[], Node]:
                variable = Syntax("name", branch.span, name)
                return lambda: self.number(variable, inner) if name in inner else self._gap(branch)

            return lambda: self._choose(condition, *map(arm, scopes))

        changed = {name for inner in scopes for name in inner if inner[name] is not scope.get(name)}
        scope.update({name: merged(name) for name in changed})

    # Conditions on several numbers at once

    def _items(self, syntax: Syntax, scope: Scope) -> list[Node]:
        value = self.value(syntax, scope)
        if not value:
            raise syntax.error("One number is needed here.")
        return [self.build.as_number(item) for item in flattened([value]) if item]

    def _compare(self, syntax: Syntax, left: list[Node], right: list[Node]) -> Node:
        """`x, y ≠ 0` holds for both, while `(x, y) ≠ (0, 0)` holds for either."""
        pointwise = len(left) == len(right)
        if not pointwise and min(len(left), len(right)) > 1:
            raise syntax.error("These lists differ in length.")
        pairs = zip(left, right, strict=True) if pointwise else ((x, y) for x in left for y in right)
        tests = [self.build.node(syntax.text, *pair) for pair in pairs]
        return self.build.fold("or" if pointwise and syntax.text == "ne" else "and", tests)

    def _member(self, elements: list[Node], region: Syntax, scope: Scope) -> Node:
        build, parts = self.build, region.children
        if region.kind == "interval":
            low, high = (self.number(end, scope) for end in parts)
            above, below = ("le" if bracket in "[]" else "lt" for bracket in region.text)
            tests = [
                test for x in elements for test in (build.node(above, low, x), build.node(below, x, high))
            ]
            return build.fold("and", tests)
        if region.is_a("cross") and len(elements) == 2:
            sides = zip(elements, parts, strict=True)
            return build.fold("and", [self._member([x], side, scope) for x, side in sides])
        if region.is_a("union") or region.is_a("minus"):
            left, right = (self._member(elements, part, scope) for part in parts)
            if region.text == "union":
                return build.node("or", left, right)
            return build.node("and", left, build.node("not", right))
        if region.kind in ("list", "block") and len(elements) == 1:
            return build.fold("or", [build.node("eq", *elements, x) for x in self._items(region, scope)])
        raise region.error("This set is not known. Write an interval, such as [0, 1].")

    # Calls

    def _call(self, call: Syntax, scope: Scope) -> Value:
        for node in call.children:
            if node.kind == "string" or (
                node.kind == "call" and any(x.kind == "string" for x in node.children)
            ):
                raise node.error(_NOTHING_RUNS)
        name = function_name(call.text)
        if name in ("piecewise", "select", "which", "where") and call.text not in scope:
            return self.value(conditional(call, name), scope)
        positional = [self.value(part, scope) for part in call.children if part.kind != "assign"]
        keywords = {x.text: self.value(x.children[0], scope) for x in call.children if x.kind == "assign"}
        found = scope.get(call.text)
        if isinstance(found, Closure):
            return self._enter(found, call, positional, keywords)
        if call.text in scope and _MASK in scope and positional == [scope[_MASK]]:
            return self._name(call, scope)
        if name in DEFINITIONS:
            if positional and isinstance(positional[0], list):
                if len(positional[0]) != LIST_LENGTHS.get(name):
                    raise call.error(f"{call.text} cannot take this list. Apply it to each number.")
                keywords = {key: value for key, value in keywords.items() if key not in ACROSS_A_LIST}
            renamed = {KEYWORD_SYNONYMS.get(key, key): value for key, value in keywords.items()}
            try:
                return self._enter(Closure(parse_definition(name), {}), call, flattened(positional), renamed)
            except OperatorError as error:  # its span is in the definition, which the user cannot see
                raise call.error(str(error)) from None
        return apply_builtin(self.build, call, positional, keywords)

    def _enter(
        self, closure: Closure, call: Syntax, positional: Sequence[Value], keywords: dict[str, Value]
    ) -> Value:
        head, body = closure.function.children
        names = [argument.text for argument in head.children]
        given = {**dict(zip(names, positional, strict=False)), **keywords}
        missing = any(
            given.get(argument.text) is None and not argument.children for argument in head.children
        )
        if missing or len(positional) > len(names) or keywords.keys() - names[len(positional) :]:
            raise call.error(f"{call.text} takes ({', '.join(names)}).")
        scope = dict(closure.scope)
        for argument in head.children:
            value = given.get(argument.text)
            scope[argument.text] = self.value(argument.children[0], scope) if value is None else value
        return self.value(body, scope)
