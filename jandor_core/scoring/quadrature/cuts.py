"""Cutting lines into panels: at each zero of a formula's guards, and around whatever could hide on them."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ...common import Array, Mask
from ...formula import Findings
from .lobatto import parts
from .square import Indices
from .survey import Survey, outside
from .tanh_sinh import GRID, point

NUDGE = 1e-12
"""A panel's ends are sampled this far inside it, so on its own side of a cut."""
SHORTEST = 1e-10

_SECTIONS = np.linspace(0, 1, 17)[:, None]
_ROUNDS = 11
"""Of sixteen sections each, which find a zero to a twentieth of the nudge."""
_SLIVERS = 64


class Lines(NamedTuple):
    """Lines of constant u, or of constant v if `crosswise`."""

    side: Indices
    level: Array
    crosswise: bool = False

    def at(self, line: Indices, t: Array) -> tuple[Array, Array]:
        return point(self.side[line], *((t, self.level[line]) if self.crosswise else (self.level[line], t)))


class Panels(NamedTuple):
    line: Indices
    start: Array
    length: Array

    def only(self, chosen: Mask | Indices) -> "Panels":
        return Panels._make(part[chosen] for part in self)

    def split(self, count: int) -> "Panels":
        return Panels(self.line.repeat(count), *parts(self.start, self.length, count))

    def places(self, shares: Array) -> Array:
        """These fractions of the way along each, as columns."""
        return self.start + NUDGE + (self.length - 2 * NUDGE) * shares

    @classmethod
    def joined(cls, groups: "list[Panels]") -> "Panels":
        return cls._make(map(np.concatenate, zip(*groups, strict=True)))


class Cut(NamedTuple):
    panels: Panels
    marks: Panels
    """Those that start where a guard is 0, or, on crosswise lines, where something hidden came to light."""
    unseen: Panels
    """Pieces that were given up on."""
    value: Array
    """The formula's range on those."""
    examined: int


def cut(lines: Lines, survey: Survey, most: float) -> Cut:
    """Gives up on a watch once it troubles more than `most` pieces. Adds to the survey's specks."""
    count = len(lines.side)
    pieces = Panels(np.arange(count), np.full(count, GRID[0]), np.full(count, GRID[-1] - GRID[0]))
    pieces, examined, given_up = pieces.split(GRID.size - 1), 0, np.zeros((1, 1), bool)
    done, marks, slivers, unseen, values = [], [pieces.only(pieces.line < 0)], [], [], []
    while pieces.line.size:
        findings = _examine(survey, lines, pieces)
        examined += pieces.line.size
        crossed, hidden = (_flags(findings, name) & ~given_up for name in ("crossed", "hidden"))
        short = pieces.length <= SHORTEST
        slivers.append(pieces.only(short & hidden.any(axis=0)))
        troubled = (crossed | hidden) & ~short
        # Crosswise lines follow the diagonals and other curves, where guards touch 0 and ranges cannot tell.
        load = (troubled * np.where(crossed, 1, 32 if lines.crosswise else 1)).sum(axis=1, keepdims=True)
        too_many = (load > most) | (examined > 32 * most + 8 * count)
        given_up, lost = given_up | too_many, (troubled & too_many).sum(axis=0) > 0
        unseen.append(pieces.only(lost))
        values.append(findings.value[:, lost])
        troubled &= ~given_up
        done.append(pieces.only(troubled.sum(axis=0) == 0))

        crossed &= troubled
        blind = (troubled.sum(axis=0) > 0) & (crossed.sum(axis=0) == 0)
        following = [pieces.only(blind).split(4)]
        for watch, chosen in zip(findings.watches, troubled & blind & lines.crosswise, strict=False):
            if chosen.any():
                quarters = pieces.only(chosen).split(4)
                seen = watch.at(*lines.at(quarters.line, quarters.start))
                marks.append(quarters.only(outside(seen, watch.expected[:, chosen].repeat(4, axis=1))))
        first = np.where(crossed.any(axis=0), crossed.argmax(axis=0), -1)
        for place in np.unique(first[first >= 0]):
            line, start, length = crossing = pieces.only(first == place)
            zero = _zero(findings.watches[place].at, lines, crossing)
            marks.append(Panels(line, zero, start + length - zero))
            following += [Panels(line, start, zero - start), marks[-1]]
            slivers.append(Panels(line, zero - 2 * NUDGE, np.full_like(zero, 4 * NUDGE)))
        pieces = Panels.joined(following)
    _note_specks(survey, lines, Panels.joined(slivers))
    panels, starts, left = map(Panels.joined, (done, marks, unseen))
    return Cut(panels, starts, left, np.concatenate(values, axis=1), examined)


def _examine(survey: Survey, lines: Lines, pieces: Panels) -> Findings:
    return survey.scout.examine(*lines.at(pieces.line, pieces.places(_SECTIONS[[0, -1]])))


def _flags(findings: Findings, name: str) -> Mask:
    """Watches × pieces."""
    rows = [getattr(watch, name) for watch in findings.watches]
    return np.array(rows or np.zeros_like(findings.value[:1], bool))


def _zero(guard: Callable[[Array, Array], Array], lines: Lines, pieces: Panels) -> Array:
    """A place where the guard changes its sign. Of several, the one nearest to the middle halves the work."""
    start, length = pieces.start + NUDGE, pieces.length - 2 * NUDGE
    nearness = 1 - abs(_SECTIONS[1:] - 0.52)
    for _ in range(_ROUNDS):
        positive = guard(*lines.at(pieces.line, start + length * _SECTIONS)) > 0
        length = length / (len(_SECTIONS) - 1)
        start = start + length * ((positive[1:] != positive[:-1]) * nearness).argmax(axis=0)
    return np.asarray(start + length / 2)


def _note_specks(survey: Survey, lines: Lines, slivers: Panels) -> None:
    """No panel samples a sliver, so a branch that is taken only there has to be looked for in other ways."""
    if slivers.line.size and not survey.specks:
        slivers = slivers.only(np.arange(slivers.line.size) % (1 + slivers.line.size // _SLIVERS) == 0)
        findings = _examine(survey, lines, slivers)
        if hidden := [watch.hidden for watch in findings.watches if watch.is_switch]:
            survey.note_specks(np.any(hidden, axis=0), findings, *lines.at(slivers.line, slivers.start))
