import math

import numpy as np
import pytest

import jandor_core as jc
from jandor_core.common import bound, per_cent, supported, typeset
from tests.samples import reference

ROWS = reference("scores.json")
PRIORS = ["paper", "dirichlet"]


@pytest.mark.parametrize("prior", PRIORS)
@pytest.mark.parametrize("row", ROWS, ids=lambda row: row["name"])
def test_reference_scores(row, prior):
    tolerance, printed_to = (1e-10, 1e-12) if row["kind"] == "smooth" else (1e-7, 1e-9)
    result = jc.score(row["formula"], prior=prior, floor=row["floor"])
    assert abs(result.loss - row[prior]) <= result.error + printed_to
    assert result.error <= tolerance
    assert result.converged


@pytest.mark.parametrize(
    ("connective", "formula", "conjunction"),
    [
        ("or", "a + b - a*b", "product"),
        ("or", "max(a, b)", "minimum"),
        ("or", "einstein", "einstein"),
        ("or", "1 - exp(-((-log(1-a))^0.5 + (-log(1-b))^0.5)^2)", "aczel_alsina(p=0.5)"),
        ("or", "1 - exp(-((-log(1-a))^2 + (-log(1-b))^2)^0.5)", "aczel_alsina(p=2)"),
        ("implies", "1 - a + a*b", "product"),
        ("implies", "1 - a*(1-b)^2", "a*b^2"),
    ],
)
def test_other_connectives_score_as_their_and(connective, formula, conjunction):
    assert jc.score(formula, connective=connective).loss == pytest.approx(
        jc.score(conjunction).loss, abs=1e-10
    )


@pytest.mark.slow
def test_a_costly_formula_keeps_an_honest_error():
    padding = "+".join(f"0*a^1.{k}1" for k in range(250))
    result = jc.score(f"where(a+b>1.3, min(a,b), a*b) + {padding}")
    assert abs(result.loss - 0.029630324161) < result.error < 1e-3


def test_functions_for_arrays_or_scalars():
    def in_place(a, b):
        a *= b
        return a

    assert jc.score(jc.optimal_and).regret < 1e-14
    for function in (np.multiply, in_place, lambda a, b: math.exp(math.log(a) + math.log(b))):
        assert jc.score(function).loss == pytest.approx(0.027188736535, abs=1e-10)


@pytest.mark.parametrize("options", [{"floor": 0.5}, {"floor": -1}, {"floor": math.nan}, {"tolerance": 0}])
def test_bad_settings(options):
    with pytest.raises(ValueError, match=next(iter(options))):
        jc.score("a*b", **options)


def test_only_supported_digits_are_shown():
    assert supported(0.0271887365, 4e-9) == "0.02718874"
    assert supported(0.0271887365, 6e-9) == "0.0271887"
    assert supported(5.34e13, math.inf) == "5e+13"
    assert supported(1.23456789e30, 2e26) == "1.235e+30"
    assert [bound(error) for error in (3.2e-9, 9.5e-5, 0)] == ["4e-9", "1e-4", "0"]
    assert [per_cent(0.5, 1e-6), per_cent(1e-9, 1e-9)] == ["50.00 %", "less than 0.01 %"]
    assert [typeset(text) for text in ("-1.5e-09", "1e-08", "inf")] == ["−1.5×10⁻⁹", "10⁻⁸", "∞"]


@pytest.mark.parametrize("row", reference("hard_scores.jsonl"), ids=lambda row: row["name"])
@pytest.mark.slow
def test_scores_that_sampling_floats_gets_wrong(row):
    if row["loss"] == "refused":
        with pytest.raises(jc.OperatorError, match="exceeds 1"):
            jc.score(row["formula"])
    elif row["loss"] == "infinite":
        assert jc.score(row["formula"]).loss == math.inf
    else:
        result = jc.score(row["formula"])
        assert abs(result.loss - row["loss"]) <= result.error + 1e-11
        assert result.error <= 1e-7
