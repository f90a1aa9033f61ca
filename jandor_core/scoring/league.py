"""The league: every fixed operator, the best member of every family, and the caller's own, by loss."""

import math
from collections.abc import Iterable, Mapping
from typing import Any, TypeAlias

import numpy as np
import pandas as pd

from ..catalogue import CATALOGUE, Entry, Parameter
from ..common import Array, Progress, silent
from ..errors import OperatorError
from ..operators import CatalogueOperator, Operator, Source, check_floor, operator
from ..pointwise import connective_named, prior_named
from .fitting import fit
from .sampling import sampled_loss
from .scores import REFERENCE_FLOOR, TOLERANCE, Score, per_cent_above, rough_loss, score

PAPER_TABLE = {
    "optimal": 0.0203,
    "product": 0.0272,
    "hamacher_product": 0.0416,
    "minimum": 0.0691,
    "lukasiewicz": 0.5183,
}
"""Table 1 of the paper as printed, to show beside the computed losses."""

Row: TypeAlias = dict[str, Any]


def league_table(
    prior: str = "paper",
    floor: float | None = None,
    *,
    connective: str = "and",
    operators: Mapping[str, Source] | None = None,
    tolerance: float = TOLERANCE,
    samples: int = 0,
    seed: int = 0,
    progress: Progress = silent,
) -> pd.DataFrame:
    """Score the catalogue and `operators`, best first, indexed by name.

    Args:
        prior, floor, connective, tolerance: As for `score`.
        operators: Your own, by name. One that cannot be scored gets NaN and a note.
        samples, seed: With `samples`, each row is also checked by Monte Carlo.
        progress: Called with the fraction done and a message.

    Returns:
        A DataFrame with the columns that docs/library.md lists.

    >>> table = league_table(operators={"mine": "a*b^1.1"})
    >>> table.index[0], round(float(table.loc["product", "loss"]), 6)
    ('optimal', 0.027189)
    """
    check_floor(floor)
    if samples < 0 or samples == 1:
        raise ValueError(f"samples must be 0, or 2 or more, not {samples}")
    if taken := CATALOGUE.keys() & (operators or {}).keys():
        raise ValueError(f"{min(taken)!r} is a catalogue name; give your operator another")
    judge = Judge(prior, floor, connective, tolerance, samples, seed)
    rows: list[Row] = []
    count = len(CATALOGUE) + len(operators or {})
    for entry in CATALOGUE.values():
        progress(len(rows) / count, entry.title)
        rows.append(judge.catalogue_row(entry))
    for name, source in (operators or {}).items():
        progress(len(rows) / count, name)
        rows.append(judge.own_row(name, source))
    progress(1, "Done")
    return ranked(rows)


def ranked(rows: Iterable[Row]) -> pd.DataFrame:
    """Rows in order of loss, and infinite ones by their loss at the reference floor. Ties share a rank."""
    table = pd.DataFrame(rows).set_index("name")
    key = table[["loss", "floored_loss"]].round(9)
    table = table.loc[key.sort_values(["loss", "floored_loss"], kind="stable").index]
    first_of_tie = ~key.loc[table.index].duplicated()
    table.insert(0, "rank", np.maximum.accumulate(np.where(first_of_tie, np.arange(1, len(table) + 1), 0)))
    return table


def loss_curve(entry: Entry, parameter: Parameter, prior: str, floor: float | None) -> tuple[Array, Array]:
    """A family's loss along the useful part of its range, accurate enough to plot."""
    values = np.union1d(np.linspace(*parameter.slider, 41), parameter.scan())
    values = values[(parameter.slider[0] <= values) & (values <= parameter.slider[1])]
    members = (CatalogueOperator(entry=entry, params={parameter.name: value}) for value in values)
    return values, np.array([rough_loss(member, prior_named(prior), floor) for member in members])


class Judge:
    """Makes the league's rows under one choice of settings."""

    def __init__(
        self,
        prior: str,
        floor: float | None = None,
        connective: str = "and",
        tolerance: float = TOLERANCE,
        samples: int = 0,
        seed: int = 0,
    ) -> None:
        self.prior, self.connective = prior_named(prior), connective_named(connective)
        self.floor, self.tolerance, self.samples, self.seed = floor, tolerance, samples, seed

    def catalogue_row(self, entry: Entry) -> Row:
        if entry.parameter is None:
            op = CatalogueOperator(entry=entry, connective=self.connective)
            printed = PAPER_TABLE.get(entry.name, math.nan) if self.prior.name == "paper" else math.nan
            return self._row(entry.name, op.title, "fixed", op, self._score(op, self.floor)) | {
                "paper": printed
            }
        best = fit(
            entry.name, self.prior.name, self.floor, connective=self.connective.name, tolerance=self.tolerance
        )
        row = self._row(entry.name, entry.title, "family", best.operator, best.score)
        name = entry.parameter.name
        return row | {
            "parameter": name,
            "value": best.params[name],
            "note": f"{row['note']} {best.note}".strip(),
        }

    def own_row(self, name: str, source: Source, params: Mapping[str, float] | None = None) -> Row:
        try:
            op = operator(source, params, connective=self.connective.name)
            return self._row(name, name, "own", op, self._score(op, self.floor))
        except OperatorError as error:
            return self._row(name, name, "own", None, Score(math.nan, math.nan, math.nan, note=str(error)))

    def _score(self, op: Operator, floor: float | None) -> Score:
        return score(op, self.prior.name, floor, tolerance=self.tolerance)

    def _row(self, name: str, title: str, kind: str, op: Operator | None, result: Score) -> Row:
        floored = self._score(op, REFERENCE_FLOOR) if op and math.isinf(result.loss) else None
        row = {
            "name": name,
            "title": title,
            "kind": kind,
            "parameter": "",
            "value": math.nan,
            "loss": result.loss,
            "error": result.error,
            "regret": result.regret,
            "percent_above": per_cent_above(result.regret, self.prior),
            "paper": math.nan,
            "infinite_mass": result.infinite_mass,
            "floored_loss": floored.loss if floored else math.nan,
            "floored_error": floored.error if floored else math.nan,
            "note": result.note,
        }
        if self.samples and op:
            # An infinite loss has no mean to sample, so its row is checked at the reference floor.
            floor = REFERENCE_FLOOR if floored else self.floor
            row["sampled_loss"], row["sampled_error"] = sampled_loss(
                op, self.prior, floor, self.samples, self.seed
            )
        return row
