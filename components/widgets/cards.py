"""Cards, and the plots, menus and tables in them."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from dash import dcc, html
from dash.development.base_component import Component

from ..figures.style import blank
from .wiring import attributes


def card(
    title: str | Component, *children: Component | None, name: str = "", tools: Sequence[Component] = ()
) -> Component:
    return html.Section([card_head(title, tools), *children], className=f"card {name}".strip())


def card_head(title: str | Component, tools: Sequence[Component]) -> Component:
    return html.Div([html.H2(title), html.Div(list(tools), className="tools")], className="card-head")


def hinted(title: str, hint: str) -> Component:
    """A card's title with a few quieter words after it."""
    return html.Span([f"{title} ", html.Span(hint, className="hint")])


def fact_list(facts: Mapping[Any, Any]) -> Component:
    return html.Dl([part for name, fact in facts.items() for part in (html.Dt(name), html.Dd(fact))])


def table(head: Sequence[Any], rows: Iterable[Sequence[Any]], **options: Any) -> Component:
    """A table whose first column names its rows."""
    body = [html.Tr([html.Th(name, scope="row"), *map(html.Td, cells)]) for name, *cells in rows]
    heading = html.Tr([html.Th(cell, scope="col") if cell else html.Td() for cell in head])
    return html.Table([html.Thead(heading), html.Tbody(body)], **options)


def menu(name: str, *items: Component | None) -> Component:
    """The ⋯ button of a card, for its downloads and rare settings: `card(…, tools=[menu("the table", …)])`.

    A `menu_item` closes the menu. Any other control, such as a `switch`, leaves it open.
    """
    opener = html.Summary("⋯", title="Downloads and settings", **attributes(aria_label=f"Menu of {name}"))
    return html.Details([opener, html.Div(list(items), className="menu-items")], className="menu")


def menu_item(label: str, **options: Any) -> Component:
    """A button in a `menu`. Give it an `id`, and answer its `n_clicks`.

    A script saves text with `jandor.saveText("name.csv", text)`, which marks a CSV as UTF-8 for Excel.
    """
    return html.Button(label, className="menu-item", **options)


def graph(id: str, label: str, **config: Any) -> Component:
    settings: Any = {"showSendToCloud": False, "displayModeBar": False, "showTips": False, **config}
    plot = dcc.Graph(id=id, figure=blank("Drawing…"), config=settings, responsive=True, className="graph")
    return html.Div(plot, className=f"frame frame-{id}", role="figure", **attributes(aria_label=label))


def export_buttons(
    graph_id: str, name: str, formats: Iterable[str] = ("PNG", "SVG", "CSV")
) -> list[Component]:
    """Menu items that assets/exports.js answers."""
    return [
        menu_item(
            f"Download {form}",
            **attributes(
                data_export=form.lower(), data_graph=graph_id, aria_label=f"Download {name} as {form}"
            ),
        )
        for form in formats
    ]


def marker_option() -> Component:
    """A tick box in a plot's menu. Unticked, its images leave out all that is named `style.MARKER`."""
    return html.Button(
        "Marker in images",
        className="menu-option marker-option",
        role="checkbox",
        **attributes(aria_checked="true"),
    )


def plot_card(
    id: str, title: str, *below: Component, items: Sequence[Component] = (), **config: Any
) -> Component:
    """The plot `id` with one menu: PNG, SVG, CSV, then any further `items`, such as a `marker_option`.

    An exported image gets a legend of the figure's named traces and shapes, and the caption that
    `figures.style.captioned` gave the figure.
    """
    tools = [menu(title, *export_buttons(id, title), *items)]
    return card(title, graph(id, title, **config), *below, name=f"plot card-{id}", tools=tools)
