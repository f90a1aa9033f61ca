"""Parameters under the names that links, saved operators and programs may hold for them."""

import re
from collections.abc import Mapping

from .expression.formula import Formula
from .reading import read

_MEMBER = re.compile(r"(?<![\w.$])[A-Za-z]\w*(?:[.$]\w+)+")
_OPTION = re.compile(r"\b(\w+)(?: *::? *\w+)? *= *((?i:true|false))\b")


def read_with(text: str, params: Mapping[str, float]) -> tuple[Formula, dict[str, float]]:
    """The formula, and the values under its own names.

    Args:
        text: As for `read`.
        params: Values by name. One may be for a yes/no option, which makes that a parameter of 1 or 0.
            A member may have its owner's name in front: `cfg_p` for `cfg.p`, and `modelp` for `model$p`.

    Returns:
        The `Formula`, and `params`. A name that it does not know is left as it is.

    >>> formula, values = read_with("lambda a, b, half=True: a*b/2 if half else a*b", {"half": 0})
    >>> float(formula.evaluate(0.5, 0.5, values))
    0.25
    """
    formula = read(text)
    unknown = params.keys() - formula.parameters.keys()
    if not unknown:
        return formula, dict(params)
    for option in _OPTION.finditer(text):
        if option[1] in unknown:
            number = str(int(option[2].lower() == "true")).ljust(len(option[2]))
            text = text[: option.start(2)] + number + text[option.end(2) :]
    formula = read(text)
    members = {x.replace(".", "_").replace("$", ""): re.split(r"[.$]", x)[-1] for x in _MEMBER.findall(text)}
    renamed = {name: members[name] for name in unknown if members.get(name) in formula.parameters}
    return formula, {renamed.get(name, name): value for name, value in params.items()}
