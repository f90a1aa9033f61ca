"""`jandor score`: one formula's report card."""

import math
import sys
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from dataclasses import asdict
from typing import Any

from ..common import bound, supported
from ..errors import OperatorError
from ..formula import read_with
from ..operators import catalogue_match, check_axioms, operator, truth_table_of
from ..scoring import REFERENCE_FLOOR, TOLERANCE, Score, fit, landmarks, score, worst_regret
from .options import add_formats, add_scoring
from .output import as_json, columns, marked


def add_options(parser: ArgumentParser) -> None:
    add_formats(parser)
    parser.add_argument("formula", metavar="FORMULA", help="the text, or - to read it from standard input")
    parser.add_argument(
        "--param",
        action="append",
        default=[],
        type=_parameter,
        metavar="NAME=VALUE",
        help="set a free parameter",
    )
    parser.add_argument("--fit", action="store_true", help="use the parameters that lose least")
    add_scoring(parser, TOLERANCE)


def run(options: Namespace) -> str:
    text = sys.stdin.read() if options.formula == "-" else options.formula
    try:
        formula, params = read_with(text, dict(options.param))
    except OperatorError as error:
        if error.span and text.strip():
            error.add_note(marked(text, error.span))
        raise
    notes = list(formula.notes)
    settings = {"connective": options.connective, "tolerance": options.tolerance}
    if options.fit:
        best = fit(text, options.prior, options.floor, start=params, **settings)
        op, result = best.operator, best.score
        notes.append(best.note)
    else:
        if missing := [name for name, value in {**formula.parameters, **params}.items() if value is None]:
            raise OperatorError(
                f"The parameter {missing[0]} has no value. Give --param {missing[0]}=VALUE or --fit."
            )
        op = operator(text, params, connective=options.connective)
        result = score(op, options.prior, options.floor, **settings)
    if (other := truth_table_of(op)) and other is not op.connective:
        notes.append(f"This looks like an {other.title}. Score it as one with --connective {other.name}.")
    floored = score(op, options.prior, REFERENCE_FLOOR, **settings) if math.isinf(result.loss) else None
    points = landmarks(op)
    axioms, worst = check_axioms(op, points), worst_regret(op, options.prior, options.floor, result)
    card = {
        "formula": formula.text,
        "latex": op.latex,
        "inputs": formula.inputs,
        "params": dict(op.params),
        "prior": options.prior,
        "connective": options.connective,
        "floor": options.floor,
        **asdict(result),
        "floored_loss": floored and floored.loss,
        "floored_error": floored and floored.error,
        "notes": list(filter(None, notes)),
        "equals": catalogue_match(op, points),
        "verdict": axioms.verdict,
        "axioms": [asdict(check) | {"holds": check.holds} for check in axioms.checks],
        "worst_regret": worst._asdict(),
    }
    return as_json(card) if options.format == "json" else _card_text(card, result, floored, axioms.sentence)


def _card_text(card: dict[str, Any], result: Score, floored: Score | None, verdict: str) -> str:
    lines = [
        ("read as", card["formula"]),
        ("inputs", "a = {}, b = {}".format(*card["inputs"])),
        ("parameters", ", ".join(f"{name} = {value:.6g}" for name, value in card["params"].items())),
        ("loss", _loss(result)),
        (f"at floor {REFERENCE_FLOOR:g}", _loss(floored) if floored else ""),
        ("regret", f"{supported(result.regret, result.error)} nats"),
        ("worst regret", "{regret:.4g} nats at a = {a:g}, b = {b:g}".format(**card["worst_regret"])),
        ("equals", card["equals"]),
        ("verdict", f"{verdict} (checked numerically)"),
        *(
            (f"  {check['name']}", "yes" if check["holds"] else f"no: {check['counterexample']}")
            for check in card["axioms"]
        ),
    ]
    return "\n\n".join(
        filter(None, [columns(line for line in lines if line[1]), result.note, *card["notes"]])
    )


def _loss(result: Score) -> str:
    error = f" ± {bound(result.error)}" if math.isfinite(result.loss) else ""
    return f"{supported(result.loss, result.error)}{error} nats"


def _parameter(text: str) -> tuple[str, float]:
    name, _, value = text.partition("=")
    try:
        return name.strip(), float(value)
    except ValueError:
        raise ArgumentTypeError(f"{text!r} is not NAME=VALUE, such as theta=2") from None
