"""Coding keys: rows above or below a table that explain its codes, and look like answers."""

from collections.abc import Sequence
from itertools import takewhile

import numpy as np

from ..reading.cells import MISSING, OTHER, YES, classify, defines_a_code
from ..reading.sheet import BLANK
from .values import Mask, Meaning

_LONGEST_KEY = 100
_CAPTIONS = ("key", "legend", "coding", "codes", "codebook", "coding key", "legende", "légende", "leyenda")


def find_keys(meanings: Sequence[Meaning], answered: Mask) -> list[list[int]]:
    """The rows of each key."""
    keys = [_key(meanings, answered, 1), _below_caption(meanings, answered) or _key(meanings, answered, -1)]
    return [key for key in keys if key]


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


def _key(meanings: Sequence[Meaning], answered: Mask, end: int) -> list[int]:
    """The rows at the top (1) or the bottom (−1) that explain the codes.

    Each has an answer beside its meaning, and is unlike the rows in the middle of the table.
    """
    rows = edge_rows(answered, end, 2 * _LONGEST_KEY)

    def texts(row: int) -> list[str]:
        return [text for meaning in meanings if (text := meaning.cells.text(row))]

    def codes(row: int) -> list[int]:
        return [m.by_token[token] for m in meanings if (token := m.cells.tokens[row]) > BLANK]

    def explains(row: int) -> bool:
        return len(texts(row)) <= 7 and (
            defines_a_code(texts(row), classify)
            or (OTHER in codes(row) and sum(c <= YES for c in codes(row)) == 1)
        )

    def shape(row: int) -> set[tuple[int, object]]:
        """What kind of thing each column holds."""
        tokens = [(meaning, meaning.cells.tokens[row]) for meaning in meanings]
        return {
            (place, m.cells.words[token].isdecimal() if m.by_token[token] <= YES else str(m.by_token[token]))
            for place, (m, token) in enumerate(tokens)
        }

    run = list(takewhile(explains, rows[:_LONGEST_KEY]))
    for length in range(min(len(run), len(rows) - 2), 0, -1):
        key, body = rows[:length], rows[length : length + 30]
        usual = set().union(*map(shape, body))
        unlike = [{kind for _, kind in shape(row) - usual} for row in key]
        defined = [defines_a_code(texts(row), classify) for row in key]
        foreign = [bool(kinds - {str(MISSING)}) for kinds in unlike]
        both = {code for row in key for code in codes(row)} >= {0, 1}
        if not (both and all(unlike)):
            continue
        set_off = abs(body[0] - key[-1]) > abs(body[1] - body[0])
        short = [2 * len(texts(row)) <= len(texts(body[0])) for row in key]
        if all(
            (is_foreign or is_defined) if set_off else is_foreign and (is_defined or is_short)
            for is_foreign, is_defined, is_short in zip(foreign, defined, short, strict=True)
        ):
            return key
    return []


def edge_rows(rows: Mask, end: int, most: int) -> list[int]:
    """The first (1) or last (−1) of the rows, from the outside in."""
    found: list[int] = np.flatnonzero(rows)[::end][:most].tolist()
    return found
