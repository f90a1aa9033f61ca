"""The columns that are nearly yes/no, and the options that would settle them."""

from collections.abc import Mapping

from ..reading.cells import MISSING, NO, OTHER, YES, listed, number_of
from ..reading.sheet import UNLISTED
from .table import Suggestion
from .values import Counts, Meaning

_Coding = tuple[tuple[str, ...], tuple[str, ...]]
_AFFIRMING = ("positive", "pos", "on", "agree", "high", "good", "pass", "present", "correct", "success")
_MOST_STRAYS = 3


def suggest(left_out: Mapping[int, tuple[Meaning, Counts]]) -> list[Suggestion]:
    """One suggestion for each group of columns that are coded alike, the likeliest first."""
    groups: dict[_Coding, tuple[dict[int, str], dict[str, None]]] = {}
    for place, (meaning, counts) in left_out.items():
        if settled := _settle(meaning, counts):
            yes, no, missing = (tuple(map(meaning.spelled, words)) for words in settled)
            columns, strays = groups.setdefault((yes, no), ({}, {}))
            columns[place] = meaning.cells.name
            strays |= dict.fromkeys(missing)

    suggestions = []
    for (yes, no), (columns, strays) in groups.items():
        names, missing = list(columns.values()), tuple(strays)[:12]
        holds = "holds" if len(names) == 1 else "hold"
        if no == ("",):
            found = "only yes or nothing, and an empty cell may be a no"
        elif yes:
            found = f"{listed([*yes, *no, *missing], 5)}, and which is yes is for you to say"
        else:
            found = f"{listed(missing)} beside yes and no"
        about = f"{listed(names)} {holds} {found}."
        suggestions.append(Suggestion(about, tuple(columns), yes, no, missing))
    # Two words, such as a column of sexes, are less likely meant as an answer than a code is.
    return sorted(suggestions, key=lambda each: (any(word.isalpha() for word in each.yes), -len(each.places)))


def _settle(meaning: Meaning, counts: Counts) -> tuple[list[str], list[str], list[str]] | None:
    """The words to call yes, no and missing."""
    yes, no, others = (meaning.words(counts, code) for code in (YES, NO, OTHER))
    answers, strays = sum([*yes.values(), *no.values()]), sum(others.values())
    if counts[UNLISTED] or len(others) > _MOST_STRAYS + 1:
        return None
    if yes and not no and not others and "" in meaning.words(counts, MISSING):
        return [], [""], []
    codes = [word for word in others if _is_code(word)]
    if yes and no and others:
        numbers = [word for word in others if number_of(word) == number_of(word) and word not in codes]
        is_scale = sum(others[word] for word in numbers) > max(1, answers / 20)
        mostly = answers >= strays and not any(len(word) == 1 and word.isalpha() for word in others)
        return ([], [], list(others)) if mostly and not is_scale and len(others) <= _MOST_STRAYS else None
    values = [*yes, *no, *others]
    if len(values) > 2:
        values = [word for word in values if word not in codes]
    if len(values) != 2 or not others or answers + strays < 4:
        return None
    values.sort(key=lambda word: (word in no, word not in yes and word not in _AFFIRMING, word))
    return values[:1], values[1:], [word for word in codes if word not in values]


def _is_code(word: str) -> bool:
    """Surveys write 9, 98, 99 or a negative number for no answer."""
    number = number_of(word)
    return number in (7, 8, 9, 77, 88, 97, 98, 99, 777, 888, 997, 998, 999, 9999) or (
        number < 0 and number.is_integer()
    )
