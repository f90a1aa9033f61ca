from urllib.parse import urlencode

from tests.components.pages.driving import check_accessible_and_unclipped, click_at, download_csv, plot, query
from tests.expecting import expect
from tests.tabs import visit


def test_infer(page):
    visit(page, "/infer")
    sentence, error = page.locator("#infer-answer"), page.locator("#infer-error")
    expect(sentence).to_contain_text(
        "from 12.4 % to 100 %. The best guess is 63.6 %; independence would say 59.3 %"
    )
    expect(page.locator("#infer-numbers")).to_contain_text("0.003955")
    marks = plot(page, "infer-density", "plot.layout.shapes.map((shape) => shape.x0.toFixed(3))")
    assert marks == ["0.636", "0.593"]
    page.get_by_role("link", name="Three doors").click()
    expect(sentence).to_contain_text("from 50 % to 100 %")

    page.fill("#known", "P(a) = 0.2\nP(<b>) = 1")
    expect(error.locator("mark")).to_have_text("<")
    page.fill("#known", "P(a) = 0.2\nP(c) = 0.5\nP(a and b) = 0.3\nP(b) = ?")
    expect(error).to_contain_text("Lines 1 and 3 are a contradiction")

    known = "P(rain) = 1e-12\nP(not rain) = ?\nP(rian) = ?"
    page.fill("#known", known)
    expect(sentence).to_contain_text("is 99.9999999999 %. The statements leave nothing to guess")
    page.get_by_role("button", name="P(rian)").click()
    expect(page.locator(".remarks")).to_contain_text("Did you mean “rain”?")
    query(page, known=known, asked="1")
    expect(error).to_be_hidden()
    check_accessible_and_unclipped(page)


def test_table(page):
    totals = {"rows": "<b>Yes</b>\t40\n=No\t60\nNever\t0", "columns": "0.2, 0.3, 0.5"}
    page.goto(f"/table?{urlencode(totals)}&cell=0")
    about = page.locator("#cell-about")
    expect(about).to_contain_text("<b>Yes</b>, Column 1 lies between 0 % and 20 %")
    expect(page.locator("#table-notes")).to_contain_text("add up to 100 and the column totals to 1")
    click_at(page, "table-gap", 2, 1)
    expect(about).to_contain_text("=No, Column 3 lies between 10 % and 50 %")
    assert plot(page, "cell-density", "plot.data[0].x[0] >= 0.1")
    page.get_by_role("button", name="Next cell").click()
    expect(about).to_have_text("Never, Column 1 is fixed at 0 %.")
    query(page, cell="6", **totals)
    cells = download_csv(page, page.locator("#table-mean-csv"))
    assert (len(cells), cells[5]["row"], cells[5]["high"]) == (9, "'=No", "0.5")
    check_accessible_and_unclipped(page)

    page.get_by_role("link", name="Hair and eye colour").click()
    for part in (page.locator("#table-answer"), about):
        expect(part).to_contain_text("Brown hair, Brown eyes")
    page.fill("#rows", "1, -2")
    expect(page.locator("#table-error")).to_have_text("The row totals: a total cannot be negative.")


def test_a_slow_table_goes_through_the_queue(page, tables_are_slow):
    tables_are_slow()
    visit(page, f"/table?{urlencode({'rows': '1 ' * 5, 'columns': '1 ' * 5})}")
    expect(page.locator("#table-job")).to_have_attribute("data-state", "done")
    assert plot(page, "table-mean", "plot.data[0].z.length") == 5
    expect(page.locator("#table-queue")).to_be_hidden()
