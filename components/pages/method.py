"""Method: the idea in steps, each with its figure, and the code and the citation to copy.

The words are in method.md. There an image stands for one of `FIGURES`, and a fenced block for code to copy.
Both go beside the text of their section.
"""

import re
from functools import cache
from pathlib import Path
from typing import Any

from dash import dcc, html
from dash.development.base_component import Component

from ..figures.method import FIGURES
from ..page import Page, View
from ..widgets import attributes, compare_link

TEXT = Path(__file__).with_suffix(".md").read_text(encoding="utf-8")
LISTING = re.compile(r"^```(\w+)\n(.*?)\n```$", re.MULTILINE | re.DOTALL)
_FIGURE = re.compile(r"^!\[(.+)\]\((\w+)\)$", re.MULTILINE)
_LANGUAGES = {
    "python": "Python",
    "r": "R",
    "matlab": "MATLAB",
    "c": "C",
    "excel": "Spreadsheet",
    "bibtex": "BibTeX",
}


def layout(_: View) -> Component:
    return _article()


@cache
def _article() -> Component:
    return html.Article([_section(text) for text in re.split(r"\n(?=### )", TEXT)], className="prose method")


def _section(text: str) -> Component:
    words = dcc.Markdown(_FIGURE.sub("", LISTING.sub("", text)), mathjax=True)
    beside = [_figure(name, caption) for caption, name in _FIGURE.findall(text)]
    if listings := dict(LISTING.findall(text)):
        beside.append(_listings(listings))
    return html.Section([words, *beside])


def _figure(name: str, caption: str) -> Component:
    config: Any = {"staticPlot": True}
    plot = dcc.Graph(figure=FIGURES[name](), config=config, responsive=True, className="graph")
    frame = html.Div(plot, className="frame", **attributes(aria_hidden="true"))
    return html.Figure([frame, html.Figcaption(caption)], className="card")


def _listings(listings: dict[str, str]) -> Component:
    """One piece of code at a time. assets/method.js answers the buttons."""
    first = next(iter(listings))
    tabs = [
        html.Button(
            _LANGUAGES[name], **attributes(data_listing=name, aria_pressed=str(name == first).lower())
        )
        for name in listings
    ]
    head = [
        html.Div(tabs, className="switch")
        if len(tabs) > 1
        else html.Span(_LANGUAGES[first], className="label"),
        html.Button("Copy", className="button copy-code", **attributes(aria_live="polite")),
    ]
    blocks = [
        html.Div(
            [
                html.Pre(html.Code(code)),
                None
                if name == "bibtex"
                else html.A("Score it in Compare", href=compare_link(code, {}, connective="and")),
            ],
            className="listing",
            hidden=name != first,
            **attributes(data_language=name),
        )
        for name, code in listings.items()
    ]
    return html.Div([html.Div(head, className="card-head"), *blocks], className="card listings")


PAGE = Page("/method", "Method", (), layout)
