"""A table of yes/no columns, and the rules for which rows and columns belong in it."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from ...errors import DataError
from .cells import MISSING, NO, OTHER, YES, Codes, Row, quoted, text_of


@dataclass(frozen=True, eq=False)
class Table:
    """The usable columns of a file or a DataFrame."""

    columns: tuple[str, ...]
    values: Codes = field(repr=False)
    """Rows × columns, a byte for each cell: 0 no, 1 yes, 2 missing."""
    left_out: Mapping[str, str]
    """Why each other column is not used."""
    notes: tuple[str, ...]
    """What was skipped or assumed in reading."""

    @property
    def rows(self) -> int:
        return len(self.values)


class TableBuilder:
    """Collects classified rows, a block at a time."""

    def __init__(self, header: Sequence[object], notes: Sequence[str] = ()) -> None:
        self.notes = list(notes)
        self._names = self._unique_names(header)
        self._unnamed = {name for name, cell in zip(self._names, header, strict=True) if not text_of(cell)}
        self._blocks: list[Codes] = []
        self._strays: dict[int, str] = {}
        self._text_rows = 0
        self._first_text = ""

    def add(self, codes: Codes, first_row: int, cells_of: Callable[[int], Row]) -> None:
        """Add a block that starts at row number `first_row`. Messages quote from `cells_of(row)`."""

        def describe(row: int, column: int) -> str:
            return f"row {first_row + row:,} holds {quoted(cells_of(row)[column])}"

        # A row without a yes or a no (blank, a footnote, a repeated header) says nothing of any pair.
        answered = (codes <= YES).any(axis=1)
        other = codes == OTHER
        text_rows = np.flatnonzero(other.any(axis=1) & ~answered)
        if len(text_rows) and not self._text_rows:
            self._first_text = describe(int(text_rows[0]), int(other[text_rows[0]].argmax()))
        self._text_rows += len(text_rows)

        other[text_rows] = False
        for column in np.flatnonzero(other.any(axis=0)).tolist():
            self._strays.setdefault(column, describe(int(other[:, column].argmax()), column))
        self._blocks.append(codes[answered])

    def build(self) -> Table:
        if not sum(map(len, self._blocks)):
            cause = f"no yes/no values: {self._first_text}" if self._text_rows else "no rows of data"
            raise DataError(f"The table has {cause}.")
        if self._text_rows:
            self.notes.append(
                f"Rows with no yes/no value are skipped ({self._text_rows:,}): {self._first_text}."
            )

        seen = {
            code: np.any([(block == code).any(axis=0) for block in self._blocks], axis=0)
            for code in (NO, YES, MISSING)
        }
        reasons = [
            self._unusable(i, seen[NO][i], seen[YES][i], seen[MISSING][i]) for i in range(len(self._names))
        ]
        usable = [i for i, reason in enumerate(reasons) if not reason]
        # A column with neither a name nor a value is only a margin or a trailing separator.
        left_out = {
            name: reason
            for name, reason in zip(self._names, reasons, strict=True)
            if reason and not (reason == "empty" and name in self._unnamed)
        }
        if len(usable) < 2:
            causes = "".join(f" Column {quoted(name)} is {why}." for name, why in list(left_out.items())[:3])
            raise DataError(
                f"At least two yes/no columns are needed, and the table has {len(usable)}.{causes}"
            )
        values = np.concatenate([block.take(usable, axis=1) for block in self._blocks])
        return Table(tuple(self._names[i] for i in usable), values, left_out, tuple(self.notes))

    def _unusable(self, column: int, has_no: bool, has_yes: bool, has_missing: bool) -> str | None:
        if column in self._strays:
            return f"not yes/no: {self._strays[column]}"
        if has_no and has_yes:
            return None
        if has_yes:
            return "constant: always yes" + (" (an empty cell is missing, not no)" if has_missing else "")
        return "constant: always no" if has_no else "empty"

    def _unique_names(self, header: Sequence[object]) -> list[str]:
        given = [text_of(cell) or f"column {number}" for number, cell in enumerate(header, 1)]
        names, taken = [], set(given)
        for name in given:
            unique, copy = name, 1
            if name in names:
                while unique in taken:
                    copy += 1
                    unique = f"{name} ({copy})"
                taken.add(unique)
                self.notes.append(
                    f"The name {quoted(name)} is repeated; that column is now {quoted(unique)}."
                )
            names.append(unique)
        return names
