"""Settling the signs whose meaning depends on their place: bars, `=`, `&`, commas and line breaks.

After this the tokens fit a grammar with one token of lookahead.
"""

import re
from dataclasses import replace
from itertools import takewhile

from ..cleaning.dialects import LATEX, MATHEMATICA, Dialect
from ..cleaning.labels import TAG
from ..expression.names import INPUT_LETTERS, INPUT_PAIRS
from .brackets import OPERAND_ENDS, Brackets
from .products import LABEL_OR_FACTOR
from .tokens import Token, holds, kind_at

_STATEMENT_ENDS = {*OPERAND_ENDS, "OTHERWISE"}
_CONTINUATIONS = {"TIMES", "POWER", "QUESTION", "COLON", "AND", "OR", "EQUALS", "ASSIGN", "THEN"}
# A separator means nothing just after one of these.
_SWALLOW_AFTER = {"", "OPEN", "IF", "THEN", "ELSE"}
_RELATIONS = ("RELATION", "EQUALS", "IN")
_WIDE_SPACE = re.compile(r"\\hspace|\\q?quad|(?:(?:\\[,;: ]|~) *){2}")
_WORD = re.compile(r"\\[a-zA-Z]+|\b[a-zA-Z]{3,}(?=[({])")
"""A command or a function, whose letters are no inputs."""


def arrange(tokens: list[Token], dialect: Dialect, text: str) -> list[Token]:
    return _Arranger(
        tokens if dialect.code else _unwrap_range(_with_one_head(tokens), text), dialect, text
    ).run()


def _with_one_head(tokens: list[Token]) -> list[Token]:
    """`T(x, y) = 1 if … and T(x, y) = 0 otherwise` says its left-hand side twice."""
    kinds = [token.kind for token in tokens]
    if "IF" not in kinds or "EQUALS" not in kinds[2 : (start := kinds.index("IF"))]:
        return tokens
    head = [(token.kind, token.text) for token in tokens[: kinds.index("EQUALS") + 1]]
    done = tokens[:start]
    for token in tokens[start:]:
        done.append(token)
        is_next_row = kind_at(done, len(done) - len(head) - 1) in ("AND", "SEPARATOR", "BREAK")
        if is_next_row and [(x.kind, x.text) for x in done[-len(head) :]] == head:
            del done[-len(head) :]
    return done


def _unwrap_range(tokens: list[Token], text: str) -> list[Token]:
    """`ab/(γ + …) (γ ≥ 0)` ends in a range clause, not in a factor."""
    last = len(tokens) - 1
    while kind_at(tokens, last) in ("SEPARATOR", "BREAK"):
        last -= 1
    depth = 0
    for index in range(last, 0, -1):
        depth += {"CLOSE": 1, "OPEN": -1}.get(tokens[index].kind, 0)
        if depth <= 0:
            before, opener = tokens[index - 1 : index + 1]
            ends_in_input = before.kind == "NAME" and set(before.text) <= INPUT_LETTERS
            follows_value = ends_in_input or before.kind in ("CLOSE", "NUMBER")
            apart = (follows_value and before.end < opener.start) or before.kind in ("SEPARATOR", "BREAK")
            if apart and opener.text == "(" and holds(tokens, index, *_RELATIONS):
                return [*tokens[:index], opener.like("CLAUSE"), *tokens[index + 1 : last]]
            if apart and _may_be_label(text, opener.start, tokens[last].end):
                raise replace(opener, end=tokens[last].end).error(LABEL_OR_FACTOR)
            break
    return tokens


def _may_be_label(text: str, start: int, end: int) -> bool:
    """A last `(a)` after a space, unless the formula would lack that input without it."""
    head, sign, value = text[:start].rpartition("=")
    inside = text[start + 1 : end - 1]
    is_needed = inside in head and inside not in _WORD.sub("", value)
    return (
        bool(re.fullmatch(TAG, text[start:end])) and value.endswith(" " if sign else "  ") and not is_needed
    )


