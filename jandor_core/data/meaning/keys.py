"""Coding keys: rows above or below a table that explain its codes, and look like answers."""

from collections.abc import Sequence, Set
from itertools import takewhile

import numpy as np

from ..reading.cells import MISSING, NO, OTHER, YES, classify, defines_a_code
from ..reading.sheet import BLANK
from .values import Mask, Meaning

_LONGEST_KEY = 100
_COMPARED = 50
_CAPTIONS = ("key", "legend", "coding", "codes", "codebook", "coding key", "legende", "légende", "leyenda")


def find_keys(meanings: Sequence[Meaning], answered: Mask) -> list[list[int]]:
    """The rows of each key."""
    # A column that is filled down with one value, such as the file's name, runs through a key as well.
    varied = [meaning for meaning in meanings if not _is_filled_down(meaning)]
    own = answered
    if len(varied) < len(meanings):
        own = np.zeros_like(answered)
        for meaning in varied:
            own |= meaning.says()
    if not own.any():
        return []
    top = _key(varied, own, 1) or _labelled(varied, own, 1)
    bottom = _below_caption(varied, own) or _key(varied, own, -1) or _codebook(varied, own)
    bottom = bottom or _labelled(varied, own, -1)
    for key, step in ((top, 1), (bottom, -1)):
        row = (max(key) if step == 1 else min(key)) + step if key else -1
        while 0 <= row < len(own) and answered[row] and not own[row]:
            key.append(row)
            row += step
    return [key for key in (top, bottom) if key]


def _is_filled_down(meaning: Meaning) -> bool:
    tokens = meaning.cells.tokens
    return len(meaning.cells.words) == BLANK + 2 and bool((tokens > BLANK).all())


def _labelled(meanings: Sequence[Meaning], answered: Mask, end: int) -> list[int]:
    """The two rows at an end, if one has Yes for its id and only yeses, and the other likewise No."""
    rows, ids = edge_rows(answered, end, 2), meanings[0]
    lines = [_Line(meanings, row) for row in rows]
    labelled = all(
        ids.cells.text(row).isalpha() and ids.by_token[ids.cells.tokens[row]] <= YES for row in rows
    )
    if not labelled or sorted(sorted(set(line.answers)) for line in lines) != [[NO], [YES]]:
        return []
    others = ids.codes()[answered] == OTHER
    return rows if 2 * np.count_nonzero(others) > len(others) else []


def _codebook(meanings: Sequence[Meaning], answered: Mask) -> list[int]:
    """The last few rows of answers, if a gap sets them off and they alone start with the columns' names."""
    rows = edge_rows(answered, -1, _LONGEST_KEY)
    length = next((n for n in range(1, len(rows)) if rows[n - 1] - rows[n] > 1), 0)
    if not 1 < length < np.count_nonzero(answered) / 2:
        return []
    first, names = meanings[0].cells, {meaning.cells.name.casefold() for meaning in meanings}
    named = [token for token, word in enumerate(first.words) if word in names]
    inside = np.isin(first.tokens[rows[:length]], named).sum()
    above = np.isin(first.tokens[: rows[length] + 1], named).any()
    return rows[:length] if len(named) > 1 and inside >= max(2, length - 1) and not above else []


def _below_caption(meanings: Sequence[Meaning], answered: Mask) -> list[int]:
    """The last few rows of answers, if a line such as "Key:" comes before them."""
    for cells in (meaning.cells for meaning in meanings[:3]):
        for token, word in enumerate(cells.words):
            if word.rstrip(": ") in _CAPTIONS and len(rows := np.flatnonzero(cells.tokens == token)) == 1:
                below = np.flatnonzero(answered[rows[0] :]) + rows[0]
                alone = sum(meaning.cells.tokens[rows[0]] > BLANK for meaning in meanings) == 1
                if alone and len(below) < min(_LONGEST_KEY, np.count_nonzero(answered) / 2):
                    return list(map(int, below))
    return []


class _Line:
    """What a key's row is recognised by."""

    def __init__(self, meanings: Sequence[Meaning], row: int) -> None:
        self.row = row
        cells = [
            (meaning.cells.text(row), meaning.by_token[meaning.cells.tokens[row]]) for meaning in meanings
        ]
        texts = [text for text, _ in cells if text]
        self.length = len(texts)
        self.answers = [code for text, code in cells if text and code <= YES]
        self.defines = self.length <= 7 and defines_a_code(texts, classify)
        worded = any(code == OTHER and any(map(str.isalpha, text)) for text, code in cells)
        self.explains = self.defines or (worded and self.length <= 4 and len(self.answers) == 1)
        self.shape = {
            (place, text[:1].isdecimal() if code <= YES else "gap" if code == MISSING else "other")
            for place, (text, code) in enumerate(cells)
        }
        """What kind of thing each column holds."""


def _key(meanings: Sequence[Meaning], answered: Mask, end: int) -> list[int]:
    """The rows at the top (1) or the bottom (−1) that explain the codes.

    Each has an answer beside its meaning, and is unlike the rows that follow.
    """
    rows = edge_rows(answered, end, _LONGEST_KEY + _COMPARED)
    run = list(takewhile(lambda line: line.explains, (_Line(meanings, row) for row in rows[:_LONGEST_KEY])))
    lines = run and run + [_Line(meanings, row) for row in rows[len(run) : len(run) + _COMPARED]]
    for length in range(min(len(run), len(rows) - 2), 0, -1):
        key, body = lines[:length], lines[length : length + _COMPARED]
        usual = set().union(*(line.shape for line in body))
        set_off = abs(body[0].row - key[-1].row) > abs(body[1].row - body[0].row)
        if all(_stands_out(line, usual, set_off, body[0].length) for line in key) and {
            code for line in key for code in line.answers
        } == {NO, YES}:
            return rows[:length]
    return []


def _stands_out(line: _Line, usual: Set[tuple[int, object]], set_off: bool, full_length: int) -> bool:
    short = 2 * line.length <= full_length
    answering = {place for place, kind in usual if isinstance(kind, bool)}
    # In a full row, a 1 where the other rows have no answer is the first id.
    unlike = {kind for place, kind in line.shape - usual if short or place in answering}
    foreign = bool(unlike - {"gap"})
    if set_off:
        return foreign or (line.defines and bool(unlike))
    return foreign and (line.defines or short)


def edge_rows(rows: Mask, end: int, most: int) -> list[int]:
    """The first (1) or last (−1) of the rows, from the outside in."""
    found: list[int] = np.flatnonzero(rows)[::end][:most].tolist()
    return found
