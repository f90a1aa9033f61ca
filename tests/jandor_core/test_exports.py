import codecs

import pandas as pd
import pytest

from jandor_core.catalogue import CATALOGUE
from jandor_core.cli import main
from jandor_core.exports import league_float, league_latex, rounded, spreadsheet_csv, to_csv
from jandor_core.scoring import Judge, ranked


def test_a_download_tells_excel_its_encoding_and_holds_no_formula():
    table = pd.DataFrame({"θ": [-0.1, 1 / 3], "=A1": ["Łukasiewicz", " @x"]})
    plain = "θ,'=A1\n-0.1,Łukasiewicz\n0.3333333333333333,' @x\n"
    assert to_csv(table, index=False) == plain
    assert spreadsheet_csv(table, index=False).encode() == codecs.BOM_UTF8 + plain.encode()


@pytest.fixture(scope="module")
def league():
    judge = Judge("paper")
    return ranked(judge.catalogue_row(CATALOGUE[name]) for name in ("product", "lukasiewicz"))


def cells(latex):
    return [line.removesuffix(r" \\").split(" & ") for line in latex.splitlines() if line.endswith(r"\\")]


def test_the_bare_tabular_keeps_its_columns_and_adds_the_floored_loss(league):
    latex = league_latex(league)
    assert latex.startswith(r"\begin{tabular}")
    assert latex.endswith("\\end{tabular}\n")
    head, product, lukasiewicz = cells(latex)
    assert head[:6] == ["Rank", "Operator", "Parameter", "Loss (nats)", "Error", "Regret"]
    assert head[6:] == [r"Above optimum (\%)", "Paper", "At floor 10$^{-8}$"]
    assert (product[-1], lukasiewicz[3], lukasiewicz[-1]) == ("", r"$\infty$", "$0.518352$")


def test_the_caption_holds_the_settings(league):
    latex = league_float(league, Judge("dirichlet", 2.5e-7, "or", 1e-6, 1000, 3), remarks="100% so.")
    caption = next(line for line in latex.splitlines() if line.startswith(r"\caption{"))
    for setting in ("Dirichlet prior", r"floor 2.5$\times$10$^{-7}$", "accuracy 10$^{-6}$", "Connective: OR"):
        assert setting in caption
    assert "1,000 draws with seed 3" in caption
    assert caption.endswith(r"the loss at floor 10$^{-8}$. 100\% so.}")
    assert cells(latex)[1:] == [
        ["1", "Product", "", "$0.02719$", "$0.00691$", "$34.10$"],
        ["2", "Łukasiewicz", "", r"$\infty$ ($0.5184$)", r"$\infty$", r"$\infty$"],
    ]


def test_a_long_league_goes_on_in_further_tables(league):
    latex = league_float(pd.concat([league] * 38), Judge("paper"))
    assert latex.count(r"\begin{table}") == latex.count(r"\caption") == 3
    assert latex.count("Product") == 38


def test_a_long_name_wraps_in_its_column(league):
    latex = league_float(league.assign(title="x" * 60), Judge("paper"))
    assert "{rp{13em}l" in latex
    assert cells(latex)[1][1] == r"\allowbreak{}".join("x" * 60)


@pytest.mark.parametrize(
    ("name", "latex"),
    [
        (r"\input{x} 5% #1", r"\textbackslash{}input\{x\} 5\% \#1"),
        ("^^5c", r"\textasciicircum{}\textasciicircum{}5c"),
        ("a\n\nb\x00\ud800", "a  b  "),
        ("θ₁ ≤ a²", r"$\theta$$_1$ $\le$ a$^{2}$"),
        ("Acze\u0301l--Ł", r"Aczél-\kern0pt{}-Ł"),
        ("и", r"{\ifdefined\Umathcode и\else[U+0438]\fi}"),
    ],
)
def test_a_name_stays_text(league, name, latex):
    table = league.assign(title=pd.Series(name, league.index, dtype=object))
    assert cells(league_latex(table))[1][1] == cells(league_float(table, Judge("paper")))[1][1] == latex


@pytest.mark.parametrize(
    ("loss", "error", "text"),
    [(0.0999996, 0, "0.1000"), (3.94004, 0, "3.940"), (0.027188, 2e-4, "0.027"), (12345.6, 0, "1.235e+04")],
)
def test_four_figures_unless_the_error_allows_fewer(loss, error, text):
    assert rounded({"loss": loss, "error": error}, "loss", 4) == text


def test_the_command_captions_on_request(league, monkeypatch, capsys):
    monkeypatch.setattr("jandor_core.cli.league.league_table", lambda *_, **__: league)
    assert main(["league", "--latex", "--with-caption", "--connective", "implies", "--floor", "1e-5"]) == 0
    assert "floor 10$^{-5}$, accuracy 10$^{-8}$. Connective: implication." in capsys.readouterr().out
    assert main(["league", "--with-caption"]) == 2
    assert "goes with --latex" in capsys.readouterr().err
