"""A result matches the inputs or is dimmed with a reason, and work outlasts a visit to another page."""

import re
from contextlib import contextmanager
from urllib.parse import urlencode

from components.jobs.reports import running
from jandor_core.operators import Saved
from tests.components.pages.driving import choose, click_at, download_csv, go, operators_file, query
from tests.expecting import expect
from tests.tabs import visit

CALLBACKS = "**/_dash-update-component*"
FILE = {"name": "mine.csv", "mimeType": "text/csv", "buffer": b"x,y\n" + b"1,0\n1,1\n0,0\n0,1\n1,1\n" * 4}


def expect_dimmed(page, result, why):
    expect(page.locator("#failure, #outdated").filter(has_text=why)).to_be_visible()
    dimmed = page.locator(result).locator("xpath=ancestor-or-self::*[@data-stale]")
    expect(dimmed).to_have_css("opacity", "0.35")


def expect_current(page):
    expect(page.locator("[data-stale], #failure:visible, #outdated:visible, #retry:visible")).to_have_count(0)


@contextmanager
def intercepted(page, output, handle):
    """Within the block, `handle` gets the requests for `output`."""
    page.route(
        CALLBACKS,
        lambda route: handle(route) if output in route.request.post_data_json["output"] else route.fallback(),
    )
    yield
    page.unroute(CALLBACKS)


@contextmanager
def unfinished(page):
    """Within the block, every job seems to be half done."""
    is_over = False

    def answer(route):
        if is_over:
            return route.continue_()
        route.fetch()  # or the server would drop the job
        name = re.search(r"cacheKey=(\w+)", route.request.url)[1]
        return route.fulfill(json={"multi": True, "progress": {f"{name}-report.data": running(0.5, "")}})

    page.route(re.compile("cacheKey="), answer)
    yield
    is_over = True


def forgive_failed_requests(problems):
    problems[:] = [each for each in problems if "Failed to load resource" not in each]


def test_compare(page, problems):
    visit(page, "/compare?formula=a*b&resolution=51")
    loss = page.locator("#loss-value")
    expect(loss).to_have_text("0.0271887365")

    with intercepted(page, "score.children", lambda route: route.fulfill(status=502)):
        page.fill("#formula", "min(a, b)")
        expect(page.locator("#match")).to_contain_text("Minimum")
        expect_dimmed(page, "#loss-value", "error 502")
        expect(page.locator("#axioms")).not_to_have_attribute("data-stale", "")
    page.click("#retry")
    expect(loss).to_have_text("0.0691550191")
    expect_current(page)

    page.context.set_offline(True)
    page.fill("#formula", "a*b^k")
    for result in ("#loss-value", "#axioms", "#contour", "#estimates"):
        expect_dimmed(page, result, "offline")
    page.context.set_offline(False)
    expect(loss).to_have_text("0.0271887365")
    expect_current(page)

    page.fill("#formula", "a*b^k +")
    for result in ("#loss-value", "#axioms", "#contour", "#estimates"):
        expect_dimmed(page, result, "last formula that could be read")
    page.fill("#formula", "a*b^k")
    page.fill("#a", "7")
    expect_dimmed(page, "#estimates", "last point")
    expect(page.locator("#score")).not_to_have_attribute("data-stale", "")
    with intercepted(page, "point.data", lambda route: route.fulfill(status=502)):
        click_at(page, "contour", 0.4, 0.5)
        expect_dimmed(page, "#estimates", "error 502")
    page.click("#retry")
    expect(page.locator("#answer")).to_contain_text("At (0.4, 0.5) it gives 20 %")
    expect_current(page)

    with unfinished(page):
        page.click("#fit-start")
        expect(page.locator("#fit-cancel")).to_be_enabled()
        go(page, "Infer")
    go(page, "Compare")
    expect(page.locator("#formula")).to_have_value("a*b^k")
    query(page, a="0.4", resolution="51", params=...)
    expect(page.locator("#fit-status")).to_have_text("Done.")
    choose(page, "prior", "Dirichlet")
    expect(page.locator("#fit-status")).to_be_hidden()
    forgive_failed_requests(problems)


