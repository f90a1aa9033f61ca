import pytest

import jandor_core as jc
from components.widgets.words import TERMS
from tests.components.pages.driving import (
    choose,
    click_at,
    download,
    download_csv,
    drag,
    exported_text,
    handle_is_at,
    open_menu,
    pixel,
    plot,
    query,
)
from tests.expecting import expect
from tests.servers import wait_for
from tests.tabs import reopen, visit


@pytest.mark.webgl
def test_a_click_on_the_contour_inspects_and_sends_no_surface(page, sent):
    visit(page, "/?resolution=51")
    expect(page.locator("#estimates")).to_contain_text("0.104705")
    expect(page.locator("#answer")).to_have_text(
        "Both happen between 0 and 30 % of the time. The best guess is 10.5 %; independence would say 18 %."
    )
    plot(page, "surface-3d", "true")
    sent.clear()
    click_at(page, "contour", 0.7, 0.8)
    expect(page.locator("#estimates")).to_contain_text("0.601436")
    expect(page.locator("#point-summary")).to_contain_text("[0.5, 0.7]")
    expect(page.locator("#implied")).to_contain_text("0.09856")
    assert query(page, a="0.7", b="0.8")
    expect(page.locator("#answer")).to_contain_text("between 50 and 70 %")
    expect(page.locator("#a-slider")).to_have_value("0.7")
    assert handle_is_at(page, 0.7, 0.8)
    height = plot(page, "surface-3d", "plot.data.at(-1).x[0] == 0.7 && plot.data.at(-1).z[0]")
    assert height == jc.optimal_and(0.7, 0.8)
    square, both = (page.locator(part).bounding_box() for part in ("#areas", ".cell-11"))
    assert both["width"] * both["height"] / square["width"] ** 2 == pytest.approx(0.601436, abs=0.002)
    (output,) = (request.post_data_json["output"] for request in sent if request.post_data)
    assert "map-figures" not in output

    page.go_back()
    expect(page.locator("#estimates")).to_contain_text("0.104705")
    assert handle_is_at(page, 0.3, 0.6)
    page.go_forward()
    expect(page.locator("#a")).to_have_value("0.7")
    page.reload()
    expect(page.locator("#estimates")).to_contain_text("0.601436")


def test_a_drag_moves_the_handle_at_once_and_the_latest_point_wins(page, problems):
    visit(page, "/?resolution=51")
    expect(page.locator("#handle")).to_be_visible()
    expect(page.get_by_text("has no WebGL")).to_be_visible()
    held = []
    page.route("**/_dash-update-component*", lambda route: held.append(route))

    def asked(count):
        wait_for(lambda: page.evaluate("true") and len(held) >= count)
        return [float(source["value"]) for source in held[-1].request.post_data_json["inputs"][:2]]

    page.mouse.move(*pixel(page, "contour", 0.3, 0.6))
    page.mouse.down()
    for a in (0.4, 0.5, 0.6, 0.7):
        page.mouse.move(*pixel(page, "contour", a, 0.8))
        wait_for(lambda a=a: handle_is_at(page, a, 0.8))
    assert asked(1) == pytest.approx([0.4, 0.8], abs=0.004)
    assert len(held) == 1

    held[0].fulfill(status=502)  # a failure does not stop the drag
    assert asked(2) == pytest.approx([0.7, 0.8], abs=0.004)
    page.mouse.move(*pixel(page, "contour", 1.05, 1.02))
    page.mouse.up()
    held[1].continue_()
    assert asked(3) == [1, 1]
    assert len(held) == 3
    held[2].continue_()
    page.unroute_all()
    expect(page.locator("#answer")).to_contain_text("Both happen 100 % of the time")
    assert "window" not in query(page, a="1", b="1")
    page.go_back()
    assert query(page, a="0.3", b="0.6")
    assert any("502" in problem for problem in problems)
    problems.clear()


