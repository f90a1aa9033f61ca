import io
import json
import os
import subprocess
import sys

import pytest

import jandor_core as jc
from jandor_core.cli import main
from jandor_core.data import EXAMPLE
from jandor_core.scoring import league


@pytest.fixture
def run(capsys):
    def run(*words, status=0):
        assert main(words) == status
        printed = capsys.readouterr()
        text = printed.err if status else printed.out
        return json.loads(text, parse_constant=pytest.fail) if "--json" in words else text

    return run


def test_points(run):
    assert "0.1047048386" in run("and", "0.3", "0.6")
    assert run("and", "0.3", "0.6", "0.9", "--json")["optimal_and"] == jc.optimal_and(0.3, 0.6, 0.9)
    assert run("or", "0.3", "0.6", "--json")["optimal_or"] == jc.optimal_or(0.3, 0.6)
    assert run("implies", "0.3", "0.6", "--prior", "dirichlet", "--json")["optimal_implies"] == pytest.approx(
        0.8374521
    )


def test_the_report_card(run):
    text = run("score", "xy/(g+(1-g)(x+y-xy))", "--param", "g=2")
    for part in (
        "0.0260542616",
        "a = x, b = y",
        "Hamacher with γ = 2 (Einstein)",
        "Both a t-norm and a copula",
    ):
        assert part in text
    assert run("score", "hamacher", "--fit", "--json")["params"]["gamma"] == pytest.approx(1.66626, abs=1e-5)
    assert run("score", "lukasiewicz", "--json")["loss"] == "Infinity"
    assert "--connective or" in run("score", "a+b-a*b")
    assert "0.0271887365" in run("score", "a+b-a*b", "--connective", "or")
    assert "0.0271887365" in run("score", "-a*(-b)")


def test_a_formula_on_standard_input(run, monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.StringIO("def t(x, y):\n    return x * y\n"))
    assert run("score", "-", "--json")["equals"] == "Product"


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["and", "0.3"], "at least two"),
        (["and", "0.3", "-0.2"], "b must be a probability"),
        (["score", "frank"], "--param theta=VALUE"),
        (["score", "max(0, a"], "  max(0, a\n     ^"),
        (["score", "a+b"], "exceeds 1"),
        (["league", "--floor", "2"], "floor must"),
        (["data", "no-such-file.csv"], "no-such-file.csv"),
    ],
)
def test_errors(run, words, message):
    assert message in run(*words, status=2)


def test_league_formats(run, monkeypatch, tmp_path):
    monkeypatch.setattr(
        league, "CATALOGUE", {name: league.CATALOGUE[name] for name in ("fgm", "drastic", "product")}
    )
    own = tmp_path / "own.json"
    mine = {"name": "mine", "formula": "optimal", "params": {}, "connective": "and"}
    own.write_text(json.dumps({"format": "jandor-operators", "version": 1, "operators": [mine]}))
    assert [row["name"] for row in run("league", "--json", "--operators", str(own))] == [
        "mine",
        "fgm",
        "product",
        "drastic",
    ]
    assert "Monte Carlo" in run("league", "--samples", "1000")
    assert run("league", "--csv").startswith("name,rank,title")
    assert r"$\infty$" in run("league", "--latex")


def test_data(run):
    losses = {row["operator"]: row["loss"] for row in run("data", str(EXAMPLE), "--json", "--resamples", "0")}
    assert losses["optimal"] == pytest.approx(0.0176223389, abs=1e-9)
    assert "944 rows" in run("data", str(EXAMPLE), "--resamples", "20")


@pytest.mark.slow
def test_the_command_does_not_import_dash():
    script = "import sys, jandor_core.cli as cli; cli.main(['score', 'ab']); "
    script += "assert not {'dash', 'plotly'} & set(sys.modules)"
    subprocess.run([sys.executable, "-c", script], check=True, capture_output=True)


@pytest.mark.parametrize("words", [["and", "0.3", "0.6"], ["--help"]])
@pytest.mark.slow
def test_a_closed_pipe_ends_the_command_quietly(words):
    reading, writing = os.pipe()
    os.close(reading)
    buffered = os.environ | {"PYTHONUNBUFFERED": ""}
    command = [sys.executable, "-m", "jandor_core.cli", *words]
    done = subprocess.run(command, stdout=writing, stderr=subprocess.PIPE, env=buffered)
    os.close(writing)
    assert (done.returncode, done.stderr) == (141, b"")


def test_an_infinite_loss_comes_with_its_region_and_a_floored_score(run):
    formula = "where(a + b < 1e-12, 0, a*b)"
    card = run("score", formula, "--json")
    assert (card["loss"], card["worst_regret"]["regret"]) == ("Infinity", "Infinity")
    assert sum(card["infinite_at"]) < 1e-12
    assert card["floored_loss"] == pytest.approx(jc.score("a*b", floor=1e-8).loss, abs=1e-8)
    assert all(words in run("score", formula) for words in ("at floor 1e-08", "negligible"))
