"""The optimal AND, OR and implication under the paper's prior, for torch, JAX or any Array API library.

The value and its derivatives are written once, in closed form. torch and JAX are told those derivatives,
which is quicker than tracing the formula and keeps them finite on the edges. Neither is imported here.
"""

import sys
from collections.abc import Callable, Sequence
from functools import cache, partial, reduce
from itertools import count, takewhile
from math import factorial, nan, pi
from numbers import Real
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from array_api_compat import array_namespace, is_array_api_obj, is_jax_namespace, is_torch_namespace

from .pointwise import optimum

__all__ = ["optimal_and", "optimal_implies", "optimal_or"]

Tensor: TypeAlias = Any
"""An array of any library. The standard has no type for it."""

_BLOCK = 131_072
"""torch works through this many points at a time on a CPU, which keeps the temporaries in its cache."""


def optimal_and(a: Tensor, b: Tensor, *more: Tensor) -> Tensor:
    """The best guess for P(X and Y and …), with a finite gradient everywhere.

    Args:
        a, b, *more: Each event's probability, as arrays of one library or as numbers. They broadcast.

    Returns:
        An array of the same library, dtype and device. A tensor's value outside [0, 1] gives NaN.

    >>> import numpy as np
    >>> optimal_and(np.array([0.3, 0.7], dtype=np.float32), 0.6).round(4)
    array([0.1047, 0.4484], dtype=float32)
    """
    return _apply("and", a, b, *more)


def optimal_or(a: Tensor, b: Tensor, *more: Tensor) -> Tensor:
    """The best guess for P(X or Y or …), with a finite gradient everywhere.

    Args:
        a, b, *more: Each event's probability, as arrays of one library or as numbers. They broadcast.

    Returns:
        An array of the same library, dtype and device. A tensor's value outside [0, 1] gives NaN.

    >>> import numpy as np
    >>> optimal_or(np.array([0.3, 0.7], dtype=np.float32), 0.4).round(4)
    array([0.5516, 0.8953], dtype=float32)
    """
    return _apply("or", a, b, *more)


def optimal_implies(a: Tensor, b: Tensor) -> Tensor:
    """The best guess for P(not X or Y), with a finite gradient everywhere.

    Args:
        a, b: P(X) and P(Y), as arrays of one library or as numbers. They broadcast.

    Returns:
        An array of the same library, dtype and device. A tensor's value outside [0, 1] gives NaN.

    >>> import numpy as np
    >>> optimal_implies(np.array([0.3, 0.7], dtype=np.float32), 0.4).round(4)
    array([0.8953, 0.5516], dtype=float32)
    """
    return _apply("implies", a, b)


def _apply(connective: str, *events: Tensor) -> Tensor:
    tensors = [x for x in events if is_array_api_obj(x) and not isinstance(x, np.ndarray | np.generic)]
    if not tensors:
        floats = [x.dtype for x in events if isinstance(x, np.ndarray | np.generic) and x.dtype.kind == "f"]
        return np.asarray(optimum(*events, connective=connective), np.result_type(*floats or [float]))[()]
    xp = array_namespace(*(x for x in events if not isinstance(x, Real)))
    if any(xp.isdtype(x.dtype, "complex floating") for x in tensors):
        raise TypeError("a probability must be real, not complex")
    floats = [x.dtype for x in tensors if xp.isdtype(x.dtype, "real floating")]
    dtype = xp.result_type(*floats) if floats else xp.asarray(0.0).dtype
    working = dtype if xp.finfo(dtype).bits >= 32 else xp.float32
    arrays = xp.broadcast_arrays(
        *(
            xp.full_like(tensors[0], float(x), dtype=working)
            if isinstance(x, Real)
            else xp.astype(x, working, copy=False)
            for x in events
        )
    )
    return xp.astype(_function(xp, connective)(*arrays), dtype, copy=False)


class _Range(NamedTuple):
    """The bounds [lo, hi] of the AND behind a connective, each length formed without losing its digits."""

    hi: Tensor
    room: Tensor
    """1 − hi."""
    doubts: list[Tensor]
    """1 − p for each of the AND's inputs but the smallest."""
    surplus: Tensor
    """lo, where this is positive."""
    gaps: list[Tensor]
    """How far each of the AND's inputs is above hi."""