def test_infer_and_table(page, problems, sent, tables_are_slow):
    visit(page, "/infer")
    sentence = page.locator("#infer-answer")
    expect(sentence).to_contain_text("63.6 %")

    # The server refuses half a statement, while the typing goes on.
    page.fill("#known", "P(a) = ?\nP(a")
    page.evaluate("""() => {
        window.typing = setInterval(() => known.dispatchEvent(new Event("input")), 100);
        known.dispatchEvent(new Event("input"));
    }""")
    expect(page.locator("#infer-error")).to_be_visible()
    page.evaluate("() => new Promise((resolve) => setTimeout(resolve, 300))")  # three looks of stale.js
    assert page.locator("[data-stale]").count() == 0
    page.evaluate("clearInterval(typing)")
    expect_dimmed(page, "#infer-answer", "earlier text")

    refusal = {"multi": True, "response": {}, "sideUpdate": {"notice": {"children": "It took too long."}}}
    with intercepted(page, "infer-quick", lambda route: route.fulfill(json=refusal)):
        page.fill("#known", "P(a) = 0.2\nP(a) = ?")
        expect_dimmed(page, "#infer-answer", "It took too long.")
    page.fill("#known", "P(a) = 0.25\nP(a) = ?")  # a newer request takes its place
    expect(sentence).to_contain_text("is 25 %")
    expect_current(page)

    held = []
    with intercepted(page, "infer-quick", held.append):
        page.fill("#known", "P(a) = 0.5\nP(a) = ?")
        expect_dimmed(page, "#infer-answer", "Waiting for the server")
        held.pop().continue_()
        expect(sentence).to_contain_text("is 50 %")
    expect_current(page)

    with intercepted(page, "page.children", lambda route: route.abort()):
        page.locator("nav").get_by_role("link", name="Table").click()
        expect_dimmed(page, "#known", "did not answer")
    page.click("#retry")
    expect(page.locator("#table-answer")).to_contain_text("hair")

    def starts():
        return sum(request.resource_type == "xhr" for request in sent)

    tables_are_slow()
    sent.clear()
    with unfinished(page):
        page.fill("#rows", "1 " * 5)
        page.fill("#columns", "1 " * 5)
        query(page, columns="1 " * 5)
        expect(page.locator("#table-cancel")).to_be_visible()
        expect_dimmed(page, "#table-mean", "earlier text")
        started = starts()
        go(page, "Infer")
        expect(sentence).to_contain_text("is 50 %")
    for _ in range(2):  # with the result on its way, and with the result kept
        go(page, "Table")
        expect(page.locator("#cell-about")).to_contain_text("Row 1, Column 1")
        go(page, "Infer")
    assert starts() == started > 0

    page.get_by_role("link", name="Three doors").click()
    expect(sentence).to_contain_text("from 50 % to 100 %")
    page.goto("/infer?" + urlencode({"known": "P(a) = 0.1\nP(a) = ?"}))
    expect(sentence).to_contain_text("is 10 %")
    go(page, "Table")
    expect(page.locator("#rows")).to_have_value("1 " * 5)
    forgive_failed_requests(problems)


def test_league_and_data(page):
    visit(page, "/league?accuracy=1e-6&digits=all")
    page.fill("#floor", "1e-7")
    expect_dimmed(page, "#standings", "other settings")
    with unfinished(page):
        page.click("#league-start")
        expect(page.locator("#league-cancel")).to_be_enabled()
        go(page, "Your data")
        page.set_input_files("#upload input", FILE)
        expect(page.locator("#data-cancel")).to_be_enabled()
        go(page, "League")
        expect(page.locator("#league-cancel")).to_be_enabled()
        expect(page.locator("#league-start")).to_be_disabled()
        page.click("#league-cancel")
    expect(page.locator("#league-status")).to_have_text("Cancelled.")
    go(page, "Your data")
    expect(page.locator("#data-summary")).to_contain_text("20 rows")
    expect_current(page)

    page.fill("#floor", "0.01")
    expect_dimmed(page, "#data-table", "another floor")
    expect(page.locator("#data-status")).to_be_hidden()
    page.fill("#floor", "")
    expect_current(page)
    page.get_by_label("What “1” means in x").select_option("no")
    page.get_by_label("What “0” means in x").select_option("yes")
    expect_dimmed(page, "#data-table", "changes to the reading")

    go(page, "League")
    query(page, floor="1e-7", accuracy="1e-6", digits="all")
    expect(page.locator("#league-status")).to_have_text("Cancelled.")
    go(page, "Your data")
    expect(page.locator("#pair-about")).to_contain_text("a = 0.6")
    expect(page.get_by_label("What “1” means in x")).to_have_value("no")
    expect_dimmed(page, "#data-table", "changes to the reading")
    page.click("#reading-apply")
    expect(page.locator("#pair-about")).to_contain_text("a = 0.4")
    expect_current(page)
    assert download_csv(page, page.locator("#pairs-csv"))[0]["a"] == "0.4"

    go(page, "League")
    page.set_input_files("#import input", operators_file(Saved("mine", "a*b^2")))
    expect(page.locator("tr.own")).to_have_count(1)
    go(page, "Your data")
    expect_dimmed(page, "#data-table", "saved operators have changed")

    page.set_input_files("#upload input", FILE | {"buffer": b"x,y\n3,4\n"})
    expect(page.locator("#data-status")).to_contain_text("no yes/no values")
    expect_dimmed(page, "#data-table", "earlier file")
