"""Deciding which two names are the inputs."""

import re
from collections import Counter
from collections.abc import Collection, Sequence
from itertools import combinations, takewhile
from typing import TypeAlias

from ...errors import OperatorError
from ..expression.names import (
    CELL,
    CONSTANTS,
    GREEK,
    INPUT_LETTERS,
    INPUT_PAIRS,
    MARGINAL,
    catalogue_entry,
    symbol,
)
from ..syntax import Syntax, covering
from .outline import Outline

Pair: TypeAlias = tuple[str, str]

# These are inputs only where nothing else is.
_LAST_RESORTS = (("#1", "#2"), ("p", "q"), ("P", "Q"), ("s", "t"), ("left", "right"), ("first", "second"))
_THIRDS = {("a", "b"): "c", ("x", "y"): "z", ("u", "v"): "w", ("p", "q"): "r"}
_MOST_NAMES = 30


def find_inputs(outline: Outline, notes: list[str]) -> Pair:
    """Those that the left-hand side lists, or else those that look like inputs."""
    free = free_names(outline)
    required = [argument for argument in outline.arguments if argument.kind == "name"]
    if len({argument.text for argument in outline.arguments}) < len(outline.arguments):
        raise OperatorError(
            "An argument is named twice. Give each its own name.", covering(*outline.arguments)
        )
    if marginals := _marginals(free, [argument.text for argument in required], notes):
        return marginals
    # One vector, or one input and a parameter: f(u, θ) = u[1]^θ * u[2].
    is_vector = {f"{argument.text}_1" for argument in required} & {node.text for node in free}
    has_two = sum(argument.text not in GREEK for argument in required) != 1 and len(required) >= 2
    if has_two and not is_vector:
        return _from_head(required, free, notes)
    return _from_usage(free, {setting.text for setting in outline.defaults}, notes) if free else ("a", "b")


def free_names(outline: Outline) -> list[Syntax]:
    parts = (outline.body,) if outline.nest else (*outline.before, outline.body, *outline.after)
    definitions = [node for part in parts for node in part.walk() if node.kind == "assign"]
    first_definitions = {node.text: node for node in reversed(definitions)}
    local = {name for name, node in first_definitions.items() if name not in node.mentions()}

    unpacked = [x.children[0] for part in parts for x in part.walk() if x.kind in ("store", "loop", "each")]
    local |= {name.text for x in unpacked if x.kind in ("list", "name") for name in x.children or (x,)}
    local -= {argument.text for argument in outline.arguments}

    free = []
    for part in parts:
        own = {argument.text for argument in part.children[0].children} if part.kind == "function" else set()
        bound = {*own, *local, *CONSTANTS}
        free += [node for node in part.walk() if node.kind == "name" and node.text not in bound]
    return [node for node in free if not catalogue_entry(node.text) and not node.text.startswith("std.")]


def _marginals(free: list[Syntax], head: list[str], notes: list[str]) -> Pair | None:
    """In H(x, y) = F(x)G(y) the inputs are F(x) and G(y), provided that x and y stand nowhere else."""
    names = {node.text for node in free}
    found = sorted((match[1], name) for name in names if (match := MARGINAL.fullmatch(name)))
    variables = {variable for variable, _ in found}
    if len(found) != 2 or len(variables) != 2 or variables & names or (head and not variables <= {*head}):
        return None
    pair = found[0][1], found[1][1]
    _note(pair, "as in Sklar's theorem", notes)
    return pair


def _from_head(arguments: Sequence[Syntax], free: list[Syntax], notes: list[str]) -> Pair:
    pairs = list(combinations([argument.text for argument in arguments[:_MOST_NAMES]], 2))
    usual = [pair for pair in pairs if tuple(sorted(pair)) in INPUT_PAIRS]
    alike = [pair for pair in pairs if are_alike(*pair)]
    latin = [pair for pair in pairs if not GREEK.keys() & pair]
    # Beside x and y, or u_1 and u_2, it is a and b that are the parameters.
    likely = [pair for pair in usual if "a" not in pair] or sorted(usual + alike, key=pairs.index)
    pair = (likely or latin or pairs)[0]
    _refuse_third(pair, arguments, Counter(node.text for node in free))
    if len(latin) > 1 and len(usual + alike) != 1:
        _note(pair, "and the other arguments as parameters", notes)
    return pair


