"""Tables as CSV and LaTeX, in which a user's text stays text."""

import math
import re
import unicodedata
from collections.abc import Callable, Mapping
from typing import Any, TypeAlias

import pandas as pd

from .common import bound, supported, typeset
from .formula import symbol
from .scoring import REFERENCE_FLOOR, Judge

_Columns: TypeAlias = Mapping[str, Callable[[Any], str]]

_GREEK = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau upsilon phi "
    "chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Phi Psi Omega"
)
_SIGNS = {"−": "-", "×": r"\times", "·": r"\cdot", "±": r"\pm", "≤": r"\le", "≥": r"\ge", "∞": r"\infty"}
_LATEX_ESCAPES = (
    {character: "\\" + character for character in "&%$#_{}"}
    | {"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}"}
    | {"<": r"\textless{}", ">": r"\textgreater{}", "|": r"\textbar{}", "[": "{[}", "]": "{]}", "*": "{*}"}
    | {'"': r"\texttt{\char34}", "`": r"\textasciigrave{}", "\N{ZERO WIDTH SPACE}": r"\allowbreak{}"}
    | {symbol(name): f"$\\{name}$" for name in _GREEK.split()}
    | {sign: f"${command}$" for sign, command in _SIGNS.items()}
    | {digit: f"$_{value}$" for value, digit in enumerate("₀₁₂₃₄₅₆₇₈₉")}
)
# The gaps are the Latin letters that pdfLaTeX cannot set without a package, such as ð, þ and ą.
_SET_AS_TYPED = re.compile("[ -~À-ÏÑ-Ýß-ïñ-ýÿ-ăĆ-ďĒ-ėĚ-ĥĨ-ĭİ-ķĹ-ľŁ-ňŌ-ťŨ-űŴ-ž–—‘’“”…]")
_RAISED = str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "-0123456789")
_ROWS_ON_A_PAGE = 36
_LONGEST_UNBROKEN_TITLE = 26


def to_csv(table: pd.DataFrame, index: bool = True) -> str:
    """CSV at full precision. Text that a spreadsheet would run as a formula gets a leading apostrophe."""
    flat = table.reset_index() if index else table
    text = {str(name): flat[name].map(_inert) for name in flat.select_dtypes(exclude="number")}
    return flat.assign(**text).rename(columns=_inert).to_csv(index=False, lineterminator="\n")


def spreadsheet_csv(table: pd.DataFrame, index: bool = True) -> str:
    """`to_csv` for a download. Without the byte-order mark, Excel reads Ł and θ in a local code page."""
    return "\ufeff" + to_csv(table, index)


def league_latex(table: pd.DataFrame) -> str:
    """A league as a bare `tabular` that needs no package. Documents embed it, so no column may move."""
    columns = _NAMING | {
        "Loss (nats)": lambda row: _math(supported(row["loss"], row["error"])) or "not scored",
        "Error": lambda row: _math(bound(row["error"])) if math.isfinite(row["loss"]) else "",
        "Regret": lambda row: _math(supported(row["regret"], row["error"])),
        r"Above optimum (\%)": lambda row: _math(percent_above(row)),
        "Paper": lambda row: _math(f"{row['paper']:.4f}"),
        **_monte_carlo(table),
    }
    if table["floored_loss"].notna().any():
        columns[_latex_text(f"At floor {_number(REFERENCE_FLOOR)}")] = lambda row: _math(floored(row))
    return "\n".join([*_tabular(table, columns, "l"), ""])


def league_float(table: pd.DataFrame, judge: Judge, figures: int | None = 4, remarks: str = "") -> str:
    """A league as a `table` that fits a page, captioned with its settings. A long one takes several."""

    def loss(row: Any) -> str:
        text = _math(rounded(row, "loss", figures)) or "not scored"
        return f"{text} ({_math(floored(row, figures))})" if math.isinf(row["loss"]) else text

    columns = _NAMING | {
        "Operator": lambda row: _latex_text(_breakable(row["title"])),
        "Loss": loss,
        "Regret": lambda row: _math(rounded(row, "regret", figures)),
        r"Above (\%)": lambda row: _math(percent_above(row)),
        **_monte_carlo(table),
    }
    if "Monte Carlo" in columns:  # the page has no room for both
        del columns["Regret"]
    caption = [
        "Average Kullback–Leibler loss in nats, as scored in Rohwer’s The Optimal ‘AND’.",
        league_settings(judge),
        "Above is how far the loss exceeds the optimum’s.",
        f"Beside an infinite loss stands the loss at floor {_number(REFERENCE_FLOOR)}."
        * bool(table["floored_loss"].notna().any()),
        remarks,
    ]
    lines = []
    gap = "4pt" if figures and "Regret" in columns else "2pt"
    for start in range(0, len(table), _ROWS_ON_A_PAGE):
        part = table.iloc[start : start + _ROWS_ON_A_PAGE]
        wraps = part["title"].str.len().max() > _LONGEST_UNBROKEN_TITLE
        text = "The league, continued." if start else " ".join(filter(None, caption))
        lines += [
            r"\begin{table}[htbp]",
            rf"\centering\footnotesize\setlength{{\tabcolsep}}{{{gap}}}",
            rf"\caption{{{_latex_text(text)}}}",
            r"\smallskip",
            *_tabular(part, columns, "p{13em}" if wraps else "l"),
            r"\end{table}",
        ]
    return "\n".join([*lines, ""])


