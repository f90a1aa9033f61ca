"""One function for each subcommand: options in, the text to print out."""

import math
import sys
from argparse import Namespace
from dataclasses import asdict
from pathlib import Path
from typing import Any

import pandas as pd

from ..common import bound, supported
from ..data import score_data
from ..errors import OperatorError
from ..exports import league_latex, percent_above, sampled, to_csv
from ..formula import read
from ..operators import Operator, catalogue_match, check_axioms, load_saved, operator, truth_table_of
from ..pointwise import CONNECTIVES, frechet_bounds, independent, optimal_loss, optimum
from ..scoring import REFERENCE_FLOOR, Score, fit, league_table, score, worst_regret
from .output import as_json, blank_if_nan, columns, marked, printable, progress_bar


def point(options: Namespace) -> str:
    events, connective = options.probabilities, CONNECTIVES[options.connective]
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


def report_card(options: Namespace) -> str:
    text = sys.stdin.read() if options.formula == "-" else options.formula
    try:
        formula = read(text)
    except OperatorError as error:
        if error.span and text.strip():
            error.add_note(marked(text, error.span))
        raise
    params, notes = dict(options.param), list(formula.notes)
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
    axioms, worst = check_axioms(op), worst_regret(op, options.prior, options.floor)
    card = {
        "formula": formula.text,
        "latex": op.latex,
        "inputs": formula.inputs,
        "params": dict(op.params),
        "prior": options.prior,
        "connective": options.connective,
        "floor": options.floor,
        **asdict(result),
        "notes": list(filter(None, notes)),
        "equals": catalogue_match(op),
        "verdict": axioms.verdict,
        "axioms": [asdict(check) | {"holds": check.holds} for check in axioms.checks],
        "worst_regret": worst._asdict(),
    }
    return as_json(card) if options.format == "json" else _card_text(card, result, axioms.sentence)


def _card_text(card: dict[str, Any], result: Score, verdict: str) -> str:
    error = f" ± {bound(result.error)}" if math.isfinite(result.loss) else ""
    lines = [
        ("read as", card["formula"]),
        ("inputs", "a = {}, b = {}".format(*card["inputs"])),
        ("parameters", ", ".join(f"{name} = {value:.6g}" for name, value in card["params"].items())),
        ("loss", f"{supported(result.loss, result.error)}{error} nats"),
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


def league(options: Namespace) -> str:
    with progress_bar() as progress:
        table = league_table(
            options.prior,
            options.floor,
            connective=options.connective,
            operators=_own(options.operators, options.connective),
            tolerance=options.tolerance,
            samples=options.samples,
            seed=options.seed,
            progress=progress,
        )
    if options.format != "text":
        return league_latex(table) if options.format == "latex" else _exported(table, options.format)
    cells = {
        "#": lambda row: str(row["rank"]),
        "operator": _member,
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
    return "\n\n".join([columns([list(cells), *rows], right=[0, *range(3, len(cells))]), _notes(table)])


def data(options: Namespace) -> str:
    with progress_bar() as progress:
        table = score_data(
            options.file,
            operators=_own(options.operators, "and"),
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
        return _exported(table, options.format)
    rows = [
        (
            _member(row) + (" *" if row["fitted"] else ""),
            f"{row['loss']:.6f}",
            blank_if_nan(row["low"], f"{row['low']:.4f} to {row['high']:.4f}"),
        )
        for row in table.to_dict("records")
    ]
    heading = [f"{about['rows']:,} rows, {len(about['columns'])} yes/no columns", *map(printable, remarks)]
    ranking = columns([("operator", "loss (nats)", "95 % interval"), *rows], right=[1])
    return "\n\n".join(["\n".join(heading), ranking, f"* Fitted in sample.\n{_notes(table)}"])


def _own(file: Path | None, connective: str) -> dict[str, Operator]:
    operators = load_saved(file.read_bytes()) if file else []
    return {op.name: op.operator() for op in operators if op.connective == connective}


def _exported(table: pd.DataFrame, form: str) -> str:
    return to_csv(table) if form == "csv" else as_json(table.reset_index().to_dict("records"))


def _member(row: Any) -> str:
    return (
        f"{row['title']} ({row['parameter']} = {row['value']:.5g})" if row["parameter"] else str(row["title"])
    )


def _notes(table: pd.DataFrame) -> str:
    noted = table[table["note"] != ""]
    return "\n".join(
        printable(f"{title}: {note}") for title, note in zip(noted["title"], noted["note"], strict=True)
    )
