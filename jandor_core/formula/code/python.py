"""Python source to a syntax tree, through `ast`. Nothing is compiled or run."""

import ast
import re
import warnings
from itertools import pairwise

from ...errors import OperatorError
from ..expression.names import NAMESPACE, ascii_name
from ..limits import MAX_DEPTH, NO_LOOPS, TOO_DEEP
from ..syntax import Kind, Span, Syntax, joined, operation
from .source import Source

_STATEMENT = re.compile(
    r"(?m)^[ \t]*(?:def \w+ *\(|class \w+.*:|import \w|from [\w.]+ import|(?:\w+ *= *)?lambda +\w+ *[,:=])"
)
_EXPRESSION = re.compile(
    r"\b(?:np|numpy|jnp|math|torch|tf|F|scipy|special|stats|norm|self)\.[a-z]|[\w)]\.[a-z_]+\(|\w\.__"
    r"|\A\s*(?:return\b[^;]*\Z|if .*:\s*\n)"
)
# Python warns of the LaTeX in a docstring.
_ESCAPE = re.compile(r"\\\\|\\(?=[^\n'\"])")

_OPERATIONS: dict[type[ast.AST], str] = {
    ast.Add: "add",
    ast.Sub: "sub",
    ast.Mult: "mul",
    ast.Div: "div",
    ast.Pow: "pow",
    ast.USub: "neg",
    ast.Lt: "lt",
    ast.LtE: "le",
    ast.Gt: "gt",
    ast.GtE: "ge",
    ast.Eq: "eq",
    ast.NotEq: "ne",
    **dict.fromkeys([ast.And, ast.BitAnd], "and"),
    **dict.fromkeys([ast.Or, ast.BitOr], "or"),
    **dict.fromkeys([ast.Not, ast.Invert], "not"),
}
_LOOPS = (ast.For, ast.While, ast.ListComp, ast.GeneratorExp, ast.SetComp, ast.DictComp)
_CONVERSIONS = frozenset({"astype", "to", "float", "double", "item", "copy", "clone", "detach"})
_WITHOUT_EFFECT = frozenset({"dtype", "device"})

# Python would print its own warnings about a malformed number, beside our message.
_FILE = "<formula>"
warnings.filterwarnings("ignore", module=_FILE)


def parse_python(text: str) -> Syntax | None:
    """The syntax tree, or None if the text is not Python."""
    certain = _STATEMENT.search(text)
    if not certain and not (_EXPRESSION.search(text) and not re.search(r"\bMath\.|<-|\b(?:as|is)\.", text)):
        return None
    source = Source(text)
    try:
        module = ast.parse(_ESCAPE.sub(lambda escape: " " * len(escape[0]), source.dedented), _FILE)
    except (RecursionError, MemoryError):
        raise OperatorError(TOO_DEEP, (0, len(text))) from None
    except (SyntaxError, ValueError) as error:
        if not certain:
            return None
        raise source.error(error) from None
    return _Reader(source).block(module.body, 0)


