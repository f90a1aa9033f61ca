"""A table of yes/no columns, with how each column was read."""

import json
import shlex
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

import numpy as np

from ...common import Array
from ..reading.cells import Codes


class Tally(NamedTuple):
    """One value of a column."""

    text: str
    rows: int
    meaning: str
    """yes, no or missing; empty if it has none."""


@dataclass(frozen=True)
class Column:
    """How one column was read."""

    name: str
    role: Literal["event", "weight", "left out"]
    why: str
    """Why it is left out."""
    values: tuple[Tally, ...]
    """The commonest first."""
    unlisted: int
    """The cells whose values are not among `values`, which end at about 200."""


@dataclass(frozen=True)
class Suggestion:
    """A doubt about some columns, and options that would settle it."""

    about: str
    places: tuple[int, ...]
    """The columns' places in `Table.reading`."""
    yes: tuple[str, ...] = ()
    no: tuple[str, ...] = ()
    missing: tuple[str, ...] = ()
    weights: str = ""

    def __str__(self) -> str:
        values = {role: given for role in ("yes", "no", "missing") if (given := getattr(self, role))}
        options = {"weights": self.weights[:100]} if self.weights else values
        keywords = ", ".join(
            f"{key}={json.dumps(given, ensure_ascii=False)}" for key, given in options.items()
        )
        flags = " ".join(
            f"--{key} {shlex.join([given] if isinstance(given, str) else given)}"
            for key, given in options.items()
        )
        aim = "use it" if self.weights else "read it" if len(self.places) == 1 else "read them"
        return f"{self.about} To {aim}, give {keywords} ({flags})."


@dataclass(frozen=True, eq=False)
class Table:
    """The usable columns of a file or a frame."""

    columns: tuple[str, ...]
    values: Codes = field(repr=False)
    """Rows × columns, a byte for each cell: 0 no, 1 yes, 2 missing."""
    left_out: Mapping[str, str]
    """Why each other column is not used."""
    notes: tuple[str, ...]
    """What was skipped or assumed in reading."""
    weights: Array | None = field(default=None, repr=False)
    """One for each row of `values`. Whole numbers are counts of cases."""
    reading: tuple[Column, ...] = field(default=(), repr=False)
    """Every column of the source, used or not."""
    suggestions: tuple[Suggestion, ...] = field(default=(), repr=False)

    @property
    def counted(self) -> bool:
        """Whether the weights are counts."""
        return self.weights is not None and bool((self.weights == np.floor(self.weights)).all())

    @property
    def rows(self) -> int:
        """The number of cases: in a table of counts, their sum."""
        return int(self.weights.sum()) if self.weights is not None and self.counted else len(self.values)
