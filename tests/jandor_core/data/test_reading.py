import io
import re
import zipfile

import numpy as np
import openpyxl
import pandas as pd
import pytest

from jandor_core.data import MAX_BYTES, MAX_COLUMNS, MAX_ROWS, read_table
from jandor_core.errors import DataError

PLAIN = "café,b,c\n1,0,1\n0,,1\n1,1,0\n0,0,0\n"
BODY = PLAIN.split("\n", 1)[1]
ROWS = [["café", "b", "c"], [1, 0, 1], [0, None, 1], [1, 1, 0], [0, 0, 0]]
VALUES = [[1, 0, 1], [0, 2, 1], [1, 1, 0], [0, 0, 0]]


def spelled(yes, no, missing="", separator=","):
    words = {1: yes, 0: no, None: missing}
    return "\n".join(separator.join(words.get(cell, cell) for cell in row) for row in ROWS)


def workbook(**sheets):
    book = openpyxl.Workbook(write_only=True)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(stream := io.BytesIO())
    return stream.getvalue()


def archive(parts):
    with zipfile.ZipFile(stream := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as file:
        for name, content in parts.items():
            file.writestr(name, content)
    return stream.getvalue()


def read(source):
    return read_table(source.encode() if isinstance(source, str) else source)


SAME_TABLE = {
    **{f"separator {separator!r}": spelled("1", "0", "NA", separator) for separator in ",;\t| "},
    **{
        name: PLAIN.encode(name)
        for name in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252")
    },
    "true and false": spelled("TRUE", "False", "N/A"),
    "yes and no": spelled("Yes", "nO", "null"),
    "y and n": spelled("y", "N", "."),
    "German Excel": spelled("WAHR", "FALSCH", separator=";"),
    "floats": spelled("1.0", "0.000e+00", "nan"),
    "decimal commas": spelled("1,0", "0,0", separator=";"),
    "quotes and spaces": spelled('"1"', "\u00a00 ", '""', ", "),
    "space after a quote": spelled('"1" ', '"0" '),
    "declared separator": "sep=:\n" + PLAIN.replace(",", ":"),
    "Windows lines": PLAIN.replace("\n", "\r\n") + "\x1a",
    "old Mac lines": PLAIN.replace("\n", "\r"),
    "blank rows": "\n,,\n" + PLAIN.replace("\n", "\n\n,,\n"),
    "title": "Survey, 1996\nExported by;someone\n\n" + PLAIN,
    "padded title": "Survey,,\nVersion,1,\n" + PLAIN,
    "title that starts with a quote": '"Votes" of 1996\n' + PLAIN,
    "question row": "café,b,c\nCoffee?,Tea?,Milk?\n" + BODY,
    "title wider than the table": "Survey, of, voters, 1996\n" + PLAIN,
    "units row": "café,b,c\nyes/no,yes/no,yes/no\n" + BODY,
    "footnote and repeated header": PLAIN + "café,b,c\nSource: us, them, and, others\n",
    "trailing separators": PLAIN.replace("\n", "," * 2000 + "\n"),
    "xlsx": workbook(data=ROWS),
    "xlsx with a title and margins": workbook(data=[["Survey"], [], *([None, *row] for row in ROWS)]),
    "xlsx behind a cover": workbook(cover=[["About"], ["Version", 1]], data=ROWS),
    "frame of floats": pd.DataFrame(ROWS[1:], columns=ROWS[0]),
    "frame of booleans": pd.DataFrame(ROWS[1:], columns=ROWS[0]).astype("boolean"),
    "frame of categories": pd.read_csv(io.StringIO(spelled("yes", "no")), dtype="category"),
}


@pytest.mark.parametrize("name", SAME_TABLE)
def test_files_as_people_save_them_give_the_same_table(name):
    table = read(SAME_TABLE[name])
    assert (table.columns, table.values.tolist(), table.left_out) == (("café", "b", "c"), VALUES, {})


@pytest.mark.parametrize(
    ("source", "columns", "note"),
    [
        ("Survey\n" + PLAIN, ("café", "b", "c"), "header is on row 2.*“Survey”"),
        (BODY, ("column 1", "column 2", "column 3"), "no header row"),
        ("a,a,a (2)\n" + BODY, ("a", "a (3)", "a (2)"), "“a” is repeated"),
        (PLAIN.encode("cp1252"), ("café", "b", "c"), "Windows-1252"),
        (PLAIN + "Total,2,2\n", ("café", "b", "c"), "row 6 holds “Total”"),
        (PLAIN + "1,0", ("café", "b", "c"), "shorter than the header.*row 6"),
        (workbook(cover=[["About"]], data=ROWS), ("café", "b", "c"), "Of 2 sheets.*“data”"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_is_assumed_is_noted(source, columns, note):
    table = read(source)
    assert table.columns == columns
    assert re.search(note, " ".join(table.notes))


@pytest.mark.parametrize("header", ["x,y,z", "0,1,2", "t,f,na", "=1+1,<b>,$x$"])
def test_any_names_make_a_header(header):
    table = read(f"{header}\n{BODY}")
    assert (table.columns, table.values.tolist()) == (tuple(header.split(",")), VALUES)


def test_row_names_as_r_writes_them_do_not_shift_the_columns():
    table = read('"a" "b"\n"1" TRUE FALSE\n"2" FALSE NA\n"3" TRUE TRUE\n')
    assert (table.columns, table.values.tolist()) == (("a", "b"), [[1, 0], [0, 2], [1, 1]])


def test_unusable_columns_are_listed_with_the_reason():
    table = read('id,a,b,typo,ticked,never,void,free\n7,1,0,yse,1,0,,"no,\nno"\n8,0,1,no,,0,NA,x\n')
    assert table.columns == ("a", "b")
    assert table.left_out == {
        "id": "not yes/no: row 2 holds “7”",
        "typo": "not yes/no: row 2 holds “yse”",
        "ticked": "constant: always yes (an empty cell is missing, not no)",
        "never": "constant: always no",
        "void": "empty",
        "free": "not yes/no: row 2 holds “no, no”",
    }


def test_a_stray_value_far_down_is_found_and_progress_is_reported(tmp_path):
    path, seen = tmp_path / "long.csv", []
    path.write_text("a,b,c\n" + "1,0,1\n0,1,0\n" * 20_000 + "1,1,2\n")
    table = read_table(path, progress=lambda *report: seen.append(report))
    assert (table.rows, table.left_out) == (40_001, {"c": "not yes/no: row 40,002 holds “2”"})
    assert seen == sorted(seen)
    assert seen[0][0] < seen[-1][0] == 1


def test_a_frame_may_hold_anything():
    frame = pd.DataFrame(
        {0: [True, False], 1: ["n", "y"], "lists": [[1], []], "when": pd.to_datetime([0, 1])}
    )
    table = read_table(frame)
    assert (table.columns, list(table.left_out)) == (("0", "1"), ["lists", "when"])


REFUSED = {
    "is empty": "",
    "no rows of data": "a,b\n",
    "no yes/no values: row 2 holds “5”": "a,b\n5,6\n",
    "has 1. Column “b” is not yes/no: row 3 holds “2”": "a,b\n1,1\n0,2\n",
    "Row 6 has 4 cells, but the header has 3": PLAIN + "1,0,1,1\n",
    "Line 3 .*quote": 'a,b,c\n1,0,x\n0,1,"y\n1,1,z\n',
    "neither text nor": b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR",
    "xls": b"\xd0\xcf\x11\xe0\xa1\xb1",
    "no xlsx workbook": archive({"table.csv": PLAIN}),
    "damaged": workbook(data=ROWS)[:-200],
    "Unpacked, the workbook": archive({"xl/worksheets/sheet1.xml": b" " * 70 * 2**20}),
    "limit of 1,000 columns": "1," * MAX_COLUMNS + "1\n",
    "limit of 5,000,000 rows": "a,b\n" + "1,0\n" * (MAX_ROWS + 1),
    "limit of 100,000,000 cells": "1," * 999 + "1\n" * 100_001,
    "line is longer": "1" * (2**20 + 1),
    "more than the limit of 1,000": pd.DataFrame(np.eye(2, MAX_COLUMNS + 1)),
}


@pytest.mark.parametrize("message", REFUSED)
def test_a_refusal_names_the_cause(message):
    with pytest.raises(DataError, match=message):
        read(REFUSED[message])


def test_a_missing_or_oversized_file_is_refused(tmp_path):
    path = tmp_path / "table.csv"
    with pytest.raises(DataError, match=r"Cannot read .*table\.csv"):
        read_table(path)
    with path.open("wb") as file:
        file.truncate(MAX_BYTES + 1)
    with pytest.raises(DataError, match="limit of 256 MB"):
        read_table(path)


def test_cells_of_several_lines_are_whole_wherever_a_block_ends():
    file = "a,b,why\n" + '1,0,"one,\n1,1,two\n"\n0,1,x\n' * 2000
    assert read(file).values.tolist() == [[1, 0], [0, 1]] * 2000
    with pytest.raises(DataError, match="Line 8,002 has a quote"):
        read(file + '1,0,"open\n0,1,x\n')
