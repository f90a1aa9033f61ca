"""How each column of a user's table was read, with controls to correct it.

assets/data.js draws the list: a thousand columns as Dash components would take seconds to mount.
"""

from collections.abc import Mapping, Sequence
from typing import Any

from dash import Input, State, clientside_callback, html
from dash.development.base_component import Component

from jandor_core.data import Column, Place, Suggestion, Table

from ..widgets import attributes, card, in_browser

MOST_VALUES = 20
"""A column with more shows only its commonest, and they cannot be given meanings."""
_VALUES_IN_ALL = 6000
_MOST_NOTES = 30
_MOST_SUGGESTIONS = 6


def panel() -> Component:
    actions = [
        html.Button("Undo my changes", className="tool", id="reading-reset"),
        html.Button("Rank with these changes", className="button primary", id="reading-apply"),
    ]
    return card(
        "How the file was read",
        html.Div(id="data-summary"),
        html.Div(id="data-columns", tabIndex=0, role="group", **attributes(aria_label="The columns")),
        name="result reading",
        tools=actions,
    )


def shortened(name: str, longest: int = 60) -> str:
    """Cut in the middle, as the questions of a survey often differ only at their ends."""
    return name if len(name) <= longest else f"{name[: longest // 2]}…{name[1 - longest // 2 :]}"


def can_be_corrected(table: Table) -> bool:
    return sum(len(column.values) > 1 for column in table.reading) > 1


def summary(name: str, table: Table, notes: Sequence[str]) -> list[Component]:
    asked = set(map(str, table.suggestions))  # these become buttons
    shown = [note for note in notes if note not in asked]
    if len(shown) > _MOST_NOTES:
        shown[_MOST_NOTES // 2 : -_MOST_NOTES // 2] = [f"({len(shown) - _MOST_NOTES:,} more notes)"]
    events = len(table.columns)
    facts = [
        *([f"{table.rows:,} {'cases' if table.counted else 'rows'}"] if events > 1 else []),
        f"{events:,} yes/no column{'s' * (events != 1)}",
        *([f"{len(table.left_out):,} left out"] if table.left_out else []),
    ]
    items = [html.Li(note[:600]) for note in shown]
    return [
        html.P([html.Strong(name), f": {', '.join(facts)}."]),
        *([html.Ul(items, className="hint notes", tabIndex=0)] if items else []),
    ]


def described(table: Table) -> dict[str, Any]:
    """The reading for the browser, of bounded size."""
    most = min(MOST_VALUES, _VALUES_IN_ALL // len(table.reading))
    columns = [
        _column(place, column, most)
        for place, column in enumerate(table.reading)
        if column.role != "left out" or column.name in table.left_out
    ]
    return {"columns": columns, "suggestions": list(map(_suggestion, table.suggestions[:_MOST_SUGGESTIONS]))}


def _column(place: int, column: Column, most: int) -> dict[str, Any]:
    distinct = len(column.values)
    like_ids = distinct > 6 and 2 * distinct > sum(each.rows for each in column.values)
    whole = distinct <= most and not column.unlisted and (column.role == "event" or not like_ids)
    order = ["yes", "no", "", "missing"]
    values = sorted(column.values, key=lambda each: order.index(each.meaning)) if whole else column.values[:3]
    return {
        "place": place,
        "name": shortened(column.name),
        "role": column.role,
        "why": column.why,
        "values": [list(each) for each in values],
        "more": "" if whole else f"{'over ' * bool(column.unlisted)}{distinct - len(values)} more",
    }


def _suggestion(suggestion: Suggestion) -> dict[str, Any]:
    meanings = {role: getattr(suggestion, role) for role in ("yes", "no", "missing")}
    parts = [
        f"{', '.join(f'“{shortened(value, 20)}”' if value else 'empty' for value in values[:4])}"
        f"{', …' * (len(values) > 4)} as {role}"
        for role, values in meanings.items()
        if values
    ]
    return {
        "about": suggestion.about,
        "action": "Use as weights" if suggestion.weights else f"Read {', '.join(parts)}",
        "places": suggestion.places,
        "weights": bool(suggestion.weights),
        **meanings,
    }


def options(choices: Mapping[str, Any] | None) -> dict[str, Any]:
    """The arguments of `read_table` for what the user chose in the list."""
    if not choices:
        return {}
    found: dict[str, Any] = {"yes": [], "no": [], "missing": []}
    try:
        for place, meanings in choices["meanings"].items():
            for text, meaning in meanings:
                if meaning:
                    found[meaning].append({Place(place): str(text)})
        weights = choices["weights"]
        return found | {
            "weights": weights if weights is None or weights is False else Place(weights),
            "leave_out": [Place(place) for place in choices["leftOut"]],
        }
    except (AttributeError, KeyError, TypeError, ValueError):
        raise ValueError("The changes to the reading cannot be used. Choose the file again.") from None


clientside_callback(in_browser("showReading"), Input("data-reading", "data"), State("data-choices", "data"))
