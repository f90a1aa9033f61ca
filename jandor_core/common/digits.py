"""Numbers as text, with no more digits than their error supports."""

import math

_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def supported(value: float, error: float, most: int = 10) -> str:
    """`value` up to the last decimal place that `error` leaves alone, and to `most` places at most."""
    if not math.isfinite(value):
        return str(value)
    error = min(error, max(abs(value), 1))  # it may be infinite, and one figure is the fewest
    places = min(most, math.floor(-math.log10(2 * error))) if error > 0 else most
    if places > 0:
        return f"{value:.{places}f}"
    figures = math.floor(math.log10(max(abs(value), 1))) + places
    return f"{value:.{max(figures, 0)}e}" if abs(value) >= 10 else f"{value:.0f}"


def bound(error: float) -> str:
    """An error bound to one figure, rounded up."""
    if not 0 < error < math.inf:
        return f"{error:g}"
    exponent = math.floor(math.log10(error))
    figure = math.ceil(error / 10.0**exponent)
    return f"{figure}e{exponent}" if figure < 10 else f"1e{exponent + 1}"


def per_cent(fraction: float, error: float) -> str:
    if fraction + error < 1e-4:
        return "less than 0.01 %"
    return f"{supported(100 * fraction, 100 * error, most=2)} %"


def typeset(number: str) -> str:
    """A number with a real minus sign, power of ten and infinity, for a page."""
    mantissa, _, exponent = number.partition("e")
    mantissa = mantissa.replace("-", "−").replace("inf", "∞").replace("nan", "undefined")
    if not exponent:
        return mantissa
    power = f"10{str(int(exponent)).translate(_SUPERSCRIPTS)}"
    return power if mantissa == "1" else f"{mantissa}×{power}"
