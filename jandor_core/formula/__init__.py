"""The formula language: text in any common notation becomes one expression tree. Nothing is executed.

`reading` takes the text through these stages, a package each:

1. `cleaning` takes off markup, prose and labels.
2. `mathematics` or `code` makes a syntax tree of it.
3. `finding` picks the formula out, and says how it may take its two inputs.
4. `expanding` writes it out, from what it returns.
5. `expression` holds the tree, which is run and shown.
"""

from .expression.certainty import Certainty
from .expression.exact import Effort, Exact
from .expression.formula import Formula
from .expression.names import symbol
from .expression.scout import Findings, Scout
from .limits import MAX_DEPTH, MAX_LENGTH, MAX_SIZE
from .reading import read
from .stored import read_with

__all__ = [
    "MAX_DEPTH",
    "MAX_LENGTH",
    "MAX_SIZE",
    "Certainty",
    "Effort",
    "Exact",
    "Findings",
    "Formula",
    "Scout",
    "read",
    "read_with",
    "symbol",
]
