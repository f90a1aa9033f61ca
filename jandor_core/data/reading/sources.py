"""Reading a table from a path, an upload or a DataFrame."""

import io
import os
from typing import BinaryIO, TypeAlias

import numpy as np
import pandas as pd

from ...common import Progress
from ...errors import DataError
from .cells import MISSING, Codes, classify
from .delimited import read_delimited
from .limits import MAX_BYTES, check_shape, check_size
from .rows import table_from_rows
from .table import Table, TableBuilder
from .workbook import read_workbook

Readable: TypeAlias = str | os.PathLike[str] | bytes | pd.DataFrame

_ZIP = b"PK\x03\x04"
_OTHER_FORMATS = {
    b"\xd0\xcf\x11\xe0": "an old-style (xls) or password-protected workbook",
    b"\x1f\x8b": "a gzip archive",
    b"%PDF": "a PDF",
}


def read_table(source: Readable, name: str | None = None, progress: Progress | None = None) -> Table:
    """The yes/no columns of a CSV, TSV or xlsx file (its path or its bytes), or of a DataFrame.

    The content decides the format; `name` is what messages call the file. Raises DataError with the cause.
    """
    if isinstance(source, pd.DataFrame):
        return _read_frame(source)
    if isinstance(source, bytes):
        return _read_stream(io.BytesIO(source), name or "the table", progress)
    path = os.fspath(source)
    try:
        with open(path, "rb") as file:
            stream = file if file.seekable() else io.BytesIO(file.read(MAX_BYTES + 1))
            return _read_stream(stream, name or os.path.basename(path), progress)
    except OSError as error:
        raise DataError(f"Cannot read {name or path}: {error.strerror or error}.") from error


def _read_stream(stream: BinaryIO, name: str, progress: Progress | None) -> Table:
    size = stream.seek(0, os.SEEK_END)
    check_size(size, MAX_BYTES, "The file")
    stream.seek(0)
    signature = stream.read(len(_ZIP))
    stream.seek(0)
    for start, what in _OTHER_FORMATS.items():
        if signature.startswith(start):
            raise DataError(f"The file is {what}. Save the table as CSV, TSV or plain xlsx.")

    def report() -> None:
        if progress:
            progress(1.0 if stream.closed else stream.tell() / size, f"Reading {name}")

    return table_from_rows(read_workbook(stream) if signature == _ZIP else read_delimited(stream), report)


def _read_frame(frame: pd.DataFrame) -> Table:
    check_shape(*frame.shape)
    codes = np.empty(frame.shape, np.uint8)
    for column in range(frame.shape[1]):
        codes[:, column] = _classify_column(frame.iloc[:, column])
    builder = TableBuilder(list(frame.columns))
    builder.add(codes, 1, lambda row: frame.iloc[row].tolist())
    return builder.build()


def _classify_column(column: pd.Series) -> Codes:
    try:
        positions, distinct = column.factorize()
    except TypeError:  # cells that cannot be hashed, such as lists
        positions, distinct = column.map(str, na_action="ignore").factorize()
    # A missing cell has position −1.
    return np.array([*map(classify, distinct), MISSING], np.uint8).take(positions)
