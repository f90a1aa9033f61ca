"""The programming languages: each has a table, and the parser for what is its own."""

from .c_family import C_FAMILY
from .julia import JULIA
from .matlab import MATLAB
from .python import PYTHON
from .r import R

LANGUAGES = (PYTHON, MATLAB, *C_FAMILY, JULIA, R)
"""Of two with equal evidence, the earlier is taken."""

OTHERS = {
    "Haskell": r"^\w+ *:: .*->|^\w+ \w+ \w+\s+\| .* = ",
    "Lisp": r"^\s*\((?:define|defun|defn) ",
    "Fortran": r"(?i:^\s*end (?:function|subroutine)\b|^\s*(?:real|double precision)(?:\(.*\)|,.*)? *::)",
    "Scala": r"\bdef \w+\(.*\) *(?:: *\w+ *)?=",
    "Kotlin": r"\bfun \w+\(",
    "Swift": r"\bfunc \w+\(.*\w: *[A-Z]\w+.*\) *->",
    "Ruby": r"^\s*def [\w.]+(?:\(.*\))? *$(?s:.*)^\s*end\b",
    "Lua": r"^\s*local \w+ *=|^\s*local function\b",
    "Pascal": r"(?i:^\s*function \w+ *\(.*\) *: *\w+ *;)",
    "Visual Basic": r"\bFunction \w+\(.*\bAs \w+",
    "PHP or Perl": r"\bfunction \w+ *\(.*\$\w|\bsub \w+ *\{",
    "OCaml or F#": r"^\s*let (?:rec )?(?!mut )\w+(?: +(?:\w+|\([^()]*\))){2,} *=(?!.*\))",
}
"""Marks of the languages that are not read."""
