"""The examples in docs/formulas.md."""

import doctest
import re

import pytest

from jandor_core.errors import OperatorError
from jandor_core.formula import MAX_DEPTH, MAX_LENGTH, MAX_SIZE, read
from jandor_core.formula.expression.names import KNOWN_FUNCTIONS, function_name
from tests.jandor_core.formula.expected import case_id
from tests.samples import manual

PAGE = manual("formulas.md")


def code(cell):
    return [span.replace(r"\|", "|") for span in re.findall(r"`([^`]+)`", cell)]


def rows(header):
    """The code spans of each row, in the tables that have this header."""
    tables = re.findall(rf"^\| {re.escape(header)} \|\n.*\n((?:\|.*\n)+)", PAGE, re.MULTILINE)
    assert tables
    return [[code(cell) for cell in row.split(" | ")] for table in tables for row in table.splitlines()]


@pytest.mark.parametrize(
    ("text", "meaning"),
    [
        *((text, meaning) for texts, (meaning,) in rows("You paste | It is read as") for text in texts),
        *re.findall(r"```\w+\n((?:(?!```).)+)```\n\nis read as `([^`]+)`", PAGE, re.DOTALL),
    ],
    ids=case_id,
)
def test_readings(text, meaning):
    assert read(text).text == meaning


@pytest.mark.parametrize(("refused", "_why", "instead"), rows("Refused | Because | Write"))
def test_refusals(refused, _why, instead):
    for text in refused:
        with pytest.raises(OperatorError):
            read(text)
    for text in instead:
        assert read(text).text


def test_listed_functions_exist():
    listed = {function_name(name) for row in rows("Kind | Functions") for name in row[1]}
    assert listed <= KNOWN_FUNCTIONS


def test_limits_are_stated():
    assert all(f"{limit:,}" in PAGE for limit in (MAX_LENGTH, MAX_DEPTH, MAX_SIZE))


def test_library_example():
    example = doctest.DocTestParser().get_doctest(PAGE.replace("```", ""), {}, "formulas.md", None, 0)
    failed, attempted = doctest.DocTestRunner().run(example)
    assert attempted
    assert not failed
