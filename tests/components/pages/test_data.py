import base64

import numpy as np
import pytest
from plotly.io.json import to_json_plotly

from components.pages import data
from components.panels import data_pairs
from jandor_core.common import silent
from jandor_core.operators import Saved, dump_saved
from tests.components.pages.driving import click_at, download, download_csv, plot, query
from tests.expecting import expect
from tests.samples import REFERENCE
from tests.tabs import reopen, visit


def upload(page, text):
    with page.expect_file_chooser() as chooser:
        page.get_by_text("Choose a file", exact=True).click()
    chooser.value.set_files({"name": "mine.csv", "mimeType": "text/csv", "buffer": text.encode()})


def test_the_example(page):
    visit(page, "/data")
    page.click("#example")
    expect(page.locator("#data-verdict")).to_contain_text("Product, losing 0.0078 nats against 0.0176")
    expect(page.locator("#data-summary")).to_contain_text("American National Election Studies")
    page.get_by_role("button", name="Product", exact=True).click()
    expect(page.locator("#data-plotted")).to_contain_text("Plotted: Product")
    x, y = plot(page, "observed", "[plot.data[1].x, plot.data[1].y].map(values => Math.max(...values))")
    click_at(page, "observed", x, y)
    expect(page.locator("#pair-about")).to_contain_text("sees_dole_conservative")
    expect(page.locator("#pair-density")).to_contain_text("observed")
    expect(page.locator("#data-reasons")).to_contain_text("close to independent")
    fixed, fitted = page.locator("#data-table tbody").all()
    expect(fixed.locator("tr").first).to_contain_text("Product")
    expect(fitted.locator("tr").filter(has_text="tied")).to_contain_text("Dubois")
    assert "Łukasiewicz" in download(page, page.locator("#ranking-csv")).split(b"\xef\xbb\xbf")[1].decode()
    losses = {row["operator"]: float(row["loss"]) for row in download_csv(page, page.locator("#ranking-csv"))}
    assert losses["product"] == pytest.approx(0.0078173816, abs=1e-9)
    query(page, source="example", operator="product")
    reopen(page)
    expect(page.locator("#pair-about")).to_contain_text("sees_dole_conservative")
    page.locator("#data-departures li", has_text="together 2.1 times as often").get_by_role("button").click()
    expect(page.locator("#pair-about")).to_contain_text("votes_dole and republican")
    page.set_viewport_size({"width": 390, "height": 800})
    page.wait_for_function("""() => [...document.querySelectorAll('#data-table td, #data-columns small')]
        .every(cell => cell.scrollWidth <= cell.clientWidth && cell.getBoundingClientRect().right < 380)""")


def test_saved_operators_are_ranked_and_an_unreadable_one_is_named(page, store):
    store(dump_saved([Saved("mine", "x*y^k", {"k": 1}), Saved("broken", "max(")]))
    visit(page, "/data?source=example")
    expect(page.locator("#data-table tr").filter(has_text="mine yours")).to_contain_text("0.00782")
    expect(page.locator("#data-summary")).to_contain_text("Left out your “broken”")


def test_an_upload_and_then_a_bad_one(page):
    visit(page, "/data")
    upload(page, "<b>x</b>;=y;age\n" + "yes;no;30\nyes;yes;41\nno;no;52\nno;yes;18\nyes;yes;7\n" * 4)
    expect(page.locator("#data-summary")).to_contain_text("20 rows, 2 yes/no columns")
    expect(page.locator(".column.left-out")).to_contain_text("not yes/no: row 2 holds “30”")
    expect(page.locator("#pair-about")).to_contain_text("<b>x</b> and =y")
    assert [list(row.values()) for row in download_csv(page, page.locator("#pairs-csv"))] == [
        ["<b>x</b>", "'=y", "20", "0.6", "0.6", "0.4"],
        ["'=y", "<b>x</b>", "20", "0.6", "0.6", "0.4"],
    ]
    upload(page, "x,y\n3,4\n")
    expect(page.locator("#data-status")).to_contain_text("no yes/no values")
    expect(page.locator("#data-summary")).to_contain_text("20 rows")


