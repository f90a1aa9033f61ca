"""Settling the signs whose meaning depends on their place: brackets, bars, `=`, `&`, commas and line breaks.

After this the tokens fit a grammar with one token of lookahead.
"""

from dataclasses import dataclass

from .dialects import MATHEMATICA, Dialect
from .limits import MAX_DEPTH, TOO_DEEP
from .names import INPUT_LETTERS
from .tokens import Token, closing, holds, kind_at

_OPERAND_ENDS = {"NAME", "NUMBER", "STRING", "CLOSE", "UPPER", "POSITIVE_PART"}
_STATEMENT_ENDS = {*_OPERAND_ENDS, "FINISH", "END", "OTHERWISE", "RETURN"}
_CONTINUATIONS = {"TIMES", "POWER", "QUESTION", "COLON", "AND", "OR", "EQUALS", "ASSIGN", "BEGIN", "THEN"}
# A separator means nothing just before, or just after, one of these.
_SWALLOW_BEFORE = {"", "SEPARATOR", "CLOSE", "FINISH", "END", "IF", "THEN", "ELSE", "ELSEIF", "OTHERWISE"}
_SWALLOW_AFTER = {"", "OPEN", "BEGIN", "IF", "THEN", "ELSE"}
_RELATIONS = ("RELATION", "EQUALS", "IN")


@dataclass
class _Level:
    """The whole text, or the inside of one bracket."""

    opener: Token | None
    start: int = 0
    in_condition: bool = False
    has_separator: bool = False

    def opened_by(self, *texts: str) -> bool:
        return self.opener is not None and self.opener.text in texts


def arrange(tokens: list[Token], dialect: Dialect, text: str) -> list[Token]:
    return _Arranger(tokens if dialect.code else _unwrap_range(tokens), dialect, text).run()


def _unwrap_range(tokens: list[Token]) -> list[Token]:
    """`ab/(γ + …) (γ ≥ 0)` ends in a range clause, not in a factor."""
    last = len(tokens) - 1
    while kind_at(tokens, last) in ("SEPARATOR", "BREAK"):
        last -= 1
    depth = 0
    for index in range(last, 1, -1):
        depth += {"CLOSE": 1, "OPEN": -1}.get(tokens[index].kind, 0)
        if depth <= 0:
            before, opener = tokens[index - 1 : index + 1]
            follows_value = (
                before.kind in ("CLOSE", "NUMBER") or before.text.strip("".join(INPUT_LETTERS)) == ""
            )
            spaced = before.kind in _OPERAND_ENDS and follows_value and before.end < opener.start
            apart = spaced or before.kind in ("SEPARATOR", "BREAK")
            if apart and opener.text == "(" and holds(tokens, index, *_RELATIONS):
                return [*tokens[:index], opener.like("CLAUSE"), *tokens[index + 1 : last]]
            break
    return tokens


