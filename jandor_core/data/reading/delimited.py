"""Rows from CSV, TSV, ARFF and the like, whatever the encoding and the separator."""

import codecs
import csv
import io
import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from functools import partial
from itertools import chain, islice
from typing import Any, BinaryIO, TextIO

from ...errors import DataError
from .arff import is_arff, read_arff
from .cells import WORD_PAIRS, YES, Classify, Row, quoted
from .header import HEAD_ROWS
from .limits import MAX_COLUMNS, MAX_LINE_LENGTH
from .rows import Source, within_limit

_SAMPLE_BYTES = 2**18
_BLOCK_CHARACTERS = 2**14
# UTF-32's little-endian mark starts with UTF-16's, so it comes first.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8-sig",
}
_COMMON_CODE_PAGES = ("cp1251", "cp1253", "cp1255", "cp1256", "cp932", "gb18030", "cp949", "cp950")
# The detector names encodings as browsers do, which mean Windows's larger versions of these.
_SUPERSETS = {"shift_jis": "cp932", "gbk": "gb18030", "euc-kr": "cp949", "big5": "cp950"}
# Five Hebrew letters have a form that ends a word: such a form within one, or the other form at its end.
_NOT_HEBREW = r"[ךםןףץ][א-ת]|[א-ת]{2}[כמנצ](?![א-ת'\"׳״.])"
_SEPARATORS = "\t;,|"


def read_text(stream: BinaryIO, classify: Classify, encoding: str | None) -> Source:
    sample = stream.read(_SAMPLE_BYTES)
    notes = []
    if not (encoding := encoding or _unicode_form(sample)):
        encoding = _code_page(sample)
        notes.append(
            f"The file is not UTF-8 and is read as {encoding.replace('cp125', 'Windows-125')}. "
            "If its names look wrong, save it as UTF-8."
        )
    try:
        start = sample.decode(encoding, "replace").removeprefix("\ufeff")
    except (LookupError, UnicodeError):
        raise DataError(f"There is no text encoding called {quoted(encoding)}.") from None
    if "\0" in start:
        raise DataError("The file is neither text nor an xlsx workbook. Save it as CSV, TSV or xlsx.")

    stream.seek(0)
    text = io.TextIOWrapper(stream, encoding, "replace", newline=None)
    lines = sum(chunk.count("\n") for chunk in iter(partial(text.read, _SAMPLE_BYTES), ""))
    text.seek(0)
    if is_arff(start):
        return read_arff(_lines(text), lines, notes)
    declared = re.match(r'"?sep=([^\r\n"])"?\s*[\r\n]', start, re.IGNORECASE)
    separator = declared[1] if declared else _separator(start, classify)
    if rival := _second_separator(start, separator, classify):
        notes.append(
            f"Some lines part their answers by {rival!r} and not by {separator!r}, so they are not read. "
            "If they are cases, save the whole file with one separator."
        )
    return Source(chain.from_iterable(_blocks(text, separator)), notes, lines)


def _unicode_form(sample: bytes) -> str | None:
    for mark, encoding in _MARKS.items():
        if sample.startswith(mark):
            return encoding
    # Unmarked UTF-16: digits and separators have a zero in every other byte.
    even, odd = sample[::2].count(0), sample[1::2].count(0)
    if abs(even - odd) > len(sample) / 4:
        return "utf-16-be" if even > odd else "utf-16-le"
    # A stray byte does not undo a file of UTF-8, and a code page makes valid UTF-8 only by accident.
    text = codecs.getincrementaldecoder("utf-8")("replace").decode(sample)
    faults = text.count("\ufffd") - sample.count("\ufffd".encode())
    return "utf-8" if 5 * faults <= len(re.findall(r"[^\0-\x7f]", text)) else None


