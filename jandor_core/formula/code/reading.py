"""Code as a syntax tree, with the functions that the user has added to it."""

import re
from dataclasses import replace

from ..cleaning.characters import only
from ..cleaning.dialects import PLAIN
from ..mathematics.parser import parse
from ..syntax import Syntax
from .language import Language
from .languages.julia import JULIA
from .recognition import evidence

_EQUATION = re.compile(r"(?m)^ ?([^\W\d][\w.]*)\([\w ,]*\) *=(?![=>]).*")
_MOST_ADDED = 20  # more lines than that are the code's own


def parse_code(text: str, language: Language, notes: list[str]) -> Syntax:
    """In every language, a first or last line `g(x) = …` defines a missing function, as in mathematics."""
    added: list[Syntax] = []
    code = evidence(text)
    lines = list(_EQUATION.finditer(code)) if language is not JULIA else []
    rest = _EQUATION.sub(lambda line: " " * len(line[0]), code)
    start, end = len(rest) - len(rest.lstrip()), len(rest.rstrip())
    outside = [line for line in lines if line.start() <= start or line.end() >= end]
    for line in outside if len(outside) <= _MOST_ADDED else ():
        uses = re.findall(
            rf"(?<!\w){re.escape(line[1])}\b(\.? *\(|)", code[: line.start()] + code[line.end() :]
        )
        if uses and all(uses) and rest.strip():
            own = only(code, [(line.start(1), line.start(1) + 1), (line.end(1), line.end())])
            own = own[: line.start(1)] + "f".rjust(len(line[1])) + own[line.end(1) :]
            added += [
                replace(x, text=line[1]) if x.text == "f" else x for x in parse(own, PLAIN, notes).children
            ]
            text = text[: line.start()] + " " * len(line[0]) + text[line.end() :]
    program = language.parse(text, language)
    return replace(program, children=(*added, *program.children))
