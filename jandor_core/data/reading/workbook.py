"""Rows from an xlsx workbook."""

import os
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import islice
from typing import Any, BinaryIO

from ...errors import DataError
from .cells import YES, Classify, Row, defines_a_code, quoted
from .header import HEAD_ROWS, answer_columns
from .limits import MAX_HELD_BYTES, MAX_PACKING, MAX_UNPACKED_BYTES, check_size
from .rows import Source, within_limit


def read_workbook(stream: BinaryIO, classify: Classify) -> Source:
    """The first visible sheet with two yes/no columns; failing that, the first visible sheet."""
    import openpyxl  # slow to import, and most runs never need it

    with _as_data_error(), warnings.catch_warnings():
        warnings.filterwarnings(
            "ignore", module="openpyxl"
        )  # about styles and extensions, which are not read
        _check_archive(stream)
        book = openpyxl.load_workbook(stream, read_only=True, data_only=True, keep_links=False)
    sheets = [sheet for sheet in book.worksheets if sheet.sheet_state == "visible"]
    if not sheets:
        raise DataError("The workbook has no visible sheet.")
    sheet = next((sheet for sheet in sheets if _has_answers(sheet, classify)), sheets[0])
    note = f"Of {len(sheets)} sheets, only the first with yes/no columns is read: {quoted(sheet.title)}."
    return Source(_rows(sheet), [note] if len(sheets) > 1 else [])


def _has_answers(sheet: Any, classify: Classify) -> bool:
    head = list(islice(_rows(sheet), HEAD_ROWS))
    answered = [row for row in head if any(classify(cell) <= YES for cell in row)]
    only_a_key = len(answered) < 3 and all(defines_a_code(row, classify) for row in answered)
    return len(answer_columns(head, classify)) > 1 and not only_a_key


def _check_archive(stream: BinaryIO) -> None:
    """The sizes that the archive declares can be trusted: zipfile unpacks no more than they say."""
    with zipfile.ZipFile(stream) as archive:
        parts = {part.filename: part.file_size for part in archive.infolist()}
    if not any(name.startswith("xl/") and name.endswith(".xml") for name in parts):
        raise DataError("The file is a zip archive but no xlsx workbook. Save the table as CSV, TSV or xlsx.")
    check_size(sum(parts.values()), MAX_UNPACKED_BYTES, "Unpacked, the workbook")
    limit = max(MAX_HELD_BYTES, MAX_PACKING * stream.seek(0, os.SEEK_END))
    check_size(sum(parts.values()), limit, f"Unpacked, the workbook grows over {MAX_PACKING} times, and so")
    held = sum(
        size for name, size in parts.items() if not name.startswith(("xl/worksheets/", "xl/calcChain"))
    )
    check_size(held, MAX_HELD_BYTES, "Unpacked, the workbook's text and formatting")


def _rows(sheet: Any) -> Iterator[Row]:
    sheet.reset_dimensions()  # many programs record a wrong extent, and cells beyond it would be lost
    with _as_data_error():
        yield from map(within_limit, sheet.iter_rows(values_only=True))


@contextmanager
def _as_data_error() -> Iterator[None]:
    """A damaged workbook can raise nearly anything, from zipfile, zlib, the XML parser or openpyxl."""
    try:
        yield
    except DataError:
        raise
    except Exception as error:
        raise DataError(f"The workbook is damaged or incomplete: {quoted(error)}.") from error