def _conjunction(xp: Any, *events: Tensor) -> _Range:
    hi, doubts = events[0], []
    for p in events[1:]:
        doubts.append(1 - xp.maximum(hi, p))
        hi = xp.minimum(hi, p)
    # Where the surplus is positive, every doubt is below ½ and so exact, and so is their sum.
    return _Range(hi, 1 - hi, doubts, hi - _total(doubts), [p - hi for p in events])


def _disjunction(xp: Any, *events: Tensor) -> _Range:
    room, doubts = events[0], []
    for p in events[1:]:
        doubts.append(xp.minimum(room, p))
        room = xp.maximum(room, p)
    # 1 − Σp, carrying each subtraction's rounding error.
    rest, lost = 1.0, []
    for p in (room, *doubts):
        before, rest = rest, rest - p
        lost.append((before - rest) - p)
    return _Range(1 - room, room, doubts, rest + _total(lost), [room - p for p in events])


def _implication(xp: Any, a: Tensor, b: Tensor) -> _Range:
    not_a, not_b = 1 - a, 1 - b
    lead = xp.minimum(a, b) - xp.minimum(not_a, not_b)  # a − (1 − b), with its exact sign
    gaps = [_positive_part(xp, lead), _positive_part(xp, -lead)]
    return _Range(xp.minimum(a, not_b), xp.maximum(not_a, b), [xp.minimum(not_a, b)], a - b, gaps)


_RANGES: dict[str, Callable[..., _Range]] = {"and": _conjunction, "or": _disjunction, "implies": _implication}


def _value_and_slopes(xp: Any, connective: str, *events: Tensor) -> tuple[Tensor, ...]:
    """The best guess, and then its derivative by each event.

    With θ = sin²φ, d = φ_hi − φ_lo and c = (1 − sinc 2d)/4d, the derivatives by the bounds are
    ½ sinc²d − c(1 − 2 hi)/√(hi(1 − hi)) and ½ sinc²d + c(1 − 2 lo)/√(lo(1 − lo)), which do not cancel.
    Branches are multiplied by 0 or 1, as `where` on a random mask costs as much as ten products.
    """
    span = _RANGES[connective](xp, *events)
    precision = xp.finfo(span.hi.dtype)
    eps, tiny = float(precision.eps), float(precision.smallest_normal)
    true_width = xp.minimum(span.hi, _total(span.doubts))
    outside = reduce(xp.minimum, span.doubts, span.hi) < 0
    lo = _positive_part(xp, span.surplus)
    lifted = xp.ceil(lo)  # 1 above the antidiagonal, 0 on it and below
    grounded = 1 - lifted

    # Nudges too small to change a digit turn each 0/0 on an edge into its limit.
    width = true_width + eps**2 * grounded
    room = xp.where(outside, nan, span.room) + tiny  # after `where`, or XLA folds it into the 1 of 1 − hi
    hi, not_lo = lo + width, room + width
    root_hi, root_room, root_not_lo = xp.sqrt(hi), xp.sqrt(room), xp.sqrt(not_lo)
    root_lo_or_1 = xp.sqrt(lo + grounded)
    across = root_hi * root_not_lo + lifted * root_lo_or_1 * root_room
    sine = width / across + 16 * tiny  # JAX halves it within asin, and flushes subnormals to 0
    angle = xp.asin(sine)
    sinc = sine / angle
    even = sinc * sinc / 2
    curve = angle * _polynomial(angle * angle, _curve_series(eps, pi / 4 if len(events) == 2 else pi / 2))

    spread = root_hi * root_room
    by_hi = even - curve * (room - hi) / spread
    by_lo = lifted * (even + curve * (not_lo - lo) / (root_lo_or_1 * root_not_lo))
    shortfall = true_width * (2 * by_hi * spread / (sinc * across))  # hi − θ*
    smallest = [1 - xp.ceil(gap) for gap in span.gaps]
    shared = by_hi / _total(smallest)
    slopes = [by_lo + is_smallest * shared for is_smallest in smallest]
    if connective == "implies":
        slopes[0] = -slopes[0]
    return (span.hi - shortfall if connective == "and" else span.room + shortfall), *slopes


