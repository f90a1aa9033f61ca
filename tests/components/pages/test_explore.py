import pytest
from playwright.sync_api import expect

import jandor_core as jc
from tests.components.pages.driving import choose, click_at, download, download_csv, drag, pixel, plot, query


def test_a_click_on_the_contour_inspects_and_sends_no_surface(page):
    page.goto("/")
    expect(page.locator("#estimates")).to_contain_text("0.104705")
    plot(page, "surface-3d", "true")
    outputs = []
    page.on("request", lambda request: request.post_data and outputs.append(request.post_data_json["output"]))
    click_at(page, "contour", 0.7, 0.8)
    expect(page.locator("#estimates")).to_contain_text("0.601436")
    expect(page.locator("#point-summary")).to_contain_text("[0.5, 0.7]")
    expect(page.locator("#implied")).to_contain_text("0.09856")
    assert query(page, a="0.7", b="0.8")
    assert plot(page, "contour", "plot.layout.shapes[0].xanchor == 0.7")
    assert plot(page, "surface-3d", "plot.data.at(-1).x[0] == 0.7")
    assert outputs
    assert not any("map-figures" in output for output in outputs)

    page.go_back()
    expect(page.locator("#estimates")).to_contain_text("0.104705")
    page.go_forward()
    expect(page.locator("#a")).to_have_value("0.7")
    page.reload()
    expect(page.locator("#estimates")).to_contain_text("0.601436")


def test_the_surface_takes_a_click_but_a_rotation_leaves_the_point(page):
    page.goto("/?resolution=51")
    plot(page, "surface-3d", "plot._fullLayout.scene._scene.glplot != null")
    box = page.locator("#surface-3d").bounding_box()
    x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
    drag(page, (x, y), (x + 60, y + 10))
    turned = query(page, camera=...)
    assert (turned["a"], turned["b"]) == ("0.3", "0.6")

    page.mouse.move(x + 20, y, steps=3)
    page.wait_for_timeout(1500)
    page.mouse.click(x + 20, y)
    expect(page.locator("#a")).not_to_have_value("0.3")
    choose(page, "surface", "Z")
    plot(page, "surface-3d", "plot.layout.annotations[0].text.includes('Z')")
    eye = plot(page, "surface-3d", "plot._fullLayout.scene._scene.getCamera().eye")
    assert [eye[axis] for axis in "xyz"] == pytest.approx(
        list(map(float, turned["camera"].split(","))), abs=0.01
    )


def test_a_tap_on_the_surface_moves_the_point(open_page, dashboard):
    page = open_page(dashboard, viewport={"width": 390, "height": 800}, has_touch=True, is_mobile=True)
    page.goto("/?resolution=51")
    plot(page, "surface-3d", "plot._fullLayout.scene._scene.glplot != null")
    page.wait_for_timeout(2000)
    page.locator("#surface-3d").tap()
    expect(page.locator("#a")).not_to_have_value("0.3")


def test_zooming_evaluates_the_window_afresh(page):
    page.goto("/")
    drag(page, pixel(page, "contour", 0.2, 0.7), pixel(page, "contour", 0.4, 0.5))
    assert (
        plot(
            page,
            "contour",
            "plot.data[0].x[0] > 0.19 && plot.data[0].x.at(-1) < 0.41 && plot.data[0].x.length",
        )
        > 80
    )
    choose(page, "surface", "Optimal loss")
    query(page, surface="optimal_loss", window=...)
    page.reload()
    assert plot(page, "contour", "plot.layout.xaxis.range") == pytest.approx([0.2, 0.4], abs=0.01)
    for row in download_csv(page, page.locator("#map-csv"))[::997]:
        assert float(row["optimal_loss"]) == pytest.approx(
            jc.optimal_loss(float(row["a"]), float(row["b"])), rel=1e-14
        )
    page.mouse.dblclick(*pixel(page, "contour", 0.3, 0.6))
    assert plot(page, "contour", "plot.data[0].x[0] === 0 && plot.data[0].x.at(-1) === 1")


def test_typing_edges_and_mistakes(page):
    page.goto("/")
    page.fill("#a", "1")
    expect(page.locator("#point-summary")).to_contain_text("is determined: it must be 0.6")
    page.fill("#a", "1.5")
    expect(page.locator("#point-error")).to_have_text("a must be a number from 0 to 1.")
    expect(page.locator("#point-summary")).to_contain_text("is determined")
    page.fill("#a", "1e-18")
    expect(page.locator("#estimates")).to_contain_text("3.33333×10⁻¹⁹")
    expect(page.locator("#point-error")).to_be_hidden()


def test_the_keyboard_moves_and_zooms(page):
    page.goto("/")
    plot(page, "contour", "plot.layout.shapes.length")
    page.focus("#contour-keys")
    page.keyboard.press("Shift+ArrowRight")
    page.keyboard.press("ArrowDown")
    query(page, a="0.4", b="0.59")
    page.get_by_text("Zoom in").press("Enter")
    assert query(page, window="0.275,0.525,0.465,0.715")


def test_prior_connective_and_further_events(page):
    page.goto("/")
    choose(page, "prior", "Dirichlet")
    expect(page.locator("#estimates")).to_contain_text("0.137452")
    page.fill("#more", "0.9")
    expect(page.locator("#point-error")).to_contain_text("need the paper’s prior")
    choose(page, "prior", "Paper")
    expect(page.locator("#chains")).to_contain_text("0.0443")
    page.fill("#more", "")
    choose(page, "connective", "OR")
    expect(page.locator("#estimates")).to_contain_text(f"{jc.optimal_or(0.3, 0.6):.6g}")


def test_exports(page):
    page.goto("/?resolution=51")
    plot(page, "surface-3d", "true")
    for name in ("the contour", "the surface", "Density"):
        assert download(page, page.get_by_label(f"Download {name} as PNG")).startswith(b"\x89PNG")
    assert b"probability" in download(page, page.get_by_label("Download the contour as SVG"))
    row = download_csv(page, page.get_by_label("Download Density as CSV"))[50]
    assert float(row["density"]) == jc.theta_density(float(row["θ₁₁"]), 0.3, 0.6)