class _Reader:
    def __init__(self, source: Source) -> None:
        self._source = source

    def block(self, statements: list[ast.stmt], depth: int) -> Syntax:
        kept = (part for statement in statements for part in self._statement(statement, depth + 1))
        spans = [self._source.span(statement) for statement in statements] or [(0, self._source.length)]
        return Syntax("block", (spans[0][0], spans[-1][1]), "", tuple(kept))

    def _statement(self, node: ast.stmt, depth: int) -> list[Syntax]:
        span = self._source.span(node)
        if depth > MAX_DEPTH:
            raise OperatorError(TOO_DEEP, span)
        match node:
            case ast.Import() | ast.ImportFrom() | ast.Assert() | ast.Pass() | ast.Expr(ast.Constant(str())):
                return []
            case ast.FunctionDef(name) if name.startswith("__") and name != "__call__":
                return []
            case ast.If(ast.Compare(ast.Name("__name__"))):
                return []
            case ast.ClassDef(body=body):
                methods = self.block(body, depth)
                return [*self._attributes(body, methods.mentions(), depth), *methods.children]
            case ast.With(body=body):
                return list(self.block(body, depth).children)
            case ast.FunctionDef(name, arguments, body):
                parts = self._arguments(arguments, span, depth), self.block(body, depth)
                return [Syntax("function", span, name, parts)]
            case ast.If(test, body, otherwise):
                branches = (self.block(branch, depth) for branch in (body, otherwise) if branch)
                return [Syntax("if", span, "", (self._value(test, depth), *branches))]
            case ast.Return(ast.expr() as value):
                return [Syntax("return", span, "", (self._value(value, depth),))]
            case ast.Try(
                [ast.Return(ast.expr() as value)],
                [ast.ExceptHandler(body=[ast.Return(ast.expr() as fallback)])],
                [],
                [],
            ):
                attempt = Syntax(
                    "call", span, "iferror", (self._value(value, depth), self._value(fallback, depth))
                )
                return [Syntax("return", span, "", (attempt,))]
            case ast.Raise():
                return [Syntax("return", span, "", (Syntax("number", span, "nan"),))]
            case ast.Assign([target], value) | ast.AnnAssign(target, _, ast.expr() as value):
                return self._assign(target, self._value(value, depth), span, depth)
            case ast.AugAssign(target, sign, value):
                updated = self._binary(sign, self._value(target, depth), self._value(value, depth))
                return self._assign(target, updated, span, depth)
            case ast.Expr(value):
                return [self._value(value, depth)]
        raise _unsupported(node, span)

    def _attributes(self, members: list[ast.stmt], used: set[str], depth: int) -> list[Syntax]:
        """What `__init__` gives to the attributes in use, after the defaults that this needs."""
        found: list[Syntax] = []
        for member in members:
            if isinstance(member, ast.FunctionDef) and member.name == "__init__":
                for line in reversed(member.body):
                    stored = {
                        _dotted(x) for x in ast.walk(line) if isinstance(getattr(x, "ctx", 0), ast.Store)
                    }
                    if used & set(map(ascii_name, stored)):
                        found[:0] = self._statement(line, depth + 1)
                        used = used.union(*(statement.mentions() for statement in found))
                arguments = self._arguments(member.args, self._source.span(member), depth).children
                found[:0] = [x for x in arguments if x.kind == "assign" and x.text in used]
        return found

    def _assign(self, target: ast.expr, value: Syntax, span: Span, depth: int) -> list[Syntax]:
        place = self._value(target, depth)
        if place.kind == "name" and value.kind == "function":
            return [Syntax("function", span, place.text, value.children)]
        if place.kind == "name" or (place.kind == "call" and isinstance(target, ast.Subscript)):
            return [Syntax("assign", span, place.text, (value, *place.children))]
        names = [name.text for name in place.children if name.kind == "name"]
        if value.kind == "name":  # u, v = uv
            items = (Syntax("name", value.span, f"{value.text}_{i}") for i in range(len(names)))
            value = Syntax("list", value.span, "", tuple(items))
        if place.kind == value.kind == "list" and len(names) == len(place.children) == len(value.children):
            # All the values are found before any name changes: a, b = b, a.
            found = [Syntax("assign", span, f"={i}", (item,)) for i, item in enumerate(value.children)]
            moves = zip(names, (Syntax("name", span, step.text) for step in found), strict=True)
            return [*found, *(Syntax("assign", span, name, (item,)) for name, item in moves)]
        raise place.error("Only a name can be assigned to.")

    def _arguments(self, node: ast.arguments, span: Span, depth: int) -> Syntax:
        positional = [*node.posonlyargs, *node.args]
        defaults = [*[None] * (len(positional) - len(node.defaults)), *node.defaults, *node.kw_defaults]
        arguments = [
            Syntax(
                "assign" if default else "name",
                self._source.span(argument),
                ascii_name(argument.arg),
                (self._value(default, depth),) if default else (),
            )
            for argument, default in zip([*positional, *node.kwonlyargs], defaults, strict=True)
            if argument.arg not in ("self", "cls")
        ]
        return Syntax("list", span, "", tuple(arguments))

    def _value(self, node: ast.expr, depth: int) -> Syntax:
        span = self._source.span(node)
        if depth > 2 * MAX_DEPTH:
            raise OperatorError(TOO_DEEP, span)

        def built(kind: Kind, text: str, *parts: ast.expr) -> Syntax:
            return Syntax(kind, span, text, tuple(self._value(part, depth + 1) for part in parts))

        match node:
            case ast.Constant(bool(value) | int(value) | float(value)):
                return built("number", repr(float(value)) if value < 1e308 else "inf")
            case ast.Constant(None):
                return built("name", "None")
            case ast.Constant(str() | bytes()) | ast.JoinedStr():
                return built("string", "")
            case ast.Call(ast.Name("float"), [ast.Constant("inf" | "nan" as value)]):
                return built("number", value)
            case ast.Name(name) | ast.Attribute(ast.Name("self"), name):
                return built("name", "self." * isinstance(node, ast.Attribute) + ascii_name(name))
            case ast.Attribute(_, "pi" | "e" | "inf" | "nan" as name) if NAMESPACE.match(_dotted(node)):
                return built("operation" if name in ("pi", "e") else "number", name)
            case ast.Attribute(ast.Call(_, [ast.Name("float") | ast.Attribute(_, "float64")]), "eps"):
                return built("name", "DBL_EPSILON")  # of np.finfo
            case ast.Attribute(ast.Call() as call, "values") | ast.Subscript(
                ast.Call(ast.Attribute(_, "min" | "max"), _, [ast.keyword("dim")]) as call, ast.Constant(0)
            ):  # torch.min(…, dim=0) gives values and indices
                return self._value(call, depth + 1)
            case ast.Call(ast.Attribute(_, "zeros" | "ones" as name), [ast.Attribute(_, "shape")]):
                return built("number", "0" if name == "zeros" else "1")
            case ast.Call(ast.Name("sorted"), [ast.List([_, _]) | ast.Tuple([_, _]) as pair], []):
                both = built("list", "", pair).children
                return Syntax(
                    "list", span, "", tuple(Syntax("call", span, end, both) for end in ("min", "max"))
                )
            case ast.Call(ast.Attribute(_, "broadcast_arrays" | "broadcast_tensors"), items, []):
                return built("list", "", *items)
            case ast.Subscript(
                ast.Name(name),
                ast.Constant(int(i)) | ast.Tuple([ast.Slice() | ast.Constant(), ast.Constant(int(i))]),
            ) if i < 10:
                return built("name", f"{ascii_name(name)}_{i}")
            case ast.Subscript(ast.Name(name), mask):
                return built("call", name, mask)
            case ast.List(items) | ast.Tuple(items):
                return built("list", "", *items)
            case ast.UnaryOp(ast.UAdd(), operand):
                return self._value(operand, depth + 1)
            case ast.UnaryOp(sign, operand):
                return built("operation", _OPERATIONS[type(sign)], operand)
            case ast.BinOp(left, sign, right):
                return self._binary(sign, *built("list", "", left, right).children)
            case ast.BoolOp(sign, values):
                return joined(_OPERATIONS[type(sign)], built("list", "", *values).children)
            case ast.Compare(left, signs, others) if all(type(sign) in _OPERATIONS for sign in signs):
                pairs = zip(signs, pairwise(built("list", "", left, *others).children), strict=True)
                return joined("and", tuple(operation(_OPERATIONS[type(s)], *sides) for s, sides in pairs))
            case ast.IfExp(test, value, fallback):
                return built("if", "", test, value, fallback)
            case ast.Lambda(arguments, body):
                parts = self._arguments(arguments, span, depth + 1), self._value(body, depth + 1)
                return Syntax("function", span, "", parts)
            case ast.Call(ast.Name() | ast.Attribute()):
                return self._call(node, span, depth + 1)
        raise _unsupported(node, span)

    def _binary(self, sign: ast.operator, left: Syntax, right: Syntax) -> Syntax:
        if type(sign) in _OPERATIONS:
            return operation(_OPERATIONS[type(sign)], left, right)
        quotient = operation("div", left, right)
        if isinstance(sign, ast.FloorDiv):
            return operation("floor", quotient)
        if isinstance(sign, ast.Mod):
            return Syntax("call", quotient.span, "mod", (left, right))
        if isinstance(sign, ast.BitXor):
            raise quotient.error("In Python ^ is the bitwise XOR. Write ** for a power.")
        raise quotient.error("Shifts and matrix products are not part of a formula.")

    def _call(self, node: ast.Call, span: Span, depth: int) -> Syntax:
        dotted, positional = _dotted(node.func), node.args
        name = NAMESPACE.sub("", dotted, count=1).removeprefix("self.")
        is_method = isinstance(node.func, ast.Attribute) and name == dotted and not name.startswith("norm.")
        if is_method and isinstance(node.func, ast.Attribute):
            name, positional = node.func.attr, [node.func.value, *positional]
            if name in _CONVERSIONS and not re.search("int|long|bool", _dotted(positional[-1])):
                return self._value(node.func.value, depth)
            if name == "where":  # x.where(condition, y)
                positional[:2] = positional[1::-1]
        arguments = [self._value(argument, depth) for argument in positional]
        takes_axis = name in ("min", "max", "amin", "amax") and name != dotted and len(positional) == 2
        if takes_axis and isinstance(positional[1], ast.Constant) and isinstance(positional[1].value, int):
            raise arguments[1].error(f"Here {name} takes this as an axis. Write {name[-3:]}imum(x, y).")
        if name == "log" and len(positional) == 2:
            name = "log_base"
        keywords = {
            ascii_name(keyword.arg or "**"): self._value(keyword.value, depth)
            for keyword in node.keywords
            if keyword.arg not in _WITHOUT_EFFECT
        }
        if keywords.keys() == {"where", "out"}:  # np.divide(x, y, where=y > 0, out=zeros)
            call = Syntax("call", span, name, tuple(arguments))
            return Syntax("if", span, "", (keywords["where"], call, keywords["out"]))
        settings = (Syntax("assign", value.span, key, (value,)) for key, value in keywords.items())
        return Syntax("call", span, ascii_name(name), (*arguments, *settings))


def _dotted(node: ast.AST) -> str:
    names = []
    while isinstance(node, ast.Attribute):
        names.append(node.attr)
        node = node.value
    return ".".join([node.id if isinstance(node, ast.Name) else "", *reversed(names)])


def _unsupported(node: ast.AST, span: Span) -> OperatorError:
    if isinstance(node, _LOOPS):
        return OperatorError(NO_LOOPS, span)
    if isinstance(node, ast.Attribute):
        return OperatorError("Attribute access is not part of a formula; nothing is executed.", span)
    return OperatorError("This piece of Python is not part of a formula.", span)
