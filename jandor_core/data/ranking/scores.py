"""The catalogue and the user's operators, ranked by their loss on a table."""

import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from functools import cache, partial
from itertools import islice

import numpy as np
import pandas as pd

from ...catalogue import CATALOGUE, Entry, Parameter
from ...common import Array, Progress, along_line, silent, stage
from ...errors import DataError, OperatorError
from ...operators import Source, check_floor, operator
from ..meaning.assembly import read_table
from ..meaning.choices import Name, Values, Weights
from ..meaning.table import Table
from ..reading.sources import Readable
from .losses import Losses, mean_loss
from .pairs import GROUP, MOST_SINGLE_ROWS, Pairs, count_pairs, resampled_pairs
from .verdict import FEWEST_RESAMPLES, judge

# A resample costs about pairs × (1 + rows / _ROWS_PER_UNIT) units; past the budget there are fewer of them.
_BUDGET = 6e6
_ROWS_PER_UNIT = 20_000
_WEIGHTED_ROWS_PER_UNIT = 500
_BATCH_CELLS, _LARGEST_BATCH = 2**14, 50


@dataclass(frozen=True)
class _Contender:
    title: str
    pair_losses: Callable[[Losses], Array]
    parameter: str = ""
    value: float = math.nan
    note: str = ""


def score_data(
    frame_or_path: Readable | Table,
    *,
    operators: Mapping[str, Source] | None = None,
    floor: float | None = None,
    fit: bool = True,
    resamples: int = 200,
    seed: int = 0,
    progress: Progress | None = None,
    yes: Values = None,
    no: Values = None,
    missing: Values = None,
    weights: Weights = None,
    leave_out: Name | Iterable[Name] = (),
    encoding: str | None = None,
) -> pd.DataFrame:
    """Rank operators by their mean KL(observed θ₁₁ ‖ f(a, b)) over the ordered pairs of yes/no columns.

    Args:
        frame_or_path: A Table, or anything that `read_table` takes: a path, bytes, an open file, a pandas or
            polars DataFrame, or a 2-D array.
        operators: Your own, by name: formulas, or functions of (a, b).
        floor: Clips every estimate to [floor, 1 − floor].
        fit: Whether to fit each family of the catalogue to the table.
        resamples: How many bootstrap resamples give the intervals and the ties.
        seed: For the resamples.
        progress: Told the fraction done, and what is being worked on.
        yes, no, missing, weights, leave_out, encoding: How to read the table, as in `read_table`.

    Returns:
        A DataFrame indexed by operator name, best first. `low` and `high` bound a 95 % interval of the
        `loss`. A family is `fitted` in sample, at `parameter` = `value`. The `attrs` hold `rows`, `columns`,
        `left_out`, `resamples` and `notes`, and the `verdict` with its `best`, `tied`, `correlation` and
        `departures`.

    Raises:
        DataError: If the table cannot be read.

    >>> from jandor_core.data import EXAMPLE
    >>> ranking = score_data(EXAMPLE, fit=False, resamples=20)
    >>> ranking.attrs["best"], round(float(ranking.loss["product"]), 4)
    ('product', 0.0078)
    """
    check_floor(floor)
    progress = progress or silent
    if resamples < 0:
        raise ValueError(f"resamples must be 0 or more, not {resamples}")
    own = _own_contenders(operators or {})
    if isinstance(frame_or_path, Table):
        if leave_out or any(option is not None for option in (yes, no, missing, weights, encoding)):
            raise DataError("A Table is already read. Give the options for reading it to read_table.")
        table = frame_or_path
    else:
        table = read_table(
            frame_or_path,
            progress=stage(progress, 0, 0.2),
            yes=yes,
            no=no,
            missing=missing,
            weights=weights,
            leave_out=leave_out,
            encoding=encoding,
        )
    losses = Losses(count_pairs(table), floor)
    contenders = _catalogue_contenders(losses, fit, stage(progress, 0.2, 0.35)) | own

    per_unit = _ROWS_PER_UNIT if table.weights is None else _WEIGHTED_ROWS_PER_UNIT
    cost = len(losses.pairs.rows) * (1 + len(table.values) / per_unit)
    drawn = min(resamples, max(int(_BUDGET / cost), FEWEST_RESAMPLES))
    samples = _bootstrap(table, contenders, floor, drawn, seed, stage(progress, 0.35, 1))
    result = pd.DataFrame(
        [_row(contender, losses, samples[name]) for name, contender in contenders.items()],
        index=pd.Index(contenders, name="operator"),
    )
    result = result.sort_values("loss", kind="stable")
    result.attrs = {
        "rows": table.rows,
        "columns": table.columns,
        "left_out": dict(table.left_out),
        "resamples": drawn,
        "notes": (*table.notes, *_method_notes(table, len(losses.pairs.rows), drawn, resamples)),
        **judge(result, samples, losses.pairs, table.columns),
    }
    progress(1, "Done")
    return result