@pytest.mark.webgl
def test_the_surface_takes_a_click_but_a_rotation_leaves_the_point(page):
    visit(page, "/?resolution=51")
    plot(page, "surface-3d", "plot._fullLayout.scene._scene.glplot != null")
    box = page.locator("#surface-3d").bounding_box()
    x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
    drag(page, (x, y), (x + 60, y + 10))
    turned = query(page, camera=...)
    assert (turned["a"], turned["b"]) == ("0.3", "0.6")

    page.mouse.move(x + 20, y, steps=2)
    expect(page.locator("#surface-3d .hovertext")).to_be_visible()
    page.mouse.click(x + 20, y)
    expect(page.locator("#a")).not_to_have_value("0.3")
    choose(page, "surface", "Normaliser Z")
    plot(page, "surface-3d", "plot.layout.annotations[0].text.includes('Z')")
    eye = plot(page, "surface-3d", "plot._fullLayout.scene._scene.getCamera().eye")
    assert [eye[axis] for axis in "xyz"] == pytest.approx(
        list(map(float, turned["camera"].split(","))), abs=0.01
    )


@pytest.mark.webgl
def test_touch_drags_the_point_explains_a_term_and_taps_the_surface(open_page, dashboard):
    page = open_page(dashboard, viewport={"width": 390, "height": 800}, has_touch=True, is_mobile=True)
    page.goto("/?resolution=51")
    plot(page, "surface-3d", "plot._fullLayout.scene._scene.glplot != null")
    screen = page.context.new_cdp_session(page)
    for kind, *point in (("Start", 0.3, 0.6), ("Move", 0.4, 0.5), ("Move", 0.8, 0.1), ("End",)):
        fingers = [dict(zip("xy", pixel(page, "contour", *point), strict=True))] if point else []
        screen.send("Input.dispatchTouchEvent", {"type": f"touch{kind}", "touchPoints": fingers})
    wait_for(lambda: float(query(page)["a"]) == pytest.approx(0.8, abs=0.006))
    assert "window" not in query(page)
    assert page.evaluate("scrollY") == 0

    page.get_by_text("More events").tap()
    expect(page.get_by_role("tooltip")).to_contain_text("up to six further events")
    dragged = page.input_value("#a")
    page.locator("#surface-3d").scroll_into_view_if_needed()
    plot(page, "surface-3d", "plot.data.at(-1).x[0] > 0.7")
    page.wait_for_timeout(2000)
    page.locator("#surface-3d").tap()
    expect(page.locator("#a")).not_to_have_value(dragged)
    expect(page.get_by_role("tooltip")).to_be_hidden()


def test_zooming_evaluates_the_window_afresh(page):
    visit(page, "/")
    drag(page, pixel(page, "contour", 0.2, 0.7), pixel(page, "contour", 0.4, 0.5))
    assert (
        plot(
            page,
            "contour",
            "plot.data[0].x[0] > 0.19 && plot.data[0].x.at(-1) < 0.41 && plot.data[0].x.length",
        )
        > 80
    )
    choose(page, "surface", "Its loss")
    query(page, surface="optimal_loss", window=...)
    reopen(page)
    assert plot(page, "contour", "plot.layout.xaxis.range") == pytest.approx([0.2, 0.4], abs=0.01)
    for row in download_csv(page, page.locator("#map-csv"))[::997]:
        assert float(row["optimal_loss"]) == pytest.approx(
            jc.optimal_loss(float(row["a"]), float(row["b"])), rel=1e-14
        )
    assert plot(page, "slice", "plot.data[0].name") == "optimal loss (nats)"
    page.mouse.dblclick(*pixel(page, "contour", 0.35, 0.55))
    assert plot(page, "contour", "plot.data[0].x[0] === 0 && plot.data[0].x.at(-1) === 1")


def test_typing_edges_and_mistakes(page):
    visit(page, "/")
    page.fill("#a", "1")
    expect(page.locator("#point-summary")).to_contain_text("is determined: it must be 0.6")
    page.fill("#a", "1.5")
    expect(page.locator("#point-error")).to_contain_text("a must be a number from 0 to 1")
    expect(page.locator("#point-summary")).to_contain_text("is determined")
    page.fill("#a", "1e-18")
    expect(page.locator("#estimates")).to_contain_text("3.33333×10⁻¹⁹")
    expect(page.locator("#point-error")).to_be_hidden()
    page.fill("#a", "45%")
    page.fill("#b", "1/3")
    expect(page.locator("#estimates")).to_contain_text(f"{jc.optimal_and(0.45, 1 / 3):.6g}")
    assert handle_is_at(page, 0.45, 1 / 3)
    expect(page.locator("#b-slider")).to_have_value("0.33")
    page.locator("#a-slider").press("ArrowRight")
    assert query(page, a="0.46", b="1/3")


