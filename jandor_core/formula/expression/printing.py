"""An expression tree as LaTeX, and as plain text that reads back to the same function."""

import math
import re
from collections.abc import Mapping
from typing import NamedTuple

from .names import CONSTANTS, GREEK, INPUT_LETTERS
from .tree import A, B, Node

# How tightly each printed form holds together.
_OR, _AND, _RELATION, _SUM, _NEGATIVE, _PRODUCT, _POWER, _CALL, _ATOM = range(9)


class _Printed(NamedTuple):
    text: str
    binding: int = _ATOM


class _Form(NamedTuple):
    """A template, how tightly its result binds, and how tightly each operand must."""

    template: str
    binding: int = _ATOM
    needs: tuple[int, ...] = ()


def _infix(sign: str, binding: int) -> _Form:
    return _Form(f"@0{sign}@1", binding, (binding, _PRODUCT if binding == _SUM else binding + 1))


def _relations(*signs: str) -> dict[str, _Form]:
    names = ("lt", "le", "gt", "ge", "eq", "ne")
    return {name: _infix(f" {sign} ", _RELATION) for name, sign in zip(names, signs, strict=True)}


_TEXT = {
    **_relations("<", "<=", ">", ">=", "==", "!="),
    "or": _infix(" or ", _OR),
    "and": _infix(" and ", _AND),
    "not": _Form("not (@0)", _RELATION),
    "add": _infix(" + ", _SUM),
    "sub": _infix(" - ", _SUM),
    "neg": _Form("-@0", _NEGATIVE, (_PRODUCT,)),
    "mul": _Form("@0*@1", _PRODUCT, (_NEGATIVE, _POWER)),
    "div": _Form("@0/@1", _PRODUCT, (_NEGATIVE, _POWER)),
    "pow": _Form("@0^@1", _POWER, (_CALL, _ATOM)),
    "e": _Form("exp(1)"),
    "pi": _Form("pi"),
    "log_base": _Form("log(@0, base=@1)"),
}
_LATEX_COMMAND = re.compile(r"min|max|ln|(?:arc)?(?:sin|cos|tan)|(?:sin|cos|tan)h")
_LATEX = {
    **_TEXT,
    **_relations(r"\lt", r"\le", r"\gt", r"\ge", "=", r"\ne"),
    "or": _infix(r" \text{ or } ", _OR),
    "and": _infix(r" \text{ and } ", _AND),
    "not": _Form(r"\text{not } \left(@0\right)", _RELATION),
    "mul": _Form("@0 @1", _PRODUCT, (_NEGATIVE, _PRODUCT)),
    "div": _Form(r"\frac{@0}{@1}", _POWER),
    "pow": _Form("@0^{@1}", _POWER, (_ATOM, _OR)),
    "e": _Form("e"),
    "pi": _Form(r"\pi"),
    "abs": _Form(r"\left\lvert @0 \right\rvert"),
    "floor": _Form(r"\left\lfloor @0 \right\rfloor"),
    "ceil": _Form(r"\left\lceil @0 \right\rceil"),
    "sqrt": _Form(r"\sqrt{@0}", _POWER),
    "cbrt": _Form(r"\sqrt[3]{@0}", _POWER),
    "exp": _Form(r"\exp\left(@0\right)", _POWER),
    "expm1": _Form(r"\exp\left(@0\right) - 1", _SUM),
    "log1p": _Form(r"\ln\left(1 + @0\right)", _POWER, (_PRODUCT,)),
    "log_base": _Form(r"\log_{@1}\left(@0\right)", _POWER),
    "normcdf": _Form(r"\Phi\left(@0\right)", _POWER),
    "norminv": _Form(r"\Phi^{-1}\left(@0\right)", _POWER),
    "indicator": _Form(r"\mathbf{1}\left[@0\right]", _POWER),
}


def _fill(form: _Form, args: list[_Printed], brackets: str) -> _Printed:
    def operand(slot: re.Match[str]) -> str:
        index = int(slot[1])
        loose = index < len(form.needs) and args[index].binding < form.needs[index]
        return brackets.replace("@", args[index].text) if loose else args[index].text

    text = re.sub(r"@(\d)", operand, form.template)
    return _Printed(text, min(form.binding, _NEGATIVE) if text.startswith("-") else form.binding)


def _number(value: float) -> _Printed:
    return _Printed(repr(value).removesuffix(".0"), _NEGATIVE if value < 0 else _ATOM)


