"""From a file's rows of cells to a table: finding the header, and streaming what lies below it."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import chain, islice
from statistics import mode

import numpy as np

from ...errors import DataError
from .cells import MISSING, OTHER, YES, Classifier, Row, classify, is_answer, quoted, text_of
from .limits import MAX_COLUMNS, check_shape
from .table import Table, TableBuilder

HEAD_ROWS = 200
"""The header is looked for in this many rows."""
_BLOCK_CELLS = 50_000


@dataclass(frozen=True)
class Source:
    """A file's rows, blank ones too, so that a row's number is the one that a spreadsheet shows."""

    rows: Iterator[Row]
    notes: list[str]
    lines: int | None = None
    """For delimited text, where a row of the wrong length means that cells have shifted."""


def table_from_rows(source: Source, on_block: Callable[[], None]) -> Table:
    head = list(islice(source.rows, HEAD_ROWS))
    delimited = source.lines is not None
    header, start, notes = _layout(head, delimited)
    width = len(header)
    check_shape((source.lines or 0) - start, width)

    builder, classifier = TableBuilder(header, [*source.notes, *notes]), Classifier()
    body, done, first_misfit = chain(head[start:], source.rows), start, None
    while block := list(islice(body, _BLOCK_CELLS // width)):
        if set(map(len, block)) != {width}:
            misfit = _misfit_note(block, width, done, delimited)
            first_misfit = first_misfit or misfit
            block = [_padded(row, width) for row in block]
        codes = np.frombuffer(bytes(map(classifier.__getitem__, chain.from_iterable(block))), np.uint8)
        builder.add(codes.reshape(-1, width), done + 1, block.__getitem__)
        done += len(block)
        check_shape(done - start, width)
        on_block()
    if first_misfit:
        builder.notes.append(first_misfit)
    return builder.build()


def within_limit(row: Row) -> Row:
    """The row, less any empty cells past the column limit: formatting can stretch a sheet that far."""
    if len(row) <= MAX_COLUMNS:
        return row
    if set(row[MAX_COLUMNS:]) - {"", None}:
        check_shape(0, len(row))
    return row[:MAX_COLUMNS]


def answer_columns(head: list[Row]) -> list[int]:
    """The columns that hold a yes or a no, and not mostly something else."""
    width = max(map(len, head), default=0)
    answers, others = [0] * width, [0] * width
    for row in head:
        codes = list(map(classify, row))
        if min(codes, default=MISSING) <= YES:
            for column, code in enumerate(codes):
                answers[column] += code <= YES
                others[column] += code == OTHER
    return [column for column in range(width) if answers[column] >= max(others[column], 1)]


def _layout(head: list[Row], delimited: bool) -> tuple[list[object], int, list[str]]:
    """The header's cells, the index of the first row below it, and notes on what was assumed."""
    widest = max(map(_filled_length, head), default=0)
    if not widest:
        raise DataError(f"The file is empty{' in its first rows' if len(head) == HEAD_ROWS else ''}.")
    found = _find_header(head, answer_columns(head) or list(range(widest)))
    if found is None:
        return [None] * widest, 0, ["There is no header row, so the columns are numbered."]

    notes = []
    if title := next((text for row in head[:found] for text in map(text_of, row) if text), None):
        notes.append(f"The header is on row {found + 1}; what is above it is skipped: {quoted(title)}.")
    header = list(head[found])
    body = [row for row in head[found + 1 :] if any(map(is_answer, row))]
    # R's write.table starts every row but the header with the row's name.
    one_longer = {len(row) for row in body} == {len(header) + 1} and any(text_of(row[-1]) for row in body)
    if delimited and one_longer and len({row[0] for row in body}) == len(body) > 2:
        header.insert(0, "row names")
    if delimited:
        return header, found + 1, notes
    return list(_padded(header, max(map(_filled_length, [header, *body])))), found + 1, notes


def _find_header(head: list[Row], columns: list[int]) -> int | None:
    """Of the rows above the first clean row of answers, the first that names the most of `columns`."""
    texts = [[text for i in columns if i < len(row) and (text := text_of(row[i]))] for row in head]
    usual_length = mode(len(row) for row, cells in zip(head, texts, strict=True) if cells)
    merits: dict[int, tuple[int, int, bool]] = {}
    for index, cells in enumerate(texts):
        names = {cell for cell in cells if classify(cell) == OTHER}
        answers = list(filter(is_answer, cells))
        # A column may be called y, n or 0, but a row that repeats an answer is data.
        distinct = len(set(answers)) == len(answers)
        if answers and not names:
            if not merits and distinct and set(answers).isdisjoint(chain(*texts[index + 1 :])):
                return index
            break
        if names and distinct:
            merits[index] = (len(set(cells)), len(names), len(head[index]) == usual_length)
    return max(merits, key=merits.__getitem__, default=None)


def _misfit_note(block: list[Row], width: int, done: int, delimited: bool) -> str | None:
    """Refuse a row of delimited text that is too long, and remark on the first other misfit."""
    note = None
    for number, row in enumerate(block, done + 1):
        if len(row) > width and any(map(text_of, row[width:])) and any(map(is_answer, row)):
            if delimited:
                raise DataError(
                    f"Row {number:,} has {_filled_length(row)} cells, but the header has {width}. "
                    "Name every column, and put quotes around a cell that holds the separator."
                )
            note = note or f"Cells to the right of the table are skipped, first in row {number:,}."
        elif delimited and not note and len(row) < width and any(map(is_answer, row)):
            note = f"Rows shorter than the header end in missing values, first row {number:,}."
    return note


def _filled_length(row: Row) -> int:
    return next((length for length in range(len(row), 0, -1) if text_of(row[length - 1])), 0)


def _padded(row: Row, width: int) -> Row:
    return [*row[:width], *[None] * (width - len(row))]
