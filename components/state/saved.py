"""Changes to the user's saved operators.

A request's copy of the list is stale by the time it is answered, as another tab may have written since.
So the server only checks the changes, and assets/saved.js makes them to what is stored then.
"""

from collections.abc import Sequence
from dataclasses import asdict
from typing import Any, TypeAlias
from uuid import uuid4

from dash import ClientsideFunction, Input, Output, clientside_callback, dcc, set_props
from dash.development.base_component import Component

from jandor_core.operators import LONGEST_NAME, MOST_OPERATORS, Saved, dump_saved, load_saved

Change: TypeAlias = tuple[Saved | None, Saved | None]
"""An operator before and after. None before is an addition, and None after a removal."""

MAY_BE_CLEARED = "A browser may clear its storage without asking."


def stores() -> list[Component]:
    """A copy of what is stored, and where the browser receives changes. The shell holds them for all pages.

    Dash's own local store writes back what it hears from another tab, and so can undo a later change.
    """
    return [dcc.Store(id="saved"), dcc.Store(id="saved-changes")]


def add(stored: Any, new: Saved) -> None:
    write(stored, [(None, new)])


def write(stored: Any, changes: Sequence[Change]) -> None:
    """Send `changes` to the browser, or raise ValueError if the list `stored` could not take them."""
    kept = load_saved(stored)
    after = [next((new for old, new in changes if old == op), op) for op in kept]
    dump_saved(filter(None, [*after, *(new for old, new in changes if not old)]))
    message = {
        "id": uuid4().hex,  # the same change made again must still count as news
        "changes": [[op and asdict(op) for op in change] for change in changes],
        "empty": dump_saved([]),
        "most": MOST_OPERATORS,
        "longest": LONGEST_NAME,
    }
    set_props("saved-changes", {"data": message})


clientside_callback(ClientsideFunction("jandor", "readSaved"), Output("saved", "data"), Input("shell", "id"))
clientside_callback(
    ClientsideFunction("jandor", "changeSaved"), Input("saved-changes", "data"), prevent_initial_call=True
)
