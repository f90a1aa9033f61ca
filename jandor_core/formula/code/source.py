"""Pasted Python as `ast` needs it, and the way back from its positions to the user's text."""

import ast
import re
import textwrap
from itertools import accumulate

from ...errors import OperatorError
from ..limits import TOO_DEEP
from ..syntax import Span


class Source:
    """Python counts in lines and bytes of the dedented text; errors count in characters of the original."""

    def __init__(self, text: str) -> None:
        self.length = len(text)
        originals = re.split(r"(?<=\n)|(?<=\r)(?!\n)", text.replace("\xa0", " ").replace("−", "-"))
        self.dedented = textwrap.dedent("\n".join(line.rstrip("\r\n") for line in originals))
        self._lines = self.dedented.split("\n")
        self._starts = [
            start + len(original.rstrip("\r\n")) - len(line)
            for start, original, line in zip(
                accumulate(map(len, originals), initial=0), originals, self._lines, strict=False
            )
        ]

    def span(self, node: ast.expr | ast.stmt | ast.arg) -> Span:
        end = self._offset(node.end_lineno or node.lineno, node.end_col_offset or 0)
        return self._offset(node.lineno, node.col_offset), end

    def _offset(self, line: int, byte: int) -> int:
        return self._starts[line - 1] + len(self._lines[line - 1].encode()[:byte].decode(errors="ignore"))

    def error(self, error: Exception) -> OperatorError:
        if not isinstance(error, SyntaxError) or not error.lineno:
            return OperatorError("This is not valid Python.", (0, self.length))
        start = self._starts[min(error.lineno, len(self._starts)) - 1] + max((error.offset or 1) - 1, 0)
        start = min(start, self.length - 1)
        message = TOO_DEEP if "too many" in error.msg else f"This is not valid Python: {error.msg}."
        return OperatorError(message, (start, start + 1))
