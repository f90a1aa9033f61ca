"""From a file's rows to a sheet: streaming what lies below the header, and aligning stacked exports."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import reduce
from itertools import chain, islice
from math import isnan
from operator import iadd

from ...errors import DataError
from .cells import OTHER, Classify, Row, listed, number_of, text_of
from .header import HEAD_ROWS, filled_length, has_answer, layout, padded
from .limits import MAX_COLUMNS, check_shape
from .sheet import Sheet

_BLOCK_CELLS = 5_000


@dataclass(frozen=True)
class Source:
    """A file's rows, blank ones too, so that a row's number is the one that a spreadsheet shows."""

    rows: Iterator[Row]
    notes: list[str]
    lines: int | None = None
    """For text, where a row of the wrong length means that cells have shifted."""
    header: tuple[Sequence[object], int] | None = None
    """If the format declares them: the names, and the number of lines before `rows`."""


def fill_from_rows(sheet: Sheet, source: Source, classify: Classify, on_block: Callable[[], None]) -> None:
    body, delimited = source.rows, source.lines is not None
    if source.header:
        header, start = source.header
    else:
        head = list(islice(source.rows, HEAD_ROWS))
        header, start, notes = layout(head, delimited, classify)
        body = chain(head[start:], source.rows)
        sheet.kind = "text" if delimited else "workbook"
        sheet.notes += notes
    check_shape((source.lines or 0) - start, len(header))
    sheet.first_row = start + 1
    sheet.add_columns(header)

    stream = _Stream(sheet, header, classify, delimited)
    while block := list(islice(body, max(_BLOCK_CELLS // len(header), 50))):
        stream.add(block)
        check_shape(sheet.rows, len(sheet.columns))
        on_block()
    sheet.notes += stream.notes.values()


def within_limit(row: Row) -> Row:
    """The row, less any empty cells past the column limit: formatting can stretch a sheet that far."""
    if len(row) <= MAX_COLUMNS:
        return row
    if set(row[MAX_COLUMNS:]) - {"", None}:
        check_shape(0, len(row))
    return row[:MAX_COLUMNS]


class _Stream:
    """Puts each cell in the column that the latest header gives it."""

    def __init__(self, sheet: Sheet, header: Sequence[object], classify: Classify, delimited: bool) -> None:
        self.sheet, self.classify, self.delimited = sheet, classify, delimited
        self.notes: dict[str, str] = {}
        """The first remark of each kind."""
        self._order = self._first_order = list(range(len(header)))
        self._keys = [text_of(cell).casefold() for cell in header]
        names = [cell for cell in header if classify(cell) == OTHER and sheet.kind != "records"]
        # A header of numbers cannot be told from a row of data.
        texts = [text for text in map(text_of, names) if any(map(str.isalpha, text))]
        self._spellings = {
            spell(text) for text in texts for spell in (str, str.lower, str.upper, str.title, "{} ".format)
        }

    def add(self, block: list[Row]) -> None:
        parts = self._split(block) if set(map(len, block)) == {len(self._order)} else None
        if parts is not None:
            # Only a column with a cell that it has not met can hold a name, which spares looking at most.
            tokens = [column.known(part) for column, part in zip(self.sheet.columns, parts, strict=True)]
            if all(
                known or self._spellings.isdisjoint(part) for known, part in zip(tokens, parts, strict=True)
            ):
                for column, part, known in zip(self.sheet.columns, parts, tokens, strict=True):
                    column.extend(part, known)
                return
        start = 0
        for index, row in enumerate(block):
            if self._spellings.isdisjoint(row):
                continue
            header = self._with_kept_names(row, block[index + 1 : index + 2] or block[index - 1 : index])
            if self._is_another_header(header):
                self._store(block[start:index])
                self._follow(header)
                self._store([()])
                start = index + 1
        self._store(block[start:])

    def _with_kept_names(self, row: Row, neighbours: list[Row]) -> Row:
        """The row as a header, if it only reorders names while other columns hold values as in any row.

        A column added after the stacking, such as a row number or the file's name, has no name there.
        """
        latest = [self._keys[place] for place in self._order]
        keys = [text_of(cell).casefold() for cell in row]
        if len(keys) != len(latest) or 2 * len(set(keys).intersection(latest) - {""}) < len(keys):
            return row
        for place, key in enumerate(keys):
            repeated = any(row[place] in other[place : place + 1] for other in neighbours)
            if key not in latest and (repeated or not self._may_be_name(key)):
                keys[place] = latest[place]
        return keys if sorted(keys) == sorted(latest) and keys != latest else row

    def _may_be_name(self, key: str) -> bool:
        return self.classify(key) == OTHER and isnan(number_of(key))

    def _is_another_header(self, row: Row) -> bool:
        keys = [text_of(cell).casefold() for cell in row]
        filled = [key for key in keys if key]
        known = set(filled).intersection(self._keys)
        if len(known) < max(2, len(filled) / 2) or len(set(filled)) < len(filled) - self._repeats():
            return False
        if not all(map(self._may_be_name, set(filled) - known)):
            return False
        if self._order != self._first_order:
            return True
        # A name in its own place is a repeated header, or a tick.
        moved = any(key in known and self._keys[place : place + 1] != [key] for place, key in enumerate(keys))
        resized = filled_length(keys) != filled_length(self._keys) and all(keys[: filled_length(keys)])
        return moved or (resized and len(row) != len(self._keys))

    def _repeats(self) -> int:
        named = [key for key in self._keys if key]
        return len(named) - len(set(named))

    def _follow(self, header: Row) -> None:
        order: list[int] = []
        added = []
        for cell in header:
            key = text_of(cell).casefold()
            place = next((i for i, own in enumerate(self._keys) if own == key and i not in order), None)
            if place is None:
                place = len(self._keys)
                self._keys.append(key)
                added.append(cell)
            order.append(place)
        check_shape(self.sheet.rows, len(self._keys))
        self.sheet.add_columns(added)
        if order != self._first_order:
            named = [cell for cell in added if text_of(cell)]
            self.notes.setdefault(
                "stacked",
                f"Row {self.sheet.first_row + self.sheet.rows:,} is a header with other columns or another "
                "order, so the rows below it are matched by name."
                + (f" It adds {listed(named)}, missing from the rows above." if named else ""),
            )
        self._order = order

    def _store(self, block: list[Row]) -> None:
        width = len(self._order)
        self._check_lengths(block, width)
        parts = self._split([row if len(row) == width else padded(row, width) for row in block])
        for column, part in zip(self.sheet.columns, parts, strict=True):
            column.extend(part)

    def _split(self, block: list[Row]) -> list[Sequence[object]]:
        """Each column's cells, from rows as long as the latest header."""
        cells = reduce(iadd, block, list[object]())
        starts = {place: start for start, place in enumerate(self._order)}
        return [
            cells[starts[place] :: len(self._order)] if place in starts else [None] * len(block)
            for place in range(len(self.sheet.columns))
        ]

    def _check_lengths(self, block: list[Row], width: int) -> None:
        """Refuse a row of text that is too long, and remark on the first other misfit."""
        for number, row in enumerate(block, self.sheet.first_row + self.sheet.rows):
            if len(row) > width and any(map(text_of, row[width:])) and has_answer(row, self.classify):
                if self.delimited:
                    raise DataError(
                        f"Row {number:,} has {filled_length(row)} cells, but the header has {width}. "
                        "Name every column, and put quotes around a cell that holds the separator."
                    )
                note = f"Cells to the right of the table are skipped, first in row {number:,}."
                self.notes.setdefault("misfit", note)
            elif (
                self.delimited
                and "misfit" not in self.notes
                and len(row) < width
                and has_answer(row, self.classify)
            ):
                self.notes["misfit"] = (
                    f"Rows shorter than the header end in empty cells, first row {number:,}."
                )
