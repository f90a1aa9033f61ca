"""The formula language: text in any common notation becomes one expression tree. Nothing is executed.

The stages, and their modules:

1. Text to a syntax tree. Python goes through `ast` (python). Every other notation is cleaned (dialects), cut
   up (tokens, words), settled (brackets, structure) and parsed by one grammar (parser, notation, products,
   statements, vectors).
2. The formula and its inputs are found among the statements (outline, inputs).
3. It is written out as the expression tree (expansion, calls, builder).
4. That tree is run (evaluation, logarithms) and shown (printing).
"""

from .expression.formula import Formula
from .expression.names import symbol
from .limits import MAX_DEPTH, MAX_LENGTH, MAX_SIZE
from .reading import read

__all__ = ["MAX_DEPTH", "MAX_LENGTH", "MAX_SIZE", "Formula", "read", "symbol"]
