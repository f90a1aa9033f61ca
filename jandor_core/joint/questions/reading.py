"""Text to statements, gates and questions. Nothing is executed, and every fault has its place in the text."""

import re
from dataclasses import dataclass, field
from fractions import Fraction
from typing import NamedTuple, NoReturn, TypeAlias

from ...common import check_deadline
from ..numbers import NUMBER, exact

MOST_CHARACTERS = 40_000
MOST_EVENTS = 18
MOST_STATEMENTS = 300
MOST_QUESTIONS = 10
_DEEPEST = 50
_FINEST = 10**100

_SPELLINGS = {
    "and": "and && & ∧ ∩",
    "or": "or || ∨ ∪",
    "not": "not ¬ ~ !",
    "|": "given | ∣",
    "=": "== := =",
    "≤": "<= =< ≤ ⩽ <",
    "≥": ">= ≥ ⩾ >",
    "to": "... .. … – -",
    **{sign: sign for sign in "()[],?"},
}
_KINDS = {spelling: kind for kind, spellings in _SPELLINGS.items() for spelling in spellings.split()}
_SIGNS = "|".join(re.escape(sign) for sign in sorted(_KINDS, key=len, reverse=True) if not sign.isalpha())
_TOKEN = re.compile(rf"(?P<comment>#.*|//.*)|(?P<number>{NUMBER})|(?P<name>[^\W\d]\w*)|{_SIGNS}|[^\s\ufeff]")


class KnowledgeError(ValueError):
    """The text cannot be read, or its question has no answer.

    `span` is the (start, end) offset of the fault in `text`. `lines` numbers the statements at fault, from 1.
    """

    def __init__(
        self, message: str, text: str = "", span: tuple[int, int] | None = None, lines: tuple[int, ...] = ()
    ) -> None:
        super().__init__(message)
        self.text, self.span, self.lines = text, span, lines


class Token(NamedTuple):
    kind: str
    text: str
    span: tuple[int, int]


Event: TypeAlias = tuple[Token, ...]
"""Names and connectives in postfix order. Empty for the event that always happens."""


@dataclass(frozen=True)
class Probability:
    """P(event | given), which a statement puts between `low` and `high`."""

    event: Event
    given: Event
    text: str
    line: int
    low: Fraction = Fraction(0)
    high: Fraction = Fraction(1)


@dataclass
class Knowledge:
    statements: list[Probability] = field(default_factory=list)
    questions: list[Probability] = field(default_factory=list)
    gates: dict[str, Event] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)


def read_knowledge(text: str) -> Knowledge:
    _check_text(text, "What is known")
    knowledge = Knowledge()
    for number, line in enumerate(re.finditer(r"([^\r\n]*)(?:\r\n?|\n|\Z)", text), 1):
        check_deadline()
        reader = _Line(text, line.span(1), number)
        if reader.next.kind != "end":
            reader.add_to(knowledge)
        if len(knowledge.statements) > MOST_STATEMENTS:
            raise KnowledgeError(f"There are more than {MOST_STATEMENTS} statements, which is the limit.")
    return knowledge


def read_question(text: str) -> Probability:
    """`P(event | given)`, with or without `= ?` and the P( ) around it."""
    _check_text(text, "The question")
    reader = _Line(text, (0, len(text)), 0)
    event, given, typed = reader.probability() if reader.at_probability() else reader.conditional()
    reader.accept("=")
    reader.accept("?")
    reader.expect("end", "the end of the question")
    return Probability(event, given, typed, 0)


def _check_text(text: object, what: str) -> None:
    if not isinstance(text, str):
        raise KnowledgeError(f"{what} must be text, not {type(text).__name__}.")
    if len(text) > MOST_CHARACTERS:
        raise KnowledgeError(f"{what} is longer than {MOST_CHARACTERS:,} characters, which is the limit.")


