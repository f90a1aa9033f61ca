"""Reading a table from start to end: its cells, their meanings, its cases, its weights and its events."""

from collections.abc import Iterable, Sequence

import numpy as np

from ...common import Progress, silent
from ...errors import DataError
from ..reading.cells import MISSING, NO, OTHER, YES, listed, quoted, text_of
from ..reading.sheet import BLANK, UNLISTED, Sheet
from ..reading.sources import Readable, fill
from .cases import Cases, find_cases
from .choices import ROLES, Choices, Name, Place, Values, Weights, place_of
from .suggestions import suggest
from .table import Column, Table, Tally
from .values import Counts, Mask, Meaning, count_tokens, find_meanings, mixed_codes, reading_notes
from .weights import Weighting, given_weights, guess_weights, may_weigh

_MOST_SUGGESTED = 3


class TooFewEvents(DataError):
    """The table has fewer than two yes/no columns. `table` holds what was read, and the suggestions."""

    def __init__(self, message: str, table: Table | None = None) -> None:
        super().__init__(message)
        self.table = table


def read_table(
    source: Readable,
    name: str | None = None,
    progress: Progress | None = None,
    *,
    yes: Values = None,
    no: Values = None,
    missing: Values = None,
    weights: Weights = None,
    leave_out: Name | Iterable[Name] = (),
    encoding: str | None = None,
) -> Table:
    """Read the yes/no columns of a file or a frame.

    Args:
        source: A path, a file's bytes or an open file (CSV, TSV, xlsx, ARFF or baskets, gzipped or not; the
            content decides), a pandas or polars DataFrame, or a 2-D array.
        name: What messages call the file.
        progress: Told the fraction done, and what is being worked on.
        yes, no, missing: Values that mean so, beside the usual ones: a list for every column, or a dict of
            lists by column.
        weights: The column that weighs the rows. None looks for a column of counts, and False does not.
        leave_out: Columns not to use.
        encoding: A text file's encoding, if the guess is wrong.

    Returns:
        A Table. Its `reading` tells how each column was read, and its `notes` what was assumed.

    Raises:
        DataError: With the cause, and the option that would settle it.

    >>> table = read_table(b"tea,cake,Freq\\n1,1,40\\n1,2,10\\n2,1,5\\n2,2,45", yes=["1"], no=["2"])
    >>> table.columns, table.rows
    (('tea', 'cake'), 100)
    """
    choices = Choices(yes, no, missing, weights, leave_out)

    def keeps_numbers(place: int, column: str) -> bool:
        if weights is None or weights is False:
            return weights is None and may_weigh(column)
        return (
            place == weights
            if isinstance(weights, Place)
            else column.casefold() == text_of(weights).casefold()
        )

    sheet = Sheet(keeps_numbers)
    fill(sheet, source, name, choices.classify, encoding, progress or silent)
    return _assemble(sheet, choices)


def _assemble(sheet: Sheet, choices: Choices) -> Table:
    names = [cells.name for cells in sheet.columns]
    meanings, all_counts = find_meanings(sheet.columns, choices.everywhere, choices.by_column(names))
    weigher = (
        None if choices.weights is None or choices.weights is False else place_of(choices.weights, names)
    )
    if weigher is not None:
        meanings[weigher].by_token[meanings[weigher].by_token <= YES] = OTHER  # a count of 1 is no answer
    cases = find_cases(sheet, meanings, all_counts)
    unwanted = {place_of(column, names) for column in choices.leave_out}

    def judge(rows: Mask) -> tuple[list[Counts], dict[int, str]]:
        counts = all_counts if rows.all() else [count_tokens(cells, rows) for cells in sheet.columns]
        faults = (_fault(sheet, *column, rows) for column in zip(meanings, counts, strict=True))
        reasons = {
            place: "left out on request" if place in unwanted else why for place, why in enumerate(faults)
        }
        return counts, {place: why for place, why in reasons.items() if why}

    kept = cases.kept
    counts, reasons = judge(kept)
    weighting = Weighting()
    if weigher is not None and kept.any():
        weighting = given_weights(sheet, weigher, kept)
    elif choices.weights is None and len(names) - len(reasons) > 1:
        weighting = guess_weights(sheet, meanings, counts, kept, list(reasons))
        if unwanted & {weighting.place, *(weighting.doubt.places if weighting.doubt else ())}:
            weighting = Weighting()
    if weighting.weights is not None and not (weighting.weights > 0)[kept].all():
        kept = kept & (weighting.weights > 0)
        counts, reasons = judge(kept)
    usable = [place for place in range(len(names)) if place not in reasons and place != weighting.place]
    reasons = {place: why for place, why in reasons.items() if place != weighting.place}

    # A column that is left out shows all its values, for the user to give them a meaning.
    if not np.array_equal(cases.shown, kept):
        counts = list(counts)
        for place in reasons:
            counts[place] = count_tokens(sheet.columns[place], cases.shown)
    near = suggest({place: (meanings[place], counts[place]) for place in reasons if place not in unwanted})
    suggestions = (*filter(None, [weighting.doubt]), *near)
    # Beside a table that works, a column of two categories is no doubt worth a note.
    doubts = [each for each in suggestions if each.yes in ((), ("1",)) or len(each.places) > 1]
    notes = [
        *sheet.notes,
        *(cases.notes if len(usable) > 1 else ()),
        *reading_notes([(meanings[place], counts[place]) for place in usable]),
        *_unmatched(choices, meanings),
        *filter(None, [weighting.note]),
        *map(str, doubts[:_MOST_SUGGESTED]),
    ]

    values = np.empty((np.count_nonzero(kept), len(usable)), np.uint8)
    for column, place in enumerate(usable):
        values[:, column] = meanings[place].codes()[kept]
    table = Table(
        tuple(names[place] for place in usable),
        values,
        # A column with neither a name nor a value is only a margin or a trailing separator.
        {names[i]: why for i, why in reasons.items() if why != "empty" or sheet.columns[i].named},
        tuple(notes),
        None if weighting.weights is None else weighting.weights[kept],
        tuple(
            _column(meaning, count, place == weighting.place, reasons.get(place, ""))
            for place, (meaning, count) in enumerate(zip(meanings, counts, strict=True))
        ),
        suggestions,
    )
    if len(usable) < 2:
        raise TooFewEvents(_refusal(table, cases), table)
    return table


