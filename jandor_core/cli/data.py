"""`jandor data`: the catalogue in order of its loss on a user's table."""

import sys
from argparse import Action, ArgumentParser, Namespace
from pathlib import Path
from typing import Any

import pandas as pd

from ..data import Column, Table, TooFewEvents, read_table, score_data
from .options import add_floor, add_formats
from .output import as_json, blank_if_nan, columns, printable, progress_bar
from .rankings import add_entrants, exported, member, own_operators, row_notes

_ROLES = ("yes", "no", "missing")
_MOST_VALUES = 6


class _InColumn(Action):
    """`--yes-in COLUMN VALUE` adds to the same list as `--yes VALUE`."""

    def __call__(self, parser: ArgumentParser, options: Namespace, values: Any, flag: Any = None) -> None:
        setattr(options, self.dest, [*getattr(options, self.dest), dict([values])])


def add_options(parser: ArgumentParser) -> None:
    parser.usage = "%(prog)s FILE [options]"
    add_formats(parser, "CSV")
    parser.add_argument(
        "file", metavar="FILE", nargs="?", help="CSV, TSV, xlsx, ARFF or baskets; - for standard input"
    )
    parser.add_argument(
        "--resamples", type=int, default=200, metavar="N", help="bootstrap resamples (default: 200)"
    )
    add_floor(parser)
    add_entrants(parser)

    group = parser.add_argument_group("reading the table")
    group.add_argument("--columns", action="store_true", help="show how each column is read, and stop")
    many: dict[str, Any] = {"nargs": "+", "action": "extend", "default": []}
    for role in _ROLES:
        group.add_argument(f"--{role}", metavar="VALUE", help=f"values that mean {role}", **many)
        group.add_argument(
            f"--{role}-in",
            dest=role,
            nargs=2,
            action=_InColumn,
            metavar=("COLUMN", "VALUE"),
            help="the same, in one column only",
        )
    weights = group.add_mutually_exclusive_group()
    weights.add_argument("--weights", metavar="COLUMN", help="the column of counts or weights")
    weights.add_argument(
        "--unweighted", dest="weights", action="store_const", const=False, help="count each row once"
    )
    group.add_argument("--leave-out", metavar="COLUMN", help="columns not to use", **many)
    group.add_argument("--encoding", metavar="NAME", help="the text's encoding, such as cp1251")


def run(options: Namespace) -> str:
    file = options.file or _swallowed_file(options)
    choices = {name: getattr(options, name) for name in (*_ROLES, "weights", "leave_out", "encoding")}
    with progress_bar() as progress:
        try:
            table = read_table(sys.stdin.buffer if file == "-" else file, progress=progress, **choices)
        except TooFewEvents as refusal:
            if options.columns and refusal.table:
                return _reading(refusal.table, options.format)
            raise
        if options.columns:
            return _reading(table, options.format)
        ranking = score_data(
            table,
            operators=own_operators(options.operators, "and"),
            floor=options.floor,
            resamples=options.resamples,
            seed=options.seed,
            progress=progress,
        )
    about = ranking.attrs
    remarks = [*about["notes"], *(f"Left out {name!r}: {why}." for name, why in about["left_out"].items())]
    if options.format != "text":
        for remark in remarks:
            print(printable(remark), file=sys.stderr)
        return exported(ranking, options.format)

    heading = [f"{about['rows']:,} rows, {len(about['columns'])} yes/no columns", *remarks]
    parts = [
        "\n".join(map(printable, heading)),
        "\n".join(map(printable, about["verdict"])),
        _ranked(ranking, fitted=False),
        _ranked(ranking, fitted=True),
        _departures(about["departures"]),
        row_notes(ranking),
    ]
    return "\n\n".join(filter(None, parts))


def _swallowed_file(options: Namespace) -> str:
    """In `--missing 98 99 FILE`, the flag takes FILE for one more value."""
    for values in (options.yes, options.no, options.missing, options.leave_out):
        for value in values[:0:-1]:
            if isinstance(value, str) and Path(value).is_file():
                values.remove(value)
                return value
    raise ValueError("Name the table's file: jandor data FILE [options]")


def _ranked(ranking: pd.DataFrame, fitted: bool) -> str:
    rows = [
        (
            member(row),
            f"{row['loss']:.6f}",
            blank_if_nan(row["low"], f"{row['low']:.4f} to {row['high']:.4f}"),
            "tied with the first" if name in ranking.attrs["tied"] else "",
        )
        for name, row in ranking[ranking["fitted"] == fitted].iterrows()
    ]
    kind = "fitted in sample" if fitted else "fixed operator"
    return columns([(kind, "loss (nats)", "95 % interval", ""), *rows], right=[1])


def _departures(pairs: list[dict[str, Any]]) -> str:
    lines = [
        f"  {pair['first']} and {pair['second']}: {pair['words']}" + " (may be chance)" * pair["by_chance"]
        for pair in pairs
    ]
    return "\n".join(["Furthest from independence:", *map(printable, lines)]) if lines else ""


def _reading(table: Table, form: str) -> str:
    if form == "json":
        return as_json(
            [
                vars(column) | {"values": [each._asdict() for each in column.values]}
                for column in table.reading
            ]
        )
    rows = [(column.name, column.role, _values(column), column.why) for column in table.reading]
    heading = ("column", "read as", "values", "why")
    if form == "csv":
        return exported(pd.DataFrame(rows, columns=heading).set_index("column"), form)
    remarks = dict.fromkeys([*table.notes, *map(str, table.suggestions)])
    return "\n".join([columns([heading, *rows]), "", *map(printable, remarks)])


def _values(column: Column) -> str:
    shown = column.values[: _MOST_VALUES if len(column.values) <= _MOST_VALUES else 2]
    parts = [
        f"{each.text[:30] or '(empty)'}{f' → {each.meaning}' if each.meaning else ''} ({each.rows:,})"
        for each in shown
    ]
    return ", ".join(parts + ["…"] * (len(shown) < len(column.values)))
