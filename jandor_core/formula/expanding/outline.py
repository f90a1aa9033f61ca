"""Finding the formula among the statements around it: helpers, defaults, definitions and ranges."""

from collections import Counter
from dataclasses import dataclass

from ..expression.names import CONSTANTS, KNOWN_FUNCTIONS, function_name
from ..syntax import Syntax
from ..vectors import with_items

WITHOUT_EFFECT = frozenset({"print", "println", "disp", "console.log", "stopifnot", "assert"})


@dataclass(frozen=True)
class Outline:
    arguments: tuple[Syntax, ...]
    """Those of the left-hand side, if there is one."""
    body: Syntax
    before: tuple[Syntax, ...]
    """The statements that lead up to the formula."""
    after: tuple[Syntax, ...]
    """The definitions that follow it: "where s = a + b"."""
    defaults: tuple[Syntax, ...]
    ranges: tuple[Syntax, ...]


def outline(program: Syntax) -> Outline:
    statements = _statements(program)
    if not statements:
        raise program.error("There is no formula here.")
    assignments = Counter(node.text for node in program.walk() if node.kind == "assign")
    first, *others = statements
    ranges = [statement for statement in others if statement.is_condition]
    defaults = [s for s in statements if _is_setting(s) and assignments[s.text] == 1]
    aside = {*ranges, *defaults}
    rest = [statement for statement in statements if statement not in aside]
    if not rest:
        rest, defaults = [first], defaults[1:]
    main = _main(rest)

    position = rest.index(main)
    before, after = rest[:position], rest[position + 1 :]
    if any(statement.kind not in ("assign", "function") for statement in after):
        main, after = Syntax("block", program.span, "", (main, *after)), []
    arguments: tuple[Syntax, ...] = ()
    while main.kind == "function":
        # A factory's inner function has the inputs, while `a => b => …` takes them in turn.
        inner = main.children[0].children
        arguments = (*inner, *arguments) if len(inner) > 1 else (*arguments, *inner)
        main = _made_function(main.children[1])
    main = with_items(arguments, main)
    return Outline(arguments, main, tuple(before), tuple(after), tuple(defaults), tuple(ranges))


def _statements(program: Syntax) -> list[Syntax]:
    """Without the wrappers, and without example calls such as `f(0.3, 0.6)`."""
    functions = {statement.text for statement in program.children if statement.kind == "function"}
    used = {name for s in program.children if s.text not in WITHOUT_EFFECT for name in s.mentions()}
    statements: list[Syntax] = []
    for statement in program.children:
        if statement.kind == "block" or (statement.kind == "list" and _defines(statement)):
            statements += _statements(statement) if _defines(statement) else [statement]
        elif not _is_example(statement, functions, used):
            statements.append(statement)
    return statements


def _defines(wrapper: Syntax) -> bool:
    first = wrapper.children[0] if wrapper.children else wrapper
    return first.kind in ("assign", "function") or (
        first.kind == "block" and first is not wrapper and _defines(first)
    )


def _is_example(statement: Syntax, functions: set[str], used: set[str]) -> bool:
    call = statement.children[0] if statement.kind == "assign" and statement.text not in used else statement
    on_numbers = call.text in functions and call.mentions() == {call.text}
    return call.kind == "call" and (call.text in WITHOUT_EFFECT or on_numbers)


def _is_setting(statement: Syntax) -> bool:
    """Whether it gives a name a fixed number, as `γ = 1/2` does."""
    fixed = all(
        node.text in CONSTANTS if node.kind == "name" else function_name(node.text) in KNOWN_FUNCTIONS
        for node in statement.walk()
        if node.kind in ("name", "call")
    )
    return statement.kind == "assign" and len(statement.children) == 1 and fixed


def _main(statements: list[Syntax]) -> Syntax:
    """The one statement that no other builds on."""
    if any(node.kind == "return" for s in statements if s.kind != "function" for node in s.walk()):
        return statements[-1]
    targets = {statement: _targets(statement) for statement in statements}
    users = Counter(name for s in statements for name in s.mentions() - targets[s])
    ends = [s for s in statements if not any(users[name] for name in targets[s])] or statements[-1:]
    for earlier in ends[:-1]:
        if not targets[earlier] & targets[ends[-1]]:
            raise ends[-1].error(
                "This is a second formula; give one at a time. If the two are a fraction that lost its bar, "
                "write (top)/(bottom)."
            )
    return ends[-1]


def _targets(statement: Syntax) -> set[str]:
    if statement.kind in ("if", "block"):
        return {name for part in statement.children for name in _targets(part)}
    return {statement.text} if statement.kind in ("assign", "function") else set()


def _made_function(body: Syntax) -> Syntax:
    """The function that a factory such as `def yager(p): return lambda a, b: …` returns, or else the body."""
    inner = body
    while inner.kind in ("block", "return") and len(inner.children) == 1:
        inner = inner.children[0]
    if inner.kind == "block" and len(inner.children) == 2 and inner.children[0].kind == "function":
        made, returned = inner.children
        if [(node.kind, node.text) for node in returned.children] == [("name", made.text)]:
            return made
    return inner if inner.kind == "function" else body
