"""Rows from Weka's ARFF, dense or sparse.

SciPy's reader has neither sparse rows nor strings, and it and liac-arff refuse a whole file for one value
that its attribute does not declare. Here such a value is a cell like any other.
"""

import re
from collections.abc import Iterator

from ...errors import DataError
from .cells import Row, quoted
from .limits import check_shape
from .rows import Source

_QUOTED = r"""'(?:[^'\\]|\\.)*+'|"(?:[^"\\]|\\.)*+\""""
_ATTRIBUTE = re.compile(rf"@attribute\s+({_QUOTED}|[^\s{{]+)\s*(.*)", re.IGNORECASE)
_CELL = re.compile(rf"\s*+({_QUOTED}|[^,]*+)\s*+(?:,|$)")
_WORD = re.compile(rf"{_QUOTED}|[^\s,]+")
_BEFORE_COMMENT = re.compile(rf"(?:{_QUOTED}|[^%])*+")


def is_arff(start: str) -> bool:
    lines = (line for line in map(str.strip, start.splitlines()) if line and line[0] not in "%#")
    return bool(re.match(r"@(relation|attribute)\s", next(lines, ""), re.IGNORECASE))


def read_arff(lines: Iterator[str], count: int, notes: list[str]) -> Source:
    names: list[str] = []
    omitted: list[str] = []
    for number, line in enumerate(map(str.strip, lines), 1):
        if line.lower().startswith("@data") and names:
            note = "The file is ARFF, so its attributes are the columns."
            return Source(_rows(lines, omitted, number), [*notes, note], count, (names, number))
        if found := _ATTRIBUTE.match(line):
            if found[2].lower().startswith("relational"):
                raise DataError(f"The ARFF attribute {quoted(found[1])} is relational. Flatten it first.")
            names.append(_unquoted(found[1]))
            check_shape(0, len(names))
            # A sparse row omits zeros, and a nominal attribute's zero is its first value.
            nominal = found[2].startswith("{")
            omitted.append(
                _cells(found[2][1:].rpartition("}")[0] or found[2][1:] or "?")[0] if nominal else "0"
            )
    raise DataError("The ARFF file has no @attribute lines followed by @data.")


def _rows(lines: Iterator[str], omitted: list[str], before: int) -> Iterator[Row]:
    for number, line in enumerate(lines, before + 1):
        if "%" in line and (kept := _BEFORE_COMMENT.match(line)):
            line = kept[0]
        line = line.strip()
        if re.search(r",\s*\{[\d.]+\}$", line):
            raise DataError(f"Line {number:,} ends in an instance weight. Make the weights an attribute.")
        if line.startswith("{"):
            yield _sparse_row(line, omitted, number)
        elif line:
            cells = _cells(line)
            yield cells if len(cells) >= len(omitted) else max(cells, _words(line), key=len)
        else:
            yield ()


def _sparse_row(line: str, omitted: list[str], number: int) -> Row:
    row, words = omitted.copy(), _words(line.strip("{}"))
    places = [int(word) if word.isdecimal() and len(word) < 9 else len(row) for word in words[::2]]
    if len(words) % 2 or not line.endswith("}") or max(places, default=0) >= len(row):
        raise DataError(
            f"Line {number:,} is no sparse row {{index value, …}} with indices from 0 to {len(row) - 1}."
        )
    for place, value in zip(places, words[1::2], strict=True):
        row[place] = value
    return row


def _cells(line: str) -> list[str]:
    if "'" not in line and '"' not in line:
        return line.split(",")
    return [_unquoted(cell) for cell in _CELL.findall(line)[:-1]]


def _words(line: str) -> list[str]:
    return [_unquoted(word) for word in _WORD.findall(line)]


def _unquoted(word: str) -> str:
    return re.sub(r"\\(.)", r"\1", word[1:-1]) if len(word) > 1 and word[0] == word[-1] in "'\"" else word
