"""The job panel, in a browser."""

import re

import pytest

from tests.expecting import expect

POLLS = re.compile("cacheKey=")


@pytest.fixture
def page(open_page, sample):
    page = open_page(sample.url)
    page.goto("/")
    expect(page.locator("#inverse")).to_have_text("1")
    expect(page.locator("#sample-start")).to_be_enabled()
    return page


def start(page, order):
    page.fill("#order", order)
    page.click("#sample-start")


def expect_status(page, state, text, name="sample"):
    expect(page.locator(f"#{name}-status")).to_contain_text(text)
    expect(page.locator(f"#{name}-job")).to_have_attribute("data-state", state)


def test_the_panel_follows_a_job_and_the_last_result_stays(page):
    expect(page.locator("#sample-job")).to_have_attribute("data-state", "idle")
    assert page.locator("#sample-status").text_content() == "Ready."
    start(page, "echo first")
    expect_status(page, "done", "Done.")

    start(page, "hold")
    expect_status(page, "running", "Running, 50%")
    expect(page.locator("#sample-progress")).to_have_attribute("value", "0.5")
    expect(page.locator("#sample-start")).to_be_disabled()
    page.fill("#number", "8")
    expect(page.locator("#inverse")).to_have_text("0.125")
    page.click("#sample-cancel")
    expect_status(page, "cancelled", "Cancelled.")
    expect(page.locator("#sample-cancel")).to_be_disabled()

    start(page, "refuse <b>this</b> is text")
    expect_status(page, "failed", "Failed: <b>this</b> is text")
    expect(page.locator("#result")).to_have_text("first")


def test_a_job_finishes_while_its_panel_is_away(page, tmp_path):
    start(page, f"hold {tmp_path / 'go'}")
    expect_status(page, "running", "50%")
    page.click("#show-nothing")
    expect(page.locator("#page")).to_have_text("nothing here")
    (tmp_path / "go").touch()
    expect(page.locator("#result")).to_have_text(str(tmp_path / "go"))


def upload(page, size):
    page.set_input_files("#file input", {"name": "a.csv", "mimeType": "text/csv", "buffer": b"1" * size})


def test_an_upload_is_sent_once(page):
    sizes = []
    page.on("request", lambda request: sizes.append(len(request.post_data_buffer or b"")))
    upload(page, 3 * 2**20)
    expect(page.locator("#size")).to_have_text("3145728 bytes from file")
    *polls, largest = sorted(sizes)
    assert largest > 4 * 2**20
    assert max(polls) < 2000


def test_a_refused_request_is_a_failure(page, problems):
    start(page, "echo " + "x" * 2**20)
    expect_status(page, "failed", "the server refused the job")
    expect(page.locator("#sample-start")).to_be_enabled()
    assert "413" in problems[0]
    problems.clear()


def test_dropped_polls_are_repeated_until_the_server_has_given_the_job_up(page, problems, tmp_path):
    lost_outcomes = []

    def lose_the_outcome_once(route):
        answer = route.fetch()
        if "response" in answer.json() and not lost_outcomes:
            lost_outcomes.append(answer)
            route.abort()
        else:
            route.fulfill(response=answer)

    page.clock.install()
    start(page, f"hold {tmp_path / 'go'}")
    for fault in (lambda route: route.abort(), lambda route: route.fulfill(status=502)):
        expect_status(page, "running", "50%")
        page.route(POLLS, fault)
        expect_status(page, "waiting", "Trying again")
        page.unroute(POLLS)
    page.route(POLLS, lose_the_outcome_once)
    (tmp_path / "go").touch()
    expect_status(page, "done", "Done.")
    expect(page.locator("#result")).to_have_text(str(tmp_path / "go"))
    assert lost_outcomes
    page.unroute(POLLS)

    start(page, f"hold {tmp_path / 'stop'}")
    expect_status(page, "running", "50%")
    page.context.set_offline(True)
    expect_status(page, "waiting", "Trying again")
    page.clock.fast_forward(31_000)
    expect_status(page, "failed", "stopped answering")
    expect(page.locator("#sample-start")).to_be_enabled()
    (tmp_path / "stop").touch()
    problems.clear()


def test_a_slow_upload_shows_its_progress_and_can_be_cancelled(page):
    network = page.context.new_cdp_session(page)

    def limit_speed(bytes_a_second):
        speeds = {"uploadThroughput": bytes_a_second, "downloadThroughput": -1}
        network.send("Network.emulateNetworkConditions", {"offline": False, "latency": 0, **speeds})

    page.clock.install()
    network.send("Network.enable")
    limit_speed(50_000)
    upload(page, 3 * 2**20)
    expect_status(page, "waiting", "Uploading, ", "upload")
    page.click("#upload-cancel")
    expect_status(page, "cancelled", "Cancelled.", "upload")

    page.click("#upload-start")
    expect_status(page, "waiting", "Uploading, ", "upload")
    bar = page.locator("#upload-progress")
    for _ in range(4):  # 160 s in all
        page.clock.fast_forward(40_000)
        expect(bar).not_to_have_attribute("value", bar.get_attribute("value"))
        expect(bar).not_to_have_attribute("value", bar.get_attribute("value"))
    expect_status(page, "waiting", "Uploading, ", "upload")
    assert 0 < float(bar.get_attribute("value")) < 1
    limit_speed(10**8)
    expect(page.locator("#size")).to_have_text("3145728 bytes from upload-start")


def test_a_callback_that_raises_shows_a_notice(page):
    page.fill("#number", "0")
    expect(page.locator("#notice")).to_contain_text("Something went wrong")
    expect(page.locator("#inverse")).to_have_text("1")