def _fault(sheet: Sheet, meaning: Meaning, counts: Counts, rows: Mask) -> str:
    """Why the column is no event, if it is none."""
    has_no, has_yes, has_missing, has_other = (
        counts[meaning.by_token == code].any() for code in (NO, YES, MISSING, OTHER)
    )
    if not rows.any():
        rows = meaning.cells.tokens > BLANK
        has_other = bool((meaning.codes() == OTHER).any())
    if has_other:
        return f"not yes/no: {sheet.holds(int(((meaning.codes() == OTHER) & rows).argmax()), meaning.cells)}"
    if mixed := mixed_codes(meaning, counts):
        return f"not yes/no: {listed(mixed)} look like categories"
    if has_no and has_yes:
        return "a coding key beside the table" if _is_key(sheet, meaning, counts) else ""
    if has_yes:
        return "constant: always yes" + (" (an empty cell is missing, not no)" if has_missing else "")
    return (
        "constant: always no"
        if has_no and (meaning.unticked is None or counts[BLANK + 1 :].any())
        else "empty"
    )


def _is_key(sheet: Sheet, meaning: Meaning, counts: Counts) -> bool:
    """One yes and one no at the top of a column that a header gives no name, or the name of a key."""
    cells = meaning.cells
    unnamed = not cells.named and any(column.named for column in sheet.columns)
    called = unnamed or cells.name.casefold() in ("key", "legend", "code", "coding", "meaning", "label")
    return called and counts[BLANK + 1 :].sum() <= 3 < counts[BLANK] and not (cells.tokens[10:] > BLANK).any()


def _unmatched(choices: Choices, meanings: Sequence[Meaning]) -> list[str]:
    found = {word for meaning in meanings for word in meaning.cells.words}
    absent = [word for word in choices.everywhere if word not in found]
    return [f"No column of answers holds {listed(absent)}, given as yes, no or missing."] if absent else []


def _column(meaning: Meaning, counts: Counts, weighs: bool, why: str) -> Column:
    tallies = [
        Tally(text, int(counts[token]), "" if weighs else ROLES.get(int(meaning.by_token[token]), ""))
        for token, text in enumerate(meaning.cells.texts)
        if counts[token]
    ]
    return Column(
        meaning.cells.name,
        "weight" if weighs else "left out" if why else "event",
        why,
        tuple(sorted(tallies, key=lambda tally: -tally.rows)),
        int(counts[UNLISTED]),
    )


def _basket_hint(table: Table) -> str:
    """For a narrow table of recurring ids and recurring words, which may list purchases item by item."""
    recurring = [c for c in table.reading if len(c.values) > 2 and c.values[0].rows > 1]
    ids = [c for c in recurring if all(any(map(str.isdecimal, tally.text)) for tally in c.values)]
    items = [c for c in recurring if c not in ids]
    if not ids or not items or len(table.reading) > 4:
        return ""
    return (
        f"If it lists baskets with one item a line, such as {quoted(items[0].values[0].text)}, head the "
        "column that tells the purchases apart “transaction”, and that of the items “item”."
    )


def _refusal(table: Table, cases: Cases) -> str:
    """What is wrong, told of the columns that come nearest to being yes/no."""
    if not len(table.values) and not cases.first_text:
        return "The table has no rows of data."
    start = f"At least two yes/no columns are needed, and the table has {len(table.columns)}."
    if not len(table.values):
        start = f"The table has no yes/no values{'' if table.suggestions else f': {cases.first_text}'}."
    if not table.columns and not table.suggestions and (hint := _basket_hint(table)):
        return f"{start} {hint}"
    if table.suggestions or not len(table.values):
        return " ".join([start, *map(str, table.suggestions[:_MOST_SUGGESTED])])

    def share(column: Column) -> float:
        answers = sum(tally.rows for tally in column.values if tally.meaning in ("yes", "no"))
        return answers / max(sum(tally.rows for tally in column.values) + column.unlisted, 1)

    left_out = sorted((c for c in table.reading if c.name in table.left_out), key=share, reverse=True)
    nearest = [column for column in left_out if share(column) >= 0.25] or left_out
    causes = [f"Column {quoted(column.name)} is {column.why}." for column in nearest[:3]]
    advice = "Say what other values mean with yes=, no= and missing= (--yes, --no, --missing)."
    return " ".join([start, *causes, advice])
