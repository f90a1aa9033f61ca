"""The command line's grammar."""

from argparse import ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Callable, Sequence
from pathlib import Path

from ..pointwise import CONNECTIVES, PRIORS
from ..scoring import TOLERANCE
from . import commands


def parse(argv: Sequence[str]) -> Namespace:
    parser = ArgumentParser(
        prog="jandor", description="The optimal AND, and a fair score for any other guess."
    )
    subparsers = parser.add_subparsers(required=True, metavar="COMMAND")

    def add(name: str, command: Callable[[Namespace], str], about: str, *formats: str) -> ArgumentParser:
        sub = subparsers.add_parser(name, help=about, description=about, allow_abbrev=False)
        sub.set_defaults(command=command, format="text")
        group = sub.add_mutually_exclusive_group()
        for form in ("JSON", *formats):
            group.add_argument(
                f"--{form.lower()}",
                dest="format",
                action="store_const",
                const=form.lower(),
                help=f"print {form}",
            )
        return sub

    points = []
    for connective in CONNECTIVES.values():
        point = add(connective.name, commands.point, f"the best guess for P({connective.event})")
        point.add_argument(
            "probabilities", nargs="+", type=float, metavar="P", help="each event's probability"
        )
        point.set_defaults(connective=connective.name)
        points.append(point)

    score = add("score", commands.report_card, "score a formula or a catalogue name, and check its axioms")
    score.add_argument("formula", metavar="FORMULA", help="the text, or - to read it from standard input")
    score.add_argument(
        "--param",
        action="append",
        default=[],
        type=_parameter,
        metavar="NAME=VALUE",
        help="set a free parameter",
    )
    score.add_argument("--fit", action="store_true", help="use the parameters that lose least")

    league = add("league", commands.league, "rank the catalogue by its loss", "CSV", "LaTeX")
    league.add_argument(
        "--samples", type=int, default=0, metavar="N", help="check each row with N Monte Carlo draws"
    )

    data = add("data", commands.data, "rank the catalogue on a table of yes/no columns", "CSV")
    data.add_argument("file", metavar="FILE", type=Path, help="a CSV, TSV or xlsx file")
    data.add_argument(
        "--resamples", type=int, default=200, metavar="N", help="bootstrap resamples (default: 200)"
    )

    for sub in (*points, score, league):
        sub.add_argument("--prior", choices=PRIORS, default="paper", help="the prior on θ (default: paper)")
    for sub in (score, league):
        sub.add_argument(
            "--connective", choices=CONNECTIVES, default="and", help="what to score as (default: and)"
        )
        sub.add_argument(
            "--tolerance",
            type=float,
            default=TOLERANCE,
            help=f"the error to aim for (default: {TOLERANCE:g})",
        )
    for sub in (score, league, data):
        sub.add_argument("--floor", type=float, help="clip estimates to [FLOOR, 1 − FLOOR]")
    for sub in (league, data):
        sub.add_argument(
            "--operators", type=Path, metavar="FILE", help="add the operators exported from the dashboard"
        )
        sub.add_argument("--seed", type=int, default=0, help="for the random draws (default: 0)")

    return parser.parse_args([_shielded(word) for word in argv])


def _shielded(word: str) -> str:
    """A leading space keeps argparse from taking a formula such as -log(a) for an option."""
    return f" {word}" if word.startswith("-") and word[1:2] != "-" and word not in ("-", "-h") else word


def _parameter(text: str) -> tuple[str, float]:
    name, _, value = text.partition("=")
    try:
        return name.strip(), float(value)
    except ValueError:
        raise ArgumentTypeError(f"{text!r} is not NAME=VALUE, such as theta=2") from None
