"""What one cell says."""

import math
import re
import unicodedata
from collections.abc import Callable, Sequence
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

NO, YES, MISSING, OTHER = range(4)

Row: TypeAlias = Sequence[object]
Codes: TypeAlias = NDArray[np.uint8]
Classify: TypeAlias = Callable[[object], int]

LONGEST_VALUE = 100
"""Values are told apart by this many characters."""


def _pairs(text: str) -> list[tuple[str, str]]:
    halves = (pair.replace("_", " ").partition("/") for pair in text.split())
    return [(yes, no) for yes, _, no in halves]


# Spreadsheets write TRUE and FALSE in the user's language.
PLAIN_PAIRS = _pairs(
    "1/0 true/false t/f yes/no y/n wahr/falsch vrai/faux verdadero/falso verdadeiro/falso vero/falso "
    "waar/onwaar"
)
WORD_PAIRS = _pairs(
    "oui/non ja/nein ja/nee ja/nej ja/nei já/nei sí/no si/no sì/no sim/não sim/nao tak/nie ano/ne áno/nie "
    "da/ne da/nu igen/nem kyllä/ei jah/ei taip/ne jā/nē evet/hayır evet/hayir ya/tidak có/không да/нет да/не "
    "так/ні ναι/όχι ναι/οχι כן/לא نعم/لا بله/خیر हाँ/नहीं ใช่/ไม่ใช่ 是/否 有/无 有/無 はい/いいえ 예/아니오 "
    "예/아니요 네/아니요 истина/ложь prawda/fałsz pravda/nepravda sant/falskt sand/falsk tosi/epätosi "
    "igaz/hamis doğru/yanlış checked/unchecked checked/not_checked selected/not_selected selected/unselected "
    "ticked/unticked ticked/not_ticked mentioned/not_mentioned quoted/not_quoted present/absent"
)
TICKS = frozenset("✓✔☑☒✅√")
CROSSES = frozenset("✗✘❌☐")
MARKS = frozenset("x×х*+•●")
"""These are a yes only in a column that is otherwise blank."""

_MISSING = r"na n/a n.a. #n/a <na> nan null none missing \n . - – — ?"
_WORDS = (
    dict.fromkeys(["", *_MISSING.split()], MISSING)
    | dict.fromkeys([*TICKS, *(yes for yes, _ in PLAIN_PAIRS + WORD_PAIRS)], YES)
    | dict.fromkeys([*CROSSES, *(no for _, no in PLAIN_PAIRS + WORD_PAIRS)], NO)
)
_INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\u200e\u200f\ufe0f\x1a"))

TOTAL = re.compile(
    r"(.* )?((sub-?)?tota(l|ls|le|les|al|ux)|sums?|summe|gesamt|insgesamt|somme|suma|soma|summa|razem|celkem"
    r"|toplam|итого|всего|合计|合計|总计)\b.{0,20}"
)
SUMMARY = re.compile(r"(mean|average|avg|count|percent(age)?|proportion|share|all|%|mittelwert|moyenne)\W*")
REMARK = re.compile(r"[*#†] ?\w.* .*|(sources?|notes?|key|legend|coding|n ?=)(\W.*|\d+)?|.*\w ?= ?\w.*")


def text_of(cell: object) -> str:
    """The cell as it looks, on one line."""
    text = "" if cell is None else str(cell)
    return " ".join((text if text.isascii() and "\x1a" not in text else text.translate(_INVISIBLE)).split())


def word_of(cell: object) -> str:
    """One spelling for the cells that say the same: Yes and 'yes', or 2, 2.0 and 2,0."""
    word = text_of(cell)[:LONGEST_VALUE].casefold().strip("' ")
    if not word.isascii():
        word = unicodedata.normalize("NFC", word).replace("−", "-")
    if word[-1:].isdecimal() or word[-1:] == ".":
        try:
            number = float(word.removesuffix(",00").removesuffix(",0"))
        except ValueError:
            return word
        if number.is_integer() and abs(number) < 1e15:
            return str(int(number))
    return word


def classify(cell: object) -> int:
    """NO, YES, MISSING or OTHER."""
    return code_of(word_of(cell))


def code_of(word: str) -> int:
    return _WORDS.get(word, OTHER)


def number_of(cell: object) -> float:
    """NaN for what is no number. A comma is a decimal point."""
    try:
        return float(text_of(cell).removesuffix("%").replace(",", "."))
    except ValueError:
        return math.nan


def defines_a_code(row: Row, classify: Classify) -> bool:
    """Whether the row is like `1, yes` or `Y, =, Yes, N, =, No`: each answer beside another spelling."""
    answers = [(word_of(cell), code) for cell in row if (code := classify(cell)) <= YES]
    return (
        len(answers) in (2, 4)
        and len(set(answers)) == len(answers)
        and all(one[1] == other[1] for one, other in zip(answers[::2], answers[1::2], strict=True))
    )


def quoted(cell: object) -> str:
    """The start of the cell, for a message."""
    text = text_of(cell)
    return f"“{text[:40]}…”" if len(text) > 40 else f"“{text}”"


def listed(cells: Sequence[object], most: int = 4) -> str:
    """The first few cells, for a message."""
    parts = [*map(quoted, cells[:most]), *([f"{len(cells) - most:,} more"] if len(cells) > most else [])]
    return " and ".join(filter(None, [", ".join(parts[:-1]), *parts[-1:]]))
