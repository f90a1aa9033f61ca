import codecs
import json
import math
from contextlib import contextmanager

import numpy as np
import pytest

import jandor_core as jc
from components.pages import league
from components.panels.league_table import listed
from components.panels.league_verdict import verdict
from components.state import standings
from jandor_core.catalogue import CATALOGUE
from jandor_core.operators import Saved, dump_saved
from jandor_core.scoring import Judge
from tests.components.pages.driving import choose, download, download_csv, go, operators_file, plot, query
from tests.expecting import expect
from tests.servers import wait_for
from tests.tabs import reopen, visit

HOSTILE = "=<b>1</b>&{x}"


def rows(page):
    return page.locator("#league-table tbody tr")


def stored_names(page):
    return [op["name"] for op in json.loads(page.evaluate("localStorage.saved"))["operators"]]


def sentence(only="", prior="paper", connective="and", own=()):
    packed, settings, _ = league.gather(None, dump_saved(own), prior, connective)
    words = verdict(packed, only, Judge(**settings))
    return "".join(getattr(word, "children", word) for word in words).replace("\xa0", " ").strip()


@pytest.mark.parametrize("prior", ["paper", "dirichlet"])
def test_the_stored_league_is_current(prior):
    """If this fails, run `make league`."""
    stored = standings.stored(prior)
    fresh = standings.compute(stored["settings"])
    assert {row["name"] for row in stored["rows"]} == set(CATALOGUE)
    for old, new in zip(stored["rows"], fresh["rows"], strict=True):
        old, new = standings.unpack(old), standings.unpack(new)
        for key, value in new.items():
            # A flat minimum fixes the loss far better than it fixes the parameter.
            tolerance = {"abs": 1e-8} if key.endswith("loss") else {"abs": 1e-8, "rel": 1e-3}
            expected = value if isinstance(value, str) else pytest.approx(value, nan_ok=True, **tolerance)
            assert old[key] == expected, (new["name"], key)
    for name, curve in fresh["curves"].items():
        old, new = (np.array(each, dtype=float) for each in (stored["curves"][name], curve))
        assert old == pytest.approx(new, rel=1e-4, nan_ok=True)


def test_rank():
    assert standings.rank_of("paper", jc.score("optimal").loss, math.nan) == (1, 28)
    assert standings.rank_of("paper", 100, math.nan)[0] == 23
    assert standings.rank_of("paper", math.inf, 0.6)[0] == 27


def test_a_family_folds_into_the_fixed_operator_that_is_its_best_member():
    shown = listed(standings.stored("paper")["rows"])
    assert {row["name"]: {each["name"] for each in row["families"]} for row in shown if row["families"]} == {
        "product": {"schweizer_sklar", "dubois_prade", "joe", "cuadras_auge", "correlated", "zimmermann"},
        "minimum": {"mayor_torrens"},
    }
    assert len(shown) == len(CATALOGUE) - 7
    assert [row["rank"] for row in shown[9:12]] == [10, 11, 18]


def test_the_filters_agree_with_the_textbooks():
    both = {"hamacher", "frank", "einstein", "product", "hamacher_product", "minimum"}
    both |= {"sugeno_weber", "yager", "lukasiewicz"}
    # The best Aczél–Alsina and Dombi operators have p < 1, and so are no copulas.
    for only, others in {
        "t-norm": {"aczel_alsina", "dombi", "nilpotent_minimum", "drastic"},
        "copula": {"frechet_midpoint", "plackett", "gaussian", "fgm"},
    }.items():
        assert {row["name"] for row in listed(standings.stored("paper")["rows"], only)} == both | others


def test_the_verdict():
    assert sentence() == (
        "Under the paper’s prior, the best AND here is Optimal AND: it loses 0.02027 nats. "
        "Assuming independence loses 34.10 % more than the optimum."
    )
    assert "t-norm here is Hamacher with γ = 1.666: it loses 0.02581 nats, 27.30 % more" in sentence("t-norm")
    assert "Dirichlet prior, the best t-conorm here is Schweizer–Sklar with p = −0.1704" in sentence(
        "t-norm", "dirichlet", "or"
    )
    own = [Saved("unreadable", "a +"), Saved("mine", "(max(a+b-1, 0) + min(a, b))/2")]
    assert (
        "Fréchet midpoint: it loses 0.02316 nats, 14.24 % more than the optimum, as does mine."
        in sentence("copula", own=own)
    )
    assert sentence(own=own).endswith("Your best, mine, ranks 2 of 28.")
    assert "mine" not in sentence("t-norm", own=own)


