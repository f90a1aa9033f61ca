import re
from urllib.parse import quote

import pytest

import jandor_core as jc
from components.panels.formula_box import EXAMPLES
from tests.components.pages.driving import choose, click_at, exported_text, plot, query
from tests.expecting import expect
from tests.tabs import reopen, visit


def test_pasting_a_formula_and_then_a_mistake(page):
    visit(page, "/compare")
    expect(page.locator("#match")).to_have_text("This equals Hamacher with γ = 2 (Einstein).")
    expect(page.locator("#answer")).to_have_text(
        "Your AND loses 28.5 % more than the optimum overall. "
        "At (0.3, 0.6) it gives 14.1 %, where the best guess is 10.5 %."
    )
    gamma = page.locator("#typeset [data-c='1D6FE']")
    expect(gamma).to_have_count(2)
    page.fill("#formula", r"\frac{xy}{x+y-xy}")
    expect(page.locator("#loss-value")).to_have_text("0.0416320914")
    expect(page.locator("#score")).to_contain_text("19 of 28")
    expect(page.locator("#reading")).to_have_text("Inputs: x as a, y as b.")
    expect(page.locator("#typeset [data-mml-node=mfrac]")).to_be_visible()
    expect(gamma).to_have_count(0)
    expect(page.locator("#fit-start")).to_be_hidden()
    click_at(page, "contour", 0.7, 0.8)
    expect(page.locator("#answer")).to_contain_text("At (0.7, 0.8) it gives 59.6 %")
    assert plot(page, "contour", "plot.data.length") == 1  # the 0/0 at the origin draws no hole
    drawn = plot(page, "contour", "plot.data[0].z.bdata")

    page.fill("#formula", "max(0, a + b - 1")
    expect(page.locator("#formula-error")).to_contain_text("never closed")
    expect(page.locator("#formula-error mark")).to_have_text("(")
    expect(page.locator("#formula")).to_have_value("max(0, a + b - 1")
    expect(page.locator("#loss-value")).to_have_text("0.0416320914")
    assert plot(page, "contour", "plot.data[0].z.bdata") == drawn
    page.fill("#new-name", "half typed")
    page.click("#add")
    expect(page.locator("#added")).to_contain_text("a formula that can be read")


def test_an_edit_keeps_a_value_unless_it_changes_the_default(page):
    visit(page, "/compare?formula=" + quote("a*b^k, where k = 1") + "&params=k:2&resolution=51")
    expect(page.locator("#loss-value")).to_have_text("0.0585314822")
    page.locator("#formula").press("Home")
    page.keyboard.type("b*")
    expect(page.locator("#loss-value")).to_have_text(f"{jc.score('a*b^3').loss:.10f}")
    page.keyboard.press("End")
    page.keyboard.type(".5")
    expect(page.locator("#box-k")).to_have_value("1.5")
    expect(page).not_to_have_url(re.compile("params"))


def test_a_fit_is_not_applied_to_a_later_formula(page):
    visit(page, "/compare?formula=plackett&resolution=51")
    expect(page.locator("#loss-value")).to_be_visible()
    page.locator("#fit-start").press("Enter")
    page.get_by_label("Catalogue").select_option("clayton")
    expect(page.locator("#fit-note")).to_contain_text("earlier formula")
    assert "params" not in query(page, formula="clayton")


def test_sliders_fit_and_back(page):
    visit(page, "/compare?formula=hamacher&params=gamma:2")
    expect(page.locator("#loss-value")).to_have_text("0.0260542616")
    expect(page.locator("#reading")).to_contain_text("γ ≥ 0")
    page.fill("#slider-gamma", "1")
    expect(page.locator("#loss-value")).to_have_text("0.0271887365")
    expect(page.locator("#box-gamma")).to_have_value("1")
    page.fill("#box-gamma", "-3")
    expect(page.locator("#formula-error")).to_contain_text("outside its range")
    page.fill("#box-gamma", "0")
    expect(page.locator("#loss-value")).to_have_text("0.0416320914")
    page.click("#fit-start")
    expect(page.locator("#box-gamma")).to_have_value("1.66626")
    expect(page.locator("#loss-value")).to_have_text("0.0258100674")
    query(page, params="gamma:1.66626")
    page.go_back()
    expect(page.locator("#box-gamma")).to_have_value("0")
    expect(page.locator("#loss-value")).to_have_text("0.0416320914")


