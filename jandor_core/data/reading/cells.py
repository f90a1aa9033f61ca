"""What one cell says."""

from collections.abc import Sequence
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

NO, YES, MISSING, OTHER = range(4)

Row: TypeAlias = Sequence[object]
Codes: TypeAlias = NDArray[np.uint8]

# Spreadsheets write TRUE and FALSE in the user's language, and 1.0 with a comma in many.
_SPELLINGS = {
    YES: "true t yes y 1,0 1,00 wahr vrai verdadero verdadeiro vero waar",
    NO: "false f no n 0,0 0,00 falsch faux falso onwaar",
    MISSING: r"na n/a n.a. #n/a <na> nan null none missing \n . - – — ?",
}
_WORDS = {"": MISSING} | {word: code for code, words in _SPELLINGS.items() for word in words.split()}
_NUMBERS = {0.0: NO, 1.0: YES}
_INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\u200e\u200f\x1a"))
_REMEMBERED = 10_000


def text_of(cell: object) -> str:
    """The cell as it looks, on one line."""
    return "" if cell is None else " ".join(str(cell).translate(_INVISIBLE).split())


def classify(cell: object) -> int:
    """NO, YES, MISSING or OTHER."""
    word = text_of(cell).casefold().strip("'")
    if word in _WORDS:
        return _WORDS[word]
    try:
        return _NUMBERS.get(float(word), OTHER)
    except ValueError:
        return OTHER


def is_answer(cell: object) -> bool:
    return classify(cell) <= YES


def quoted(cell: object) -> str:
    """The start of the cell, for a message."""
    text = text_of(cell)
    return f"“{text[:40]}…”" if len(text) > 40 else f"“{text}”"


class Classifier(dict[object, int]):
    """`classify` at the speed of a look-up: a table has millions of cells, and few spellings."""

    def __missing__(self, cell: object) -> int:
        if len(self) >= _REMEMBERED:
            self.clear()
        code = self[cell] = classify(cell)
        return code
