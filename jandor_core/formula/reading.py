"""Reading text as a formula: the stages in order, and what they give."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Array
from ..catalogue import Entry, lookup
from ..errors import OperatorError
from .builder import Builder
from .calls import Value
from .evaluation import ENTRIES, Program, constant
from .expansion import Expander, Scope
from .inputs import find_inputs
from .limits import MAX_LENGTH, TOO_LONG
from .logarithms import LOGARITHMS, with_log1p
from .names import symbol
from .outline import Outline, outline
from .parser import parse
from .printing import as_latex, as_text
from .python import parse_python
from .syntax import Span, Syntax
from .tree import A, B, Node

# Points inside the square and off its diagonals, and values that most parameters' ranges meet.
_PROBES = (np.arange(24)[:, None] + 0.37) / 24, (np.arange(24) + 0.58) / 24
_TRIAL_VALUES = (0.5, 2.0, -0.5)


@dataclass(frozen=True, eq=False)
class Formula:
    """A function of a and b, and of any free parameters."""

    _root: Node = field(repr=False)
    inputs: tuple[str, str]
    """The names that were taken as a and b."""
    parameters: Mapping[str, float | None]
    """The free parameters, each with the default that the text gives it."""
    notes: tuple[str, ...] = ()
    """The decisions made in reading that the user should know of."""
    entry: Entry | None = None
    """The catalogue's operator, if the text is nothing but that."""

    @cached_property
    def latex(self) -> str:
        """The right-hand side, in a and b."""
        return self.entry.latex if self.entry else as_latex(self._root)

    @cached_property
    def text(self) -> str:
        """Plain text that reads back to the same function."""
        return as_text(self._root, self.parameters)

    def evaluate(self, a: ArrayLike, b: ArrayLike, params: Mapping[str, float]) -> Array:
        """The values where `a` and `b` broadcast, and NaN where there is none."""
        return self._program.run(a, b, params)

    def log(self, a: ArrayLike, b: ArrayLike, params: Mapping[str, float]) -> Array:
        """ln of the values, free of underflow and overflow: −∞ at a true zero, NaN below it."""
        return self._log_program.run(a, b, params, LOGARITHMS)

    @cached_property
    def _program(self) -> Program:
        return Program(self._root)

    @cached_property
    def _log_program(self) -> Program:
        return Program(with_log1p(self._root))


def read(text: str) -> Formula:
    """The formula in `text`, in any notation. An OperatorError names the cause and marks the place."""
    if len(text) > MAX_LENGTH:
        raise OperatorError(TOO_LONG, (MAX_LENGTH, len(text)))
    if not text.strip():
        raise OperatorError("Nothing was entered. Type or paste a formula in a and b.", (0, len(text)))
    name, bracket, _ = text.partition("(")
    if entry := lookup(text):
        return _of_entry(entry, ("a", "b"), None, [])
    if bracket and (entry := lookup(name)) and not name.isidentifier():
        text_to_parse = "".join(c for c in name if c.isalnum()).rjust(len(name)) + text[len(name) :]
    else:
        text_to_parse = text

    notes: list[str] = []
    parts = outline(parse_python(text_to_parse) or parse(text_to_parse, notes))
    inputs = find_inputs(parts, notes)
    expander = Expander(Builder(inputs, notes))
    root, defaults = _expand(parts, expander)
    used = root.parameters()
    order = dict.fromkeys([*(argument.text for argument in parts.arguments), *used])
    parameters = {name: defaults.get(name) for name in order if name in used}
    if parameters and not root.varies and len(parts.arguments) < 2 and None in parameters.values():
        raise parts.body.error("This is not a formula in the inputs. Call them a and b, or x and y.")
    if not root.varies and len(parts.arguments) >= 2 and {"a", "b", "x", "y", "u", "v"} & parameters.keys():
        raise parts.body.error(f"The right-hand side uses neither {inputs[0]} nor {inputs[1]}.")
    for gap in expander.gaps:
        _refuse_gap(*gap, defaults, inputs)

    shown = symbol(inputs[0]), symbol(inputs[1])
    if root.op == "catalogue" and root.args[:2] == (A, B):
        entry = ENTRIES[str(root.label)]
        if not entry.parameter or not used:
            return _of_entry(entry, shown, constant(root.args[2]) if entry.parameter else None, notes)
        if root.args[2].label == entry.parameter.name:
            return _of_entry(entry, shown, parameters[entry.parameter.name], notes)
    if (
        entry
        and root.args == (A, B)
        and (root.op, name.strip().lower()) in (("min", "minimum"), ("mul", "product"))
    ):
        return _of_entry(entry, shown, None, notes)
    return Formula(root, shown, parameters, tuple(dict.fromkeys(notes)))


def _of_entry(entry: Entry, inputs: tuple[str, str], default: float | None, notes: list[str]) -> Formula:
    parameters = {entry.parameter.name: default} if entry.parameter else {}
    settings = (Node("parameter", label=name) for name in parameters)
    return Formula(Node("catalogue", (A, B, *settings), entry.name), inputs, parameters, tuple(notes), entry)


def _expand(parts: Outline, expander: Expander) -> tuple[Node, dict[str, float | None]]:
    """The expression tree, and the parameters' defaults."""
    build = expander.build
    scope: Scope = {}
    defaults: dict[str, float | None] = {}
    for setting in (*parts.defaults, *parts.arguments):
        if setting.text not in build.inputs:
            scope[setting.text] = node = build.parameter(setting)
            given = expander.value(setting.children[0], {}) if setting.children else None
            if isinstance(given, Node):
                defaults[str(node.label)] = constant(given)
    scope.update(zip(build.inputs, (A, B), strict=True))

    def when_used(definition: Syntax) -> Callable[[], Value]:
        return lambda: expander.value(definition.children[0], scope)

    for statement in parts.after:
        if statement.kind == "assign" and statement.text != "=":
            scope[statement.text] = when_used(statement)
        else:
            expander.execute(statement, scope)
    for statement in parts.before:
        expander.execute(statement, scope)
    for clause in parts.ranges:
        names_set = clause.kind == "member" and clause.children[1].kind == "name"
        if clause.mentions() & set(build.inputs) and not names_set:
            expander.gaps.append((build.node("not", expander.condition(clause, scope)), clause.span))
    return expander.number(parts.body, scope), defaults


def _refuse_gap(gap: Node, span: Span, defaults: Mapping[str, float | None], inputs: tuple[str, str]) -> None:
    """Cases may leave out the edges, or some values of a parameter, but not a region of the square."""
    program, names = Program(gap), gap.parameters()
    trials = [
        {name: value if defaults.get(name) is None else defaults[name] for name in names}
        for value in _TRIAL_VALUES
    ]
    missing = [program.run(*_PROBES, trial) > 0 for trial in trials]  # type: ignore[arg-type]
    if gap.varies and all(region.any() for region in missing):
        row, column = np.argwhere(missing[0])[0]
        point = f"{inputs[0]} = {_PROBES[0][row, 0]:.2f}, {inputs[1]} = {_PROBES[1][column]:.2f}"
        raise OperatorError(
            f"There is no value on part of the square, such as at {point}. Add an “otherwise” case.", span
        )
