"""Cells from a pandas or polars frame, or a 2-D array."""

import sys
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
import pandas as pd

from ...errors import DataError
from .limits import check_shape
from .sheet import Sheet


def is_frame(source: object) -> bool:
    # A polars frame can exist only if its owner has imported polars.
    return isinstance(source, (pd.DataFrame, np.ndarray, getattr(sys.modules.get("polars"), "DataFrame", ())))


def fill_from_frame(sheet: Sheet, frame: Any) -> None:
    if len(frame.shape) != 2:
        raise DataError(f"An array needs two dimensions, rows by columns, but has the shape {frame.shape}.")
    if isinstance(frame, pd.DataFrame) and frame.shape[1] == 1 and frame.index.nlevels > 1:
        frame = frame.reset_index(allow_duplicates=True)  # counts from value_counts or groupby
    check_shape(*frame.shape)
    header: Sequence[object]
    columns: Iterable[pd.Series[Any]]
    if isinstance(frame, np.ndarray):
        array = frame if np.ma.isMaskedArray(frame) else np.asarray(frame)
        header, columns = [None] * array.shape[1], map(_series, array.T)
    elif isinstance(frame, pd.DataFrame):
        header, columns = list(frame.columns), (column for _, column in frame.items())
    else:
        header, columns = frame.columns, (_series(column.to_numpy()) for column in frame.get_columns())
    sheet.add_columns(header)
    for cells, column in zip(sheet.columns, columns, strict=True):
        try:
            places, distinct = column.factorize()
        except TypeError:  # cells that cannot be hashed, such as lists
            places, distinct = column.map(str, na_action="ignore").factorize()
        cells.extend_from([*distinct, ""], places)  # a missing cell has place −1


def _series(values: Any) -> "pd.Series[Any]":
    if values.dtype.kind == "S":
        values = np.char.decode(values, "utf-8", "replace")
    plain = values.ndim == 1 and values.dtype.isnative and values.dtype not in (np.float16, np.longdouble)
    return pd.Series(values if plain and not np.ma.isMaskedArray(values) else values.tolist())
