"""League results for the page: freshly computed, or stored with the package so that it opens at once.

`python -m components.state.standings` computes the stored ones again. A test keeps them current.
"""

import json
import math
from functools import cache
from pathlib import Path
from typing import Any, TypedDict

import numpy as np

from jandor_core import league_table
from jandor_core.catalogue import CATALOGUE
from jandor_core.common import Progress, silent, stage
from jandor_core.operators import check_axioms, operator
from jandor_core.pointwise import PRIORS
from jandor_core.scoring import TOLERANCE, Row, loss_curve

STORED = Path(__file__).with_suffix(".json")


class Settings(TypedDict):
    prior: str
    floor: float | None
    tolerance: float
    samples: int


class Standings(TypedDict):
    settings: Settings
    rows: list[Row]
    """The catalogue's rows as ANDs, each with the verdict on its `axioms`, passed through `pack`."""
    curves: dict[str, list[list[float | None]]]
    """Each family's parameter values and their losses, None where infinite."""


def compute(settings: Settings, progress: Progress = silent) -> Standings:
    table = league_table(**settings, progress=stage(progress, 0, 0.8))
    families = [(entry, entry.parameter) for entry in CATALOGUE.values() if entry.parameter]
    curves = {}
    for done, (entry, parameter) in enumerate(families):
        progress(0.8 + 0.1 * done / len(families), f"The curve of {entry.title}")
        curve = np.array(loss_curve(entry, parameter, settings["prior"], settings["floor"])).tolist()
        curves[entry.name] = [
            [float(f"{x:.6g}") if math.isfinite(x) else None for x in part] for part in curve
        ]
    rows: list[Row] = []
    for row in table.drop(columns="rank").reset_index().to_dict("records"):
        progress(0.9 + 0.1 * len(rows) / len(table), f"The axioms of {row['title']}")
        member = operator(row["name"], params_of(row))
        rows.append(pack(row | {"axioms": check_axioms(member).verdict}))
    return Standings(settings=settings, rows=rows, curves=curves)


def params_of(row: Any) -> dict[str, float]:
    """The parameter of a family's best member."""
    return {row["parameter"]: row["value"]} if row["parameter"] else {}


@cache
def stored(prior: str) -> Standings:
    standings: Standings = json.loads(STORED.read_text(encoding="utf-8"))[prior]
    return standings


def rank_of(prior: str, loss: float, floored_loss: float) -> tuple[int, int]:
    """The place that an operator would take in the stored league, and the size of the league with it."""
    rows = [unpack(row) for row in stored(prior)["rows"]]
    column, own = ("loss", loss) if math.isfinite(loss) else ("floored_loss", floored_loss)
    # A finite row has no floored loss, and so counts as ahead of an infinite one.
    return 1 + sum(not row[column] >= own - TOLERANCE for row in rows), len(rows) + 1


def pack(row: Any) -> Row:
    """A row for JSON, which has no NaN and no infinity."""
    return {
        key: [str(value)] if isinstance(value, float) and not math.isfinite(value) else value
        for key, value in row.items()
    }


def unpack(row: Row) -> Row:
    return {key: float(value[0]) if isinstance(value, list) else value for key, value in row.items()}


if __name__ == "__main__":
    computed = {
        prior: compute(Settings(prior=prior, floor=None, tolerance=TOLERANCE, samples=0)) for prior in PRIORS
    }
    # One row to a line keeps the file short, and its changes readable.
    text = json.dumps(computed, ensure_ascii=False).replace('{"name"', '\n{"name"').replace("]], ", "]],\n")
    STORED.write_text(text.replace(" \n", "\n") + "\n", encoding="utf-8")
