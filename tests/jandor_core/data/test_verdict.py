import numpy as np
import pandas as pd
import pytest

from jandor_core.data import EXAMPLE, score_data


def about(*cells, **options):
    counts = pd.DataFrame({"x": [1, 1, 0, 0], "y": [1, 0, 1, 0], "n": cells})
    return score_data(counts, **{"fit": False, "resamples": 60} | options).attrs


def test_overlapping_intervals_are_no_tie():
    own = {"twin": "a*b", "near": "0.98*a*b"}
    ranking = score_data(EXAMPLE, operators=own, fit=False, resamples=60)
    assert ranking.low["near"] < ranking.high["product"]
    assert {ranking.attrs["best"], *ranking.attrs["tied"]} == {"product", "twin"}


def test_few_rows_leave_a_tie_that_many_settle():
    few, many = about(4, 3, 3, 5), about(4000, 3000, 3000, 5000)
    assert "optimal" in (few["best"], *few["tied"])
    assert "cannot tell the product from the optimum" in few["verdict"][1]
    assert "optimal" not in (many["best"], *many["tied"])
    assert "lukasiewicz" not in few["tied"]


def test_ties_are_not_judged_without_resamples():
    assert "tied" not in about(4, 3, 3, 5, resamples=0)["verdict"][0].lower()


@pytest.mark.parametrize(
    ("cells", "words"),
    [
        (
            (180, 120, 420, 280),
            "close to independent (the typical correlation is 0.00), so the product beats",
        ),
        ((10, 290, 590, 110), "far from independent (the typical correlation is 0.76), so the optimum beats"),
        (
            (290, 10, 310, 390),
            "far from independent (the typical correlation is 0.49), yet the product beats",
        ),
    ],
)
def test_independence_in_words(cells, words):
    assert words in about(*cells)["verdict"][1]


def test_the_pairs_furthest_from_independence():
    rng = np.random.default_rng(0)
    frame = pd.DataFrame(rng.random((600, 3)) < 0.4, columns=["tea", "jam", "noise"])
    frame = frame.assign(cake=frame.tea, soup=frame.jam.eq(False) & (rng.random(600) < 0.6))
    frame["rare"] = frame["rarer"] = np.arange(600) == 0
    first, second, *_, last = score_data(frame, fit=False, resamples=0).attrs["departures"]
    assert (first["first"], first["second"], first["by_chance"]) == ("tea", "cake", False)
    assert first["words"] == f"together {1 / frame.tea.mean():.1f} times as often"
    assert (second["second"], second["words"], last["by_chance"]) == ("soup", "never together", True)
    assert about(25, 25, 25, 25)["departures"] == ()