def test_the_keyboard_moves_and_zooms(page):
    visit(page, "/")
    expect(page.locator("#handle")).to_be_visible()
    page.focus("#contour-keys")
    page.keyboard.press("Shift+ArrowRight")
    page.keyboard.press("ArrowDown")
    query(page, a="0.4", b="0.59")
    page.get_by_text("Zoom in").press("Enter")
    assert query(page, window="0.275,0.525,0.465,0.715")

    page.get_by_label("Menu of the contour").press("Enter")
    page.get_by_role("button", name="201").press("Enter")
    assert query(page, resolution="201")
    page.keyboard.press("Escape")
    expect(page.locator("#map-csv")).to_be_hidden()
    expect(page.get_by_label("Menu of the contour")).to_be_focused()

    page.get_by_text("nats", exact=True).focus()
    expect(page.get_by_text("nats", exact=True)).to_have_accessible_description(TERMS["nats"])
    page.keyboard.press("Escape")
    expect(page.get_by_role("tooltip")).to_be_hidden()
    page.get_by_text("Prior", exact=True).hover()
    expect(page.get_by_role("tooltip")).to_have_text(TERMS["prior"])


def test_prior_connective_and_further_events(page):
    visit(page, "/")
    choose(page, "prior", "Dirichlet")
    expect(page.locator("#estimates")).to_contain_text("0.137452")
    page.fill("#more", "0.9")
    expect(page.locator("#point-error")).to_contain_text("need the paper’s prior")
    choose(page, "prior", "Paper")
    expect(page.locator("#chains")).to_contain_text("0.0443")
    page.fill("#more", "")
    choose(page, "connective", "OR")
    expect(page.locator("#estimates")).to_contain_text(f"{jc.optimal_or(0.3, 0.6):.6g}")
    expect(page.locator("#answer")).to_contain_text("At least one happens between 60 and 90 %")


@pytest.mark.webgl
def test_the_security_policy_lets_plots_be_exported_and_the_link_copied(page):
    page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    visit(page, "/?resolution=51")
    expect(page.locator("#surface-3d canvas").first).to_be_visible()
    for name in ("the contour", "the surface", "the density"):
        assert download(page, page.get_by_label(f"Download {name} as PNG")).startswith(b"\x89PNG")
    settings = "Prior: Paper. Connective: AND. Floor: none."
    contour = exported_text(page, "the contour")
    assert "the point" in contour
    assert f"{settings} Point: a = 0.3, b = 0.6, where the value is 0.104705." in contour
    open_menu(page.locator(".card-contour .marker-option")).click()
    assert "the point" not in exported_text(page, "the contour")
    density = exported_text(page, "the density")
    assert "best guess θ* independence" in density
    assert f"{settings} Point: a = 0.3, b = 0.6." in density

    csv = page.get_by_label("Download the density as CSV")
    assert download(page, csv).startswith('\N{BYTE ORDER MARK}"series","θ₁₁"'.encode())
    row = download_csv(page, csv)[50]
    assert float(row["density"]) == jc.theta_density(float(row["θ₁₁"]), 0.3, 0.6)

    for prior in ("Dirichlet", "Paper"):
        choose(page, "prior", prior)
        page.get_by_role("button", name="Copy link").click()
        expect(page.locator("#copied")).to_have_text("Link copied")
        wait_for(
            lambda prior=prior: f"prior={prior.lower()}" in page.evaluate("navigator.clipboard.readText()")
        )
        # As on a plain http address, where there is no clipboard to write to.
        page.evaluate("navigator.clipboard.writeText = () => Promise.reject(); 0")
    page.evaluate("delete navigator.clipboard.writeText")
