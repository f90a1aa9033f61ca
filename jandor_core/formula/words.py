"""Deciding what each word is: a name, a function, a product of letters, or prose."""

import re
from collections.abc import Iterator

from .dialects import MATHEMATICA, Dialect
from .names import (
    CONSTANTS,
    GREEK,
    INPUT_LETTERS,
    INPUT_PAIRS,
    KNOWN_FUNCTIONS,
    catalogue_entry,
    function_name,
)
from .tokens import Token, closing, holds, kind_at

_STARTS_OPERAND = ("NAME", "FUNCTION", "NUMBER", "OPEN", "FRACTION", "ROOT")
_SIGNS_WITH_LABELS = ("INFIX", "LATTICE", "TIMES")
_SCRIPTS = ("SUBSCRIPT", "POWER")
_TAKES_BASE = ("log", "Phi")
# Before a bracket these are somebody's functions, not factors.
_FUNCTION_LETTERS = re.compile(r"(?:[fgh]|[CFGHNSTW]|phi|psi|Gamma|Psi|top|bot)(?:_.*)?")
_PIECE = re.compile(rf"min|max|exp|sqrt|ln|log|{'|'.join(name for name in GREEK if len(name) > 2)}|.\d?")
_ENGLISH = frozenset("am an as at be by my us up ax cab tab lab nab jab dab bad yes".split()) - {"ax"}


def join_names(tokens: list[Token], text: str) -> list[Token]:
    """Make one name of `u_{1}`, `T^{SS}_p`, `P(A)` and `μ_A(x)`, and drop the label of `*_L`."""
    joined: list[Token] = []
    index = 0
    while index < len(tokens):
        token = tokens[index]
        if token.kind == "COMMAND":
            token = _command(token)
        end = index + 1
        if token.kind in _SIGNS_WITH_LABELS and kind_at(tokens, end) == "SUBSCRIPT":
            end = closing(tokens, end + 1) + 1
        elif token.kind == "NAME" and token.text not in _TAKES_BASE:
            token, end = _decorated(token, tokens, end)
        elif token.kind == "FOR" and re.match(r" +(all|every|each|any)\b", text[token.end :]):
            token, end = token.like("CLAUSE"), end + 1
        joined.append(token)
        index = end
    return joined


def _command(token: Token) -> Token:
    known = token.text in (*GREEK, "top", "bot") or token.text in KNOWN_FUNCTIONS or token.text == "sgn"
    if not known or token.text in ("sum", "prod"):
        raise token.error(f"The command \\{token.text} is not part of a formula.")
    return token.like("NAME", token.text)


def _decorated(token: Token, tokens: list[Token], index: int) -> tuple[Token, int]:
    after_scripts = index
    while kind_at(tokens, after_scripts) in _SCRIPTS:
        after_scripts = closing(tokens, after_scripts + 1) + 1
    # A superscript is part of the name only on an operator, which takes a list: T^F(x, y).
    takes_list = (
        holds(tokens, after_scripts, "SEPARATOR") and function_name(token.text) not in KNOWN_FUNCTIONS
    )
    name = token.text
    while kind_at(tokens, index) in (_SCRIPTS if takes_list else _SCRIPTS[:1]):
        name += "_" if tokens[index].kind == "SUBSCRIPT" else "^"
        index += 1
        if takes_list or kind_at(tokens, index) in ("NAME", "COMMAND", "NUMBER", "OPEN"):
            end = closing(tokens, index) + 1
            name, index = name + _spelled(tokens[index:end]), end
    if kind_at(tokens, index) == "OPEN":
        end = closing(tokens, index) + 1
        inside = _spelled(tokens[index:end])
        is_event = name in ("P", "Pr", "p", "Prob") and re.fullmatch(r"(?i:not )?[A-Z][\w ]*", inside)
        is_membership = re.fullmatch(r"(?:mu|m)_.*|[AB]", name) and re.fullmatch("[a-z]", inside)
        if is_event or is_membership:
            name, index = f"{name}({inside})", end
    return Token("NAME", name, token.start, tokens[index - 1].end), index


def _spelled(tokens: list[Token]) -> str:
    """Words and numbers as they are, and a space for each sign."""
    spelled = {"OPEN": "", "CLOSE": "", "SUBSCRIPT": "_"}
    words = ("NAME", "COMMAND", "NUMBER")
    return "".join(token.text if token.kind in words else spelled.get(token.kind, " ") for token in tokens)