def _code_page(sample: bytes) -> str:
    """The likeliest legacy encoding. A Western letter or two among ASCII is too little to judge by."""
    words = set(re.findall(rb"[^\0- ,;|\"]+", sample))
    for encoding in _COMMON_CODE_PAGES:
        found = {word.decode(encoding, "replace").casefold() for word in words if not word.isascii()}
        if any(found.issuperset(pair) for pair in WORD_PAIRS):
            return encoding  # a detector makes little of two words, however often they are repeated
    western = sample.decode("cp1252", "replace")
    accented = set(re.findall(r"[^\0-\x7f]", western))
    if len(accented) < 3 and not re.search(r"[^\0-\x7f]{2}|[a-z][^\0-\x7fÀ-ÿœ’][a-z]", western):
        return "cp1252"
    import chardetng_py  # type: ignore[import-untyped]  # Firefox's detector, which few files need

    guess = chardetng_py.detect(sample).lower()
    if guess == "windows-1255" and re.search(_NOT_HEBREW, sample.decode("cp1255", "replace")):
        return "cp1251"  # small Cyrillic letters have the bytes of the Hebrew ones
    return _SUPERSETS.get(guess) or codecs.lookup(guess.replace("windows-", "cp")).name


def _separator(start: str, classify: Classify) -> str:
    """The one that splits off the most answers. Free text has spaces, so they are the last resort."""

    def merit(separator: str) -> tuple[int, int, int]:
        rows: list[list[str]] = []
        with suppress(csv.Error):  # reported with its line when the file is read
            reader = csv.reader(io.StringIO(start, None), delimiter=separator, skipinitialspace=True)
            rows.extend(row for row in islice(reader, HEAD_ROWS) if len(row) > 1)
        return sum(classify(cell) <= YES for row in rows for cell in row), sum(map(len, rows)), len(rows)

    (answers, _, split), best = max(((merit(mark), mark) for mark in _SEPARATORS), key=lambda x: x[0])
    if answers:
        return best
    answers, _, spaced = merit(" ")
    return " " if answers >= max(spaced, split, 1) or spaced > 4 * split else best


def _second_separator(start: str, separator: str, classify: Classify) -> str | None:
    """The separator of another export in the same file: more lines of answers have it than a key would."""
    unsplit = list(islice((line for line in start.splitlines() if separator not in line), HEAD_ROWS))
    for mark in _SEPARATORS:
        if sum(sum(classify(cell) <= YES for cell in line.split(mark)) > 1 for line in unsplit) > 4:
            return mark
    return None


def _line(text: TextIO, start: str = "") -> str:
    """The rest of the line that begins with `start`."""
    rest = text.readline(MAX_LINE_LENGTH + 1)
    if len(start) + len(rest) > MAX_LINE_LENGTH:
        raise DataError(f"A line is longer than the limit of {MAX_LINE_LENGTH:,} characters.")
    return rest


def _lines(text: TextIO) -> Iterator[str]:
    with text:
        yield from iter(partial(_line, text), "")


def _blocks(text: TextIO, separator: str) -> Iterator[Sequence[Row]]:
    """The rows, many at a time: where each line is a row, no Python code runs for each."""
    parse, done = partial(csv.reader, delimiter=separator, skipinitialspace=True), 0
    with text:
        while chunk := text.read(_BLOCK_CHARACTERS):
            chunk += _line(text, chunk.rpartition("\n")[2])
            lines = chunk.removesuffix("\n").split("\n")
            rows: list[list[str]] = []
            with suppress(csv.Error):
                rows = list(parse([*lines, ""]))  # an open quote swallows the extra line
            if len(rows) > len(lines):
                rows.pop()
                done += len(lines)
            else:
                rows, done = _rows_of_several_lines(io.StringIO(chunk).readlines(), text, parse, done)
            yield rows if max(map(len, rows)) <= MAX_COLUMNS else list(map(within_limit, rows))


def _rows_of_several_lines(
    lines: list[str], text: TextIO, parse: Callable[..., Any], done: int
) -> tuple[list[list[str]], int]:
    """The rows that start in `lines`, the last finished from `text`, and the new number of lines done."""
    rows: list[list[str]] = []
    record: list[str] = []

    def recorded() -> Iterator[str]:
        for line in chain(lines, iter(partial(_line, text), "")):
            record.append(line)
            yield line

    reader = parse(recorded())
    try:
        while reader.line_num < len(lines):
            rows.append(next(reader))
            if len(record) > 1:  # a cell of several lines, or a stray quote that is swallowing rows
                next(parse(record, strict=True))
            record.clear()
    except csv.Error as error:
        raise DataError(
            f"Line {done + reader.line_num - len(record) + 1:,} has a quote that does not close where its "
            f"cell ends, or an overlong cell ({error})."
        ) from None
    return rows, done + reader.line_num
