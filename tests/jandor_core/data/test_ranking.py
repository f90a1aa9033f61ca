from itertools import permutations

import numpy as np
import pandas as pd
import pytest
from scipy.special import rel_entr

from jandor_core.catalogue import CATALOGUE
from jandor_core.data import EXAMPLE, observed_pairs, read_table, score_data
from jandor_core.data.ranking import scores as ranking
from jandor_core.errors import DataError
from tests.samples import reference

REFERENCE = reference("anes96.json")


@pytest.fixture(scope="module")
def survey():
    return score_data(EXAMPLE, resamples=50)


def two_by_two(both, only_a, only_b, neither):
    return pd.DataFrame(np.repeat([[1, 1], [1, 0], [0, 1], [0, 0]], [both, only_a, only_b, neither], axis=0))


def losses(frame, **options):
    return score_data(frame, fit=False, resamples=0, **options).loss


def mean_kl(pairs, estimate):
    observed = pairs.observed.to_numpy()
    return np.mean(rel_entr(observed, estimate) + rel_entr(1 - observed, 1 - estimate), axis=-1)


def test_the_example_meets_the_reference(survey):
    assert survey.loss[list(REFERENCE)].to_dict() == pytest.approx(REFERENCE, abs=1e-9)


def test_every_entry_is_ranked_with_infinite_losses_last(survey):
    assert set(survey.index) == set(CATALOGUE)
    assert survey.loss.is_monotonic_increasing
    assert set(survey.index[np.isinf(survey.loss)]) == {"lukasiewicz", "drastic", "nilpotent_minimum"}
    assert "90 of 90 pairs" in survey.note["drastic"]
    assert survey.fitted.to_dict() == {name: bool(entry.parameter) for name, entry in CATALOGUE.items()}
    assert ((survey.low <= survey.loss) & (survey.loss <= survey.high)).all()


@pytest.mark.parametrize("name", [name for name, entry in CATALOGUE.items() if entry.parameter])
def test_no_member_beats_the_fitted_one(survey, name):
    entry, pairs = CATALOGUE[name], observed_pairs(read_table(EXAMPLE))
    members = [survey.value[name], *np.linspace(*entry.parameter.slider, 201)]
    found, *others = mean_kl(pairs, np.array([entry.value(pairs.a, pairs.b, p) for p in members]))
    assert found == pytest.approx(survey.loss[name], abs=1e-13)
    assert found <= min(others) + 1e-12


def test_a_fit_recovers_the_odds_ratio():
    assert score_data(two_by_two(30, 10, 20, 40), resamples=0).value["plackett"] == pytest.approx(6, rel=1e-5)


def test_each_pair_uses_the_rows_where_both_are_present():
    rng = np.random.default_rng(0)
    frame = pd.DataFrame(rng.choice([0, 1, np.nan], (40_003, 4), p=[0.5, 0.3, 0.2]), columns=list("wxyz"))
    expected = []
    for first, second in permutations(frame, 2):
        x, y = frame[[first, second]].dropna().to_numpy().T
        expected.append((first, second, len(x), x.mean(), y.mean(), (x * y).mean()))
    assert list(observed_pairs(read_table(frame)).itertuples(index=False, name=None)) == expected


def test_columns_that_never_meet():
    frame = pd.DataFrame({"x": [1, 0, None, None], "y": [None, None, 1, 0], "z": [1, 0, 0, 1]})
    result = score_data(frame)
    assert result.loss["product"] == pytest.approx(mean_kl(pd.DataFrame({"observed": [0.5, 0]}), 0.25))
    assert "2 ordered pairs of columns have no row in common" in result.attrs["notes"][0]
    with pytest.raises(DataError, match="same row"):
        score_data(frame[["x", "y"]])


@pytest.mark.parametrize("count", range(1, 10))
def test_rounding_neither_hides_nor_creates_an_infinite_loss(count):
    own = {"typed": lambda a, b: np.maximum(a + b - 1, 0)}
    on_the_line = losses(two_by_two(1, count - 1, 9 - count, 1), operators=own)
    assert np.isinf(on_the_line[["lukasiewicz", "nilpotent_minimum", "typed"]]).all()
    for both in (0, 1):
        at_the_bound = losses(two_by_two(both, count, 10 - count, 0), operators=own)
        assert at_the_bound[["lukasiewicz", "typed"]].tolist() == [0, 0]


