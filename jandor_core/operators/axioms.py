"""The t-norm and copula axioms, checked numerically: a failure has an example, but a pass is no proof."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ..common import Array
from ..pointwise import AND, CONNECTIVES, Connective
from .interface import Operator

TOLERANCE = 1e-8

_T_NORM = {"Commutative", "Associative", "Monotone", "Unit 1"}
_COPULA = {"Unit 1", "Within the Fréchet bounds", "2-increasing"}

# Round numbers make readable examples. The tiny offsets keep them off ties such as a + b = 1, where rounding
# alone would pick the branch. Each axis is tried only if the one before shows no failure.
_NEAR_ENDS = np.array([1e-4, 3e-4, 1e-3])
_ROUND_AXES = (np.linspace(0, 1, 11), np.union1d(np.linspace(0, 1, 251), [*_NEAR_ENDS, *(1 - _NEAR_ENDS)]))
_AXES = [x + 1e-10 * x * (1 - x) * (2 + np.sin(1e4 * x)) for x in _ROUND_AXES]


@dataclass(frozen=True)
class Axiom:
    name: str
    counterexample: str = ""
    point: tuple[float, float] | None = None
    """The counterexample's (a, b), in the operator's own inputs."""

    @property
    def holds(self) -> bool:
        return self.point is None


@dataclass(frozen=True)
class Axioms:
    checks: tuple[Axiom, ...]

    @property
    def verdict(self) -> str:
        """One of "t-norm", "copula", "both" and "neither"."""
        held = {check.name for check in self.checks if check.holds}
        return ("neither", "copula", "t-norm", "both")[2 * (held >= _T_NORM) + (held >= _COPULA)]

    @property
    def sentence(self) -> str:
        return {
            "both": "Both a t-norm and a copula",
            "t-norm": "A t-norm, but not a copula",
            "copula": "A copula, but not a t-norm",
            "neither": "Neither a t-norm nor a copula",
        }[self.verdict]


def check_axioms(op: Operator, also: ArrayLike = ()) -> Axioms:
    """Check `op`, or for an OR or an implication the AND that it is scored as, which is called T.

    The grids go through the numbers in `also`, too.
    """
    subject = _Subject(op)
    checks: dict[str, Callable[[_Grid], _Failure | None]] = {
        "Commutative": subject.commutative,
        "Associative": subject.associative,
        "Monotone": subject.monotone,
        "Unit 1": subject.unit,
        "Within the Fréchet bounds": subject.within_bounds,
        "2-increasing": subject.two_increasing,
    }
    results = []
    with np.errstate(all="ignore"):
        axes = [*_AXES, np.union1d(_AXES[0], also)][: 3 if np.size(also) else 2]
        grids = [(axis, subject.at(axis[:, None], axis)) for axis in axes]
        # What is undefined somewhere has none of the properties of the whole square.
        undefined = next(filter(None, map(subject.undefined, grids)), None)
        for name, check in checks.items():
            found = (undefined if undefined and check != subject.unit else check(grid) for grid in grids)
            if failure := next(filter(None, found), None):
                a, b = (round(float(x), 9) for x in op.connective.inputs(*np.array(failure[:2])))
                results.append(Axiom(name, failure[2].replace("-", "−").replace("e−", "e-"), (a, b)))
            else:
                results.append(Axiom(name))
    return Axioms(tuple(results))


def truth_table_of(op: Operator) -> Connective | None:
    """The connective that `op` agrees with where its inputs are 0 or 1."""
    a, b = np.array([0.0, 0, 1, 1]), np.array([0.0, 1, 0, 1])
    corners = op.values(a, b)
    return next(
        (c for c in CONNECTIVES.values() if np.allclose(corners, c.interval(a, b).hi, atol=1e-3)), None
    )


_Grid = tuple[Array, Array]
_Failure = tuple[float, float, str]


class _Subject:
    def __init__(self, op: Operator) -> None:
        self.op, self.letter = op, "f" if op.connective is AND else "T"

    def at(self, a: Array, b: Array) -> Array:
        return self.op.connective.dual(self.op.values, *np.broadcast_arrays(a, b))

    def undefined(self, grid: _Grid) -> _Failure | None:
        x, values = grid
        if not (worst := _worst(np.isnan(values) * (2 - abs(x - 0.5) - abs(x[:, None] - 0.5)))):
            return None
        a, b = x[list(worst)]
        return a, b, f"{self._call(a, b)} is undefined"

    def commutative(self, grid: _Grid) -> _Failure | None:
        x, values = grid
        if not (worst := _worst(abs(values - values.T))):
            return None
        i, j = worst
        one, other = _apart(values[i, j], values[j, i])
        return x[i], x[j], f"{self._call(x[i], x[j])} = {one}, but {self._call(x[j], x[i])} = {other}"

    def associative(self, grid: _Grid) -> _Failure | None:
        step = 1 + len(grid[0]) // 40
        x, values = grid[0][::step], np.clip(grid[1][::step, ::step], 0, 1)
        left, right = self.at(values[:, :, None], x), self.at(x[:, None, None], values)
        if not (worst := _worst(abs(left - right))):
            return None
        a, b, c = x[list(worst)]
        one, other = _apart(left[worst], right[worst])
        first, second = f"{self._call(a, b)}, {c:.6g}", f"{a:.6g}, {self._call(b, c)}"
        return a, b, f"{self.letter}({first}) = {one}, but {self.letter}({second}) = {other}"

    def monotone(self, grid: _Grid) -> _Failure | None:
        x, values = grid
        for axis in (0, 1):
            if worst := _worst(-np.diff(values, axis=axis)):
                (i, j), (k, m) = worst, (worst[0] + 1 - axis, worst[1] + axis)
                one, other = _apart(values[i, j], values[k, m])
                return (
                    x[k],
                    x[m],
                    f"{self._call(x[i], x[j])} = {one} falls to {self._call(x[k], x[m])} = {other}",
                )
        return None

    def unit(self, grid: _Grid) -> _Failure | None:
        x, values = grid
        sides = np.array([values[:, -1], values[-1]])
        if not (worst := _worst(np.where(np.isnan(sides), 1, abs(sides - x)))):
            return None
        other = x[worst[1]]
        a, b = (1.0, other) if worst[0] else (other, 1.0)
        found, wanted = _apart(sides[worst], other)
        return a, b, f"{self._call(a, b)} = {found}, not {wanted}"

    def within_bounds(self, grid: _Grid) -> _Failure | None:
        x, values = grid
        span = AND.interval(x[:, None], x)
        beyond = np.maximum(span.lo - values, values - span.hi)
        if not (worst := _worst(beyond)):
            return None
        a, b = x[list(worst)]
        below = values[worst] < span.lo[worst]
        found, limit = _apart(values[worst], (span.lo if below else span.hi)[worst])
        where = f"below the lower bound {limit}" if below else f"above the upper bound {limit}"
        return a, b, f"{self._call(a, b)} = {found} is {where}"

    def two_increasing(self, grid: _Grid) -> _Failure | None:
        x, values = grid
        volumes = np.diff(np.diff(values, axis=0), axis=1)
        if not (worst := _worst(-volumes)):
            return None
        i, j = worst
        rectangle = f"[{x[i]:.6g}, {x[i + 1]:.6g}] × [{x[j]:.6g}, {x[j + 1]:.6g}]"
        return (
            (x[i] + x[i + 1]) / 2,
            (x[j] + x[j + 1]) / 2,
            f"{rectangle} gets probability {volumes[worst]:.4g}",
        )

    def _call(self, a: float, b: float) -> str:
        return f"{self.letter}({a:.6g}, {b:.6g})"


def _worst(violations: Array) -> tuple[int, ...]:
    """The index of the largest violation, or () if none exceeds the tolerance."""
    index = np.unravel_index(np.nan_to_num(violations).argmax(), violations.shape)
    return tuple(map(int, index)) if violations[index] > TOLERANCE else ()


def _apart(one: float, other: float) -> tuple[str, str]:
    """Two numbers with enough digits to differ."""
    for figures in range(4, 12):
        texts = f"{round(one, 9):.{figures}g}", f"{round(other, 9):.{figures}g}"
        if texts[0] != texts[1]:
            break
    return texts[0].replace("nan", "undefined"), texts[1]