def test_sorting_downloads_and_opening_a_row(page):
    visit(page, "/league")
    expect(rows(page).first).to_contain_text("Optimal AND")
    expect(rows(page).filter(has_text="Łukasiewicz")).to_contain_text("0.5184 at floor")
    expect(page.get_by_label("Notes")).to_contain_text("also the best member of Mayor–Torrens (λ = 0)")
    assert plot(page, "bars", "plot.data[0].x.length") == rows(page).count() == 20
    choose(page, "only", "t-norms")
    expect(page.locator("#verdict")).to_contain_text("the best t-norm here is Hamacher")
    expect(rows(page).first.locator(".cell-loss")).to_have_text("0.02581")
    assert plot(page, "bars", "plot.layout.meta.caption.includes('Only those that are a t-norm')")
    latex = download(page, page.locator("#league-latex")).decode()
    assert "Paper prior, no floor" in latex
    assert r"Łukasiewicz &  & $\infty$ ($0.5184$)" in latex
    assert "Plackett" not in latex
    choose(page, "only", "All")
    choose(page, "digits", "All")
    expect(rows(page).filter(has_text="Łukasiewicz")).to_contain_text("0.518352 at floor")
    page.get_by_label("Family").select_option("frank")
    assert plot(page, "curve", "plot.layout.xaxis.title.text == 'θ'")
    page.get_by_role("button", name="Operator", exact=True).click()
    expect(rows(page).first).to_contain_text("Aczél–Alsina")
    query(page, sort="title", family="frank", digits="all")
    reopen(page)
    expect(rows(page).first).to_contain_text("Aczél–Alsina")
    expect(page.get_by_label("Family")).to_have_value("frank")
    assert float(download_csv(page, page.locator("#league-csv"))[0]["loss"]) == pytest.approx(0.020274574849)
    everything = download(page, page.locator("#league-csv"))
    assert everything.startswith(codecs.BOM_UTF8 + b"name,rank,title")
    assert everything.count(b"\n") == 1 + len(CATALOGUE)

    choose(page, "prior", "Dirichlet")
    plackett = rows(page).filter(has_text="Plackett")
    expect(page.locator("#league-about")).to_contain_text("Dirichlet")
    expect(rows(page).filter(has_text="Einstein")).to_contain_text("0.0390382828")
    loss = plackett.locator(".cell-loss")
    shown = loss.inner_text()
    loss.click()
    expect(page.locator("#loss-value")).to_have_text(shown)
    expect(page.locator("#typeset svg")).to_be_visible()  # MathJax complains if its page goes first
    page.go_back()
    expect(rows(page).first).to_contain_text("Aczél–Alsina")


def test_cancel_and_recompute(page):
    visit(page, "/league")
    page.click("#league-start")
    expect(page.locator("#league-job")).to_have_attribute("data-state", "running")
    page.click("#league-cancel")
    expect(page.locator("#league-job")).to_have_attribute("data-state", "cancelled")
    expect(page.locator("#league-about")).to_contain_text("Precomputed")

    choose(page, "accuracy", "10⁻⁶")
    choose(page, "samples", "10⁵")
    expect(page.locator("#league-pending")).to_contain_text("Press Recompute")
    page.fill("#floor", "1e-7")
    page.click("#league-start")
    expect(page.locator("#league-cancel")).to_be_enabled()
    for title in ("Your data", "League"):  # the job goes on meanwhile
        go(page, title)
    expect(page.locator("#league-job")).to_have_attribute("data-state", "done", timeout=300_000)
    expect(page.locator("#league-about")).to_contain_text("Recomputed: Paper prior, floor 10⁻⁷")
    expect(rows(page).filter(has_text="Łukasiewicz")).to_contain_text("0.4456")
    expect(rows(page).first.locator("td").last).to_contain_text("±")
    page.get_by_role("link", name="Einstein").click()
    expect(page.locator("#loss-value")).to_be_visible()
    expect(page.locator("#typeset svg")).to_be_visible()  # MathJax complains if its page goes first
    page.go_back()
    expect(page.locator("#league-about")).to_contain_text("Recomputed")
    expect(page.locator("#league-pending")).to_be_hidden()
    expect(page.locator("#league-status")).to_be_visible()
    choose(page, "prior", "Dirichlet")
    expect(page.locator("#league-about")).to_contain_text("Precomputed")
    expect(page.locator("#league-status")).to_be_hidden()


def test_own_operators(page, store, tmp_path):
    visit(page, "/compare?formula=a*b^k&params=k:2&resolution=51")
    expect(page.locator("#loss-value")).to_have_text("0.0585314822")
    page.click("#add")
    expect(page.locator("#added")).to_contain_text("needs a name")
    page.fill("#new-name", "mine")
    page.click("#add")
    page.get_by_role("link", name="See the league").click()
    expect(page.locator("tr.own .cell-loss")).to_have_text("0.05853")
    expect(page.locator("#own-list")).to_contain_text("may clear its storage")
    page.get_by_label("Rename mine").fill(HOSTILE)
    page.keyboard.press("Enter")
    expect(page.locator("tr.own a")).to_have_text(HOSTILE)
    page.reload()
    expect(page.locator("#bars")).to_contain_text(HOSTILE)
    assert f"'{HOSTILE}" in [
        row["series"] for row in download_csv(page, page.get_by_label("Download Loss as CSV"))
    ]
    exported = tmp_path / "operators.json"
    exported.write_bytes(download(page, page.locator("#export")))
    page.get_by_label(f"Remove {HOSTILE}").click()
    expect(page.locator("tr.own")).to_have_count(0)
    page.click("#undo")
    expect(page.locator("tr.own a")).to_have_text(HOSTILE)

    store(None)  # as in another browser
    expect(page.locator("#own-list")).to_contain_text("None yet")
    expect(page.locator("tr.own")).to_have_count(0)
    page.set_input_files("#import input", {"name": "x.json", "mimeType": "text/plain", "buffer": b"{"})
    expect(page.locator("#own-error")).to_contain_text("not JSON")
    page.set_input_files("#import input", exported)
    expect(page.locator("tr.own .cell-loss")).to_have_text("0.05853")