def as_text(root: Node, parameters: Mapping[str, float | None]) -> str:
    pairs = ("ab", "xy", "uv", ("input_1", "input_2"))
    inputs = next((pair for pair in pairs if not parameters.keys() & {*pair, "".join(pair)}), pairs[-1])
    printed: dict[Node, _Printed] = {}
    for node in root.steps():
        args = [printed[arg] for arg in node.args]
        if node.op == "number":
            printed[node] = _number(float(node.label))
        elif node.op in ("input", "parameter"):
            name = _text_name(str(node.label)) if node.op == "parameter" else inputs[int(node.label)]
            printed[node] = _Printed(name)
        elif node.op in _TEXT:
            printed[node] = _fill(_TEXT[node.op], args, "(@)")
        else:
            printed[node] = _Printed(f"{node.label or node.op}({', '.join(arg.text for arg in args)})", _CALL)
    # A left-hand side keeps a parameter from being read as an input, a constant or a product of letters.
    unusual = [name for name in parameters if name in CONSTANTS or (len(name) > 1 and name not in GREEK)]
    needs_head = unusual or not {A, B} <= printed.keys() or parameters.keys() & {*INPUT_LETTERS, "z"}
    letter = "f" if "T" in parameters else "T"
    head = (
        f"{letter}({', '.join([*inputs, *map(_text_name, unusual)])}) = " if parameters and needs_head else ""
    )
    # T(a, b) = x would be refused as a slip.
    anchor = f" + 0*{inputs[0]}" if not root.varies and parameters.keys() & INPUT_LETTERS else ""
    defaults = [f"{_text_name(name)} = {_number(x).text}" for name, x in parameters.items() if x is not None]
    return head + printed[root].text + anchor + (f", where {', '.join(defaults)}" if defaults else "")


def _text_name(name: str) -> str:
    """A subscript that would end early gets brackets: k_2x is k_2 times x."""
    return re.sub(r"(?<=_)(?:\d+[A-Za-z]|[A-Za-z][a-z]_)\w*", r"(\g<0>)", name)


def as_latex(root: Node) -> str:
    printed: dict[Node, _Printed] = {}
    for node in root.steps():
        printed[node] = _typeset(node, printed)
    return printed[root].text


def _typeset(node: Node, printed: Mapping[Node, _Printed]) -> _Printed:
    args = [printed[arg] for arg in node.args]
    form = _LATEX.get(node.op)
    match node.op:
        case "number":
            return _latex_number(float(node.label))
        case "input":
            return _Printed("ab"[int(node.label)])
        case "parameter":
            return _Printed(_latex_name(str(node.label)))
        case "where":
            return _cases(node, printed)
        case "mul" if args[1].text[0].isdigit() or (
            args[0].text[-1].isdigit() and args[1].text.startswith(r"\frac")
        ):
            form = _LATEX["mul"]._replace(template=r"@0 \cdot @1")
        case "pow" if node.args[1].op == "div" and node.args[1].size <= 4:
            args[1] = _fill(_TEXT["div"], [printed[arg] for arg in node.args[1].args], r"\left(@\right)")
    if form:
        return _fill(form, args, r"\left(@\right)")
    name = str(node.label or node.op).replace("_", r"\_")
    command = f"\\{name}" if _LATEX_COMMAND.fullmatch(name) else rf"\operatorname{{{name}}}"
    return _Printed(rf"{command}\left({', '.join(arg.text for arg in args)}\right)", _POWER)


def _cases(node: Node, printed: Mapping[Node, _Printed]) -> _Printed:
    rows = []
    while node.op == "where":
        condition, value, node = node.args
        rows.append(rf"{printed[value].text} & \text{{if }} {printed[condition].text}")
    if not (node.op == "number" and math.isnan(float(node.label))):
        rows.append(rf"{printed[node].text} & \text{{otherwise}}")
    return _Printed(r"\begin{cases} " + r" \\ ".join(rows) + r" \end{cases}", _OR)


def _latex_number(value: float) -> _Printed:
    if math.isnan(value):
        return _Printed(r"\text{undefined}")
    plain = _number(value)
    digits, _, exponent = plain.text.partition("e")
    if not exponent:
        return plain._replace(text=digits.replace("inf", r"\infty"))
    power = f"10^{{{int(exponent)}}}"
    return _Printed(power, _POWER) if digits == "1" else _Printed(rf"{digits} \cdot {power}", _PRODUCT)


def _latex_name(name: str) -> str:
    if name in ("a", "b"):  # when the inputs have other names
        return rf"\tilde{{{name}}}"
    if match := re.fullmatch(r"([A-Za-z]+)(?:_?(\d+)|_([A-Za-z]))?", name):
        stem, subscript = match[1], match[2] or match[3]
        letter = f"\\{stem}" if stem in GREEK and stem != "omicron" else stem if len(stem) == 1 else None
        if letter:
            return f"{letter}_{{{subscript}}}" if subscript else letter
    return r"\,\mathrm{" + name.replace("_", r"\_") + r"}\,"
