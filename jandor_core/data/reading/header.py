"""Finding the header among titles, comments and coding keys."""

import re
from collections import Counter
from itertools import takewhile
from math import isnan
from statistics import mode

from ...errors import DataError
from .cells import (
    MARKS,
    MISSING,
    OTHER,
    YES,
    Classify,
    Row,
    defines_a_code,
    number_of,
    quoted,
    text_of,
    word_of,
)

HEAD_ROWS = 200
"""The header is looked for in this many rows."""


def layout(head: list[Row], delimited: bool, classify: Classify) -> tuple[list[object], int, list[str]]:
    """The header's cells, the index of the first row below it, and notes on what was assumed."""
    if not any(map(filled_length, head)):
        raise DataError(f"The file is empty{' in its first rows' if len(head) == HEAD_ROWS else ''}.")
    rows, comments, notes = _uncommented(head, classify) if delimited else (head, 0, [])
    widest = max(map(filled_length, rows))
    found = _find_header(rows, classify)
    if found is None or (filled_length(rows[found]) == 1 and widest > 2):
        titles = takewhile(lambda row: filled_length(row) < 2 and not has_answer(row, classify), rows)
        start = max(comments, len(list(titles)) * (widest > 1))
        return [None] * widest, start, ["There is no header row, so the columns are numbered."]

    if title := next((text for row in head[:found] for text in map(text_of, row) if text), None):
        notes.append(f"The header is on row {found + 1}; what is above it is skipped: {quoted(title)}.")
    header = list(rows[found])
    body = [row for row in rows[found + 1 :] if any(classify(cell) <= YES for cell in row)]
    # R's write.table starts every row but the header with the row's name.
    one_longer = {len(row) for row in body} == {len(header) + 1} and any(text_of(row[-1]) for row in body)
    if delimited and one_longer and len({row[0] for row in body}) == len(body) > 2:
        header.insert(0, "row names")
    if delimited:
        return header, found + 1, notes
    return list(padded(header, max(map(filled_length, [header, *body])))), found + 1, notes


def answer_columns(head: list[Row], classify: Classify) -> list[int]:
    """The columns that hold a yes or a no, and not mostly something else.

    Rows without any answer, such as titles, count for little, but they do show that 1, 2, 3 … is an id.
    """
    width = max(map(len, head), default=0)
    answers, others, elsewhere = [0] * width, [0] * width, [0] * width
    for row in head:
        codes = list(map(classify, row))
        answered = min(codes, default=MISSING) <= YES
        for column, code in enumerate(codes):
            answers[column] += code <= YES
            others[column] += code == OTHER and answered
            elsewhere[column] += code == OTHER and not answered and sum(map(bool, row[:3])) > 1
    return [i for i in range(width) if answers[i] >= max(others[i], elsewhere[i] / 3 - 0.5, 1)]


def has_answer(row: Row, classify: Classify) -> bool:
    return any(classify(cell) <= YES or word_of(cell) in MARKS for cell in row)


def filled_length(row: Row) -> int:
    return next((length for length in range(len(row), 0, -1) if text_of(row[length - 1])), 0)


def padded(row: Row, width: int) -> Row:
    return [*row[:width], *[None] * (width - len(row))]


def _uncommented(head: list[Row], classify: Classify) -> tuple[list[Row], int, list[str]]:
    """The rows with the comments at their top blanked, the number of those, and notes.

    np.savetxt writes the header as a comment, with whatever separator its caller typed.
    """
    marked = (["#", *row[1:]] if row and row[0] in ("%", "//") else row for row in head)
    comments = list(takewhile(lambda row: not row or text_of(row[0]).startswith("#"), marked))
    body = head[len(comments) :]
    if not any(comments) or not any(map(filled_length, body)):
        return head, 0, []
    width = mode(filter(None, map(filled_length, body)))
    blanked: list[Row] = [*[()] * len(comments), *body]
    if _find_header(body, classify) == 0:
        return blanked, len(comments), []
    for index in reversed(range(len(comments))):
        cells = [text_of(cell) for cell in comments[index]]
        if not cells:
            continue
        line = " ".join(cells).lstrip("# ")
        bare = [cells[0].lstrip("# "), *cells[1:]]
        if filled_length(cells) >= width and (
            re.match(r"#\d|# of ", cells[0])
            or any(cell.startswith("#") for cell in cells[1:])
            or (not bare[0] and filled_length(cells) == width)
        ):
            break  # the # belongs to a name or an id
        split = [name.rstrip(",;") for name in bare[not bare[0] :]]
        captioned = re.split(r"[\s,;|]+", line.partition(": ")[2])  # as in "columns: a b c"
        for names in (split, re.split(r"\s*[,;|]\s*", line), line.split(), captioned):
            if filled_length(names) == width and sum(classify(name) == OTHER for name in names) >= width / 2:
                blanked[index] = names
                return blanked, len(comments), ["The column names are taken from the comment after #."]
    else:
        if all(filled_length(row) != max(map(filled_length, body)) for row in comments):
            return blanked, len(comments), []
    return head, 0, []