def test_a_rename_and_a_removal_at_once(page, store):
    store(dump_saved(Saved(name, "a*b") for name in ("one", "two", "three")))
    visit(page, "/league")
    page.get_by_label("Rename three").fill("third")
    page.get_by_label("Remove one").click()
    expect(page.locator("tr.own a")).to_have_text(["two", "third"])


def test_operators_stored_by_a_newer_release_are_left_alone(page, store):
    future = {"format": "jandor-operators", "version": 2, "operators": [1]}
    store(future)
    page.goto("/league")
    expect(page.locator("#own-list")).to_contain_text("format version 2")
    expect(rows(page)).to_have_count(20)
    assert json.loads(page.evaluate("localStorage.saved")) == future


def test_a_tab_that_hears_late_of_a_change_does_not_write_it_back(page, store, blank_tab):
    earlier, later = (dump_saved([Saved(name, "a*b")]) for name in ("earlier", "later"))
    store(later)
    visit(page, "/league")
    expect(page.locator("tr.own a")).to_have_text("later")
    hear = """(x) => new Promise((resolve) => {
        const news = {key: "saved", newValue: JSON.stringify(x), storageArea: localStorage};
        dispatchEvent(new StorageEvent("storage", news));
        setTimeout(resolve);
    })"""
    page.evaluate(hear, earlier)
    assert stored_names(page) == ["later"]
    blank_tab.evaluate("localStorage.clear()")
    expect(page.locator("tr.own")).to_have_count(0)


@contextmanager
def slow(page, text, action):
    """Does `action`. Until the block ends, the page's requests that hold `text` go unanswered."""
    answers, released = [], False

    def hold(route):
        if released or text not in route.request.post_data:
            route.continue_()
        else:
            answers.append((route, route.fetch()))

    page.route("**/_dash-update-component*", hold)
    action()
    wait_for(lambda: page.evaluate("1") and answers)
    yield
    released = True
    # Last come the answers that know least of what has happened since.
    for route, response in reversed(answers):
        route.fulfill(response=response)


def test_a_slow_answer_keeps_what_another_tab_has_saved_since(page, store):
    store(dump_saved(Saved(name, "a*b") for name in ("one", "two")))
    other = page.context.new_page()
    for tab in (page, other):
        visit(tab, "/league")
        expect(tab.locator("tr.own")).to_have_count(2)
    mine, theirs = (operators_file(Saved("new", formula)) for formula in ("a*b", "min(a, b)"))
    with slow(page, ";base64,", lambda: page.set_input_files("#import input", mine)):
        other.set_input_files("#import input", theirs)
        expect(other.locator("tr.own")).to_have_count(3)
        other.get_by_label("Remove one").click()
        expect(other.locator("tr.own a")).to_have_text(["two", "new"])
    for tab in (page, other):
        expect(tab.locator("tr.own a")).to_have_text(["two", "new (2)", "new"])
    assert stored_names(page) == ["two", "new", "new (2)"]

    page.evaluate("() => { Storage.prototype.setItem = () => { throw Error('It is full.') } }")
    page.get_by_label("Remove two").click()
    expect(page.locator("#notice")).to_contain_text("was not saved. It is full.")
    assert stored_names(page) == ["two", "new", "new (2)"]
    page.close()


def test_a_long_formula_opens_and_no_number_is_cut_on_a_phone(page, store):
    page.set_viewport_size({"width": 390, "height": 800})
    formula = "a*b  # " + "θ, " * 900
    store(dump_saved([Saved("W" * 60, formula)]))
    visit(page, "/league?digits=all")
    expect(page.locator("tr.own")).to_contain_text("0.0271887365")
    cut = """[...document.querySelectorAll('#standings td')].filter(cell =>
        cell.scrollWidth > cell.clientWidth
        || cell.getBoundingClientRect().right > cell.closest('.card').getBoundingClientRect().right).length"""
    assert page.evaluate(cut) == 0
    link = page.locator("tr.own a").get_attribute("href")
    assert page.request.get(link).status == 200  # as a new tab asks for it
    page.locator("tr.own .cell-loss").click()
    expect(page.locator("#formula")).to_have_value(formula)
