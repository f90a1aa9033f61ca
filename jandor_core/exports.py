"""Tables as CSV and LaTeX, in which a user's text stays text."""

import math
from collections.abc import Callable
from typing import Any

import pandas as pd

from .common import bound, supported
from .formula import symbol

_LATEX_ESCAPES = str.maketrans(
    {character: "\\" + character for character in "&%$#_{}"}
    | {"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}", "\n": " ", "\r": " "}
    | {"<": r"\textless{}", ">": r"\textgreater{}", "|": r"\textbar{}", "[": "{[}", "]": "{]}", "*": "{*}"}
)


def to_csv(table: pd.DataFrame, index: bool = True) -> str:
    """CSV at full precision. Text that a spreadsheet would run as a formula gets a leading apostrophe."""
    flat = table.reset_index() if index else table
    text = {str(name): flat[name].map(_inert) for name in flat.select_dtypes(exclude="number")}
    return flat.assign(**text).rename(columns=_inert).to_csv(index=False, lineterminator="\n")


def spreadsheet_csv(table: pd.DataFrame, index: bool = True) -> str:
    """`to_csv` for a download. Without the byte-order mark, Excel reads Ł and θ in a local code page."""
    return "\ufeff" + to_csv(table, index)


def league_latex(table: pd.DataFrame) -> str:
    """A league as a `tabular` that needs no package."""
    columns: dict[str, Callable[[Any], str]] = {
        "Rank": lambda row: str(row["rank"]),
        "Operator": lambda row: row["title"].translate(_LATEX_ESCAPES),
        "Parameter": _latex_parameter,
        "Loss (nats)": lambda row: _math(supported(row["loss"], row["error"])) or "not scored",
        "Error": lambda row: _math(bound(row["error"])) if math.isfinite(row["loss"]) else "",
        "Regret": lambda row: _math(supported(row["regret"], row["error"])),
        r"Above optimum (\%)": lambda row: _math(percent_above(row)),
        "Paper": lambda row: _math(f"{row['paper']:.4f}"),
    }
    if "sampled_loss" in table:
        columns["Monte Carlo"] = lambda row: r" $\pm$ ".join(map(_math, sampled(row).split(" ± ")))
    lines = [" & ".join(cell(row) for cell in columns.values()) + r" \\" for row in table.to_dict("records")]
    start = [rf"\begin{{tabular}}{{rll{'r' * (len(columns) - 3)}}}", r"\hline", " & ".join(columns) + r" \\"]
    return "\n".join([*start, r"\hline", *lines, r"\hline", r"\end{tabular}", ""])


def percent_above(row: Any) -> str:
    """A league row's per cent above the optimum, to the digits that its error supports."""
    scale = row["percent_above"] / row["regret"] if 0 < row["regret"] < math.inf else 0
    return supported(row["percent_above"], scale * row["error"], most=2)


def sampled(row: Any) -> str:
    """A league row's Monte Carlo loss with its standard error."""
    loss, error = row["sampled_loss"], row["sampled_error"]
    if not math.isfinite(loss):
        return str(loss)
    return f"{supported(loss, error / 20)} ± {supported(error, error / 20)}"


def _latex_parameter(row: Any) -> str:
    name = row["parameter"]
    letter = name if symbol(name) == name else f"\\{name}"
    return f"${letter} = {_math(format(row['value'], '.5g')).strip('$')}$" if name else ""


def _math(number: str) -> str:
    if number == "nan":
        return ""
    mantissa, _, exponent = number.partition("e")
    power = rf" \times 10^{{{int(exponent)}}}" if exponent else ""
    return "$" + mantissa.replace("inf", r"\infty") + power + "$"


def _inert(cell: Any) -> Any:
    runs = isinstance(cell, str) and (
        cell.lstrip().startswith(("=", "+", "-", "@")) or cell[:1] in ("\t", "\r")
    )
    return f"'{cell}" if runs else cell
