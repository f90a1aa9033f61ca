"""One margin of a table: from numbers, from a mapping, or from text typed or pasted with its labels."""

import math
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, TypeAlias

from ..numbers import NUMBER, exact

MOST_CATEGORIES = 20
LONGEST_TOTALS = 5000
_RAREST = Fraction(1, 10**100)

Totals: TypeAlias = str | Iterable[float] | Mapping[Any, float]

_GROUPED = r"[1-9][0-9]{0,2}(?:[,'’\u00a0\u2009\u202f][0-9]{3})+(?:\.[0-9]+)?"
_DECIMAL_COMMA = r"[0-9]+,[0-9]+(?:[eE][-+]?[0-9]+)?(?:[ \u00a0\u202f]?%)?"
_POINT_GROUPED = r"[1-9][0-9]{0,2}(?:(?:\.[0-9]{3})+,[0-9]+|(?:\.[0-9]{3}){2,})"
_VALUE = rf"[-−+]?(?:{_GROUPED}|{_POINT_GROUPED}|{_DECIMAL_COMMA}|{NUMBER})"
_ENTRY = re.compile(rf"(?:(?P<label>.*?)[\s:=,;])??(?P<value>{_VALUE})")
_SUMS = ("total", "totals", "grand total", "sum", "all")


@dataclass(frozen=True)
class Margin:
    labels: tuple[str, ...]
    shares: tuple[Fraction, ...]
    total: Fraction
    notes: tuple[str, ...]


def read_margin(totals: Totals, kind: str) -> Margin:
    """`kind` is "row" or "column"."""
    notes: list[str] = []
    try:
        entries = _from_text(totals, notes) if isinstance(totals, str) else _from_numbers(totals)
        if len(entries) > 1 and entries[-1][0].lower() in _SUMS:
            label, value = entries[-1]
            if (
                abs(2 * value - sum(each for _, each in entries)) <= value / 50
            ):  # shares may have been rounded
                notes.append(f"“{label}” is the sum of the others, and is left out.")
                entries.pop()
            else:
                notes.append(f"“{label}” is not the sum of the others, so it counts as a {kind}.")
        values = [value for _, value in entries]
        total = sum(values, Fraction(0))
        if len(values) > MOST_CATEGORIES:
            raise ValueError(f"there are more than {MOST_CATEGORIES}, which is the limit")
        if min(values, default=0) < 0:
            raise ValueError("a total cannot be negative")
        if not total:
            raise ValueError("give at least one that is above zero, as in 40, 60")
        if total > 1e300 or any(0 < value < total * _RAREST for value in values):
            raise ValueError("their sum must be below 1e300, and a share either 0 or at least 1e-100")
    except ValueError as error:
        raise ValueError(f"The {kind} totals: {error}.") from None
    labels = (label[:60] or f"{kind.title()} {place}" for place, (label, _) in enumerate(entries, 1))
    notes = [f"The {kind} totals: {note}" for note in notes]
    return Margin(tuple(labels), tuple(value / total for value in values), total, tuple(notes))


def _from_numbers(totals: Any) -> list[tuple[str, Fraction]]:
    try:
        pairs = totals.items() if hasattr(totals, "items") else (("", value) for value in totals)
        entries = [(str(label), value) for label, value in pairs]
        if all(math.isfinite(value) for _, value in entries):
            return [(label, Fraction(str(value))) for label, value in entries]  # as typed, not as stored
    except (TypeError, ValueError, OverflowError):
        pass
    raise ValueError("they must be a flat list of finite numbers")


def _from_text(text: str, notes: list[str]) -> list[tuple[str, Fraction]]:
    if len(text) > LONGEST_TOTALS:
        raise ValueError(f"the text is longer than {LONGEST_TOTALS:,} characters")
    lines = [line for line in map(_bare, text.splitlines()) if line.strip()]
    cells = [_cells(line) for line in lines]
    if len(lines) == 1:
        pairs = _along_a_line(cells[0])
    elif len(lines) == 2 and _labels_above_totals(*cells):
        pairs = list(zip(cells[0][::-1], cells[1][::-1], strict=False))[::-1]
        pairs = pairs[not _is_value(pairs[0][1]) :]
    else:
        if any(
            sum(map(_is_value, row[1:])) > 1 and not _is_value(line)
            for row, line in zip(cells, lines, strict=True)
        ):
            raise ValueError("a line holds several numbers; give only the labels and their totals")
        if lines and not _ENTRY.fullmatch(lines[0].strip(" \t,;")):
            notes.append(f"“{' '.join(lines.pop(0).split())[:40]}” is taken as a heading.")
        pairs = [_entry(line) for line in lines]
    if any(_is_value(label) for label, _ in pairs):
        notes.append(f"{', '.join(label for label, _ in pairs)} are taken as labels.")
    if cut := next((pair for pair in pairs if _may_be_one_number(*pair, text)), None):
        notes.append(f"“{cut[0]}” has the total {cut[1]}. Write thousands without a space or a comma.")
    if odd := next((value for _, value in pairs if re.search(r",|^[1-9][0-9]{0,2}\.[0-9]{3}$", value)), None):
        notes.append(f"“{odd}” is read as {float(_value(odd)):.15g}.")
    return [(label, _value(value)) for label, value in pairs]


