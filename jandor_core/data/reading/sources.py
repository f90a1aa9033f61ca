"""Opening a path, an upload, a stream or a frame, and choosing the reader by the content."""

import gzip
import io
import os
import zlib
from dataclasses import replace
from functools import partial
from itertools import chain, islice
from typing import IO, Any, BinaryIO, Protocol, TypeAlias, cast

from ...common import Progress
from ...errors import DataError
from .baskets import fill_from_baskets, find_baskets
from .cells import Classify
from .delimited import read_text
from .frames import fill_from_frame, is_frame
from .header import HEAD_ROWS
from .limits import MAX_BYTES, check_size
from .rows import fill_from_rows
from .sheet import Sheet
from .workbook import read_workbook


class Frame(Protocol):
    """A pandas or polars DataFrame, or a NumPy array."""

    @property
    def shape(self) -> tuple[int, ...]: ...


Readable: TypeAlias = str | os.PathLike[str] | bytes | IO[str] | IO[bytes] | Frame

_ZIP, _GZIP = b"PK\x03\x04", b"\x1f\x8b"
_OTHER_FORMATS = {
    b"\xd0\xcf\x11\xe0": "an old-style (xls) or password-protected workbook",
    b"%PDF": "a PDF",
    b"PAR1\x15": "in the Parquet format",
    b"\xfd7zXZ": "an xz archive",
}


def fill(
    sheet: Sheet, source: Any, name: str | None, classify: Classify, encoding: str | None, progress: Progress
) -> None:
    """Put the cells of `source` into an empty sheet."""
    read = partial(_fill_from_stream, sheet, classify=classify, progress=progress)
    try:
        if is_frame(source):
            fill_from_frame(sheet, source)
        elif isinstance(source, str | os.PathLike):
            name = name or os.fsdecode(source)
            if "\n" in name or "\0" in name:
                raise DataError("A str is taken for a path. Wrap a table's own text in io.StringIO.")
            with open(source, "rb") as file:
                stream = file if file.seekable() else io.BytesIO(file.read(MAX_BYTES + 1))
                read(stream, os.path.basename(name), encoding)
        else:
            content = _content(source)
            if isinstance(content, str):
                content, encoding = content.encode("utf-8", "replace"), None
            read(io.BytesIO(content), name or "the table", encoding)
    except OSError as error:
        raise DataError(f"Cannot read {name or 'the table'}: {error.strerror or error}.") from error


def _content(source: Any) -> str | bytes:
    content = source
    if callable(getattr(source, "read", None)):
        try:
            content = source.read(MAX_BYTES + 1)
        except (ValueError, TypeError) as error:  # closed, or opened in the wrong encoding
            raise DataError(f"Cannot read the stream: {error}.") from error
    if not isinstance(content, str | bytes):
        raise DataError(
            "A table is a path, a file's bytes, an open file, a pandas or polars DataFrame or a 2-D NumPy "
            f"array, not {type(source).__name__}."
        )
    return content


def _fill_from_stream(
    sheet: Sheet, stream: BinaryIO, name: str, encoding: str | None, classify: Classify, progress: Progress
) -> None:
    size = stream.seek(0, os.SEEK_END)
    check_size(size, MAX_BYTES, "The file")
    if _signature(stream).startswith(_GZIP):
        stream, size = _unpacked(stream)
        sheet.notes.append("The file is a gzip archive, and is read unpacked.")
    signature = _signature(stream)
    for start, what in _OTHER_FORMATS.items():
        if signature.startswith(start):
            raise DataError(f"The file is {what}. Save the table as CSV, TSV or plain xlsx.")

    def report() -> None:
        progress(1.0 if stream.closed else stream.tell() / size, f"Reading {name}")

    zipped = signature.startswith(_ZIP)
    source = read_workbook(stream, classify) if zipped else read_text(stream, classify, encoding)
    sheet.notes += source.notes
    head = list(islice(source.rows, HEAD_ROWS))
    if not source.header and (baskets := find_baskets(head, classify)):
        fill_from_baskets(sheet, baskets, head, source.rows, report)
    else:
        fill_from_rows(sheet, replace(source, rows=chain(head, source.rows)), classify, report)


def _signature(stream: BinaryIO) -> bytes:
    stream.seek(0)
    signature = stream.read(8)
    stream.seek(0)
    return signature


def _unpacked(stream: BinaryIO) -> tuple[BinaryIO, int]:
    """The archive's content and its size, which is measured: the size that gzip declares can be false."""
    content = cast(BinaryIO, gzip.GzipFile(fileobj=stream, mode="rb"))
    try:
        size = content.seek(MAX_BYTES + 1)
    except (OSError, EOFError, zlib.error) as error:
        raise DataError(f"The gzip archive is damaged or incomplete: {error}.") from error
    check_size(size, MAX_BYTES, "Unpacked, the file")
    # A workbook is read out of order, and each step back would unpack the archive again.
    return io.BytesIO(content.read()) if _signature(content).startswith(_ZIP) else content, size