class _Arranger(Brackets):
    def __init__(self, tokens: list[Token], dialect: Dialect, text: str) -> None:
        super().__init__(tokens, text)
        self._dialect = dialect

    def run(self) -> list[Token]:
        handlers = {
            "OPEN": self._open,
            "CLOSE": self._close,
            "SEPARATOR": self._separator,
            "CLAUSE": self._clause,
            **dict.fromkeys(["ELSE", "OTHERWISE", "THEN"], self._end_condition),
            **dict.fromkeys(["RELATION", "IN"], self._relation),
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
        for index, token in enumerate(self._tokens):
            self._index = index
            if self._dialect is LATEX and self._begins_range(token):
                self._separator(token)
            handlers.get(token.kind, self._emit)(token)
        self._close_lone_braces()
        while self._previous == "SEPARATOR":
            self._out.pop()
        return self._out

    # Bars

    def _bar(self, token: Token) -> None:
        follows_operand = self._previous in OPERAND_ENDS
        if follows_operand and self._level.opened_by("abs"):
            self._close(token.like("CLOSE", "abs"))
        elif not follows_operand or self._first_of("BAR", "OR"):
            self._open(token.like("OPEN", "abs"))
        elif (self._ahead(), self._ahead(2)) == ("NAME", "CLOSE") and self._ends_with("SEPARATOR", "NAME"):
            self._separator(token.like("SEPARATOR", ";"))  # C(u, v | θ)
        else:
            self._emit(token.like("OR"))

    def _or(self, token: Token) -> None:
        is_sign = not token.text and not self._dialect.code
        if is_sign and (self._level.opened_by("abs") or self._previous not in OPERAND_ENDS):
            self._bar(token)  # ||a| - b|
            self._bar(token)
        else:
            self._emit(token.like("NAME", "or") if self._is_called() else token)

    # Separators

    def _separator(self, token: Token) -> None:
        if token.kind == "CLAUSE" or token.text != ",":
            self._level.in_condition = False
        if self._previous not in _SWALLOW_AFTER:
            self._emit(token.like("SEPARATOR", token.text))

    def _begins_range(self, token: Token) -> bool:
        """Whether only a wide space sets a clause such as `θ > 0` apart from the formula."""
        if self._level.opener or self._level.in_condition or self._previous not in OPERAND_ENDS:
            return False
        if not _WIDE_SPACE.search(self._text, self._out[-1].end, token.start) or token.text in INPUT_LETTERS:
            return False
        rest = takewhile(lambda x: x.kind not in ("RELATION", "IN"), self._tokens[self._index :])
        kinds = [x.kind for x in rest]
        is_short = kinds in (
            ["NAME"],
            ["NUMBER"],
            ["SIGN", "NUMBER"],
            ["OPEN", "NAME", "SEPARATOR", "NAME", "CLOSE"],
        )
        return is_short and bool(self._ahead(len(kinds)))

    def _clause(self, token: Token) -> None:
        if token.text.lower() == "where" and self._is_called():
            self._emit(token.like("NAME", "where"))
        else:
            self._separator(token)

    def _is_called(self) -> bool:
        """`if`, `where`, `and` and `or` are functions too: where(a > b, b, a)."""
        if self._previous in OPERAND_ENDS or not holds(self._tokens, self._index + 1, "SEPARATOR"):
            return False
        is_pair = [self._ahead(count) for count in range(2, 6)] == ["NAME", "SEPARATOR", "NAME", "CLOSE"]
        return not (is_pair and self._ahead(6) in _RELATIONS and self._out)  # if (x, y) ∈ …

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
            return
        between_operands = self._previous != "SEPARATOR" and following.kind in ("NAME", "NUMBER", "OPEN")
        if between_operands and token.text == "line" and self._dialect is not MATHEMATICA:
            raise token.error(
                "A sign is missing at this line break. Did a fraction lose its bar? Write (top)/(bottom)."
            )

    def _ampersand(self, token: Token) -> None:
        """It begins a condition in a row of cases, aligns an equation in LaTeX, and elsewhere means "and"."""
        if self._level.opened_by("{", "cases") and not self._level.in_condition:
            row_has_value = self._previous in OPERAND_ENDS or self._out[-1].text == ","
            if row_has_value and self._ahead() not in ("OTHERWISE", "ELSE", "AMPERSAND"):
                self._if(token.like("IF"))
        elif self._dialect is not LATEX:
            self._emit(token.like("AND"))
        elif (
            self._previous in OPERAND_ENDS and self._ahead() in ("NAME", "NUMBER") and not self._level.opener
        ):
            self._separator(token)  # the next column

    def _for(self, token: Token) -> None:
        if self._level.opener or self._first_of("OTHERWISE", "FOR") or self._earlier("IF"):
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

    def _relation(self, token: Token) -> None:
        """`x, y ∈ [0, 1]` and `0 ≤ u, v ≤ 1` speak of both names."""
        in_clause = not self._dialect.code and (self._level.in_condition or self._level.opener is None)
        if in_clause and any(self._ends_with(end, "NAME", "SEPARATOR", "NAME") for end in OPERAND_ENDS):
            before, first, _, second = self._out[-4:]
            if (first.text, second.text) in (*INPUT_PAIRS, ("u_1", "u_2")) and first.start > before.end + 1:
                self._out.insert(-3, first.like("SEPARATOR", ";"))  # only a wide space sets the clause apart
        starts = (["SEPARATOR"], ["IF"], ["AND"], ["NUMBER", "RELATION"])
        if in_clause and any(self._ends_with(*start, "NAME", "SEPARATOR", "NAME") for start in starts):
            first, comma, second = self._out[-3:]
            if comma.text == ",":
                self._out[-3:] = [first.like("OPEN", "("), first, comma, second, second.like("CLOSE", "(")]
        self._emit(token)

    def _equals(self, token: Token) -> None:
        if self._level.opener is None:
            assigns = not self._level.in_condition
        else:
            is_keyword = self._ends_with("OPEN", "NAME") or self._ends_with("SEPARATOR", "NAME")
            names_setting = is_keyword and self._out[-1].text not in INPUT_LETTERS
            # Wikipedia wraps a whole equation in braces.
            wrapped = self._level.start == 0 and self._level.opened_by("{")
            compares = any(level.in_condition or level.opened_by("[") for level in self._levels)
            assigns = (names_setting or wrapped) and not compares
        if assigns:
            self._emit(token.like("ASSIGN"))
        else:
            self._relation(token.like("RELATION", "eq"))

    def _and(self, token: Token) -> None:
        defines = (self._ahead(), self._ahead(2)) == ("NAME", "EQUALS") and self._earlier("ASSIGN")
        in_clause = self._level.opener is None and not self._level.in_condition
        begins_row = self._first_of("IF", "OTHERWISE", "AND", "OR", *_RELATIONS) in ("IF", "OTHERWISE")
        if self._is_called():
            self._emit(token.like("NAME", "and"))
        elif self._previous == "SEPARATOR" or begins_row or (defines and in_clause):
            self._separator(token.like("SEPARATOR", ","))
        else:
            self._emit(token)

    def _lattice(self, token: Token) -> None:
        """In `x = 0 ∨ y = 0` the sign joins conditions; in `x ∨ y = 1` it is the maximum."""
        if self._ends_with("RELATION", "NUMBER") and self._ahead(2) in _RELATIONS:
            token = token.like("AND" if token.text == "min" else "OR")
        self._emit(token)

    def _infix(self, token: Token) -> None:
        """After `(x, y)` an arrow defines a function; in `x → y` it names an implication."""
        last_arguments = (("SEPARATOR", "NAME"), ("ASSIGN", "NUMBER"))
        after_head = any(self._ends_with(*argument, "CLOSE") for argument in last_arguments)
        self._emit(token.like("ARROW") if token.text == "arrow" and after_head else token)
