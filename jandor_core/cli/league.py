"""`jandor league`: the catalogue in order of its loss."""

import math
from argparse import ArgumentParser, Namespace

from ..common import bound, supported
from ..exports import floored, league_float, league_latex, percent_above, sampled
from ..scoring import REFERENCE_FLOOR, TOLERANCE, Judge, league_table
from .options import add_formats, add_scoring
from .output import blank_if_nan, columns, progress_bar
from .rankings import add_entrants, exported, member, own_operators, row_notes


def add_options(parser: ArgumentParser) -> None:
    add_formats(parser, "CSV", "LaTeX")
    parser.add_argument(
        "--with-caption",
        action="store_true",
        help="with --latex: a table for a paper, captioned with its settings, in place of the bare tabular",
    )
    parser.add_argument(
        "--samples", type=int, default=0, metavar="N", help="check each row with N Monte Carlo draws"
    )
    add_scoring(parser, TOLERANCE)
    add_entrants(parser)


def run(options: Namespace) -> str:
    if options.with_caption and options.format != "latex":
        raise ValueError("--with-caption goes with --latex")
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
    if options.with_caption:
        settings = ("prior", "floor", "connective", "tolerance", "samples", "seed")
        return league_float(table, Judge(**{name: getattr(options, name) for name in settings}))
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
        f"at floor {REFERENCE_FLOOR:g}": lambda row: blank_if_nan(row["floored_loss"], floored(row)),
    } | ({"Monte Carlo": sampled} if options.samples else {})
    rows = [[cell(row) for cell in cells.values()] for row in table.to_dict("records")]
    return "\n\n".join([columns([list(cells), *rows], right=[0, *range(3, len(cells))]), row_notes(table)])
