"""Random problems, and their answers by methods that share nothing with the product."""

import random
from fractions import Fraction
from itertools import product
from typing import NamedTuple

import mpmath


class Event(NamedTuple):
    text: str
    worlds: frozenset


class Statement(NamedTuple):
    event: Event
    given: Event
    sign: str
    p: Fraction

    def __str__(self):
        return f"{asked(self.event, self.given)} {self.sign} {self.p}"

    def row(self, worlds):
        sign = -1 if self.sign == "<=" else 1
        return [sign * ((w in self.event.worlds) - self.p) * (w in self.given.worlds) for w in worlds]


def asked(event, given):
    return f"P({event.text} | {given.text})" if given.text else f"P({event.text})"


def problem(seed, most_events=4, most_statements=7):
    """(worlds, statements, event, given). Most statements hold of a table with rare and empty cells."""
    draw = random.Random(seed)
    names = "abcdefgh"[: draw.randint(2, most_events)]
    worlds = list(product((0, 1), repeat=len(names)))
    always = Event("", frozenset(worlds))

    def event(depth):
        if not depth or draw.random() < 0.3:
            place, value = draw.randrange(len(names)), draw.random() < 0.7
            text = names[place] if value else f"not {names[place]}"
            return Event(text, frozenset(w for w in worlds if w[place] == value))
        one, other, join = event(depth - 1), event(depth - 1), draw.choice(["and", "or"])
        both = one.worlds & other.worlds if join == "and" else one.worlds | other.worlds
        return Event(f"({one.text} {join} {other.text})", both)

    sizes = draw.choice([[10**12], [0, 10**12], [0, 1, 1, 10**3, 10**12], [1, 10**6, 10**12, 10**18]])
    hidden = {w: draw.choice(sizes) * draw.randint(1, 4) for w in worlds}
    statements = []
    for _ in range(draw.randint(1, most_statements)):
        what, given = event(2), event(1) if draw.random() < 0.4 else always
        part, whole = (sum(hidden[w] for w in each) for each in (what.worlds & given.worlds, given.worlds))
        invented = draw.choice([0, 1, Fraction(draw.randint(1, 9), 10), Fraction(1, 10**12)])
        p = Fraction(part, whole) if whole and draw.random() < 0.85 else Fraction(invented)
        statements += [Statement(what, given, draw.choice(["=", "=", "<=", ">="]), p)] * draw.choice(
            [1, 1, 1, 2]
        )
    if draw.random() < 0.1:
        return worlds, statements, *statements[0][:2]
    return worlds, statements, event(2), event(1) if draw.random() < 0.5 else always


def bounds(worlds, statements, event, given):
    """Charnes and Cooper's program, or None if it has no solution."""
    slacks = [each for each, statement in enumerate(statements) if statement.sign != "="]
    rows = [[*s.row(worlds), *(-(i == k) for k in slacks), 0] for i, s in enumerate(statements)]
    rows.append([*(w in given.worlds for w in worlds), *(0 for _ in slacks), 1])
    costs = [w in event.worlds & given.worlds for w in worlds] + [0] * len(slacks)
    lo = _least(rows, costs)
    return None if lo is None else (lo, -_least(rows, [-cost for cost in costs]))


def _least(rows, costs):
    """The tableau method with Bland's rule. A cost beyond any other drives the artificial variables out."""
    huge, size = 10**1000, len(rows)
    rows = [
        [Fraction(v) for v in (*row[:-1], *(i == k for k in range(size)), row[-1])]
        for i, row in enumerate(rows)
    ]
    basis = list(range(len(costs), len(costs) + size))
    last = [c - huge * sum(row[j] for row in rows) for j, c in enumerate([*costs, *[huge] * size, 0])]
    while (j := next((j for j, cost in enumerate(last[:-1]) if cost < 0), None)) is not None:
        *_, i = min((row[-1] / row[j], basis[i], i) for i, row in enumerate(rows) if row[j] > 0)
        pivot, basis[i] = [v / rows[i][j] for v in rows[i]], j
        *rows, last = ([v - row[j] * w for v, w in zip(row, pivot, strict=True)] for row in (*rows, last))
        rows[i] = pivot
    return None if any(row[-1] for row, j in zip(rows, basis, strict=True) if j >= len(costs)) else -last[-1]


def consistent(worlds, statements):
    always = Event("", frozenset(worlds))
    return bounds(worlds, statements, always, always) is not None


@mpmath.workdps(150)
def max_entropy(worlds, statements, event, given):
    """Newton's method on the dual with a shrinking barrier, over the worlds that are each found possible."""
    always = Event("", frozenset(worlds))
    possible = [w for w in worlds if bounds(worlds, statements, Event("", frozenset([w])), always)[1]]
    # An inequality that can only be met exactly is an equality.
    loose = [
        s.sign != "=" and bounds(worlds, statements, s.event, s.given) not in (None, (s.p, s.p))
        for s in statements
    ]
    rows = mpmath.matrix(
        [[mpmath.mpf(v.numerator) / v.denominator for v in s.row(possible)] for s in statements]
    )
    y = mpmath.matrix([int(each) for each in loose])

    def weights(y):
        return (rows.T * y).apply(mpmath.exp)

    def dual(y, barrier):
        inside = [v for v, each in zip(y, loose, strict=True) if each]
        return (
            sum(weights(y)) - barrier * sum(map(mpmath.log, inside))
            if min(inside, default=1) > 0
            else mpmath.inf
        )

    for barrier in (mpmath.mpf(10) ** -k for k in (range(0, 80, 4) if any(loose) else [80])):
        for _ in range(500):
            x, push = (
                weights(y),
                mpmath.matrix([1 / v if each else 0 for v, each in zip(y, loose, strict=True)]),
            )
            # The ridge keeps a multiplier finite where its row is redundant.
            slope = rows * x - barrier * push + barrier**1.2 * y
            curve = rows * mpmath.diag(x) * rows.T + mpmath.diag(
                [barrier * v * v + barrier**1.2 for v in push]
            )
            step = mpmath.lu_solve(curve, slope)
            if mpmath.fdot(step, slope) < barrier / 100:
                break
            while (
                dual(y - step, barrier) + barrier**1.2 * mpmath.norm(y - step) ** 2 / 2
                > dual(y, barrier) + barrier**1.2 * mpmath.norm(y) ** 2 / 2
            ):
                step /= 2
            y -= step
    x = dict(zip(possible, weights(y), strict=True))
    return float(
        sum(x.get(w, 0) for w in event.worlds & given.worlds) / sum(x.get(w, 0) for w in given.worlds)
    )
