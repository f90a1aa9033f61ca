"""Options that several commands take."""

from argparse import ArgumentParser

from ..pointwise import CONNECTIVES, PRIORS


def add_formats(parser: ArgumentParser, *formats: str) -> None:
    """--json, and a flag for each of `formats`. The choice is `options.format`."""
    parser.set_defaults(format="text")
    group = parser.add_mutually_exclusive_group()
    for form in ("JSON", *formats):
        name = form.lower()
        group.add_argument(f"--{name}", dest="format", action="store_const", const=name, help=f"print {form}")


def add_prior(parser: ArgumentParser) -> None:
    parser.add_argument("--prior", choices=PRIORS, default="paper", help="the prior on θ (default: paper)")


def add_floor(parser: ArgumentParser) -> None:
    parser.add_argument("--floor", type=float, help="clip estimates to [FLOOR, 1 − FLOOR]")


def add_seed(parser: ArgumentParser) -> None:
    parser.add_argument("--seed", type=int, default=0, help="for the random draws (default: 0)")


def add_scoring(parser: ArgumentParser, tolerance: float) -> None:
    add_prior(parser)
    parser.add_argument(
        "--connective", choices=CONNECTIVES, default="and", help="what to score as (default: and)"
    )
    parser.add_argument(
        "--tolerance", type=float, default=tolerance, help=f"the error to aim for (default: {tolerance:g})"
    )
    add_floor(parser)
