"""The built-in functions and the catalogue's operators, applied to their arguments."""

from collections.abc import Mapping, Sequence
from typing import TypeAlias

from ...catalogue import Entry
from ...errors import OperatorError
from ..expression.evaluation import constant
from ..expression.names import catalogue_entry, function_name
from ..expression.tree import FUNCTIONS, RELATIONS, A, B, Node
from ..syntax import Syntax, first_match
from .builder import Builder

Value: TypeAlias = Node | list[Node] | None

_FOLDS = {"min": "min", "max": "max", "prod": "mul", "sum": "add", "mean": "add", "and": "and", "or": "or"}
_ARITIES = {
    **dict.fromkeys([*FUNCTIONS, "neg", "not", "indicator", "log"], 1),
    **dict.fromkeys([*RELATIONS, "pow", "sub", "div", "log_base"], 2),
}
_ON_CONDITIONS = ("and", "or", "not", "indicator")
ACROSS_A_LIST = {"axis", "dim"}
_COMMON = "min, max, abs, sqrt, exp, ln, log, pow, where, clip, sin, cos, tan, tanh, sigmoid, logit, normcdf"


def flattened(values: Sequence[Value]) -> list[Node | None]:
    return [item for value in values for item in (value if isinstance(value, list) else [value])]


def conditional(call: Syntax, name: str) -> Syntax:
    """`where`, `Which`, `Piecewise` or `np.select` as an "if"."""
    parts = [
        part.children[0] if part.kind == "assign" and part.text == "default" else part
        for part in call.children
    ]
    zero = Syntax("number", call.span, "0")
    if any(part.kind == "assign" for part in parts) or not parts:
        rows, rest = [], []
    elif name == "select":
        conditions, values, *rest = (*parts, zero)
        matched = len(conditions.children) == len(values.children) and values.kind == "list"
        rows = list(zip(conditions.children, values.children, strict=True)) if matched else []
    elif name == "piecewise":
        # Mathematica has one list of pairs and then a default; SymPy has the pairs as arguments.
        nested = all(pair.kind == "list" for pair in parts[0].children)
        pairs, rest = (parts[0].children, [*parts[1:], zero]) if nested else (tuple(parts), [])
        paired = all(pair.kind == "list" and len(pair.children) == 2 for pair in pairs)
        rows = [(pair.children[1], pair.children[0]) for pair in pairs] if paired else []
    else:
        rows, rest = list(zip(parts[::2], parts[1::2], strict=False)), parts[len(parts) // 2 * 2 :]
    if not rows or (name == "where" and len(parts) > 3):
        raise call.error(f"The arguments of {call.text} are not conditions with their values.")
    return first_match(rows, rest[0] if rest else None, call.span)


def apply_builtin(
    build: Builder, call: Syntax, positional: Sequence[Value], keywords: Mapping[str, Value]
) -> Value:
    name = function_name(call.text)
    entry = catalogue_entry(call.text) or catalogue_entry(name)
    if name not in (*_FOLDS, *_ARITIES, "list") and not entry:
        raise call.error(
            f"The function {call.text} is unknown. Known functions include {_COMMON} and the catalogue's "
            "operators. For a product, write * before the bracket."
        )
    if None in positional:
        raise call.error(f"An argument of {call.text} has no value.")
    has_list = any(isinstance(value, list) for value in positional)
    args = [x for x in flattened(positional) if x]
    if entry and name not in _FOLDS:
        return call_catalogue(build, call, entry, args, keywords)
    if name in ("log", "log_base") and isinstance(base := keywords.get("base"), Node):
        name, args = "log_base", [*args, base]
    elif unknown := keywords.keys() - (ACROSS_A_LIST if has_list else set()):
        raise call.error(f"{call.text} has no option {min(unknown)}. To compare, write ==.")
    if name == "list":
        return positional[0] if len(positional) == 1 else args
    args = [build.as_condition(x, call) if name in _ON_CONDITIONS else build.as_number(x) for x in args]
    if name in _FOLDS:
        if len(args) < 2 or (has_list and len(positional) > 1):
            raise call.error(f"{call.text} needs two or more numbers, or one list, with commas between them.")
        total = build.fold(_FOLDS[name], args)
        return build.node("div", total, build.number(len(args))) if name == "mean" else total
    if name == "log" and len(args) == 2:
        return _logarithm(build, call, *args)
    if len(args) != _ARITIES[name] or has_list:
        raise call.error(f"{call.text} takes {'one argument' if _ARITIES[name] == 1 else 'two arguments'}.")
    return build.node("ln" if name == "log" else name, *args)


def _logarithm(build: Builder, call: Syntax, first: Node, second: Node) -> Node:
    """Python and R put the base last, Julia and Mathematica first."""
    if first.varies == second.varies:
        raise call.error("Languages differ on which argument of log is the base. Write ln(x)/ln(base).")
    build.notes.append(f"Took the {'second' if first.varies else 'first'} argument of log as its base.")
    return build.node("log_base", *((first, second) if first.varies else (second, first)))


def call_catalogue(
    build: Builder, call: Syntax, entry: Entry, positional: list[Node], keywords: Mapping[str, Value]
) -> Node:
    """The inputs, the parameter, or both may be left out: frank, frank(2), frank(a, b), frank(a, b, 2)."""
    args = [build.as_number(x) for x in positional]
    inputs, settings = ([A, B], args) if len(args) < 2 else (args[:2], args[2:])
    settings += [build.as_number(value) for value in keywords.values() if isinstance(value, Node)]
    parameter = entry.parameter
    names = [parameter.name] if parameter else []
    if len(settings) > len(names) or keywords.keys() - names or any(x.varies for x in settings):
        raise call.error(f"Write this operator as {entry.name}({', '.join(['a', 'b', *names])}).")
    if parameter and not settings:
        settings = [build.node("parameter", label=parameter.name)]
    if parameter and (value := constant(settings[0])) is not None:
        try:
            parameter.check(value)
        except OperatorError as error:
            raise call.error(str(error)) from None
    return build.node("catalogue", *inputs, *settings, label=entry.name)
