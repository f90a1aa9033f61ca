"""What the shell needs to know of a page."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, TypeAlias

from dash.development.base_component import Component

from .state.fields import Field

View: TypeAlias = Mapping[str, str]
"""The text of each of a page's fields, already checked."""


@dataclass(frozen=True)
class Page:
    path: str
    title: str
    fields: tuple[Field[Any], ...]
    layout: Callable[[View], Component]