def _find_header(head: list[Row], classify: Classify) -> int | None:
    columns = answer_columns(head, classify)
    return _above_answers(head, columns, classify) if columns else _above_values(head, classify)


def _above_values(head: list[Row], classify: Classify) -> int | None:
    """In a table with no yes or no: the fullest row, down to the first that has a tick or a number."""
    placed = [
        {i: text for i, cell in enumerate(row) if classify(text := text_of(cell)) != MISSING} for row in head
    ]
    usual, widest = _usual_values(placed), max(map(len, placed))
    merits: dict[int, int] = {}
    for index, cells in enumerate(placed):
        numbers = sum(not isnan(number_of(cell)) for cell in cells.values())
        ticked = any(cell.casefold() in MARKS for cell in cells.values()) and bool(merits)
        if ticked or (cells and numbers == len(cells) > 1) or 2 * len(usual & cells.items()) > len(cells):
            break
        if 2 * max(merits.values(), default=0) > widest and (numbers or len(merits) > 3):
            break
        if cells:
            # A header may leave its first cell empty, above the rows' names.
            merits[index] = len(cells) + (0 not in cells)
    return max(merits, key=merits.__getitem__, default=None)


def _above_answers(head: list[Row], columns: list[int], classify: Classify) -> int | None:
    """Of the rows above the first clean row of answers, the first that names the most of `columns`."""
    placed = [{i: text for i in columns if i < len(row) and (text := text_of(row[i]))} for row in head]
    usual_length = mode(len(row) for row, cells in zip(head, placed, strict=True) if cells)
    usual = _usual_values(placed)
    merits: dict[int, tuple[int, int, bool, bool]] = {}
    key_rows = 0
    for index, by_column in enumerate(placed):
        cells = list(by_column.values())
        names = {cell for cell in cells if classify(cell) == OTHER}
        answers = [cell for cell in cells if classify(cell) <= YES]
        # A column may be called y, n or 0, but a row that repeats an answer is data.
        distinct = len(set(answers)) == len(answers)
        below = {cell for row in placed[index + 1 :] for cell in row.values()} if answers else set()
        if answers and distinct and _heads_other_columns(head, index, columns, classify):
            merits[index] = (len(set(cells)), len(names), len(head[index]) == usual_length, key_rows > 1)
        elif defines_a_code(head[index], classify) and len(answers) == len(cells) < 5:
            key_rows += 1
        elif answers and not names:
            if not merits and distinct and below.isdisjoint(answers) and 2 * len(cells) > len(columns):
                return index
            if not distinct or 2 * len(cells) > len(columns):  # a shorter row may be part of a key
                break
        elif (
            names
            and 2 * len(usual & by_column.items()) > len(cells)
            and not (_counts_up(cells) and below.isdisjoint(names))
        ):
            break
        elif names and distinct and not _has_odd_cells(cells, names, answers, below):
            merits[index] = (len(set(cells)), len(names), len(head[index]) == usual_length, key_rows > 1)
    return max(merits, key=merits.__getitem__, default=None)


def _heads_other_columns(head: list[Row], index: int, columns: list[int], classify: Classify) -> bool:
    """Whether the row is the first of its length, and has words above columns of numbers: y, age."""
    row, later = head[index], head[index + 1 : index + 21]
    if len(later) < 3 or any(text_of(row[i]).isdecimal() for i in columns if i < len(row)):
        return False
    worded = []
    for i, cell in enumerate(row):
        below = [other[i] for other in later if i < len(other) and classify(other[i]) != MISSING]
        if i not in columns and text_of(cell) and below and not any(map(isnan, map(number_of, below))):
            worded.append(classify(cell) == OTHER and isnan(number_of(cell)))
    return index == next(i for i, own in enumerate(head) if filled_length(own) >= filled_length(row)) and (
        2 * sum(worded) > len(worded)
    )


def _usual_values(placed: list[dict[int, str]]) -> set[tuple[int, str]]:
    """The values that are common in a column which has others too. A repeated header counts once."""
    counts = Counter(item for row in {tuple(row.items()) for row in placed} for item in row)
    values = Counter(column for column, _ in counts)
    least = max(4, len(placed) / 10)
    return {item for item, count in counts.items() if count >= least and values[item[0]] > 1}


def _has_odd_cells(cells: list[str], names: set[str], answers: list[str], below: set[str]) -> bool:
    """Whether these are answers with an odd one among them, rather than names such as x, y or 0, 1, 2."""
    if len(answers) < len(names) or not below.issuperset(answers):
        return False
    return not _counts_up(cells) and not all(len(cell) == 1 and cell.isalpha() for cell in cells)


def _counts_up(cells: list[str]) -> bool:
    """Whether these are 0, 1, 2 …, as pandas names columns."""
    return len(cells) > 2 and cells == [str(number) for number in range(len(cells))]
