"""Cutting lines into panels: at each zero of a formula's guards, and around whatever could hide on them."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ...common import Array, Mask
from ...formula import Findings
from .lobatto import parts
from .square import Indices
from .survey import Survey, outside
from .tanh_sinh import GRID, point, stretched

NUDGE = 1e-12
"""A panel's ends are sampled this far inside it, so on its own side of a cut."""
SHORTEST = 1e-10

_SECTIONS = np.linspace(0, 1, 17)[:, None]
_ROUNDS = 11
"""Of sixteen sections each, which find a zero to a twentieth of the nudge."""
_SLIVERS = 64
_SMEAR, _RIM = 7, 2e-3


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
    """Those that start where a guard is 0, or, if `searching`, where something hidden came to light."""
    unseen: Panels
    """Pieces that were given up on."""
    value: Array
    """The formula's range on those."""
    examined: int
    struck: set[int]
    """The watches that made the marks."""


def cut(lines: Lines, survey: Survey, most: float, searching: bool = False) -> Cut:
    """Gives up on a watch once it troubles more than `most` pieces. Adds to the survey's specks."""
    count = len(lines.side)
    pieces = Panels(np.arange(count), np.full(count, GRID[0]), np.full(count, GRID[-1] - GRID[0]))
    pieces, examined, given_up = pieces.split(GRID.size - 1), 0, np.zeros((1, 1), bool)
    done, marks, slivers, unseen, values = [], [pieces.only(pieces.line < 0)], [], [], []
    struck: set[int] = set()
    while pieces.line.size:
        findings = _examine(survey, lines, pieces)
        examined += pieces.line.size
        crossed, hidden = (_flags(findings, name) & ~given_up for name in ("crossed", "hidden"))
        hidden &= ~_is_smear(hidden, lines, pieces)
        hidden[list(survey.cleared)] = False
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
        for place, watch in enumerate(findings.watches if searching else ()):
            if (chosen := troubled[place] & blind).any():
                quarters = pieces.only(chosen).split(4)
                seen = watch.at(*lines.at(quarters.line, quarters.start))
                marks.append(quarters.only(outside(seen, watch.expected[:, chosen].repeat(4, axis=1))))
                struck |= {place} if marks[-1].line.size else set()
        struck.update(np.flatnonzero(crossed.any(axis=1)).tolist())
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
    return Cut(panels, starts, left, np.concatenate(values, axis=1), examined, struck)


def clear_empty_curves(survey: Survey) -> None:
    """Draws lines both ways through the curves. Where they meet nothing, a range was only too wide."""
    if not survey.curves:
        return
    side, u, v = np.concatenate(list(survey.curves.values())).T
    both_ways = Lines(side.astype(int), u), Lines(side.astype(int), v, crosswise=True)
    cuts = [cut(lines, survey, 200 * len(side), searching=True) for lines in both_ways]
    struck = cuts[0].struck | cuts[1].struck
    survey.is_crossed |= bool(struck)
    # An "and" makes no marks of its own: the guards in it do.
    survey.cleared = survey.curves.keys() - struck - survey.conditions
    survey.curves = {watch: places for watch, places in survey.curves.items() if watch not in survey.cleared}


def _examine(survey: Survey, lines: Lines, pieces: Panels) -> Findings:
    return survey.scout.examine(*lines.at(pieces.line, pieces.places(_SECTIONS[[0, -1]])))


def _flags(findings: Findings, name: str) -> Mask:
    """Watches × pieces."""
    rows = [getattr(watch, name) for watch in findings.watches]
    return np.array(rows or np.zeros_like(findings.value[:1], bool))


def _is_smear(hidden: Mask, lines: Lines, pieces: Panels) -> Mask:
    """Where a watch troubles much of a line that runs close beside an edge or a diagonal.

    A formula is often 0/0 there, or has a guard that touches 0, which makes ranges wide for nothing.
    """
    on_the_rim = (abs(stretched(lines.level)[0] - 0.5) > 0.5 - _RIM)[pieces.line]
    counts = [np.bincount(pieces.line, row)[pieces.line] for row in hidden]
    return np.asarray(on_the_rim & (np.array(counts) >= _SMEAR))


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
