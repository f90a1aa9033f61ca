"""The parts of a view: each a key in the address, a control with that id, and a parser that trusts nothing.

Keys and values stand in users' links, so they never change their meaning.
"""

import math
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from decimal import Decimal
from typing import Generic, TypeVar

from dash import Input, State

from jandor_core.formula import MAX_LENGTH
from jandor_core.operators import check_floor
from jandor_core.pointwise import CONNECTIVES, PRIORS

MOST_EVENTS = 8
NARROWEST_WINDOW = 1e-9

T = TypeVar("T")


@dataclass(frozen=True)
class Field(Generic[T]):
    key: str
    default: str
    parse: Callable[[str], T]
    """Raises a ValueError that completes the sentence "`label` …"."""
    prop: str = "value"
    label: str = ""
    longest: int = 200

    def read(self, text: object) -> T:
        """The value of `text`. None, from a control that this page lacks, stands for the default."""
        text = self.default if text is None else text
        try:
            if not isinstance(text, str) or len(text) > self.longest:
                raise ValueError(f"must be text of at most {self.longest:,} characters")
            return self.parse(text)
        except ValueError as error:
            raise ValueError(f"{self.label or self.key} {error}.") from None

    @property
    def input(self) -> Input:
        return Input(self.key, self.prop, allow_optional=True)

    @property
    def state(self) -> State:
        return State(self.key, self.prop, allow_optional=True)


def choice(key: str, options: Mapping[str, T], default: str | None = None) -> Field[T]:
    def parse(text: str) -> T:
        if text not in options:
            raise ValueError(f"must be one of {', '.join(filter(None, options))}")
        return options[text]

    return Field(key, next(iter(options)) if default is None else default, parse, "data")


def _number(text: str) -> float:
    """NaN for anything but a finite number."""
    try:
        value = float(text.replace("−", "-").replace(",", "."))
    except ValueError:
        return math.nan
    return value + 0.0 if math.isfinite(value) else math.nan


def whole_number(text: str) -> int:
    if not text.removeprefix("-").isdecimal():
        raise ValueError("must be a whole number")
    return int(text)


def _share(text: str) -> float:
    """A number, a per cent or a fraction. NaN for anything else."""
    above, slash, below = text.strip().partition("/")
    if slash:
        return _number(above) / (_number(below) or math.nan) + 0.0
    if above.endswith("%"):
        # Moving the decimal point gives the very number that 0.007 does, which 0.7 / 100 does not.
        return float(Decimal(repr(_number(above[:-1]))).scaleb(-2))
    return _number(above)


def _probability(text: str) -> float:
    if not 0 <= (value := _share(text)) <= 1:
        raise ValueError("must be a number from 0 to 1, such as 0.3, 30% or 1/3")
    return value


def _more_events(text: str) -> list[float]:
    words = re.sub(r"\s+(?=[%/])|(?<=/)\s+", "", text).replace(",", " ").replace(";", " ").split()
    values = [_share(word) for word in words]
    if len(values) > MOST_EVENTS - 2 or not all(0 <= value <= 1 for value in values):
        raise ValueError(f"must be up to {MOST_EVENTS - 2} numbers from 0 to 1, such as 0.9, 80%, 2/3")
    return values


def _window(text: str) -> tuple[float, ...]:
    values = tuple(map(_number, (text or "0,1,0,1").split(",")))
    pairs = zip(values[::2], values[1::2], strict=False)
    if len(values) != 4 or not all(
        0 <= low <= high - NARROWEST_WINDOW / 2 and high <= 1 for low, high in pairs
    ):
        raise ValueError("must be two ranges within [0, 1], as a₀,a₁,b₀,b₁")
    return values


def _camera(text: str) -> str:
    if text and not (text.count(",") == 2 and all(abs(_number(word)) < 100 for word in text.split(","))):
        raise ValueError("must be a position x,y,z")
    return text


def _floor(text: str) -> float | None:
    floor = _number(text) if text.strip() else None
    try:
        check_floor(floor)
    except ValueError:
        raise ValueError("must be empty, or a number between 0 and 0.5 such as 1e-8") from None
    return floor


def _params(text: str) -> dict[str, float]:
    values = {
        name: _number(value) for name, _, value in (item.partition(":") for item in text.split(",") if item)
    }
    if any(map(math.isnan, values.values())):
        raise ValueError("must each be a number")
    return values


def params_text(params: Mapping[str, float]) -> str:
    return ",".join(f"{name}:{value!r}" for name, value in params.items())


PRIOR = choice("prior", PRIORS)
CONNECTIVE = choice("connective", CONNECTIVES)
A = Field("a", "0.3", _probability)
B = Field("b", "0.6", _probability)
MORE = Field("more", "", _more_events, label="Further events")
RESOLUTION = choice("resolution", {str(points): points for points in (51, 101, 201, 401)}, "101")
WINDOW = Field("window", "", _window, "data")
CAMERA = Field("camera", "", _camera, "data")
FLOOR = Field("floor", "", _floor, label="The floor")
FORMULA = Field("formula", "ab / (γ + (1 − γ)(a + b − ab))", str, longest=10 * MAX_LENGTH)
PARAMS = Field("params", "", _params, "data", label="Parameters", longest=2000)
AGAINST = Field("against", "", str, longest=10 * MAX_LENGTH)
AGAINST_PARAMS = Field("against_params", "", _params, "data", label="The parameters of g", longest=2000)
