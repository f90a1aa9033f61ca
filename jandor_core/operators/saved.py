"""Named formulas as users keep them, in a browser's storage or in an exported file."""

import json
from collections.abc import Iterable, Mapping
from dataclasses import asdict, dataclass, field, replace
from typing import Any

from ..catalogue import CATALOGUE
from ..pointwise import connective_named
from .interface import Operator, operator

FORMAT, VERSION = "jandor-operators", 1
MOST_OPERATORS = 50
LONGEST_NAME = 60
MOST_BYTES = 400_000


@dataclass(frozen=True)
class Saved:
    name: str
    formula: str
    """The text as it was typed. It is read only when used, so a list opens even if one formula does not."""
    params: Mapping[str, float] = field(default_factory=dict)
    connective: str = "and"

    def operator(self) -> Operator:
        return operator(self.formula, self.params, connective=self.connective)


def load_saved(document: Any) -> list[Saved]:
    """The operators in a stored document, given parsed or as JSON. None is the empty list."""
    if document is None:
        return []
    if isinstance(document, str | bytes):
        try:
            document = json.loads(document)
        except (ValueError, RecursionError):
            raise ValueError("This is not a file of jandor operators: it is not JSON.") from None
    if not isinstance(document, dict) or document.get("format") != FORMAT:
        raise ValueError(f'This is not a file of jandor operators: its "format" is not "{FORMAT}".')
    if document.get("version") != VERSION:
        found = repr(document.get("version"))[:20]
        raise ValueError(
            f"These operators are in format version {found}; this jandor reads version {VERSION}."
        )
    if not isinstance(document.get("operators"), list):
        raise ValueError('The file has no list of "operators".')
    return _checked([_one(item, place) for place, item in enumerate(document["operators"], 1)])


def dump_saved(operators: Iterable[Saved]) -> dict[str, Any]:
    """The document to store. Raises ValueError for a list that `load_saved` would not open."""
    document = {
        "format": FORMAT,
        "version": VERSION,
        "operators": [asdict(op) for op in _checked([*operators])],
    }
    if len(json.dumps(document)) > MOST_BYTES:
        raise ValueError(f"Your operators would take more than {MOST_BYTES // 1000} kB. Remove one first.")
    return document


def merge_saved(kept: list[Saved], incoming: list[Saved]) -> list[Saved]:
    """Both lists, without repeats. A different operator under a taken name gets a number."""
    result = list(kept)
    for op in incoming:
        taken, candidate, number = {other.name for other in result}, op, 1
        while candidate.name in taken and candidate not in result:
            number += 1
            candidate = replace(op, name=f"{op.name[: LONGEST_NAME - 5]} ({number})")
        if candidate not in result:
            result.append(candidate)
    return result


def _one(item: Any, place: int) -> Saved:
    match item:
        case {
            "name": str(name),
            "formula": str(formula),
            "params": dict(params),
            "connective": str(connective),
        } if all(type(value) in (int, float) and abs(value) < 1e308 for value in params.values()):
            return Saved(name, formula, params, connective_named(connective).name)
    raise ValueError(f"Operator {place} needs a name, a formula, numbers as its params, and a connective.")


def _checked(operators: list[Saved]) -> list[Saved]:
    if len(operators) > MOST_OPERATORS:
        raise ValueError(f"At most {MOST_OPERATORS} operators can be kept. Remove one first.")
    names = [op.name for op in operators]
    for name in names:
        if not 0 < len(name.strip()) <= LONGEST_NAME:
            raise ValueError(f"An operator needs a name of 1 to {LONGEST_NAME} characters.")
        if name in CATALOGUE:
            raise ValueError(f"“{name}” is a name in the catalogue. Choose another.")
        if names.count(name) > 1:
            raise ValueError(f"You already have an operator called “{name}”.")
    return operators
