from functools import partial
from urllib.parse import urlsplit

import pytest

from tests.components.pages.driving import check_accessible_and_unclipped, choose, click_at, go, plot, query
from tests.expecting import expect
from tests.tabs import visit, wait_until_at_rest

DRAWN = {
    "/": "#estimates td",
    "/compare": "#loss-value",
    "/league": "#bars .bars",
    "/data": "#pair-about strong",
    "/method": "mjx-container",
}
with_webgl = partial(pytest.param, marks=pytest.mark.webgl)

# Links as released. Each must keep opening with every value in force.
RELEASED_LINKS = [
    with_webgl(
        "/?prior=dirichlet&surface=kappa_over_z&a=0.25&b=0.5&more=0.9&connective=implies&resolution=51"
        "&window=0.1,0.4,0.3,0.7&camera=1.000,-2.000,0.500"
    ),
    "/compare?prior=paper&formula=frank&params=theta:-3&against=product&floor=1e-8&surface=weighted_regret"
    "&a=0.2&b=0.9&connective=or&resolution=51",
    "/league?prior=paper&connective=or&floor=1e-6&accuracy=1e-10&samples=100000&sort=-regret&family=joe",
    "/data?prior=paper&source=example&floor=1e-6&operator=frank&pair=7",
]


@pytest.mark.parametrize("link", RELEASED_LINKS)
def test_released_links_open_whole_and_load_mathjax_only_for_a_formula(page, sent, link):
    page.goto(link)
    expect(page.locator(DRAWN[urlsplit(link).path]).first).to_be_visible()
    page.wait_for_load_state("networkidle")
    assert query(page) == dict(item.split("=") for item in link.partition("?")[2].split("&"))
    expect(page.locator("#notice")).to_be_hidden()
    assert any("mathjax" in request.url for request in sent) == link.startswith("/compare")


@pytest.mark.parametrize(
    "link", [with_webgl("/"), with_webgl("/compare"), "/league", "/data?source=example", "/method"]
)
def test_accessible_and_unclipped(page, link):
    visit(page, link)
    expect(page.locator(DRAWN[urlsplit(link).path]).first).to_be_visible()
    wait_until_at_rest(page)
    if link in ("/", "/compare"):
        plot(page, "surface-3d", "plot._fullLayout.scene._scene.glplot != null")
        assert page.evaluate("document.documentElement.scrollHeight") == 900
    check_accessible_and_unclipped(page)


@pytest.mark.parametrize("path", ["/", "/compare"])
def test_a_laptop_shows_sliders_with_their_map_and_a_phone_the_answer_first(page, path):
    page.set_viewport_size({"width": 1280, "height": 720})
    visit(page, f"{path}?resolution=51")
    expect(page.get_by_text("has no WebGL")).to_be_visible()
    for part in (*page.locator("[type=range]").all(), page.locator("#contour"), page.locator("#answer")):
        expect(part).to_be_in_viewport(ratio=0.99)

    beyond_the_card = """[...document.querySelectorAll('.inspector :is(td, p)')].filter(
        (e) => e.getBoundingClientRect().right > e.closest('.card').getBoundingClientRect().right - 8
    ).length"""
    for a, b, guess in (("1e-6", "1e-6", "3.33333×10⁻⁷"), ("0.6", "0.999999999999", "0.5999999999995")):
        page.fill("#a", a)
        page.fill("#b", b)
        expect(page.locator("#estimates")).to_contain_text(guess)
        for width in (1280, 390):
            page.set_viewport_size({"width": width, "height": 720})
            assert page.evaluate(beyond_the_card) == 0
    assert plot(page, "loss", "plot.data[0].name") == "expected loss"  # a new size keeps what is drawn
    assert page.locator("#answer").bounding_box()["y"] == pytest.approx(
        page.locator("main").bounding_box()["y"], abs=16
    )


def test_a_bad_value_in_a_link_falls_back_with_a_notice(page):
    visit(page, "/?a=7&b=0.5&resolution=99999&surface=<b>x</b>")
    expect(page.locator("#notice")).to_contain_text("a must be a number from 0 to 1")
    assert query(page, a="0.3", b="0.5", resolution="101", surface="optimal_and")
    page.click("#dismiss")
    expect(page.locator("#notice")).to_be_hidden()


def test_an_unknown_address(page, problems):
    assert page.goto("/leage").status == 404
    page.locator("main").get_by_role("link", name="League").click()
    expect(page.locator("#league-table")).to_contain_text("Optimal AND")
    assert "404" in problems.pop()


@pytest.mark.webgl
def test_moving_between_pages_keeps_the_point_and_the_prior(page):
    visit(page, "/?a=0.7&b=0.8&resolution=51")
    choose(page, "prior", "Dirichlet")
    for name in ("Compare", "Explore"):
        plot(page, "surface-3d", "!!(window.earlier = plot._fullLayout.scene._scene.glplot.gl)")
        go(page, name)
        assert page.evaluate("earlier.isContextLost()")  # browsers allow only a few
        expect(page.locator("#estimates")).to_contain_text("0.60935")
    assert plot(page, "surface-3d", "!plot._fullLayout.scene._scene.glplot.gl.isContextLost()")


def test_without_webgl(page):
    visit(page, "/")
    expect(page.get_by_text("has no WebGL")).to_be_visible()
    click_at(page, "contour", 0.7, 0.8)
    expect(page.locator("#estimates")).to_contain_text("0.601436")
    choose(page, "prior", "Dirichlet")  # Dash has the point too, though the click went ahead of it
    expect(page.locator("#estimates")).to_contain_text("0.60935")