def test_a_mended_file_can_be_chosen_again_and_back_restores_the_example(page, tmp_path):
    visit(page, "/data?source=example")
    expect(page.locator("#data-summary")).to_contain_text("944 rows")
    file = tmp_path / "mine.csv"
    for text, shown in (("x,y\n3,4\n", "no yes/no values"), ("x,y\n1,0\n0,1\n1,1\n", "3 rows")):
        file.write_text(text)
        with page.expect_file_chooser() as chooser:
            page.get_by_text("Choose a file", exact=True).click()
        chooser.value.set_files(file)
        expect(page.locator("main")).to_contain_text(shown)
    page.go_back()
    expect(page.locator("#data-summary")).to_contain_text("944 rows")


def test_the_reading_is_corrected_without_choosing_the_file_again(page):
    visit(page, "/data")
    upload(page, (REFERENCE / "files" / "number_codes.csv").read_text())
    expect(page.locator("#data-verdict")).to_contain_text("needs two yes/no columns")
    expect(page.locator("#column-3")).to_contain_text("2×10")
    page.get_by_role("button", name="Read “1” as yes, “2” as no").click()
    expect(page.locator("#data-verdict")).to_contain_text("Product, losing 0.013")

    page.get_by_label("How soup is read").select_option("left out")
    page.get_by_label("How jam is read").select_option("left out")
    page.get_by_label("How age is read").select_option("weight")
    page.get_by_label("What “1” means in tea").select_option("no")
    page.get_by_label("What “2” means in tea").select_option("yes")
    page.get_by_role("button", name="Rank with these changes").click()
    expect(page.locator("#data-summary")).to_contain_text("750 cases, 2 yes/no columns")
    expect(page.locator("#reading-apply")).to_be_hidden()
    pair = download_csv(page, page.locator("#pairs-csv"))[0]
    assert (pair["first"], pair["rows"], float(pair["a"])) == ("tea", "750", 504 / 750)

    page.get_by_role("button", name="Undo my changes").click()
    expect(page.locator("#data-verdict")).to_contain_text("needs two yes/no columns")
    expect(page.locator("#data-table")).to_be_hidden()
    page.get_by_label("How cake is read").select_option("weight")
    upload(page, (REFERENCE / "files" / "nonresponse_code.csv").read_text().replace("No answer", ""))
    expect(page.locator("#data-summary")).to_contain_text("16 rows, 4 yes/no columns")


def sent(text):
    return {"example": False}, "data:text/csv;base64," + base64.b64encode(text.encode()).decode(), "mine.csv"


def test_long_names_do_not_swell_the_responses():
    cells = np.random.default_rng(0).integers(2, size=(12, 50)).astype(str).tolist()
    file = "\n".join(map(",".join, [[f"{'question ' * 2000}{number}" for number in range(50)], *cells]))
    shown = data.rank(silent, *sent(file), "", None)
    plots = data_pairs.show_pairs(shown[-2], "", "0", "paper")
    [pairs] = data.list_pairs(silent, *sent(file))
    assert max(len(to_json_plotly(response)) for response in (shown, plots, pairs)) < len(file)
    assert len(set(shown[-2]["columns"])) == len(set(pairs["names"])) == 50


def test_the_plots_are_zoomed_and_no_loss_is_negative():
    shown = data.rank(silent, *sent("x,y,n\n1,1,1\n1,0,9\n0,1,9\n0,0,81"), "", None)
    _, observed, square, *_ = data_pairs.show_pairs(shown[-2], "product", "0", "paper")
    for figure, value in ((observed, 0.01), (square, 0.1)):
        low, high = figure["layout"]["xaxis"]["range"]
        assert value / 2 < low < value < high < 2 * value
    marker = square["data"][0]["marker"]
    assert 0 == marker["cmin"] <= min(marker["color"]) < marker["cmax"]


def test_choices_that_no_control_offers_are_refused():
    _, *file = sent("x,y\n1,0\n0,1")
    for choices in ({"meanings": 3}, {"meanings": {}, "weights": 7, "leftOut": []}):
        with pytest.raises(ValueError, match=r"Choose the file again|no column"):
            data.rank(silent, {"example": False, "choices": choices}, *file, "", None)