def _from_usage(free: list[Syntax], settings: set[str], notes: list[str]) -> Pair:
    for node in free:
        if " " in node.text or node.text.endswith("\u0304") or MARGINAL.fullmatch(node.text):  # P(A ∩ B), ū
            raise node.error("This is not defined. Write it out in the two inputs.")
    counts = Counter(node.text for node in free)
    names = counts.keys() - settings
    if not _alike_pairs(names) and not any(names >= set(pair) for pair in INPUT_PAIRS):
        names |= counts.keys() & INPUT_LETTERS  # in `a = 0.3; b = 0.6; a*b` the values are an example
    touched = [pair for pair in INPUT_PAIRS if names & set(pair)]
    complete = [pair for pair in touched if names >= set(pair)]
    alike = _alike_pairs(names)

    if complete == [("a", "b"), ("u", "v")]:
        _note(complete[1], "and a and b as parameters", notes)
        candidates = complete[1:]
    elif complete:
        candidates = touched if "x" in names and "y" not in names else complete  # `a x b` may be a product
    elif cells := _cells(names):
        return _from_cells(cells, counts, free, notes)
    else:
        candidates = touched + alike or _guess(names, notes)
    pair = candidates[0]
    if pair[0] not in ("a", "u"):  # beside a and b, or u and v, c and w are more often a constant or a weight
        _refuse_third(pair, [node for node in free if node.text in names], counts)
    if len(candidates) > 1:
        raise OperatorError(
            "It is not clear which two names are the inputs. Say so with a left-hand side, such as "
            f"T({', '.join(candidates[-1])}) = …",
            covering(*free),
        )
    return pair


def _guess(names: Collection[str], notes: list[str]) -> list[Pair]:
    latin = sorted(name for name in names if name not in GREEK) or sorted(names)
    if len(latin) == 1 and re.fullmatch(r"P\(A\)|mu_A.*|[uxp]_?1", latin[0]):
        return [(latin[0], latin[0].replace("A", "B").replace("1", "2"))]
    if len(latin) != 2 or not all(len(name) == 1 or name in GREEK for name in latin):
        return [("a", "b")]
    _note((latin[0], latin[1]), "in alphabetical order", notes)
    return [(latin[0], latin[1])]


def _note(pair: Pair, how: str, notes: list[str]) -> None:
    notes.append(f"Took {symbol(pair[0])} and {symbol(pair[1])} as the inputs, {how}.")


def _alike_pairs(names: Collection[str]) -> list[Pair]:
    pairs = [pair for pair in combinations(sorted(names)[:_MOST_NAMES], 2) if are_alike(*pair)]
    # u_1 and u_2 win over k_1 and k_2, and over p and q.
    usual = [(x, y) for x, y in pairs if re.match(r"[uxaP][\d_(]|mu", x) and y[0] in {x[0], *INPUT_LETTERS}]
    return usual or pairs


def are_alike(first: str, second: str) -> bool:
    """Such as u_1 and u_2, P(A) and P(B), prob_rain and prob_wind; but θ_1 and θ_2 are parameters."""
    shared, ending = _common_start(first, second), _common_start(first[::-1], second[::-1])
    if shared.rstrip("_") in GREEK.keys() - {"mu"}:
        return False
    one_apart = len(first) == len(second) == len(shared) + len(ending) + 1 > 1
    return (first, second) in _LAST_RESORTS or one_apart or bool(re.search(r"[_(.]", shared + ending))


def _common_start(first: str, second: str) -> str:
    same = takewhile(lambda letters: letters[0] == letters[1], zip(first, second, strict=False))
    return "".join(letter for letter, _ in same)


def _refuse_third(pair: Pair, names: Sequence[Syntax], counts: Counter[str]) -> None:
    successor = re.sub(r"[12B](?=\W*(?:\(\w\))?$)", lambda last: chr(ord(last[0]) + 1), pair[1])
    third = _THIRDS.get(pair, successor)
    if pair in _THIRDS and counts[pair[0]] == counts[pair[1]] != counts[third] > 1:
        return  # a third input would stand as often as the other two, unlike c in ab/(c + (1-c)(a+b-ab))
    for name in names:
        if name.text == third != pair[1]:
            raise name.error(
                f"There are three inputs, {pair[0]}, {pair[1]} and {third}, and an AND takes two. "
                f"If {third} is a parameter, give it a value."
            )


def _cells(names: Collection[str]) -> list[str]:
    """The spreadsheet cells that move when the formula is filled down or across, by column and row."""
    cells = [cell for name in names if (cell := CELL.fullmatch(name))]
    moving = [cell for cell in cells if not (cell[1] and cell[3])] or cells
    ordered = sorted(moving, key=lambda cell: (int(cell[2], 36), int(cell[4])))
    return [cell[0] for cell in ordered] if len(ordered) > 1 or len(cells) == len(names) else []


def _from_cells(cells: list[str], counts: Counter[str], free: list[Syntax], notes: list[str]) -> Pair:
    if len(cells) <= 2:
        return cells[0], cells[1] if len(cells) == 2 else "b"
    balanced = [(x, y) for x, y in combinations(cells[:_MOST_NAMES], 2) if counts[x] == counts[y]]
    if len(balanced) != 1:
        message = "More than two cells could be inputs. Write a parameter's cell with dollars: $C$1."
        raise OperatorError(message, covering(*free))
    _note(balanced[0], "and the other cells as parameters", notes)
    return balanced[0]
