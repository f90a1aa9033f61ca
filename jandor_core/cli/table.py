"""`jandor table`: the best guess for a table, from its totals."""

from argparse import ArgumentParser, Namespace
from dataclasses import asdict

import numpy as np

from ..joint import TOLERANCE, optimal_table, with_error
from .options import add_formats, add_seed
from .output import as_json, columns, printable, progress_bar


def add_options(parser: ArgumentParser) -> None:
    add_formats(parser)
    for name in ("row", "column"):
        about = f"the {name} totals, as counts or shares: 40 60, or with labels: yes=40 no=60"
        parser.add_argument(f"--{name}s", nargs="+", required=True, metavar="TOTAL", help=about)
    add_seed(parser)
    parser.add_argument(
        "--tolerance",
        type=float,
        default=TOLERANCE,
        help=f"the largest standard error (default: {TOLERANCE:g})",
    )


def run(options: Namespace) -> str:
    with progress_bar() as progress:
        totals = "\t".join(options.rows), "\t".join(options.columns)
        table = optimal_table(*totals, options.seed, tolerance=options.tolerance, progress=progress)
    if options.format == "json":
        fields = {name: value for name, value in asdict(table).items() if name not in ("edges", "mass")}
        return as_json({name: np.asarray(value).tolist() for name, value in fields.items()})
    rows = [
        (label, *map(with_error, means, errors))
        for label, means, errors in zip(table.row_labels, table.mean, table.error, strict=True)
    ]
    losses = [
        ("expected loss", f"{with_error(table.loss, table.loss_error)} nats"),
        ("regret of independence", f"{with_error(table.regret, table.regret_error)} nats"),
    ]
    parts = [
        columns([("", *table.column_labels), *rows]),
        columns(losses),
        "\n".join(map(printable, table.notes)),
    ]
    return "\n\n".join(parts)
