"""`jandor and`, `or` and `implies`: the best guess at one point."""

import math
from argparse import ArgumentParser, Namespace

from ..pointwise import CONNECTIVES, frechet_bounds, independent, optimal_loss, optimum
from .options import add_formats, add_prior
from .output import as_json, columns


def add_options(parser: ArgumentParser) -> None:
    add_formats(parser)
    parser.add_argument("probabilities", nargs="+", type=float, metavar="P", help="each event's probability")
    add_prior(parser)


def run(options: Namespace) -> str:
    events, connective = options.probabilities, CONNECTIVES[options.command]
    if len(events) < 2 or any(map(math.isnan, events)):
        raise ValueError("give the probabilities of at least two events, such as 0.3 0.6")
    choices = {"prior": options.prior, "connective": connective.name}
    best, loss = optimum(*events, **choices), optimal_loss(*events, **choices)
    lo, hi = frechet_bounds(*events, connective=connective.name)
    product = independent(events, connective)
    if options.format == "json":
        numbers = {"optimal_loss": loss, "lo": lo, "hi": hi, "independent": product}
        return as_json({f"optimal_{connective.name}": best, **numbers, "probabilities": events, **choices})
    return columns(
        [
            (f"optimal {connective.title}", f"{best:.10g}"),
            ("expected loss", f"{loss:.7g} nats"),
            ("bounds", f"[{lo:.10g}, {hi:.10g}]"),
            ("if independent", f"{product:.10g}"),
        ]
    )
