import csv
import io
import math

import numpy as np
import pytest

import jandor_core as jc
from jandor_core.catalogue import CATALOGUE
from jandor_core.exports import league_latex, to_csv
from jandor_core.scoring import Judge, ranked

pytestmark = pytest.mark.slow

OWN = {"=SUM(A1)_{x}": "a*b^2", "broken": "a + b"}


@pytest.fixture(scope="module")
def league():
    return jc.league_table(operators=OWN, samples=100_000)


def test_the_papers_table_is_reproduced(league):
    computed = {
        "optimal": 0.0202746,
        "product": 0.0271887,
        "hamacher_product": 0.0416321,
        "minimum": 0.0691550,
    }
    for name, loss in computed.items():
        assert league.loc[name, "loss"] == pytest.approx(loss, abs=5e-8)
        assert league.loc[name, "paper"] == pytest.approx(loss, abs=1e-4)
    assert league.loc["lukasiewicz", "loss"] == math.inf
    assert league.loc["lukasiewicz", "floored_loss"] == pytest.approx(0.518352, abs=5e-7)


def test_order(league):
    assert set(league.index) == {*CATALOGUE, *OWN}
    assert (league.index[0], league.index[-1]) == ("optimal", "broken")
    infinite = np.isinf(league["loss"])
    assert league["loss"][:-1].round(9).is_monotonic_increasing
    assert league["floored_loss"][infinite].is_monotonic_increasing
    assert league.loc["joe", "rank"] == league.loc["product", "rank"]
    assert "exceeds 1" in league.loc["broken", "note"]


def test_monte_carlo_agrees_with_every_row(league):
    rows = league.drop("broken")
    exact = rows["floored_loss"].fillna(rows["loss"])
    assert (abs(rows["sampled_loss"] - exact) < 4 * rows["sampled_error"]).all()
    assert (rows["sampled_error"] < 0.01 * exact).all()


def test_monte_carlo_under_the_dirichlet_prior_is_seeded():
    rows = [Judge("dirichlet", samples=200_000, seed=seed).own_row("x", "a*b") for seed in (1, 1, 2)]
    assert abs(rows[0]["sampled_loss"] - 0.034459184803) < 4 * rows[0]["sampled_error"]
    assert rows[0]["sampled_loss"] == rows[1]["sampled_loss"] != rows[2]["sampled_loss"]


def test_no_neighbour_beats_a_fitted_member(league):
    for name, row in league[league["kind"] == "family"].iterrows():
        parameter, floor = CATALOGUE[name].parameter, 1e-8 if math.isinf(row["loss"]) else None
        for step in (-1e-3, 1e-3):
            value = row["value"] + step * max(1, abs(row["value"]))
            if parameter.low < value < min(parameter.high, 1e6):
                neighbour = jc.score(jc.operator(name, {parameter.name: value}), floor=floor).loss
                assert neighbour > (row["floored_loss"] if floor else row["loss"]) - 1e-8, name


def test_exports_keep_text_as_text(league):
    rows = {row["name"]: row for row in csv.DictReader(io.StringIO(to_csv(league)))}
    assert rows["'=SUM(A1)_{x}"]["title"] == "'=SUM(A1)_{x}"
    assert float(rows["product"]["loss"]) == league.loc["product", "loss"]
    latex = league_latex(league)
    assert r"=SUM(A1)\_\{x\}" in latex
    assert r"Hamacher & $\gamma = 1.6663$ & $0.02581006" in latex
    assert len({line.count("&") for line in latex.splitlines() if line.endswith(r"\\")}) == 1


def test_duals_take_their_own_names():
    judge = Judge("paper", connective="or")
    table = ranked([judge.catalogue_row(CATALOGUE["product"]), judge.own_row("mine", "max(a, b)")])
    assert table["title"].tolist() == ["Probabilistic sum", "mine"]
    assert table["loss"].tolist() == pytest.approx([0.027188736535, 0.069155019101], abs=1e-10)


@pytest.mark.parametrize("family", ["hamacher", "a*b/(gamma + (1-gamma)*(a+b-a*b))"])
def test_best_hamacher(family):
    best = jc.fit(family)
    assert best.params["gamma"] == pytest.approx(1.66626, abs=1e-5)
    assert best.loss == pytest.approx(0.025810067, abs=1e-9)
    assert not best.at_end


@pytest.mark.parametrize(
    ("family", "value"), [("joe", 1), ("schweizer_sklar", 0), ("mayor_torrens", 0), ("dubois_prade", 1)]
)
def test_a_best_member_at_the_end_says_so(family, value):
    best = jc.fit(family)
    assert list(best.params.values()) == [value]
    assert best.at_end
    assert "end of the range" in best.note


def test_a_family_that_always_loses_infinitely():
    best = jc.fit("yager")
    assert best.loss == math.inf
    assert "Every member" in best.note


def test_a_parameter_that_is_valid_only_near_zero():
    assert jc.fit("a*b + k").loss <= jc.score("a*b").loss


def test_a_parameter_without_effect_stays():
    best = jc.fit("a*b + 0*k", start={"k": 3})
    assert (best.params, best.at_end) == ({"k": 3}, False)


def test_several_parameters():
    best = jc.fit("w*optimal(a,b) + (1-w)*a*b^k", start={"w": 0.5, "k": 1.5})
    assert best.score.regret < 1e-8
    assert best.params["w"] == pytest.approx(1, abs=1e-2)


@pytest.mark.parametrize(("text", "message"), [("a*b", "no free parameter"), ("a + b + t^2", "exceeds 1")])
def test_what_cannot_be_fitted(text, message):
    with pytest.raises(jc.OperatorError, match=message):
        jc.fit(text)