class _Line:
    """A recursive-descent parser of one line. `not` binds tightest, then `and`, `or`, the comma and `|`."""

    def __init__(self, text: str, span: tuple[int, int], number: int) -> None:
        self.text, self.number, self.place = text, number, 0
        self.tokens = [
            Token(_KINDS.get(match[0].lower(), match.lastgroup or "unknown"), match[0], match.span())
            for match in _TOKEN.finditer(text, *span)
            if match.lastgroup != "comment"
        ]
        self.tokens += [Token("end", "", self.tokens[-1].span if self.tokens else span)] * 2

    @property
    def next(self) -> Token:
        return self.tokens[self.place]

    def accept(self, *wanted: str) -> Token | None:
        """Words such as `in` and `to` are names anywhere else, so they are matched by their text."""
        token = self.next
        if token.kind in wanted or (token.text.lower() in {"in", "between", "to"} & {*wanted}):
            self.place += 1
            return token
        return None

    def expect(self, kind: str, described: str) -> Token:
        found = f"“{self.next.text[:30]}”" if self.next.text else "nothing"
        return self.accept(kind) or self.fail(f"expected {described}, but found {found}", self.next.span)

    def fail(self, why: str, span: tuple[int, int]) -> NoReturn:
        where = f"Line {self.number}" if self.number else "The question"
        raise KnowledgeError(f"{where}: {why}.", self.text, span, (self.number,) if self.number else ())

    def add_to(self, knowledge: Knowledge) -> None:
        if self.next.kind == "name" and self.tokens[1].kind == "=":
            return self.gate(knowledge.gates)
        limits = []
        if self.next.kind == "number":
            value = self.value()
            sign = self.accept("=", "≤") or self.expect("≥", "=, ≤ or ≥")
            limits.append(({"≤": "≥", "≥": "≤", "=": "="}[sign.kind], value))
        event, given, typed = self.probability()
        rest = [token.kind for token in self.tokens[self.place : -2]]
        if not limits and rest in ([], ["?"], ["=", "?"]):
            return knowledge.questions.append(Probability(event, given, typed, self.number))
        limits += self.limits() if rest else []
        self.expect("end", "the end of the line (one statement a line, with a point for decimals)")
        low = max([Fraction(0), *(value for sign, value in limits if sign != "≤")])
        high = min([Fraction(1), *(value for sign, value in limits if sign != "≥")])
        span = (self.tokens[0].span[0], self.next.span[1])
        if low > high:
            self.fail("this range contradicts itself, as it starts above its end", span)
        if any(token.text in ("<", ">") for token in self.tokens):
            knowledge.notes.append(
                "< and > are read as ≤ and ≥, so a bound may be one that is only approached."
            )
        return knowledge.statements.append(
            Probability(event, given, self.text[slice(*span)], self.number, low, high)
        )

    def gate(self, gates: dict[str, Event]) -> None:
        name = self.next
        self.place += 2
        if name.text in gates:
            self.fail(f"“{name.text}” is defined twice", name.span)
        if self.next.kind == "number":
            self.fail(f"write a probability as P({name.text}) = {self.next.text}", name.span)
        gates[name.text] = self.event()
        self.expect("end", "“and”, “or” or the end of the line")

    def limits(self) -> list[tuple[str, Fraction]]:
        sign = self.accept("≤", "≥", "in", "between") or self.expect("=", "=, ≤, ≥ or a range")
        if sign.kind in ("≤", "≥"):
            return [(sign.kind, self.value())]
        bracket = self.accept("[")
        low = high = self.value()
        if bracket:
            self.expect(",", "a comma between the ends of the range")
            high = self.value()
            self.expect("]", "“]”")
        elif self.accept("to", "and") or (
            sign.kind != "=" and self.expect("to", "a range such as 0.1 to 0.2")
        ):
            first, last = self.tokens[self.place - 2], self.next
            if last.text.endswith("%") and not first.text.endswith("%") and low:
                self.fail("write % at both ends of the range", (first.span[0], last.span[1]))
            high = self.value()
        return [("≥", low), ("≤", high)]

    def value(self) -> Fraction:
        token = self.expect("number", "a probability such as 0.25, 25% or 1/4")
        if self.next.text in ("^", "*", "×", "·") or self.next.text.lower() in ("in", "out"):
            self.fail("write the probability as one number, such as 0.002, 2e-3 or 1/500", self.next.span)
        try:
            value = exact(token.text)
        except ValueError as error:
            self.fail(f"this number {error}", token.span)
        if value > 1:
            hint = f"; for per cent, write {token.text}%" if value <= 100 and token.text[-1] != "%" else ""
            self.fail(f"a probability is at most 1{hint}", token.span)
        if value.denominator > _FINEST:
            self.fail("a probability may have at most 100 decimal places", token.span)
        return value

    def at_probability(self) -> bool:
        return self.next.text.lower() in ("p", "pr", "prob", "ℙ") and self.tokens[self.place + 1].kind in "(["

    def probability(self) -> tuple[Event, Event, str]:
        if not self.at_probability():
            if any(token.text.lower().startswith("independen") or token.text == "⊥" for token in self.tokens):
                self.fail(
                    "state independence by its number, as P(a | b) = 0.3 beside P(a) = 0.3", self.next.span
                )
            self.fail(
                "expected a statement such as P(rain) = 0.3, or a gate such as c = a or b", self.next.span
            )
        closing = ")" if self.tokens[self.place + 1].kind == "(" else "]"
        self.place += 2
        inside = self.conditional()
        hint = " (a name is one word, such as first_test)" if self.next.kind == "name" else ""
        self.expect(closing, f"“and”, “or” or “{closing}”{hint}")
        return inside

    def conditional(self) -> tuple[Event, Event, str]:
        start = self.next.span[0]
        event = self.event()
        given = self.event() if self.accept("|") else ()
        return event, given, f"P({self.text[start : self.tokens[self.place - 1].span[1]]})"

    def event(self, depth: int = 0, joins: tuple[str, ...] = (",", "or", "and")) -> Event:
        if not joins:
            return self.operand(depth)
        parts = [*self.event(depth, joins[1:])]
        while join := self.accept(joins[0]):
            parts += [*self.event(depth, joins[1:]), join]
        return tuple(parts)

    def operand(self, depth: int) -> Event:
        if depth > _DEEPEST:
            self.fail(f"brackets and “not” go more than {_DEEPEST} deep", self.next.span)
        if negation := self.accept("not"):
            return (*self.operand(depth + 1), negation)
        if not self.accept("("):
            return (self.expect("name", "the name of an event"),)
        inner = self.event(depth + 1)
        self.expect(")", "“and”, “or” or “)”")
        return inner
