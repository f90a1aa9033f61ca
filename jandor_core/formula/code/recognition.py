"""Telling which language a text is in. Comments, docstrings and strings have no say."""

import re

from ...errors import OperatorError
from ..expression.names import GREEK
from ..limits import PASTE_INSTEAD
from .language import Language
from .languages import LANGUAGES, OTHERS

# Those of every language at once. In mathematics % and // may be arithmetic, so there words must follow.
_SAYS_NOTHING = re.compile(
    "|".join(
        [
            r'"""(?s:.*?)(?:"""|\Z)',
            r"'''(?s:.*?)(?:'''|\Z)",
            r'(?<!\\)"(?:\\.|[^"\\\n])*+"',
            r"(?<![\w)\]}.'])'[^'\n]*'",
            r"/\*(?s:.*?)(?:\*/|\Z)|#=(?s:.*?)=#|%\{[^\S\n]*\n(?s:(?!%\{).)*?%\}",
            r"(?<!&)#(?!\d| *define\b| *include\b).*",
            r"(?:^|(?<=[\s;{]))(?:%|//)(?:(?<=^%)|(?<=^//)|(?! ?(?:[(\d]|\w\b|(?:"
            + "|".join(GREEK)
            + r")\b)|\w*%)).*",
            r"(?<=[;{])[ \t]*(?:%|//).*|^[ \t]*(?:%|//).*",
        ]
    ),
    re.MULTILINE,
)


def evidence(text: str) -> str:
    """The text with its comments and strings blanked."""
    return _SAYS_NOTHING.sub(lambda found: re.sub(".", " ", found[0]), text)


def marked(code: str) -> Language | None:
    """The language that has left its marks on this evidence."""
    for name, mark in OTHERS.items():
        if found := re.search(mark, code, re.MULTILINE):
            raise OperatorError(f"This looks like {name}, which is not read. {PASTE_INSTEAD}", found.span())
    return _likeliest({language: language.marks for language in LANGUAGES}, code)


def hinted(code: str) -> Language | None:
    if re.search("[²³]|⁻¹(?!\\()", code):  # a printed power
        return None
    return _likeliest({language: language.hints for language in LANGUAGES}, code)


def _likeliest(patterns: dict[Language, tuple[str, ...]], code: str) -> Language | None:
    counts = {language: sum(bool(re.search(x, code)) for x in own) for language, own in patterns.items()}
    best = max(counts, key=lambda language: counts[language])
    return best if counts[best] else None
