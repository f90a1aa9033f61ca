"""What ties a component to the scripts in assets/ and to other pages."""

from collections.abc import Mapping
from typing import Any
from urllib.parse import urlencode

from dash import ClientsideFunction

from ..state.fields import params_text

_LONGEST_QUERY = 3000


def in_browser(name: str) -> ClientsideFunction:
    """A function that a script in assets/ adds to `dash_clientside.jandor`."""
    return ClientsideFunction("jandor", name)


def attributes(**values: str) -> dict[str, Any]:
    """`aria_label=…` as `aria-label`, to unpack into an HTML component."""
    return {name.replace("_", "-"): value for name, value in values.items()}


def compare_link(formula: str, params: Mapping[str, float], **others: str) -> str:
    """Servers limit the length of an address, but never see what follows a #."""
    fields = {"formula": formula, "params": params_text(params), **others}
    query = urlencode({key: value for key, value in fields.items() if value})
    return f"/compare{'#' if len(query) > _LONGEST_QUERY else '?'}{query}"
