"""Regions on which a formula is exactly 0 or 1, including those that are too small to hold a float."""

from collections.abc import Iterator, Sequence
from itertools import product
from typing import NamedTuple

from flint import arb

from ...common import check_deadline
from .arithmetics.balls import BEYOND_ALL, Ball, is_zero, precision
from .exact import BITS, Exact

_SWITCHES = {"min", "max", "abs", "sign", "floor", "ceil", "where", "indicator", "catalogue"}
# No formula has an edge at these, and none is 1 minus another.
_PLACES = (0.3617, 0.0731, 0.6893, 0.9547)
_GAPS = (1e-15, 1e-24, 1e-80, 1e-280)
_ZOOMS, _KEPT = 340, 6


class Certainty(NamedTuple):
    """A point of such a region, as nearly as floats can say."""

    a: float
    b: float
    value: int

    @classmethod
    def around(cls, exact: Exact, a: float, b: float) -> "Certainty | None":
        """Whether a 0 or 1 at this point fills a region. On a mere curve, a tiny step aside leaves it."""
        with precision(BITS[1]):
            step = arb(2) ** -120
            x, y = (a + 0.7548 * step * a).mid(), (b - 0.5698 * step * b).mid()
        return _at(exact, x, y, BITS[1:])

    @classmethod
    def on_the_rim(
        cls, exact: Exact, places: Sequence[float] = _PLACES, quick: bool = False
    ) -> "Certainty | None":
        """One that clings to a corner, or at these places to an edge or a diagonal, closer than rules sample.

        A `quick` look is only towards 0.
        """
        gaps = () if quick else _GAPS
        if not any(node.op in _SWITCHES and node.varies for node in exact.root.steps()):
            return None
        probes: list[tuple[arb, arb, tuple[int, ...]]]
        with precision(BITS[2]):
            probes = [
                (x.mid(), y.mid(), BITS[:3]) for gap in gaps for x, y in _beside_the_lines(arb(gap), places)
            ]
        # Towards 0 a ball can go on for ever, and Schweizer–Sklar's zeros do.
        probes += [(x, y, BITS[:1]) for x, y in _beside_zero(BEYOND_ALL, places)]
        return next(filter(None, (_at(exact, *probe) for probe in probes)), None)

    @classmethod
    def within(cls, exact: Exact, a: float, b: float, reach: float) -> "Certainty | None":
        """One near this point, found by quartering the boxes on which the formula may be 0 or 1."""
        with precision(BITS[1]):
            boxes, half = [(arb(a), arb(b))], arb(reach)
            for _ in range(_ZOOMS):
                check_deadline()
                half /= 2
                parts = [
                    (x + i * half, y + j * half) for x, y in boxes for i, j in product((-1, 1), repeat=2)
                ]
                values = [exact.balls.at(arb(x, half), arb(y, half)) for x, y in parts]
                for (x, y), value in zip(parts, values, strict=True):
                    if 0 < x < 1 and 0 < y < 1 and (found := _certainty(x, y, value)):
                        return found
                boxes = [box for box, value in zip(parts, values, strict=True) if _may_be_certain(value)][
                    :_KEPT
                ]
                if not boxes:
                    break
        return None


def _beside_zero(gap: arb, places: Sequence[float]) -> Iterator[tuple[arb, arb]]:
    for other in (*map(arb, places), gap * 0.375, gap * gap):
        yield from ((gap, other), (other, gap))


def _beside_the_lines(gap: arb, places: Sequence[float]) -> Iterator[tuple[arb, arb]]:
    for x, y in _beside_zero(gap, places):
        yield from ((x, y), (1 - x, y) if x < y else (x, 1 - y))
    yield from (
        (1 - gap, 1 - gap * 0.375),
        (1 - gap * 0.375, 1 - gap),
        (gap, 1 - gap * 0.375),
        (1 - gap * 0.375, gap),
    )
    for x, step in product(map(arb, places[1:3]), (gap, -gap)):
        yield from ((x, x + step), (x, 1 - x + step))


def _at(exact: Exact, a: arb, b: arb, bits: tuple[int, ...]) -> Certainty | None:
    value = exact.at(a, b, bits=bits)
    if isinstance(value, arb) and value.contains(1) and is_zero(exact.complement.at(a, b, bits=bits)):
        value = arb(1)
    return _certainty(a, b, value)


def _certainty(a: arb, b: arb, value: Ball) -> Certainty | None:
    is_one = isinstance(value, arb) and value == 1
    return Certainty(float(a), float(b), int(is_one)) if is_one or is_zero(value) else None


def _may_be_certain(value: Ball) -> bool:
    return isinstance(value, arb) and (value.contains(0) or value.contains(1))
