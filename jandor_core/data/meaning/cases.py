"""Which rows are cases, and which are a coding key, totals or remarks."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..reading.cells import OTHER, REMARK, SUMMARY, TOTAL, YES, number_of
from ..reading.sheet import ABSENT, BLANK, Sheet
from .keys import edge_rows, find_keys
from .values import Counts, Mask, Meaning, count_tokens

_EDGE = 6
"""Totals without the word for it lie within this many rows of the top or the bottom."""
_MOST_SUBTOTALS = 100
_STATISTIC = re.compile(r"(min(imum)?|max(imum)?|median|mode|sd|std|stdev|variance)\W*", re.IGNORECASE)


@dataclass(frozen=True)
class Cases:
    kept: Mask
    """The rows that say yes or no of something."""
    shown: Mask
    """Those, and the rows that would if their values had a meaning."""
    notes: list[str]
    first_text: str
    """Where the first row with text but no answer is."""


def find_cases(sheet: Sheet, meanings: Sequence[Meaning], counts: Sequence[Counts]) -> Cases:
    answered, filled, worded = np.zeros((3, sheet.rows), bool)
    for meaning in meanings:
        answered |= meaning.says()
        filled |= meaning.cells.tokens > BLANK
        worded |= meaning.codes() == OTHER
    events = [
        meaning
        for meaning, count in zip(meanings, counts, strict=True)
        if count[meaning.by_token <= YES].sum() >= max(count[meaning.by_token == OTHER].sum(), 1)
    ]

    notes, aside = [], np.zeros(sheet.rows, bool)
    for key in [] if sheet.kind == "records" else find_keys(meanings, answered):
        aside[min(key) : max(key) + 1] = True
        notes.append(f"A coding key is skipped: {_rows(sheet, meanings, key)}.")
    if totals := _totals(meanings, events, filled & ~aside):
        aside[totals] = True
        notes.append(f"Totals are skipped: {_rows(sheet, meanings, totals)}.")

    kept = answered & ~aside
    shown = kept | (_ordinary(sheet, meanings, filled, answered) & ~aside)
    if ticked := [meaning for meaning in meanings if meaning.unticked is not None]:
        unticked = shown & ~kept
        for meaning in ticked:
            unticked &= meaning.codes() != OTHER
        kept |= unticked
        if empty := np.count_nonzero(unticked & ~filled):
            notes.append(f"Wholly empty rows count as cases with nothing ticked ({empty:,}).")

    first_text, texts = "", worded & ~kept & ~aside
    if texts.any():
        row = int(texts.argmax())
        column = next(m.cells for m in meanings if m.by_token[m.cells.tokens[row]] == OTHER)
        first_text = sheet.holds(row, column)
        notes.append(f"Rows with no yes/no value are skipped ({np.count_nonzero(texts):,}): {first_text}.")
    return Cases(kept, shown, notes, first_text)


def _rows(sheet: Sheet, meanings: Sequence[Meaning], rows: list[int]) -> str:
    first = min(rows)
    column = next(meaning.cells for meaning in meanings if meaning.cells.tokens[first] > BLANK)
    return sheet.holds(first, column) + (f" ({len(rows):,} rows in all)" if len(rows) > 1 else "")


def _totals(meanings: Sequence[Meaning], events: Sequence[Meaning], rows: Mask) -> list[int]:
    """Rows that are called totals and hold numbers which no case does, or whose numbers add the cases up."""
    edge = sorted({*edge_rows(rows, 1, 2), *edge_rows(rows, -1, _EDGE)})
    called: list[list[int]] = []
    margins = []
    for meaning in meanings:
        for token, word in enumerate(meaning.cells.words):
            if meaning.by_token[token] == OTHER and (TOTAL.fullmatch(word) or SUMMARY.fullmatch(word)):
                found = np.flatnonzero((meaning.cells.tokens == token) & rows).tolist()
                if word in ("total", "sum") and any(meaning is event for event in events):
                    margins += found  # as in a table of counts with its margins
                elif len(found) <= _MOST_SUBTOTALS and (TOTAL.fullmatch(word) or set(found) <= set(edge)):
                    called.append(found)

    labelled = {row for found in called for row in found}
    suspects = sorted({*edge, *labelled})
    odd = {row: _odd_numbers(events, row) for row in suspects}
    if not labelled and not any(odd.values()):
        return margins
    cases = rows.copy()
    cases[[row for row in suspects if odd[row] or row in labelled]] = False
    counts = [count_tokens(event.cells, cases) for event in events]

    def is_new(row: int) -> bool:
        """A column with many numbers of its own is no witness."""
        return any(
            not counts[i][events[i].cells.tokens[row]] and len(events[i].words(counts[i], OTHER)) < 5
            for i in odd[row]
        )

    cases[suspects] = [row not in labelled and not is_new(row) for row in suspects]
    totals = [row for found in called if 2 * sum(map(is_new, found)) >= len(found) for row in found]
    counts = [count_tokens(event.cells, cases) for event in events]
    totals += [row for row in edge if not cases[row] and _adds_up(events, counts, row)]
    return sorted({*margins, *totals, *_statistics(meanings, edge_rows(rows, -1, _EDGE), totals)})


def _statistics(meanings: Sequence[Meaning], last_rows: list[int], totals: list[int]) -> list[int]:
    """Rows such as Min and Max, which hold only 0 and 1. Below the totals, Max is nobody's name."""
    below = [row for row in last_rows if any(total < row for total in totals if total in last_rows)]
    return [row for row in below if any(_STATISTIC.fullmatch(m.cells.text(row)) for m in meanings)]


