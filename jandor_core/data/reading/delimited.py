"""Rows from CSV, TSV and the like, whatever the encoding and the separator."""

import codecs
import csv
import io
import re
from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from itertools import islice
from typing import BinaryIO, TextIO

from ...errors import DataError
from .cells import Row, is_answer
from .limits import MAX_LINE_LENGTH
from .rows import HEAD_ROWS, Source, within_limit

_SAMPLE_BYTES = 2**18
# UTF-32's little-endian mark starts with UTF-16's, so it comes first.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8-sig",
}
_LEGACY = "cp1252"
_SEPARATORS = "\t;,|"


def read_delimited(stream: BinaryIO) -> Source:
    sample = stream.read(_SAMPLE_BYTES)
    encoding = _encoding(sample)
    start = sample.decode(encoding, "replace")
    if "\0" in start:
        raise DataError("The file is neither text nor an xlsx workbook. Save it as CSV, TSV or xlsx.")
    notes = []
    if encoding == _LEGACY:
        notes.append(
            "The file is not UTF-8 and is read as Windows-1252, which affects only the column names."
        )

    stream.seek(0)
    text = io.TextIOWrapper(stream, encoding, "replace", newline=None)
    lines = sum(chunk.count("\n") for chunk in iter(partial(text.read, _SAMPLE_BYTES), ""))
    text.seek(0)
    declared = re.match(r'"?sep=([^\r\n"])"?\s*[\r\n]', start, re.IGNORECASE)
    return Source(_rows(text, declared[1] if declared else _separator(start)), notes, lines)


def _encoding(sample: bytes) -> str:
    for mark, encoding in _MARKS.items():
        if sample.startswith(mark):
            return encoding
    # Unmarked UTF-16: digits and separators have a zero in every other byte.
    even, odd = sample[::2].count(0), sample[1::2].count(0)
    if abs(even - odd) > len(sample) / 4:
        return "utf-16-be" if even > odd else "utf-16-le"
    try:
        codecs.getincrementaldecoder("utf-8")().decode(sample)
    except UnicodeDecodeError:
        return _LEGACY
    return "utf-8"


def _separator(start: str) -> str:
    """The one that splits off the most answers. Free text has spaces, so they are the last resort."""

    def merit(separator: str) -> tuple[int, int]:
        rows: list[list[str]] = []
        with suppress(csv.Error):  # reported with its line when the file is read
            reader = csv.reader(io.StringIO(start, None), delimiter=separator, skipinitialspace=True)
            rows.extend(row for row in islice(reader, HEAD_ROWS) if len(row) > 1)
        return sum(is_answer(cell) for row in rows for cell in row), sum(map(len, rows))

    (answers, _), best = max(((merit(separator), separator) for separator in _SEPARATORS), key=lambda x: x[0])
    return " " if not answers and merit(" ")[0] else best


def _rows(text: TextIO, separator: str) -> Iterator[Row]:
    record: list[str] = []

    def lines() -> Iterator[str]:
        while line := text.readline(MAX_LINE_LENGTH + 1):
            if len(line) > MAX_LINE_LENGTH:
                raise DataError(f"A line is longer than the limit of {MAX_LINE_LENGTH:,} characters.")
            record.append(line)
            yield line

    parse = partial(csv.reader, delimiter=separator, skipinitialspace=True)
    reader = parse(lines())
    with text:
        try:
            for row in reader:
                if len(record) > 1:  # a cell of several lines, or a stray quote that is swallowing rows
                    next(parse(record, strict=True))
                record.clear()
                yield within_limit(row)
        except csv.Error as error:
            raise DataError(
                f"Line {reader.line_num - len(record) + 1:,} has a quote that does not close where its cell "
                f"ends, or an overlong cell ({error})."
            ) from None
