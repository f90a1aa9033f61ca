"""What a user does to a plot, and what the plot then holds."""

import csv
import io
import json
import math
import re
from pathlib import Path
from urllib.parse import parse_qsl, urlsplit
from xml.etree import ElementTree

from axe_playwright_python.sync_playwright import Axe

from jandor_core.operators import dump_saved
from tests.servers import wait_for


def plot(page, id, expression):
    """The first true value of a JavaScript expression in `plot`, the drawn Plotly element."""
    script = f"""() => {{
        const plot = document.querySelector('#{id} .js-plotly-plot');
        try {{ return plot._fullData.length && ({expression}); }} catch {{ return false; }}
    }}"""
    return wait_for(lambda: page.evaluate(script), 60)


def pixel(page, id, x, y):
    """Where the data point (x, y) of a 2D plot is on the screen."""
    plot(page, id, "plot.scrollIntoView({block: 'nearest'}) || true")
    box = plot(page, id, "plot.getBoundingClientRect().toJSON()")
    return [
        box[side] + plot(page, id, f"plot._fullLayout.{axis}._offset + plot._fullLayout.{axis}.l2p({value})")
        for side, axis, value in (("left", "xaxis", x), ("top", "yaxis", y))
    ]


def handle_is_at(page, a, b):
    box = page.locator("#handle").bounding_box()
    return (
        math.dist((box["x"] + box["width"] / 2, box["y"] + box["height"] / 2), pixel(page, "contour", a, b))
        < 1.5
    )


def click_at(page, id, x, y):
    page.mouse.move(*pixel(page, id, x, y), steps=3)
    page.wait_for_timeout(200)
    page.mouse.down()
    page.mouse.up()


def drag(page, start, end):
    page.mouse.move(*start)
    page.wait_for_timeout(500)
    page.mouse.down()
    page.mouse.move(*end, steps=2)
    page.mouse.up()


def choose(page, switch, title):
    open_menu(
        page.locator(f"[data-field={switch}]").filter(has_text=re.compile(f"^{re.escape(title)}$"))
    ).click()


def go(page, title):
    page.locator("nav").get_by_role("link", name=title).click()
    wait_for(lambda: page.title() == f"{title} · jandor", 60)


def query(page, **wanted):
    """The address's query, once it holds `wanted`; `...` stands for any value."""

    def read():
        address = urlsplit(page.evaluate("location.href"))
        found = dict(parse_qsl(address.query or address.fragment))
        return (
            all(key in found if value is ... else found.get(key) == value for key, value in wanted.items())
            and found
        )

    return wait_for(read, 60)


def open_menu(control):
    """`control`, after opening the menu that holds it, if any does."""
    control.wait_for(state="attached")
    for opener in control.locator("xpath=ancestor::details[not(@open)]/summary").all():
        opener.click()
    return control


def download(page, button):
    open_menu(button)
    with page.expect_download() as started:
        button.click()
    return Path(started.value.path()).read_bytes()


def exported_text(page, name):
    """All the text of a plot's SVG."""
    svg = download(page, page.get_by_label(f"Download {name} as SVG"))
    assert svg.startswith(b"<svg")
    return " ".join(" ".join(ElementTree.fromstring(svg).itertext()).split())


def download_csv(page, button):
    return list(csv.DictReader(io.StringIO(download(page, button).decode("utf-8-sig"))))


def check_accessible_and_unclipped(page):
    """Wide and light, and then narrow and dark."""
    for width, scheme in ((1440, "light"), (390, "dark")):
        page.set_viewport_size({"width": width, "height": 900})
        page.emulate_media(color_scheme=scheme)
        page.wait_for_function(f"""() => document.documentElement.scrollWidth === {width}
            && [...document.querySelectorAll('.card')].every(card => card.scrollWidth <= card.clientWidth)""")
        found = Axe().run(page).response["violations"]
        serious = [(x["id"], x["nodes"][0]["html"]) for x in found if x["impact"] in ("serious", "critical")]
        assert serious == []


def operators_file(*operators):
    return {"name": "x.json", "mimeType": "text/plain", "buffer": json.dumps(dump_saved(operators)).encode()}
