"""Numbers as people type them, read exactly (0.1 + 0.2 + 0.7 is 1), and as text with their errors."""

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


def with_error(value: float, error: float, figures: int = 6) -> str:
    """`value ± error`, both up to the error's first figure. An error beyond `figures` is left out."""
    if error <= abs(value) * 10.0**-figures:
        return f"{value:.{figures}g}"
    rounded = f"{error:.0e}"
    last = int(rounded.partition("e")[2])
    if last >= -6:
        return " ± ".join(
            f"{round(each, -last) + 0.0:,.{max(-last, 0)}f}" for each in (value, float(rounded))
        )
    value = round(value, -last)
    first = int(f"{value:e}".partition("e")[2])
    return f"{value:.{first - last}e} ± {rounded}" if value else f"0 ± {rounded}"
