"""Copying tokens while their brackets are matched."""

from dataclasses import dataclass

from ..limits import MAX_DEPTH, TOO_DEEP
from .tokens import Token, kind_at

OPERAND_ENDS = {"NAME", "NUMBER", "STRING", "CLOSE", "UPPER", "POSITIVE_PART"}
# A separator means nothing just before one of these.
_SWALLOW_BEFORE = {"SEPARATOR", "CLOSE", "IF", "THEN", "ELSE", "OTHERWISE"}


@dataclass
class _Level:
    """The whole text, or the inside of one bracket."""

    opener: Token | None
    start: int = 0
    in_condition: bool = False

    def opened_by(self, *texts: str) -> bool:
        return self.opener is not None and self.opener.text in texts


class Brackets:
    """A place in the tokens, the brackets that are open there, and the tokens that have been passed on."""

    def __init__(self, tokens: list[Token], text: str) -> None:
        self._tokens = tokens
        self._text = text
        self._index = 0
        self._levels = [_Level(None)]
        self._out: list[Token] = []

    @property
    def _level(self) -> _Level:
        return self._levels[-1]

    @property
    def _previous(self) -> str:
        return kind_at(self._out, len(self._out) - 1)

    def _ahead(self, count: int = 1) -> str:
        return kind_at(self._tokens, self._index + count)

    def _first_of(self, *kinds: str) -> str:
        """The kind that comes soonest, if any comes."""
        return next((token.kind for token in self._tokens[self._index + 1 :] if token.kind in kinds), "")

    def _earlier(self, kind: str) -> bool:
        return any(token.kind == kind for token in self._out)

    def _ends_with(self, *kinds: str) -> bool:
        return tuple(token.kind for token in self._out[-len(kinds) :]) == kinds

    def _emit(self, token: Token) -> None:
        if token.kind in _SWALLOW_BEFORE and self._previous == "SEPARATOR":
            self._out.pop()
        self._out.append(token)

    def _open(self, token: Token) -> None:
        if self._ends_interval(token):
            return
        if len(self._levels) > MAX_DEPTH:
            raise token.error(TOO_DEEP)
        if token.text == "{" and self._text[token.start] == "\\" and self._follows_set():
            self._emit(token.like("SET", "minus"))  # outside LaTeX, ℝ\{0}
        if token.text in ("(", "[") and self._expects_set():
            token = token.like("LOWER", "[" if token.text == "[" else "(")
        self._levels.append(_Level(token, len(self._out)))
        self._emit(token)

    def _close(self, token: Token) -> None:
        if token.text == "[" and self._expects_set():
            self._open(token.like("OPEN", "("))
        elif not self._ends_interval(token):
            opener = self._level.opener
            if opener is None:
                raise token.error(
                    f"The bracket at {self._place(token)} closes nothing. Delete it, or add its partner."
                )
            if token.text not in (opener.text, "any") and not self._is_lone_brace():
                raise token.error(
                    f"This does not match the bracket opened at {self._place(opener)}. Make them a pair."
                )
            self._levels.pop()
            self._emit(token)
            if token.text not in (opener.text, "any"):
                self._close(token)

    def _expects_set(self) -> bool:
        after_interval = self._ends_with("UPPER", "TIMES")
        return self._previous in ("IN", "SET") or (after_interval and self._out[-1].text == "cross")

    def _follows_set(self) -> bool:
        return self._previous == "UPPER" or self._ends_with("IN", "NAME")

    def _ends_interval(self, token: Token) -> bool:
        """Any square or round bracket ends an interval: [0, 1), ]0, 1[."""
        opener = self._level.opener
        ends = opener is not None and opener.kind == "LOWER" and self._previous in OPERAND_ENDS
        if ends and (token.kind, token.text) in (("CLOSE", "["), ("CLOSE", "("), ("OPEN", "[")):
            self._levels.pop()
            self._emit(token.like("UPPER", "]" if (token.kind, token.text) == ("CLOSE", "[") else ")"))
            return True
        return False

    def _is_lone_brace(self) -> bool:
        """The big brace before a list of cases has no partner."""
        inside = {token.kind for token in self._out[self._level.start :]}
        return self._level.opened_by("{") and bool(inside & {"IF", "OTHERWISE"})

    def _close_lone_braces(self) -> None:
        while opener := self._level.opener:
            if not self._is_lone_brace():
                raise opener.error(
                    f"The bracket opened at {self._place(opener)} is never closed. Add its partner."
                )
            self._close(self._tokens[-1].like("CLOSE", "any"))

    def _place(self, token: Token) -> str:
        column = token.start - self._text.rfind("\n", 0, token.start)
        line = self._text.count("\n", 0, token.start) + 1
        return f"line {line}, column {column}" if "\n" in self._text.strip() else f"column {column}"
