"""The callbacks refuse values that no control offers."""

import pytest

from components.pages import league
from components.panels import inspector, maps
from jandor_core.catalogue import CATALOGUE
from jandor_core.common import deadline
from jandor_core.operators import MOST_OPERATORS, Saved, dump_saved


@pytest.mark.parametrize(
    ("window", "resolution", "message"),
    [
        ("", "100000", "resolution must be one of"),
        ("", 101, "resolution must be text"),
        ("0,1e9,0,1", "101", "window must be"),
        ("0.5,0.5,0,1", "101", "window must be"),
    ],
)
def test_the_grid(window, resolution, message):
    with pytest.raises(ValueError, match=message):
        maps.draw(None, "optimal_and", "paper", "and", window, resolution)


def test_the_number_of_events():
    assert (
        "up to 6 numbers"
        in inspector.show("0.3", "0.6", "0.9 " * 7, "paper", "and", None, "optimal_and", "")["error"]
    )


def test_the_number_of_samples():
    with pytest.raises(ValueError, match="samples must be one of"):
        league.recompute(print, 1, "paper", "", "1e-8", "1000000000000", None)


def test_the_number_of_formulas():
    document = dump_saved(Saved(f"mine {number}", "a*b") for number in range(MOST_OPERATORS))

    def own_rows():
        return sum(row["kind"] == "own" for row in league.gather(None, document, "paper", "and")[0])

    assert own_rows()
    document["operators"].append(document["operators"][0] | {"name": "one too many"})
    assert not own_rows()


def test_the_league_opens_though_an_operator_is_past_the_deadline():
    with deadline(-1):
        rows, _, about = league.gather(None, dump_saved([Saved("slow", "a*b^1.37")]), "paper", "and")
    assert len(rows) == len(CATALOGUE)
    assert "Recompute to score 1 more" in about.children
