"""What the shell needs to know of a page."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, TypeAlias

from dash.development.base_component import Component

from .state.fields import Field

View: TypeAlias = Mapping[str, str]
"""The text of each of a page's fields, already checked."""


@dataclass(frozen=True)
class Outdated:
    """While something matches the selector `when`, assets/stale.js dims results and says `why`."""

    when: str
    why: str
    results: str | None = None
    """A selector, unless it is all of the page's."""


@dataclass(frozen=True)
class Page:
    path: str
    title: str
    fields: tuple[Field[Any], ...]
    layout: Callable[[View], Component]
    results: str = "main"
    """A selector for all that is computed from the inputs. A slow or failed request dims it."""
    outdated: tuple[Outdated, ...] = ()
    kept: tuple[str, ...] = ()
    """As "id.property": the work, besides fields and jobs, that assets/kept.js keeps for the next visit."""
