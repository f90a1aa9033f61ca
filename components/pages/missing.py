"""What an unknown address shows."""

from dash import html
from dash.development.base_component import Component

from ..page import Page, View

_SUGGESTIONS = (
    ("/", "Explore", "the optimal AND, and θ₁₁ at any point"),
    ("/compare", "Compare", "paste a formula and get its score"),
    ("/league", "League", "every operator, ranked"),
    ("/data", "Your data", "which AND fits your table"),
    ("/infer", "Infer", "any question about several events"),
    ("/table", "Table", "the best table for known margins"),
    ("/method", "Method", "how it all works"),
)


def layout(_: View) -> Component:
    links = [html.Li([html.A(title, href=path), f": {about}"]) for path, title, about in _SUGGESTIONS]
    return html.Article(
        [html.H2("There is no page at this address"), html.P("You may want one of these."), html.Ul(links)],
        className="prose",
    )


PAGE = Page("", "Page not found", (), layout)
