"""Released parameter names keep their meaning, and no text stalls the reader."""

import pytest

import jandor_core as jc
from jandor_core.formula import read


@pytest.mark.parametrize(
    ("text", "params", "value"),
    [
        ("def f(a, b, half=True): return a*b/2 if half else a*b", {"half": 0}, 0.25),
        ("def f(a, b, half=True): return a*b/2 if half else a*b", {"half": 1}, 0.125),
        (
            "def f(a, b, half: bool = False, p=2): return (a*b)**p * (1 - 0.5*half)",
            {"half": 0.5, "p": 1},
            0.1875,
        ),
        ("function(a, b, half=TRUE) if (half) a*b/2 else a*b", {"half": 0}, 0.25),
        ("function(a, b) (a*b)^model$p", {"modelp": 2}, 0.0625),
        ("double f(double a, double b) { return pow(a*b, cfg.p); }", {"cfg_p": 2}, 0.0625),
        ("(a, b) => (a*b)**this.p", {"this_p": 2}, 0.0625),
        ("@(x,y) (x.*y).^obj.p", {"obj_p": 2}, 0.0625),
    ],
)
def test_released_parameters_open(text, params, value):
    assert jc.operator(text, params)(0.5, 0.5) == value


def test_a_long_call_at_the_start_of_a_line_is_read():
    """A pattern with nested repeats would try every way to split these words."""
    assert read(f"def f(a, b):\n print({'word' * 40}.x)\n return a*b").text == "a*b"
