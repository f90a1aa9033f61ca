import json
import math

import numpy as np
import pytest
from playwright.sync_api import expect

import jandor_core as jc
from components.state import standings
from jandor_core.catalogue import CATALOGUE
from jandor_core.operators import Saved, dump_saved
from tests.components.pages.driving import choose, download, download_csv, plot, query

HOSTILE = "=<b>1</b>&{x}"


def rows(page):
    return page.locator("#league-table tbody tr")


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


def test_sorting_downloads_and_opening_a_row(page):
    page.goto("/league")
    expect(rows(page).first).to_contain_text("Optimal AND")
    expect(rows(page).filter(has_text="Łukasiewicz")).to_contain_text("0.518352 at floor")
    assert plot(page, "bars", "plot.data[0].x.length") == len(CATALOGUE)
    page.get_by_label("Family").select_option("frank")
    assert plot(page, "curve", "plot.layout.xaxis.title.text == 'θ'")
    page.get_by_role("button", name="Operator").click()
    expect(rows(page).first).to_contain_text("Aczél–Alsina")
    query(page, sort="title", family="frank")
    page.reload()
    expect(rows(page).first).to_contain_text("Aczél–Alsina")
    expect(page.get_by_label("Family")).to_have_value("frank")
    assert float(download_csv(page, page.locator("#league-csv"))[0]["loss"]) == pytest.approx(0.020274574849)
    assert download(page, page.locator("#league-latex")).startswith(rb"\begin{tabular}")

    choose(page, "prior", "Dirichlet")
    plackett = rows(page).filter(has_text="Plackett")
    expect(page.locator("#league-about")).to_contain_text("Dirichlet")
    expect(rows(page).filter(has_text="Einstein")).to_contain_text("0.0390382828")
    loss = plackett.locator("td").nth(2)
    shown = loss.inner_text()
    loss.click()
    expect(page.locator("#loss-value")).to_have_text(shown)
    page.go_back()
    expect(rows(page).first).to_contain_text("Aczél–Alsina")


def test_cancel_and_recompute(page):
    page.goto("/league")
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
    expect(page.locator("#league-job")).to_have_attribute("data-state", "done", timeout=300_000)
    expect(page.locator("#league-about")).to_contain_text("Recomputed: Paper prior, floor 10⁻⁷")
    expect(rows(page).filter(has_text="Łukasiewicz")).to_contain_text("0.4456")
    expect(rows(page).first.locator("td").last).to_contain_text("±")
    page.get_by_role("link", name="Einstein").click()
    expect(page.locator("#loss-value")).to_be_visible()
    page.go_back()
    expect(page.locator("#league-about")).to_contain_text("Recomputed")
    expect(page.locator("#league-pending")).to_be_hidden()


def test_own_operators(page, open_page, dashboard, tmp_path):
    page.goto("/compare?formula=a*b^k&params=k:2&resolution=51")
    expect(page.locator("#loss-value")).to_have_text("0.0585314822")
    page.click("#add")
    expect(page.locator("#added")).to_contain_text("needs a name")
    page.fill("#new-name", "mine")
    page.click("#add")
    page.get_by_role("link", name="See the league").click()
    expect(page.locator("tr.own")).to_contain_text("0.0585314822")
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

    other = open_page(dashboard)
    other.goto("/league")
    expect(other.locator("#own-list")).to_contain_text("None yet")
    other.set_input_files("#import input", {"name": "x.json", "mimeType": "text/plain", "buffer": b"{"})
    expect(other.locator("#own-error")).to_contain_text("not JSON")
    other.set_input_files("#import input", exported)
    expect(other.locator("tr.own")).to_contain_text("0.0585314822")


def test_a_rename_and_a_removal_at_once(page):
    page.goto("/method")
    document = dump_saved(Saved(name, "a*b") for name in ("one", "two", "three"))
    page.evaluate("text => localStorage.setItem('saved', text)", json.dumps(document))
    page.goto("/league")
    page.get_by_label("Rename three").fill("third")
    page.get_by_label("Remove one").click()
    expect(page.locator("tr.own a")).to_have_text(["two", "third"])


def test_operators_stored_by_a_newer_release_are_left_alone(page):
    future = json.dumps({"format": "jandor-operators", "version": 2, "operators": [1]}, separators=(",", ":"))
    page.goto("/method")
    page.evaluate("text => localStorage.setItem('saved', text)", future)
    page.goto("/league")
    expect(page.locator("#own-list")).to_contain_text("format version 2")
    expect(rows(page)).to_have_count(len(CATALOGUE))
    assert page.evaluate("localStorage.saved") == future
