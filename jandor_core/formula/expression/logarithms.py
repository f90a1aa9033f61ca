"""Arithmetic on signs and logarithms of magnitudes, where nothing underflows or overflows.

A number near 1 is held as its tiny logarithm, so 1 + 1e-40 keeps its last term too.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from scipy import special

from ...catalogue import Entry
from .evaluation import Arithmetic, call_entry
from .tree import FUNCTIONS, LOGIC, PRIMITIVES, RELATIONS, Node

# Below this logarithm, f(x) = x to the last bit for any smooth f through 0 with slope 1.
_LINEAR = -40.0
# Logarithms this close differ by rounding alone, so x + |x| is a true zero however x was reached.
_NOISE = 1e-13


class Signed(NamedTuple):
    """sign · exp(log). Zero has the logarithm −∞, and an undefined number NaN."""

    sign: Any
    log: Any


def _encode(x: Any) -> Signed:
    return Signed(np.copysign(1.0, x), np.log(np.abs(x)))


def _decode(x: Signed) -> Any:
    value = x.sign * np.exp(x.log)
    # exp(log 3) misses 3 by an ulp, which would spoil (-2)^3 and floor(3).
    whole = np.round(value)
    return np.where(np.abs(value - whole) <= 1e-15 * np.abs(whole), whole, value)


def _ln(x: Signed) -> Any:
    return np.where((x.sign < 0) & (x.log > -np.inf), np.nan, x.log)


def _where(condition: Any, x: Signed, y: Signed) -> Signed:
    return Signed(np.where(condition, x.sign, y.sign), np.where(condition, x.log, y.log))


def _negate(x: Signed) -> Signed:
    return Signed(-x.sign, x.log)


def _add(x: Signed, y: Signed) -> Signed:
    high, low = np.maximum(x.log, y.log), np.minimum(x.log, y.log)
    gap = np.where(low == high, 0.0, low - high)
    direction = x.sign * y.sign
    change = np.log1p(direction * np.exp(gap))
    close = (direction < 0) & (gap > -1)  # where 1 - exp(gap) would lose digits
    if np.any(close):
        noise = -gap < _NOISE * np.minimum(np.abs(high), 1)
        change = np.where(close, np.where(noise, -np.inf, np.log(-np.expm1(gap))), change)
    return Signed(np.where(x.log >= y.log, x.sign, y.sign), high + change)


def _exp(x: Signed) -> Signed:
    """Even where the logarithm itself is beyond the floats, the result is no true zero."""
    reach = np.where(x.log < np.inf, np.finfo(np.float64).max, np.inf)
    return Signed(1.0, np.clip(_decode(x), -reach, reach))


def _power(x: Signed, y: Signed) -> Signed:
    exponent = _decode(y)
    sign = np.where(np.isinf(x.log), 1.0, np.power(x.sign, exponent))
    log = np.where((exponent == 0) | (x.log == 0), 0.0, exponent * x.log)
    return Signed(sign, np.where(np.isnan(sign), np.nan, log))


def _relation(name: str) -> Callable[[Signed, Signed], Any]:
    def compare(x: Signed, y: Signed) -> Any:
        left, right = (np.where(z.log == -np.inf, 0.0, z.sign) for z in (x, y))
        by_size = (left == right) & (left != 0) | np.isnan(x.log) | np.isnan(y.log)
        relation = PRIMITIVES[name]
        return np.where(by_size, relation(x.sign * x.log, y.sign * y.log), relation(left, right))

    return compare


def _extreme(name: str) -> Callable[[Signed, Signed], Signed]:
    wins = _relation(name)
    return lambda x, y: _where(wins(x, y) | np.isnan(x.log), x, y)


def _through_floats(name: str) -> Callable[[Signed], Signed]:
    return lambda x: _encode(FUNCTIONS[name](_decode(x)))


def _linear_near_zero(function: Callable[[Signed], Signed]) -> Callable[[Signed], Signed]:
    return lambda x: _where(x.log < _LINEAR, x, function(x))


def _catalogue(entry: Entry, *args: Signed) -> Signed:
    return Signed(1.0, call_entry(Entry.log, entry, *map(_decode, args)))


_ONE = Signed(1.0, 0.0)
_SLOPE_ONE = ("sin", "tan", "arcsin", "arctan", "sinh", "tanh", "arsinh", "artanh")

_PRIMITIVES: dict[str, Callable[..., Any]] = {
    **{name: _through_floats(name) for name in FUNCTIONS},
    **{name: _linear_near_zero(_through_floats(name)) for name in _SLOPE_ONE},
    **{name: _relation(name) for name in RELATIONS},
    **{name: PRIMITIVES[name] for name in LOGIC},
    "e": lambda: Signed(1.0, 1.0),
    "pi": lambda: _encode(np.pi),
    "neg": _negate,
    "add": _add,
    "sub": lambda x, y: _add(x, _negate(y)),
    "mul": lambda x, y: Signed(x.sign * y.sign, x.log + y.log),
    "div": lambda x, y: Signed(x.sign * y.sign, x.log - y.log),
    "pow": _power,
    "min": _extreme("le"),
    "max": _extreme("ge"),
    "abs": lambda x: Signed(1.0, x.log),
    "sign": lambda x: Signed(x.sign, np.where(x.log > -np.inf, 0.0, x.log)),
    "sqrt": lambda x: Signed(1.0, _ln(x) / 2),
    "cbrt": lambda x: Signed(x.sign, x.log / 3),
    "exp": _exp,
    "expm1": _linear_near_zero(lambda x: _add(_exp(x), _negate(_ONE))),
    "ln": lambda x: _encode(_ln(x)),
    "log1p": _linear_near_zero(lambda x: _encode(_ln(_add(_ONE, x)))),
    "normcdf": lambda x: Signed(1.0, special.log_ndtr(_decode(x))),
    "norminv": lambda x: _encode(special.ndtri_exp(_ln(x))),
    "isfinite": lambda x: x.log < np.inf,
    "indicator": lambda condition: Signed(1.0, np.where(condition, 0.0, -np.inf)),
    "where": _where,
}

LOGARITHMS = Arithmetic(_encode, _PRIMITIVES, _catalogue, result=_ln)


def with_log1p(root: Node) -> Node:
    """The same function with ln(1 ± x) as log1p(±x), which keeps an x that is below even 1e-308."""
    rebuilt: dict[Node, Node] = {}
    for node in root.steps():
        args = tuple(rebuilt[arg] for arg in node.args)
        if node.op == "ln":
            rebuilt[node] = _log_of(*args)
        elif node.op == "log_base":
            rebuilt[node] = Node("div", tuple(map(_log_of, args)))
        else:
            rebuilt[node] = Node(node.op, args, node.label) if args else node
    return rebuilt[root]


def _log_of(x: Node) -> Node:
    if x.op == "add" and x.args[1].is_number(1):
        return Node("log1p", x.args[:1])
    if x.op in ("add", "sub") and x.args[0].is_number(1):
        return Node("log1p", x.args[1:] if x.op == "add" else (Node("neg", x.args[1:]),))
    return Node("ln", (x,))
