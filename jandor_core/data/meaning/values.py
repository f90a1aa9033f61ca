"""What each column's values mean: by the user's word, the column's own habit, or the dictionary."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ..reading.cells import (
    MARKS,
    MISSING,
    NO,
    OTHER,
    PLAIN_PAIRS,
    TICKS,
    WORD_PAIRS,
    YES,
    Codes,
    code_of,
    listed,
)
from ..reading.sheet import ABSENT, BLANK, UNLISTED, Cells

Mask = NDArray[np.bool_]
Counts = NDArray[np.int64]

_PLAIN = {word for pair in PLAIN_PAIRS for word in pair}
_INITIALS = ({"j", "n"}, {"o", "n"}, {"s", "n"}, {"д", "н"})
_CHUNK = 2**16


@dataclass
class Meaning:
    """One column, and what each of its tokens says."""

    cells: Cells
    by_token: Codes
    given: set[str]
    """The words whose meaning the user gave."""
    unticked: str | None = None
    """The word, such as the empty one, that is a no only because it is not a tick."""

    def codes(self) -> Codes:
        return self.cells.mapped(self.by_token)

    def says(self) -> Mask:
        """The rows with a yes or a no that somebody wrote."""
        written = self.by_token <= YES
        written[[ABSENT, BLANK]] = False
        return self.cells.mapped(written.view(np.uint8)).view(bool)

    def words(self, counts: Counts, *codes: int) -> dict[str, int]:
        """The count of each word that occurs with one of these meanings, in order of appearance."""
        found: Counter[str] = Counter()
        for token, word in enumerate(self.cells.words):
            if counts[token] and self.by_token[token] in codes:
                found[word] += int(counts[token])
        return found

    def assign(self, meanings: dict[str, int]) -> None:
        for token, word in enumerate(self.cells.words):
            self.by_token[token] = meanings.get(word, self.by_token[token])

    def spelled(self, word: str) -> str:
        return self.cells.texts[self.cells.words.index(word)]


def count_tokens(cells: Cells, rows: Mask | None = None) -> Counts:
    """Both kinds of empty cell count as BLANK."""
    tokens = cells.tokens if rows is None or rows.all() else cells.tokens[rows]
    counts = np.zeros(256, np.int64)
    for start in range(0, len(tokens), _CHUNK):
        counts += np.bincount(tokens[start : start + _CHUNK], minlength=256)
    counts[[ABSENT, BLANK]] = 0, counts[ABSENT] + counts[BLANK]
    return counts


def find_meanings(
    columns: Sequence[Cells], everywhere: dict[str, int], own: Sequence[dict[str, int]]
) -> tuple[list[Meaning], list[Counts]]:
    """Each column's meaning, and the count of its tokens over all rows."""
    meanings = [_by_dictionary(cells, everywhere, words) for cells, words in zip(columns, own, strict=True)]
    counts = [count_tokens(cells) for cells in columns]
    _read_initials(meanings, counts)
    _read_ticks(meanings, counts)
    return meanings, counts


def _by_dictionary(cells: Cells, everywhere: dict[str, int], own: dict[str, int]) -> Meaning:
    by_token = np.full(256, OTHER, np.uint8)
    by_token[: len(cells.words)] = list(map(code_of, cells.words))
    plain = {word: code for word in cells.words if (code := code_of(word)) <= YES}
    given = {word: everywhere[word] for word in cells.words if word in everywhere}
    recoded = any(code <= YES and code_of(word) == OTHER for word, code in given.items())
    coding = {code for word, code in everywhere.items() if word.removeprefix("-").isdecimal()}
    if recoded and coding >= {YES, NO}:
        # Where 1 and 2 are the codes, a 0 among them is no answer: the column may count children.
        given = dict.fromkeys(plain.keys() & {"0", "1"}, OTHER) | given
    elif not recoded and len(set(plain.values())) == 2 and set((plain | given).values()) in ({YES}, {NO}):
        given = {}  # no=1, yes=2 is not meant for the column of 0 and 1 beside the others
    meaning = Meaning(cells, by_token, {*given, *own})
    meaning.assign(given | own)
    if meaning.by_token[BLANK] <= YES:
        meaning.unticked = ""
    return meaning


def _commonest(meaning: Meaning, counts: Counts, number: int) -> set[str]:
    """The `number` commonest values, if they fill most of the cells that are not missing."""
    top = Counter(meaning.words(counts, NO, YES, OTHER)).most_common(number)
    filled = counts[meaning.by_token != MISSING].sum()
    return {word for word, _ in top} if 2 * sum(count for _, count in top) >= filled else set()