def league_settings(judge: Judge) -> str:
    """What a league's figures depend on, in words."""
    floor = f"floor {_number(judge.floor)}" if judge.floor else "no floor"
    draws = f", checked by {judge.samples:,} draws with seed {judge.seed}" if judge.samples else ""
    return (
        f"{judge.prior.title} prior, {floor}, accuracy {_number(judge.tolerance)}{draws}. "
        f"Connective: {judge.connective.title}. Each family is at its best parameter."
    )


def rounded(row: Any, column: str, figures: int | None = None) -> str:
    """A row's loss or regret, to the place of the loss's last figure. None is all that the error supports."""
    return supported(row[column], row["error"], _places(row["loss"], figures))


def floored(row: Any, figures: int | None = None) -> str:
    """An infinite row's loss at the reference floor."""
    loss = row["floored_loss"]
    return supported(loss, row["floored_error"], min(6, _places(loss, figures)))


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


def _places(value: float, figures: int | None) -> int:
    if figures is None or not 0 < value < math.inf:
        return 10
    return figures - 1 - int(f"{value:.{figures - 1}e}".partition("e")[2])


def _number(value: float) -> str:
    return typeset(f"{value:.15g}")


def _tabular(table: pd.DataFrame, columns: _Columns, title_column: str) -> list[str]:
    rows = [" & ".join(cell(row) for cell in columns.values()) + r" \\" for row in table.to_dict("records")]
    start = rf"\begin{{tabular}}{{r{title_column}l{'r' * (len(columns) - 3)}}}"
    return [start, r"\hline", " & ".join(columns) + r" \\", r"\hline", *rows, r"\hline", r"\end{tabular}"]


def _monte_carlo(table: pd.DataFrame) -> dict[str, Callable[[Any], str]]:
    if "sampled_loss" not in table:
        return {}
    return {"Monte Carlo": lambda row: r" $\pm$ ".join(map(_math, sampled(row).split(" ± ")))}


def _latex_parameter(row: Any) -> str:
    name = row["parameter"]
    letter = name if symbol(name) == name else f"\\{name}"
    return f"${letter} = {_math(format(row['value'], '.5g')).strip('$')}$" if name else ""


_NAMING: dict[str, Callable[[Any], str]] = {
    "Rank": lambda row: str(row["rank"]),
    "Operator": lambda row: _latex_text(row["title"]),
    "Parameter": _latex_parameter,
}


def _breakable(title: str) -> str:
    """A word too long for its column would be printed over the numbers, so it may break anywhere."""
    long_word = rf"\S{{{_LONGEST_UNBROKEN_TITLE + 1},}}"
    return re.sub(long_word, lambda word: "\N{ZERO WIDTH SPACE}".join(word[0]), title)


def _latex_text(text: str) -> str:
    """Any text, so that it compiles and reads as it was typed."""

    def latex(match: re.Match[str]) -> str:
        found = match[0]
        if match["raised"]:
            return f"$^{{{found.translate(_RAISED)}}}$"
        if match["doubled"]:  # TeX would join the pair into a dash or a quotation mark
            return found + r"\kern0pt{}"
        if found in _LATEX_ESCAPES or _SET_AS_TYPED.match(found):
            return _LATEX_ESCAPES.get(found, found)
        if not found.isprintable():
            return " "
        # XeLaTeX and LuaLaTeX take any character. pdfLaTeX would stop, so it prints the code point.
        return rf"{{\ifdefined\Umathcode {found}\else[U+{ord(found):04X}]\fi}}"

    pattern = r"(?s)(?P<raised>[⁻⁰¹²³⁴-⁹]+)|(?P<doubled>[-',])(?=(?P=doubled))|."
    return re.sub(pattern, latex, unicodedata.normalize("NFC", text))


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
