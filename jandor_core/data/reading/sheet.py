"""A table's cells before they have a meaning, at a byte each: a column has many cells, and few values."""

import math
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from operator import itemgetter
from typing import Literal, TypeAlias

import numpy as np

from ...common import Array
from .cells import LONGEST_VALUE, OTHER, REMARK, SUMMARY, TOTAL, Codes, code_of, quoted, text_of, word_of

ABSENT, BLANK, UNLISTED = 0, 1, 255
"""The tokens of a cell that its row lacks, an empty cell, and any value of a column that has too many."""
MOST_VALUES = 200
_MOST_SPELLINGS = 1000
_THOUSANDS = re.compile(r"[1-9]\d{0,2}([, '’]\d{3})+")

KeepsNumbers: TypeAlias = Callable[[int, str], bool]
"""Whether the column at this place, with this name, may be needed as weights."""


class Cells(dict[object, int]):
    """One column. Looking a cell up gives its token, which is its place in `words` and `texts`."""

    def __init__(self, name: str, named: bool = True, keeps_numbers: bool = False) -> None:
        super().__init__({None: ABSENT})
        self.name, self.named = name, named
        self.words, self.texts = ["", ""], ["", ""]
        self._places = {"": BLANK}
        self._bytes = bytearray()
        self._numbers: list[Array] | None = [] if keeps_numbers else None
        self._decimal_comma = False

    def __missing__(self, cell: object) -> int:
        word = word_of(cell)
        token = self._places.get(word)
        if token is None:
            # The last places are kept for what gives a row away, such as "Total" below a column of ids.
            if len(self.words) >= UNLISTED or (len(self.words) >= MOST_VALUES + 2 and not _telling(word)):
                return UNLISTED
            token = self._places[word] = len(self.words)
            self.words.append(word)
            self.texts.append(text_of(cell)[:LONGEST_VALUE])
        if len(self) < _MOST_SPELLINGS and len(str(cell)) <= LONGEST_VALUE:
            self[cell] = token
        return token

    def known(self, cells: Sequence[object]) -> Sequence[int]:
        """The cells' tokens, or none if the column has not met them all."""
        try:
            return itemgetter(*cells)(dict(self)) if len(cells) > 1 else ()
        except KeyError:
            return ()

    def extend(self, cells: Sequence[object], tokens: Sequence[int] = ()) -> None:
        self._bytes.extend(tokens or map(self.__getitem__, cells))
        if self._numbers is not None:
            self._numbers.append(self._as_numbers(cells))

    def extend_from(self, values: Sequence[object], places: Sequence[int] | np.ndarray) -> None:
        """Add the cells `values[places]`."""
        self._bytes += np.frombuffer(bytes(map(self.__getitem__, values)), np.uint8)[places].tobytes()
        if self._numbers is not None:
            self._numbers.append(self._as_numbers(values)[places])

    @property
    def tokens(self) -> Codes:
        return np.frombuffer(self._bytes, np.uint8)

    @property
    def numbers(self) -> Array | None:
        """Each cell as a number or NaN, if the column keeps them."""
        return None if self._numbers is None else np.concatenate([[], *self._numbers])

    def mapped(self, by_token: Codes) -> Codes:
        """`by_token[tokens]`, without NumPy's eight bytes for each index."""
        return np.frombuffer(self._bytes.translate(by_token.tobytes()), np.uint8)

    def text(self, row: int) -> str:
        token = self._bytes[row]
        return "…" if token == UNLISTED else self.texts[token]

    def _as_numbers(self, cells: Sequence[object]) -> Array:
        texts = list(map(text_of, cells))
        self._decimal_comma |= any(
            re.fullmatch(r"\d*,\d+", text) and not _THOUSANDS.fullmatch(text) for text in texts if "," in text
        )
        return np.array([self._as_number(text) for text in texts], float)

    def _as_number(self, text: str) -> float:
        if self._decimal_comma:
            text = text.replace(",", ".")
        try:
            return float(re.sub(r"\D", "", text) if _THOUSANDS.fullmatch(text) else text)
        except ValueError:
            return math.nan


def _telling(word: str) -> bool:
    return not (word[-1].isdecimal() and len(word) > 1 and " " not in word) and (
        code_of(word) != OTHER or any(pattern.fullmatch(word) for pattern in (TOTAL, SUMMARY, REMARK))
    )


@dataclass
class Sheet:
    keeps_numbers: KeepsNumbers
    kind: Literal["text", "workbook", "records"] = "records"
    """Text and workbooks are laid out by people. Of records (a frame, ARFF, baskets), each is a case."""
    first_row: int = 1
    notes: list[str] = field(default_factory=list)
    columns: list[Cells] = field(default_factory=list)

    @property
    def rows(self) -> int:
        return len(self.columns[0].tokens) if self.columns else 0

    def add_columns(self, header: Sequence[object]) -> None:
        """Add columns under names of their own, which are absent from the rows so far."""
        rows, used = self.rows, {column.name for column in self.columns}
        given = [text_of(cell) or f"column {number}" for number, cell in enumerate(header, len(used) + 1)]
        taken = used | set(given)
        for cell, name in zip(header, given, strict=True):
            unique, copy = name, 1
            if name in used:
                while unique in taken:
                    copy += 1
                    unique = f"{name} ({copy})"
                taken.add(unique)
                self.notes.append(f"The name {quoted(name)} is repeated; that column is {quoted(unique)}.")
            used.add(unique)
            column = Cells(unique, bool(text_of(cell)), self.keeps_numbers(len(self.columns), unique))
            column.extend_from([None], np.zeros(rows, np.uint8))
            self.columns.append(column)

    def holds(self, row: int, column: Cells) -> str:
        return f"row {self.first_row + row:,} holds {quoted(column.text(row))}"
