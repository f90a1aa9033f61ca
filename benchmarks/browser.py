"""Explore in Chromium against a bare Dash page with the same plots, in alternating rounds."""

import sys
from collections.abc import Iterator
from statistics import median

from playwright.sync_api import Browser

from tests.browsers import chromium
from tests.servers import serve

from .timing import verdict

_ROUNDS = 7
_CLICKS = (0.2, 0.45, 0.35)

# Each clock stops at the first frame after the drawing is in the document.
_CLOCKS = """
window.drawn = (test) => new Promise(function look(resolve) {
    requestAnimationFrame(() => test() ? resolve(performance.now()) : look(resolve));
});
window.firstContour = drawn(() => document.querySelector("#contour .contourlayer path"));
addEventListener("mouseup", (event) => {
    const curve = () => document.querySelector("#density .js-plotly-plot").data[0].x;
    const before = curve().at(-1);
    window.inspected = drawn(() => curve().at(-1) !== before).then((time) => time - event.timeStamp);
}, true);
"""


def run() -> Iterator[tuple[str, str]]:
    bare_command = (sys.executable, "-m", "benchmarks.bare_app", "--port", "0")
    with serve() as ours, serve(bare_command) as bare, chromium() as browser:
        # The first round fills the servers' caches of compressed files.
        rounds = [[_visit(browser, server.url) for server in (ours, bare)] for _ in range(_ROUNDS + 1)][1:]
    for place, what in enumerate(("From opening to the first contour", "From a click to the inspector")):
        own, baseline = (median(visits[side][place] for visits in rounds) for side in (0, 1))
        ratio = own / baseline
        yield (
            what,
            f"{own:.0f} ms against {baseline:.0f} ms, {ratio:.2f} times {verdict(ratio <= 1.3, '1.3')}",
        )


def _visit(browser: Browser, url: str) -> tuple[float, float]:
    """Milliseconds to the first contour with an empty cache, and the median over some clicks."""
    with browser.new_context(viewport={"width": 1440, "height": 900}) as context:
        page = context.new_page()
        page.add_init_script(_CLOCKS)
        page.goto(url)
        opened = page.evaluate("firstContour")
        page.wait_for_selector("#surface-3d canvas")
        square = page.locator("#contour .nsewdrag").bounding_box()
        assert square
        clicks = []
        for share in _CLICKS:
            page.mouse.move(
                square["x"] + share * square["width"], square["y"] + 0.2 * square["height"], steps=3
            )
            page.wait_for_timeout(2000)
            page.mouse.down()
            page.mouse.up()
            clicks.append(page.evaluate("inspected"))
        return opened, median(clicks)
