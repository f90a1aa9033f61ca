"""Whether a table lists cases, or counts them."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...common import Array
from ...errors import DataError
from ..reading.cells import MISSING, OTHER, YES, number_of, quoted
from ..reading.sheet import UNLISTED, Cells, Sheet
from .table import Suggestion
from .values import Counts, Mask, Meaning

_COUNT = (
    "freq|freqs|frequency|frequencies|count|counts|cnt|n|nobs|tally|anzahl|häufigkeit|effectifs?|fréquence"
    "|frecuencia|frequência|frequenza|aantal|antal|частота|количество|频数|度数"
)
_MAYBE_COUNT = "num|number|no|nb|nombre|cases|total|size|len|obs|observed|people|persons|respondents|f"
_WEIGHT = r"[a-z]?weights?|wt|wgt|wght|gewicht|poids|peso"
_ROW_NUMBERS = re.compile(r"row ?names?|unnamed: 0|x|index|\.{3}1")
_MOST_CASES = 2.0**53


@dataclass(frozen=True)
class Weighting:
    place: int | None = None
    weights: Array | None = None
    """One for each row of the sheet."""
    note: str = ""
    doubt: Suggestion | None = None


def may_weigh(name: str) -> bool:
    return any(re.fullmatch(f"{_COUNT}|{_MAYBE_COUNT}|{_WEIGHT}", word) for word in _words(name))


def _words(name: str) -> list[str]:
    return re.findall(r"[^\W_]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name[:100]).casefold())


def given_weights(sheet: Sheet, place: int, rows: Mask) -> Weighting:
    cells = sheet.columns[place]
    numbers = cells.numbers
    assert numbers is not None  # the sheet was told to keep them
    if (bad := rows & ~((numbers >= 0) & (numbers < math.inf))).any():
        raise DataError(
            f"The weights in {quoted(cells.name)} must be numbers of 0 or more, "
            f"but {sheet.holds(int(bad.argmax()), cells)}."
        )
    if not 0 < (numbers[rows] / _MOST_CASES).sum() < 1:
        raise DataError(f"The weights in {quoted(cells.name)} must add up to more than 0 and less than 9e15.")
    how = (
        f"each row stands for that many cases, {numbers[rows].sum():,.0f} in all"
        if _whole(numbers[rows])
        else "they are not whole numbers, so each row is still resampled as one case"
    )
    return Weighting(place, numbers, f"{quoted(cells.name)} gives the weights: {how}.")


def guess_weights(
    sheet: Sheet, meanings: Sequence[Meaning], counts: Sequence[Counts], rows: Mask, free: Sequence[int]
) -> Weighting:
    """The counts among the `free` columns, if one is named so and no row repeats. Otherwise, any doubt."""
    numeric = [place for place in free if _is_numeric(meanings[place], counts[place])]
    if not numeric:
        return Weighting()
    total = int(np.count_nonzero(rows))
    named = sorted(
        (place for place in numeric if may_weigh(sheet.columns[place].name)),
        key=lambda place: not _is_called(sheet.columns[place], _COUNT),
    )
    levels = [int(np.count_nonzero(count)) for count in counts]
    labels = [
        place
        for place, count in enumerate(counts)
        if count[UNLISTED] or (place in free and levels[place] > max(total / 2, 2))
    ]
    place = (named or numeric[::-1])[0]
    cells = sheet.columns[place]
    factors = [i for i in range(len(counts)) if i != place and i not in labels and i not in named]
    combinations = math.prod(levels[i] for i in factors)
    complete = 2 * total > combinations
    is_count = _is_called(cells, _COUNT)
    if not (named or complete):
        return Weighting()
    repeats = total > combinations or _repeats([sheet.columns[i] for i in factors], rows)

    numbers = cells.numbers if named else None
    if numbers is not None and _sums_yeses(numbers, meanings, free, rows):
        return Weighting()
    identified = any(_identifies(meanings[i], counts[i]) for i in labels if i != place)
    if numbers is None or not (is_count or complete):
        why = "it is not named like a count"
    elif repeats:
        why = "rows repeat"
    elif not _whole(numbers[rows]):
        why = "not all of its cells are whole numbers of 0 or more"
    elif identified and not (complete and is_count):
        why = "other columns tell the rows apart, as for single cases"
    else:
        weighting = given_weights(sheet, place, rows)
        note = (
            f"{weighting.note} It is named like a count and no row repeats; if it is none, turn weights off."
        )
        return Weighting(place, numbers, note)

    # Survey weights average about 1, or have a name that no body weight has.
    is_weight = _is_called(cells, _WEIGHT)
    if is_weight and numbers is not None and _is_called(cells, "weight|wt|gewicht|poids|peso"):
        is_weight = 0.5 < np.nan_to_num(numbers[rows], nan=1, posinf=1).clip(0, 1e9).mean() < 2
    if is_count or is_weight or (complete and not repeats and (named or not _is_row_number(cells))):
        what = "weights" if is_weight else "counts"
        doubt = f"{quoted(cells.name)} may hold {what}, but {why}. Each row counts once."
        return Weighting(doubt=Suggestion(doubt, (place,), weights=cells.name))
    return Weighting()


def _is_called(cells: Cells, names: str) -> bool:
    return bool(re.fullmatch(names, " ".join(_words(cells.name))))


def _is_row_number(cells: Cells) -> bool:
    numbers = [word for word in cells.words if word]
    return any(numbers == [str(start + n) for n in range(len(numbers))] for start in (0, 1))


def _is_numeric(meaning: Meaning, counts: Counts) -> bool:
    others = meaning.words(counts, OTHER)
    numbers = sum(count for word, count in others.items() if number_of(word.replace(" ", "")) >= 0)
    return 2 * numbers > sum(others.values())


def _identifies(meaning: Meaning, counts: Counts) -> bool:
    """Ids or measurements, as against the row numbers and per cents that come with a table of counts."""
    name = meaning.cells.name.casefold()
    shares = re.search(r"%|per ?cent|pct|prop|share|prob|cum|expected", name)
    filled = counts[meaning.by_token != MISSING].any()
    return bool(filled and meaning.cells.named and not _ROW_NUMBERS.fullmatch(name) and not shares)


def _whole(numbers: Array) -> bool:
    return bool(((numbers >= 0) & (numbers < _MOST_CASES) & (numbers == np.floor(numbers))).all())


def _repeats(columns: Sequence[Cells], rows: Mask) -> bool:
    if not columns:
        return True
    patterns = np.stack([cells.tokens[rows] for cells in columns], axis=1)
    return len(np.unique(patterns.view(f"V{len(columns)}"))) < len(patterns)


def _sums_yeses(numbers: Array, meanings: Sequence[Meaning], free: Sequence[int], rows: Mask) -> bool:
    """A count of the yeses in its own row is a score."""
    yeses = np.zeros(len(numbers), np.int16)
    for place in set(range(len(meanings))) - set(free):
        yeses += meanings[place].codes() == YES
    return bool((numbers == yeses)[rows].all())