def _odd_numbers(events: Sequence[Meaning], row: int) -> list[int]:
    """The places of the columns in which the row holds a number that is no answer."""
    return [
        place
        for place, event in enumerate(events)
        if event.by_token[event.cells.tokens[row]] == OTHER and np.isfinite(number_of(event.cells.text(row)))
    ]


def _adds_up(events: Sequence[Meaning], counts: Sequence[Counts], row: int) -> bool:
    """Whether nearly all of the row's numbers are their columns' sums, or all their means."""
    numbers = np.array([number_of(event.cells.text(row)) for event in events])
    pairs = list(zip(events, counts, strict=True))
    yeses = np.array([count[event.by_token == YES].sum() for event, count in pairs])
    means = yeses / np.maximum([count[event.by_token <= YES].sum() for event, count in pairs], 1)
    given = np.isfinite(numbers)
    return bool(given.sum() >= 2) and any(
        np.mean(abs(numbers - expected)[given] <= slack) >= 0.8
        for expected, slack in ((yeses, 0), (means, 0.0051), (100 * means, 0.51))
    )


def _ordinary(sheet: Sheet, meanings: Sequence[Meaning], filled: Mask, answered: Mask) -> Mask:
    """The rows that look like cases, even if they hold no answer."""
    if answered.all():
        return answered
    present, named, remarks = (
        np.zeros(sheet.rows, bool),
        np.ones(sheet.rows, bool),
        np.zeros(sheet.rows, bool),
    )
    usual_filled, usual = np.zeros(sheet.rows, np.int16), 0
    for meaning in meanings:
        cells = meaning.cells
        present |= cells.tokens != ABSENT
        if cells.named:
            name = cells.name.casefold()
            named &= cells.tokens == (cells.words.index(name) if name in cells.words else -1)
        written = cells.tokens > BLANK
        if meaning.unticked is None and np.count_nonzero(written) >= 0.8 * np.count_nonzero(filled):
            usual_filled += written
            usual += 1
        for token, word in enumerate(cells.words):
            if REMARK.fullmatch(word) or TOTAL.fullmatch(word):
                remarks |= (cells.tokens == token) & (np.count_nonzero(cells.tokens == token) == 1)
    ordinary = (2 * usual_filled > usual) if usual else present | (sheet.kind == "workbook")
    if any(meaning.cells.named for meaning in meanings):
        ordinary &= ~named
    if sheet.kind != "records" and answered.any():
        # Below the last answer, the table ends at a gap or a remark.
        last = sheet.rows - int(answered[::-1].argmax())
        ends = remarks | ~ordinary | (~filled & (sheet.kind == "workbook"))
        ordinary[last:] &= ~np.logical_or.accumulate(ends[last:])
    return ordinary & ~remarks
