"""The league's result in a sentence."""

import math
from typing import Any

from jandor_core.common import typeset
from jandor_core.exports import percent_above, rounded
from jandor_core.formula import symbol
from jandor_core.scoring import Judge, Row

from ..figures.league import role
from ..state.standings import unpack
from ..widgets import number, quantity, term
from .league_table import listed

_DUALS = {
    ("or", "t-norm"): ("t-conorm", "The OR 1 − T(1 − a, 1 − b) of a t-norm T."),
    ("or", "copula"): ("co-copula", "The OR 1 − C(1 − a, 1 − b) of a copula C."),
    ("implies", "t-norm"): ("implication from a t-norm", "The implication 1 − T(a, 1 − b) of a t-norm T."),
    ("implies", "copula"): ("implication from a copula", "The implication 1 − C(a, 1 − b) of a copula C."),
}


def verdict(packed: list[Row], only: str, judge: Judge) -> list[Any]:
    rows, prior = listed(packed, only), judge.prior
    best, runner_up = rows[:2]
    product = next(row for row in rows if row["name"] == "product")
    dual = _DUALS.get((judge.connective.name, only))
    kind = term(only, *(dual or ())) if only else judge.connective.title
    words = [
        "Under the paper’s " if prior.name == "paper" else f"Under the {prior.title} ",
        term("prior"),
        *([" and a ", term("floor"), f" of {number(judge.floor, 15)}"] if judge.floor else []),
        *[", the best ", kind, " here is ", *_named(best, prior.name), ": it loses "],
        *[quantity(typeset(rounded(best, "loss", 4))), " ", term("nats")],
    ]
    if float(percent_above(best)):
        words += [f", {_above(best)} more than the ", term("optimum")]
    if runner_up["rank"] == best["rank"]:
        words += [", as does ", *_named(runner_up, prior.name)]
    words.append(". ")
    if product["rank"] != best["rank"]:
        words += ["Assuming ", term("independence"), " loses ", quantity(_above(product), "product")]
        words.append(" more than the optimum. ")
    if own := next((row for row in rows if row["kind"] == "own" and not math.isnan(row["loss"])), None):
        scored = sum(not math.isnan(unpack(row)["loss"]) for row in packed)
        words += ["Your best, ", *_named(own, prior.name), f", ranks {own['rank']} of {scored}."]
    return words


def _named(row: Row, prior: str) -> list[Any]:
    member = f" with {symbol(row['parameter'])}\xa0=\xa0{number(row['value'], 4)}" if row["parameter"] else ""
    colour = role(row, prior)
    return [quantity(row["title"], "" if colour == "other" else colour), member]


def _above(row: Row) -> str:
    return f"{typeset(percent_above(row))}\N{NO-BREAK SPACE}%"
