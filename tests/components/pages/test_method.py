import re
import runpy

import numpy as np
import pytest

import jandor_core as jc
from components.figures.method import FIGURES
from components.pages.method import LISTING, TEXT
from tests.expecting import expect

CODE = dict(LISTING.findall(TEXT))
# The edges, the antidiagonal, rare events, and both sides of where the series takes over.
_SIDE = [0, 1e-300, 1e-18, 1e-9, 1e-4, 0.0024, 0.0026, 0.3, 0.5, 0.7, 0.9974, 0.9976, 1 - 1e-9, 1 - 2**-53, 1]
A, B = np.concatenate(
    [np.reshape(np.meshgrid(_SIDE, _SIDE), (2, -1)), np.random.default_rng(0).beta(0.2, 0.2, (2, 3000))],
    axis=1,
)
EXPECTED = pytest.approx(jc.optimal_and(A, B), rel=1e-12, abs=0)


@pytest.mark.parametrize("language", ["python", "r", "matlab", "c", "excel"])
def test_the_code_pasted_into_our_reader_is_the_optimum(language):
    pasted = jc.operator(CODE[language])
    assert not pasted.params
    assert pasted(A, B) == EXPECTED
    assert jc.score(pasted).loss == pytest.approx(0.020274574849, abs=1e-10)


def test_the_python_runs(tmp_path):
    (tmp_path / "pasted.py").write_text(CODE["python"])
    names = runpy.run_path(tmp_path / "pasted.py")
    assert list(map(names["optimal_and"], A.tolist(), B.tolist())) == EXPECTED
    assert [names["optimal_and"](a, 0.3) for a in (0, 1)] == [0, 0.3]


def test_the_figures_show_the_values_of_their_captions():
    def labels(name):
        return [label["text"] for label in FIGURES[name]()["layout"]["annotations"]]

    assert labels("density") == ["θ*<br>0.105", "product<br>0.180"]
    curve, _, regret, *_ = FIGURES["loss"]()["data"]
    assert curve["x"][np.argmin(curve["y"])] == pytest.approx(0.1047, abs=0.003)
    assert np.diff(regret["y"]) == pytest.approx(0.02192, abs=1e-5)  # KL(0.104705 ‖ 0.18)
    assert labels("question") == ["naive Bayes<br>0.593", "best guess<br>0.636"]
    assert labels("table")[-5:] == ["70 %", "30 %", "60 %", "30 %", "10 %"]


def test_the_page_draws_every_figure_and_copies_what_it_shows(page):
    page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    page.goto("/method")
    expect(page.locator("figure .js-plotly-plot")).to_have_count(len(FIGURES))
    page.get_by_role("button", name="MATLAB").click()
    expect(page.locator(".listing:visible code")).to_have_text([CODE["matlab"], CODE["bibtex"]])
    for button, language in zip(page.locator(".copy-code").all(), ("matlab", "bibtex"), strict=True):
        button.click()
        expect(button).to_have_text("Copied")
        assert page.evaluate("navigator.clipboard.readText()") == CODE[language]
    assert re.findall(r"(\w+) +=", CODE["bibtex"]) == ["author", "title"]
    page.locator(".listing:visible a").click()
    expect(page.locator("#score")).to_contain_text("0.02027")
