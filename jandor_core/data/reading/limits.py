"""How large a table may be."""

from ...errors import DataError

MAX_ROWS = 5_000_000
MAX_COLUMNS = 1_000
MAX_CELLS = 100_000_000
MAX_ITEMS = 200_000
MAX_BYTES = 256 * 2**20
MAX_LINE_LENGTH = 2**20
MAX_UNPACKED_BYTES = 2 * 2**30
# Worksheets are streamed, but a workbook's shared text and styles are held in memory.
MAX_HELD_BYTES = 64 * 2**20
# Real worksheets unpack to some tens of times their size, and a zip bomb to a thousand.
MAX_PACKING = 200


def check_shape(rows: int, columns: int) -> None:
    for count, limit, what in (
        (columns, MAX_COLUMNS, "columns"),
        (rows, MAX_ROWS, "rows"),
        (rows * columns, MAX_CELLS, "cells (rows × columns)"),
    ):
        if count > limit:
            raise DataError(f"The table has more than the limit of {limit:,} {what}.")


def check_size(size: int, limit: int, what: str) -> None:
    if size > limit:
        raise DataError(f"{what} is larger than the limit of {limit / 2**20:,.0f} MB.")