def _may_be_one_number(label: str, value: str, text: str) -> bool:
    """Whether the label's last digits may be the thousands of its total, as in `Men 1 200`."""
    return bool(
        re.search(r"(^| )[$€£¥]?[1-9][0-9]{0,2}$", label)
        and re.fullmatch(r"[0-9]{3}([.,][0-9]+)?", value)
        and (f"{label} {value}" in text or f"{label},{value}" in text)
    )


def _bare(line: str) -> str:
    """The line without the dressing of CSV, a Python list, a printed Series, a Markdown table or money."""
    if re.fullmatch(r"(Name: .*, )?dtype: \w+|\|[-:| ]+", line.strip()):
        return ""
    if line.lstrip().startswith("|"):
        line = line.strip("| ").replace("|", "\t")
    line = re.sub(r"^\s*[\[(]([^\[\]()]*)[\])]\s*$", r"\1", line)
    line = re.sub(r'", ?"?|, ?"', "\t", line).replace('"', "")
    return re.sub(rf"(^|[\t:=;]) ?[$€£¥](?={_VALUE}\s*$)", r"\1", line)


def _cells(line: str) -> list[str]:
    """A comma between two digits is part of a number, if the line has another way to part its totals."""
    line = line.strip()
    separator = next((sign for sign in "\t;" if sign in line), r",(?![0-9])|(?<![0-9]),")
    cells = re.split(separator, line)
    if not re.search(r"[ \t;]|,0[0-9]", line):
        cells = line.split(",")
    if len(cells) == 1:
        cells = re.split(r"(?<=[0-9%]) +(?![ %/])", line) if re.search("[0-9]", line) else line.split()
    return [cell.strip() for cell in cells if cell.strip()]


def _along_a_line(cells: list[str]) -> list[tuple[str, str]]:
    if len(cells) % 2 == 0 and all(_is_value(cell) == place % 2 for place, cell in enumerate(cells)):
        return list(zip(cells[::2], cells[1::2], strict=True))
    if len(cells) > 2 and not _ENTRY.fullmatch(cells[0]):  # a caption, such as "Total"
        cells = cells[1:]
    pairs = [_entry(cell) for cell in cells]
    if len({bool(label) for label, _ in pairs}) > 1 or any(_is_value(label) for label, _ in pairs):
        raise ValueError("it is unclear what parts them; put each on a line of its own, after its label")
    return pairs


def _labels_above_totals(labels: list[str], totals: list[str]) -> bool:
    """As opposed to two lines that each hold a label and its total. The totals may have a caption."""
    if len(totals) < 2 or not all(map(_is_value, totals[1:])):
        return False
    count = len(totals) - (not _is_value(totals[0]))
    in_words = not _is_value(labels[-1]) and count > 1 if labels else False
    return count <= len(labels) <= len(totals) and (
        in_words or (count > 2 and not _is_value(",".join(totals)))
    )


def _entry(text: str) -> tuple[str, str]:
    if not (match := _ENTRY.fullmatch(text.strip(" \t,;"))):
        raise ValueError(f"“{' '.join(text.split())[:40]}” does not end in a number")
    return " ".join((match["label"] or "").rstrip(" \t:=,;").split()), match["value"]


def _is_value(text: str) -> bool:
    return bool(re.fullmatch(_VALUE, text.strip()))


def _value(text: str) -> Fraction:
    digits = text.lstrip("-−+")
    if re.fullmatch(_POINT_GROUPED, digits):
        digits = digits.replace(".", "").replace(",", ".")
    digits = re.sub(r"[^0-9.]", "", digits) if re.fullmatch(_GROUPED, digits) else digits.replace(",", ".")
    try:
        return exact(digits) * (-1 if text[0] in "-−" else 1)
    except ValueError as error:
        raise ValueError(f"“{text[:40]}” {error}") from None
