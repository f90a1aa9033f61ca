"""The formula language: text in any common notation becomes one expression tree. Nothing is executed.

Python goes through `ast` (python). Every other notation is cleaned (dialects), cut up (tokens, words,
structure) and parsed by one grammar (grammar.lark, notation, statements). Both give a syntax tree, in which
the formula and its inputs are found (outline, inputs) and written out (expansion, calls) as the tree that is
run (evaluation, logarithms) and shown (printing).
"""

from .limits import MAX_DEPTH, MAX_LENGTH, MAX_SIZE
from .names import symbol
from .reading import Formula, read

__all__ = ["MAX_DEPTH", "MAX_LENGTH", "MAX_SIZE", "Formula", "read", "symbol"]