def _read_initials(meanings: list[Meaning], counts: list[Counts]) -> None:
    """J/N, O/N and S/N, where several columns have them: a single one may be south and north."""
    tops = [_commonest(meaning, count, 2) for meaning, count in zip(meanings, counts, strict=True)]
    for pair in _INITIALS:
        alike = [
            meaning
            for meaning, count, top in zip(meanings, counts, tops, strict=True)
            if top == pair and sum(len(word) == 1 for word in meaning.words(count, NO, YES, OTHER)) <= 3
        ]
        for meaning in alike if len(alike) > 1 else ():
            meaning.assign({word: NO if word in "nн" else YES for word in pair - meaning.given})


def _read_ticks(meanings: list[Meaning], counts: list[Counts]) -> None:
    """A tick or a blank. Where other columns say no, a 1 or a blank may as well be a yes or no answer."""
    own_names = [
        meaning.words(count, OTHER).get(meaning.cells.name.casefold(), 0)
        for meaning, count in zip(meanings, counts, strict=True)
    ]
    named_ticks = max(own_names, default=0) > min(own_names, default=0)  # more than repeated headers
    sure: list[tuple[Meaning, str, dict[str, int]]] = []
    likely, rivals = sure.copy(), 0
    for meaning, count in zip(meanings, counts, strict=True):
        yes, no, gaps = (meaning.words(count, code) for code in (YES, NO, MISSING))
        others = meaning.words(count, OTHER)
        if TICKS & yes.keys():
            meaning.assign(dict.fromkeys(set("x×") - meaning.given, NO))
            no = meaning.words(count, NO)
        mark = next(iter(_commonest(meaning, count, 1)), "")
        if meaning.unticked is not None and yes:
            likely.append((meaning, "", {}))  # the user has said so, which speaks for the others
        elif mark in TICKS and no:
            rivals += 1
        elif (
            mark in MARKS
            or mark in TICKS
            or (named_ticks and mark == meaning.cells.name.casefold() and len(others) < 3)
        ):
            sure += [(meaning, mark, gaps)] * (mark not in meaning.given)
        elif mark in yes and gaps and not no and others.get("2", 0) < 2:
            likely += [(meaning, mark, gaps)] * meaning.given.isdisjoint(gaps)
        else:
            rivals += 2 * (sum(no.values()) + others.get("2", 0)) > max(sum(others.values()), count[UNLISTED])
    for meaning, mark, gaps in sure + (likely if len(likely) > 1 and not rivals else []):
        # A few empty cells among dashes or question marks come from blank lines and footnotes.
        blanks = sorted(
            gaps.keys() - meaning.given, key=lambda word: (-gaps[word] * (1 if word else 2), word)
        )
        if mark and (blanks or meaning.unticked is not None):
            meaning.assign({mark: YES} | dict.fromkeys(blanks[:1], NO))
            meaning.unticked = next(iter(blanks), "")


def mixed_codes(meaning: Meaning, counts: Counts) -> list[str]:
    """The answers, if they do not belong together: n, y and t are colours, and ja and no are languages."""
    words = meaning.words(counts, NO, YES).keys() - meaning.given
    letters = words & set("yntf")
    clash = letters & set("yn") and letters & set("tf") and len(letters) < 4
    pairs = [set(pair) for pair in WORD_PAIRS]
    alone = any(
        (partners := [pair for pair in pairs if word in pair]) and not any(pair <= words for pair in partners)
        for word in words - _PLAIN
    )
    foreign = alone and not meaning.given and any(len(word) == 2 for word in words - _PLAIN)
    both = meaning.words(counts, NO) and meaning.words(counts, YES)
    return sorted(map(meaning.spelled, words)) if clash or (foreign and both) else []


def reading_notes(events: Sequence[tuple[Meaning, Counts]]) -> list[str]:
    """A note for each way of saying yes and no that is not the plainest."""
    alike: dict[tuple[str, str], list[str]] = {}
    for meaning, counts in events:
        yes, no = meaning.words(counts, YES), meaning.words(counts, NO)
        if {*yes, *no} - _PLAIN - meaning.given:
            spelled = (
                " or ".join(
                    listed([meaning.spelled(word)]) if word else "an empty cell" for word in sorted(words)
                )
                for words in (yes, no)
            )
            alike.setdefault((next(spelled), next(spelled)), []).append(meaning.cells.name)
    return [f"In {listed(names)}, {yes} is read as yes and {no} as no." for (yes, no), names in alike.items()]