def _curve_series(eps: float, reach: float) -> list[float]:
    """(1 − sinc 2d)/4d² in powers of d², with the terms that matter up to d = `reach`."""
    powers = takewhile(lambda k: (2 * reach) ** (2 * k) / factorial(2 * k + 3) > eps / 8, count())
    return [(-4) ** k / factorial(2 * k + 3) for k in powers]


def _polynomial(x: Tensor, coefficients: Sequence[float]) -> Tensor:
    total: Tensor = coefficients[-1]
    for coefficient in coefficients[-2::-1]:
        total *= x
        total += coefficient
    return total


def _positive_part(xp: Any, x: Tensor) -> Tensor:
    return xp.maximum(x, xp.zeros_like(x))


def _total(terms: Sequence[Tensor]) -> Tensor:
    return sum(terms[1:], terms[0])


def _along(slopes: Sequence[Tensor], steps: Sequence[Tensor]) -> Tensor:
    return _total([slope * step for slope, step in zip(slopes, steps, strict=True)])


@cache
def _function(xp: Any, connective: str) -> Callable[..., Tensor]:
    """The connective on arrays of one shape and dtype, with its derivatives declared to their library."""
    evaluate = partial(_value_and_slopes, xp, connective)
    if is_jax_namespace(xp):
        return _for_jax(sys.modules["jax"], evaluate)
    if is_torch_namespace(xp):
        return _for_torch(sys.modules["torch"], evaluate)
    return lambda *events: evaluate(*events)[0]


def _for_jax(jax: Any, evaluate: Callable[..., tuple[Tensor, ...]]) -> Callable[..., Tensor]:
    def with_tangent(events: Sequence[Tensor], steps: Sequence[Tensor]) -> tuple[Tensor, Tensor]:
        return function(*events), _along(evaluate(*events)[1:], steps)

    function: Any = jax.custom_jvp(lambda *events: evaluate(*events)[0])
    function.defjvp(with_tangent)
    return jax.jit(function)  # type: ignore[no-any-return]


def _for_torch(torch: Any, evaluate: Callable[..., tuple[Tensor, ...]]) -> Callable[..., Tensor]:
    class Optimal(torch.autograd.Function):  # type: ignore[misc]
        generate_vmap_rule = True

        @staticmethod
        def forward(*events: Tensor) -> tuple[Tensor, ...]:
            shape = events[0].shape
            if shape.numel() <= _BLOCK or not events[0].is_cpu:
                return evaluate(*events)
            blocks = zip(*(event.reshape(-1).split(_BLOCK) for event in events), strict=True)
            results = zip(*(evaluate(*block) for block in blocks), strict=True)
            # Detached, because torch forbids a caller to change in place a view that was made in here.
            return tuple(torch.cat(parts).unflatten(0, shape).detach() for parts in results)

        @staticmethod
        def setup_context(ctx: Any, events: Sequence[Tensor], outputs: Sequence[Tensor]) -> None:
            ctx.mark_non_differentiable(*outputs[1:])
            ctx.set_materialize_grads(False)
            ctx.save_for_backward(*events, *outputs[1:])
            ctx.save_for_forward(*events, *outputs[1:])
            ctx.has_tangents = False

        @staticmethod
        def backward(ctx: Any, upstream: Tensor, *unused: None) -> tuple[Tensor, ...]:
            if upstream is None:
                return unused
            saved = ctx.saved_tensors
            events, slopes = saved[: len(unused)], saved[len(unused) :]
            if torch.is_grad_enabled() or ctx.has_tangents:  # a second derivative traces the slopes
                slopes = evaluate(*events)[1:]
            return tuple(upstream * slope for slope in slopes)

        @staticmethod
        def jvp(ctx: Any, *steps: Tensor) -> tuple[Tensor, ...]:
            ctx.has_tangents = True
            forward_mode = torch.autograd.forward_ad
            # torch turns forward mode off in here, which would make jacfwd(jacfwd(f)) zero.
            with forward_mode._set_fwd_grad_enabled(True):
                events = [forward_mode.unpack_dual(x).primal for x in ctx.saved_tensors[: len(steps)]]
                tangent = _along(evaluate(*events)[1:], [0 if step is None else step for step in steps])
            return tangent, *[None] * len(steps)

    return lambda *events: Optimal.apply(*events)[0]
