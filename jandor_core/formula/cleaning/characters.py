"""Changing text without moving it."""

import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache

_LOOK_ALIKES = {
    **dict.fromkeys("−–—‐‑﹣", "-"),
    **dict.fromkeys("·⋅∙•∗", "*"),
    **dict.fromkeys("∕⁄", "/"),
    **dict.fromkeys("⩽≦", "≤"),
    **dict.fromkeys("⩾≧", "≥"),
    **dict.fromkeys("\u2028\u2029\v\f", "\n"),
    "∣": "|",
    "ˆ": "^",
}


def plain_characters(text: str) -> str:
    return text if text.isascii() else "".join(map(_plain_character, text))


def _plain_character(character: str) -> str:
    """Italic, bold and wide letters as ordinary ones. Raised and lowered ones mean something, and stay."""
    if character in _LOOK_ALIKES:
        return _LOOK_ALIKES[character]
    if unicodedata.category(character) in ("Cf", "Zs"):
        return " "
    plain = unicodedata.normalize("NFKC", character)
    is_script = unicodedata.decomposition(character).startswith(("<super>", "<sub>"))
    return character if is_script or len(plain) != 1 or character == "𝟙" else plain


def blanked(text: str, *patterns: str) -> str:
    """With spaces for whatever matches, in one pass. What a group captures stays."""

    def blank(match: re.Match[str]) -> str:
        kept = [(start - match.start(), end - match.start()) for start, end in match.regs[1:] if start >= 0]
        return only(match[0], kept)

    return re.sub("|".join(patterns), blank, text)


def only(text: str, spans: Iterable[tuple[int, int]]) -> str:
    """With spaces for all but the spans."""
    characters = [" "] * len(text)
    for start, end in spans:
        characters[start:end] = text[start:end]
    return "".join(characters)


def closing_brace(text: str, start: int) -> int:
    """The position after the braces that open at `start`, or else `start`."""
    return _closers(text).get(start, start)


@lru_cache(maxsize=1)
def _closers(text: str) -> dict[int, int]:
    closers, opened = {}, []
    for brace in re.finditer(r"\\.|[{}]", text):
        if brace[0] == "{":
            opened.append(brace.start())
        elif brace[0] == "}" and opened:
            closers[opened.pop()] = brace.end()
    return closers
