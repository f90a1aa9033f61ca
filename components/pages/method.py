"""Method: the idea and the formulas, on one page."""

from pathlib import Path

from dash import dcc, html
from dash.development.base_component import Component

from ..page import Page, View


def layout(_: View) -> Component:
    text = Path(__file__).with_suffix(".md").read_text(encoding="utf-8")
    return html.Article(dcc.Markdown(text, mathjax=True), className="prose")


PAGE = Page("/method", "Method", (), layout)
