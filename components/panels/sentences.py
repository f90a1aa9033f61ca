"""The answer at one point, in words."""

import math
from typing import Any

from jandor_core.pointwise import AND, Connective, Inspection

from ..widgets import number, percent, quantity, term


def figures_for(seen: Inspection, least: int) -> int:
    """Enough to tell the bounds apart."""
    width = seen.hi - seen.lo
    return min(max(least, 2 + math.ceil(math.log10(seen.hi / width))), 15) if width else least


def best_guess(seen: Inspection, connective: Connective, events: int) -> list[Any]:
    """How often the event can happen, the optimum, and what independence would say."""
    subject, figures = _subject(connective, events), figures_for(seen, 3)
    if seen.lo == seen.hi:
        certain = quantity(percent(seen.hi, 12), "optimum")
        return [f"{subject} ", certain, " of the time: these probabilities leave nothing to guess."]
    best, usual = (percent(each.value, figures) for each in seen.estimates[:2])
    return [
        f"{subject} between {percent(_lower(seen), figures, unit=False)} and {percent(seen.hi, figures)} "
        "of the time. The ",
        term("optimum", "best guess"),
        " is ",
        quantity(best, "optimum"),
        "; ",
        term("independence"),
        " would say ",
        quantity(usual, "product"),
        ".",
    ]


def formula_guess(seen: Inspection, events: list[float]) -> list[Any]:
    """The formula against the optimum, to follow the sentence on its score."""
    values = {each.name: each.value for each in seen.estimates}
    figures = figures_for(seen, 3)
    own = "no probability" if math.isnan(values["f"]) else percent(values["f"], figures)
    place = ",\N{NO-BREAK SPACE}".join(map(number, events))
    return [
        f"At ({place}) it gives ",
        quantity(own, "formula"),
        ", where the ",
        term("optimum", "best guess"),
        " is ",
        quantity(percent(values["θ*"], figures), "optimum"),
        ".",
    ]


def in_symbols(seen: Inspection, symbol: str, connective: Connective, events: int) -> str:
    event = connective.event if events == 2 else f"{'all' if connective is AND else 'any'} of {events}"
    subject, figures = f"{symbol} = P({event})", figures_for(seen, 6)
    if seen.lo == seen.hi:
        return f"{subject} is determined: it must be {number(seen.hi, 15)}."
    if seen.atoms:
        places = " and ".join(number(at, figures) for at in seen.atoms)
        return f"On a diagonal, this prior puts all the mass of {symbol} at {places}."
    return f"{subject} lies in [{number(_lower(seen), figures)}, {number(seen.hi, figures)}]."


def _subject(connective: Connective, events: int) -> str:
    if not connective.is_commutative:
        return f"“{connective.event}” holds"
    if connective is AND:
        return "Both happen" if events == 2 else f"All {events} happen"
    return "At least one happens" if events == 2 else f"At least one of the {events} happens"


def _lower(seen: Inspection) -> float:
    # 0.2 + 0.9 + 0.9 − 2 is 6e-17 in binary, which is no bound that the user meant.
    return 0 if seen.lo < 1e-15 * seen.hi else seen.lo
