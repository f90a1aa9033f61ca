"""Text and JSON for a terminal."""

import json
import math
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from ..common import Progress


def as_json(value: Any) -> str:
    """Strict JSON, which has no such numbers: an infinity becomes "Infinity", and NaN null."""
    constants = {"Infinity": "Infinity", "-Infinity": "-Infinity", "NaN": None}
    return json.dumps(json.loads(json.dumps(value), parse_constant=constants.get), indent=2)


def columns(rows: Iterable[Sequence[str]], right: Sequence[int] = ()) -> str:
    """Aligned columns. Control characters in a user's text are not passed to the terminal."""
    cells = [[printable(cell) for cell in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    return "\n".join(
        "  ".join(
            cell.rjust(width) if place in right else cell.ljust(width)
            for place, (cell, width) in enumerate(zip(row, widths, strict=True))
        ).rstrip()
        for row in cells
    )


def printable(text: str) -> str:
    return "".join(character if character.isprintable() else " " for character in text)


def marked(text: str, span: tuple[int, int]) -> str:
    """The line of `text` in which `span` starts, with carets under the span."""
    start, end = span
    line_start = max(text.rfind("\n", 0, start) + 1, start - 60)
    line = text[line_start : start + 60].partition("\n")[0]
    column = start - line_start
    return f"  {printable(line)}\n  {' ' * column}{'^' * max(1, min(end - start, len(line) - column))}"


def blank_if_nan(value: float, text: str) -> str:
    return "" if math.isnan(value) else text


@contextmanager
def progress_bar() -> Iterator[Progress]:
    """A bar on standard error, drawn only on a terminal."""
    from tqdm import tqdm  # the commands without a bar start sooner without it

    with tqdm(total=1, disable=None, leave=False, bar_format="{percentage:3.0f}% |{bar:30}| {desc}") as bar:

        def show(fraction: float, message: str) -> None:
            bar.n = fraction
            bar.set_description_str(printable(message))

        yield show
