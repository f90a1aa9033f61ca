"""Formulas for any number of inputs, as the case of two: `∑_{i=1}^n u_i` and `u_1 + … + u_n`."""

import re
from dataclasses import replace

from ..limits import MAX_SIZE, TOO_LARGE
from ..syntax import Syntax
from .tokens import Token

_LONGEST_TERM = 40
_BETWEEN_TERMS = ("SIGN", "TIMES", "SEPARATOR", "LATTICE")


def indexed(name: str, index: str, term: Syntax) -> Syntax:
    """The sum or the product of `term` as `index` takes the values 1 and 2."""

    def is_item(node: Syntax) -> bool:
        return node.kind == "name" and node.text.rpartition("_")[2] == index

    def numbered(digit: str) -> Syntax:
        def at(item: Syntax) -> Syntax:
            return replace(item, kind="number" if item.text == index else "name", text=item.text[:-1] + digit)

        return term.rewritten(is_item, at)

    has_items = (any(is_item(x) and x.text != index for x in factor.walk()) for factor in _factors(term))
    if not all(has_items):
        raise term.error(f"It is not clear how much of this the {name} covers. Add brackets.")
    if sum(1 for _ in term.walk()) > MAX_SIZE:
        raise term.error(TOO_LARGE)
    return Syntax("call", term.span, name, (Syntax("list", term.span, "", (numbered("1"), numbered("2"))),))


def _factors(term: Syntax) -> list[Syntax]:
    """A coefficient in front is plainly covered, and so is a numerator."""
    if term.kind != "chain":
        return [term]
    return [part for link in term.children[1:] for part in _factors(link.children[0])]


def without_ellipses(tokens: list[Token]) -> tuple[list[Token], set[str]]:
    """The tokens for two inputs, and the letters that stood for how many there are."""
    counts = {count for token in tokens if token.kind == "SERIES" for count in token.text.split()[2:]}
    done: list[Token] = []
    rest = tokens[::-1]
    while rest:
        token = rest.pop()
        if token.kind != "ELLIPSIS":
            done.append(token)
        elif rest:
            sign = [rest.pop()] if rest[-1].kind in _BETWEEN_TERMS else []
            if done and done[-1].kind in _BETWEEN_TERMS:
                sign = [done.pop()]
            length, digit, count = _last_term(done, rest[: -_LONGEST_TERM - 1 : -1], token)
            counts.add(count)
            if digit == "1":
                done += sign
            else:
                del rest[-length:]
    counts.discard("2")
    for token in done:
        stem, _, last = token.text.rpartition("_")
        if token.kind == "NAME" and stem and last in counts:
            token.text = f"{stem}_2"
    return done, counts


def _last_term(before: list[Token], after: list[Token], ellipsis: Token) -> tuple[int, str, str]:
    """How long the term after the dots is, the subscript of the one before them, and its own."""
    for length in range(1, min(len(before), len(after)) + 1):
        differing = {
            (
                x.text.rpartition("_")[0] == y.text.rpartition("_")[0] != "",
                x.text.rpartition("_")[2],
                y.text.rpartition("_")[2],
            )
            for x, y in zip(before[-length:], after, strict=False)
            if (x.kind, x.text) != (y.kind, y.text)
        }
        if (
            len(differing) == 1
            and (change := differing.pop())[0]
            and re.fullmatch("[12][a-zA-Z]", change[1] + change[2])
        ):
            return length, change[1], change[2]
    raise ellipsis.error("It is not clear what these dots leave out. Write the formula for two inputs.")


def for_two(program: Syntax, counts: set[str], notes: list[str]) -> Syntax:
    for node in program.walk():
        if node.kind == "assign" and node.text in counts and node.children[0].text != "2":
            raise node.error("An AND takes two inputs. Write the formula for two.")
    notes += [f"Took {count} = 2, for two inputs." for count in sorted(counts)]
    is_count = lambda node: node.kind == "name" and node.text in counts  # noqa: E731
    return (
        program.rewritten(is_count, lambda node: replace(node, kind="number", text="2"))
        if counts
        else program
    )
