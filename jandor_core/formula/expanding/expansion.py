"""Loops and objects, which complete the writing out."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from ...errors import OperatorError
from ..limits import NO_LOOPS
from ..syntax import CONSTRUCTOR, Syntax, block
from . import effects, library
from .statements import Flow, Statements, in_turn, returning
from .values import Closure, Frame, Instance, Overloads, Value, Vector, WrongShape, tried


class Expander(Statements):
    # Loops

    def loop(self, statement: Syntax, frame: Frame) -> Flow:
        target, sequence, body = statement.children
        values, body = self.attempt(sequence, frame), _without_continue(body)
        may_leave = body.holds("jump")
        if isinstance(values, Vector) and library.is_few(values) and len(values.items) <= 2 and not may_leave:
            flows = []
            for item in values.items:
                self.unpack(target, item, frame)
                flows.append(self.run([body], frame))
                if flows[-1].ends:
                    break
            self._spoil_through(target, sequence, body, frame)
            return in_turn(flows)

        changes = dict.fromkeys(self.effects.changes(statement, is_statement=True), statement)
        item = tried(lambda: library.typical_item(values, statement))
        if may_leave or isinstance(item, OperatorError):
            self.spoil(changes, frame, str(values) if isinstance(values, OperatorError) else NO_LOOPS)
            self.build.passed_over.append(statement.span)
            if isinstance(values, WrongShape):
                frame.names |= dict.fromkeys(changes, values)
        else:
            # Whatever one round could hand to the next is unknown, in the loop and after it.
            carried = dict.fromkeys(
                changes.keys() - _written_by_element(target, body), WrongShape(NO_LOOPS, statement.span)
            )
            frame.names |= carried
            self.unpack(target, item, frame)
            with self.element_by_element():
                self.run([body], frame)
            frame.names |= carried
        self._spoil_through(target, sequence, body, frame)
        return returning(WrongShape(NO_LOOPS, statement.span), ends=False) if body.holds("return") else Flow()

    def _spoil_through(self, target: Syntax, sequence: Syntax, body: Syntax, frame: Frame) -> None:
        """To change an item in place is to change what the loop runs over."""
        changes = self.effects.changes(body, is_statement=True)
        for name in effects.roots(target):
            if name in changes and self.habits.shares_arrays and changes[name].kind != "assign":
                self.spoil({x.text: changes[name] for x in sequence.walk() if x.kind == "name"}, frame)

    def compound(self, syntax: Syntax, frame: Frame) -> Value:
        if syntax.kind != "each":
            return super().compound(syntax, frame)
        target, sequence, body = syntax.children
        values = self.value(sequence, frame)

        def on(item: Value) -> Value:
            inner = frame.fork()
            self.unpack(target, item, inner)
            return self.value(body, inner)

        if isinstance(values, Vector) and library.is_few(values):
            return Vector(tuple(map(on, values.items)), "any" if self.habits.lists_are_arrays else "list")
        with self.element_by_element():
            return on(library.typical_item(values, syntax))

    # Objects

    def members(self, instance: Instance) -> Frame:
        """What cannot be read is left out, so that it becomes a parameter: it cannot depend on the inputs."""
        if instance.is_made:
            return instance.frame
        frame = Frame(instance.frame, owner=instance.definition.text)
        with self.deeper(instance.definition):
            for member in sorted(instance.definition.children[1:], key=lambda x: x.kind != "function"):
                self.run([member], frame)
        frame.names = {name: x for name, x in frame.names.items() if not isinstance(x, OperatorError)}
        return frame

    def constructor(self, members: Frame, count: int | None = None) -> Closure | None:
        """The one that takes `count` arguments, or else the most."""
        found = members.names.get(f"self.{CONSTRUCTOR}")
        closures = (
            found.closures if isinstance(found, Overloads) else (found,) if isinstance(found, Closure) else ()
        )
        counts = {len(closure.function.children[0].children): closure for closure in closures}
        return counts.get(-1 if count is None else count) or counts.get(max(counts, default=0))

    def initialise(self, members: Frame, constructor: Closure, frame: Frame) -> None:
        body = constructor.function.children[1]
        self.run([body], frame)
        for name, value in frame.names.items():
            if name.startswith("self."):
                members.names[name] = value
                if isinstance(value, OperatorError) or body.holds("return"):
                    del members.names[name]

    def construct(
        self, instance: Instance, positional: Sequence[Value], keywords: Mapping[str, Value], call: Syntax
    ) -> Instance:
        members = self.members(instance)
        if constructor := self.constructor(members, len(positional)):
            frame = self.entered(constructor, members)
            self.bind(constructor.function, frame, positional, keywords, call)
            with self.deeper(call):
                self.initialise(members, constructor, frame)
            if any(name.startswith("self.") and name not in members.names for name in frame.names):
                raise call.error(
                    f"It is not clear what {call.last_name} makes of its arguments. Write its members out."
                )
        elif positional or keywords:
            raise call.error(f"Paste the constructor of {call.last_name} too.")
        return Instance(instance.definition, members, is_made=True)


def _without_continue(body: Syntax) -> Syntax:
    """`if c: …; continue` and the rest, as `if c: … else: the rest`."""
    rest: list[Syntax] = []
    for statement in reversed(body.children if body.kind == "block" else (body,)):
        arm = statement.children[1] if statement.kind == "if" and len(statement.children) == 2 else None
        if (
            arm
            and arm.kind == "block"
            and [(x.kind, x.text) for x in arm.children[-1:]] == [("jump", "continue")]
        ):
            arms = replace(arm, children=arm.children[:-1]), block(body.span, *rest)
            rest = [replace(statement, children=(statement.children[0], *arms))]
        else:
            rest.insert(0, statement)
    return block(body.span, *rest)


def _written_by_element(target: Syntax, body: Syntax) -> set[str]:
    """The arrays that a loop changes only at its counter, or by appending."""
    counters, plain, other = set(effects.roots(target)), set[str](), set[str]()
    for node in body.walk():
        if node.kind == "store":
            place = node.children[0]
            at_counter = place.kind in ("index", "call") and place.mentions() & counters
            (plain if at_counter else other).update(
                effects.stored_roots(place)[: None if place.kind == "list" else 1]
            )
        elif node.kind == "assign":
            value = node.children[0]
            grows = (value.kind == "list" or value.text == "std.vcat") and [
                x.text for x in value.children[:-1]
            ] == [node.text]
            (plain if grows else other).add(node.text)
        elif node.text in effects.APPENDS and node.children:
            plain.update(effects.roots(node.children[0]))
    return plain - other - counters
