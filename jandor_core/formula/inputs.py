"""Deciding which two names are the inputs."""

import re
from collections import Counter
from itertools import combinations
from os.path import commonprefix

from ..errors import OperatorError
from .names import CONSTANTS, GREEK, INPUT_LETTERS, INPUT_PAIRS, catalogue_entry
from .outline import Outline
from .syntax import Syntax, covering

_PAIRS = (*INPUT_PAIRS, ("#1", "#2"), ("p", "q"), ("P", "Q"))
_THIRDS = {("a", "b"): "c", ("x", "y"): "z", ("u", "v"): "w", ("p", "q"): "r"}
_CELL = re.compile(r"(\$?)([A-Z]{1,2})(\$?)(\d+)")
_ASK = "Say which two are the inputs with a left-hand side, such as T({}, {}) = …"


def find_inputs(outline: Outline, notes: list[str]) -> tuple[str, str]:
    if len(outline.arguments) >= 2:
        return _from_head(outline.arguments)
    parts = (*outline.before, outline.body, *outline.after)
    nodes = [node for part in parts for node in part.walk()]
    names = [node for node in nodes if node.kind == "name"]
    declared = {x.text for node in nodes if node.kind == "function" for x in node.children[0].children}
    assigned = {node.text for node in nodes if node.kind == "assign"}
    # A helper's own arguments do not count, unless the formula uses the same names.
    outside = {node.text for part in parts if part.kind != "function" for node in part.walk()}
    bound = ((declared - outside) | assigned) - (INPUT_LETTERS & outside) | CONSTANTS.keys() | {"None"}
    free = [node for node in names if node.text not in bound and not catalogue_entry(node.text)]
    return _from_usage(free, notes) if free else ("a", "b")


def _from_head(arguments: tuple[Syntax, ...]) -> tuple[str, str]:
    names = [argument.text for argument in arguments]
    if len(set(names)) < len(names):
        raise OperatorError("An input is named twice.", covering(*arguments))
    required = [argument.text for argument in arguments if argument.kind == "name"]
    candidates = required if len(required) >= 2 else names
    pairs = list(combinations(candidates, 2))
    known = [pair for pair in pairs if tuple(sorted(pair)) in INPUT_PAIRS]
    latin = [pair for pair in pairs if not any(name in GREEK for name in pair)]
    first, second = (known or [pair for pair in pairs if _are_alike(*pair)] or latin or pairs)[0]
    _refuse_third(first, second, [argument for argument in arguments if argument.kind == "name"])
    return first, second


def _from_usage(free: list[Syntax], notes: list[str]) -> tuple[str, str]:
    counts = Counter(node.text for node in free)
    whole = covering(*free)
    if cells := _cells(counts):
        pair = _from_cells(cells, counts, free, notes)
    elif touched := [pair for pair in INPUT_PAIRS if counts.keys() & pair]:
        complete = [pair for pair in touched if counts.keys() >= set(pair)]
        if len(complete or touched) > 1:
            found = ", ".join(name for pair in touched for name in pair if name in counts)
            raise OperatorError(f"Any of {found} could be an input. {_ASK.format('x', 'y')}", whole)
        pair = (complete or touched)[0]
        alike = _alike_pairs(counts)
        if not complete and alike:
            raise OperatorError(f"It is not clear which names are inputs. {_ASK.format(*alike[0])}", whole)
    elif len(alike := _alike_pairs(counts)) >= 1:
        pair = alike[0]
        if len(alike) > 1 and pair not in _PAIRS:
            _refuse_third(*pair, free)
            raise OperatorError(f"It is not clear which names are inputs. {_ASK.format(*pair)}", whole)
    else:
        latin = [name for name in counts if name not in GREEK] or list(counts)
        if len(latin) == 1 and re.fullmatch(r"P\(A\)|mu_A.*|[uxp]_?1", latin[0]):
            return latin[0], latin[0].replace("A", "B").replace("1", "2")
        if len(latin) != 2 or not all(len(name) == 1 or name in GREEK for name in latin):
            return "a", "b"
        pair = min(latin), max(latin)
        notes.append(f"Took {pair[0]} and {pair[1]} as the inputs, in alphabetical order.")
    if pair[0] not in ("a", "u"):  # beside a and b, or u and v, c and w are more often a constant or a weight
        _refuse_third(*pair, free)
    return pair


def _alike_pairs(names: Counter[str]) -> list[tuple[str, str]]:
    latin = sorted(name for name in names if re.split(r"_?\d", name)[0] not in GREEK)
    if len(latin) > 20:
        return []
    pairs = [(x, y) for x, y in combinations(latin, 2) if _are_alike(x, y)]
    # p and q are inputs only where nothing else is; u₁ and u₂ win over k₁ and k₂.
    usual = [pair for pair in pairs if pair not in _PAIRS and re.match(r"[uxaP]\W?_?\d?|mu", pair[0])]
    return usual or pairs


def _are_alike(first: str, second: str) -> bool:
    """Such as u_1 and u_2, P(A) and P(B), prob_rain and prob_wind."""
    if (first, second) in _PAIRS:
        return True
    shared = commonprefix([first, second])
    ending = commonprefix([first[::-1], second[::-1]])
    one_apart = len(first) == len(second) == len(shared) + len(ending) + 1 > 1
    return one_apart or bool(re.search(r"[_(]", shared + ending))


def _refuse_third(first: str, second: str, names: list[Syntax]) -> None:
    successor = re.sub(r"[12B](?=\W*(?:\(\w\))?$)", lambda last: chr(ord(last[0]) + 1), second)
    third = _THIRDS.get((first, second), successor)
    for name in names:
        if name.text == third != second and not _CELL.fullmatch(third):
            raise name.error(
                f"There are three inputs, {first}, {second} and {third}, and an AND takes two. "
                f"If {third} is a parameter, give it a value."
            )


def _cells(names: Counter[str]) -> list[str]:
    """The spreadsheet cells that move when the formula is filled down or across, by column and row."""
    matches = [match for name in names if (match := _CELL.fullmatch(name)) and not (match[1] and match[3])]
    matches = matches or [match for name in names if (match := _CELL.fullmatch(name))]
    ordered = sorted(matches, key=lambda cell: (len(cell[2]), cell[2], len(cell[4]), cell[4]))
    return [cell[0] for cell in ordered] if len(ordered) > 1 or len(names) == 1 else []


def _from_cells(
    cells: list[str], counts: Counter[str], free: list[Syntax], notes: list[str]
) -> tuple[str, str]:
    if len(cells) <= 2:
        return cells[0], cells[1] if len(cells) == 2 else "b"
    balanced = [(x, y) for x, y in combinations(cells[:20], 2) if counts[x] == counts[y]]
    if len(balanced) != 1:
        raise OperatorError(
            "More than two cells could be inputs. Write a parameter's cell with dollars: $C$1.",
            covering(*free),
        )
    notes.append(f"Took {' and '.join(balanced[0])} as the inputs, and the other cells as parameters.")
    return balanced[0]
