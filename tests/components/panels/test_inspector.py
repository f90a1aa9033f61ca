"""What the inspector says and draws, without a browser."""

import math

import numpy as np
import pytest

import jandor_core as jc
from components.panels import inspector, maps
from components.panels.surfaces import COMPARE, EXPLORE
from components.state.accepted import Accepted
from components.state.fields import MORE, A
from components.widgets import percent


def entered(formula, against="", floor=""):
    return Accepted(formula=formula, params={}, floor=floor, against=against, against_params={})


def show(a, b, more="", prior="paper", connective="and", accepted=None, surface="optimal_and", window=""):
    return inspector.show(a, b, more, prior, connective, accepted, surface, window)


def text(part):
    if isinstance(part, list):
        return "".join(map(text, part))
    return part.replace("\xa0", " ") if isinstance(part, str) else text(part.children)


@pytest.mark.parametrize(
    ("typed", "value"),
    [
        ("30%", 0.3),
        (" 0,7 % ", 0.007),
        ("100%", 1),
        ("1e-4%", 1e-6),
        ("1/3", 1 / 3),
        ("2 / 8", 0.25),
        ("0/5", 0),
    ],
)
def test_a_box_takes_per_cents_and_fractions(typed, value):
    assert A.read(typed) == value


@pytest.mark.parametrize(
    "typed", ["", "%", "101%", "-1%", "1/0", "4/3", "1/2/3", "1/3%", "nan%", "1e999%", "1/"]
)
def test_a_box_refuses_what_is_no_probability(typed):
    with pytest.raises(ValueError, match="must be a number from 0 to 1"):
        A.read(typed)


def test_further_events_take_them_too():
    assert MORE.read("0.9, 80 %; 1 / 4") == [0.9, 0.8, 0.25]


@pytest.mark.parametrize(
    ("fraction", "words"),
    [
        (0, "0 %"),
        (1, "100 %"),
        (0.104705, "10.5 %"),
        (0.99996, "99.996 %"),
        (2e-9, "2×10⁻⁷ %"),
        (12.5, "1250 %"),
    ],
)
def test_per_cents(fraction, words):
    assert text(percent(fraction)) == words


@pytest.mark.parametrize(
    ("view", "words"),
    [
        (("0.3", "0.6", "", "paper", "implies"), "“X implies Y” holds between 70 and 100 % of the time."),
        (("0.3", "0.6", "0.9"), "All 3 happen between 0 and 30 % of the time."),
        (("0.1", "0.2", "0.3", "paper", "or"), "At least one of the 3 happens between 30 and 60 %"),
        (("0.1", "0.9"), "between 0 and 10 %"),
        (("0.6", "0.9999"), "between 59.99 and 60 % of the time. The best guess is 59.995 %"),
        (("1", "0.6"), "Both happen 60 % of the time: these probabilities leave nothing to guess."),
        (("0.3", "0.6", "", "paper", "and", entered("sqrt(a - b)")), "it gives no probability"),
    ],
)
def test_the_sentence(view, words):
    assert words in text(show(*view)["answer"])


@pytest.mark.parametrize("prior", ["paper", "dirichlet"])
@pytest.mark.parametrize("surface", [*EXPLORE, *COMPARE])
def test_the_slice_and_the_marker_hold_the_value_of_the_map(surface, prior):
    accepted = entered("a*b", "minimum") if surface in COMPARE else None
    rows = maps.download(1, accepted, surface, prior, "or", "", "51")["text"].splitlines()
    a, b, value = rows[len(rows) // 3 + 7].split(",")
    point = show(a, b, "", prior, "or", accepted, surface)["point"]
    assert float(point["value"]) == pytest.approx(float(value), rel=1e-12)
    curves = [trace for trace in point["slice"]["data"] if trace["mode"] == "lines"]
    assert float(point["value"]) in [curve["y"][curve["x"].index(float(a))] for curve in curves]


@pytest.mark.parametrize(
    ("a", "b", "best"),
    [
        ("0.6", "0.6", 0.6),
        ("0.25", "0.75", 0),
        ("0.3", "0.7", 0),
        ("0.7", "0.3", 0),
        ("1/3", "2/3", 0),
        ("0.5", "0.5", 0.25),
    ],
)
def test_on_a_diagonal_the_table_and_the_slice_agree_under_the_dirichlet_prior(a, b, best):
    shown = show(a, b, prior="dirichlet")
    assert shown["estimates"][0].children[1].children == str(best)
    curve = next(trace for trace in shown["point"]["slice"]["data"] if trace["name"] == "best guess θ*")
    assert np.interp(A.read(a), curve["x"], curve["y"]) == best == float(shown["point"]["value"])
    assert "On a diagonal" in shown["summary"]


def test_a_point_beside_the_diagonal_is_left_there():
    assert float(show("0.3", "0.69999999999", prior="dirichlet")["point"]["value"]) == jc.optimal_and(
        0.3, 0.69999999999, prior="dirichlet"
    )


@pytest.mark.parametrize("surface", ["normalizer", "kappa_over_z"])
def test_the_papers_terms_are_labelled_under_another_prior(surface):
    shown = show("0.3", "0.6", prior="dirichlet", surface=surface)
    figures, about = maps.draw(None, surface, "dirichlet", "and", "", "51")
    assert "in the paper’s prior Z = 1.159" in text(shown["constants"])
    assert "of the paper’s prior" in shown["point"]["slice"]["data"][0]["name"]
    assert "Dirichlet prior does not use it" in about
    for figure in figures.values():
        assert any("of the paper’s prior" in note["text"] for note in figure["layout"]["annotations"])
        assert "Prior: Paper." in figure["layout"]["meta"]["caption"]


def test_the_slice_names_where_it_is_infinite_and_follows_the_zoom():
    point = show("0.3", "0.6", accepted=entered("lukasiewicz"), surface="regret", window="0.2,0.5,0,1")[
        "point"
    ]
    band = next(shape for shape in point["slice"]["layout"]["shapes"] if shape["name"] == "infinite")
    assert (band["x0"], band["x1"]) == pytest.approx((0.2, 0.4))
    assert math.isinf(float(point["value"]))


def test_a_caption_holds_every_setting():
    shown = show("30%", "0.6", "0.9", "paper", "or", entered("max(a, b)", "product", "1e-8"), "regret")
    assert shown["point"]["loss"]["layout"]["meta"]["caption"] == (
        "The expected loss of each estimate of θ. Prior: Paper. Connective: OR. Floor: 1e-08. "
        "Formula f: max(a, b). Formula g: Probabilistic sum. Point: a = 0.3, b = 0.6, further events 0.9."
    )