@pytest.mark.webgl
def test_infinite_and_undefined_regions_are_named(page):
    visit(page, "/compare?formula=lukasiewicz&surface=regret&resolution=51")
    expect(page.locator("#score")).to_contain_text("50.00 % of the prior’s mass")
    expect(page.locator("#contour")).to_contain_text("infinite")
    page.fill("#floor", "1e-8")
    expect(page.locator("#loss-value")).to_contain_text("0.5183517")
    expect(page.locator("#score")).to_contain_text("Recompute the league at this floor")
    page.fill("#floor", "")
    page.fill("#formula", "def f(a, b):\n    if a + b < 1e-12: return 0\n    return a*b")
    expect(page.locator("#score-answer")).to_contain_text("only on a negligible region")
    for words in (
        "0 around a = ",
        "Floor 10⁻⁸0.027189",
        "Worst regret∞",
        "in the league: Paper prior, no floor",
    ):
        expect(page.locator("#score")).to_contain_text(words)
    page.fill("#formula", "sqrt(a - b)")
    expect(page.locator("#score")).to_contain_text("not a real number")
    expect(page.locator("#contour")).to_contain_text("undefined")


def test_a_released_link_keeps_its_yes_or_no_option(page):
    visit(
        page,
        "/compare?params=half:0&formula=" + quote("def f(a, b, half=True): return a*b/2 if half else a*b"),
    )
    expect(page.locator("#loss-value")).to_have_text("0.0271887365")


def test_a_counterexample_is_inspected_by_a_click(page):
    visit(page, "/compare?formula=" + quote("a*b^2") + "&resolution=51")
    expect(page.locator("#verdict")).to_have_text("Neither a t-norm nor a copula.")
    page.get_by_role("button", name="f(1, 0.5) = 0.25, not 0.5").click()
    assert query(page, a="1", b="0.5")


def test_a_t_conorm_is_offered_the_or(page):
    visit(page, "/compare?formula=" + quote("a+b-a*b") + "&resolution=51")
    page.get_by_role("button", name="Score it as an OR").click()
    expect(page.locator("#loss-value")).to_have_text("0.0271887365")
    expect(page.locator("#match")).to_contain_text("Probabilistic sum")
    assert query(page, connective="or")


def test_a_second_operator(page):
    visit(page, "/compare?formula=optimal&resolution=51")
    choose(page, "surface", "Who wins f or g")
    expect(page.locator("#contour")).to_contain_text("Enter a second operator")
    page.fill("#against", "product")
    expect(page.locator("#duel")).to_contain_text("f wins on 100 %")
    assert plot(page, "slice", "plot.data[0].name == 'loss of g − loss of f (nats)'")
    assert plot(page, "contour", "plot.data[0].zmin == -plot.data[0].zmax")

    page.fill("#against", "a*b^k, where k = 2")
    expect(page.locator("#duel")).to_contain_text("0.058531")
    page.fill("#slider-g-k", "3")
    loss = f"{jc.score('a*b^3').loss:.6f}"
    expect(page.locator("#duel")).to_contain_text(loss)
    query(page, against_params="k:3")
    reopen(page)
    expect(page.locator("#duel")).to_contain_text(loss)
    expect(page.locator("#estimates")).to_contain_text("0.0648")
    plot(page, "loss", "true")
    assert "Formula f: Optimal AND. Formula g: a*b^k, k = 3." in exported_text(page, "the loss")
    page.fill("#against", "a*b^k, where k = 1")
    expect(page.locator("#box-g-k")).to_have_value("1")
    page.fill("#against", "a*b^")
    expect(page.locator("#against-error")).to_be_visible()


def test_every_example_scores(page):
    visit(page, "/compare?formula=drastic&resolution=51")
    for title in EXAMPLES:
        before = page.locator("#loss-value").inner_text()
        page.get_by_label("Examples").select_option(label=title)
        expect(page.locator("#loss-value")).not_to_have_text(before)


def test_a_long_formula_survives_a_reload(page):
    text = "a*b  # " + "é" * 3000
    visit(page, "/compare?resolution=51")
    page.fill("#formula", text)
    query(page, formula=text)
    page.reload()
    expect(page.locator("#formula")).to_have_value(text)
    expect(page.locator("#loss-value")).to_have_text("0.0271887365")
