"""Reading text as a formula: the stages in order, and what they give."""

from collections.abc import Mapping

import numpy as np

from ..catalogue import Entry, lookup
from ..errors import OperatorError
from .cleaning.dialects import unwrap
from .code.python import parse_python
from .expanding.builder import Builder
from .expanding.expansion import Expander, Scope
from .expanding.inputs import Pair, find_inputs
from .expanding.outline import Outline, outline
from .expression.evaluation import ENTRIES, Program, constant
from .expression.formula import Formula
from .expression.names import INPUT_LETTERS, NAMESPACE, function_name, symbol
from .expression.tree import A, B, Node
from .limits import MAX_LENGTH, TOO_LONG
from .mathematics.parser import parse
from .syntax import Span

# Points inside the square and off its diagonals, and values that most parameters' ranges meet.
_PROBE_A, _PROBE_B = np.meshgrid((np.arange(24) + 0.37) / 24, (np.arange(24) + 0.58) / 24)
_TRIAL_VALUES = (0.5, 2.0, -0.5)

# `minimum` and `product` are functions of any numbers, and on the inputs also the catalogue's operators.
_ALSO_FUNCTIONS = {"min": ENTRIES["minimum"], "prod": ENTRIES["product"]}


def read(text: str) -> Formula:
    """The formula in `text`, in any notation. An OperatorError names the cause and marks the place."""
    if len(text) > MAX_LENGTH:
        raise OperatorError(TOO_LONG, (MAX_LENGTH, len(text)))
    if not text.strip():
        raise OperatorError("Nothing was entered. Type or paste a formula in a and b.", (0, len(text)))
    text = unwrap(text)
    if entry := lookup(text) or _ALSO_FUNCTIONS.get(function_name(NAMESPACE.sub("", text.strip()))):
        return _of_entry(entry, None, ("a", "b"))

    notes: list[str] = []
    parts = outline(parse_python(text) or parse(text, notes))
    inputs = find_inputs(parts, notes)
    root, parameters = _expand(parts, inputs, notes)
    shown = symbol(inputs[0]), symbol(inputs[1])

    if root.op == "catalogue" and root.args[:2] == (A, B):
        entry = ENTRIES[str(root.label)]
        if not parameters:
            return _of_entry(entry, constant(root.args[2]) if entry.parameter else None, shown)
        if entry.parameter and root.args[2].label == entry.parameter.name:
            return _of_entry(entry, parameters[entry.parameter.name], shown)
    called = parts.body.text.lower()
    if called in ("minimum", "product") and root.op in ("min", "mul") and root.args == (A, B):
        return _of_entry(ENTRIES[called], None, shown)
    return Formula(root, shown, parameters, tuple(dict.fromkeys(notes)))


def _of_entry(entry: Entry, default: float | None, inputs: Pair) -> Formula:
    parameters = {entry.parameter.name: default} if entry.parameter else {}
    settings = (Node("parameter", label=name) for name in parameters)
    return Formula(Node("catalogue", (A, B, *settings), entry.name), inputs, parameters, entry=entry)


def _expand(parts: Outline, inputs: Pair, notes: list[str]) -> tuple[Node, dict[str, float | None]]:
    """The expression tree, and its parameters with their defaults."""
    build = Builder(inputs, notes)
    expander = Expander(build)
    scope: Scope = dict(zip(inputs, (A, B), strict=True))
    declared: dict[str, float | None] = {}
    for setting in (*parts.defaults, *parts.arguments):
        if setting.text not in inputs:
            scope[setting.text] = parameter = build.parameter(setting, declared=True)
            given = expander.value(setting.children[0], {}) if setting.children else None
            name = str(parameter.label)
            declared[name] = constant(given) if isinstance(given, Node) else declared.get(name)
    for definition in parts.after:
        expander.defer(definition, scope)
    for statement in parts.before:
        expander.execute(statement, scope)
    for clause in parts.ranges:
        expander.restrict(clause, scope)
    root = expander.number(parts.body, scope)

    used = root.parameters()
    parameters = {name: declared.get(name) for name in (*declared, *used) if name in used}
    if parts.body.is_condition:
        raise parts.body.error("This is a condition, not a value. For 1 where it holds, write indicator(…).")
    unset = {name for name, default in parameters.items() if default is None}
    if not root.varies and unset and len(parts.arguments) < 2:
        raise parts.body.error("This is not a formula in the inputs. Call them a and b, or x and y.")
    if not root.varies and unset & INPUT_LETTERS - declared.keys():
        raise parts.body.error(f"The right-hand side uses neither {inputs[0]} nor {inputs[1]}.")
    for gap, span in expander.gaps:
        _refuse_gap(gap, span, declared, inputs)
    return root, parameters


def _refuse_gap(gap: Node, span: Span, defaults: Mapping[str, float | None], inputs: Pair) -> None:
    """Cases may leave out the edges, or some values of a parameter, but not a region of the square."""
    program = Program(gap)
    given = {name: value for name, value in defaults.items() if value is not None}
    trials = (dict.fromkeys(gap.parameters(), value) | given for value in _TRIAL_VALUES)
    regions = [program.run(_PROBE_A, _PROBE_B, trial) > 0 for trial in trials]
    if gap.varies and all(region.any() for region in regions):
        a, b = _PROBE_A[regions[0]][0], _PROBE_B[regions[0]][0]
        raise OperatorError(
            f"There is no value on part of the square, such as at {inputs[0]} = {a:.2f}, "
            f"{inputs[1]} = {b:.2f}. Add an “otherwise” case.",
            span,
        )