def test_a_zero_hidden_by_rounding_in_a_function_is_infinite():
    def shifted(a, b):
        return np.maximum(a + b - 0.3, 0)

    assert shifted(0.1, 0.2) > 0
    assert losses(two_by_two(1, 0, 1, 8), operators={"shifted": shifted})["shifted"] == np.inf


def test_underflow_is_not_an_infinite_loss():
    loss = losses(two_by_two(1, 1, 1, 1), operators={"thin": "aczel_alsina(p=0.05)"})["thin"]
    assert loss == pytest.approx(0.25 * np.log(2) * 2**20, rel=1e-5)


def test_a_floor_clips_the_estimates():
    pairs = observed_pairs(read_table(EXAMPLE))
    expected = mean_kl(pairs, np.maximum(pairs.a + pairs.b - 1, 1e-8).to_numpy())
    assert losses(EXAMPLE, floor=1e-8)["lukasiewicz"] == pytest.approx(expected)
    with pytest.raises(ValueError, match="floor"):
        losses(EXAMPLE, floor=0.7)


def test_own_operators_join_the_ranking():
    own = {
        "lopsided": lambda a, b: a * b**2,
        "product": min,
        "sum": np.add,
        "root": lambda a, b: np.sqrt(a - b),
    }
    result = score_data(EXAMPLE, operators=own, fit=False, resamples=5)
    pairs = observed_pairs(read_table(EXAMPLE))
    assert result.loss["lopsided"] == pytest.approx(mean_kl(pairs, (pairs.a * pairs.b**2).to_numpy()))
    assert result.loss["product (yours)"] == pytest.approx(result.loss["minimum"], abs=1e-15)
    assert list(result.index[-2:]) == ["sum", "root"]
    assert result.loc[["sum", "root"], ["loss", "low", "high"]].isna().all(axis=None)
    assert result.note["sum"].startswith("Outside [0, 1]")
    assert result.note["root"].startswith("Undefined at a = ")


def test_the_seed_decides_the_interval():
    first, again, other = (score_data(EXAMPLE, fit=False, resamples=20, seed=seed) for seed in (1, 1, 2))
    pd.testing.assert_frame_equal(first, again)
    assert first.loss.equals(other.loss)
    assert not first.low.equals(other.low)


@pytest.mark.parametrize("rows", [2_000, 100_000])
@pytest.mark.slow
def test_the_interval_is_as_wide_as_the_spread_between_tables(rows):
    cells = np.array([0.3, 0.1, 0.15, 0.45])
    both, only_a, only_b, _ = np.random.default_rng(0).multinomial(rows, cells, 5_000).T / rows
    estimate = (both + only_a) * (both + only_b)
    spread = np.std(rel_entr(both, estimate) + rel_entr(1 - both, 1 - estimate))
    # The rows are sorted, which resampling in groups must not feel.
    result = score_data(two_by_two(*np.round(cells * rows).astype(int)), fit=False, resamples=400)
    assert result.high["product"] - result.low["product"] == pytest.approx(2 * 1.96 * spread, rel=0.15)
    assert bool(result.attrs["notes"]) == (rows == 100_000)


def test_fewer_resamples_are_stated(monkeypatch):
    monkeypatch.setattr(ranking, "_BUDGET", 1)
    attrs = score_data(EXAMPLE, fit=False).attrs
    assert attrs["resamples"] == 20
    assert "20 resamples instead of 200" in attrs["notes"][0]


def test_progress_rises_to_one():
    fractions = []
    score_data(EXAMPLE, resamples=3, progress=lambda fraction, _: fractions.append(fraction))
    assert fractions == sorted(fractions)
    assert fractions[0] < 0.5 < fractions[-1] == 1


@pytest.mark.parametrize("file", [b"x,y\n1,0\n0,1\n1,1\n1,\n,1", b"x,y,n\n1,1,9\n1,0,9\n0,1,9\n0,0,45"])
def test_resamples_in_a_batch_give_what_they_give_one_by_one(file, monkeypatch):
    operators = {"skew": "a*b^2", "partial": "sqrt(a - 0.2)*b/3"}
    together = score_data(file, operators=operators, resamples=70)
    monkeypatch.setattr(ranking, "_LARGEST_BATCH", 1)
    pd.testing.assert_frame_equal(together, score_data(file, operators=operators, resamples=70))
    assert 0 < int(together.note["partial"].partition("Undefined in ")[2].split()[0]) < 70
