"""Numbers as people type them, read exactly: 0.1 + 0.2 + 0.7 is 1."""

from fractions import Fraction

_DECIMAL = r"(?:[0-9]+(?:\.(?!\.)[0-9]*)?|\.[0-9]+)(?:[eE][-+−]?[0-9]+)?"
NUMBER = rf"{_DECIMAL}(?: */ *{_DECIMAL})?(?:[ \u00a0\u202f]?%)?"
"""A pattern for 0.25, 2.5e-1, 25 % and 1/4."""


def exact(text: str) -> Fraction:
    """The value of a text that matches NUMBER."""
    top, _, bottom = text.replace("−", "-").lower().removesuffix("%").partition("/")
    if len(text) > 50 or any(abs(int(part.partition("e")[2] or 0)) > 400 for part in (top, bottom)):
        raise ValueError("has too many digits")
    if (divisor := Fraction(bottom or 1)) == 0:
        raise ValueError("divides by zero")
    return Fraction(top) / divisor / (100 if text.endswith("%") else 1)
