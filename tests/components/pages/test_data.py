import json

import pytest
from playwright.sync_api import expect

from jandor_core.operators import Saved, dump_saved
from tests.components.pages.driving import click_at, download_csv, plot, query


def upload(page, text):
    with page.expect_file_chooser() as chooser:
        page.get_by_text("Choose a file", exact=True).click()
    chooser.value.set_files({"name": "mine.csv", "mimeType": "text/csv", "buffer": text.encode()})


def test_the_example(page):
    page.goto("/data")
    page.click("#example")
    expect(page.locator("#data-verdict")).to_contain_text("Product, losing 0.0078 nats against 0.0176")
    expect(page.locator("#data-summary")).to_contain_text("American National Election Studies")
    page.get_by_role("button", name="Product", exact=True).click()
    expect(page.locator("#data-plotted")).to_contain_text("Plotted: Product")
    x, y = plot(page, "observed", "[plot.data[1].x, plot.data[1].y].map(values => Math.max(...values))")
    click_at(page, "observed", x, y)
    expect(page.locator("#pair-about")).to_contain_text("sees_dole_conservative")
    expect(page.locator("#pair-density")).to_contain_text("observed")
    losses = {row["operator"]: float(row["loss"]) for row in download_csv(page, page.locator("#ranking-csv"))}
    assert losses["product"] == pytest.approx(0.0078173816, abs=1e-9)
    query(page, source="example", operator="product")
    page.reload()
    expect(page.locator("#pair-about")).to_contain_text("sees_dole_conservative")


def test_saved_operators_are_ranked_and_an_unreadable_one_is_named(page):
    page.goto("/method")
    document = dump_saved([Saved("mine", "x*y^k", {"k": 1}), Saved("broken", "max(")])
    page.evaluate("text => localStorage.setItem('saved', text)", json.dumps(document))
    page.goto("/data?source=example")
    expect(page.locator("#data-table tr").filter(has_text="mine yours")).to_contain_text("0.00782")
    expect(page.locator("#data-summary")).to_contain_text("Left out your “broken”")


def test_an_upload_and_then_a_bad_one(page):
    page.goto("/data")
    upload(page, "<b>x</b>;=y;age\n" + "yes;no;30\nyes;yes;41\nno;no;52\nno;yes;18\nyes;yes;7\n" * 4)
    expect(page.locator("#data-summary")).to_contain_text("20 rows, 2 yes/no columns")
    expect(page.locator("#data-summary")).to_contain_text("Left out “age”")
    expect(page.locator("#pair-about")).to_contain_text("<b>x</b> and =y")
    assert download_csv(page, page.locator("#pairs-csv"))[0]["second"] == "'=y"
    upload(page, "x,y\n3,4\n")
    expect(page.locator("#data-status")).to_contain_text("no yes/no values")
    expect(page.locator("#data-summary")).to_contain_text("20 rows")


def test_a_mended_file_can_be_chosen_again_and_back_restores_the_example(page, tmp_path):
    page.goto("/data?source=example")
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
