"""What ties a component to the scripts in assets/ and to other pages."""

from collections.abc import Mapping
from typing import Any
from urllib.parse import urlencode

from dash import ClientsideFunction

from ..state.fields import params_text


def in_browser(name: str) -> ClientsideFunction:
    """A function that a script in assets/ adds to `dash_clientside.jandor`."""
    return ClientsideFunction("jandor", name)


def attributes(**values: str) -> dict[str, Any]:
    """`aria_label=…` as `aria-label`, to unpack into an HTML component."""
    return {name.replace("_", "-"): value for name, value in values.items()}


def compare_link(formula: str, params: Mapping[str, float], **others: str) -> str:
    query = {"formula": formula, "params": params_text(params), **others}
    return "/compare?" + urlencode({key: value for key, value in query.items() if value})
