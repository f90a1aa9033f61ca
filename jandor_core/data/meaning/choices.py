"""What the user says of a table: which values are yes, no or missing, and which column weighs the rows."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from difflib import get_close_matches
from functools import lru_cache
from typing import Literal, TypeAlias

from ...errors import DataError
from ..reading.cells import MISSING, NO, YES, code_of, listed, quoted, text_of, word_of

ROLES = {YES: "yes", NO: "no", MISSING: "missing"}


class Place(int):
    """Names a column by its place in `Table.reading`, from 0."""


Name: TypeAlias = str | int
Value: TypeAlias = str | float
Values: TypeAlias = Value | Iterable["Values"] | Mapping[str, "Values"] | Mapping[int, "Values"] | None
"""A value or a list of them, for every column; or a dict of these by column; or a list of both kinds."""
Weights: TypeAlias = Name | Literal[False] | None


class Choices:
    def __init__(
        self, yes: Values, no: Values, missing: Values, weights: Weights, leave_out: Name | Iterable[Name]
    ) -> None:
        if weights is True or not isinstance(weights, str | int | None):
            raise DataError(
                f"weights must be a column's name, or False for none, not {type(weights).__name__}."
            )
        self.weights = weights
        self._word_of = lru_cache(4096)(word_of)  # the first rows are looked at many times
        self.leave_out = [leave_out] if isinstance(leave_out, str | int) else list(leave_out)
        self.everywhere: dict[str, int] = {}
        self._in_columns: list[tuple[Name, str, int]] = []
        for code, values in ((YES, yes), (NO, no), (MISSING, missing)):
            for column, word in _flattened(values, None):
                if column is None:
                    _assign(self.everywhere, word, code)
                else:
                    self._in_columns.append((column, word, code))

    def classify(self, cell: object) -> int:
        """What the cell says, in whichever column. An empty one says nothing of where the table lies."""
        word = self._word_of(cell)
        return self.everywhere.get(word, code_of(word)) if word else MISSING

    def by_column(self, names: Sequence[str]) -> list[dict[str, int]]:
        """For each column, the words that were given a meaning in it alone."""
        own: list[dict[str, int]] = [{} for _ in names]
        for column, word, code in self._in_columns:
            _assign(own[place_of(column, names)], word, code)
        return own


def place_of(column: Name, names: Sequence[str]) -> int:
    if isinstance(column, Place) and 0 <= column < len(names):
        return int(column)
    name = text_of(column)
    if name in names:
        return names.index(name)
    alike = [place for place, own in enumerate(names) if own.casefold() == name.casefold()]
    if len(alike) == 1:
        return alike[0]
    nearest = list(dict.fromkeys([*get_close_matches(name[:100], names), *names]))
    raise DataError(f"There is no column {quoted(name)}. The table has {listed(nearest, 8)}.")


def _flattened(values: object, column: Name | None) -> Iterator[tuple[Name | None, str]]:
    if isinstance(values, Mapping):
        for name, own in values.items():
            yield from _flattened(own, name)
    elif isinstance(values, Iterable) and not isinstance(values, str | bytes):
        for value in values:
            yield from _flattened("" if value is None or value != value else value, column)
    elif values is not None:
        yield column, word_of(values)


def _assign(meanings: dict[str, int], word: str, code: int) -> None:
    if meanings.setdefault(word, code) != code:
        raise DataError(f"{quoted(word)} cannot be both {ROLES[meanings[word]]} and {ROLES[code]}.")
