"""What a ranking comes to: who is tied with the best, and how far the events are from independent."""

from collections.abc import Hashable, Mapping, Sequence
from typing import Any, TypedDict

import numpy as np
import pandas as pd
from scipy.special import chdtri, rel_entr

from ...common import Array
from .pairs import Pairs

FEWEST_RESAMPLES = 20
"""With fewer, ties are not judged."""
MOST_DEPARTURES = 5
_SAME = 1e-12
# Cohen's bounds for a small and a medium correlation.
_CLOSE, _WEAK = 0.1, 0.3


class Departure(TypedDict):
    first: str
    second: str
    ratio: float
    """How many times as often both are yes as independence says."""
    correlation: float
    by_chance: bool
    """Whether chance alone might give one of this many pairs so large a departure."""
    words: str


def judge(
    ranking: pd.DataFrame, samples: Mapping[str, Array], pairs: Pairs, columns: Sequence[str]
) -> dict[Hashable, Any]:
    """The ranking's `attrs` that make up its verdict."""
    losses: dict[str, float] = {str(name): loss for name, loss in ranking["loss"].items()}
    titles: dict[str, str] = {str(name): title for name, title in ranking["title"].items()}
    fixed, fitted = (
        [str(name) for name in ranking.index[ranking["fitted"] == kind]] for kind in (False, True)
    )

    def ties(name: str, better: str) -> bool:
        return _ties(losses[name], losses[better], samples[name], samples[better])

    def tied_with_first(names: list[str]) -> list[str]:
        return [name for name in names[1:] if ties(name, names[0])]

    best, tied, judged = fixed[0], tied_with_first(fixed), len(samples[fixed[0]]) >= FEWEST_RESAMPLES
    winner = f"Best with nothing fitted: {titles[best]}, losing {_nats(losses[best])} nats"
    winner += "." if best == "optimal" else f" against {_nats(losses['optimal'])} for the paper’s optimum."
    if tied:
        winner += f" Tied with it: {', '.join(titles[name] for name in tied)}."
    elif judged:
        winner += " None is tied with it."

    correlations = _correlations(pairs)
    typical = float(np.median(abs(correlations)))
    ahead, behind = sorted(("product", "optimal"), key=losses.__getitem__)
    verdict = [winner, _independence(typical, pairs, correlations, None if ties(behind, ahead) else ahead)]
    if fitted:
        top = fitted[0]
        gain = f"Best fitted to these rows: {titles[top]}, losing {_nats(losses[top])}"
        if losses[top] >= losses[best] or ties(best, top):
            gain += f", which is no clear gain on {titles[best]}"
        verdict.append(f"{gain}. A fit is scored on the rows that it was fitted to, which flatters it.")
    return {
        "best": best,
        "tied": (*tied, *tied_with_first(fitted)),
        "correlation": typical,
        "departures": _departures(pairs, correlations, columns),
        "verdict": tuple(verdict),
    }


def _ties(loss: float, least: float, samples: Array, best_samples: Array) -> bool:
    """Whether the 95 % interval of the difference, taken resample by resample, reaches zero."""
    if not np.isfinite(loss):
        return False
    with np.errstate(invalid="ignore"):
        differences = samples - best_samples
    differences = differences[~np.isnan(differences)]
    enough = len(differences) >= FEWEST_RESAMPLES
    return loss - least <= _SAME or bool(enough and np.quantile(differences, 0.025, method="lower") <= _SAME)


def _nats(loss: float) -> str:
    """Four decimals, or two digits of a loss too small for those."""
    return np.format_float_positional(loss, 2, fractional=False) if 1e-8 < loss < 1e-3 else f"{loss:.4f}"


def _correlations(pairs: Pairs) -> Array:
    """The φ coefficient of each pair; 0 where a column is constant over the rows that they share."""
    spread = np.sqrt(pairs.a * (1 - pairs.a) * pairs.b * (1 - pairs.b))
    excess = pairs.observed - pairs.a * pairs.b
    return np.clip(excess / np.where(spread > 0, spread, np.inf), -1, 1)


def _independence(typical: float, pairs: Pairs, correlations: Array, winner: str | None) -> str:
    figure = f"the typical correlation is {typical:.2f}"
    noise = (pairs.rows * correlations**2).sum() <= chdtri(len(correlations), 0.05)
    if typical < _CLOSE:
        state, favoured = f"The events are close to independent ({figure})", "product"
    elif noise:
        state, favoured = (
            f"The events may well be independent ({figure}, as chance gives in so few rows)",
            "product",
        )
    elif typical < _WEAK:
        state, favoured = f"The events are not independent, but only weakly related ({figure})", "product"
    else:
        state, favoured = f"The events are far from independent ({figure})", "optimal"
    if winner is None:
        return f"{state}, and these rows cannot tell the product from the optimum."
    outcome = "the product beats the optimum" if winner == "product" else "the optimum beats the product"
    return f"{state}, {'so' if winner == favoured else 'yet'} {outcome}."


def _departures(pairs: Pairs, correlations: Array, columns: Sequence[str]) -> tuple[Departure, ...]:
    """By the G statistic: the ratio alone would put first two rare events that met once."""
    a, b, both = pairs.a, pairs.b, pairs.observed
    cells = (
        (both, a * b),
        (a - both, a * (1 - b)),
        (b - both, (1 - a) * b),
        (1 - a - b + both, (1 - a) * (1 - b)),
    )
    information = sum(
        np.where(expected > 0, rel_entr(np.maximum(seen, 0), expected), 0) for seen, expected in cells
    )
    evidence = np.where(abs(correlations) > _SAME, 2 * pairs.rows * information, 0)
    chance = chdtri(1, 0.05 / len(evidence))
    found = []
    for at in np.argsort(-evidence, kind="stable")[: min(MOST_DEPARTURES, np.count_nonzero(evidence))]:
        ratio = float(both[at] / (a[at] * b[at]))
        found.append(
            Departure(
                first=columns[pairs.first[at]],
                second=columns[pairs.second[at]],
                ratio=ratio,
                correlation=float(correlations[at]),
                by_chance=bool(evidence[at] < chance),
                words=f"together {_times(ratio)} times as often" if ratio else "never together",
            )
        )
    return tuple(found)


def _times(ratio: float) -> str:
    """Two digits, or as many as show that the ratio is not 1."""
    if ratio >= 10:
        return f"{ratio:,.0f}"
    return next((text for digits in range(2, 6) if float(text := f"{ratio:#.{digits}g}") != 1), "1")