def _own_contenders(operators: Mapping[str, Source]) -> dict[str, _Contender]:
    contenders = {}
    for title, source in operators.items():
        name = title
        while name in CATALOGUE or (name != title and name in operators):
            name += " (yours)"
        contenders[name] = _Contender(name, partial(Losses.of_operator, op=operator(source)))
    return contenders


def _catalogue_contenders(losses: Losses, fit: bool, progress: Progress) -> dict[str, _Contender]:
    contenders = {}
    for done, (name, entry) in enumerate(CATALOGUE.items()):
        if entry.parameter is None:
            contenders[name] = _Contender(entry.title, partial(Losses.of_entry, entry=entry, p=math.nan))
        elif fit:
            progress(done / len(CATALOGUE), f"Fitting {entry.title}")
            contenders[name] = _best_member(entry, entry.parameter, losses)
    return contenders


def _best_member(entry: Entry, parameter: Parameter, losses: Losses) -> _Contender:
    loss = cache(lambda p: mean_loss(losses.of_entry(entry, p)))
    best, at_end = along_line(loss, loss, parameter.scan())
    note = f"The best lies at the end of the {at_end}." if at_end else ""
    return _Contender(entry.title, partial(Losses.of_entry, entry=entry, p=best), parameter.name, best, note)


def _bootstrap(
    table: Table,
    contenders: Mapping[str, _Contender],
    floor: float | None,
    resamples: int,
    seed: int,
    progress: Progress,
) -> dict[str, Array]:
    """Each contender's loss on each resample, NaN where it has none. Fitted parameters stay as they are."""
    samples = {name: np.full(resamples, np.nan) for name in contenders}
    drawn = islice(resampled_pairs(table, np.random.default_rng(seed)), resamples)
    # On a small table a call costs more than its arithmetic, so several resamples share one.
    cells = len(table.columns) ** 2 + len(table.values) // GROUP
    step = min(max(_BATCH_CELLS // cells, 1), _LARGEST_BATCH)
    for done in range(0, resamples, step):
        progress(done / resamples, "Resampling the rows")
        batch = list(islice(drawn, step))
        losses = Losses(Pairs.joined(batch), floor)
        for name, contender in contenders.items():
            samples[name][done : done + step] = _mean_losses(contender, batch, losses, floor)
    return samples


def _mean_losses(
    contender: _Contender, batch: list[Pairs], together: Losses, floor: float | None
) -> list[float]:
    """The loss on each resample. If the operator fails on the batch, they are taken one by one."""
    try:
        at_pairs = contender.pair_losses(together)
    except OperatorError:
        if len(batch) == 1:
            return [math.nan]
        return [_mean_losses(contender, [pairs], Losses(pairs, floor), floor)[0] for pairs in batch]
    ends = np.cumsum([len(pairs.rows) for pairs in batch])
    return [mean_loss(part) for part in np.split(at_pairs, ends[:-1], axis=-1)]


def _row(contender: _Contender, losses: Losses, samples: Array) -> dict[str, object]:
    try:
        at_pairs = contender.pair_losses(losses)
    except OperatorError as error:
        loss, remark = math.nan, str(error)
    else:
        loss, remark = mean_loss(at_pairs), _remark(at_pairs, samples)
    low, high = _interval(loss, samples[~np.isnan(samples)])
    return {
        "title": contender.title,
        "loss": loss,
        "low": low,
        "high": high,
        "parameter": contender.parameter,
        "value": float(contender.value),
        "fitted": bool(contender.parameter),
        "note": f"{contender.note} {remark}".strip(),
    }


def _remark(at_pairs: Array, samples: Array) -> str:
    if share := np.isinf(at_pairs).mean():
        ordered = 2 * at_pairs.shape[-1]
        return f"Rules out what was observed in {round(share * ordered):,} of {ordered:,} pairs."
    counts = {"Infinite": np.isinf(samples).sum(), "Undefined": np.isnan(samples).sum()}
    return " ".join(
        f"{what} in {count} of {len(samples)} resamples." for what, count in counts.items() if count
    )


def _interval(loss: float, samples: Array) -> tuple[float, float]:
    """The middle 95 % of the resampled losses, moved so that their median is the table's own loss.

    Sampling noise only ever adds to a divergence, so a resample loses more than its table on average.
    """
    if math.isnan(loss) or not len(samples):
        return math.nan, math.nan
    low, median, high = np.quantile(samples, [0.025, 0.5, 0.975], method="nearest").tolist()
    shift = loss - median if math.isfinite(loss - median) else 0.0
    return min(max(low + shift, 0.0), loss), max(high + shift, loss)


def _method_notes(table: Table, pairs: int, drawn: int, asked: int) -> list[str]:
    notes = []
    if apart := math.comb(len(table.columns), 2) - pairs:
        notes.append(f"{2 * apart:,} ordered pairs of columns have no row in common, and are left out.")
    if drawn < asked:
        notes.append(f"The table is large, so the intervals rest on {drawn} resamples instead of {asked}.")
    if drawn and table.weights is None and table.rows > MOST_SINGLE_ROWS:
        notes.append(f"The table is long, so its rows are resampled in random groups of {GROUP}.")
    return notes