def classify(tokens: list[Token], dialect: Dialect, notes: list[str]) -> list[Token]:
    """Mark the functions, and in mathematics split `ab` into `a` and `b`."""
    variables, functions = _declared(tokens)
    if not dialect.code:
        alone = {token.text for token in tokens if token.kind == "NAME"}
        tokens = [
            piece
            for index, token in enumerate(tokens)
            for piece in (
                _split(token, alone, notes)
                if token.kind == "NAME" and token.text not in variables | functions
                else [token]
            )
        ]
    for index, token in enumerate(tokens):
        if token.kind == "NAME" and _is_function(tokens, index, dialect, variables, functions):
            token.kind = "FUNCTION"
    if not dialect.code:
        _refuse_prose(tokens, variables)
    return tokens


def _declared(tokens: list[Token]) -> tuple[set[str], set[str]]:
    """The variables and the functions that the text itself defines."""
    variables, functions = set(), set()
    for index, token in enumerate(tokens):
        before = tokens[index - 1] if index else token
        if token.kind == "ASSIGN" and before.kind == "NAME":
            if kind_at(tokens, index - 2) in ("", "SEPARATOR", "OPEN") and before.text not in ("min", "max"):
                variables.add(before.text)
        elif token.kind == "OPEN":
            end = closing(tokens, index)
            if kind_at(tokens, end + 1) in ("ASSIGN", "ARROW"):
                variables.update(inner.text for inner in tokens[index:end] if inner.kind == "NAME")
                if before.kind == "NAME" and kind_at(tokens, index - 2) in (
                    "",
                    "SEPARATOR",
                    "OPEN",
                    "ASSIGN",
                ):
                    functions.add(before.text)
    return variables, functions


def _is_known(word: str) -> bool:
    return word in GREEK or word in CONSTANTS or _is_known_function(word)


def _is_known_function(word: str) -> bool:
    return function_name(word) in KNOWN_FUNCTIONS or catalogue_entry(word) is not None


def _split(token: Token, alone: set[str], notes: list[str]) -> Iterator[Token]:
    """A word is a product if it is made of inputs, Greek names, functions and at most one other letter."""
    word = token.text
    pieces = _PIECE.findall(word) if word.isalnum() and word not in _ENGLISH else []
    letters = [piece[0] for piece in pieces if not piece[1:].isalpha()]
    strangers = min(
        ([letter for letter in letters if letter not in pair] for pair in INPUT_PAIRS),
        key=len,
    )
    if letters in (["p", "q"], ["q", "p"], ["p", "p"]):
        strangers = []
    inputs = len(letters) - len(strangers)
    # `ka` is k·a beside a lone `a` or `k`, but in `pa*pb` the words are the inputs.
    vouched = inputs >= 2 or any(letter in alone for letter in letters) or bool(alone & {"ab", "xy", "uv"})
    distinct = len(set(pieces)) == len(pieces) or not strangers
    plausible = inputs and distinct and (not strangers or (len(strangers) == 1 and vouched))
    if len(pieces) < 2 or not plausible or _is_known(word):
        yield token
        return
    if strangers:
        notes.append(f"Read {word} as the product {'·'.join(pieces)}.")
    start = token.start
    for piece in pieces:
        yield Token("NAME", piece, start, start + len(piece))
        start += len(piece)


def _is_function(
    tokens: list[Token], index: int, dialect: Dialect, variables: set[str], functions: set[str]
) -> bool:
    word, following = tokens[index].text, kind_at(tokens, index + 1)
    if dialect.code:
        return following == "OPEN"
    if following == "OPEN" and dialect is MATHEMATICA and tokens[index + 1].text == "[":
        return True
    if word in functions:
        return following in ("OPEN", "POWER")
    if word in variables:
        return False
    if holds(tokens, index + 1, "SEPARATOR") and not holds(tokens, index + 1, "IF", "RELATION", "OTHERWISE"):
        return tokens[index + 1].text != "cases"
    if len(word) > 1 and word != "Pi" and _is_known_function(word):
        return following in (*_STARTS_OPERAND, *_SCRIPTS) and (
            following != "POWER" or not catalogue_entry(word)
        )
    if following != "OPEN" or tokens[index + 1].text not in "([" or word in INPUT_LETTERS:
        return False
    of_one_name = [kind_at(tokens, index + step) for step in (2, 3)] == ["NAME", "CLOSE"]
    return bool(word == "I" or of_one_name or _is_word(word) or _FUNCTION_LETTERS.fullmatch(word))


def _is_word(name: str) -> bool:
    return len(name) > 1 and name.isalpha() and name not in GREEK and name not in CONSTANTS


def _refuse_prose(tokens: list[Token], variables: set[str]) -> None:
    for index, token in enumerate(tokens):
        if token.kind == "NAME" and _is_word(token.text) and token.text not in variables:
            follows = kind_at(tokens, index - 1) in ("NAME", "CLOSE")
            if follows or kind_at(tokens, index + 1) in _STARTS_OPERAND or token.text in _ENGLISH:
                raise token.error(
                    f"“{token.text}” reads as words, not as a formula. If it is a factor, write * beside it."
                )
