"""What a formula may be doing between the corners of a cell, where no sample has looked.

Two things are watched. A guard is a difference at whose zero the formula jumps, bends, turns quickly or stops
being defined. A steep step is a function whose slope changes much within the cell, or a sum or product of
two such. Either hides something if its range allows what its corners do not show. So a spike is caught at the
step that makes it, however little of it reaches the result.
"""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from ...catalogue import Entry
from ...common import Array, Mask, check_deadline
from .arithmetics import ranges
from .arithmetics.ranges import Range
from .arithmetics.rounded import ROUNDED, Rounded
from .evaluation import ENTRIES, FLOATS, Program, call_entry
from .rewriting import ONE, rewritten
from .tree import FUNCTIONS, RELATIONS, A, B, Node

_SLACK = 2.0
"""A step may exceed its corners' range by this many times its width: the rule's own error then shows it."""
_TIE = 1e-6
"""Where a formula only bends at a guard, a guard this small beside its terms is as good as 0."""
_STEPS_AT_ZERO = {"exp", "expm1", "tanh", "erf", "normcdf", "arctan", "arsinh"}
_TRUE, _FALSE = ranges.constant(1.0), ranges.constant(-1.0)


class Watch(NamedTuple):
    """One watched quantity on each cell."""

    node: Node
    is_switch: bool
    """Whether it is a guard or a condition, and no smooth step."""
    corners: Array
    expected: Array
    """The interval that the corners stand for. A value outside it is a discovery."""
    hidden: Mask
    crossed: Mask
    """Whether it is a guard whose corners have both signs."""

    def at(self, a: Array, b: Array) -> Array:
        return Program(self.node).run(a, b, {})


class Findings(NamedTuple):
    watches: list[Watch]
    value: Array
    """The formula's range."""


class Scout:
    """Examines cells. Their corners' `a` and `b` have the shape (2, cells) on lines, or (2, 2, cells)."""

    def __init__(self, root: Node) -> None:
        self._root = rewritten(root, _plainer)
        self._guards = {node: _guards(node) for node in self._root.steps() if node.varies}
        wanted = [self._root, *_paths(self._root), *(x for guards in self._guards.values() for x in guards)]
        self._steps = _guards_first(wanted, self._guards)

    def examine(self, a: Array, b: Array) -> Findings:
        check_deadline()
        count = a.shape[-1]
        points = {A: Rounded(a.reshape(-1, count), 0.0), B: Rounded(b.reshape(-1, count), 0.0)}
        spans = {A: ranges.of_corners(a), B: ranges.of_corners(b)}
        watches: dict[tuple[Node, bool], Watch] = {}
        for node in self._steps:
            point = points[node] = ROUNDED.step(node, points)
            if not node.varies:
                value = float(point.value)
                spans[node] = ranges.constant(2 * value - 1 if node.is_condition else value)
                continue
            guards = self._guards.get(node, ())
            span, steep = _range(node, [spans[x] for x in node.args], [spans[x] for x in guards])
            if node.op in ("add", "sub", "mul") and all(x.varies for x in node.args):
                span = ranges.tightened(span, _around(point))
            spans[node] = span
            for guard in guards:
                matters = steep if node.op in _STEPS_AT_ZERO else True
                scale = 0.0 if node.is_condition else sum(abs(points[x].value) for x in guard.args[:2])
                watch = _of_guard(
                    guard, points[guard], spans[guard], matters, _TIE * scale * (guard.op == "sub")
                )
                watches[guard, True] = _either(watches.get((guard, True)), watch)
            if node.op in ("and", "or"):
                signs = Rounded(2.0 * point.value - 1, 2.0 * point.error)
                watches[node, False] = _of_guard(node, signs, span, True, 0.0)._replace(
                    crossed=np.zeros(count, bool)
                )
            elif steep is not None:
                watches[node, False] = _of_step(node, point, span, steep)
        return Findings(list(watches.values()), np.broadcast_to(spans[self._root].value, (2, count)))


def _plainer(node: Node) -> Node:
    """The same value with fewer kinds of step."""
    if not node.varies:
        return node
    match node.op, node.args:
        case "div", (x, y):
            return Node("mul", (x, Node("pow", (y, Node("number", label=-1.0)))))
        case "pow", (x, y) if y.varies:
            return Node("exp", (Node("mul", (y, Node("ln", (x,)))),))
        case "log_base", args:
            return _plainer(Node("div", tuple(Node("ln", (x,)) for x in args)))
        case "tan", args:
            return _plainer(Node("div", (Node("sin", args), Node("cos", args))))
        case "norminv", (x,):
            centred = Node("sub", (Node("add", (x, x)), ONE))
            return Node("mul", (Node("number", label=2**0.5), Node("erfinv", (centred,))))
    return node


def _guards(node: Node) -> tuple[Node, ...]:
    if node.op in ("min", "max", *RELATIONS):
        return (Node("sub", node.args),)
    if node.op in ("floor", "ceil"):
        return (Node("sin", (Node("mul", (Node("pi"), *node.args)),)),)
    if node.op in ranges.DOMAINS:
        ends = (end for end in ranges.DOMAINS[node.op] if np.isfinite(end))
        return tuple(
            Node("sub", (*node.args, Node("number", label=end))) if end else node.args[0] for end in ends
        )
    is_square = node.op == "pow" and any(node.args[1].is_number(whole) for whole in (2, 3, 4))
    if node.op in ("abs", "sign", "cbrt", "pow", *_STEPS_AT_ZERO) and not is_square:
        return () if node.args[0] in (A, B) else node.args[:1]
    return ()