class _Arranger:
    def __init__(self, tokens: list[Token], dialect: Dialect, text: str) -> None:
        self._tokens = tokens
        self._dialect = dialect
        self._text = text
        self._index = 0
        self._levels = [_Level(None)]
        self._out: list[Token] = []

    def run(self) -> list[Token]:
        handlers = {
            **dict.fromkeys(["OPEN", "BEGIN"], self._open),
            **dict.fromkeys(["CLOSE", "FINISH"], self._close),
            "SEPARATOR": self._separator,
            "CLAUSE": self._clause,
            **dict.fromkeys(["ELSE", "OTHERWISE", "THEN"], self._end_condition),
            "BAR": self._bar,
            "BREAK": self._break,
            "AMPERSAND": self._ampersand,
            "EQUALS": self._equals,
            "IF": self._if,
            "FOR": self._for,
            "AND": self._and,
            "OR": self._or,
            "LATTICE": self._lattice,
            "INFIX": self._infix,
        }
        for self._index, token in enumerate(self._tokens):
            handlers.get(token.kind, self._emit)(token)
        self._close_what_may_stay_open()
        while self._previous == "SEPARATOR":
            self._out.pop()
        return self._out

    @property
    def _level(self) -> _Level:
        return self._levels[-1]

    @property
    def _previous(self) -> str:
        return kind_at(self._out, len(self._out) - 1)

    def _ahead(self, count: int = 1) -> str:
        return kind_at(self._tokens, self._index + count)

    def _emit(self, token: Token) -> None:
        if token.kind in _SWALLOW_BEFORE and self._previous == "SEPARATOR":
            self._out.pop()
        if token.kind in ("RELATION", "IN"):
            self._pair_names()
        self._out.append(token)

    def _pair_names(self) -> None:
        """`x, y ∈ [0, 1]` and `0 ≤ u, v ≤ 1` speak of both names."""
        kinds = [kind_at(self._out, len(self._out) - back) for back in range(5, 0, -1)]
        in_clause = self._level.in_condition or self._level.opener is None
        opens_clause = kinds[1] in ("SEPARATOR", "IF", "AND") or kinds[:2] == ["NUMBER", "RELATION"]
        if in_clause and opens_clause and kinds[2:] == ["NAME", "SEPARATOR", "NAME"]:
            first, comma, second = self._out[-3:]
            if comma.text == "," and not self._dialect.code:
                self._out[-3:] = [first.like("OPEN", "("), first, comma, second, second.like("CLOSE", "(")]

    # Brackets

    def _open(self, token: Token) -> None:
        if self._ends_interval(token):
            return
        if len(self._levels) > MAX_DEPTH:
            raise token.error(TOO_DEEP)
        if token.text in "([" and self._expects_set():
            token = token.like("LOWER", "[" if token.text == "[" else "(")
        self._levels.append(_Level(token, len(self._out)))
        self._emit(token)

    def _close(self, token: Token) -> None:
        if token.text == "[" and self._expects_set():
            self._open(token.like("OPEN", "("))
        elif not self._ends_interval(token):
            opener = self._level.opener
            if opener is None:
                raise token.error(f"The bracket at {self._place(token)} closes nothing.")
            if token.text not in (opener.text, "any") and not self._is_lone_brace():
                raise token.error(f"This does not match the bracket opened at {self._place(opener)}.")
            self._levels.pop()
            self._emit(token)
            if token.text not in (opener.text, "any"):
                self._close(token)

    def _expects_set(self) -> bool:
        after_interval = kind_at(self._out, len(self._out) - 2) == "UPPER"
        return self._previous in ("IN", "SET") or (after_interval and self._out[-1].text == "cross")

    def _ends_interval(self, token: Token) -> bool:
        """Any square or round bracket ends an interval: [0, 1), ]0, 1[."""
        opener = self._level.opener
        ends = opener is not None and opener.kind == "LOWER" and self._previous in _OPERAND_ENDS
        if ends and (token.kind, token.text) in (("CLOSE", "["), ("CLOSE", "("), ("OPEN", "[")):
            self._levels.pop()
            self._emit(token.like("UPPER", "]" if (token.kind, token.text) == ("CLOSE", "[") else ")"))
            return True
        return False

    def _is_lone_brace(self) -> bool:
        """The big brace before a list of cases has no partner."""
        inside = {token.kind for token in self._out[self._level.start :]}
        return self._level.opened_by("{") and bool(inside & {"IF", "OTHERWISE"})

    def _close_what_may_stay_open(self) -> None:
        while opener := self._level.opener:
            if not self._is_lone_brace():
                raise opener.error(f"The bracket opened at {self._place(opener)} is never closed.")
            self._close(self._tokens[-1].like("CLOSE", "any"))
        kinds = [token.kind for token in self._out]
        if "DEFINE" in kinds and kinds.count("END") == kinds.count("BLOCK_IF"):
            self._emit(self._out[-1].like("END"))  # MATLAB lets a file's one function go without `end`

    def _place(self, token: Token) -> str:
        column = token.start - self._text.rfind("\n", 0, token.start)
        line = self._text.count("\n", 0, token.start) + 1
        return f"line {line}, column {column}" if "\n" in self._text.strip() else f"column {column}"

    def _bar(self, token: Token) -> None:
        if self._level.opened_by("abs") and self._previous in _OPERAND_ENDS:
            self._close(token.like("CLOSE", "abs"))
        else:
            self._open(token.like("OPEN", "abs"))

    def _or(self, token: Token) -> None:
        two_bars = not token.text and not self._dialect.code
        if two_bars and self._level.opened_by("abs"):
            self._bar(token)
            self._bar(token)
        else:
            self._emit(token)

    # Separators

    def _separator(self, token: Token) -> None:
        if token.kind == "CLAUSE" or token.text != ",":
            self._level.in_condition = False
        if self._previous not in _SWALLOW_AFTER:
            self._level.has_separator = True
            self._emit(token.like("SEPARATOR", token.text))

    def _clause(self, token: Token) -> None:
        if token.text.lower() == "where" and self._is_called():
            self._emit(token.like("NAME", "where"))
        else:
            self._separator(token)

    def _is_called(self) -> bool:
        """`if` and `where` are functions too: where(a > b, b, a)."""
        if self._previous in _OPERAND_ENDS or not holds(self._tokens, self._index + 1, "SEPARATOR"):
            return False
        return kind_at(self._tokens, closing(self._tokens, self._index + 1) + 1) not in _RELATIONS

    def _break(self, token: Token) -> None:
        following = self._tokens[self._index + 1] if self._ahead() else token
        # On a line of its own, a minus may as well begin a denominator that has lost its bar.
        signed = following.kind == "SIGN" and (following.text == "add" or token.text != "line")
        in_rows = self._level.opened_by("{", "cases")
        continues = following.kind in _CONTINUATIONS or (signed and not in_rows)
        if following.kind == "AMPERSAND" and not in_rows:
            continues = self._ahead(2) in (*_CONTINUATIONS, "SIGN", "BREAK")
        if continues or self._previous not in (*_STATEMENT_ENDS, "SEPARATOR"):
            return
        if in_rows or self._level.opener is None:
            self._separator(token)
        elif self._previous != "SEPARATOR" and following.kind in ("NAME", "NUMBER", "OPEN"):
            if token.text == "line" and self._dialect is not MATHEMATICA:
                raise token.error("A sign is missing at this line break. Did a fraction lose its bar?")

    def _ampersand(self, token: Token) -> None:
        """It begins a condition in a row of cases, aligns an equation in LaTeX, and elsewhere means "and"."""
        if self._level.opened_by("{", "cases") and not self._level.in_condition:
            row_has_value = self._previous in _OPERAND_ENDS or self._out[-1].text == ","
            if row_has_value and self._ahead() not in ("OTHERWISE", "ELSE", "AMPERSAND"):
                self._if(token.like("IF"))
        elif self._dialect.name != "LaTeX":
            self._emit(token.like("AND"))

    def _for(self, token: Token) -> None:
        in_cases = self._level.opener or any(
            later.kind == "OTHERWISE" for later in self._tokens[self._index :]
        )
        if in_cases:
            self._if(token.like("IF"))
        else:
            self._separator(token.like("CLAUSE"))

    # Conditions

    def _if(self, token: Token) -> None:
        if self._is_called():
            self._emit(token.like("NAME", "if"))
        elif self._previous != "IF":
            self._level.in_condition = True
            self._emit(token)

    def _end_condition(self, token: Token) -> None:
        self._level.in_condition = False
        if self._previous == "IF":
            self._out.pop()
        ends_row = self._ahead() in ("", "SEPARATOR", "BREAK", "CLOSE", "CLAUSE")
        if token.kind != "THEN" and not self._dialect.code:
            token = token.like("OTHERWISE" if ends_row else "ELSE")
        self._emit(token)

    def _equals(self, token: Token) -> None:
        if self._level.opener is None:
            assigns = not self._level.in_condition
        else:
            is_keyword = self._previous == "NAME" and self._out[-2].kind in ("OPEN", "SEPARATOR")
            names_setting = is_keyword and self._out[-1].text not in INPUT_LETTERS
            # Wikipedia wraps a whole equation in braces.
            wrapped = self._level.start == 0 and self._level.opened_by("{")
            assigns = (names_setting or wrapped) and not any(level.in_condition for level in self._levels)
        self._emit(token.like("ASSIGN" if assigns else "RELATION", token.text))

    def _and(self, token: Token) -> None:
        defines = (self._ahead(), self._ahead(2)) == ("NAME", "EQUALS") and self._level.opener is None
        last_row = self._ahead(2) == "OTHERWISE"
        if self._previous == "SEPARATOR" or last_row or (defines and not self._level.in_condition):
            self._separator(token.like("SEPARATOR", ","))
        else:
            self._emit(token)

    def _lattice(self, token: Token) -> None:
        """In `x = 0 ∨ y = 0` the sign joins conditions; in `x ∨ y = 1` it is the maximum."""
        if self._previous == "NUMBER" and kind_at(self._out, len(self._out) - 2) == "RELATION":
            if self._ahead(2) in _RELATIONS:
                token = token.like("AND" if token.text == "min" else "OR")
        self._emit(token)

    def _infix(self, token: Token) -> None:
        """After `(x, y)` an arrow defines a function; in `x → y` it names an implication."""
        after_pair = [before.kind for before in self._out[-3:]] == ["SEPARATOR", "NAME", "CLOSE"]
        after_default = [before.kind for before in self._out[-3:]] == ["ASSIGN", "NUMBER", "CLOSE"]
        self._emit(token.like("ARROW") if token.text == "arrow" and (after_pair or after_default) else token)
