"""Pasted Python as `ast` needs it, and the way back from its positions to the user's text."""

import ast
import re
import warnings
from itertools import accumulate

from ....errors import OperatorError
from ...limits import PASTE_INSTEAD, TOO_DEEP
from ...syntax import Span

# Python would print its own warnings about a malformed number or escape, beside our message.
_FILE = "<formula>"
warnings.filterwarnings("ignore", module=_FILE)

# What a selection may have been cut out of: a body, a table, a call.
_SURROUNDINGS = (("", ""), ("if 1:", ""), ("{", "}"), ("dict(", ")"))
_ESCAPE = re.compile(r"\\\\|\\(?=[^\n'\"])")
_OLD_STATEMENT = re.compile(r"(?m)^([ \t]*(?:print|raise)) (?:[\"']|\w+,|\w+ *$).*")


class Source:
    """Python counts in lines and bytes of what it is given, and errors in characters of the original."""

    def __init__(self, text: str) -> None:
        self.length = len(text)
        originals = re.split(r"(?<=\n)|(?<=\r)(?!\n)", text)
        self._lines = [_ESCAPE.sub(lambda escape: " " * len(escape[0]), x.rstrip("\r\n")) for x in originals]
        self._starts = list(accumulate(map(len, originals), initial=0))
        self._mend_first_line()
        self.module = self._parsed()

    def _mend_first_line(self) -> None:
        """A selection that begins at a method's `def` has lost that line's indentation."""
        heads = [i for i, line in enumerate(self._lines) if re.match(r"\s*(?:def |@\w)", line)]
        if len(heads) < 2 or heads[0] or self._lines[0][0].isspace():
            return
        indents = [line[: len(line) - len(line.lstrip())] for line in self._lines[1:] if line.strip()]
        least = min(indents, key=len)
        if least != indents[0] or self._lines[0].startswith("@"):
            self._lines[0] = least + self._lines[0]
            self._starts[0] -= len(least)

    def _parsed(self) -> ast.Module:
        text, errors = "\n".join(self._lines), []
        is_indented = next((x[0].isspace() for x in self._lines if x.strip()[:1] not in "#"), False)
        for source in dict.fromkeys([text, _OLD_STATEMENT.sub(lambda old: old[1].ljust(len(old[0])), text)]):
            for before, after in _SURROUNDINGS[is_indented:]:
                try:
                    module = ast.parse(f"{before}\n{source}\n{after}", _FILE)
                except (RecursionError, MemoryError):
                    raise OperatorError(TOO_DEEP, (0, self.length)) from None
                except (SyntaxError, ValueError) as error:
                    errors.append(error)
                    continue
                if before == "if 1:" and isinstance(first := module.body[0], ast.If):
                    module.body[:1] = first.body
                return module
        raise self._error(errors[0])

    def span(self, node: ast.expr | ast.stmt | ast.arg) -> Span:
        end = self._offset(node.end_lineno or node.lineno, node.end_col_offset or 0)
        return self._offset(node.lineno, node.col_offset), end

    def _offset(self, line: int, byte: int) -> int:
        if not 2 <= line < len(self._lines) + 2:
            return 0 if line < 2 else self.length
        return max(
            0, self._starts[line - 2] + len(self._lines[line - 2].encode()[:byte].decode(errors="ignore"))
        )

    def _error(self, error: Exception) -> OperatorError:
        if not isinstance(error, SyntaxError) or not error.lineno:
            return OperatorError(f"This is not valid Python. {PASTE_INSTEAD}", (0, self.length))
        start = min(self._offset(error.lineno, 0) + max((error.offset or 1) - 1, 0), self.length - 1)
        reason = re.sub(r" \(detected.*| on line \d+", "", error.msg)
        message = (
            f"This is not valid Python: {reason}. Paste the whole function, or only the returned expression."
        )
        return OperatorError(TOO_DEEP if "too many" in reason else message, (start, start + 1))