def _paths(root: Node) -> Iterator[Node]:
    """The conditions under which the branches of nested cases are taken, for each may hold on a sliver."""
    reached: dict[Node, Node] = {}
    for node in reversed(root.steps()):
        outer = reached.get(node)
        inner = dict.fromkeys(node.args, outer)
        if node.op == "where" and node.args[0].varies:
            for branch, own in zip(node.args[1:], (node.args[0], Node("not", node.args[:1])), strict=True):
                inner[branch] = path = Node("and", (outer, own)) if outer else own
                yield path
        reached |= {branch: path for branch, path in inner.items() if path and branch.varies}


def _guards_first(wanted: list[Node], guards: dict[Node, tuple[Node, ...]]) -> list[Node]:
    order: dict[Node, None] = {}
    for node in Node("all", tuple(wanted)).steps()[:-1]:
        for guard in guards.get(node, ()):
            order |= dict.fromkeys(guard.steps())
        order[node] = None
    return [node for node in order if node.op != "input"]


def _range(node: Node, args: list[Range], guards: list[Range]) -> tuple[Range, Any]:
    """The range, and where to watch this step. A condition's lies within −1 (false) and 1 (true)."""
    x, y = args[0], args[-1]
    match node.op:
        case "neg" | "not":
            return ranges.negate(x), None
        case "add" | "sub" | "mul":
            span = (
                ranges.multiply(x, y)
                if node.op == "mul"
                else ranges.add(x, ranges.negate(y) if node.op == "sub" else y)
            )
            return span, None if x.steep is False or y.steep is False else x.steep & y.steep
        case "pow":
            return ranges.power(x, y.value[0].item())
        case "min" | "max":
            low, high = guards[0].value * (1 if node.op == "min" else -1)
            first, second = np.fmin(low, high) <= 0, ~(np.maximum(low, high) <= 0)
            return ranges.extreme(FLOATS.primitives[node.op], first, second, x, y), None
        case "where" | "indicator":
            then, otherwise = args[1:] or [_TRUE, ranges.constant(0.0)]
            return ranges.choose(x.value[1] > 0, x.value[0] < 0, then, otherwise, jumps=True), None
        case "and" | "or":
            return x._replace(value=(np.minimum if node.op == "and" else np.maximum)(x.value, y.value)), None
        case "catalogue":
            p = y.value[0].item() if len(args) > 2 else np.nan
            a, b = (z.value.clip(0, 1) for z in args[:2])
            values = call_entry(Entry.value, ENTRIES[str(node.label)], a, b, p)
            return ranges.monotone(values, *args[:2]), None
        case "isfinite":
            return _condition(~np.isnan(x.value[0]), ~np.isfinite(x.value).all(axis=0)), None
        case name if name in FUNCTIONS:
            return ranges.function(name, x)
    low, high = guards[0].value
    if node.op in ("eq", "ne"):  # equal on a region only if the difference can be flat
        flat = ((guards[0].slope[0] <= 0) & (guards[0].slope[1] >= 0)).all(axis=0)
        equal, unequal = flat & (low <= 0) & (high >= 0), ~((low == 0) & (high == 0))
        return (_condition(equal, unequal) if node.op == "eq" else _condition(unequal, equal)), None
    at_ends = FLOATS.primitives[node.op](guards[0].value, 0)
    return _condition(at_ends.any(axis=0), ~at_ends.all(axis=0)), None


def _condition(may_hold: Any, may_fail: Any) -> Range:
    return ranges.choose(may_hold, may_fail, _TRUE, _FALSE, jumps=False)


def _around(point: Rounded) -> Array:
    """The interval around the corners and their errors, or NaN if one of them is undefined or unknown."""
    return np.array([(point.value - point.error).min(axis=0), (point.value + point.error).max(axis=0)])


def _of_guard(node: Node, point: Rounded, span: Range, matters: Any, tie: Any) -> Watch:
    value = point.value
    above, below = value > point.error, value < -point.error
    tied = (abs(value) <= tie).all(axis=0)
    positive, negative = above.all(axis=0) & ~tied, below.all(axis=0) & ~tied
    expected = np.array([np.where(positive, 0.0, -np.inf), np.where(negative, 0.0, np.inf)])
    hidden = (positive & (span.value[0] < 0)) | (negative & (span.value[1] > 0))
    return Watch(
        node, True, value, expected, hidden & matters, above.any(axis=0) & below.any(axis=0) & matters
    )


def _of_step(node: Node, point: Rounded, span: Range, steep: Any) -> Watch:
    low, high = _around(point)
    slack = _SLACK * (high - low)
    expected = np.array([low - slack, high + slack])
    hidden = steep & ((span.value[0] < expected[0]) | (span.value[1] > expected[1]))
    return Watch(node, False, point.value, expected, hidden, np.zeros_like(hidden))


def _either(one: Watch | None, other: Watch) -> Watch:
    """One guard can serve several steps."""
    return (
        other._replace(hidden=one.hidden | other.hidden, crossed=one.crossed | other.crossed)
        if one
        else other
    )
