"""`jandor league`: the catalogue in order of its loss."""

import math
from argparse import ArgumentParser, Namespace

from ..common import bound, supported
from ..exports import league_latex, percent_above, sampled
from ..scoring import REFERENCE_FLOOR, TOLERANCE, league_table
from .options import add_formats, add_scoring
from .output import blank_if_nan, columns, progress_bar
from .rankings import add_entrants, exported, member, own_operators, row_notes


def add_options(parser: ArgumentParser) -> None:
    add_formats(parser, "CSV", "LaTeX")
    parser.add_argument(
        "--samples", type=int, default=0, metavar="N", help="check each row with N Monte Carlo draws"
    )
    add_scoring(parser, TOLERANCE)
    add_entrants(parser)


def run(options: Namespace) -> str:
    with progress_bar() as progress:
        table = league_table(
            options.prior,
            options.floor,
            connective=options.connective,
            operators=own_operators(options.operators, options.connective),
            tolerance=options.tolerance,
            samples=options.samples,
            seed=options.seed,
            progress=progress,
        )
    if options.format != "text":
        return league_latex(table) if options.format == "latex" else exported(table, options.format)
    cells = {
        "#": lambda row: str(row["rank"]),
        "operator": member,
        "loss (nats)": lambda row: supported(row["loss"], row["error"]),
        "error": lambda row: bound(row["error"]) if math.isfinite(row["loss"]) else "",
        "regret": lambda row: supported(row["regret"], row["error"]),
        "% above": percent_above,
        "paper": lambda row: blank_if_nan(row["paper"], f"{row['paper']:.4f}"),
        f"at floor {REFERENCE_FLOOR:g}": lambda row: blank_if_nan(
            row["floored_loss"], supported(row["floored_loss"], row["floored_error"], most=6)
        ),
    } | ({"Monte Carlo": sampled} if options.samples else {})
    rows = [[cell(row) for cell in cells.values()] for row in table.to_dict("records")]
    return "\n\n".join([columns([list(cells), *rows], right=[0, *range(3, len(cells))]), row_notes(table)])
