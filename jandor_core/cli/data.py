"""`jandor data`: the catalogue in order of its loss on a user's table."""

import sys
from argparse import ArgumentParser, Namespace
from pathlib import Path

from ..data import score_data
from .options import add_floor, add_formats
from .output import blank_if_nan, columns, printable, progress_bar
from .rankings import add_entrants, exported, member, own_operators, row_notes


def add_options(parser: ArgumentParser) -> None:
    add_formats(parser, "CSV")
    parser.add_argument("file", metavar="FILE", type=Path, help="a CSV, TSV or xlsx file")
    parser.add_argument(
        "--resamples", type=int, default=200, metavar="N", help="bootstrap resamples (default: 200)"
    )
    add_floor(parser)
    add_entrants(parser)


def run(options: Namespace) -> str:
    with progress_bar() as progress:
        table = score_data(
            options.file,
            operators=own_operators(options.operators, "and"),
            floor=options.floor,
            resamples=options.resamples,
            seed=options.seed,
            progress=progress,
        )
    about = table.attrs
    remarks = [*about["notes"], *(f"Left out {name!r}: {why}." for name, why in about["left_out"].items())]
    if options.format != "text":
        for remark in remarks:
            print(printable(remark), file=sys.stderr)
        return exported(table, options.format)
    rows = [
        (
            member(row) + (" *" if row["fitted"] else ""),
            f"{row['loss']:.6f}",
            blank_if_nan(row["low"], f"{row['low']:.4f} to {row['high']:.4f}"),
        )
        for row in table.to_dict("records")
    ]
    heading = [f"{about['rows']:,} rows, {len(about['columns'])} yes/no columns", *map(printable, remarks)]
    ranking = columns([("operator", "loss (nats)", "95 % interval"), *rows], right=[1])
    return "\n\n".join(["\n".join(heading), ranking, f"* Fitted in sample.\n{row_notes(table)}"])
